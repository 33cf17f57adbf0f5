"""Loads can be taken back, and past days read as they stood."""

import datetime as dt
import os
import pty
import random
import subprocess
import sys
from collections import Counter

import pandas as pd
import pytest

import outbreakgraph as og
from outbreakgraph.graph import transactions
from tests.support import column, cypher

DAYS = [f"2024-05-0{day}" for day in range(1, 6)]
PUBLISHED = [f"2024-06-0{day}" for day in range(1, 6)]
AIRPORTS = ["FCO", "MAD", "CDG", "NBO"]


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def totals(graph, **arguments):
    return column(og.cases(graph, by="place", **arguments), "total_cases")


def state_of(graph):
    """All that is stored, history included, whatever ids the nodes have."""
    nodes = cypher(
        graph, "MATCH (n) WHERE NOT n:Revision RETURN elementId(n), labels(n), properties(n)"
    )
    text = {id_: repr((sorted(labels), sorted(facts.items()))) for id_, labels, facts in nodes}
    links = cypher(
        graph, "MATCH (a)-[r]->(b) RETURN elementId(a), type(r), elementId(b), properties(r)"
    )
    linked = [repr((text[a], kind, text[b], sorted(facts.items()))) for a, kind, b, facts in links]
    return Counter([*text.values(), *linked])


def any_load(rng):
    """A file's name and text, and the arguments that load it."""
    pairs = rng.sample([(a, b) for a in AIRPORTS for b in AIRPORTS if a != b], 4)
    places = rng.sample(["Italy", "Spain", "Lombardy", "Peru"], 2)
    counts = [(p, day, rng.randint(0, 3)) for p in places for day in rng.sample(DAYS, 3)]
    measure = rng.choice(["total_cases", "new_cases", "total_deaths"])
    outbreak = {"outbreak": rng.choice("ab"), "as_of": rng.choice([None, *PUBLISHED])}
    editions = [(day, *row) for day in rng.sample(PUBLISHED, 2) for row in rng.sample(counts, 4)]
    cases = ("c.csv", table(f"place,date,{measure}", counts), outbreak)
    routes = [(*pair, rng.randint(1, 3), *sorted(rng.sample(DAYS, 2))) for pair in pairs]
    flights = [(*pair, rng.choice(DAYS[:2]), rng.randint(1, 3)) for pair in pairs]
    listed = [("AZ", 1, a, 1, b, 2, "", 0, 320) for a, b in pairs]
    links = [("Italy", place, DAYS[0]) for place in rng.choices(["Peru", "Spain"], k=3)]
    index = [(p, "NAT_TOTAL", rng.randint(1, 2), 5) for p in rng.sample(["ITA", "ESP", "KEN"], 2)]
    return rng.choice(
        [
            cases,
            cases,
            ("e.csv", table(f"as_of,place,date,{measure}", editions), {"outbreak": "a"}),
            ("r.csv", table("origin,destination,passengers,first,last", routes), {"network": "r", "per": "day"}),
            ("f.csv", table("origin,destination,date,seats", flights), {"network": "f"}),
            ("p.csv", table("place,population", [(p, rng.randint(1, 9) * 10**7) for p in places]), {}),
            ("s.csv", table("aircraft,seats", [("320", rng.randint(150, 152))]), {}),
            ("routes.dat", table("AZ,1,FCO,1,MAD,2,,0,320", listed), {"network": "o"}),
            ("i.csv", table("source,target,date", links), {"outbreak": "a"}),
            ("stringency.csv", table("country_code,jurisdiction,01Jan2020,02Jan2020", index), {}),
        ]
    )  # fmt: skip


@pytest.mark.parametrize("seed", range(3))
def test_any_loads_undone_one_by_one_pass_back_through_the_same_states(graph, write, seed):
    rng, states = random.Random(seed), []
    for _ in range(14):
        states.append(state_of(graph))
        name, text, arguments = any_load(rng)
        og.load(graph, write(name, text), **arguments)
    for earlier in reversed(states):
        og.undo(graph)
        assert state_of(graph) == earlier
    with pytest.raises(og.InputError, match="nothing to undo"):
        og.undo(graph)


