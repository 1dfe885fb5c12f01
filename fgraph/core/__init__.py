"""The graph itself. This package imports no other; its public names are exported by `fgraph`."""
