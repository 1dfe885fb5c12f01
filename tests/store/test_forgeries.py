"""A remote whose hashes are all right, but whose content is not."""

import os
import shutil
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

import fgraph
from fgraph import INVERSE, Graph, Store
from fgraph.codecs import registry
from fgraph.codecs.streams import Settings
from fgraph.core.graphs import graph_of, state_of
from fgraph.core.pages import DEGREE, FIRST, LAST, NEXT, NONE, PREVIOUS, SOURCE, Census, Draft
from fgraph.core.values import packing
from fgraph.store import Workspace
from fgraph.store.trees import digest_of
from fgraph.store.trees.page_coding import encode_branch
from tests.support import QUICK_DISK
from tests.support.forging import contents, forge, small_history

pytestmark = pytest.mark.as_named
STAR = Graph.from_edges([("hub", n, n) for n in range(5)])  # The hub's halves are 0, 2, 4, 6, 8.


def ring(draft):
    """Two halves leave the hub's rotation for a ring of their own, and every link is mutual."""
    for half, onward in (0, 6), (2, 4), (4, 2):
        draft.own_halves.set_link(half, NEXT, onward)
        draft.own_halves.set_link(onward, PREVIOUS, half)


def new_ring(draft):
    half = draft.put_edge(1, 1, None, None)
    draft.own_halves.set_link(half, PREVIOUS, half + 1)


FAULTS = {
    "ring": ring,
    "new ring": new_ring,
    "degree": lambda d: d.own_nodes.set_link(0, DEGREE, 2**31 - 1),
    "first": lambda d: d.own_nodes.set_link(0, FIRST, 2),
    "last": lambda d: d.own_nodes.set_link(1, LAST, NONE),
    "next": lambda d: d.own_halves.set_link(8, NEXT, 10**6),
    "negative": lambda d: d.own_halves.set_link(2, PREVIOUS, -7),
    "source": lambda d: d.own_halves.set_link(3, SOURCE, 40),
    "half an edge": lambda d: d.detach(3),
    "node with edges": lambda d: d.drop_node(1),
    "count": lambda d: setattr(d.nodes, "count", 5),
    "unissued": lambda d: (d.put_node(9, None, None), setattr(d.nodes, "issued", 7)),
    "ghost": lambda d: d.own_halves.set_value(50, "label"),
    "one key twice": lambda d: d.own_nodes.set_value(3, "hub"),
    "NaN key": lambda d: d.own_nodes.set_value(3, float("nan")),
    "inverse node": lambda d: d.set_node_label(0, INVERSE),
    "inverse twice": lambda d: d.label_edge(0, INVERSE, INVERSE),
    "hidden parallel": lambda d: d.put_edge(0, 1, None, None),
    "hidden arc": lambda d: d.label_edge(0, 1, INVERSE),
}


@pytest.mark.parametrize("is_first", [True, False])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_graph_that_breaks_an_invariant_is_refused(fault, is_first, here):
    draft = Draft(state_of(STAR))
    FAULTS[fault](draft)
    state = draft.freeze()
    state.census = Census(0, (), True)
    with Store("remote") as remote:
        if not is_first:
            remote.commit(STAR, "Sound")
        with Store.clone("remote", "own") as own:
            before = own.branches(), contents("own")
            remote.commit(graph_of(state), "Unsound")
            for call in own.pull, lambda: remote.push("own"), lambda: Store.clone("remote", "new"):
                with pytest.raises(fgraph.FormatError, match="remote: commit .* is malformed"):
                    call()
            assert (own.branches(), contents("own")) == before
    assert sorted(os.listdir()) == ["own", "remote"]


