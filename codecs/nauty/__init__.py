"""nauty's formats, which have a graph on each line."""

from typing import TYPE_CHECKING

from fgraph.codecs.nauty.mixing import FORMATS

if TYPE_CHECKING:  # It is loaded only by the one command that needs it.
    from fgraph.codecs.nauty import labelg

__all__ = ["FORMATS", "labelg"]
