"""A rewrite from end to end, and its report."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from fgraph.core.messages import (
    InvalidError,
    NotFoundError,
    counted,
    printable,
    with_progress,
)
from fgraph.store.commits import Record
from fgraph.store.databases import Location
from fgraph.store.history import History, upkeep
from fgraph.store.remote import born_whole
from fgraph.store.report import Report
from fgraph.store.rewrite import plan as plans
from fgraph.store.rewrite.choices import Choices
from fgraph.store.rewrite.following import Follower, Names, followers, united
from fgraph.store.rewrite.mentions import Mentions
from fgraph.store.rewrite.replay import Replay
from fgraph.store.rewrite.selection import Past, Selection, select
from fgraph.store.write import Gate, Move, Proposal
from fgraph.versions import Eraser


def rewrite(source: History, location: Location, choices: Choices) -> Report:
    """Make a new store of a history. Warnings come before it appears, whole, under its name."""
    with born_whole(location) as target, source.database.transaction():
        if source.database.identity() == target.database.identity():
            raise InvalidError(f"{location.name}: a store cannot be rewritten in place")
        past = Past(source)
        selection = select(past, choices)
        plan = plans.plan_of(past, selection.kept)
        plan = plans.by_date(plan, past) if choices.by_date else plan

        of_keys, of_fields = followers(source, past)
        keys = {key: _names_of_key(of_keys, key, choices) for key in choices.nodes}
        fields = {field: of_fields.names_of(field, "field") for field in choices.fields}
        by_commit = united(keys.values()), united(fields.values())
        erasers = {x: _eraser(source, record, *by_commit) for x, record in past.records.items()}
        names = [name for each in by_commit for own in each.values() for name in own]
        mentions = Mentions(names) if names else None
        replay = Replay(source, target, past, choices, erasers, mentions)

        def propose() -> Proposal:
            if target.commits.starting_with(""):
                raise InvalidError(f"{location.name}: there is a store here already; name another")
            for entry in with_progress("commits", plan.entries):
                replay.write(entry)
            moves = [Move("branch", name, None, replay[x]) for name, x in plan.branches.items()]
            moves += [Move("tag", name, None, replay[x]) for name, x in past.tags.items()]
            doubts = _doubts(past, selection, plan, choices, replay)
            return Proposal(moves, warnings=[*doubts, *_mentioned(mentions, moves)])

        Gate(target).publish(propose, is_quick=True)
        upkeep.collect(target)
        written = {entry.record.digest for entry in plan.entries}
        ids = {x.hex(): replay[x].digest.hex() if x in written else None for x in past.records}
        with target.database.transaction():
            sizes = source.database.size(), target.database.size()
        return Report(ids, _other_names(keys), _other_names(fields), *sizes)


def _eraser(source: History, record: Record, keys: Names, fields: Names) -> Eraser:
    provenance, own = source.provenance(record), fields[record.digest]
    return Eraser(
        keys[record.digest], own, provenance is not None and provenance.weight_name in own
    )


def _names_of_key(follower: Follower, key: Hashable, choices: Choices) -> Names:
    try:
        return follower.names_of(key, "node")
    except NotFoundError:
        if not (choices.reads_numbers and str(key).removeprefix("-").isdecimal()):
            raise
    return follower.names_of(int(str(key)), "node")


def _other_names(found: Mapping[Hashable, Names]) -> dict[Hashable, list[Hashable]]:
    return {
        name: sorted({x for own in names.values() for x in own if str(x) != str(name)}, key=str)
        for name, names in found.items()
    }


def _doubts(
    past: Past, selection: Selection, plan: plans.Plan, choices: Choices, replay: Replay
) -> list[str]:
    found = []
    if choices.since is not None:
        older = [x for x in selection.for_merges if past.records[x].microseconds <= choices.since]
        if older:
            found.append(
                f"{counted(len(older), 'older commit')} had to stay, since branches part there"
            )
    if choices.by_date and (count := plans.out_of_order(plan)):
        found.append(
            f"{counted(count, 'commit')} could not move past a merge, a branch or a change of rules"
        )
    for name, head in (plan.branches | past.tags).items():
        if rule := replay.broken.get(head):
            found.append(f"{name} now breaks its rule {rule}, so it is marked as having skipped it")
    if replay.has_new_ids:
        found.append(
            "the edit adds nodes or edges, so a merge across these commits goes by keys alone"
        )
    return found


def _mentioned(mentions: Mentions | None, moves: list[Move]) -> list[str]:
    if mentions is None:
        return []
    for kind, name, _, new in moves:
        if isinstance(new, Record):
            mentions.read(f"the name of a {kind}", name, new)
    said = (
        f"the message of {x.short_id} mentions what was dropped: {x.message}"
        for x in mentions.messages
    )
    return [*map(printable, said), *mentions.warnings]
