"""Passenger tables read by what they mean: their ends, directions, strata and publishers."""

import re
import shlex

import pandas as pd
import pytest

import outbreakgraph as og
from outbreakgraph.loaders.layout import Options
from outbreakgraph.loaders.passengers import sharing
from outbreakgraph.loaders.recognise import read_file

PLAIN = "origin,destination,passengers"


@pytest.fixture
def read(write):
    return lambda text, **options: og.preview(write("air.csv", text), **options)


def flows(frame, day=None):
    if day:
        frame = frame[(frame["first"] <= day) & (frame["last"] >= day)]
    sums = frame.groupby(["origin", "destination"], observed=True)["passengers"].sum()
    return {f"{origin}-{destination}": round(n, 3) for (origin, destination), n in sums.items()}


def said(frame):
    return " ".join(frame.attrs["notes"])


def advised(read, text):
    """Read the table with the first flags that its refusal names."""
    with pytest.raises(og.InputError) as refusal:
        read(text)
    flags = re.search(r"(--\w+ ('[^']*'|[^\s.,]+) ?)+", str(refusal.value))[0]
    words, options = shlex.split(flags), {}
    for name, value in zip(words[::2], words[1::2], strict=True):
        options.setdefault(name[2:], []).append(value)
    return read(text, **{name: v[0] if name == "per" else v for name, v in options.items()})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{PLAIN}\nUGA,KEN,900\nRWA,KEN,100", {"EBB-NBO": 900, "KGL-NBO": 100}),
        (f"{PLAIN}\nUGA,KEN,900\nKWT,KEN,100", {"EBB-NBO": 900, "KWI-NBO": 100}),
        (f"{PLAIN}\nUganda,NBO,9\nTotal,NBO,9", {"EBB-NBO": 9}),
        (f"{PLAIN}\nNA,KE,9", {"WDH-NBO": 9}),
        ("from_country,to_country,pax\nPER,PAN,9", {"LIM-PTY": 9}),
        (f"{PLAIN}\nFRA,NBO,9\nHND,NBO,1", {"FRA-NBO": 9, "HND-NBO": 1}),
        (f"{PLAIN}\nBUH,NBO,9\nDoha,NBO,1\nLima,NBO,2", {"OTP-NBO": 9, "DOH-NBO": 1, "LIM-NBO": 2}),
        (f"{PLAIN}\nLima,Doha,9", {"LIM-DOH": 9}),
        (
            f'{PLAIN}\n"Portland, ME",Nairobi (NBO),9\nHeathrow,Bombay,1',
            {"PWM-NBO": 9, "LHR-BOM": 1},
        ),
        ("origin_city,origin_country,dest,pax\nHyderabad,Pakistan,NBO,9", {"HDD-NBO": 9}),
        (f"{PLAIN},origin_country\nLHR,NBO,9,GBR", {"LHR-NBO": 9}),
        ("from/to,NBO,EBB,Total\nNBO,-,5,5\nEBB,7,,7", {"NBO-EBB": 5, "EBB-NBO": 7}),
        ("destination,Kenya,Uganda\nKenya,0,5\nUganda,7,0", {"EBB-NBO": 5, "NBO-EBB": 7}),
        ("from,to,pax_out,pax_in,pax_total\nLHR,NBO,5,4,9", {"LHR-NBO": 5, "NBO-LHR": 4}),
        ("from,to,passengers (both ways)\nLHR,NBO,8", {"LHR-NBO": 4, "NBO-LHR": 4}),
        ("from,to,annual passengers (thousands)\nLHR,NBO,365", {"LHR-NBO": 1000}),
        (
            f"{PLAIN},tra_meas\nLHR,NBO,9,PAS_BRD\nLHR,NBO,4,PAS_BRD_ARR\nLHR,NBO,5,PAS_BRD_DEP",
            {"LHR-NBO": 5, "NBO-LHR": 4},
        ),
        (f"{PLAIN},way\nLHR,NBO,5,arrival\nNBO,LHR,4,departure", {"LHR-NBO": 5, "NBO-LHR": 4}),
        (f"{PLAIN},cabin\nLHR,NBO,5,Y\nLHR,NBO,4,J\nLHR,NBO,9,All", {"LHR-NBO": 9}),
        (f"{PLAIN},airline\nLHR,NBO,5,BA\nLHR,NBO,4,KQ\nLHR,NBO,9,Total", {"LHR-NBO": 9}),
        (f"{PLAIN},flight no,freight\nLHR,NBO,5,65,1\nLHR,NBO,4,67,2", {"LHR-NBO": 9}),
        (
            f"{PLAIN},sex,age\nLHR,NBO,5,F,All\nLHR,NBO,4,M,All\nLHR,NBO,3,All,0-9\nLHR,NBO,6,All,10+",
            {"LHR-NBO": 9},
        ),
    ],
)
def test_a_table_is_read_by_what_it_means(read, text, expected):
    assert flows(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{PLAIN}\nUGA,KEN,900", {"EBB-NBO": 900}),
        (f"{PLAIN}\nUGA,NBO,900", {"EBB-NBO": 900}),
        (f"{PLAIN}\nFRA,PER,900", {"FRA-PER": 900}),
        (f"{PLAIN},unit\nLHR,NBO,2,FLIGHT\nLHR,NBO,500,PAS", {"LHR-NBO": 500}),
        (f"{PLAIN},our guess\nLHR,NBO,5,low\nLHR,NBO,9,high", {"LHR-NBO": 5}),
        ("origin,destination,value\nLHR,NBO,8", {"LHR-NBO": 8}),
        ("airport1,airport2,passengers\nLHR,NBO,8", {"LHR-NBO": 4, "NBO-LHR": 4}),
        (f"{PLAIN}\nUganda,Kenya,365000", {"EBB-NBO": 1000}),
        (f"{PLAIN},date\nBKK,NBO,31,2026-01-15\nBKK,NBO,28,2026-02-15", {"BKK-NBO": 2}),
        (f"{PLAIN},date\nBKK,NBO,90,2026-03-31\nBKK,NBO,91,2026-06-30", {"BKK-NBO": 2}),
        (f"{PLAIN},year\nBKK,NBO,366,2024\nBKK,NBO,365,2025", {"BKK-NBO": 2}),
        ("origin,destination,2026-01,2026-02\nBKK,NBO,31,28", {"BKK-NBO": 2}),
    ],
)
def test_a_doubt_is_refused_with_the_flags_that_settle_it(read, text, expected):
    assert flows(advised(read, text)) == expected


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"{PLAIN}\nLHR,JFK,96000", "more passengers than a route could carry.*--per month"),
        (f"{PLAIN}\nLHR,NBO,1\nCDG,NBO,1\nUGA,NBO,1", '"UGA" is Uganda or Bulgan'),
        (f"{PLAIN}\nValencia,Nairobi,1", "several cities have one name"),
        (f"{PLAIN}\nDoha,Nairobi,99\nDohha,Nairobi,1", 'no airport is known for "DOHHA"'),
        (",NBO,EBB\nNBO,0,5\nEBB,7,0", "does not say which way"),
        (
            f"{PLAIN},date\nLHR,NBO,1,2026-01-05\nLHR,NBO,1,2062-01-06\nLHR,NBO,1,2026-01-07",
            "row 3 is dated 2062-01-06",
        ),
    ],
)
def test_a_second_look_warns(read, text, warning):
    assert re.search(f"Warning: .*{warning}", said(read(text)))


