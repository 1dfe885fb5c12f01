"""A trial reading of an .xls file in another process, whose memory and time are capped.

A few wrong bytes in that binary format can make the library ask for all the memory there is,
which would end our own process. This file is also the program of the other one.
"""

from __future__ import annotations

import io
import subprocess
import sys
from contextlib import suppress

_BASE_BYTES, _BASE_SECONDS = 1 << 28, 3
_REFUSED = 3  # The exit status.


def survives(data: bytes, most_bytes: int) -> bool:
    """Tell whether the library reads a file within this much memory."""
    if sys.platform == "win32" or getattr(sys, "frozen", False) or not sys.executable:
        return True  # There is no way to cap a process, or to start one.
    caps = _BASE_BYTES + most_bytes, _BASE_SECONDS + (len(data) >> 20)
    command = [sys.executable, "-P", __file__, *map(str, caps)]
    status = subprocess.run(command, input=data, capture_output=True).returncode
    return status >= 0 and status != _REFUSED  # Any other failure is no fault of the file.


def _read_capped(most_bytes: int, seconds: int) -> None:
    import resource

    from python_calamine import CalamineWorkbook

    for name, cap in ("RLIMIT_AS", most_bytes), ("RLIMIT_CPU", seconds):
        with suppress(AttributeError, ValueError, OSError):  # Not every system has both.
            resource.setrlimit(getattr(resource, name), (cap, cap))
    try:
        CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except BaseException:  # Rust's panics are no `Exception`.
        sys.exit(_REFUSED)


if __name__ == "__main__":
    _read_capped(*map(int, sys.argv[1:]))
