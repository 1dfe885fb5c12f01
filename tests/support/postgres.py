"""A PostgreSQL server of the tests' own, which listens only on a socket in its folder."""

import os
import shutil
import subprocess
import tempfile
from glob import glob
from itertools import count
from pathlib import Path

import psycopg

from tests.support.programs import missing

PASSWORD = "open-sesame"


class Server:
    def __init__(self, *, syncs=False):
        """Only benchmarks need a server that `syncs`: stopping it rudely loses nothing anyway."""
        self._settings = "" if syncs else "-c fsync=off -c shared_buffers=32MB"
        found = [*filter(None, [shutil.which("initdb")]), *glob("/usr/lib/postgresql/*/bin/initdb")]
        self._programs = Path(found[0] if found else missing("PostgreSQL")).resolve().parent
        self.folder = tempfile.mkdtemp(prefix="pg", dir="/tmp")  # A socket's path must be short.
        self._user = "nobody" if os.getuid() == 0 else None  # The server refuses to be root.
        self._numbers = count()
        if self._user:
            shutil.chown(self.folder, self._user)
        self._run("initdb", "-D", "data", "-U", "owner", "-E", "UTF8", "--locale=C", "--no-sync")
        rules = "local all owner trust\nlocal all all scram-sha-256\n"
        Path(self.folder, "data", "pg_hba.conf").write_text(rules)
        self.start()
        self.sql(f"CREATE ROLE guest LOGIN PASSWORD '{PASSWORD}'")

    def start(self):
        options = f"-k {self.folder} -c listen_addresses= {self._settings}"
        self._run("pg_ctl", "start", "-D", "data", "-l", "log", "-w", "-o", options)

    def stop(self, mode="immediate"):
        self._run("pg_ctl", "stop", "-D", "data", "-w", "-m", mode)

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder)

    def url(self, store=None, user="owner", folder=None, database="postgres"):
        """Without a name, that of a store that does not exist yet."""
        name = store or f"new{next(self._numbers)}"
        return f"postgresql://{user}@/{database}?host={folder or self.folder}&store={name}"

    def connect(self):
        return psycopg.connect(host=self.folder, user="owner", dbname="postgres", autocommit=True)

    def sql(self, statement, *parameters):
        with self.connect() as connection:
            cursor = connection.execute(statement, parameters or None)
            return cursor.fetchall() if cursor.description else None

    def run(self, program, *arguments):
        """Run a client program, such as pg_dump, as the owner."""
        self._run(program, "-h", self.folder, "-U", "owner", *arguments)

    def _run(self, program, *arguments):
        command = [self._programs / program, *arguments]
        done = subprocess.run(command, cwd=self.folder, user=self._user, capture_output=True)
        assert done.returncode == 0, done.stderr
