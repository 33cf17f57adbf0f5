"""However a table was saved or typed, it reads as the clean one does, or the error says why not."""

import datetime as dt
import gzip
import io
import zipfile

import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

import outbreakgraph as og
from outbreakgraph.loaders.reader import limits

ROWS = [
    ("Côte d'Ivoire", dt.date(2020, 3, 4), 12),
    ("Côte d'Ivoire", dt.date(2020, 3, 14), 1250),
    ("Türkiye", dt.date(2020, 3, 14), 1234567),
]
EXPECTED = [("CIV", "2020-03-04", 12), ("CIV", "2020-03-14", 1250), ("TUR", "2020-03-14", 1234567)]
FRAME = pd.DataFrame(ROWS, columns=["place", "date", "total_cases"])


def text(
    separator=",", day="%Y-%m-%d", group="", header=("place", "date", "total_cases"), end="\n"
):
    rows = [(p, d.strftime(day), f"{n:,}".replace(",", group)) for p, d, n in ROWS]
    quoted = [[f'"{c}"' if separator in c else c for c in row] for row in [header, *rows]]
    return "".join(separator.join(row) + end for row in quoted)


def saved(method, **options):
    buffer = io.BytesIO()
    getattr(FRAME, method)(buffer, **options)
    return buffer.getvalue()


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def read(path, **options):
    frame = og.preview(path, **options).astype({"date": "str"})
    return list(frame[["place", "date", "total_cases"]].itertuples(index=False, name=None))


FORMS = {
    **{
        name: text().encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850")
    },
    **{f"separator {s!r}": text(s) for s in ";\t| "},
    **{f"line end {e!r}": text(end=e) for e in ("\r\n", "\r", ",,\n", "\n\n")},
    **{
        f"date {d}": text(day=d)
        for d in (
            "%d/%m/%Y",
            "%m/%d/%y",
            "%d.%m.%Y",
            "%d%b%Y",
            "%B %d, %Y",
            "%Y%m%d",
            "%a %d-%b-%y",
            "%Y-%m-%dT00:00:00Z",
            "%m/%d/%Y 12:00 AM",
            "%Y年%m月%d日",
        )
    },
    **{f"grouping {g!r}": text(";", group=g) for g in ",. '\u202f"},
    "other headers": text(header=("COUNTRY", " Date reported ", "Cumulative Cases")),
    "spanish": text(header=("País", "Fecha", "Casos acumulados")).replace(
        "2020-03-04", "4 de marzo de 2020"
    ),
    "title and notes": f"Daily report\nMinistry, 2020\n\n{text()}\nTotal,,1235817\nSource: WHO, 2020\n* provisional\n",
    "separator line": "sep=;\n" + text(";"),
    "joined twice": text() + text(),
    "day numbers": text().replace("2020-03-04", "43894").replace("2020-03-14", "43904.0"),
    "xlsx": saved("to_excel", index=False, startrow=2, startcol=1),
    "parquet": saved("to_parquet"),
    **{
        f"json {o}": saved("to_json", orient=o, date_format="iso")
        for o in ("records", "columns", "index", "split", "table")
    },
    "json lines": saved("to_json", orient="records", lines=True, date_format="iso"),
    "gzip": gzip.compress(text().encode()),
    "zip": zipped(**{"README.txt": "About", "meta.csv": "a,b\n1,2\n", "data/cases.csv": text()}),
}


def as_bytes(form):
    return FORMS[form].encode() if isinstance(FORMS[form], str) else FORMS[form]


@pytest.mark.parametrize("form", FORMS)
def test_every_ordinary_form_reads_as_the_clean_file(tmp_path, form):
    (path := tmp_path / "table").write_bytes(as_bytes(form))
    assert read(path) == EXPECTED


@pytest.mark.parametrize(
    "wide",
    [
        "country,2020-03-04,2020-03-14\nCIV,12,1250\nTurkey,,1234567",
        "date,Ivory Coast,Turkey,World\n2020-03-04,12,,12\n2020-03-14,1250,1234567,1235817",
    ],
)
def test_wide_tables_read_as_long_ones_once_their_counts_are_named(write, wide):
    with pytest.raises(og.InputError, match="--counts total or --counts new"):
        read(write("wide.csv", wide))
    assert read(write("wide.csv", wide), counts="total") == EXPECTED


def test_a_cyrillic_code_page_is_found(write):
    content = "place;date;total_cases\nРоссия;2020-03-14;59\n".encode("cp1251")
    assert read(write("a.csv", content)) == [("RUS", "2020-03-14", 59)]


def test_an_unsettled_date_names_its_flag(write):
    path = write("a.csv", "place,date,total_cases\nItaly,03/04/2020,5")
    with pytest.raises(
        og.InputError, match=r"a.csv, row 2.*4 March 2020 or 3 April 2020.*--date-order"
    ):
        read(path)
    assert read(path, date_order="dmy")[0][1] == "2020-04-03"
    assert read(path, date_order="mdy")[0][1] == "2020-03-04"


def test_dates_that_a_spreadsheet_half_converted_are_noticed(write):
    rows = "Italy,1/31/20,1\nItaly,2020-01-02,2\nItaly,2020-03-02,3"
    with pytest.raises(og.InputError, match="swapped by a spreadsheet"):
        read(write("a.csv", f"place,date,total_cases\n{rows}"))


