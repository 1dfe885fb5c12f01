"""Revisions: the ways in which a user names a commit."""

from __future__ import annotations

import re
from datetime import time
from itertools import islice
from typing import TypeAlias

from fgraph.core.messages import (
    InvalidError,
    NotFoundError,
    WrongTypeError,
    brief,
    counted,
    warn,
    without_secrets,
)
from fgraph.store.commits import Commit, Record
from fgraph.store.history.ancestry import Commits
from fgraph.store.history.dates import microseconds_of
from fgraph.store.history.refs import Refs

Revision: TypeAlias = str | Commit


def spelled(revision: Revision) -> str:
    return revision.id if isinstance(revision, Commit) else revision


def resolve(refs: Refs, commits: Commits, revision: Revision, store: str) -> Record:
    """Return the commit of a name or an ID prefix, as of @date, then ~n first parents back."""
    revision = spelled(revision)
    if not isinstance(revision, str):
        raise WrongTypeError(f"expected a revision such as 'main~1', not {brief(revision)}")
    start, *steps = revision.split("~")
    shown = "that is a URL" if "://" in revision else brief(without_secrets(revision))
    missing = f"{store}: there is no revision {shown}"
    name, when, found = start, None, _named(refs, commits, start)
    if not found and "@" in start:  # A name may have one too.
        name, when = start.rsplit("@", 1)
        found = _named(refs, commits, name)
    if len(found) > 1:
        raise NotFoundError(f"{missing}: several commits start with {name}; give more digits")
    if not found or not all(re.fullmatch(r"[0-9]{0,15}", step) for step in steps):
        branches = ", ".join(islice(refs.all("branch"), 8))
        raise NotFoundError(f"{missing}; the branches are: {branches or 'none yet'}")

    record = commits[found[0]]
    if when is not None:
        try:
            latest = microseconds_of(when, time.max)
        except InvalidError as error:
            raise NotFoundError(f"{missing}: {error}") from None
        # Commits may have been made out of the order of their dates. Of equals, the newest wins.
        in_time = (each for each in commits.line(record) if each.microseconds <= latest)
        dated = max(in_time, key=lambda each: each.microseconds, default=None)
        if dated is None:
            raise NotFoundError(f"{missing}: {name} has no commit as early as that")
        record = dated
    for count in range(sum(int(step or 1) for step in steps)):
        if (parent := commits.first_parent(record)) is None:
            raise NotFoundError(f"{missing}: {start} has {counted(count, 'commit')} before it")
        record = parent
    return record


def _named(refs: Refs, commits: Commits, name: str) -> list[bytes]:
    own = refs.get("branch", name) or refs.get("tag", name)
    fetched = refs.fetched().get(name) if "/" in name else None
    if own and fetched and own != fetched:
        warn(f"{name} is taken for your own branch or tag, which hides the fetched head")
    if digest := own or fetched:
        return [digest]
    return commits.starting_with(name) if re.fullmatch("[0-9a-fA-F]{4,40}", name) else []
