"""The European Centre for Disease Prevention and Control: new cases and deaths by day."""

from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.layout import Layout, Options, Tidy, having
from outbreakgraph.loaders.reader.table import Table


def _read(table: Table, options: Options) -> Tidy:
    tidy = Tidy("cases")
    name, code = table.text("countriesandterritories"), table.text("geoid")
    placed = placing.place_rows(table, tidy, options, published=True, country=name, code=code)
    population = [key for key in table.header.keys if key.startswith("popdata")]
    tidy.populations = placing.populations(table, options, placed["place"], *population)
    days = series.row_days(table, table.cells("daterep"), options, "dmy")
    columns = {"new_cases": "cases", "new_deaths": "deaths"}
    return series.finish(tidy, series.long_form(table, placed, days, columns, options))


LAYOUTS = [
    Layout(
        publisher="ECDC",
        kinds=("cases",),
        matches=having("daterep", "cases", "countriesandterritories"),
        read=_read,
        default_name="covid-19",
    )
]
