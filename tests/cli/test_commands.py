import csv
import io
import json
import shlex

import pandas as pd
import pytest

import outbreakgraph as og
from outbreakgraph.loaders import sample as public
from tests.support import column

THREE_LINES = "place,date,total_cases\nUganda,2026-09-01,4\nUganda,2026-09-08,31"


def test_results_go_to_standard_output_and_notes_to_standard_error(small, cli):
    expected = column(og.risk(small), "risk")
    as_csv, as_json, table = (
        cli("risk", "--format", f, home=small.home) for f in ("csv", "json", "table")
    )
    assert {
        row["id"]: float(row["risk"]) for row in csv.DictReader(io.StringIO(as_csv.stdout))
    } == expected
    assert {row["id"]: row["risk"] for row in json.loads(as_json.stdout)} == expected
    assert (
        "Spain" in table.stdout
        and "Outbreak: flu" in as_csv.stderr
        and "Outbreak: flu" not in table.stdout
    )


def test_files_are_written_by_their_ending(small, cli, tmp_path):
    for name, read in [
        ("a.xlsx", lambda p: pd.read_excel(p, engine="calamine")),
        ("a.parquet", pd.read_parquet),
    ]:
        done = cli(
            "risk", "--start", "2020-02-21", "--close", "airport:CDG", "-o", name, home=small.home
        )
        assert (done.returncode, done.stdout) == (0, "")
        assert len(read(tmp_path / name)) == 6


@pytest.mark.parametrize(
    "arguments",
    [
        ["risk", "--to", "Spian"],
        ["risk", "--by", "city"],
        ["risk", "--output", "a.doc"],
        ["load", "missing.csv"],
        ["query", "CREATE (n)"],
        ["remove", "--outbreak", "flu"],
        ["sync", "--every", "often"],
        ["ui", "--host", "0.0.0.0"],
    ],
    ids=" ".join,
)
def test_bad_input_exits_with_2_and_no_traceback(small, cli, arguments):
    done = cli(*arguments, home=small.home)
    assert (done.returncode, done.stdout) == (2, "")
    assert "Error" in done.stderr and "Traceback" not in done.stderr


def test_debug_shows_the_traceback(cli):
    assert "Traceback" in cli("load", "missing.csv", "--debug").stderr


def test_a_dry_run_needs_no_database(cli, write, tmp_path):
    done = cli(
        "load", write("a.csv", THREE_LINES), "--dry-run", "--format", "csv", home=tmp_path / "home"
    )
    assert done.stdout.splitlines()[:2] == [
        "place,date,total_cases,total_deaths,total_recovered",
        "UGA,2026-09-01,4,,",
    ]
    assert not (tmp_path / "home").exists()


def test_remove_asks_first(small, cli):
    assert cli("remove", "--outbreak", "flu", home=small.home, stdin="n\n").returncode == 1
    assert len(og.cases(small)) == 3
    assert cli("remove", "--outbreak", "flu", home=small.home, stdin="y\n").returncode == 0
    assert og.datasets(small)["name"].tolist() == ["air"]


def test_query_parameters_are_json_or_else_text(graph, cli):
    done = cli(
        "query",
        "RETURN $n + 1 AS n, $s AS s",
        "--param",
        "n=2",
        "--param",
        "s=a=b",
        "--format",
        "json",
        home=graph.home,
    )
    assert json.loads(done.stdout) == [{"n": 3, "s": "a=b"}]


def test_three_typed_lines_and_the_downloaded_default_network_give_a_ranking(
    graph, cli, write, web, data, tmp_path
):
    web.replies = {
        f"/{f.folder}/{f.name}": (data / "sample" / f.name).read_bytes() for f in public.NETWORK
    }
    settings = {"OUTBREAKGRAPH_DATA_MIRROR": web.url, "OUTBREAKGRAPH_CACHE": tmp_path / "cache"}
    done = cli(
        "load", write("ebola.csv", THREE_LINES), "--default-network", home=graph.home, **settings
    )
    assert done.returncode == 0, done.stderr
    assert og.datasets(graph).query("kind == 'outbreak'")["name"].tolist() == ["ebola"]
    assert "KEN" in set(og.risk(graph)["id"][:3])
    assert "world could not be built" in done.stderr  # the mirror has only OpenFlights' files
    assert "ebola.csv: read" in done.stderr and "codeshares" not in done.stderr
    assert "codeshares" in " ".join(og.datasets(graph).attrs["notes"])


def test_a_download_that_fails_its_hash_is_not_kept(web, tmp_path, monkeypatch):
    web.replies = {f"/{file.folder}/{file.name}": b"other\n" for file in public.NETWORK}
    monkeypatch.setenv("OUTBREAKGRAPH_DATA_MIRROR", web.url)
    monkeypatch.setenv("OUTBREAKGRAPH_CACHE", str(tmp_path))
    with pytest.raises(og.DownloadError, match="pinned SHA-256"):
        public.obtain(public.NETWORK)
    assert list((tmp_path / "sample").iterdir()) == []


def test_a_demo_that_cannot_download_runs_a_simulation_that_is_always_labelled(
    graph, cli, tmp_path
):
    done = cli("demo", home=graph.home, OUTBREAKGRAPH_CACHE=tmp_path / "cache")
    assert done.returncode == 0 and "Running a simulated outbreak" in done.stderr
    assert done.stdout.count("SIMULATED") == 2 and "Try next" in done.stdout
    assert og.datasets(graph)["name"].tolist() == ["simulated", "simulated"]
    for result in (
        og.risk(graph),
        og.cases(graph),
        og.communities(graph),
        og.query(graph, saved="first-cases"),
    ):
        assert set(result["data"]) == {"simulated"}
    assert og.risk(graph, date="2020-03-31", flights="all")["passengers"].sum() == pytest.approx(
        12e6, rel=0.2
    )  # 4.5 billion a year
    assert og.cases(graph)["total_cases"].max() < 1e6
    tried = [
        shlex.split(line, comments=True)[3:]
        for line in done.stdout.split("Try next:\n")[1].splitlines()
    ]
    (tmp_path / "my-cases.csv").write_text(THREE_LINES)
    assert tried.pop() == ["ui"]
    for arguments in tried:
        assert (arguments, cli(*arguments, home=graph.home).returncode) == (arguments, 0)
    assert og.demo(graph, simulated=True)[["added", "changed"]].to_numpy().sum() == 0


def test_standard_output_holds_only_the_result_of_a_search(sample, cli):
    done = cli(
        "optimise", "--to", "Kenya", "--date", "2020-02-22", "--format", "json", home=sample.home
    )
    assert json.loads(done.stdout)[0]["closure"].startswith("route:")
