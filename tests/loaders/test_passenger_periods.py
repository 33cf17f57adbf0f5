"""Passenger tables whose rows cover a week, a month, a quarter, a year or any span."""

import pytest

import outbreakgraph as og

FEBRUARY = ("2024-02-01", "2024-02-29")


def read(write, columns, *rows, **options):
    lines = [f"origin,destination,passengers,{columns}", *(f"BKK,NBO,{row}" for row in rows)]
    return og.preview(write("air.csv", "\n".join(lines)), **options)


@pytest.mark.parametrize(
    ("columns", "row", "per", "period"),
    [
        ("month", "290,2024-02", "month", FEBRUARY),
        ("month", "290,Feb 2024", "month", FEBRUARY),
        ("period", "290,2024M02", "month", FEBRUARY),
        ("date", "290,2024-02-15", "month", FEBRUARY),
        ("year,quarter,month", "290,2024,1,2", "month", FEBRUARY),
        ("Year,Month", "10,2024,February", "day", FEBRUARY),
        ("year,quarter", "910,2024,Q1", "quarter", ("2024-01-01", "2024-03-31")),
        ("year", "3660,2024", "year", ("2024-01-01", "2024-12-31")),
        ("date", "70,2024-W05", "week", ("2024-01-29", "2024-02-04")),
        ("date", "70,2024-01-30", "week", ("2024-01-30", "2024-02-05")),
        ("week ending", "70,2024-02-04", "week", ("2024-01-29", "2024-02-04")),
        ("start,end", "10,01/02/2024,29/02/2024", "day", FEBRUARY),
        ("valid_from,valid_to", "30,2024-02-01,2024-02-03", "period", ("2024-02-01", "2024-02-03")),
        ("first,last", "290,2024-02-01,2024-02-29", "month", FEBRUARY),
    ],
)
def test_a_periods_figure_becomes_a_days(write, columns, row, per, period):
    found = read(write, columns, row, per=per).iloc[0]
    assert found["passengers"] == pytest.approx(10)
    assert (f"{found['first']:%F}", f"{found['last']:%F}") == period


def test_with_no_dates_per_only_divides(write):
    found = read(write, "airline", "3650,KQ", per="year")
    assert found["passengers"].tolist() == [10]
    assert "first" not in found


@pytest.mark.parametrize(
    ("columns", "row"),
    [("first,business", "10,2,8"), ("start,end", "10,08:00,17:30"), ("period", "10,peak")],
)
def test_columns_that_hold_no_dates_are_no_periods(write, columns, row):
    found = read(write, columns, row)
    assert found["passengers"].tolist() == [10]
    assert "first" not in found


def test_year_month_and_day_make_a_date(write):
    found = read(write, "year,month,day_of_month", "10,2024,2,5")
    assert f"{found['date'][0]:%F}" == "2024-02-05"


@pytest.mark.parametrize(
    ("columns", "rows", "per", "message"),
    [
        ("year,month", ["1,2024,1", "1,2024,2"], None, "--per day or --per month"),
        ("first,last", ["1,2024-01-01,2024-01-10"], None, "--per day or --per period"),
        ("date", ["1,2024-01-01", "1,2024-02-01", "1,2024-03-01"], None, "--per day, month"),
        ("month", ["1,Jan", "1,Feb"], "month", "several months but no year"),
        ("year,month", ["1,2024,13"], "month", 'row 2, column "month"'),
        ("first,last", ["1,2024-02-01,2024-01-31"], "day", "row 2.* is before the row's first"),
        ("first,last", ["1,2024-02-01,"], "period", "row 2: --per period needs"),
        ("first,last", ["1,2024-01,2024-03", "1,,"], "day", "rows 2 and 3: .* overlap"),
        ("date", ["1,2024-01-05", "1,2024-01-06"], "month", "row 3: .* in the same month"),
    ],
)
def test_an_unclear_period_is_refused(write, columns, rows, per, message):
    with pytest.raises(og.InputError, match=message):
        read(write, columns, *rows, per=per)


def test_a_publishers_table_of_cases_does_not_take_per(write):
    cases = write("confirmed.csv", "Province/State,Country/Region,Lat,Long,3/13/20\n,Italy,0,0,5")
    with pytest.raises(og.InputError, match=r"confirmed\.csv: --per is for your own tables"):
        og.preview(cases, per="week")
