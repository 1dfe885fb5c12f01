"""python -m fuzz SECONDS [name ...]. Inputs and findings are kept under build/fuzz."""

import subprocess
import sys
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["fgraph"]):
    from fuzz.targets import TARGETS, attempt, seeds

    seconds, *names = sys.argv[1:]
    for seed in seeds(names[0]) if len(names) == 1 else ():
        attempt(names[0], seed)  # Codecs load on first use, which has to be in here.

if len(names) != 1:
    commands = [[sys.executable, "-m", "fuzz", seconds, name] for name in names or TARGETS]
    sys.exit(max(subprocess.run(command).returncode for command in commands))

(name,) = names
corpus = Path("build", "fuzz", name)
corpus.mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(seeds(name)):
    (corpus / f"seed-{number}").write_bytes(seed)
flags = [f"-max_total_time={seconds}", "-timeout=10", f"-artifact_prefix={corpus}-", "-verbosity=0"]
atheris.Setup([name, str(corpus), "-print_final_stats=1", *flags], partial(attempt, name))
atheris.Fuzz()
