"""The public surface as text. Run this module to write docs/api.md and tests/flags.txt again."""

import dataclasses
import inspect
import re
from functools import cached_property
from importlib import import_module

import click

from fgraph.cli import command
from fgraph.codecs.streams.settings import ReadOptions, WriteOptions
from fgraph.core.graphs.duck_typing import LEFT_OUT
from tests.support import ROOT

MODULES = [
    "",
    ".planar",
    ".algorithms",
    ".algorithms.semirings",
    ".algebra",
    ".layers",
    ".interop.dask",
    ".interop.strategies",
]
PREAMBLE = """# API reference

Every public name, with its signature and the first sentence of its docstring. `help()` has the
rest, with costs and examples. This page is written by `python -m tests.support.surface`.

Functions that read take `**options` from {read}.

Functions that write take them from {write}.

Options mean what the [command's flags](command.md#flags-for-reading) do, but `select` is a slice
that counts from 0.
"""


def summary(thing):
    text = " ".join((getattr(thing, "__doc__", None) or "").split("\n\n")[0].split())
    return re.split(r"(?<=[.!?]) ", text)[0].replace("|", "\\|")


def is_needed(parameter):
    return parameter.default is parameter.empty or parameter.default is LEFT_OUT


def signature(name, function):
    parameters = [
        p.replace(annotation=p.empty, default=p.empty if is_needed(p) else _Shown(p.default))
        for p in inspect.signature(function).parameters.values()
        if p.name != "self" and not p.name.startswith("_")
    ]
    return f"{name}{inspect.Signature(parameters)}"


class _Shown:
    def __init__(self, value):
        plain = value is None or isinstance(value, str | int) or repr(value) == "UNSET"
        name = None if inspect.isclass(value) else getattr(value, "name", None)
        self.text = repr(value) if plain else name or "..."

    def __repr__(self):
        return self.text


def members(cls, public):
    """What a class has of its own, or from bases of ours that are not public themselves."""
    found = dict.fromkeys(getattr(cls, "_fields", ()), "")
    if dataclasses.is_dataclass(cls):
        found |= {f.name: "" for f in dataclasses.fields(cls) if not f.name.startswith("_")}
    for base in cls.__mro__:
        if base is not cls and (base in public or not base.__module__.startswith("fgraph")):
            break
        for name in vars(base):
            value = inspect.getattr_static(cls, name)
            if (
                name.startswith("_")
                or name in found
                or (name, base.__name__) == ("at", "PlacedError")
            ):
                continue
            if isinstance(value, property | cached_property):
                found[name] = summary(value)
            elif callable(value) or isinstance(value, classmethod):
                found[signature(name, getattr(cls, name))] = summary(getattr(cls, name))
    return found


def ancestry(cls, public):
    known = [*public, KeyError, TypeError, ValueError, OSError, RuntimeError, UserWarning]
    names = ", ".join(f"`{base.__name__}`" for base in cls.__mro__[1:] if base in known)
    return f" Extends {names}." if names else ""


def member_table(name, found):
    described = [f"| `{member}` | {text} |" for member, text in found.items() if text]
    plain = ", ".join(f"`{member}`" for member, text in found.items() if not text)
    lines = [f"### {name}\n"] * bool(found) + [f"Has {plain}.\n"] * bool(plain)
    return lines + ["| Member | What it does |", "| --- | --- |", *described, ""] * bool(described)


def reference():
    options = [
        ", ".join(f"`{name}`" for name in kind.__annotations__)
        for kind in (ReadOptions, WriteOptions)
    ]
    lines = [PREAMBLE.format(read=options[0], write=options[1])]
    modules = [import_module(f"fgraph{name}") for name in MODULES]
    public = [getattr(module, name) for module in modules for name in module.__all__]
    public = [thing for thing in public if inspect.isclass(thing)]
    for module in modules:
        lines += [f"## {module.__name__}\n", "| Name | What it is |", "| --- | --- |"]
        details = []
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isclass(thing):
                shown = signature(name, thing.__init__) if name in CONSTRUCTED else name
                lines.append(f"| `{shown}` | {summary(thing)}{ancestry(thing, public)} |")
                details += member_table(name, members(thing, public))
            elif callable(thing) and name not in CONSTANTS:
                lines.append(f"| `{signature(name, thing)}` | {summary(thing)} |")
            else:
                lines.append(f"| `{name}` | {CONSTANTS.get(name, 'A semiring.')} |")
        lines += ["", *details]
    return "\n".join(lines)


CONSTRUCTED = {
    "Vertex",
    "Overlay",
    "Connect",
    "Graph",
    "Context",
    "Listing",
    "Limits",
    "Store",
    "Semiring",
    "Layer",
    "Indexed",
    "Simple",
    "Acyclic",
    "Plane",
}
CONSTANTS = {
    "INVERSE": "The label of an arc's backward half.",
    "ABSENT": "In a `Conflict`, stands for what one version does not have.",
    "Layer": "The type of one constructor with its vertex or its parts: `Layer[vertex, part]`.",
}


def commands(group=command, prefix="fgraph"):
    for name, member in group.commands.items():
        if isinstance(member, click.Group):
            yield from commands(member, f"{prefix} {name}")
        else:
            yield f"{prefix} {name}", member


def flags():
    def spelled(param):
        return "/".join(param.opts + param.secondary_opts) + "?" * (
            isinstance(param, click.Argument) and not param.required
        )

    return "".join(f"{name}: {' '.join(map(spelled, each.params))}\n" for name, each in commands())


PINNED = {ROOT / "docs" / "api.md": reference, ROOT / "tests" / "flags.txt": flags}

if __name__ == "__main__":
    for path, text in PINNED.items():
        path.write_text(text())
