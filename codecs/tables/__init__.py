"""Tables, as spreadsheets and scripts write them: of edges, as a matrix, or as adjacency lists.

`detect` works out a `Layout` from a `Sample`, `read` makes graphs by it, and `spelling` takes
down and restores how the cells were written.
"""

from fgraph.codecs.tables import cells, csv, edgelist, excel, names, parquet, tsv
from fgraph.codecs.tables.cell_values import (
    MISSING,
    NUMBER_TYPES,
    Numbers,
    as_declared_type,
    is_count,
    marks,
    number_in,
    typed,
    typed_alone,
)
from fgraph.codecs.tables.describing import described, has_mostly_reverses
from fgraph.codecs.tables.detect import LIST_EXTENSIONS, MATRIX_EXTENSIONS, could_pass_for_names
from fgraph.codecs.tables.layout import Layout
from fgraph.codecs.tables.list_words import split_words
from fgraph.codecs.tables.names import DIRECTED_COMMENT
from fgraph.codecs.tables.opening import open_table
from fgraph.codecs.tables.read.assembly import weighted
from fgraph.codecs.tables.read.checks import check_count, warn_of_twins
from fgraph.codecs.tables.read.ends import Ends
from fgraph.codecs.tables.read.graphs import GRAPHS, read_graphs
from fgraph.codecs.tables.read.nodes import NodeRows, typed_rows, with_nodes
from fgraph.codecs.tables.read.numbered import Edges, numbers_as_keys
from fgraph.codecs.tables.read.plain import read_plain
from fgraph.codecs.tables.read.typed import listing_of_columns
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
from fgraph.codecs.tables.spelling.record import Recording, read_with_spelling
from fgraph.codecs.tables.spelling.recounting import with_true_counts
from fgraph.codecs.tables.spelling.remembered import Memory
from fgraph.codecs.tables.table import Table
from fgraph.codecs.tables.workbooks import Workbook, is_workbook, workbook_of

__all__ = [
    "DIRECTED_COMMENT",
    "DIRECTION",
    "FORMATS",
    "GRAPHS",
    "KEY",
    "LIST_EXTENSIONS",
    "LITERAL",
    "MATRIX_EXTENSIONS",
    "MISSING",
    "NUMBER_TYPES",
    "SOURCE",
    "TARGET",
    "WEIGHT",
    "Column",
    "Edges",
    "Ends",
    "Form",
    "Layout",
    "Memory",
    "NodeRows",
    "Note",
    "Numbers",
    "Recording",
    "Table",
    "Workbook",
    "as_declared_type",
    "cells",
    "check_count",
    "could_pass_for_names",
    "csv",
    "described",
    "edgelist",
    "excel",
    "has_mostly_reverses",
    "is_count",
    "is_workbook",
    "listing_of_columns",
    "marks",
    "names",
    "number_in",
    "numbers_as_keys",
    "open_table",
    "parquet",
    "read_graphs",
    "read_plain",
    "read_with_spelling",
    "remembered",
    "restore",
    "split_words",
    "tsv",
    "typed",
    "typed_alone",
    "typed_rows",
    "warn_of_twins",
    "weighted",
    "with_nodes",
    "with_true_counts",
    "workbook_of",
]

FORMATS = [
    csv.FORMAT,
    tsv.FORMAT,
    edgelist.FORMAT,
    parquet.FORMAT,
    excel.FORMAT,
    excel.XLS,
    excel.ODS,
]
