"""Graphs with what their files said besides: importing, comparing, merging and exporting them.

Nothing here needs a store.
"""

from fgraph.versions import importing
from fgraph.versions.answers import Answer, Questions
from fgraph.versions.cell_changes import CellChanges
from fgraph.versions.columns import has_field, renamed_fields, without_lost_columns
from fgraph.versions.comparing import changes, difference, evidence_of
from fgraph.versions.declared import as_declared
from fgraph.versions.doubts import review, unsaid_renames
from fgraph.versions.erasing import Eraser, fitting_notes
from fgraph.versions.exporting import export, exported
from fgraph.versions.file_imports import declared_types, import_each, import_file
from fgraph.versions.file_notes import FileNote, digest_of_file, read_note, write_note
from fgraph.versions.guarding import (
    Allowance,
    Change,
    are_judged_alike,
    change_by_import,
    doubts_about,
    file_breaches,
    version_breaches,
)
from fgraph.versions.importing import Import
from fgraph.versions.merging import merge, merge_imports, merge_rules, merge_versions
from fgraph.versions.notes import NO_NOTES, Notes
from fgraph.versions.renames import checked_renames, read_renames
from fgraph.versions.rows import EDGES, NODES, RowKind
from fgraph.versions.things import PlacedEdges, Things, all_added, all_things, placed_edges
from fgraph.versions.transition import Transition
from fgraph.versions.version import Provenance, Version, rules_of

__all__ = [
    "EDGES",
    "NODES",
    "NO_NOTES",
    "Allowance",
    "Answer",
    "CellChanges",
    "Change",
    "Eraser",
    "FileNote",
    "Import",
    "Notes",
    "PlacedEdges",
    "Provenance",
    "Questions",
    "RowKind",
    "Things",
    "Transition",
    "Version",
    "all_added",
    "all_things",
    "are_judged_alike",
    "as_declared",
    "change_by_import",
    "changes",
    "checked_renames",
    "declared_types",
    "difference",
    "digest_of_file",
    "doubts_about",
    "evidence_of",
    "export",
    "exported",
    "file_breaches",
    "fitting_notes",
    "has_field",
    "import_each",
    "import_file",
    "importing",
    "merge",
    "merge_imports",
    "merge_rules",
    "merge_versions",
    "placed_edges",
    "read_note",
    "read_renames",
    "renamed_fields",
    "review",
    "rules_of",
    "unsaid_renames",
    "version_breaches",
    "without_lost_columns",
    "write_note",
]
