"""Spreadsheets. A sheet is read as the CSV text that it would be saved as, with the same rules."""

from fgraph.codecs.tables.workbooks.reading import Workbook, is_workbook
from fgraph.codecs.tables.workbooks.writing import Cell, workbook_of

__all__ = ["Cell", "Workbook", "is_workbook", "workbook_of"]
