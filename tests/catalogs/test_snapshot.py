import dataclasses
import os
import pickle
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from valvewise.catalogs import snapshot, store
from valvewise.catalogs.published import spirax_m45
from valvewise.catalogs.store import CatalogStore
from valvewise.domain.errors import InputError
from valvewise.domain.pressure_classes import Pn
from valvewise.domain.vocabulary import Provenance
from valvewise.jobs.knowledge import open_catalogs

M45 = spirax_m45()
ENTRIES = tuple(entry._replace(pressure_classes=(Pn.PN16, 150)) for entry in M45.entries)
MINE = dataclasses.replace(M45, name="Mine", provenance=Provenance.USER, entries=ENTRIES, content_hash="")


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    folder = tmp_path / "datos #1 ñ"
    monkeypatch.setenv("VALVEWISE_DATA_DIR", str(folder))
    monkeypatch.setattr(store, "builtin_catalogs", lambda: (M45,))
    return folder


def whole(catalogs):
    return [repr(vars(catalog)) for catalog in catalogs]


def sql(folder, statement):
    with closing(sqlite3.connect(folder / "catalogs.db")) as connection, connection:
        connection.execute(statement)


def test_the_copy_is_what_the_database_holds_and_needs_no_sqlalchemy():
    CatalogStore().save(MINE)
    assert snapshot.read() is None
    open_catalogs([])
    assert whole(snapshot.read()) == whole(CatalogStore().load())
    code = "import sys, valvewise; print(len(valvewise.load_catalogs()), 'sqlalchemy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "2 False\n"


def test_every_change_of_the_database_is_seen(folder):
    assert [each.name for each in open_catalogs([])] == ["spirax-m45"]
    CatalogStore(str(folder / "catalogs.db")).save(MINE)
    assert open_catalogs([])[0].entries == ENTRIES
    CatalogStore(str(folder / "catalogs.db")).save(dataclasses.replace(MINE, entries=ENTRIES[::-1]), replace=True)
    assert open_catalogs([])[0].entries == ENTRIES[::-1]
    CatalogStore().remove("Mine")
    assert [each.name for each in open_catalogs([])] == ["spirax-m45"]
    sql(folder, "UPDATE valvewise_schema SET version_num = '9999'")
    with pytest.raises(InputError, match="A newer valvewise"):
        open_catalogs([])


def test_other_built_ins_make_it_stale(monkeypatch):
    open_catalogs([])
    monkeypatch.setattr(snapshot, "definition", lambda: "changed")
    assert snapshot.read() is None


@pytest.mark.parametrize("damage", [lambda _: b"", lambda b: b[:-99], lambda b: b[:999] + b"\0" * 8 + b[1007:]])
def test_a_damaged_copy_is_made_again(folder, damage):
    expected, file = whole(open_catalogs([])), folder / "catalogs.cache"
    file.write_bytes(damage(file.read_bytes()))
    assert snapshot.read() is None
    assert whole(open_catalogs([])) == whole(snapshot.read()) == expected


def test_a_copy_that_cannot_be_written_is_done_without(folder):
    (folder / "catalogs.cache").mkdir(parents=True)
    assert [each.name for each in open_catalogs([])] == ["spirax-m45"]
    assert sorted(file.name for file in folder.iterdir()) == ["catalogs.cache", "catalogs.db"]


def test_a_good_copy_hides_neither_a_damaged_database_nor_a_missing_one(folder):
    CatalogStore().save(MINE)
    open_catalogs([])
    (folder / "catalogs.db").write_bytes(b"not a database" * 99)
    with pytest.raises(InputError, match="damaged"):
        open_catalogs([])
    (folder / "catalogs.db").unlink()
    assert [each.name for each in open_catalogs([])] == ["spirax-m45"]


def test_the_copy_cannot_run_code(folder):
    class Call:
        def __reduce__(self):
            return os.mkdir, (str(folder / "made"),)

    open_catalogs([])
    content = pickle.dumps([Call()])
    (folder / "catalogs.cache").write_bytes(snapshot._digest(snapshot._listing(), content) + content)
    assert snapshot.read() is None
    assert not (folder / "made").exists()
