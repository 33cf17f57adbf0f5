import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import outbreakgraph as og
from tests.support import wait_for

TABLE = b"place,date,total_cases\nItaly,2020-03-01,5\nItaly,2020-03-02,155\n"


@pytest.fixture
def listing(web, write):
    return write(
        "sources.toml",
        f'[[source]]\nname = "web"\nurl = "{web.url}/flu.csv?key=secret"\nretries = 1\ntimeout = 0.5',
    )


def statuses(graph, listing):
    return og.sync(graph, listing)["status"].tolist()


def total(graph):
    return og.cases(graph)["total_cases"].tolist()


@pytest.mark.parametrize(
    ("given", "asked"), [("ETag", "If-None-Match"), ("Last_Modified", "If-Modified-Since")]
)
def test_an_unchanged_source_is_not_fetched_again_unless_its_data_are_gone(
    graph, web, listing, given, asked
):
    def reply(request):
        is_known = request.headers[asked] == "v1"
        request.answer(304) if is_known else request.answer(200, TABLE, **{given: "v1"})

    web.replies["/flu.csv"] = reply
    assert statuses(graph, listing) + statuses(graph, listing) == ["loaded", "unchanged"]
    og.remove(graph, outbreak="flu")
    assert statuses(graph, listing) == ["loaded"]
    assert [request.headers[asked] for request in web.requests] == [None, "v1", None]


def test_retry_after_is_obeyed(graph, web, listing):
    times = []

    def reply(request):
        times.append(time.monotonic())
        request.answer(429, Retry_After=2) if len(times) == 1 else request.answer(200, TABLE)

    web.replies["/flu.csv"] = reply
    assert statuses(graph, listing) == ["loaded"]
    assert times[1] - times[0] >= 2


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (b"", "empty"),
        (b"<html><body>Sign in</body></html>", "web page"),
        (b"place,date,total_cases\n", "no rows"),
        (lambda r: r.answer(200, TABLE[:-2], Content_Length=len(TABLE)), "cut off"),
        (lambda r: r.answer(200, TABLE[:-2], Content_Length=None), "cut off"),
        (lambda r: r.answer(200, Content_Length=10**10), "limit"),
        (lambda r: r.answer(503), "503"),
        (lambda r: r.answer(503, Retry_After=86400), "asks for a wait"),
        (lambda r: time.sleep(0.8), "no answer"),
        (None, "404"),
    ],
)
def test_a_bad_reply_changes_nothing_and_is_remembered(graph, web, listing, reply, cause):
    web.replies["/flu.csv"] = TABLE
    og.sync(graph, listing)
    web.replies["/flu.csv"] = reply
    assert statuses(graph, listing) == ["failed"]
    assert total(graph) == [155]
    last = og.sources(graph).iloc[0]
    assert cause in last["message"] and last["loaded"] and "secret" not in str(last.tolist())


def test_a_pattern_loads_new_files_and_the_latest_has_the_last_word(graph, write):
    listing = write(
        "sources.toml", '[[source]]\npath = "drop/*.csv"\noutbreak = "flu"\ncounts = "total"'
    )
    assert statuses(graph, listing) == ["unchanged"]
    for name, count in [("2", 20), ("1", 10)]:
        write(f"drop/{name}.csv", f"place,date,cases\nItaly,2020-03-01,{count}")
        assert statuses(graph, listing) == ["loaded"]
    assert statuses(graph, listing) == ["unchanged"]
    assert total(graph) == [20]


def test_overlapping_runs_take_turns(graph, web, listing):
    web.replies["/flu.csv"] = TABLE
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda _: statuses(og.Graph(graph.home), listing), range(2)))
    assert sorted(found) == [["loaded"], ["unchanged"]]


def test_one_failure_does_not_stop_the_others_and_the_exit_status_tells(graph, cli, write):
    write("flu.csv", TABLE)
    listing = write("sources.toml", '[[source]]\npath = "gone.csv"\n[[source]]\npath = "flu.csv"')
    done = cli("sync", listing, home=graph.home)
    assert done.returncode == 1 and "gone.csv failed" in done.stderr
    assert total(graph) == [155]


def test_every_keeps_it_running(graph, web, listing):
    command = [
        sys.executable,
        "-m",
        "outbreakgraph",
        "sync",
        listing,
        "--every",
        "1s",
        "--home",
        graph.home,
    ]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            wait_for(lambda: len(og.sources(graph)))
            web.replies["/flu.csv"] = TABLE
            wait_for(lambda: len(og.datasets(graph)))
        finally:
            process.terminate()
    assert total(graph) == [155]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing", "lists no source"),
        ('[[source]]\nadress = "x"', 'no key called "source.1.adress"'),
        ('[[source]]\nurl = "file:///x"', "https://"),
        ('[[source]]\npath = "a"\n[[source]]\npath = "a"', "two sources"),
        ('[[source]]\npath = "a"\ncounts = "daily"', "total or new"),
    ],
)
def test_a_wrong_list_is_refused(graph, write, text, message):
    with pytest.raises(og.InputError, match=message):
        og.sync(graph, write("sources.toml", text))
