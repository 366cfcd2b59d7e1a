"""Nothing is lost or mixed: by a kill, by two writers, on SQLite and on PostgreSQL."""

import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier

import pytest

from tests.support.projects import LIST_B, Commands, written
from valvewise.jobs import project_decisions, project_keeping
from valvewise.jobs.project_desk import Desk
from valvewise.projects.store import ConflictError, ProjectStore

# It dies inside the import's transaction, after the history and the new tag have been written.
KILLED = """
import os, signal, sys
from valvewise.cli import main
from valvewise.projects.store import ProjectStore

update = ProjectStore._update
ProjectStore._update = lambda *given: (update(*given), os.kill(os.getpid(), signal.SIGKILL))
main(sys.argv[1:])
"""


@pytest.fixture
def shared(seeded, url, capsys):
    project_keeping.restore(url, project_keeping.export(Desk(seeded, "Job")), "job.json", None, "ana")
    return Commands(capsys, url)


def meeting(url, name, barrier):
    """A desk whose work waits until the other writer has also read."""

    def run(tasks, work, basis):
        barrier.wait(60)
        return [work(basis.advisor(), task) for task in tasks]

    return Desk(url, "Job", name, runner=run)


def at_once(url, *tags):
    barrier = Barrier(len(tags))

    def choose(place):
        try:
            project_decisions.choose(
                meeting(url, f"user{place}", barrier), tags[place], str(place + 2), f"reason {place}"
            )
        except ConflictError as error:
            return str(error)

    with ThreadPoolExecutor(len(tags)) as pool:
        return list(pool.map(choose, range(len(tags))))


@pytest.mark.skipif(sys.platform == "win32", reason="It needs SIGKILL.")
def test_a_kill_during_an_import_leaves_the_project_as_it_was(shared, tmp_path):
    before, file = (shared.json("show"), shared.json("history")), written(tmp_path, "b.json", LIST_B)
    command = [
        sys.executable,
        "-c",
        KILLED,
        "project",
        "import",
        "Job",
        file,
        "--replace",
        "--database",
        shared.database,
    ]
    assert subprocess.run(command, timeout=300).returncode == -signal.SIGKILL
    assert (shared.json("show"), shared.json("history")) == before
    shared("import", file, "--replace")
    assert list(shared.tags()) == ["FV-1", "FV-2", "FV-4"]


def test_of_two_writers_on_one_tag_the_second_is_told(shared):
    told = at_once(shared.database, "FV-1", "FV-1")
    winner = told.index(None)
    assert f"user{winner}" in told[1 - winner] and f"reason {winner}" in told[1 - winner]
    tag = shared.tags()["FV-1"]
    assert (tag["decision"]["reason"], tag["chosen"]["rank"]) == (f"reason {winner}", winner + 2)
    assert f"reason {1 - winner}" not in shared("history", "--format", "json").out

    assert at_once(shared.database, "FV-2", "FV-3") == [None, None]
    assert [shared.tags()[name]["decision"]["by"] for name in ("FV-2", "FV-3")] == ["user0", "user1"]
    accounts = {each["account"] for each in shared.json("history", "--last", "2")["history"]}
    assert accounts == {"tester" if "postgresql" in shared.database else None}


def test_what_was_not_seen_is_not_issued_overwritten_or_removed(project):
    desks = [Desk(project.database, "Job", "slow") for _ in range(3)]
    project("choose", "FV-1", "--candidate", "2", "--reason", "Spares")
    project("set", "--client", "Another")
    for late in (
        lambda: project_keeping.issue(desks[0], "A"),
        lambda: project_keeping.configure(desks[1], {"client": "Mine"}),
        lambda: project_keeping.remove(desks[2]),
    ):
        with pytest.raises(ConflictError, match="changed in the meantime"):
            late()
    [(head, tags, _)] = ProjectStore(project.database).listed()
    assert (head.revisions, head.settings.client, tags) == ((), "Another", 3)


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE valvewise_project_tag SET inputs = substr(inputs, 1, 99)",
        "UPDATE valvewise_project_tag SET outcome = substr(outcome, 1, 99)",
        "UPDATE valvewise_project_tag SET outcome = 5",
        "UPDATE valvewise_project_tag SET revision = 3",
        "UPDATE valvewise_project_event SET record = '{'",
    ],
)
def test_a_damaged_project_is_not_exported_as_if_it_could_be_restored(project, tmp_path, damage):
    with closing(sqlite3.connect(project.database)) as connection:
        connection.executescript(damage)
    (tmp_path / "copy.json").write_text("last week's")
    assert "is damaged" in project.refused("export", "-o", tmp_path / "copy.json")
    assert (tmp_path / "copy.json").read_text() == "last week's"


@pytest.mark.parametrize(
    "damage", ["UPDATE valvewise_project_tag SET version = 'x'", "UPDATE valvewise_project SET name = x'ff'"]
)
def test_a_value_of_the_wrong_type_is_told_as_damage(project, damage):
    with closing(sqlite3.connect(project.database)) as connection:
        connection.executescript(damage)
    assert "is damaged" in project.refused("show", "--format", "json")


def test_an_export_under_a_name_that_is_too_long_names_the_file(project, tmp_path):
    assert "xxx.json: The file cannot be written" in project.refused("export", "-o", tmp_path / f"{'x' * 300}.json")
