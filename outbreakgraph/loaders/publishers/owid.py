"""Our World in Data: its full and its short COVID-19 file."""

from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.layout import Layout, Options, Tidy
from outbreakgraph.loaders.reader.table import Header, Table

_COLUMNS = (
    "location",
    "country",
    "isocode",
    "code",
    "date",
    "totalcases",
    "totaldeaths",
    "population",
)


def _matches(header: Header, _: Options) -> bool:
    """A user's table can have the plain columns too, so a derived one must be there."""
    derived = header.find("biweeklycases", "totalcasespermillion") is not None
    return derived and header.has("date", "totalcases")


def _read(table: Table, options: Options) -> Tidy:
    tidy = Tidy("cases")
    name, code = table.text("location", "country"), table.text("isocode", "code")
    placed = placing.place_rows(table, tidy, options, published=True, country=name, code=code)
    tidy.populations = placing.populations(table, options, placed["place"], "population")
    days = series.row_days(table, table.cells("date"), options)
    columns = {"total_cases": "totalcases", "total_deaths": "totaldeaths"}
    return series.finish(tidy, series.long_form(table, placed, days, columns, options))


LAYOUTS = [
    Layout(
        publisher="Our World in Data",
        kinds=("cases",),
        matches=_matches,
        read=_read,
        default_name="covid-19",
        columns=_COLUMNS,
    )
]
