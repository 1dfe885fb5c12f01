"""What a folder may hold if the power fails while a program writes to it.

strace records the program's system calls, and a `Disk` replays them. It promises no more than
POSIX does: a file's content is safe once the file is synced, and its name once the folder is. Of
the rest, any sectors and any changes of names may have been written.
"""

import codecs
import os
import re
import subprocess
from pathlib import Path
from tempfile import NamedTemporaryFile

from tests.support.programs import program

SECTOR = 512
CALLS = "openat,write,pwrite64,ftruncate,fsync,fdatasync,/^rename,/^unlink"


def files_in(folder):
    """SQLite's -shm file is left out. It is written through memory, and made anew after a crash."""
    paths = Path(folder).iterdir()
    return {path.name: path.read_bytes() for path in paths if not path.name.endswith("-shm")}


class File:
    def __init__(self, content=b""):
        self.synced, self.unsynced, self.size = content, [], len(content)

    def write(self, offset, data):
        self.size = max(self.size, offset + len(data))
        while data:
            room = SECTOR - offset % SECTOR
            self.unsynced.append((offset, data[:room]))
            offset, data = offset + room, data[room:]

    def truncate(self, size):
        self.size = size
        self.unsynced.append((size, None))

    def sync(self):
        self.synced, self.unsynced = self.content(lambda: True), []

    def content(self, was_written):
        content = bytearray(self.synced)
        for offset, data in self.unsynced:
            if was_written():
                content += bytes(max(0, offset - len(content)))
                content[offset : None if data is None else offset + len(data)] = data or b""
        return bytes(content)


class Disk:
    """One folder, and all that its program has printed."""

    def __init__(self, files):
        self.names = {name: File(content) for name, content in files.items()}
        self.synced_names, self.unsynced_names, self.printed = dict(self.names), [], ""

    def after_failure(self, was_written):
        """Return the folder's files. `was_written` decides for each thing that was not synced."""
        names = dict(self.synced_names)
        for change in self.unsynced_names:
            if was_written():
                names |= change
        return {name: file.content(was_written) for name, file in names.items() if file}

    def rename(self, change):
        self.names |= change
        self.unsynced_names.append(change)

    def sync_names(self):
        self.synced_names, self.unsynced_names = dict(self.names), []


def moments(command, folder):
    """Run a command in a folder, and yield its `Disk` after each call that changed that."""
    folder = os.path.realpath(folder)
    disk = Disk(files_in(folder))
    with NamedTemporaryFile("r") as log:
        options = ["-y", "-xx", "-s", "9999999", "-o", log.name, "-e", f"trace={CALLS}"]
        subprocess.run(
            [program("strace"), *options, *command], cwd=folder, check=True, capture_output=True
        )
        for line in log:
            call = re.fullmatch(r"(\w+)\((.*)\) += (\d+).*\n", line)  # One that failed gives -1.
            if call and _replay(disk, folder, call[1], call[2], int(call[3])):
                yield disk
    assert disk.after_failure(lambda: True) == files_in(folder), "a write was not recorded"


def _replay(disk, folder, call, arguments, result):
    def name_of(path):
        place, name = os.path.split(os.path.join(folder, os.fsdecode(path)))
        return name if place == folder and not name.endswith("-shm") else None

    def decoded(pattern):
        return [codecs.escape_decode(text)[0] for text in re.findall(pattern, arguments)]

    strings, opened = decoded(r'"(.*?)"'), decoded(r"^\d+<(.*?)>")
    last = arguments.rpartition(", ")[2]
    if call == "write" and arguments.startswith("1<"):
        disk.printed += strings[0].decode()
    elif call.endswith("sync") and opened == [os.fsencode(folder)]:
        disk.sync_names()
    elif arguments.startswith("2<") or not (name := name_of((opened or strings)[0])):
        return False
    elif call == "openat":
        if "O_CREAT" in arguments and not disk.names.get(name):
            disk.rename({name: File()})
        elif "O_TRUNC" in arguments:
            disk.names[name].truncate(0)
        else:
            return False
    elif call.startswith("rename"):
        disk.rename({name: None, name_of(strings[1]): disk.names[name]})
    elif call.startswith("unlink"):
        disk.rename({name: None})
    elif call.endswith("sync"):
        disk.names[name].sync()
    elif call == "ftruncate":
        disk.names[name].truncate(int(last))
    else:
        file = disk.names[name]
        file.write(int(last) if call == "pwrite64" else file.size, strings[0][:result])
    return True
