"""All that changes a store's refs. Each operation makes a proposal, and the gate publishes it."""

from fgraph.store.write import edits, imports, merges, names, ruling
from fgraph.store.write.claims import new_ticket
from fgraph.store.write.gate import Gate, Move, Proposal
from fgraph.store.write.guard import diff_if_sound, is_known_to_keep
from fgraph.store.write.incoming import Incoming
from fgraph.store.write.staleness import StaleHeadError

__all__ = [
    "Gate",
    "Incoming",
    "Move",
    "Proposal",
    "StaleHeadError",
    "diff_if_sound",
    "edits",
    "imports",
    "is_known_to_keep",
    "merges",
    "names",
    "new_ticket",
    "ruling",
]
