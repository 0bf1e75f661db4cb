"""Real processes for tests: `krx` itself, Redis and PostgreSQL, all on loopback."""

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

KRX = (sys.executable, "-m", "krxsite")
DATABASE = "krx.sqlite3"


def until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return result


@cache
def _migrated_database():
    """Made once by `krx` itself, for migrating takes several times as long as most commands."""
    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder, "site"), migrated=False)
        site.krx("migrate")
        assert not (site.home / f"{DATABASE}-wal").exists()
        return (site.home / DATABASE).read_bytes()


class Site:
    """With `migrated`, a site that has no database at its first command is given an empty one."""

    def __init__(self, home, program=KRX, *, migrated=True, **environment):
        home.mkdir(parents=True)
        self.home, self.program, self.processes = home, list(program), []
        self._migrated = migrated and "KRX_DATABASE_URL" not in environment
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("KRX_", "DJANGO_"))}
        self.options = {"env": {**inherited, "KRX_HOME": str(home), **environment}, "cwd": home}

    def _command(self, arguments):
        if self._migrated and not (self.home / DATABASE).exists():
            (self.home / DATABASE).write_bytes(_migrated_database())
        return self.program + list(map(str, arguments))

    def run(self, *arguments):
        command = self._command(arguments)
        return subprocess.run(command, capture_output=True, encoding="utf-8", **self.options)

    def krx(self, *arguments):
        done = self.run(*arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def start(self, *arguments):
        command = self._command(arguments)
        process = psutil.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", **self.options)
        self.processes.append(process)
        return process

    def serve(self, *arguments, workers=1):
        server = self.start("serve", "--port", "0", "--workers", workers, *arguments)
        self.url = server.stdout.readline().split()[-1].rstrip("/")
        until(lambda: self.json("/healthz")["workers"] == workers)
        return server

    def get(self, path):
        with build_opener(ProxyHandler({})).open(self.url + path) as response:
            return response.read()

    def json(self, path):
        return json.loads(self.get(path))

    def stop(self):
        for process in self.processes:
            with suppress(psutil.NoSuchProcess):
                for member in [process, *process.children(recursive=True)]:
                    member.kill()
            process.communicate()


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def redis_server():
    if not shutil.which("redis-server"):
        pytest.skip("needs redis-server on the PATH")
    port = _free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with tempfile.TemporaryDirectory() as folder:
        server = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
        try:
            until(lambda: _is_open(port))
            yield f"redis://127.0.0.1:{port}/0"
        finally:
            server.kill()
            server.wait()


@contextmanager
def postgresql_server():
    initdb = shutil.which("initdb") or max(
        Path("/usr/lib").glob("postgresql/*/bin/initdb"), default=None
    )
    if not initdb:
        pytest.skip("needs PostgreSQL's initdb")
    user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
    port = _free_port()
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [
                Path(initdb).resolve().with_name(program),
                "-D",
                f"{folder}/data",
                *arguments,
            ]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "-U", "krx", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync")
        run("pg_ctl", "start", "-l", "log", "-o", f"-p {port} -h 127.0.0.1 -k {folder} -F")
        try:
            yield f"postgres://krx@127.0.0.1:{port}/postgres"
        finally:
            run("pg_ctl", "stop", "-m", "immediate")
