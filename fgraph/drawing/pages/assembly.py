"""Putting a page together. Users' text is in its JSON alone, and the scripts never parse that."""

from __future__ import annotations

import json
from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from importlib.resources import files
from string import Template
from typing import NamedTuple

from fgraph.drawing.colors import Coloring
from fgraph.drawing.figure import Figure
from fgraph.drawing.legends import Legend
from fgraph.drawing.lettering import text_of
from fgraph.drawing.looks import Looks
from fgraph.drawing.pages.scenes import Json, edge_json, figure_json, legend_json, node_json

_SCRIPTS = """dom geometry scene versions wording painter lettering gestures viewport
legend ancestry lives details changes matching search lanes commits address keys main"""
# With no "<", nothing in the JSON can end its element or open a comment.
_ESCAPES = {ord(character): f"\\u{ord(character):04x}" for character in "<>&"}


class Scene(NamedTuple):
    """One graph of a file, or a note that stands for it."""

    number: int
    figure: Figure | None = None
    coloring: Coloring = Coloring(())
    note: str = ""


def page(scenes: Sequence[Scene], looks: Looks, title: str, more: Json) -> str:
    """Return the page of some graphs. `more` is the rest of the data that `main.js` describes."""
    listed = [_scene_json(scene, looks) for scene in scenes] or [{"note": "no graphs"}]
    legend = next((scene.coloring.legend for scene in scenes if scene.figure), None)
    return assembled({"scenes": listed, **more}, title, looks, legend)


def assembled(data: Json, title: str, looks: Looks, legend: Legend | None) -> str:
    """Its policy lets the browser run this script, and fetch nothing."""
    script = "\n".join(['"use strict";', *(_part(f"{name}.js") for name in _SCRIPTS.split())])
    around = None if looks.around is None else text_of(looks.around)
    common = {"title": text_of(title or "fgraph"), "around": around, "legend": legend_json(legend)}
    content = json.dumps(common | data, separators=(",", ":"))
    return Template(_part("page.html")).substitute(
        style=_part("page.css"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        data=content.translate(_ESCAPES),
    )


def _part(name: str) -> str:
    return files("fgraph.drawing.pages").joinpath(name).read_text("utf-8")


def _scene_json(scene: Scene, looks: Looks) -> Json:
    number, figure, coloring, note = scene
    if figure is None:
        return {"number": number, "note": note}
    nodes = zip(figure.sketch.nodes, figure.words, coloring.fills)
    edges = zip(figure.sketch.edges, figure.captions)
    return {
        "number": number,
        **figure_json(figure),
        "nodes": [node_json(slot, *node, looks) for slot, node in enumerate(nodes)],
        "edges": [edge_json(track, *edge) for track, edge in enumerate(edges)],
    }
