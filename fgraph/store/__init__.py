"""Versioned storage. Its public names are exported by `fgraph`."""
