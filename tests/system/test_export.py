import csv
import io
import json

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from outbreakgraph.system import export

FORMULAS = ["=1+1", "+1", "-1+2", "@SUM(A1)", "{=1+1}", "https://example.invalid"]
FRAME = pd.DataFrame({"=name": FORMULAS, "value": [-1 / 3] * 6, "date": pd.Timestamp("2020-02-22")})


def test_csv_keeps_formulas_as_text_and_numbers_whole():
    header, *rows = csv.reader(io.StringIO(export.to_csv(FRAME)))
    assert header[0] == "'=name"
    assert [row[0] for row in rows[:4]] == ["'=1+1", "'+1", "'-1+2", "'@SUM(A1)"]
    assert (float(rows[0][1]), rows[0][2]) == (-1 / 3, "2020-02-22")


def test_a_workbook_holds_text_and_no_formula(tmp_path):
    export.write(FRAME, tmp_path / "out.xlsx")
    rows = CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_name("result").to_python()
    assert [row[0] for row in rows] == ["=name", *FORMULAS]
    assert rows[1][1] == pytest.approx(-1 / 3, rel=1e-15)


def test_json_has_null_for_unknown_and_every_digit():
    frame = FRAME.head(1).assign(count=pd.array([None], "Int64"), ratio=float("nan"))
    assert json.loads(export.to_json(frame)) == [
        {"=name": "=1+1", "value": -1 / 3, "date": "2020-02-22", "count": None, "ratio": None}
    ]


def test_parquet_takes_a_column_of_mixed_values(tmp_path):
    export.write(pd.DataFrame({"x": [1, "a", {"k": [1]}]}), tmp_path / "out.parquet")
    assert pd.read_parquet(tmp_path / "out.parquet")["x"].tolist() == ["1", "a", '{"k": [1]}']
