"""Each module's `run()` yields results measured beside a peer. The collector stays on."""
