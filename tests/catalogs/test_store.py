import dataclasses
import lzma
import os
import socket
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import MetaData, Table, create_engine

from valvewise.catalogs import builtin, store
from valvewise.catalogs.records import Actuator, Catalog, Entry, Point, Series
from valvewise.catalogs.store import CatalogStore
from valvewise.domain.errors import InputError
from valvewise.domain.vocabulary import Provenance
from valvewise.intake.catalogs.reading import read_catalog
from valvewise.storage import catalog_tables, migrations, project_tables
from valvewise.storage.database import without_password

BUILT_IN = builtin.builtin_catalogs()
GENERIC, GLOBES, M45, *_ = BUILT_IN
MINE = Catalog("Mine", Provenance.USER, "Válvulas'; DROP TABLE x", M45.series, M45.entries, GENERIC.actuators[:20])
LOAD = "from valvewise.catalogs.store import CatalogStore; print(sum(len(c.entries) for c in CatalogStore().load()))"
ALL_ENTRIES = str(sum(len(catalog.entries) for catalog in BUILT_IN))


@pytest.fixture
def few_built_ins(monkeypatch):
    monkeypatch.setattr(store, "builtin_catalogs", lambda: (GLOBES, M45))


@pytest.fixture(autouse=True)
def own_folder(monkeypatch, tmp_path):
    monkeypatch.delenv("VALVEWISE_DATABASE", raising=False)
    monkeypatch.setenv("VALVEWISE_DATA_DIR", str(tmp_path / "data"))


def content(catalog):
    return dataclasses.astuple(dataclasses.replace(catalog, entries=())), catalog.entries


def sql(url, *statements):
    engine = create_engine(url)
    with engine.begin() as connection:
        results = [connection.exec_driver_sql(statement) for statement in statements]
        rows = results[-1].all() if results[-1].returns_rows else None
    engine.dispose()
    return rows


def python(code, **environment):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", code], env={**os.environ, **environment}, **pipes)


def test_it_fills_itself_and_returns_the_same_records(url):
    loaded = CatalogStore(url).load([catalog.name for catalog in BUILT_IN])
    assert [content(catalog) for catalog in loaded] == [content(catalog) for catalog in BUILT_IN]
    assert str(loaded[-1].entries[0].pressure_classes[0]) == "PN 16"
    assert type(loaded[0].entries[0]) is Entry
    assert loaded[0].entries[0].trim is GENERIC.entries[0].trim
    assert loaded[0].actuators[0].rotary is False


@pytest.mark.usefixtures("few_built_ins")
def test_a_database_of_the_first_release_upgrades_with_its_users_catalog_whole(url, tmp_path):
    """The rows that 0.1.0 wrote, in a schema built by its one migration, on each kind of server."""
    released = Path(__file__).parents[1] / "released" / "0.1.0"
    (tmp_path / "old.db").write_bytes(lzma.decompress((released / "catalogs.db.xz").read_bytes()))
    old, new = create_engine(f"sqlite:///{tmp_path / 'old.db'}"), create_engine(url)
    with old.connect() as source, new.begin() as target:
        config = Config(attributes={"connection": target})
        config.set_main_option("script_location", str(Path(migrations.__file__).parent))
        command.upgrade(config, "0001")
        for part in ("catalog", "series", "entry", "curve_point", "actuator"):
            table = Table(f"valvewise_{part}", MetaData(), autoload_with=source)
            owner = table.c.name if part == "catalog" else table.c.catalog
            rows = source.execute(table.select().where(owner.in_(["acme", "spirax-m45"]))).mappings().all()
            for row in rows:
                target.execute(table.insert(), dict(row))
    old.dispose()
    new.dispose()
    (upgraded,) = CatalogStore(url).load(["acme"])
    exported = read_catalog(released / "catalog-export.json", name="acme").catalog
    assert len(upgraded.entries) == 3 and any(entry.curve for entry in upgraded.entries)
    assert dataclasses.replace(upgraded, content_hash="").content_hash == upgraded.content_hash == exported.content_hash


@pytest.mark.usefixtures("few_built_ins")
def test_save_list_replace_and_remove(url):
    catalogs = CatalogStore(url)
    catalogs.save(MINE)
    assert content(catalogs.load(["mine"])[0]) == content(MINE)
    assert [(each.name, each.built_in, each.entries, each.actuators) for each in catalogs.list()] == [
        ("Mine", False, 7, 20),
        ("globe-representative", True, 22, 0),
        ("spirax-m45", True, 7, 0),
    ]
    smaller = Catalog("mine", Provenance.USER, "", M45.series, M45.entries[:1])
    with pytest.raises(InputError, match="Add --replace"):
        catalogs.save(smaller)
    catalogs.save(smaller, replace=True)
    assert content(catalogs.load(["MINE"])[0]) == content(smaller)
    catalogs.remove("mine")
    assert [catalog.name for catalog in catalogs.load()] == ["globe-representative", "spirax-m45"]