def test_an_unsettled_decimal_mark_names_its_flag(write):
    path = write("a.csv", "origin;destination;passengers\nFCO;MAD;1.234")
    with pytest.raises(og.InputError, match="--decimal"):
        og.preview(path)
    assert [og.preview(path, decimal=mark)["passengers"][0] for mark in ".,"] == [1.234, 1234]
    settled = write("b.csv", "origin;destination;passengers\nFCO;MAD;1.234\nFCO;BCN;12,5")
    assert og.preview(settled)["passengers"].tolist() == [1234, 12.5]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Itlay,2020-03-14,5", r'row 3: no place called "Itlay". Did you mean Italy'),
        ("Italy,2020-02-30,5", r'row 3, column "date": "2020-02-30" is not a date'),
        ("Italy,,5", "row 3: the date is empty"),
        (",2020-03-14,5", "row 3: the place is empty"),
        ("Italy,2020-03-14,many", r'row 3, column "total_cases": "many" is not a number'),
        ("Italy,2020-03-14,-5", "row 3.*negative"),
        ("Italy,2020-03-14,2.5", "row 3.*not a whole number"),
        ("Italy,2020-03-14,1,250", "row 3: it has 4 cells, but the header has 3"),
        ("Spain,2020-03-14,2", "row 2 and 3: Spain has different counts"),
        ("Italy,13/03/2020,1\nItaly,03/14/2020,2", "not a date in the order"),
    ],
)
def test_bad_input_names_the_file_the_row_and_the_cause(write, rows, message):
    path = write("cases.csv", f"place,date,total_cases\nSpain,2020-03-14,1\n{rows}")
    with pytest.raises(og.InputError, match=f"^cases.csv, .*{message}"):
        read(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"place,date,total_cases\n", "no rows"),
        (b"<!DOCTYPE html><html>Sign in</html>", "web page"),
        (b"\x89PNG\x00\x00\x01\x02abcdefgh", "not a table"),
        (b"a,b\n1,2\n", 'columns seem to be "a" and "b"'),
        (b"place,date,cases\nItaly,2020-03-14,5\n", "--counts"),
        (gzip.compress(text().encode())[:-12], "cut off"),
        (b'[{"place": "Italy", "date"', "cut off"),
        (b"a" * 2_100_000, "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_usable_table_is_refused(write, content, message):
    with pytest.raises(og.InputError, match=message):
        read(write("a.csv", content))


def test_files_past_the_limits_are_refused(write, tmp_path):
    with (huge := tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    with xlsxwriter.Workbook(corners := tmp_path / "corners.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    bomb = bytes(150_000_000)
    many_rows = write("rows.csv", b"\n" * (limits.ROWS + 2))
    for path in (
        huge,
        corners,
        many_rows,
        write("a.gz", gzip.compress(bomb, 6)),
        write("a.zip", zipped(a=bomb)),
    ):
        with pytest.raises(og.InputError, match="past the limit"):
            read(path)


def table_or_clear_error(path, content):
    path.write_bytes(content)
    try:
        assert len(og.preview(path)) > 0
    except og.InputError as error:
        assert str(error).startswith(path.name)


@settings(max_examples=150)
@given(
    st.sampled_from(
        [b"", b"\x1f\x8b", b"PK\x03\x04", b"PAR1", b"\xff\xfe", b"[", b"{", b"\xd0\xcf\x11\xe0"]
    ),
    st.binary(),
)
def test_any_bytes_give_a_table_or_a_clear_error(tmp_path, opening, rest):
    table_or_clear_error(tmp_path / "any.csv", opening + rest)


@settings(max_examples=250)
@given(st.sampled_from(list(FORMS)), st.floats(0, 1), st.integers(0, 12), st.binary(max_size=4))
def test_any_damage_to_a_good_file_gives_a_table_or_a_clear_error(
    tmp_path, form, where, cut, added
):
    content = as_bytes(form)
    at = int(where * len(content))
    table_or_clear_error(tmp_path / "any.csv", content[:at] + added + content[at + cut :])


HEADERS = [
    "place,date,new_cases,population",
    "origin,destination,passengers,date",
    "Province/State,Country/Region,1/22/20,1/23/20",
    "country,date,age,status",
    "date,Italy,Spain,World",
]
CELLS = st.sampled_from(
    ["", "Italy", "World", "FCO", "MAD", "2020-01-22", "7", "-1", "1.5", "NA"]
) | st.text(max_size=5)


@settings(max_examples=200)
@given(st.sampled_from(HEADERS), st.lists(st.lists(CELLS, min_size=4, max_size=4), max_size=3))
def test_any_cells_under_a_known_header_give_a_table_or_a_clear_error(tmp_path, header, rows):
    table_or_clear_error(
        tmp_path / "total_cases.csv", "\n".join([header, *map(",".join, rows)]).encode()
    )


@pytest.mark.parametrize("name", ["*Italy", "**Italy**"])
def test_a_starred_name_with_its_counts_is_data_and_its_footnote_is_not(write, name):
    text = f"place,date,total_cases\n{name},2020-03-01,5\n* Provisional, as of March, 2020"
    assert og.preview(write("a.csv", text))[["place", "total_cases"]].values.tolist() == [
        ["ITA", 5]
    ]