def test_months_under_an_unknown_heading_are_not_taken_for_days(read):
    text = f"{PLAIN},reported for\nLHR,NBO,310,2026-01"
    with pytest.raises(og.InputError, match="--column 'date=reported for'"):
        read(text)
    assert flows(read(text, column="date=reported for", per="month")) == {"LHR-NBO": 10}


def test_all_unknown_names_are_listed_at_once(read):
    text = f"{PLAIN}\nDohha,Nairobi,1\nLagos,Nairobbi,2"
    with pytest.raises(og.InputError, match='"DOHHA" and "NAIROBBI"'):
        read(text)
    assert flows(read(text, alias=["Dohha=DOH", "Nairobbi=Nairobi"])) == {
        "DOH-NBO": 1,
        "LOS-NBO": 2,
    }


def test_a_total_at_the_foot_needs_no_month(read):
    found = read(
        f"{PLAIN},month\nNBO,DXB,62,2026-08\nNBO,EBB,31,2026-08\nNBO,Total,93,", per="month"
    )
    assert flows(found) == {"NBO-DXB": 2, "NBO-EBB": 1}
    assert said(found).count("that are totals of other rows") == 1


def test_a_city_keeps_its_total_and_the_reading_is_stated(read):
    found = read(f"{PLAIN},remark\nLON,NBO,900,x\nDXB,NBO,100,y")
    assert found["passengers"].sum() == pytest.approx(1000)
    assert {"LHR", "LGW", "DXB"} <= set(found["origin"])
    assert "no network is at hand" in said(found)
    assert list(found.attrs["readings"][0]["roles"].values()) == [*PLAIN.split(","), "unused"]


def test_a_network_shares_a_pair_by_its_routes_or_else_by_its_airports(write):
    (tidy,) = read_file(write("air.csv", f"{PLAIN}\nLON,NBO,100\nLON,EBB,100"), Options())
    routes = [("LHR", "NBO", 30.0), ("LGW", "NBO", 10.0), ("STN", "MAD", 10.0)]
    traffic = pd.DataFrame(routes, columns=["origin", "destination", "traffic"])
    sharing.share(tidy, "base", traffic)
    by_routes = {"LHR-NBO": 75, "LGW-NBO": 25}
    assert flows(tidy.frame) == by_routes | {"LHR-EBB": 60, "LGW-EBB": 20, "STN-EBB": 20}


