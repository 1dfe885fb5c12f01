"""Other libraries. `fgraph` exports the functions for networkx, data frames and scipy.

`fgraph.interop.dask` and `fgraph.interop.strategies` need Dask and Hypothesis.
"""
