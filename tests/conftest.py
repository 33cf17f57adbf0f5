"""Real Neo4j servers, real data and a local web server. Nothing here is a mock."""

import gc
import os
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, settings

import outbreakgraph as og
from outbreakgraph.graph.server import LocalServer
from tests.commands import run_command
from tests.support import WebServer, contents, neo4j_container, wipe

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

DATA = os.environ.get("OUTBREAKGRAPH_DATA")
# The jars are checked by their hashes, so Java need not check their code again at each start.
UNVERIFIED = "-XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote"
# Neo4j would plan every query anew as a database is emptied and filled, and for each length of a list.
PLANNED_ONCE = "dbms.cypher.min_replan_interval=2h\ninternal.cypher.use_parameter_size=false"


def pytest_configure():
    # With a worker on every core, more threads only wait for one another. The workers inherit this.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """In a run on several processes, the tests of one server stay together, so it starts once."""
    for item in items:
        if shared := {"_large", "server", "_scratch"} & set(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group(min(shared)))
    items.sort(key=lambda item: "before_the_sample" not in item.fixturenames)


def pytest_runtest_setup():
    """What earlier tests left stays out of the collector's way. Streamlit runs it for every page."""
    gc.set_threshold(100_000)
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and os.environ.get("CI") and not item.get_closest_marker("docker"):
        report.outcome, report.longrepr = (
            "failed",
            f"Under CI nothing may skip: {report.longrepr[2]}",
        )
    return report


@pytest.fixture(scope="session", autouse=True)
def _isolated(tmp_path_factory):
    """No test can reach the developer's own database, or an outside host."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        for name in ("OUTBREAKGRAPH_DATA", "OUTBREAKGRAPH_UI_PASSWORD"):
            patch.delenv(name, raising=False)
        patch.setenv("OUTBREAKGRAPH_HOME", str(tmp_path_factory.mktemp("unused-home")))
        # Servers this short-lived never earn back the time of Java's optimising compiler.
        patch.setenv("JAVA_TOOL_OPTIONS", f"-XX:TieredStopAtLevel=1 {UNVERIFIED}")
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
        with WebServer() as nothing:
            patch.setenv("OUTBREAKGRAPH_DATA_MIRROR", nothing.url)
            yield


@pytest.fixture(scope="session")
def data():
    if not DATA or not Path(DATA, "formats").is_dir():
        pytest.skip(
            "OUTBREAKGRAPH_DATA does not name a folder with sample/, formats/ and reference/"
        )
    return Path(DATA).resolve()


@pytest.fixture(scope="session")
def new_home(tmp_path_factory):
    """Makes home folders, and stops their servers when the run ends."""
    homes = []

    def make(name="home"):
        homes.append(tmp_path_factory.mktemp("homes") / name)
        return homes[-1]

    yield make
    for home in homes:
        LocalServer(home).stop()


@pytest.fixture(scope="session")
def _scratch(new_home):
    """With OUTBREAKGRAPH_TEST_DOCKER set, this is the compose file's image and not our own server."""
    with neo4j_container() if os.environ.get("OUTBREAKGRAPH_TEST_DOCKER") else nullcontext():
        home = new_home("a home with spaces and ü")
        (home / "neo4j" / "conf").mkdir(parents=True)
        (home / "neo4j" / "conf" / "extra.conf").write_text(PLANNED_ONCE)
        graph = og.connect(home)
        yield graph
        graph.close()


@pytest.fixture
def graph(_scratch):
    """An empty database."""
    wipe(_scratch)
    return _scratch


@pytest.fixture(scope="session")
def _large(new_home, data):
    """The server for real data, which does need the optimising compiler."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JAVA_TOOL_OPTIONS", UNVERIFIED)
        graph = og.connect(new_home())
    with graph:
        yield graph


@pytest.fixture
def before_the_sample(_large):
    """An empty database, for one test. The default networks that it loads are kept for the sample."""
    assert og.datasets(_large).empty
    yield _large
    for name in og.datasets(_large).query("kind == 'outbreak'")["name"]:
        og.remove(_large, outbreak=name)


@pytest.fixture(scope="session")
def sample(_large, data):
    """COVID-19 on the default networks. Tests must leave it as it is."""
    og.demo(_large, data=data)
    return _large


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        if isinstance(text, str):
            text = "".join(f"{line.strip(' ')}\n" for line in text.strip().splitlines()).encode()
        path.write_bytes(text)
        return path

    return write


@pytest.fixture(scope="session")
def _holding(_scratch):
    """Gives the database with only these files in it. One that a test left so is not loaded again."""
    last = {}

    def holding(files):
        texts = [file.read_bytes() for file in files]
        if last.get("texts") != texts or last["contents"] != contents(_scratch):
            wipe(_scratch)
            og.load(_scratch, files)
            last.update(texts=texts, contents=contents(_scratch))
        return _scratch

    return holding


@pytest.fixture
def small(_holding, write):
    """Three countries whose risk can be worked by hand: Italy's share is 3.75 × 800 / 60 million."""
    cases = """place,date,total_cases,population
        Italy,2020-02-15,200,60000000
        Italy,2020-02-22,1000,60000000
        Spain,2020-02-15,0,50000000
        Spain,2020-02-22,40,50000000
        France,2020-02-15,10,70000000
        France,2020-02-22,150,70000000"""
    flights = """origin,destination,passengers,airline,minutes
        FCO,MAD,1000,IB,0
        FCO,BCN,400,VY,0
        MXP,CDG,600,AF,0
        CDG,MAD,2000,AF,0
        MAD,FCO,1000,IB,0
        MAD,BCN,5000,IB,0
        FRA,MAD,300,LH,0"""
    return _holding([write("flu.csv", cases), write("air.csv", flights)])


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in a process of its own."""

    def run(*arguments, home=None, stdin="", **environment):
        where = ["--home", str(home)] if home else []
        return run_command(
            [*map(str, arguments), *where],
            folder=tmp_path,
            environment=os.environ | {name: str(value) for name, value in environment.items()},
            stdin=stdin,
        )

    return run


@pytest.fixture
def web():
    with WebServer() as server:
        yield server


@pytest.fixture
def waves(_holding, write):
    """Eight countries that are reached one after another, whose cases swing in two rival rhythms."""
    random = np.random.default_rng(0)
    days, rhythms = pd.date_range("2021-01-01", periods=70), random.uniform(0.2, 1.8, (2, 70))
    ends = {
        "ITA": "FCO",
        "ESP": "MAD",
        "FRA": "CDG",
        "DEU": "FRA",
        "KEN": "NBO",
        "PER": "LIM",
        "JPN": "NRT",
        "IND": "DEL",
    }
    age = np.arange(70) - 7 * np.arange(8)[:, None] + 1
    new = np.where(age > 0, 1 + random.poisson(200 * rhythms[np.arange(8) % 2]), 0)
    cases = pd.DataFrame(
        new.cumsum(axis=1), pd.Index(ends, name="place"), days.rename("date")
    ).stack()
    pairs = [
        (a, b) for a in ends.values() for b in ends.values() if a != b and random.random() < 0.6
    ]
    flights = "origin,destination,passengers\n" + "".join(
        f"{a},{b},{random.integers(100, 900)}\n" for a, b in pairs
    )
    return _holding(
        [write("flu.csv", cases.rename("total_cases").to_csv()), write("air.csv", flights)]
    )
