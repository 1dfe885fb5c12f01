"""Files that we know but do not read. Each is refused by name, so that none is misread."""

from __future__ import annotations

import re
from typing import NamedTuple

from fgraph.codecs.streams import compression
from fgraph.core.messages import FormatError

_AS_CSV = "save its table of edges as CSV"
_AS_GRAPHML = "have the program that wrote it export GraphML"
_GEPHI = "a Gephi project", "in Gephi, export the graph as GEXF"
_CYTOSCAPE = "a Cytoscape session", "in Cytoscape, export the network as GraphML or .cyjs"


class _Kind(NamedTuple):
    name: str
    advice: str
    signature: bytes | None
    extensions: tuple[str, ...] = ()


_KINDS = [
    _Kind("GDF", _AS_GRAPHML, rb"(?i)\s*(node|edge)def>"),
    _Kind(
        "UCINET DL", "export it for Pajek", rb"(?i)\s*dl[\s,]++(n[rcm]?\s*+[= ]\s*+[0-9]|format\b)"
    ),
    _Kind("NetDraw's VNA", "export it for Pajek", rb"(?i)\s*\*(node|tie) (data|properties)"),
    _Kind("Tulip's TLP", _AS_GRAPHML, rb"\s*\(tlp\b"),
    _Kind("LEDA", _AS_GRAPHML, rb"(\s++|#.*+)*+LEDA\.GRAPH"),
    _Kind("TSPLIB", _AS_CSV, rb"(?s)\s*NAME\s*:.*\b(DIMENSION|EDGE_WEIGHT_TYPE)\s*:"),
    _Kind("SteinLib's STP", _AS_CSV, rb"(?i)\s*(33d32945|SECTION (Comment|Graph)\b)"),
    _Kind("Trivial Graph Format", _AS_GRAPHML, None, (".tgf",)),
    _Kind("LGL", _AS_GRAPHML, None, (".lgl",)),
    _Kind("RDF", _AS_CSV, rb"\s*(@prefix |@base |<\w+:[^\s>]++> <\w+:)", (".ttl", ".nt", ".n3")),
    _Kind("Mermaid", _AS_GRAPHML, rb"\s*(graph|flowchart) (TD|TB|LR|RL|BT)\b"),
    _Kind("a web page", "download the raw file instead", rb"(?i)\s*<(!doctype html|html\b)"),
    _Kind("a Git LFS pointer", "run git lfs pull", rb"version https://git-lfs"),
    _Kind("a Python literal", "write it with json.dump", rb"\s*[\[{]\s*(\{\s*)?'[^'\n]*+'\s*:"),
    _Kind(*_GEPHI, None, (".gephi",)),
    _Kind(*_CYTOSCAPE, None, (".cys",)),
    _Kind("a MATLAB file", "write it with mmwrite", rb"MATLAB [0-9.]+ MAT-file"),
    _Kind("a numpy array", "write it with numpy.savetxt", rb"\x93NUMPY"),
    _Kind("graph-tool's gt", _AS_GRAPHML, rb"\xe2\x9b\xbe gt"),
    _Kind("a pickle", "load it, and use from_networkx", None, (".pkl", ".pickle", ".gpickle")),
    _Kind("an SQLite database", "for a store, see fgraph store", rb"SQLite format 3\0"),
    _Kind("a tar archive", "unpack it", rb"(?s).{257}ustar( {2})?\0"),
    _Kind("a 7z, rar or zstd archive", "unpack it", rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd"),
]


def refuse(name: str, head: bytes, text: bytes) -> None:
    """`text` is the `head` of the file as UTF-8."""
    for kind in _KINDS:
        is_signed = kind.signature and any(re.match(kind.signature, x) for x in (head, text))
        if is_signed or compression.extension(name) in kind.extensions:
            raise _refusal(kind.name, kind.advice)


def refuse_project(name: str, paths: list[str]) -> None:
    """Refuse a zip archive that is a program's own project. Its members are no graph files."""
    extension = compression.extension(name)
    if extension == ".gephi" or any(re.match(r"Project(_xml)?$|Workspace_[0-9]", x) for x in paths):
        raise _refusal(*_GEPHI)
    if extension == ".cys" or any(x.startswith("CytoscapeSession") for x in paths):
        raise _refusal(*_CYTOSCAPE)


def _refusal(kind: str, advice: str) -> FormatError:
    return FormatError(f"this looks like {kind}, which is not read; {advice}")