@pytest.mark.usefixtures("few_built_ins")
def test_refusals():
    catalogs = CatalogStore()
    with pytest.raises(InputError, match='Did you mean "spirax-m45"'):
        catalogs.load(["spirax"])
    with pytest.raises(InputError, match="is built in and stays"):
        catalogs.remove("spirax-m45")
    with pytest.raises(InputError, match="is a built-in catalog"):
        catalogs.save(dataclasses.replace(MINE, name="spirax-m45"), replace=True)
    for name in ("", "a/b", "x" * 65, "mine.csv"):
        with pytest.raises(InputError, match="cannot name a catalog"):
            catalogs.save(dataclasses.replace(MINE, name=name))


@pytest.mark.usefixtures("few_built_ins")
def test_the_migrations_give_the_models_and_the_models_hold_the_records(url):
    CatalogStore(url).load()
    with create_engine(url).connect() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": migrations.VERSION_TABLE})
        assert compare_metadata(context, project_tables.Base.metadata) == []
    scripts = ScriptDirectory(migrations.__path__[0]).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == migrations.REVISIONS
    pairs = {
        Series: catalog_tables.SeriesRow,
        Entry: catalog_tables.EntryRow,
        Point: catalog_tables.PointRow,
        Actuator: catalog_tables.ActuatorRow,
    }
    for record, model in pairs.items():
        assert set(model.__table__.c.keys()) - {"catalog", "position", "entry"} == set(record._fields) - {"curve"}


def test_four_first_runs_at_once(url):
    runs = [python(LOAD, VALVEWISE_DATABASE=url.replace("catalogs.db", "new/catalogs.db")) for _ in range(4)]
    assert [run.communicate() for run in runs] == [(f"{ALL_ENTRIES}\n", "")] * 4


def test_a_warm_start_builds_and_migrates_nothing():
    CatalogStore().load()
    heavy = ("alembic", "sqlalchemy.orm", "valvewise.catalogs.generic")
    output, _ = python(f"{LOAD}; import sys; print([name for name in {heavy} if name in sys.modules])").communicate()
    assert output.split() == [ALL_ENTRIES, "[]"]


KILLED = """
import dataclasses, os, signal
from sqlalchemy import Engine, event
from valvewise.catalogs.store import CatalogStore

@event.listens_for(Engine, "after_cursor_execute")
def die(connection, cursor, statement, *_):
    if statement.startswith("INSERT INTO valvewise_entry"):
        os.kill(os.getpid(), signal.SIGKILL)

CatalogStore().save(dataclasses.replace(CatalogStore().load(["generic"])[0], name="Mine"), replace=True)
"""


def test_an_import_killed_halfway_leaves_the_old_catalog_whole(url):
    CatalogStore(url).save(MINE)
    run = python(KILLED, VALVEWISE_DATABASE=url)
    assert (run.communicate()[1], run.returncode) == ("", -9)
    assert content(CatalogStore(url).load(["Mine"])[0]) == content(MINE)


@pytest.mark.usefixtures("few_built_ins")
def test_a_newer_database_is_refused_untouched(url):
    catalogs = CatalogStore(url)
    catalogs.save(MINE)
    sql(url, "UPDATE valvewise_schema SET version_num = '9999'", "UPDATE valvewise_catalog SET definition = release")
    before = sql(url, "SELECT * FROM valvewise_catalog ORDER BY name")
    for action in (
        catalogs.load,
        catalogs.list,
        lambda: catalogs.remove("Mine"),
        lambda: catalogs.save(MINE, replace=True),
    ):
        with pytest.raises(InputError, match="A newer valvewise wrote"):
            action()
    assert sql(url, "SELECT * FROM valvewise_catalog ORDER BY name") == before
    assert sql(url, "SELECT * FROM valvewise_schema") == [("9999",)]


@pytest.mark.usefixtures("few_built_ins")
def test_an_upgrade_refreshes_the_built_ins_and_keeps_the_users(url, monkeypatch):
    CatalogStore(url).save(MINE)
    changed = dataclasses.replace(M45, entries=M45.entries[:2], content_hash="")
    with monkeypatch.context() as later:
        later.setattr(store, "__version__", "99.0")
        later.setattr(store, "definition", lambda: "changed")
        later.setattr(store, "builtin_catalogs", lambda: (changed, dataclasses.replace(GLOBES, name="mine")))
        assert [content(catalog) for catalog in CatalogStore(url).load()] == [content(MINE), content(changed)]
    # A colleague on the older release keeps that release's figures, and does not undo the upgrade.
    assert [content(catalog) for catalog in CatalogStore(url).load()] == [content(each) for each in (MINE, GLOBES, M45)]
    assert sql(url, "SELECT release FROM valvewise_catalog WHERE name = 'spirax-m45'") == [("99.0",)]


