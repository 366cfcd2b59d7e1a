import shutil

import pytest

from tests.support.projects import LIST_A, Commands, written
from valvewise.intake.files.sources import NO_OPTIONS
from valvewise.jobs import project_keeping, project_services
from valvewise.jobs.project_desk import Desk


@pytest.fixture(scope="session")
def seeded(tmp_path_factory, own_data_folder):
    folder = tmp_path_factory.mktemp("seed")
    database = str(folder / "seed.db")
    project_keeping.create(database, "Job", "ana", {"client": "Acme", "catalogs": ["generic"]})
    project_services.import_files(Desk(database, "Job", "ana"), [written(folder, "a.json", LIST_A)], NO_OPTIONS)
    return database


@pytest.fixture
def project(seeded, tmp_path, capsys):
    """The project Job, holding the first list, in a database of its own."""
    return Commands(capsys, str(shutil.copy(seeded, tmp_path / "job.db")))
