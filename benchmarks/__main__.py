"""Run the named benchmarks, or all, each in a fresh process: python -m benchmarks [name ...]"""

import compileall
import subprocess
import sys
from importlib import import_module

NAMES = [
    "searching",
    "edits",
    "contexts",
    "conversion",
    "many_graphs",
    "storage",
    "history",
    "questions",
    "rules",
    "sharing",
    "postgres",
    "plane",
    "algorithms",
    "interop",
    "readers",
    "tables",
    "drawing",
    "everyday",
    "scale",
]

for folder in "fgraph", "codecs":
    compileall.compile_dir(folder, quiet=1)  # As installing does, and did for the peers.
names = sys.argv[1:] or NAMES
if len(names) > 1:
    for name in names:
        subprocess.run([sys.executable, "-m", "benchmarks", name], check=True)
else:
    print(f"\n## {names[0]}\n\n| Work | fgraph | Beside | Ratio |\n{'| --- ' * 4}|")
    for result in import_module(f"benchmarks.{names[0]}").run():
        print(result, flush=True)
