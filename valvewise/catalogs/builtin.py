"""The catalogs that ship with valvewise."""

import hashlib
from functools import cache
from importlib import resources

from valvewise import __version__
from valvewise.catalogs.records import Catalog

_MADE_FROM = ("bores.py", "builtin.py", "generic.py", "generic_actuators.py", "generic_bodies.py", "makers.py",
              "published.py", "records.py", "../sizing/stages.py")  # fmt: skip


@cache
def builtin_catalogs() -> tuple[Catalog, ...]:
    from valvewise.catalogs.generic import generic
    from valvewise.catalogs.makers import makers
    from valvewise.catalogs.published import globe_representative, spirax_m45

    return generic(), globe_representative(), spirax_m45(), *makers()


@cache
def definition() -> str:
    """A digest of the files that they are made from, which is far cheaper to work out than they are."""
    folder = resources.files("valvewise.catalogs")
    data = sorted(folder.joinpath("data").iterdir(), key=lambda file: file.name)
    digest = hashlib.sha256(__version__.encode())
    for file in (*map(folder.joinpath, _MADE_FROM), *data):
        if file.is_file():
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