def test_the_definition_covers_what_the_built_ins_are_made_from():
    code = "import sys, valvewise.catalogs.builtin as b; b.builtin_catalogs(); print(*(name for name in sys.modules if '.catalogs.' in name))"
    modules = {name.rpartition(".")[2] + ".py" for name in python(code).communicate()[0].split()}
    assert "generic.py" in modules
    assert modules <= set(builtin._MADE_FROM)


@pytest.mark.usefixtures("few_built_ins")
def test_a_data_folder_that_cannot_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("VALVEWISE_DATA_DIR", str(tmp_path / "file" / "data"))
    warnings = []
    assert CatalogStore(warn=warnings.append).load() == (GLOBES, M45)
    assert ["only the built-in catalogs" in warning.text() for warning in warnings] == [True]
    with pytest.raises(InputError, match="cannot be written"):
        CatalogStore().save(MINE)
    with pytest.raises(InputError, match="cannot be written"):
        CatalogStore(str(tmp_path / "file" / "named.db")).load()


@pytest.mark.usefixtures("few_built_ins")
def test_a_read_only_database_with_stale_built_ins_still_serves(tmp_path, monkeypatch):
    CatalogStore(str(tmp_path / "team.db")).save(MINE)
    monkeypatch.setattr(store, "definition", lambda: "changed")
    catalogs = CatalogStore(f"sqlite:///file:{tmp_path / 'team.db'}?mode=ro&uri=true")
    assert [content(catalog) for catalog in catalogs.load()] == [content(each) for each in (MINE, GLOBES, M45)]
    with pytest.raises(InputError, match="cannot be written"):
        catalogs.remove("Mine")


@pytest.mark.usefixtures("few_built_ins")
def test_a_role_that_may_only_read(postgresql_url, monkeypatch):
    CatalogStore(postgresql_url).save(MINE)
    sql(postgresql_url, "CREATE ROLE reader LOGIN", "GRANT SELECT ON ALL TABLES IN SCHEMA public TO reader")
    monkeypatch.setattr(store, "definition", lambda: "changed")
    catalogs = CatalogStore(postgresql_url.replace("postgresql+psycopg://tester", "postgres://reader"))
    assert len(catalogs.load()) == 3
    with pytest.raises(InputError, match=r"cannot be written .permission denied"):
        catalogs.remove("Mine")


@pytest.mark.usefixtures("few_built_ins")
def test_a_full_disk_loses_nothing(monkeypatch):
    CatalogStore().save(MINE)
    connect = sqlite3.dbapi2.connect

    def with_no_room(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA max_page_count = 1")  # no more than it has
        return connection

    monkeypatch.setattr(sqlite3.dbapi2, "connect", with_no_room)
    with pytest.raises(InputError, match=r"disk is full.; nothing was changed"):
        CatalogStore().save(dataclasses.replace(GENERIC, name="Mine"), replace=True)
    assert content(CatalogStore().load(["Mine"])[0]) == content(MINE)


@pytest.mark.usefixtures("few_built_ins")
@pytest.mark.parametrize(
    "damage", [lambda data: b"not a database" * 99, lambda data: data[:20_000]], ids=["other", "cut"]
)
def test_a_corrupt_database_gives_one_line_and_is_left_as_it_is(tmp_path, damage):
    path = tmp_path / "catalogs.db"
    CatalogStore(str(path)).load()
    path.write_bytes(broken := damage(path.read_bytes()))
    with pytest.raises(InputError, match=r"^[^\n]*catalogs\.db: The database is damaged[^\n]*$"):
        CatalogStore(str(path)).load()
    assert path.read_bytes() == broken


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("postgresql://me:s3cret@127.0.0.1:{port}/db", "cannot be reached"),
        ("postgresql://me@127.0.0.1:{port}/db?password=s3cret", "cannot be reached"),
        ("postgresql://me:pa@s3cret@127.0.0.1:{port}/db", "not a database address"),
        ("postgresql://me:s3cret@127.0.0.1:port/db", "not a database address"),
        ("postgresql:/me:s3cret@127.0.0.1/db", "not a database address"),
        ("host=127.0.0.1 password=s3cret", "not a database address"),
        ("nosuch://me:s3cret@127.0.0.1:{port}/db", "No driver"),
    ],
)
def test_a_bad_address_gives_one_line_without_the_password(address, expected):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, and not listening
        with pytest.raises(InputError, match=expected) as raised:
            CatalogStore(address.format(port=ours.getsockname()[1])).load()
    assert "s3cret" not in raised.value.text()
    assert "\n" not in raised.value.text()


def test_an_address_with_no_password_is_shown_as_it_is():
    assert without_password("postgresql://me@/db?host=/run") == "postgresql://me@/db?host=/run"
    assert without_password("postgresql://me@firm:s3cret@host/db") == "postgresql://me@firm:***@host/db"
