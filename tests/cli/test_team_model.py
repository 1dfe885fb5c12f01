"""Three people with a clone and a working folder each, who run commands at random.

Every row that is typed is unlike all others. Nothing here knows of notes, tickets or IDs: a row is
looked for where its author would look, and a loss counts as announced if the command said so.
"""

import csv
import os
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from fgraph import Store
from tests.support import QUICK_DISK
from tests.support.programs import command
from tests.support.tables import append, table

PEOPLE = "ada", "bob", "cyd"
people = st.sampled_from(PEOPLE)
files = st.sampled_from(["w.csv", "w.csv", "other.csv"])
revisions = st.sampled_from(["main", "main", "main~1", "main~2", "origin/main", "idea"])
branches = st.sampled_from(["main", "main", "idea"])
stores = st.sampled_from(["team.db", "backup.db", *(f"{name}/db" for name in PEOPLE)])


def rows_in(path):
    with open(path, newline="") as file:
        return {row["target"] for row in csv.DictReader(file)}


class Team(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder, self.before = TemporaryDirectory(dir=QUICK_DISK), os.getcwd()
        os.chdir(self.folder.name)
        self.numbers, self.typed, self.given_up, self.heads = count(), {"first"}, set(), {}
        command(f"store commit team.db {table('start.csv', 'hub,first,0')} -m Start")
        command("store branch team.db idea")
        os.remove("start.csv")
        for person in PEOPLE:
            os.mkdir(person)
            command(f"store clone team.db {person}/db")
            command(f"store checkout {person}/db main {person}/w.csv")

    def teardown(self):
        os.chdir(self.before)
        self.folder.cleanup()

    def run(self, line):
        """Run a command that may be refused, and check what that took from any head."""
        said = command(line, status=None).stderr
        before, self.heads = self.heads, dict(self.rows_by_head())
        gone = {
            row
            for (path, branch), rows in before.items()
            if path != "backup.db"  # It follows whichever store it is the backup of.
            for row in rows - self.heads.get((path, branch), set())
        }
        if "undoes" in said or "--force" in line:
            self.given_up |= gone
        assert gone <= self.given_up, f"{line} lost rows, and said: {said}"

    def rows_by_head(self):
        for path in Path().glob("**/*db"):
            with Store(path, create=False) as store:
                for branch in store.branches():
                    yield (str(path), branch), {*store.checkout(branch).keyed()}

    @rule(person=people, revision=revisions, file=files)
    def check_out(self, person, revision, file):
        self.run(f"store checkout {person}/db {revision} {person}/{file}")

    @rule(person=people, file=files)
    def type_a_row(self, person, file):
        if os.path.exists(path := f"{person}/{file}"):
            self.typed.add(row := f"{person}{next(self.numbers)}")
            append(path, f"hub,{row},1")

    @rule(person=people, pick=st.integers(0, 99))
    def delete_a_row(self, person, pick):
        path = Path(person, "w.csv")
        if rows := sorted(rows_in(path) - {"first"}):
            self.given_up.add(row := rows[pick % len(rows)])
            path.write_text(path.read_text().replace(f"hub,{row},1\n", ""))

    @rule(
        person=people,
        file=st.one_of(files, st.just("w.csv.kept-1")),
        flag=st.sampled_from(["", "", "", "--merge", "--merge", "--force"]),
        branch=st.sampled_from(["", "", "", "--branch idea"]),
    )
    def commit(self, person, file, flag, branch):
        self.run(f"store commit {person}/db {person}/{file} -m m --author {person} {flag} {branch}")

    @rule(person=people, file=files, shares=st.booleans())
    def work(self, person, file, shares):
        """The usual round, so that random histories get somewhere."""
        self.type_a_row(person, file)
        self.commit(person, file, "", "")
        if shares:
            self.exchange(person, "pull", "main")
            self.exchange(person, "push", "main")

    @rule(person=people, verb=st.sampled_from(["pull", "push"]), branch=branches)
    def exchange(self, person, verb, branch):
        self.run(f"store {verb} {person}/db --branch {branch}")

    @rule(person=people)
    def merge(self, person):
        self.run(f"store merge {person}/db idea")

    @rule(source=stores, onto=stores)
    def back_up(self, source, onto):
        self.run(f"store backup {source} {onto}")

    @rule(person=people, onto=stores)
    def write_over_a_store(self, person, onto):
        if os.path.exists(onto):
            self.run(f"convert {person}/w.csv {onto} --to csv")

    @rule(person=people)
    def collect(self, person):
        self.run(f"store gc {person}/db")

    @invariant()
    def every_row_is_in_a_head_or_on_disk_or_was_given_up(self):
        in_heads = set().union(*self.heads.values()) if self.heads else {"first"}
        on_disk = set().union(*map(rows_in, Path().glob("*/[!.]*.csv*")))
        assert self.typed <= in_heads | on_disk | self.given_up


def test_no_typed_row_is_lost_without_a_word():
    examples = settings().max_examples // 4
    run_state_machine_as_test(
        Team, settings=settings(stateful_step_count=40, max_examples=examples)
    )
