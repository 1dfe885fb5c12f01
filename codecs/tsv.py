"""TSV: CSV with tabs."""

from __future__ import annotations

from fgraph.codecs import csv
from fgraph.codecs.batch import Batch
from fgraph.codecs.settings import Settings


def encode(batch: Batch, settings: Settings) -> bytes:
    return csv.joined(csv.rows(batch, "tsv", settings), "\t")
