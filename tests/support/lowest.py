"""Print, for pip, the lowest version that pyproject.toml allows of each dependency and extra."""

import re
import tomllib
from pathlib import Path

PROJECT = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
FOR_DEVELOPERS = "test", "dev", "bench", "fuzz", "all"


def pins():
    extras = PROJECT["optional-dependencies"]
    wanted = [line for name in extras if name not in FOR_DEVELOPERS for line in extras[name]]
    for line in PROJECT["dependencies"] + wanted:
        name, version = re.fullmatch(r"([\w-]+)(?:\[.*\])?>=([0-9.]+)", line).groups()
        yield f"{name}=={version}"


if __name__ == "__main__":
    print(*pins(), sep="\n")