@pytest.mark.parametrize("measure", ["total_cases", "new_cases"])
def test_editions_in_any_order_give_each_day_the_latest_figure_published_by_then(
    graph, write, measure
):
    rng = random.Random(measure)
    editions = {}
    for day in PUBLISHED:
        first = rng.randrange(3)
        places = ["ITA", *rng.sample(["ESP", "PER"], 1)]
        editions[day] = {(p, d): rng.randint(1, 2) for p in places for d in DAYS[first : first + 3]}
    for day in rng.sample(PUBLISHED, len(PUBLISHED)):
        text = table(f"place,date,{measure}", [(*key, n) for key, n in editions[day].items()])
        og.load(graph, write("flu.csv", text), outbreak="flu", as_of=day)

    known = {}
    for day in [*PUBLISHED, None]:
        known |= editions.get(day, {})
        expected = pd.Series(known).sort_index()
        if measure == "new_cases":
            expected = expected.groupby(level=0).cumsum()
        found = og.cases(graph, start=min(d for _, d in known), as_of=day)
        found = found.set_index(["id", found["date"].astype("str")])["total_cases"]
        assert found[expected.index].tolist() == expected.tolist(), day


@pytest.fixture
def revised(small, write):
    """Italy had 1,000 cases on 22 February, as published the next day, and 1,400 a week later."""
    text = write("flu.csv", "")
    og.remove(small, outbreak="flu")
    rows = "place,date,total_cases,population\nItaly,2020-02-15,200,60000000\n"
    text.write_text(rows + "Italy,2020-02-22,1000,60000000")
    og.load(small, text, as_of="2020-02-23")
    text.write_text(rows + "Italy,2020-02-22,1400,60000000\nItaly,2020-02-29,3000,60000000")
    og.load(small, text, as_of="2020-03-01")
    return small


def test_an_analysis_as_of_a_day_knows_neither_later_reports_nor_revisions(revised):
    then = og.risk(revised, as_of="2020-02-29", to="Spain")
    assert then["risk"].tolist() == pytest.approx([1400 * 3.75 * 800 / 60e6])
    assert "22 February" in then.attrs["title"]
    assert "as they stood on 29 February 2020" in " ".join(then.attrs["notes"])
    now = og.risk(revised, date="2020-02-22", to="Spain")
    assert now["risk"].tolist() == pytest.approx([1400 * 3.75 * 1200 / 60e6])
    assert cypher(revised, "MATCH (r:Report) RETURN sum(r.total_cases)") == [(4600,)]
    with pytest.raises(og.InputError, match="history begins on 2020-02-23"):
        og.risk(revised, as_of="2020-02-22")
    with pytest.raises(og.InputError, match="Leave out --as-of"):
        og.centrality(revised, as_of="2020-02-29", write=True)


def test_history_lists_the_loads_and_a_places_revisions(revised):
    latest = og.history(revised).iloc[0]
    assert latest[["name", "added", "changed", "unchanged"]].tolist() == ["flu", 1, 1, 1]
    (revision,) = og.history(revised, place="Italy").itertuples()
    assert (revision.before, revision.after, revision.load) == (1000, 1400, latest["load"])
    assert (revision.date, revision.as_of) == (
        pd.Timestamp("2020-02-22"),
        pd.Timestamp("2020-03-01"),
    )


def test_dropped_history_is_gone_and_what_came_after_it_stays(revised, write):
    og.load(revised, write("flu.csv", "place,date,total_cases\nItaly,2020-02-22,1500"))
    assert og.drop_history(revised, before="2020-03-02") == 1
    assert totals(revised, as_of="2020-03-01", date="2020-02-22") == {"ITA": 1400}
    with pytest.raises(og.InputError, match="history begins on 2020-03-01"):
        og.cases(revised, as_of="2020-02-29")
    og.undo(revised)
    assert totals(revised, date="2020-02-22") == {"ITA": 1400}
    with pytest.raises(og.InputError, match="cannot be undone"):
        og.undo(revised)


def test_a_removal_takes_the_history_with_it_and_ends_undoing(revised):
    og.remove(revised, outbreak="flu")
    assert cypher(revised, "MATCH (n:FormerReport|Vintage) RETURN count(n)") == [(0,)]
    with pytest.raises(og.InputError, match="after `remove`"):
        og.undo(revised)


WRONG = "place,date,total_cases\nItaly,2020-02-15,2\nItaly,2020-02-22,9"


