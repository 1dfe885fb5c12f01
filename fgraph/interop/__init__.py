"""Other tools. `fgraph` exports the networkx and drawing functions.

`fgraph.interop.dask` and `fgraph.interop.strategies` need Dask and Hypothesis.
"""
