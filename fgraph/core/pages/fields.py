"""The numbers that lay out a page. Each compiled module keeps a copy of them as C integers."""

from typing import Final

NONE: Final = -1
"""The link to nothing."""

LINKS: Final = 3
"""Links per row."""

VALUE_BITS: Final = 7
VALUES: Final = 1 << VALUE_BITS
"""Values per page."""

NODE_BITS: Final = 6
HALF_BITS: Final = 7
HALF_MASK: Final = (1 << HALF_BITS) - 1
DEGREE, FIRST, LAST = range(3)
SOURCE, NEXT, PREVIOUS = range(3)

BITS: Final = 5
"""Of a page's number, for each level of a table."""
FANOUT: Final = 1 << BITS
SLOT_MASK: Final = FANOUT - 1

LARGE_EDIT: Final = 256
"""An edit with more writes than this to one table goes straight into its pmaps."""
