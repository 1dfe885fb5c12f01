"""The list form, and the way between it and the pages."""

from fgraph.core.listing import bulk
from fgraph.core.listing.arguments import edge_items, is_data_frame, node_items
from fgraph.core.listing.batch import Batch, batched
from fgraph.core.listing.bit_rows import WIDEST_ROW, blank_rows, suit_rows
from fgraph.core.listing.builder import Builder, listing_of
from fgraph.core.listing.bulk import to_listing, to_state
from fgraph.core.listing.content import BARE, Content, check_keys, unless_blank, unless_consecutive
from fgraph.core.listing.list_form import (
    Listing,
    Row,
    backward_halves,
    content_of,
    edge_name,
    edge_rows,
    half_indices,
    is_directed,
    issued_counts,
    listing_from,
    node_indices,
    node_name,
    skeleton_of,
    stating_direction,
)
from fgraph.core.listing.pairing import pair_halves
from fgraph.core.listing.skeleton import Skeleton

__all__ = [
    "BARE",
    "WIDEST_ROW",
    "Batch",
    "Builder",
    "Content",
    "Listing",
    "Row",
    "Skeleton",
    "backward_halves",
    "batched",
    "blank_rows",
    "bulk",
    "check_keys",
    "content_of",
    "edge_items",
    "edge_name",
    "edge_rows",
    "half_indices",
    "is_data_frame",
    "is_directed",
    "issued_counts",
    "listing_from",
    "listing_of",
    "node_indices",
    "node_items",
    "node_name",
    "pair_halves",
    "skeleton_of",
    "stating_direction",
    "suit_rows",
    "to_listing",
    "to_state",
    "unless_blank",
    "unless_consecutive",
]
