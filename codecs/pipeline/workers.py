"""Working through a file on several cores. The workers take turns, so the order is kept.

Each worker has a pipe of its own and one task at a time. That bounds memory, and a worker's
death is the end of its pipe, where a pool with one shared queue can wait for ever.
"""

from __future__ import annotations

import multiprocessing
import pickle
import signal
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

from fgraph.codecs.kit import Records
from fgraph.codecs.pipeline.reading import T, Work, decoded
from fgraph.codecs.streams import Chunk, Settings
from fgraph.core.messages import FGraphError, Wording, option_wording, wording_options

_TASK_BYTES = 1 << 19
_REPLY_BYTES = 1 << 24  # A small task can have a huge result, so that is sent as it comes.


class WorkerError(FGraphError, RuntimeError):
    """A worker process died."""


class _Reply(NamedTuple):
    results: list[bytes]  # Pickled, so that their size is known.
    warned: dict[str, str]
    is_last: bool = True  # Of those to one task.
    error: Exception | None = None


def in_parallel(
    chunks: Iterable[Chunk], reader: Records, work: Work[T], settings: Settings, jobs: int
) -> Generator[T]:
    """Yield the result of the work on each batch, in order."""
    if multiprocessing.current_process().daemon:  # Such as a Dask worker. It may have no children.
        yield from _results(chunks, reader, work, settings)
        return
    workers: list[Any] = []
    pipes: list[Any] = []
    busy: deque[Any] = deque()

    def start() -> Any:
        ours, theirs = multiprocessing.Pipe()
        pipes.append(ours)
        quiet = replace(settings, quiet=True, nodes=None)
        worker = multiprocessing.Process(
            target=_work, args=(theirs, pipes, reader, work, quiet, option_wording()), daemon=True
        )
        worker.start()
        workers.append(worker)
        theirs.close()
        return ours

    def exchange(pipe: Any, task: list[Chunk] | None) -> Iterator[T]:
        """Take a worker's result, if one is due, and give it more to do before handing that on."""
        reply = _Reply([], {})
        if pipe in busy:
            while not (reply := _received(pipe)).is_last:
                yield from _delivered(reply, settings)
            busy.popleft()
        if task:
            with _noticing_death():
                pipe.send(task)
            busy.append(pipe)
        yield from _delivered(reply, settings)

    try:
        failures: list[Exception] = []
        for task in _tasks(chunks, failures):
            yield from exchange(start() if len(workers) < jobs else busy[0], task)
        while busy:
            yield from exchange(busy[0], None)
        if failures:
            raise failures[0]
    finally:
        for worker, pipe in zip(workers, pipes):
            worker.kill()
            worker.join()
            pipe.close()


@contextmanager
def _noticing_death() -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError):
        raise WorkerError("a worker process died, perhaps for lack of memory") from None


def _received(pipe: Any) -> _Reply:
    with _noticing_death():
        reply: _Reply = pipe.recv()
    return reply


def _delivered(reply: _Reply, settings: Settings) -> Iterator[Any]:
    for topic, message in reply.warned.items():
        settings.warn(topic, message)
    yield from map(pickle.loads, reply.results)
    if reply.error:
        raise reply.error


def _tasks(chunks: Iterable[Chunk], failures: list[Exception]) -> Iterator[list[Chunk]]:
    """Runs of chunks. A failure to cut more is put aside, since an earlier one may be under way."""
    task: list[Chunk] = []
    size = 0
    try:
        for chunk in chunks:
            task.append(chunk)
            if (size := size + len(chunk.data)) >= _TASK_BYTES:
                yield task
                task, size = [], 0
    except Exception as error:
        failures.append(error)
    if task:
        yield task


def _work(
    pipe: Any,
    inherited: list[Any],
    reader: Records,
    work: Work[Any],
    settings: Settings,
    wording: Wording,
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for other in inherited:
        other.close()  # Or this process would never see the parent go.
    with suppress(EOFError, OSError), wording_options(wording):
        while True:
            for reply in _replies(_results(pipe.recv(), reader, work, settings), settings):
                pipe.send(reply)


def _results(
    chunks: Iterable[Chunk], reader: Records, work: Work[T], settings: Settings
) -> Iterator[T]:
    for chunk in chunks:
        for batch in decoded(reader, chunk, settings):
            yield work(batch, settings)


def _replies(results: Iterable[Any], settings: Settings) -> Iterator[_Reply]:
    waiting: list[bytes] = []
    size, error = 0, None
    try:
        for data in map(pickle.dumps, results):
            waiting.append(data)
            if (size := size + len(data)) >= _REPLY_BYTES:
                yield _Reply(waiting, settings.warned, is_last=False)
                waiting, size = [], 0
    except Exception as caught:
        error = caught
    yield _Reply(waiting, settings.warned, error=error)
