"""A real `valvewise serve` on a free port of the loopback, and tasks for workers."""

import os
import re
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.interviews import VALVEWISE


@contextmanager
def served(*options):
    """The server's address. Whatever the tests do to it, it must log no traceback."""
    with TemporaryDirectory() as folder:
        log = Path(folder, "log")
        with log.open("wb") as stream:
            process = subprocess.Popen([*VALVEWISE, "serve", "--port", "0", *map(str, options)], stderr=stream)
        try:
            deadline = time.monotonic() + 120
            while not (found := re.search(r"http://\S+", log.read_text(errors="replace"))):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.05)
            yield found[0]
        finally:
            process.terminate()
            process.wait(30)
        assert "Traceback" not in log.read_text(errors="replace"), log.read_text(errors="replace")


def process_id(advisor):
    return os.getpid()


def die(advisor):
    os._exit(1)


def wait_for(advisor, path):
    while not Path(path).exists():
        time.sleep(0.02)
