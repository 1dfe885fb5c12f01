"""Graphs with what their files said besides: importing, comparing, merging and exporting them.

Nothing here needs a store.
"""

from fgraph.versions import importing
from fgraph.versions.answers import Answer, Questions
from fgraph.versions.doubts import review
from fgraph.versions.exporting import export, exported
from fgraph.versions.file_notes import FileNote, digest_of_file, read_note, write_note
from fgraph.versions.importing import Import, changes, import_file
from fgraph.versions.merging import merge, merge_imports, merge_rules, merge_versions
from fgraph.versions.notes import NO_NOTES, Notes
from fgraph.versions.version import Provenance, Version, rules_of

__all__ = [
    "NO_NOTES",
    "Answer",
    "FileNote",
    "Import",
    "Notes",
    "Provenance",
    "Questions",
    "Version",
    "changes",
    "digest_of_file",
    "export",
    "exported",
    "import_file",
    "importing",
    "merge",
    "merge_imports",
    "merge_rules",
    "merge_versions",
    "read_note",
    "review",
    "rules_of",
    "write_note",
]
