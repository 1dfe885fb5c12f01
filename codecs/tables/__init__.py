"""Formats with a row for each edge, as spreadsheets and scripts write them."""

from fgraph.codecs.tables import cells, csv, edgelist, parquet, roles, tsv
from fgraph.codecs.tables.cell_values import MISSING, Numbers, marks, number_in, typed, typed_alone
from fgraph.codecs.tables.dialect import find_delimiter, read_table
from fgraph.codecs.tables.doubts import warn_of_twins
from fgraph.codecs.tables.read.nodes import add_typed_nodes, with_nodes
from fgraph.codecs.tables.read.typed import listing_of_columns
from fgraph.codecs.tables.roles import DIRECTED_COMMENT
from fgraph.codecs.tables.spelling import remembered, restore
from fgraph.codecs.tables.spelling.forms import (
    DIRECTION,
    KEY,
    LITERAL,
    SOURCE,
    TARGET,
    WEIGHT,
    Column,
    Form,
    Note,
)
from fgraph.codecs.tables.spelling.record import Transcribing

__all__ = [
    "DIRECTED_COMMENT",
    "DIRECTION",
    "FORMATS",
    "KEY",
    "LITERAL",
    "MISSING",
    "SOURCE",
    "TARGET",
    "WEIGHT",
    "Column",
    "Form",
    "Note",
    "Numbers",
    "Transcribing",
    "add_typed_nodes",
    "cells",
    "csv",
    "find_delimiter",
    "listing_of_columns",
    "marks",
    "number_in",
    "parquet",
    "read_table",
    "remembered",
    "restore",
    "roles",
    "typed",
    "typed_alone",
    "warn_of_twins",
    "with_nodes",
]

FORMATS = [csv.FORMAT, tsv.FORMAT, edgelist.FORMAT, parquet.FORMAT]
