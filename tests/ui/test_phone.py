from itertools import pairwise

from plotly.subplots import make_subplots

from outbreakgraph.ui import phone


def test_panels_stand_one_below_another_with_their_titles():
    made = make_subplots(2, 2, subplot_titles=list("abcd"), shared_xaxes=True, shared_yaxes=True)
    phone.fit(made.update_layout(height=500))
    rows = [axis.domain for axis in made.select_yaxes()]
    assert all(upper[0] > lower[1] for upper, lower in pairwise(rows))
    assert {(axis.domain, axis.showticklabels) for axis in made.select_xaxes()} == {((0, 1), True)}
    assert [(title.text, title.y) for title in made.layout.annotations] == [
        (name, top) for name, (_, top) in zip("abcd", rows, strict=True)
    ]


def test_a_single_column_keeps_its_layout():
    made = make_subplots(3, 1)
    before = [axis.domain for axis in made.select_yaxes()]
    phone.fit(made.update_layout(height=500))
    assert [axis.domain for axis in made.select_yaxes()] == before
