"""networkx: copies to and from it, views for it, and the backend that it loads by itself.

networkx is imported only when one of these is called.
"""

from fgraph.interop.networkx.exporting import ticket_of_networkx, to_networkx
from fgraph.interop.networkx.importing import from_networkx, listing_of_networkx
from fgraph.interop.networkx.views import as_networkx

__all__ = [
    "as_networkx",
    "from_networkx",
    "listing_of_networkx",
    "ticket_of_networkx",
    "to_networkx",
]
