"""The network `world` from its real sources, and what happens without them."""

import io
import tarfile
from urllib.parse import urlsplit

import pytest

import outbreakgraph as og
from outbreakgraph.loaders.world import sources
from tests.support import column

BEFORE, AFTER = "2020-01-25", "2023-03-09"


def arriving(graph, date, **view):
    return column(og.risk(graph, date=date, **view), "passengers")


def test_it_is_the_default_and_openflights_still_answers_to_its_name(sample):
    notes = " ".join(og.risk(sample, date="2020-02-22").attrs["notes"])
    assert "Network: world" in notes and "December 2019, which ends 53 days before" in notes
    queried = og.query(sample, saved="routes-between", param={"date": "2020-02-22"})
    assert "December 2019, which ends 53 days before" in " ".join(queried.attrs["notes"])
    older = og.risk(sample, date="2020-02-22", network="openflights")
    assert "date from 2014" in " ".join(older.attrs["notes"])


def test_it_carries_about_as_many_as_flew_in_2019(sample):
    """ICAO counted 4.5 billion passengers, 1.85 billion of them international."""
    assert sum(arriving(sample, BEFORE, flights="all").values()) * 365 == pytest.approx(
        4.5e9, rel=0.1
    )
    assert sum(arriving(sample, BEFORE).values()) * 365 == pytest.approx(1.85e9, rel=0.1)


def test_airspace_that_closed_is_closed_only_since(sample):
    assert "UKR" in arriving(sample, BEFORE) and "UKR" not in arriving(sample, AFTER, flights="all")
    from_abroad = {
        day: arriving(sample, day, to="Russia", by="source") for day in ("2020-03-10", AFTER)
    }
    assert "DEU" in from_abroad["2020-03-10"] and "DEU" not in from_abroad[AFTER]
    assert "TUR" in from_abroad[AFTER]


def test_an_airline_can_be_named_and_closed(sample):
    view = {"date": AFTER, "to": "Qatar"}
    by_airline = og.risk(sample, by="airline", **view).set_index("id")
    assert by_airline["passengers"].idxmax() == "QR"
    closed = og.risk(sample, close="airline:QR", **view)
    assert closed["change"][0] == pytest.approx(-by_airline.at["QR", "risk"])


def test_hubs_pass_on_most_of_their_passengers_and_holiday_airports_few(sample):
    view = {"by": "airport", "flights": "all"}
    landing, staying = (arriving(sample, BEFORE, connections=c, **view) for c in (False, True))
    passed_on = {id_: 1 - staying[id_] / landing[id_] for id_ in ("DOH", "ADD", "LGW", "PMI")}
    assert min(passed_on["DOH"], passed_on["ADD"]) > 0.5
    assert max(passed_on["LGW"], passed_on["PMI"]) < 0.2
    assert 1.15 < sum(landing.values()) / sum(staying.values()) < 1.4


def test_a_repacked_archive_is_fetched_once_and_an_altered_one_is_refused(
    data, web, tmp_path, monkeypatch
):
    repacked = io.BytesIO()
    with (
        tarfile.open(data / "air" / sources.CALLSIGNS_2022.name) as original,
        tarfile.open(fileobj=repacked, mode="w:gz", compresslevel=1) as copy,
    ):
        for member in original:
            copy.addfile(member, original.extractfile(member))
    paths = {archive: urlsplit(archive.urls[-1]).path for archive in sources.ARCHIVES}
    web.replies = {
        paths[sources.SEATS]: (data / "air" / sources.SEATS.name).read_bytes(),
        paths[sources.CALLSIGNS_2022]: repacked.getvalue(),
        paths[sources.CALLSIGNS_NOW]: repacked.getvalue(),
    }
    monkeypatch.setenv("OUTBREAKGRAPH_DATA_MIRROR", web.url)
    monkeypatch.setenv("OUTBREAKGRAPH_CACHE", str(tmp_path))
    obtained = sources.obtain(None)
    assert "pinned SHA-256" in obtained.failures[sources.CALLSIGNS_NOW]
    assert {file.name for file in (tmp_path / "air").iterdir()} == {
        sources.SEATS.name,
        sources.CALLSIGNS_2022.name,
    }
    web.replies = {}
    assert sources.obtain(None).members == obtained.members


@pytest.mark.parametrize(
    ("had", "cost"),
    [
        (sources.SEATS, "recent years are missing"),
        (sources.CALLSIGNS_NOW, "guessed from callsigns"),
    ],
    ids=["seats", "callsigns"],
)
def test_one_source_is_enough_and_the_cost_is_stated(data, tmp_path, had, cost):
    folder = tmp_path / "data"
    folder.mkdir()
    (folder / "sample").symlink_to(data / "sample")
    (folder / had.name).symlink_to(data / "air" / had.name)
    routes = og.preview(default_network=True, data=folder)
    assert cost in " ".join(routes.attrs["notes"])
    for first in ("2019-01-01", "2024-01-01"):
        a_year = routes.loc[routes["first"] == first, "passengers"].sum() * 365
        assert a_year == pytest.approx(4.5e9, rel=0.35)


def test_a_users_own_network_called_world_is_left_as_it_is(graph, data, write):
    og.load(graph, write("mine.csv", "origin,destination,passengers\nFCO,MAD,7"), network="world")
    loaded = og.load(graph, default_network=True, data=data)
    assert "holds other routes" in loaded.attrs["notes"][0]
    networks = og.datasets(graph).query("kind == 'network'")
    assert column(networks, "rows", "name")["world"] == 1 and len(networks) == 2
