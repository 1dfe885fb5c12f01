"""Plane graphs. Every graph has a rotation; these functions read it as a drawing on a surface."""

from fgraph.planar.canonical import canonical_code, is_isomorphic
from fgraph.planar.derived import medial, radial, truncate
from fgraph.planar.duality import Dual, dual, mirror
from fgraph.planar.edits import add_edge_in_face, add_node_in_face, flip, split_node, subdivide
from fgraph.planar.embedding import NotPlanarError, embed, is_planar
from fgraph.planar.rotations import from_rotations
from fgraph.planar.surface import Face, face_of, faces, genus, is_plane
from fgraph.planar.traversal import renumber

__all__ = [
    "Dual",
    "Face",
    "NotPlanarError",
    "add_edge_in_face",
    "add_node_in_face",
    "canonical_code",
    "dual",
    "embed",
    "face_of",
    "faces",
    "flip",
    "from_rotations",
    "genus",
    "is_isomorphic",
    "is_planar",
    "is_plane",
    "medial",
    "mirror",
    "radial",
    "renumber",
    "split_node",
    "subdivide",
    "truncate",
]
