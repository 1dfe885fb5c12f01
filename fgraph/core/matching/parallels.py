"""Which edge is which, among those that two versions have between the same ends."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple, TypeAlias

from fgraph.core.matching.rules import Rules, fields_of
from fgraph.core.values import INVERSE, Label, same, token

Bundle: TypeAlias = Mapping[int, tuple[Label, Label]]
"""Edges with the same ends and direction, each with its label and its inverse's."""

_Field: TypeAlias = tuple[Any, Hashable]
_MOST_COMPARISONS = 250_000  # Past this, changed edges stay in doubt.


class Pairing(NamedTuple):
    """A pairing's two parts each map an old edge to a new one. Any guess is as good as another."""

    sure: dict[int, int]
    guesses: dict[int, int]


def pair(
    old: Bundle,
    new: Bundle,
    rules: Rules,
    *,
    known: Mapping[int, int] | None = None,
    alone: bool = False,
    by_likeness: bool = True,
    turned: Sequence[Collection[int]] | None = None,
) -> Pairing:
    """Go on from the `known` pairs by edge key, then equal labels, then a clear best match.

    An edge that is `alone` between its ends in every version needs no likeness. Edges with
    different keys are never paired. `turned` has each bundle's edges that were written the other
    way round. If labels and ways contradict each other, what the ways say is the guess.

    >>> def line(name, minutes): return {"line": name, "min": minutes}, INVERSE
    >>> pair({0: line("red", 5), 2: line("blue", 7)}, {4: line("blue", 8)}, Rules())
    Pairing(sure={2: 4}, guesses={})
    >>> pair({0: line("red", 5), 2: line("blue", 7)}, {4: line("blue", 5)}, Rules())
    Pairing(sure={}, guesses={0: 4})
    """
    pairer = _Pairer(old, new, rules, dict(known or ()))
    pairer.pair_by_key()
    if turned:
        pairer.pair_unturned(turned)
    settled = dict(pairer.pairs)
    pairer.pair_by_labels(by_likeness and not alone)
    if alone:
        return Pairing(pairer.pairs | pairer.in_order(), {})
    if turned and pairer.is_told_by_way(turned):
        pairer.pair_by_way(turned)
    if not turned or tells_apart([old, new], rules):
        return Pairing(pairer.pairs, pairer.in_order())
    sure = settled if pairer.contradicts(turned, settled) else pairer.pairs
    pairer.pairs = dict(sure)
    pairer.pair_by_way(turned)
    guesses = {a: b for a, b in pairer.pairs.items() if a not in sure}
    return Pairing(sure, guesses | pairer.in_order())


def is_turning_seen(
    old: Bundle, new: Bundle, rules: Rules, turned: Sequence[Collection[int]]
) -> bool:
    """Tell whether labels suggest that an edge is now written the other way round."""
    pairer = _Pairer(old, new, rules, {})
    pairer.pair_unturned(turned)
    pairer.pair_by_labels(by_likeness=True)
    return any((a in turned[0]) != (b in turned[1]) for a, b in pairer.pairs.items())


def tells_apart(bundles: Sequence[Bundle], rules: Rules) -> bool:
    """Tell whether edges have keys, or had names of their own once there were several."""
    labels = (label for bundle in bundles for label, _ in bundle.values())
    has_keys = any(rules.key_of(label) is not None for label in labels)
    earliest = bundles[:1] if len(bundles[0]) > 1 else bundles[1:]
    return has_keys or any(len(each) > 1 and _naming_fields(each, rules) for each in earliest)


class Turning:
    """A turning makes undirected loops face one way. Only a rotation tells their halves apart."""

    def __init__(self) -> None:
        self._met: set[Hashable] = set()

    def lead(self, half: int, labels: tuple[Label, Label]) -> int:
        """Return the other half, if a loop with these labels was first met the other way round."""
        if token(labels) not in self._met and token(labels[::-1]) in self._met:
            return half ^ 1
        self._met.add(token(labels))
        return half

    def bundle(self, loops: Bundle) -> Bundle:
        leads = ((self.lead(half, labels), half, labels) for half, labels in loops.items())
        return {lead: labels if lead == half else labels[::-1] for lead, half, labels in leads}


def looks(labels: tuple[Label, Label], rules: Rules) -> frozenset[_Field]:
    """Return a value that is equal for edges that a person would call unchanged."""
    return frozenset(_fields(labels, rules))


def _fields(labels: tuple[Label, Label], rules: Rules) -> set[_Field]:
    label, back = labels
    fields = {(name, token(rules.loosened(x))) for name, x in fields_of(label).items()}
    return fields if back is INVERSE or same(label, back) else {*fields, (INVERSE, token(back))}


