"""Small tables in the store "db". Rows are parted by spaces."""

from pathlib import Path

from tests.support.programs import command

KM = "source,target,km"


def table(name, rows, header=KM):
    Path(name).write_text("".join(f"{line}\n" for line in [header, *rows.split()]))
    return name


def append(name, row):
    with open(name, "a") as file:
        print(row, file=file)


def rows_of(name):
    return sorted(Path(name).read_text().splitlines()[1:])


def commit(rows, flags="", header=KM):
    return command(f"store commit db {table('in.csv', rows, header)} -m m {flags}")


def diverge(base, ours, theirs, header=KM, flags=""):
    commit(base, flags, header)
    command("store branch db idea")
    commit(ours, "", header)
    commit(theirs, "--branch idea", header)


def head(revision="main"):
    assert command(f"store checkout db {revision} out.csv").stderr == ""
    return rows_of("out.csv")
