"""Canonical forms and symmetries of abstract graphs, in the list form.

Any graph is first made a simple one with coloured nodes. bliss labels that, through igraph, if
the extra `isomorphism` is installed. Otherwise orders of its nodes are tried exhaustively.
"""

from fgraph.isomorphism.colored import Spelling, numbering, spelled
from fgraph.isomorphism.forms import form_of, group_of

__all__ = ["Spelling", "form_of", "group_of", "numbering", "spelled"]
