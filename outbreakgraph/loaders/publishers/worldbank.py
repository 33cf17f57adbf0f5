"""The World Bank's total populations, with a column for each year."""

import re

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import placing
from outbreakgraph.loaders.layout import Layout, Options, Tidy, having
from outbreakgraph.loaders.reader.table import Table
from outbreakgraph.places.countries import find_country

_LATEST_YEARS = 15


def _read(table: Table, options: Options) -> Tidy:
    tidy = Tidy("populations", rows=len(table))
    table.keep(table.text("indicatorcode").str.upper() == "SP.POP.TOTL")
    if not len(table):
        raise InputError(
            f"{table.source}: this World Bank file has no total population (SP.POP.TOTL)."
        )
    is_country = table.text("countrycode").map(find_country).notna()
    tidy.leave_out(~is_country, "of regions and income groups", table.text("countryname"))
    table.keep(is_country)
    codes = table.text("countrycode")
    places = placing.place_rows(table, tidy, options, published=True, country=codes)["place"]
    people: dict[str, float] = {}
    years = sorted(key for key in table.header.keys if re.fullmatch(r"\d{4}", key))
    for year in years[-_LATEST_YEARS:]:
        people |= placing.populations(table, options, places, year)
    tidy.notes.append("each country's latest year is used.")
    return placing.population_table(tidy, people)


LAYOUTS = [
    Layout(
        publisher="World Bank",
        kinds=("populations",),
        matches=having("countryname", "countrycode", "indicatorcode"),
        read=_read,
    )
]
