"""The versioned store."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import closing
from itertools import islice
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self, Unpack

from fgraph.codecs.streams import File, ReadOptions
from fgraph.core.changes import Diff, Resolver, check_resolver
from fgraph.core.graphs import AnyGraph, Graph, as_graph
from fgraph.core.matching import EdgeKey, key_fields
from fgraph.core.messages import InvalidError
from fgraph.core.values import Edge, Node, thaw
from fgraph.rules import RuleSet, read_rules
from fgraph.store import questions
from fgraph.store import remote as remotes
from fgraph.store.commits import Commit
from fgraph.store.databases import Location, Place
from fgraph.store.history import (
    Description,
    Hints,
    History,
    Kind,
    Revision,
    When,
    ends_of_diff,
    resolve_range,
    upkeep,
)
from fgraph.store.merge import MergeResult, diff_of_commits
from fgraph.store.write import Gate, Incoming, edits, imports, merges, names, ruling

if TYPE_CHECKING:
    from fgraph.drawing import DrawOptions
    from fgraph.sql import Parameters
    from fgraph.store.history_tables import HistoryTables


class Store:
    """Every version of a graph in an SQLite file or in PostgreSQL, for many processes at once.

    A revision is a branch, a tag, a `Commit`, or four or more digits of a commit's ID. `@date`
    after it goes back to that day or time, and `~n` n first parents. Whatever makes a commit
    takes its `author`, as in "Name <mail>", a `date` to backdate it, and `skip_rules` to
    let it through although it breaks the branch's rules.

    >>> with Store("history.fgdb") as store:
    ...     first = store.commit(Graph.from_edges(["ab"]), "Start")
    ...     second = store.update(lambda g: g.keyed().add_edge("b", "c"), "Add c")
    ...     print(store.diff("main~1", "main"))
    + node 'c'
    + edge 'b' -- 'c'
    """

    _may_guess: ClassVar[bool] = False

    def __init__(self, path: Place, *, create: bool = True) -> None:
        """Open a file or a `postgresql://` URL. A missing store is created, if `create` allows."""
        self._history = History(Location.of(path), create)
        self._database, self._gate = self._history.database, Gate(self._history)
        self._known_origin: Location | None = None  # With its password, which is not saved.

    def close(self) -> None:
        """Close the store. Graphs that were checked out stay valid, unless they are lazy."""
        self._history.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Store {self._database.name!r}>"

    def commit(
        self,
        graph: AnyGraph,
        message: str,
        *,
        branch: str = "main",
        force: bool = False,
        author: str | None = None,
        date: When | None = None,
        skip_rules: bool = False,
    ) -> Commit:
        """Make a graph the branch's head, durably, at the cost of the pages that are new.

        Raises `StaleHeadError` if the branch has moved since the checkout that the graph comes
        from, unless `force` is set. A branch that does not exist starts a history of its own.
        """
        description = Description.of(message, author, date, skip_rules)
        return edits.commit(self._gate, as_graph(graph), description, branch, force).public()

    def update(
        self,
        edit: Callable[[Graph[Any, Any]], AnyGraph],
        message: str,
        *,
        branch: str = "main",
        lazy: bool = False,
        author: str | None = None,
        date: When | None = None,
        skip_rules: bool = False,
    ) -> Commit:
        """Commit `edit(head)`, calling it again if somebody else commits meanwhile.

        A branch that does not exist starts from the empty graph. `lazy` is as for `checkout`.
        """
        description = Description.of(message, author, date, skip_rules)
        return edits.update(self._gate, edit, description, branch, lazy).public()

    def snapshot(
        self,
        source: Any,
        message: str,
        *,
        branch: str = "main",
        edge_key: EdgeKey = None,
        renames: Mapping[Any, Any] | None = None,
        force: bool = False,
        format: str | None = None,
        author: str | None = None,
        date: When | None = None,
        skip_rules: bool = False,
        **options: Unpack[ReadOptions],
    ) -> Commit:
        """Import a graph, a networkx graph, a data frame or a file as the branch's head.

        Linear time. From here on the branch is compared and merged by content. `edge_key` names
        the fields that tell parallel edges apart. It is remembered, and so are the `options` of a
        table or frame. `renames` maps the head's keys to those that the same nodes have now.
        """
        incoming = Incoming(
            source,
            edge_key,
            format,
            options,
            force=force,
            chose_branch=branch != "main",
            renames=renames,
        )
        description = Description.of(message, author, date, skip_rules)
        return imports.commit(self._gate, incoming, description, branch).public()

    def checkout(self, revision: Revision = "main", *, lazy: bool = False) -> Graph[Any, Any]:
        """A version as a plain graph, which outlives the store and shares pages with the others.

        A `lazy` one opens in constant time, and reads its pages into a bounded cache as they are
        needed. It raises `InvalidError` once the store is closed or its commit is collected.
        """
        with self._database.transaction():
            record = self._history.resolve(revision)
            if isinstance(revision, str) and self._history.refs.get("branch", revision):
                self._gate.sightings.note(revision, record)
            return edits.check_out(self._history, record, lazy)

    def log(
        self,
        revision: Revision = "main",
        *,
        limit: int | None = None,
        key: Hashable = None,
        follow: bool = False,
        edge: tuple[Hashable, Hashable] | None = None,
        since: When | None = None,
        until: When | None = None,
        author: str | None = None,
    ) -> list[Commit]:
        """A commit and its ancestors, or a range such as "v1..main", newest first.

        With a `key`, only those that changed that node or its edges from their first parent, and
        with an `edge` those that changed an edge between two keys. With `follow`, that goes on
        through renames. `since` and `until` bound the date, and `author` is any part of one.
        """
        if limit is not None and limit < 0:
            raise InvalidError(f"the limit cannot be negative, and is {limit}")
        focus, signed = questions.Focus.of(key, edge), questions.Signed.of(since, until, author)
        if follow and focus is None:
            raise InvalidError("follow needs a key or an edge")
        history, hints = self._history, self._hints(None)
        with self._database.transaction():
            span = resolve_range(history, revision)
            records = questions.log(history, span, signed, focus, hints, follow=follow)
            return [record.public() for record in islice(records, limit)]

    def blame(self, key: Hashable, revision: Revision = "main") -> dict[Node | Edge, Commit]:
        """The commit that last changed a node, and then each of its edges, by their IDs.

        It looks through merges, to the commit in which the change was made.
        """
        with self._database.transaction():
            found = questions.blame(self._history, self._history.resolve(revision), key)
        return {id: record.public() for id, record in found.items()}

    def diff(self, old: Revision, new: Revision | None = None, *, edge_key: EdgeKey = None) -> Diff:
        """What turns one version into another, by default "main", in the IDs of the first.

        `old` may name both, as "a..b", or as "a...b" for what b has changed since they parted.
        This reads only the pages that differ.
        """
        with self._database.transaction():
            a, b = ends_of_diff(self._history, old, new)
            return diff_of_commits(self._history, a, b, self._hints(edge_key))

    def changes(
        self,
        revisions: Revision = "main",
        *,
        key: Hashable = None,
        edge: tuple[Hashable, Hashable] | None = None,
        library: Literal["pandas", "polars"] = "pandas",
    ) -> Any:
        """A data frame with a row for each field that some commits changed, oldest first.

        The arguments are as for `log`. A change counts for the commit that made it, and not for
        the merge that brought it in. This costs the changes, and not the graph.
        """
        focus = questions.Focus.of(key, edge)
        with self._database.transaction():
            return self._tables(revisions).frame_of_changes(focus, library)

    def sql(
        self,
        query: str,
        *,
        at: Revision = "main",
        parameters: Sequence[Any] | Mapping[str, Any] | None = None,
        library: Literal["pandas", "polars"] = "pandas",
    ) -> Any:
        """The result of a query in DuckDB's SQL, as a data frame. It needs the extra `sql`.

        The tables `nodes` and `edges` are those of the version `at`, and `commits`, `changes`,
        `node_history` and `edge_history` lead up to it. `parameters` fill in `?` or `$name`.
        """
        from fgraph.interop.frame_columns import frame_library
        from fgraph.sql import results

        frame_library(library)  # If it is missing, say so before the work.
        return results.as_frame(self._query(query, at, parameters), library)

    def draw(
        self,
        target: File | None = None,
        revision: Revision | None = None,
        *,
        limit: int = 100,
        **options: Unpack[DrawOptions],
    ) -> str:
        """Draw the history as an HTML page, and write that to `target` if there is one.

        It has the newest `limit` commits of all branches and tags, or of those that lead to
        `revision`. The options are those of `fgraph.draw`.
        """
        from fgraph.drawing import Looks, is_page  # Few programs draw, so the rest do not wait.
        from fgraph.store.history_page import history_page

        if target is not None and not is_page(target, default=True):
            raise InvalidError("a history is drawn as .html; for SVG, fgraph.draw takes a checkout")
        looks = Looks.of(options)
        return history_page(self._history, revision, limit, looks, self._hints(None)).saved(target)

    def merge(
        self,
        revision: Revision,
        *,
        into: str = "main",
        resolve: Resolver | None = None,
        message: str | None = None,
        edge_key: EdgeKey = None,
        author: str | None = None,
        date: When | None = None,
        skip_rules: bool = False,
    ) -> MergeResult:
        """Bring a revision's changes into a branch, which keeps its IDs.

        Conflicts raise `MergeConflictError`, unless `resolve` settles them: "ours", "theirs",
        or a function from a `Conflict` to one of those words or to the value to take.
        With an `edge_key`, this merge goes by content and by those fields.
        """
        request = self._request(
            into, resolve, Description.of(message, author, date, skip_rules), edge_key
        )
        return merges.merge(self._gate, revision, request)

    def revert(
        self,
        revision: Revision,
        *,
        branch: str = "main",
        resolve: Resolver | None = None,
        message: str | None = None,
        edge_key: EdgeKey = None,
        author: str | None = None,
        date: When | None = None,
        skip_rules: bool = False,
    ) -> Commit:
        """Undo what one commit changed from its first parent, and keep all that came after.

        Conflicts are as for `merge`. "Theirs" is how things were before that commit.
        """
        request = self._request(
            branch, resolve, Description.of(message, author, date, skip_rules), edge_key
        )
        return merges.revert(self._gate, revision, request).public()

    def cherry_pick(
        self,
        revision: Revision,
        *,
        branch: str = "main",
        resolve: Resolver | None = None,
        message: str | None = None,
        edge_key: EdgeKey = None,
        author: str | None = None,
        date: When | None = None,
        skip_rules: bool = False,
    ) -> Commit:
        """Repeat on a branch what one commit changed from its first parent.

        The new commit has its message and author. Conflicts are as for `merge`.
        """
        request = self._request(
            branch, resolve, Description.of(message, author, date, skip_rules), edge_key
        )
        return merges.cherry_pick(self._gate, revision, request).public()

    def rules(self, branch: Revision = "main") -> dict[str, Any]:
        """The rules of a branch, or those that any revision had, as `set_rules` takes them."""
        with self._database.transaction():
            return dict(thaw(self._history.rules(self._history.resolve(branch)).plain))

    def set_rules(
        self,
        rules: Mapping[str, Any] | str | os.PathLike[str],
        message: str | None = None,
        *,
        branch: str = "main",
        author: str | None = None,
        date: When | None = None,
        skip_rules: bool = False,
    ) -> Commit:
        """Commit the rules that a branch must keep from now on, from a dict or a TOML file.

        This and any later commit that would break them raises `fgraph.layers.GuardError`.
        """
        checked = read_rules(rules) if isinstance(rules, str | os.PathLike) else RuleSet.of(rules)
        description = Description.of(message, author, date, skip_rules)
        return ruling.set_rules(self._gate, checked, description, branch).public()

    def reset(self, revision: Revision, *, branch: str = "main") -> Commit:
        """Move a branch to any commit, and return its old head, which stays until `gc`."""
        return names.reset(self._gate, branch, revision).public()

    def branch(self, name: str, *, at: Revision = "main") -> None:
        """Start a branch."""
        names.create(self._gate, "branch", name, at)

    def tag(self, name: str, *, at: Revision = "main") -> None:
        """Give a commit a name that does not move."""
        names.create(self._gate, "tag", name, at)

    def branches(self) -> dict[str, Commit]:
        """Each branch's head, by name."""
        return self._named("branch")

    def tags(self) -> dict[str, Commit]:
        """Each tag's commit, by name."""
        return self._named("tag")

    def delete_branch(self, name: str) -> None:
        """Remove the name. Its commits stay until `gc`."""
        names.delete(self._gate, "branch", name)

    def delete_tag(self, name: str) -> None:
        """Remove the name. Its commits stay until `gc`."""
        names.delete(self._gate, "tag", name)

    # Other stores

    @classmethod
    def clone(cls, source: Place, path: Place) -> Self:
        """Make a new store with all the branches and tags of another, which is its `origin`."""
        origin, location = Location.of(source), Location.of(path)
        remotes.clone(origin, location)
        store = cls(path, create=False)
        store._known_origin = origin
        return store

    @property
    def origin(self) -> str | None:
        """The path or URL that `fetch`, `pull` and `push` use if given none. It can be set."""
        with self._database.transaction():
            saved = self._history.refs.origin()
        return saved and Location.of(saved).name  # An earlier release may have saved a secret.

    @origin.setter
    def origin(self, remote: Place) -> None:
        self._known_origin = Location.of(remote)
        names.set_origin(self._gate, self._known_origin.absolute)

    def fetch(self, remote: Place | None = None) -> dict[str, Commit]:
        """Take in another store's commits and new tags, and move no branch.

        Returns its heads, by names that are revisions from now on: `origin/main` for the origin,
        and `fetched/main` for any other store.
        """
        with closing(History(self._remote(remote), create=False)) as other:
            heads = remotes.fetch(self._gate, other)
        return {name: record.public() for name, record in heads.items()}

    def pull(
        self,
        remote: Place | None = None,
        *,
        branch: str = "main",
        resolve: Resolver | None = None,
        message: str | None = None,
        edge_key: EdgeKey = None,
        author: str | None = None,
        date: When | None = None,
        skip_rules: bool = False,
    ) -> MergeResult:
        """Fetch, and merge another store's branch into the one of that name, or start that."""
        request = self._request(
            branch, resolve, Description.of(message, author, date, skip_rules), edge_key
        )
        with closing(History(self._remote(remote), create=False)) as other:
            return remotes.pull(self._gate, other, request)

    def push(
        self, remote: Place | None = None, *, branch: str = "main", skip_rules: bool = False
    ) -> Commit:
        """Move another store's branch forward to this one, and return its head there.

        Raises `StaleHeadError` if it has commits that this one lacks. Tags go along.
        """
        location = self._remote(remote)
        with closing(History(location, create=location.is_url and remote is not None)) as other:
            return remotes.push(self._gate, other, branch, skips_rules=skip_rules).public()

    # Upkeep

    def verify(self) -> None:
        """Read the whole store, and raise `FormatError` if anything is damaged or missing."""
        upkeep.verify(self._history)

    def backup(self, path: Place) -> None:
        """Copy the store, whole and consistent, while others go on committing.

        An existing store is replaced only if it is an earlier backup, so that nothing is lost.
        """
        remotes.back_up(self._history, Location.of(path))

    def rewrite(
        self,
        path: Place,
        *,
        drop_nodes: Iterable[Hashable] = (),
        drop_fields: Iterable[Hashable] = (),
        since: When | None = None,
        keep: Literal["daily", "weekly", "monthly"] | None = None,
        before: When | None = None,
        by_date: bool = False,
        edit: Callable[[Graph[Any, Any]], AnyGraph] | None = None,
    ) -> dict[str, str]:
        """Replay the history into a new store, and return the new ID of each commit that stays.

        The nodes and fields are dropped from every version, under all their names, and then `edit`
        is applied. `since` cuts off older commits, and `keep` thins out those `before` a date.
        """
        from fgraph.store.rewrite import Choices, rewrite

        choices = Choices.of(drop_nodes, drop_fields, since, keep, before, by_date, edit)
        ids = rewrite(self._history, Location.of(path), choices).commits
        return {old: new for old, new in ids.items() if new}

    def gc(self) -> int:
        """Remove what no branch or tag leads to, and return how many commits that was.

        It also compresses the rest.
        """
        return upkeep.collect(self._history)

    def _tables(self, revisions: Revision) -> HistoryTables:
        from fgraph.store.history_tables import HistoryTables

        span = resolve_range(self._history, revisions)
        return HistoryTables(self._history, span, self._hints(None))

    def _query(self, query: str, at: Revision, parameters: Parameters) -> Any:
        from fgraph.sql import run

        with self._database.transaction():
            return run(query, parameters, self._tables(at).tables)

    def _remote(self, remote: Place | None) -> Location:
        if remote is not None:
            return Location.of(remote)
        with self._database.transaction():
            origin = self._history.refs.origin()
        if origin is None:
            raise InvalidError(f"{self._database.name} has no origin; name the other store")
        known = self._known_origin
        return known if known and known.is_url and known.name == origin else Location.of(origin)

    def _hints(self, edge_key: EdgeKey) -> Hints:
        return Hints(key_fields(edge_key), self._may_guess)

    def _request(
        self, branch: str, resolve: Resolver | None, description: Description, edge_key: EdgeKey
    ) -> merges.Request:
        check_resolver(resolve)
        return merges.Request(branch, resolve, description, self._hints(edge_key))

    def _named(self, kind: Kind) -> dict[str, Commit]:
        refs, commits = self._history.refs, self._history.commits
        with self._database.transaction():
            return {name: commits[digest].public() for name, digest in refs.all(kind).items()}
