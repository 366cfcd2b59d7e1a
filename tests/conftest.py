import pytest

from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.engine.advisor import Advisor

pytest_plugins = ["tests.support.databases"]


@pytest.fixture(scope="session", autouse=True)
def own_data_folder(tmp_path_factory):
    """No test may touch the user's catalogs or follow the user's settings."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("VALVEWISE_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        patch.delenv("VALVEWISE_DATABASE", raising=False)
        patch.delenv("VALVEWISE_LANG", raising=False)
        yield


@pytest.fixture(scope="session")
def advisor():
    return Advisor(builtin_catalogs())
