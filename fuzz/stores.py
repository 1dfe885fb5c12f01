"""The decoders of a store's objects. Hashes would stop every mutation, so they are made right."""

import shutil
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from fgraph import FGraphError, Graph, Store
from fgraph.core.values import packing, same
from fgraph.store.history import decode_commit
from fgraph.store.remote.inspection import check_fields
from fgraph.store.trees import Cache, Reader, decoded, digest_of
from fgraph.store.trees.page_coding import decode_branch, decode_page, encode_branch, encode_page
from fgraph.versions import Provenance
from tests.support import FIXTURES, QUICK_DISK
from tests.support.forging import contents, forge, small_history


def _decoded(decode, data):
    return decoded(decode, digest_of(data), data)


def page(data):
    first = _decoded(decode_page, data)
    again = decode_page(encode_page(first, str))
    assert again.links == first.links and same(again.values, first.values)


def branch(data):
    children = _decoded(decode_branch, data)
    assert decode_branch(encode_branch(children)) == children


def commit(data):
    record = _decoded(decode_commit, data)
    _decoded(lambda _: check_fields(record), data)
    repr(record.public())


def source(data):
    provenance = _decoded(lambda data: Provenance.revived(packing.unpack(data)), data)
    _decoded(lambda _: provenance.check(), data)
    assert Provenance.revived(packing.unpack(packing.pack(provenance.flattened()))) == provenance


class _Only:
    """A store of one object."""

    name = "fuzzed"

    def __init__(self, data):
        self.many = lambda digests: dict.fromkeys(digests, data)


def meta(data):
    Graph().with_meta(Reader(_Only(data), Cache()).meta(digest_of(data))).validate()


@cache
def _sample():
    """A store's file, and what it holds."""
    with TemporaryDirectory() as folder:
        path = small_history(Path(folder))
        return path.read_bytes(), dict(sorted(contents(path).items()))


@cache
def _frozen_things():
    with TemporaryDirectory() as folder:
        copies = [shutil.copy(path, folder) for path in sorted(FIXTURES.glob("*.fgdb"))]
        return sorted({thing for path in copies for thing in contents(path).values()})


def clone(data):
    """The first byte picks an object or commit, and the rest replaces it.

    What a clone lets in must be sound, so from then on even our own errors are findings.
    """
    file, held = _sample()
    name = list(held)[int.from_bytes(data[:1]) % len(held)]
    with TemporaryDirectory(dir=QUICK_DISK) as folder:
        remote, own = Path(folder, "remote"), Path(folder, "own")
        remote.write_bytes(file)
        forge(remote, held, name, data[1:])
        with Store.clone(remote, own) as store, packing.opaque_types():
            try:
                store.verify()
                for head in store.branches().values():
                    store.checkout(head, lazy=True).validate()
                    store.checkout(head).validate()
                    store.diff(head, "main")
            except FGraphError as error:
                raise AssertionError(f"a clone let this in: {error}") from error


DECODERS = {
    "store_page": page,
    "store_branch": branch,
    "store_commit": commit,
    "store_source": source,
    "store_meta": meta,
}


def seeds(name):
    things = list(_sample()[1].values())
    if name == "store_clone":
        return [bytes([at]) + thing for at, thing in enumerate(things)]
    return [thing for thing in things + _frozen_things() if _is_accepted(DECODERS[name], thing)]


def _is_accepted(target, data):
    try:
        target(data)
    except FGraphError:
        return False
    return True