def test_a_load_shares_cities_by_the_network_that_it_lies_over(graph, write):
    og.load(graph, write("base.csv", f"{PLAIN}\nLHR,NBO,30\nLGW,NBO,10"), network="base")
    og.load(graph, write("mine.csv", f"{PLAIN}\nLON,NBO,100"), network="mine", over="base")
    stored = "MATCH (a)-[r:ROUTE {network: 'mine'}]->() RETURN a.id, r.passengers ORDER BY a.id"
    assert og.query(graph, stored).values.tolist() == [["LGW", 25], ["LHR", 75]]


def test_the_t100_is_by_month_and_adds_up_aircraft_and_classes(read):
    text = """PASSENGERS,UNIQUE_CARRIER,ORIGIN,DEST,AIRCRAFT_TYPE,YEAR,MONTH,CLASS
        3100,BA,LHR,JFK,627,2024,1,F
        310,BA,LHR,JFK,837,2024,1,L
        0,FX,STN,MEM,683,2024,1,G"""
    assert flows(read(text)) == flows(read(text, per="month")) == {"LHR-JFK": 110}
    with pytest.raises(og.InputError, match="Leave out --per"):
        read(text, per="day")


def test_eurostat_has_one_measure_and_a_quarter_fills_the_months_it_lacks(read):
    rows = [
        "freq,unit,tra_meas,airp_pr\\TIME_PERIOD\t2023-01 \t2023-02 \t2023-Q1 ",
        "M,PAS,PAS_CRD_DEP,CY_LCLK_AE_OMDB\t310 p\t560 \t: ",
        "Q,PAS,PAS_CRD_DEP,CY_LCLK_AE_OMDB\t: \t: c\t1800 ",
        "M,PAS,PAS_CRD_ARR,CY_LCLK_AE_OMDB\t62 \t: \t: ",
        "M,PAS,PAS_CRD,CY_LCLK_AE_OMDB\t372 \t: \t: ",
        "M,PAS,PAS_BRD_DEP,CY_LCLK_AE_OMDB\t999 \t999 \t: ",
        "M,SEAT,ST_PAS_DEP,CY_LCLK_AE_OMDB\t999 \t999 \t: ",
    ]
    found = read("\n".join(rows))
    assert flows(found, "2023-01-09") == {"LCA-DXB": 10, "DXB-LCA": 2}
    assert flows(found, "2023-02-09") == {"LCA-DXB": 20}
    assert flows(found, "2023-03-09") == {"LCA-DXB": 30}


def test_eurostats_sdmx_file_counts_a_flow_that_two_countries_report_once(read):
    found = read("""DATAFLOW,freq,unit,tra_meas,partner,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG
        x,M,PAS,PAS_BRD_DEP,LV,MT,2023-01,310,
        x,M,PAS,PAS_BRD_ARR,MT,LV,2023-01,300,
        x,M,PAS,PAS_BRD_DEP,EU27_2020,MT,2023-01,9000,""")
    assert flows(found) == {"MLA-RIX": 10}


@pytest.mark.parametrize(
    ("file", "day", "pair", "total", "days"),
    [
        ("T_T100I_SEGMENT_ALL_CARRIER.csv", "2024-01-15", "LHR-JFK", 96_281, 31),
        ("avia_par_cy.tsv.gz", "2018-01-15", "LCA-DXB", 3_502, 31),
        ("dgca_international_city.csv", "2025-08-15", "DXB-DEL", 240_927, 92),
    ],
)
def test_published_statistics_need_no_flags(data, file, day, pair, total, days):
    found = flows(og.preview(data / "field" / file), day)
    assert found[pair] == pytest.approx(total / days, abs=0.01)


def test_a_figure_of_each_flight_is_multiplied_by_the_flights(write):
    path = write("a.csv", "from,to,flights per week,passengers per flight\nEBB,NBO,28,100")
    assert og.preview(path)["passengers"].tolist() == [400]
    unsaid = og.preview(write("b.csv", "from,to,flights,passengers\nEBB,NBO,4,100"))
    assert "passengers per flight" in " ".join(unsaid.attrs["notes"])


def test_passengers_with_no_known_ends_are_not_taken_for_cases(write):
    path = write("a.csv", "here,there,passengers\nEBB,NBO,100")
    with pytest.raises(og.InputError, match="--column origin=NAME"):
        og.preview(path)
    assert len(og.preview(path, column={"origin": "here", "destination": "there"})) == 1


@pytest.mark.parametrize("figure", [100, 99.5])
def test_a_starred_airport_is_no_footnote(write, figure):
    path = write("a.csv", f"origin,destination,passengers\n*EBB,NBO,{figure}\nNBO,EBB,90")
    assert og.preview(path)["passengers"].tolist() == [figure, 90]
