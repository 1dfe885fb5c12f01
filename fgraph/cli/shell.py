"""How the command meets its surroundings: errors, warnings, signals, pipes and progress."""

from __future__ import annotations

import errno
import io
import os
import signal
import stat
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from typing import IO, Any, NoReturn

import click

from fgraph.cli.flags import as_flag
from fgraph.core.messages import (
    FGraphError,
    FGraphWarning,
    ManyCausesError,
    naming,
    printable,
    showing_progress,
    without_secrets,
    wording_options,
)


class Shell(click.Group):
    """Ends every failure with one line and an exit status, never a traceback."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _failing_in_one_line():  # --help and --version are printed from here.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        _clean_up_on_signals()
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        with _failing_in_one_line(), warnings.catch_warnings(), wording_options(as_flag):
            warnings.simplefilter("always", FGraphWarning)
            warnings.showwarning = lambda message, *_, **__: tell(f"warning: {message}")
            with showing_progress(_bar) if sys.stderr.isatty() else nullcontext():
                return super().invoke(ctx)


@contextmanager
def _bar(work: str, total: int) -> Iterator[Callable[[float], None]]:
    """Show how far some work has come, if it takes a while."""
    from tqdm import tqdm

    shape = "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(desc=work, total=total, bar_format=shape, miniters=0, leave=False, delay=0.5) as bar:

        def report(done: float) -> None:
            bar.update(max(done - bar.n, 0))

        yield report


@contextmanager
def _failing_in_one_line() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        _silence(sys.stdout)
        sys.exit(0)
    except click.UsageError as error:
        if (message := without_secrets(error.format_message())) != error.format_message():
            raise click.UsageError(message, error.ctx) from None
        raise
    except ManyCausesError as error:
        for line in error.lines:
            tell(line)
        fail(error.headline)
    except FGraphError as error:
        fail(str(error))
    except OSError as error:
        fail(f"{error.filename or '<stdout>'}: {error.strerror}")
    except MemoryError:
        fail("out of memory; a lower --max-edges or --max-nodes refuses such a graph in time")
    except KeyboardInterrupt:
        fail("interrupted", 128 + signal.SIGINT)


def _clean_up_on_signals() -> None:
    """Turn a request to stop into an exception, so that drafts are removed on the way out."""
    requests = [signal.SIGTERM]
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        requests.append(signal.SIGHUP)  # Windows has none, and nohup has it ignored.

    def stop(number: int, _: object) -> NoReturn:
        for request in requests:  # A hang-up often comes twice, from the terminal and the shell.
            signal.signal(request, lambda *_: None)
        sys.exit(128 + number)

    for request in requests:
        signal.signal(request, stop)


def fill_closed_streams() -> None:
    """Take the numbers of closed standard streams, or the next files to be opened would get them.

    The stand-ins for stdin and stdout are open the wrong way round, so that using one is an error.
    """
    for name, mode, access in [
        ("stdin", "r", os.O_WRONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_WRONLY),
    ]:
        if getattr(sys, name) is None:
            stand_in = io.FileIO(os.open(os.devnull, access), mode)
            stand_in.name = f"<{name}>"
            setattr(sys, name, io.TextIOWrapper(stand_in, "utf-8", write_through=True))


def tell(message: str) -> None:
    clear = "\r\x1b[K" if sys.stderr.isatty() else ""  # A progress bar may be on the line.
    try:
        print(f"{clear}fgraph: {printable(without_secrets(message))}", file=sys.stderr, flush=True)
    except OSError:  # That nobody is listening is no reason to stop.
        _silence(sys.stderr)


def fail(message: str, status: int = 1) -> NoReturn:
    tell(message)
    try:
        sys.stdout.flush()
    except OSError:
        _silence(sys.stdout)
    sys.exit(status)


def _silence(stream: IO[str]) -> None:
    """Keep Python from complaining at exit that a stream cannot be flushed."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _checked(path: str) -> str:
    """Refuse /dev/fd/N unless we were started with N open. It could be a store that we opened."""
    from fgraph.codecs.streams import descriptor_named

    with naming(path):
        descriptor = descriptor_named(path)
        if descriptor and descriptor.is_ours and not os.get_inheritable(descriptor.number):
            raise OSError(errno.EBADF, os.strerror(errno.EBADF))
    return path


def output(path: str) -> str | IO[bytes]:
    return sys.stdout.buffer if path == "-" else _checked(path)


@contextmanager
def tracked(path: str) -> Iterator[IO[bytes]]:
    """An input file. On a terminal, a bar shows how far reading has come if it takes a while."""
    with ExitStack() as stack:
        with naming(path):
            stream: Any = (
                sys.stdin.buffer if path == "-" else stack.enter_context(open(_checked(path), "rb"))
            )
        if sys.stderr.isatty():
            from tqdm import tqdm
            from tqdm.utils import CallbackIOWrapper

            status = os.fstat(stream.fileno())
            total = status.st_size if stat.S_ISREG(status.st_mode) else None
            bar = tqdm(total=total, unit="B", unit_scale=True, leave=False, delay=0.2)
            raw = getattr(stream, "raw", stream)  # A stand-in has no buffer.
            stream = CallbackIOWrapper(stack.enter_context(bar).update, raw, "read")
        yield stream
