"""The World Health Organization: its daily and weekly files, and its situation reports."""

from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.layout import Layout, Options, Tidy, having
from outbreakgraph.loaders.reader.table import Header, Table
from outbreakgraph.places.countries import region_names


def _is_global_data(header: Header, _: Options) -> bool:
    return header.has("datereported", "countrycode", "cumulativecases") or header.has(
        "day", "countryname", "cumulativeconfirmed"
    )


def _read_global_data(table: Table, options: Options) -> Tidy:
    tidy = Tidy("cases")
    name, code = table.text("countryname", "country"), table.text("countrycode", "country")
    placed = placing.place_rows(table, tidy, options, published=True, country=name, code=code)
    regions = table.text("whoregion", "region").str.upper().str.removesuffix("O") + "O"
    known = regions.isin(list(region_names()))
    tidy.regions = dict(zip(placed["place"][known], regions[known], strict=True))
    cases = "cumulativecases" if table.header.has("cumulativecases") else "cumulativeconfirmed"
    days = series.row_days(table, table.cells("datereported", "day"), options, "dmy")
    columns = {"total_cases": cases, "total_deaths": "cumulativedeaths"}
    return series.finish(tidy, series.long_form(table, placed, days, columns, options))


def _read_situation_reports(table: Table, options: Options) -> Tidy:
    tidy = Tidy("cases", rows=len(table))
    is_total = table.text("provincestates").str.lower().isin(["confirmed", "deaths"])
    tidy.leave_out(is_total, "of totals")
    table.keep(~is_total)
    province, country = table.text("provincestates"), table.text("countryregion")
    placed = placing.place_rows(
        table, tidy, options, published=True, place=province, country=country
    )
    frame, cells = series.unstacked(table, placed, options, usual="mdy")
    frame["total_cases"] = series.counts(cells, options)
    return series.finish(tidy, frame)


LAYOUTS = [
    Layout(
        publisher="WHO",
        kinds=("cases",),
        matches=_is_global_data,
        read=_read_global_data,
        default_name="covid-19",
    ),
    Layout(
        publisher="WHO",
        kinds=("cases",),
        matches=having("provincestates", "countryregion", "whoregion"),
        read=_read_situation_reports,
        default_name="covid-19",
    ),
]
