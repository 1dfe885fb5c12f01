"""Convert a plantri file to msgpack and back, then edit one of its graphs."""

from pathlib import Path
from tempfile import TemporaryDirectory

import fgraph

original = Path(__file__).parents[1] / "fixtures" / "triangulations-10.pc"

with TemporaryDirectory() as folder:
    packed, back = Path(folder, "graphs.msgpack"), Path(folder, "graphs.pc")
    print("planar_code to msgpack:", fgraph.convert(original, packed), "graphs")
    print("msgpack to planar_code:", fgraph.convert(packed, back), "graphs")
    print("the same bytes:", back.read_bytes() == original.read_bytes())
    old, *_ = fgraph.read_all(packed)

new = old.remove_node(max(old, key=old.degree))
print("\nwithout its busiest node:", new)
print("the old version:         ", old)
print("the old version is unchanged:", old == next(fgraph.read_all(original)))
