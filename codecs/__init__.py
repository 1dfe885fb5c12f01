"""File formats. Each is one module over the list form, and one line in `registry`.

The public functions, `read`, `write`, `convert` and their kin, are exported by `fgraph`.
"""