def test_a_large_change_is_asked_about_before_anything_is_written(small, write):
    before, asked = state_of(small), []
    with pytest.raises(og.InputError, match="Nothing was changed"):
        og.load(small, write("flu.csv", WRONG), confirm=asked.append)
    assert "Italy on 2020-02-22: from 1,000 to 9" in asked[0] and state_of(small) == before

    modest = write(
        "flu.csv", "place,date,total_cases\nItaly,2020-02-22,1100\nItaly,2020-02-29,9000"
    )
    og.load(small, modest, confirm=asked.append)
    assert len(asked) == 1
    monthly = write("air.csv", "origin,destination,passengers,airline\nFCO,MAD,31000,IB")
    assert "from 1,000 to 31,000. `outbreakgraph undo`" in og.load(small, monthly).attrs["notes"][0]


def test_the_commands_ask_on_a_terminal_and_only_warn_unattended(small, write, cli):
    path = write("flu.csv", WRONG)
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"n\n")
    command = [sys.executable, "-m", "outbreakgraph", "load", path, "--home", small.home]
    still = os.environ | {"TERM": "dumb"}  # or the progress bar fills the terminal's buffer
    asked = subprocess.run(command, stdin=terminal, stderr=terminal, env=still, timeout=120)
    assert asked.returncode == 1
    assert b"Go ahead?" in os.read(keyboard, 100_000)
    assert "outbreakgraph undo" in cli("load", path, home=small.home).stderr
    assert "--yes" in cli("undo", home=small.home).stderr and totals(small)["ITA"] == 9
    assert cli("undo", home=small.home, stdin="y\n").returncode == 0
    assert totals(small)["ITA"] == 1000


def test_a_scheduled_load_is_undone_and_its_source_is_read_again(graph, write):
    listing = write("sources.toml", '[[source]]\npath = "flu.csv"')
    for cases in (5, 7, 5):
        write("flu.csv", f"place,date,total_cases\nItaly,2020-03-01,{cases}")
        og.sync(graph, listing)
    assert "next sync loads flu.csv again" in og.undo(graph).attrs["notes"][0]
    assert totals(graph) == {"ITA": 7}
    assert og.sync(graph, listing)["changed"].tolist() == [1]


def test_a_load_or_an_undo_that_broke_off_between_transactions_is_undone_whole(
    small, write, monkeypatch
):
    before = state_of(small)
    monkeypatch.setattr(transactions, "ONE_TRANSACTION_ROWS", 1)
    monkeypatch.setattr(transactions, "_LATER_TRANSACTION_ROWS", 1)
    files = [
        write("flu.csv", WRONG),
        write("air.csv", "origin,destination,passengers\nLIM,NBO,5\nNBO,LIM,5"),
    ]
    real_commit = transactions.Writer.commit

    def commit_and_die(writer):
        real_commit(writer)
        raise KeyboardInterrupt

    for broken in (lambda: og.load(small, files), lambda: og.undo(small)):
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(transactions.Writer, "commit", commit_and_die)
            broken()
        assert "unfinished" in " ".join(og.cases(small).attrs["notes"])
    og.undo(small)
    assert state_of(small) == before


def test_an_as_of_column_is_the_date_unless_another_column_is(graph, write):
    alone = og.preview(write("a.csv", "place,as_of,total_cases\nItaly,2020-03-01,5"))
    assert alone["date"].tolist() == [pd.Timestamp("2020-03-01")]
    tomorrow_or_later = dt.date.today() + dt.timedelta(days=3)
    with pytest.raises(og.InputError, match="still to come"):
        og.load(
            graph,
            write("b.csv", f"as_of,place,date,total_cases\n{tomorrow_or_later},Italy,2020-03-01,5"),
        )


def test_the_hubs_file_gives_each_mondays_figures_back(graph, data):
    path = data / "truth" / "hub" / "known-each-monday.csv.gz"
    og.load(graph, path)
    published = pd.read_csv(path, parse_dates=["week_end"])
    for monday, rows in published.groupby("as_of"):
        latest = rows[rows["week_end"] == rows["week_end"].max()]
        found = og.cases(graph, as_of=monday)
        assert column(found, "total_cases") == rows.groupby("place")["new_cases"].sum().to_dict(), (
            monday
        )
        assert column(found, "new_cases") == column(latest, "new_cases", "place"), monday
