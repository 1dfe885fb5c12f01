"""Reading a store: commits, refs, revisions, and what each commit changed. No ref moves here."""

from fgraph.store.history import upkeep
from fgraph.store.history.ancestry import Commits, decode_commit
from fgraph.store.history.authors import default_author, is_author
from fgraph.store.history.dates import TIMES, When, bound_of, microseconds_of
from fgraph.store.history.history import ANONYMOUS, Description, History, NewCommit, decode_rules
from fgraph.store.history.ranges import Range, ends_of_diff, names_of_ends, resolve_range
from fgraph.store.history.refs import Kind, Refs, Remote, is_name
from fgraph.store.history.revisions import Revision, spelled
from fgraph.store.history.steps import Hints, Step, diff_between, drift_between, walk

__all__ = [
    "ANONYMOUS",
    "TIMES",
    "Commits",
    "Description",
    "Hints",
    "History",
    "Kind",
    "NewCommit",
    "Range",
    "Refs",
    "Remote",
    "Revision",
    "Step",
    "When",
    "bound_of",
    "decode_commit",
    "decode_rules",
    "default_author",
    "diff_between",
    "drift_between",
    "ends_of_diff",
    "is_author",
    "is_name",
    "microseconds_of",
    "names_of_ends",
    "resolve_range",
    "spelled",
    "upkeep",
    "walk",
]
