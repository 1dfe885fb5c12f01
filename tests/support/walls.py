"""A lint: a package uses only what another one offers. `make lint` runs this module.

An underscored name belongs to the package that defines it. A package whose `__init__` lists
names for its neighbours is entered only through that. But Cython wants a compiled class
imported from its own module, so a file may do that where the .pxd beside it does.

And only the store's gate writes refs, of which the fetched heads are among the settings.
"""

import ast
import re
import sys
from collections import defaultdict
from pathlib import Path

from tests.support import ROOT

# Their `__all__` is the public API, so their neighbours reach the rest by module.
PUBLIC = {f"fgraph.{name}" for name in ("algebra", "algorithms", "layers", "planar")}
# Of named tuples, and of networkx's dispatcher.
NOT_OURS = {"_asdict", "_field_defaults", "_fields", "_make", "_replace", "_will_call_mutate_input"}
GATE = Path("fgraph/store/write/gate.py")
# A table's name may also be filled in, as in an f-string, whose piece then ends here.
WRITES_REFS = re.compile(r'\b(INTO|UPDATE|DELETE\s+FROM|TRUNCATE)\s+("?(refs|settings)\b|$)')


def sources(root):
    """Each file's package and syntax tree."""
    for folder, prefix in ("fgraph", ()), ("codecs", ("fgraph",)):
        for path in sorted(Path(root, folder).rglob("*.py")):
            parts = path.relative_to(root).parts
            if parts[:2] != ("fgraph", "codecs"):
                yield Path(*parts), ".".join([*prefix, *parts[:-1]]), ast.parse(path.read_bytes())


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in NOT_OURS


def defined_in(tree):
    for node in ast.walk(tree):
        match node:
            case ast.FunctionDef(name=name) | ast.Name(id=name, ctx=ast.Store()):
                yield name
            case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                yield name


def writes_of_refs(path, tree):
    """The databases can copy whole tables, but only when the gate tells them to."""
    is_database = path.parent == Path("fgraph/store/databases")
    for node in ast.walk(tree):
        match node:
            case ast.Constant(value=str(text)) if found := WRITES_REFS.search(text):
                if found[3] or not is_database:
                    yield node.lineno
            case ast.Attribute(attr="copy_to") if not is_database:
                yield node.lineno


def breaches(root):
    files = list(sources(root))
    for path, _, tree in files:
        if path != GATE:
            yield from (
                f"{path}:{x}: only the gate writes refs" for x in writes_of_refs(path, tree)
            )

    owned, offered = defaultdict(set), {}
    for path, package, tree in files:
        owned[package].update(defined_in(tree))
        for node in tree.body if path.name == "__init__.py" and package not in PUBLIC else ():
            match node:
                case ast.Assign(targets=[ast.Name(id="__all__")]):
                    offered[package] = set(ast.literal_eval(node.value))

    for path, package, tree in files:
        declarations = Path(root, path).with_suffix(".pxd")
        declared = declarations.read_text() if declarations.exists() else ""
        for node in ast.walk(tree):
            match node:
                case ast.Attribute(attr=name) if is_private(name) and name not in owned[package]:
                    yield f"{path}:{node.lineno}: {name} belongs to another package"
                case ast.ImportFrom(module=module) if module.startswith("fgraph"):
                    above = module.rpartition(".")[0]
                    if package in (module, above):
                        continue
                    if f"from {module} cimport" in declared:
                        module, above = above, None
                    for name in (alias.name for alias in node.names):
                        is_offered = name in offered.get(module, [name])
                        is_inside = f"{package}.".startswith(f"{above}.")
                        is_offered |= f"{package}.".startswith(f"{module}.")
                        if (
                            is_private(name)
                            or (above in offered and not is_inside)
                            or not is_offered
                        ):
                            yield f"{path}:{node.lineno}: {module} does not offer {name}"


if __name__ == "__main__":
    sys.exit("\n".join(breaches(ROOT)) or None)