class _Pairer:
    def __init__(self, old: Bundle, new: Bundle, rules: Rules, pairs: dict[int, int]) -> None:
        self.old, self.new, self.rules, self.pairs = old, new, rules, pairs
        self.old_keys = {edge: rules.key_of(labels[0]) for edge, labels in old.items()}
        self.new_keys = {edge: rules.key_of(labels[0]) for edge, labels in new.items()}

    def unpaired(self) -> tuple[list[int], list[int]]:
        taken = set(self.pairs.values())
        return [a for a in self.old if a not in self.pairs], [b for b in self.new if b not in taken]

    def may_pair(self, a: int, b: int) -> bool:
        keys = self.old_keys[a], self.new_keys[b]
        return None in keys or keys[0] == keys[1]

    def pair_by_key(self) -> None:
        old, new = self.unpaired()
        counts = Counter(self.old_keys.values()), Counter(self.new_keys.values())
        holders = {self.new_keys[b]: b for b in new}
        for a in old:
            key = self.old_keys[a]
            if key is not None and key in holders and counts[0][key] == counts[1][key] == 1:
                self.pairs[a] = holders[key]

    def pair_unturned(self, turned: Sequence[Collection[int]]) -> None:
        """Pair the edges that look the same, and are written the same way round."""
        self._pair_equal(
            lambda labels, side, edge: (looks(labels, self.rules), edge in turned[side])
        )

    def pair_by_way(self, turned: Sequence[Collection[int]]) -> None:
        self._pair_equal(lambda _, side, edge: edge in turned[side])

    def is_told_by_way(self, turned: Sequence[Collection[int]]) -> bool:
        """Tell whether no edge has a key, no two are written one way round, and none has turned."""
        keys = *self.old_keys.values(), *self.new_keys.values()
        ways = [[edge in own for edge in each] for each, own in zip((self.old, self.new), turned)]
        return (
            all(key is None for key in keys)
            and all(len(set(each)) == len(each) for each in ways)
            and all((a in turned[0]) == (b in turned[1]) for a, b in self.pairs.items())
            and all((a in turned[0]) == (b in turned[1]) for a, b in self._namesakes())
        )

    def _namesakes(self) -> Iterator[tuple[int, int]]:
        """Yield the unpaired edges that agree in a text which tells one bundle's edges apart."""
        several = [bundle for bundle in (self.old, self.new) if len(bundle) > 1]
        names = {name for bundle in several for name in _naming_fields(bundle, self.rules)}
        for a, b in product(*self.unpaired()):
            shared = _fields(self.old[a], self.rules) & _fields(self.new[b], self.rules)
            if any(name in names for name, _ in shared):
                yield a, b

    def pair_by_labels(self, by_likeness: bool) -> None:
        self._pair_equal(lambda labels, *_: token(labels))
        self._pair_equal(lambda labels, *_: looks(labels, self.rules))
        if by_likeness:
            self.pair_best_matches()

    def contradicts(self, turned: Sequence[Collection[int]], settled: Mapping[int, int]) -> bool:
        """Tell whether a pair has turned, although one of the two had a partner that has not."""
        taken = set(settled.values())
        old_ways = {a in turned[0] for a in self.old if a not in settled}
        new_ways = {b in turned[1] for b in self.new if b not in taken}
        ways = ((a in turned[0], b in turned[1]) for a, b in self.pairs.items() if a not in settled)
        return any(was != now and (was in new_ways or now in old_ways) for was, now in ways)

    def _pair_equal(self, stand_in: Callable[[tuple[Any, Any], int, int], Hashable]) -> None:
        """`stand_in` gets an edge's labels, 0 for an old edge or 1 for a new one, and the edge."""
        old, new = self.unpaired()
        queues: dict[Hashable, deque[int]] = defaultdict(deque)
        for a in old if new else ():
            queues[stand_in(self.old[a], 0, a)].append(a)
        for b in new if old else ():
            if queue := queues[stand_in(self.new[b], 1, b)]:
                self.pairs[queue.popleft()] = b

    def pair_best_matches(self) -> None:
        old, new = self.unpaired()
        comparisons = len(old) * len(self.new) + len(new) * len(self.old)
        if not (old and new) or comparisons > _MOST_COMPARISONS:
            return
        was = {a: _fields(labels, self.rules) for a, labels in self.old.items()}
        now = {b: _fields(labels, self.rules) for b, labels in self.new.items()}
        names = _naming_fields(self.old, self.rules)
        for a in old:
            b = _clear_match(was[a], {b: now[b] for b in now if self.may_pair(a, b)}, set(new))
            if b is None:
                continue
            rivals = {other: was[other] for other in was if self.may_pair(other, b)}
            kept, lost = ({name for name, _ in part} for part in (was[a] & now[b], was[a] - now[b]))
            renamed = bool(lost & names) and not kept & names
            if not renamed and _clear_match(now[b], rivals, set(old)) == a:
                self.pairs[a] = b

    def in_order(self) -> dict[int, int]:
        """Pair all the rest that may be paired."""
        old, new = self.unpaired()
        queues: dict[Hashable, deque[int]] = defaultdict(deque)
        for a in old:
            queues[self.old_keys[a]].append(a)
        pairs = {}
        for b in sorted(new, key=lambda b: self.new_keys[b] is None):
            key = self.new_keys[b]
            choices = queues.values() if key is None else (queues[key], queues[None])
            if queue := next(filter(None, choices), None):
                pairs[queue.popleft()] = b
        return pairs


def _naming_fields(bundle: Bundle, rules: Rules) -> set[Any]:
    """Return the fields in which each edge has a text of its own. A number may agree by chance."""
    texts = {
        (name, value)
        for label, _ in bundle.values()
        for name, value in fields_of(label).items()
        if type(rules.loosened(value)) is str
    }
    return {name for name, count in Counter(n for n, _ in texts).items() if count == len(bundle)}


def _clear_match(fields: set[_Field], others: dict[int, set[_Field]], free: set[int]) -> int | None:
    """Return the free edge that agrees in half its fields, and in all that any other free one does.

    It must also agree in more fields than any edge that is taken.
    """
    shared = {edge: fields & own for edge, own in others.items()}
    best = max(shared, key=lambda edge: len(shared[edge]), default=None)
    if best is None or best not in free:
        return None
    most = shared.pop(best)
    if not most or 2 * len(most) < min(len(fields), len(others[best])):
        return None
    beaten = (own < most if edge in free else len(own) < len(most) for edge, own in shared.items())
    return best if all(beaten) else None
