"""Bytes in and out: files and pipes, compression, encodings, and the options of a run."""

from fgraph.codecs.streams import compression
from fgraph.codecs.streams.charsets import recode, text_blocks
from fgraph.codecs.streams.compression import extension
from fgraph.codecs.streams.descriptors import descriptor_named
from fgraph.codecs.streams.lines import WINDOW, split_lines
from fgraph.codecs.streams.settings import ConvertOptions, File, ReadOptions, Settings, WriteOptions
from fgraph.codecs.streams.source import BLOCK, Chunk, Source, is_same_file, name_of, opened
from fgraph.codecs.streams.stores import APPLICATION_ID, is_store, store_beside
from fgraph.codecs.streams.target import created, draft_beside, is_replaced, sync_folder
from fgraph.codecs.streams.text_lines import Lines, count_lines, split_text, uniform_columns

__all__ = [
    "APPLICATION_ID",
    "BLOCK",
    "WINDOW",
    "Chunk",
    "ConvertOptions",
    "File",
    "Lines",
    "ReadOptions",
    "Settings",
    "Source",
    "WriteOptions",
    "compression",
    "count_lines",
    "created",
    "descriptor_named",
    "draft_beside",
    "extension",
    "is_replaced",
    "is_same_file",
    "is_store",
    "name_of",
    "opened",
    "recode",
    "split_lines",
    "split_text",
    "store_beside",
    "sync_folder",
    "text_blocks",
    "uniform_columns",
]
