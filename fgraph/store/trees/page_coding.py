"""Pages and branches as msgpack objects.

    page   = [rows, [planes of each link], column, column]
    branch = [bitmap of slots in use, the hashes of their children, joined]

Signed integers are stored a plane at a time: every lowest byte, then every second, as far as
is needed. The columns are the page's values at even and at odd positions. Where those are
rows of a table, they are stored a field at a time, which is quicker and deflates better.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from math import copysign
from typing import Any

from fgraph.core.messages import FormatError
from fgraph.core.pages import FANOUT, HALF_BITS, LINKS, NO_VALUES, NODE_BITS, VALUES, Page
from fgraph.core.values import INVERSE, SCALARS, FrozenDict, Weighted, packing, same, unequal

_SIGNS = bytes(128) + b"\xff" * 128  # Translates a byte to the one that extends its sign.
_PLANES = range(4) if sys.byteorder == "little" else range(3, -1, -1)
_ROWS = VALUES // 2
_FEWEST, _FINEST, _MOST = 8, 10**6, 2**31
_MAPPINGS = frozenset({FrozenDict, Weighted})


def encode_page(page: Page, name: Callable[[int], str]) -> bytes:
    raw = page.links.tobytes()
    links = [_planes(raw, field, LINKS) for field in range(LINKS)]
    evens, odds = page.values[0::2], page.values[1::2]
    first = _by_field(evens) or packing.flatten_column(evens, lambda at: name(2 * at))
    second: Any = first is not None and all(map(same, evens, odds))
    second = second or _by_field(odds) or packing.flatten_column(odds, lambda at: name(2 * at + 1))
    return packing.pack([len(page.links) // LINKS, links, first, second])


def decode_page(data: bytes) -> Page:
    size, planes, first, second = packing.unpack(data)
    return _page(_links(size, planes), _revived(first), second, is_blank=first is None)


def decode_revision(data: bytes, older: Page | None) -> Page:
    """Decode a page that is compared with an `older` one, and may be the older one next time.

    The two are compared as columns, and only the rows that differ are made anew.
    """
    size, planes, first, second = packing.unpack(data)
    links = column = None
    if older is not None and older.as_stored is not None:
        old_size, old_planes, old_first = older.as_stored
        links = older.links if (size, planes) == (old_size, old_planes) else None
        column = _revised(first, old_first, older.values[0::2])
    page = _page(
        links or _links(size, planes), column or _revived(first), second, is_blank=first is None
    )
    page.as_stored = size, planes, first
    return page


def _links(size: int, planes: Any) -> array[int]:
    # Format 1 has the width, and all three links in one set of planes.
    links = (
        _integers([planes], len(planes) // size)
        if type(planes) is bytes
        else _integers(planes, size)
    )
    if len(links) not in (LINKS << NODE_BITS, LINKS << HALF_BITS):
        raise FormatError("a page has the wrong number of links")
    return links


def _page(links: array[int], evens: Sequence[Any], second: Any, is_blank: bool) -> Page:
    if is_blank and second is None:
        return Page(links, NO_VALUES)
    values: list[Any] = [None] * VALUES
    values[0::2] = evens
    values[1::2] = evens if second is True else _revived(second)
    return Page(links, tuple(values))


def _planes(raw: bytes, field: int = 0, fields: int = 1) -> bytes:
    """Return the planes of one field, of rows of 32-bit integers."""
    planes = [raw[4 * field + at :: 4 * fields] for at in _PLANES]
    while len(planes) > 1 and planes[-1] == planes[-2].translate(_SIGNS):
        planes.pop()
    return b"".join(planes)


def _integers(fields: Sequence[bytes], count: int) -> array[int]:
    """Return so many rows, from the planes of each field."""
    for planes in fields:
        if len(planes) not in (count, 2 * count, 3 * count, 4 * count):
            raise FormatError("a page has a broken column of integers")
    stride = 4 * len(fields)
    raw = bytearray(stride * count)
    for field, planes in enumerate(fields):
        signs = planes[-count:].translate(_SIGNS)
        for plane, at in enumerate(_PLANES):
            if (own := planes[plane * count : (plane + 1) * count]) or 255 in signs:
                raw[4 * field + at :: stride] = own or signs
    return array("i", raw)


def _by_field(labels: Sequence[Any]) -> dict[str, Any] | None:
    """Group the labels that have the same fields. Return None unless they are flat mappings."""
    if _MAPPINGS.isdisjoint(map(type, labels)):
        return None
    groups: dict[tuple[Any, ...], list[Any]] = {(): []}
    shapes = [tuple(label) if type(label) in _MAPPINGS else () for label in labels]
    for shape, label in zip(shapes, labels):
        groups.setdefault(shape, []).append(label.values() if shape else label)
    which = bytes(map({shape: at for at, shape in enumerate(groups)}.__getitem__, shapes))
    others = groups.pop(())
    tables = [dict(zip(shape, zip(*rows))) for shape, rows in groups.items()]
    cells = chain(others, *(column for table in tables for column in table.values()))
    if not ({str}.issuperset(map(type, chain(*shapes))) and SCALARS.issuperset(map(type, cells))):
        return None
    scaled = [{name: _scaled(column) or column for name, column in x.items()} for x in tables]
    return {"which": which, "others": others, "tables": scaled}


def _scaled(cells: Sequence[Any]) -> dict[str, Any] | None:
    """Return numbers with few decimals as integers, if the whole ones are all of one type."""
    kinds, scale = set(map(type, cells)), 1
    if len(cells) < _FEWEST or not kinds <= {int, float}:
        return None
    for cell in cells if float in kinds else ():
        if not -_MOST < cell < _MOST or (not cell and copysign(1, cell) < 0):
            return None
        while round(cell * scale) / scale != cell:
            if (scale := 10 * scale) > _FINEST:
                return None
        if int in kinds and type(cell) is float and cell.is_integer():
            return None
    digits = [round(cell * scale) for cell in cells] if float in kinds else cells
    if not -_MOST < min(digits) <= max(digits) < _MOST:
        return None
    return {"scale": scale, "ints": int in kinds, "cells": _planes(array("i", digits).tobytes())}


def _unscaled(column: dict[str, Any], count: int) -> list[Any]:
    scale, cells = column["scale"], _integers([column["cells"]], count).tolist()
    if not column["ints"]:
        return [cell / scale for cell in cells]
    return cells if scale == 1 else [x / scale if x % scale else x // scale for x in cells]


def _cells(field: Any, count: int) -> Sequence[Any]:
    return _unscaled(field, count) if type(field) is dict else packing.revive_column(field, count)


def _rows(names: Iterable[str], fields: list[Sequence[Any]]) -> list[FrozenDict]:
    """Copying a dict is quicker than building one."""
    row, rows, columns = dict.fromkeys(names), [], list(zip(names, fields))
    for at in range(max(map(len, fields))):
        for name, cells in columns:
            row[name] = cells[at]
        rows.append(FrozenDict(row))
    return rows


def _revived(column: Any) -> Sequence[Any]:
    if type(column) is not dict:
        return _of_arcs(column) or packing.revive_column(column, _ROWS)
    which = column["which"]
    groups = [packing.revive_column(column["others"], which.count(0))]
    for at, table in enumerate(column["tables"], 1):
        fields = [_cells(x, which.count(at)) for x in table.values()]
        groups.append(_rows(table, fields))
    sizes = [len(group) for group in groups]
    if not len(which) == sum(sizes) == _ROWS or sizes != [*map(which.count, range(len(sizes)))]:
        raise FormatError(f"a column of labels should have {_ROWS} items")
    if len(groups[-1]) == _ROWS:
        return groups[-1]
    return list(map(next, map(list(map(iter, groups)).__getitem__, which)))


def _of_arcs(column: Any) -> list[Any] | None:
    """Return a column that has only the backward halves of arcs, and gaps. Otherwise None."""
    if type(column) is not tuple or len(column) != _ROWS:
        return None
    labels, mark = [], packing.INVERSE_MARK
    for plain in column:
        is_inverse = type(plain) is tuple and len(plain) == 1 and plain[0] is mark
        if not (is_inverse or plain is None):
            return None
        labels.append(INVERSE if is_inverse else None)
    return labels


def _revised(column: Any, old: Any, old_labels: Sequence[Any]) -> list[Any] | None:
    """Return the labels of a column, if it differs from an old one only in cells. Or else None."""
    if type(column) is not dict or type(old) is not dict or column["which"] != old["which"]:
        return None
    which, tables, old_tables = column["which"], column["tables"], old["tables"]
    if list(map(list, tables)) != list(map(list, old_tables)):
        return None
    if len(column["others"]) != len(old["others"]) or unequal(column["others"], old["others"]):
        return None
    labels = list(old_labels)
    for group, (table, old_table) in enumerate(zip(tables, old_tables), 1):
        places = [place for place in range(_ROWS) if which[place] == group]
        for name, field in table.items():
            if type(field) is dict and field == old_table[name]:
                continue
            cells = _cells(field, len(places))
            for at in unequal(cells, _cells(old_table[name], len(places))):
                labels[places[at]] = FrozenDict({**labels[places[at]], name: cells[at]})
    return labels


def encode_branch(children: Mapping[int, bytes]) -> bytes:
    slots = sorted(children)
    return packing.pack(
        [sum(1 << slot for slot in slots), b"".join(map(children.__getitem__, slots))]
    )


def decode_branch(data: bytes) -> dict[int, bytes]:
    bitmap, digests = packing.unpack(data)
    slots = [slot for slot in range(FANOUT) if (bitmap >> slot) & 1]
    if bitmap >> FANOUT or type(digests) is not bytes or len(digests) != 20 * len(slots):
        raise FormatError("a branch does not hold a hash for each of its slots")
    return {slot: digests[20 * at : 20 * at + 20] for at, slot in enumerate(slots)}
