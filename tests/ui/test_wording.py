"""The UI never tells anyone to use a flag."""

import ast
import re
from pathlib import Path

import pytest

import outbreakgraph as og
from outbreakgraph.figures.maps import country_centres
from outbreakgraph.ui.wording import for_page


@pytest.mark.parametrize(
    ("message", "said"),
    [
        (
            "It is unclear. Say which with --counts new.",
            "It is unclear. Say which with “Counts: New cases”.",
        ),
        ("Cut off at 10 rows. --max-rows raises the cap.", "Cut off at 10 rows."),
        (
            "None. Get one with `outbreakgraph load --default-network`.",
            "None. Get one on the Data page.",
        ),
        ("a--b.csv, row 3: it is empty.", "a--b.csv, row 3: it is empty."),
    ],
)
def test_advice_names_a_control_or_is_left_out(message, said):
    assert for_page(message) == said


def test_no_message_in_the_package_keeps_its_flag():
    texts = [
        node.value
        for path in Path(og.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and " --" in node.value
    ]
    assert len(texts) > 100
    assert [text for text in texts if re.search(r"(?<![\w-])--[a-z]", for_page(text))] == []


def test_french_guiana_is_a_shape_of_its_own():
    assert country_centres().loc["GUF"].tolist() == pytest.approx([-53, 4], abs=1)
