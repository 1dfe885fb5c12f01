"""A backup replaces an earlier backup, and never a store that somebody works in."""

import pytest

from fgraph import FGraphWarning, InvalidError, Store


def add(store, key, branch="main"):
    return store.update(lambda g: g.keyed().add_node(key), key, branch=branch)


def contents(path):
    with Store(path, create=False) as store:
        store.verify()
        return store.branches(), store.tags(), store.origin


@pytest.mark.parametrize("spelling", ["s.fgdb", "./s.fgdb"])
def test_the_origin_is_refused_even_if_the_clone_has_all_its_commits(store, spelling):
    before = contents("s.fgdb")
    with Store.clone("s.fgdb", "mine") as mine:
        mine.delete_branch("idea")
        with pytest.raises(InvalidError, match="not a backup"):
            mine.backup(spelling)
    assert contents("s.fgdb") == before


def test_so_is_a_clone(store):
    Store.clone("s.fgdb", "mine").close()
    with pytest.raises(InvalidError, match="mine is a clone"):
        store.backup("mine")
    with Store.clone("s.fgdb", "yours") as yours, pytest.raises(InvalidError, match="is a clone"):
        yours.backup("mine")


def test_an_earlier_backup_is_replaced_whatever_the_store_has_done_since(store):
    with Store.clone("s.fgdb", "mine") as mine:
        add(mine, "dropped", "idea")
        mine.reset("idea~1", branch="idea")
        mine.backup("copy")
        mine.delete_branch("idea")
        assert mine.gc() == 1
        add(mine, "later"), mine.tag("v1")
        mine.origin = "elsewhere"
        mine.backup("copy")
    assert contents("copy") == contents("mine")


@pytest.mark.parametrize("how", ["head", "deleted branch", "fetched head"])
def test_a_backup_that_was_worked_in_keeps_commits_that_exist_nowhere_else(store, how):
    store.backup("copy")
    with Store("copy") as copy, Store.clone("s.fgdb", "other") as other:
        only = add(other if how == "fetched head" else copy, "only here", "idea")
        if how == "deleted branch":
            copy.delete_branch("idea")
        copy.fetch("other")
        with pytest.raises(InvalidError, match="copy has commits that s.fgdb lacks"):
            store.backup("copy")
        assert copy.log(only)[0] == only


def test_the_backup_of_another_store_is_refused(store):
    with Store("other") as other:
        add(other, "theirs")
        other.backup("copy")
    with pytest.raises(InvalidError, match="lacks"):
        store.backup("copy")
    assert contents("copy") == contents("other")


def test_names_that_were_made_in_a_backup_are_not_lost_without_a_word(store):
    store.backup("copy")
    with Store("copy") as copy:
        copy.tag("audited")
    with pytest.warns(FGraphWarning, match=f"'audited' at {store.log()[0].id[:12]}"):
        store.backup("copy")
