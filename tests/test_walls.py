from tests.support.walls import breaches


def test_the_lint_finds_each_way_of_reaching_into_a_package(here):
    files = {
        "fgraph/a/__init__.py": "from fgraph.a.inner import A\n__all__ = ['A']",
        "fgraph/a/inner.py": "class A:\n    _own = 1\nA()._own",
        "codecs/b.py": "from fgraph.a import A\nA._own\nfrom fgraph.a import inner\n"
        "from fgraph.a.inner import A\nfrom fgraph.planar.faces import _Atlas",
    }
    for name, text in files.items():
        (here / name).parent.mkdir(parents=True, exist_ok=True)
        (here / name).write_text(text)
    assert sorted(line.split(":")[1] for line in breaches(here)) == ["2", "3", "4", "5"]


def test_the_lint_finds_each_write_of_a_ref_outside_the_gate(here):
    writes = [
        'db.execute("UPDATE refs SET hash = ?")',
        'db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)")',
        'db.execute(f"DELETE FROM {table}")',
        "db.copy_to(other)",
        'db.execute("SELECT hash FROM refs")',
    ]
    (here / "fgraph/store/write").mkdir(parents=True)
    for name in "gate.py", "names.py":
        (here / "fgraph/store/write" / name).write_text("\n".join(writes))
    assert sorted(line.split(": ")[0] for line in breaches(here)) == [
        f"fgraph/store/write/names.py:{line}" for line in (1, 2, 3, 4)
    ]
