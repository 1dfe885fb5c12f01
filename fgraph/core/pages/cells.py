"""An array as compiled code indexes it: there it is a pointer, with no check of its bounds.

Only `Page` uses this. `Rows.page` checks a page's length, and every index into it is masked.
"""

from __future__ import annotations

from array import array


def of(links: array[int]) -> array[int]:
    return links


def copied(links: array[int]) -> array[int]:
    return links[:]
