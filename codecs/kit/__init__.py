"""What a format is made from: its description, batches of listings, and attributes."""

from fgraph.codecs.kit import attributes
from fgraph.codecs.kit.attributes import label_of, lose_labels
from fgraph.codecs.kit.deferred import deferred
from fgraph.codecs.kit.ends import interleaved, two_sides
from fgraph.codecs.kit.format import Decode, Document, Format, Preview, Records, Tabular, Writer
from fgraph.core.listing import Batch, batched

__all__ = [
    "Batch",
    "Decode",
    "Document",
    "Format",
    "Preview",
    "Records",
    "Tabular",
    "Writer",
    "attributes",
    "batched",
    "deferred",
    "interleaved",
    "label_of",
    "lose_labels",
    "two_sides",
]
