"""A throwaway PostgreSQL server, started from the system's binaries on a socket of its own."""

import itertools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

_NAMES = (f"catalogs{number}" for number in itertools.count())


def _binaries():
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return found and Path(found).resolve().parent


@pytest.fixture(scope="session")
def postgresql():
    """The folder of the server's socket."""
    binaries = _binaries()
    if not binaries:
        if os.environ.get("CI", "").lower() in ("true", "1"):
            pytest.fail("PostgreSQL's server is not installed, and CI must not skip its tests.")
        pytest.skip("PostgreSQL's server is not installed.")
    folder = Path(tempfile.mkdtemp(prefix="valvewise-pg-"))
    # The server refuses to run as root.
    user = "nobody" if os.geteuid() == 0 else None
    if user:
        shutil.chown(folder, user)

    def run(program, *arguments):
        subprocess.run([binaries / program, *arguments], user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

    try:
        run("initdb", "-D", "data", "-U", "tester", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        options = f"-c listen_addresses='' -c unix_socket_directories='{folder}' -c fsync=off"
        run("pg_ctl", "start", "-D", "data", "-w", "-l", "log", "-o", options)
        yield folder
        run("pg_ctl", "stop", "-D", "data", "-w", "-m", "immediate")
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture
def postgresql_url(postgresql):
    import psycopg

    name = next(_NAMES)
    with psycopg.connect(host=str(postgresql), user="tester", dbname="postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return f"postgresql+psycopg://tester@/{name}?host={postgresql}"


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'catalogs.db'}"
    return request.getfixturevalue("postgresql_url")