@pytest.mark.parametrize("leaf", ["page", "nothing"])
def test_a_few_branches_cannot_stand_for_billions_of_nodes(leaf, here):
    with Store("remote") as remote:
        remote.commit(Graph.from_listing([(n, None, []) for n in range(64)]), "m")
    held = contents("remote")
    (name, commit), page = next(reversed(held.items())), next(iter(held.values()))
    below = digest_of(page if leaf == "page" else encode_branch({}))
    for _ in range(5):
        data = encode_branch(dict.fromkeys(range(32), below))
        held["objects", below := digest_of(data)] = data
    fields = list(packing.unpack(commit))
    fields[4] = [[below, 5 + (leaf != "page"), 2**31 - 2, 2**31 - 2], *fields[4][1:]]
    forge("remote", held, name, packing.pack(fields))
    with pytest.raises(fgraph.FormatError, match="malformed"):
        Store.clone("remote", "own")


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    path = small_history(tmp_path_factory.mktemp("sample"))
    return path, contents(path)


@pytest.mark.parametrize(
    "forged",
    [
        lambda runs, halves, aliases: ((), halves, aliases),
        lambda runs, halves, aliases: ([(bytes(20), *run[1:]) for run in runs], halves, aliases),
        lambda runs, halves, aliases: (runs, halves, [(bytes(20), *x[1:]) for x in aliases]),
        lambda runs, halves, aliases: (runs, halves, [(x[0], 99, x[2]) for x in aliases]),
    ],
    ids=["no run", "another's run", "no such commit", "no such node"],
)
def test_an_alias_must_name_a_node_of_its_lineage(forged, sample, here):
    path, held = sample
    commits = {name: packing.unpack(data) for name, data in held.items() if name[0] == "commits"}
    name, fields = next((name, list(fields)) for name, fields in commits.items() if fields[5])
    fields[5] = forged(*fields[5])
    forge(shutil.copy(path, "remote"), held, name, packing.pack(fields))
    with pytest.raises(fgraph.FormatError, match="nothing was copied: a merge names a node"):
        Store.clone("remote", "own")


ANYTHING = st.one_of(
    st.sampled_from([None, True, -1, 0, 1, 2, 3, 7, 2**31, 2**63, 0.5, "", "nodes", b"", (), {}]),
    st.sampled_from([((),), (1, 2), {"nodes": "x"}, bytes(20)]),
)


def mutated(draw, plain):
    if type(plain) in (tuple, dict) and plain and draw(st.integers(0, 9)):
        at = draw(st.sampled_from([*plain] if type(plain) is dict else range(len(plain))))
        if type(plain) is dict:
            return {**plain, at: mutated(draw, plain[at])}
        return (*plain[:at], mutated(draw, plain[at]), *plain[at + 1 :])
    if type(plain) is bytes and plain and draw(st.integers(0, 4)):
        at = draw(st.integers(0, len(plain) - 1))
        return plain[:at] + draw(st.binary(max_size=1)) + plain[at + 1 :]
    return draw(ANYTHING)


@settings(max_examples=5 * settings().max_examples)
@given(data=st.data())
def test_any_other_forgery_is_refused_or_harmless(sample, data):
    path, held = sample
    name = data.draw(st.sampled_from(list(held)))
    try:
        forged = packing.pack(mutated(data.draw, packing.unpack(held[name])))
    except fgraph.FormatError:  # A bucket of the index is no msgpack.
        forged = mutated(data.draw, held[name])
    with TemporaryDirectory(dir=QUICK_DISK) as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        remote, own = Path(folder, "remote"), Path(folder, "own")
        forge(shutil.copy(path, remote), held, name, forged if type(forged) is bytes else b"")
        try:
            Store.clone(remote, own).close()
        except fgraph.FormatError:
            event("refused")
            assert not own.exists()
            return
        with Workspace(own) as store:
            store.verify()
            for commit in store.log():
                store.checkout(commit, lazy=True).validate()
                store.checkout(commit).validate()
                store.diff(commit, "idea")
            out = Path(folder, "out.csv")
            store.write("idea", out, registry.named("csv"), Settings(), None)
            store.merge("main", into="idea", resolve="ours")
