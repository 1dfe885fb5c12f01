"""Making a store that is not left behind, half filled, by a failure."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace

from fgraph.codecs.streams import draft_beside, store_beside, sync_folder
from fgraph.core.messages import FGraphError, naming
from fgraph.store.databases import Location
from fgraph.store.history import History


@contextmanager
def created(location: Location) -> Iterator[History]:
    """Open or create a store. If its file did not exist, a failure leaves none."""
    is_new = not location.is_url and not os.path.lexists(location.name)
    try:
        with closing(History(location, create=True)) as history:
            yield history
    except BaseException:
        if is_new:
            with suppress(OSError):
                os.unlink(location.name)
        raise


@contextmanager
def born_whole(location: Location) -> Iterator[History]:
    """Give a new store to fill. A file gets its name last, so not even a crash leaves it."""
    if location.is_url:
        with _on_a_server(location) as history:
            yield history
        return
    path, draft = location.name, draft_beside(location.name)
    with naming(path):
        _check_free(path)
        os.stat(os.path.dirname(path) or os.curdir)
    try:
        with closing(History(replace(location, name=draft), create=True)) as history:
            yield history
        with naming(path):
            _check_free(path)
            os.replace(draft, path)
        sync_folder(path)
    finally:
        for suffix in "", "-wal", "-shm":
            with suppress(OSError):
                os.unlink(draft + suffix)


def _check_free(path: str) -> None:
    """A log that an earlier store of this name has left would be taken for the new one's."""
    if os.path.lexists(path) or store_beside(path) or os.path.lexists(f"{path}-wal"):
        raise OSError(errno.EEXIST, "this name is taken; name another for the new store")


@contextmanager
def _on_a_server(location: Location) -> Iterator[History]:
    try:
        history, is_new = History(location, create=False), False
    except FileNotFoundError:
        history, is_new = History(location, create=True), True
    with closing(history):
        try:
            yield history
        except BaseException:
            with suppress(FGraphError):
                if is_new:
                    history.database.remove_if_empty()
            raise
