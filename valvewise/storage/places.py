"""Where the user's data is kept."""

import os
from pathlib import Path


def data_folder() -> Path:
    if folder := os.environ.get("VALVEWISE_DATA_DIR"):
        return Path(folder).expanduser()
    from platformdirs import user_data_path

    return user_data_path("valvewise", appauthor=False)


def default_database() -> Path:
    return data_folder() / "catalogs.db"
