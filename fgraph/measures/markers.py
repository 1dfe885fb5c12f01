"""The numbers that stand for no number in a column."""

INFINITE = 2**31 - 1  # As a length, or as the cap that is none.
NONE = -1  # As a node, an entry or a distance.
