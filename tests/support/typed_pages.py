"""`mypy --strict` on the examples of the manual. Its messages name the page and the line."""

import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support import ROOT
from tests.support.pages import BLOCK

CONFIG = """
[mypy]
strict = True
follow_imports = silent
cache_dir = .mypy_cache/pages
[mypy-msgpack.*]
ignore_missing_imports = True
# Its stubs know nothing of backends.
[mypy-networkx.*]
follow_imports = skip
follow_imports_for_stubs = True
"""


def program_of(text):
    """A page's Python, each line where it stands in the page."""
    lines = [""] * (text.count("\n") + 1)
    for block in BLOCK.finditer(text):
        kind, _, body = block.groups()
        for at, line in enumerate(body.splitlines(), text.count("\n", 0, block.start(3))):
            if kind == "python":
                lines[at] = line
            elif kind == "pycon" and line.startswith((">>> ", "... ")):
                lines[at] = line[4:]
    return "\n".join(lines)


def check(pages):
    with TemporaryDirectory() as folder:
        names = {}
        for number, page in enumerate(pages):
            names[f"page{number}.py"] = str(page.relative_to(ROOT))
            Path(folder, f"page{number}.py").write_text(program_of(page.read_text()))
        Path(folder, "mypy.ini").write_text(CONFIG)
        command = [sys.executable, "-m", "mypy", "--config-file", f"{folder}/mypy.ini"]
        command += [f"{folder}/{name}" for name in names]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    print(re.sub(r"\S*(page[0-9]+\.py)", lambda found: names[found[1]], done.stdout + done.stderr))
    return done.returncode


if __name__ == "__main__":
    sys.exit(check([ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]))
