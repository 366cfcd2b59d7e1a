"""The catalogs that ship with valvewise."""

from functools import cache

from valvewise.catalogs.generic import generic
from valvewise.catalogs.makers import makers
from valvewise.catalogs.published import globe_representative, spirax_m45
from valvewise.catalogs.records import Catalog


@cache
def builtin_catalogs() -> tuple[Catalog, ...]:
    return generic(), globe_representative(), spirax_m45(), *makers()
