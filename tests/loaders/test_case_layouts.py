"""One invented epidemic gives the same totals, in whatever layout it is written."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import outbreakgraph as og

PLACES = {"Ghana": "GHA", "Peru": "PER"}
DAYS = pd.date_range("2020-12-21", periods=21)  # three ISO weeks, of which the second is week 53
ROWS = pd.MultiIndex.from_product(
    [PLACES, ["Upper", "Lower"], ["F", "M"], DAYS], names=["country", "district", "sex", "date"]
)


def summed(cases, *by):
    return cases.groupby(["country", *by, "date"], as_index=False)["new_cases"].sum()


def running(cases, *by):
    rows = summed(cases, *by)
    return rows.assign(total_cases=rows.groupby(["country", *by])["new_cases"].cumsum())


def stratified_with_all(cases):
    return pd.concat([summed(cases, "sex"), summed(cases).assign(sex="All")])


def districts_on_days_with_cases(cases):
    rows = running(cases, "district")
    is_reported = (rows["new_cases"] > 0) | (rows["date"] == DAYS[0])
    return rows[is_reported].drop(columns="new_cases")


def weekly(cases):
    weeks = cases["date"].dt.isocalendar()
    return cases.groupby(["country", weeks["year"], weeks["week"]])["new_cases"].sum().reset_index()


def by_indicator(cases):
    rows = running(cases).assign(tests=1000)
    return rows.melt(["country", "date"], var_name="indicator")


def day_columns(cases):
    return cases.pivot_table("new_cases", ["country", "sex"], "date", "sum").reset_index()


def place_columns(cases):
    return cases.pivot_table("new_cases", "date", "country", "sum").reset_index()


def sheet_for_each_place(cases):
    return {name: rows.drop(columns="country") for name, rows in summed(cases).groupby("country")}


LAYOUTS = [
    summed,
    running,
    pd.DataFrame.copy,
    stratified_with_all,
    districts_on_days_with_cases,
    weekly,
    by_indicator,
    day_columns,
    place_columns,
    sheet_for_each_place,
]


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
@settings(max_examples=2)
@given(arrays(np.int64, len(ROWS), elements=st.integers(0, 30), fill=st.nothing()))
def test_every_layout_gives_the_totals_at_the_end_of_each_week(tmp_path, layout, counts):
    cases = pd.Series(counts, ROWS, name="new_cases").reset_index()
    written = layout(cases)
    if isinstance(written, dict):
        with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
            for name, rows in written.items():
                rows.to_excel(book, sheet_name=name, index=False)
    else:
        written.to_csv(path := tmp_path / "table.csv", index=False)
    is_wide = layout in (day_columns, place_columns)
    read = og.preview(path, counts="new" if is_wide else None)
    for index, place in enumerate(PLACES.values()):
        expected = counts.reshape(len(PLACES), -1, len(DAYS))[index].sum(axis=0).cumsum()
        totals = read[read["place"] == place].set_index("date")["total_cases"]
        assert [totals.asof(day) for day in DAYS[6::7]] == expected[6::7].tolist()
