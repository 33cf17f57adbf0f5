"""The lines of a user's program whose results a release promises. Add one for each new mode.

They are recorded as text, so a change here never alters what an earlier release promised.
"""

import dataclasses

import outbreakgraph as og
from scripts.release.interface import commands

_DAY = "date='2021-02-21'"
_DAYS = "start='2021-02-20', end='2021-02-21'"
_WEEKS = "start='2021-01-20', end='2021-03-11'"
_AIR = f"network='air', {_DAY}"
_BAN = "close='country:ITA-ESP'"

BUILDING = [
    "og.load(graph, ['cases.csv', 'routes.csv', 'index-cases.csv'], outbreak='flu', network='air')",
    "og.load(graph, ['confirmed_US.csv', 'confirmed_global.csv'], outbreak='flu')",
    "og.load(graph, ['seats.csv', 'planes.dat', 'airlines.dat', 'airports.dat', 'load-factors.csv'])",
    "og.load(graph, ['stringency.csv', 'populations.csv'])",
    "og.load(graph, 'dated.csv', network='dated')",
    "og.load(graph, 'tracked.csv', network='tracked')",
    "og.load(graph, 'timetable.dat', network='timetable')",
    "og.sync(graph, 'sources.toml')",
    f"og.centrality(graph, {_AIR}, write=True)",
    f"og.communities(graph, {_AIR}, by='country', write=True)",
    f"og.comovement(graph, {_DAYS}, null_graphs=0, write=True)",
]
"""These fill an empty database with every kind of node and relationship."""

FIT = f"og.space(graph, {_DAYS}, radii='free', chains=2, warm_up=200, draws=40)"

LAST = ["og.remove(graph, network='dated')", "og.demo(graph, simulated=True)"]
"""These spoil the database for the others."""

NUMBERS = [
    f"og.cases(graph, {_DAYS})",
    f"og.cases(graph, {_DAY}, by='place')",
    f"og.risk(graph, {_AIR})",
    f"og.risk(graph, {_AIR}, by='route', to='Spain', flights='all')",
    f"og.risk(graph, {_AIR}, by='airline')",
    f"og.risk(graph, {_AIR}, stringency=True)",
    f"og.risk(graph, {_AIR}, scenario='scenario.toml')",
    f"og.risk(graph, {_AIR}, disease='disease.toml')",
    f"og.risk(graph, {_DAYS}, network='dated')",
    "og.risk(graph, date='2021-02-02', network='nordic')",
]
"""Their values are promised too. They are counts, and risk on direct flights in a user's own tables."""

FURTHER_LOAD = (
    "og.load(graph, ['further-cases.csv', 'further-flights.csv'], outbreak='flu', network='dated')"
)
NUMBERS_AFTER_FURTHER_LOAD = [
    "og.cases(graph, date='2021-03-12')",
    "og.risk(graph, date='2021-03-12', network='dated', by='route')",
]


def fit_tables(fit: str) -> list[str]:
    tables = [f"og.space(graph, fit={fit!r}).{f.name}" for f in dataclasses.fields(og.Space)]
    return ["og.fits(graph)", *tables, f"og.space(graph, fit={fit!r}, date='2021-02-20').pairs"]


def reading(fit: str) -> list[str]:
    """Each function in each of its modes. None changes the database."""
    return [
        *_listings(),
        *_risks(),
        *_networks(),
        *_decisions(),
        *_forecasts(),
        *_spread(fit),
        *_commands(fit),
    ]


def _choices(command: str, flag: str) -> list[str]:
    return commands()[f"outbreakgraph {command}"]["flags"][flag]["takes"]


def _listings() -> list[str]:
    previewed = ["cases.csv", "routes.csv", "dated.csv", "index-cases.csv", "stringency.csv"]
    previewed += ["populations.csv", "seats.csv", "load-factors.csv"]
    previewed += ["planes.dat", "airlines.dat", "airports.dat"]
    saved = "network='air', param={'airport': 'FCO', 'date': '2021-02-10'}"
    lines = [
        "og.datasets(graph)",
        "og.sources(graph)",
        "og.fits(graph)",
        "og.saved_queries()",
        "og.diseases()['covid-19']",
        "og.read_scenario('scenario.toml')",
        "og.airports(graph, network='air')",
        "og.cases(graph)",
        "og.cases(graph, by='place')",
        f"og.cases(graph, {_DAYS})",
        "og.query(graph, 'RETURN $n AS n, 0.5 AS share, date() AS day', param={'n': 1})",
        *(f"og.preview({name!r})" for name in previewed),
    ]
    for name in og.saved_queries()["name"]:
        if name == "fewest-stops":
            lines.append(f"og.query(graph, saved={name!r}, network='air', param={{'from': 'LIM'}})")
        else:
            lines.append(f"og.query(graph, saved={name!r}, {saved})")
    return lines


def _risks() -> list[str]:
    modes = []
    for by in ("country", "airport", "route", "airline", "source"):
        modes += [f"by={by!r}", f"by={by!r}, to='Spain'", f"by={by!r}, {_BAN}, uncertainty=True"]
    for by in ("country", "airport", "source", "hub"):
        modes += [f"by={by!r}, connections=True", f"by={by!r}, connections=True, {_BAN}"]
    modes += [
        _BAN,
        "scenario='scenario.toml'",
        "scenario=og.Scenario(places={'Italy': og.PlaceChange(scale_infected=2)})",
        "disease=og.Disease(window_days=3), under_reporting=2",
        "flights='domestic'",
        "flights='all'",
        "stringency=True",
        "stringency=True, by='source'",
        "uncertainty=True",
        "under_reporting_range=(5, 20), occupancy_range=(0.5, 1)",
        f"to='Spain', connections=True, {_BAN}, uncertainty=True, stringency=True",
    ]
    over_days = ["total=False", "total=True", f"to='Spain', connections=True, {_BAN}"]
    return [
        *(f"og.risk(graph, {_AIR}, {mode})" for mode in modes),
        *(f"og.risk(graph, network='air', {_DAYS}, {mode})" for mode in over_days),
        f"og.risk(graph, network='dated', {_DAY})",
        f"og.validate(graph, network='air', {_DAYS}, horizon=[0, 7])",
        f"og.validate(graph, network='air', {_DAYS}, horizon=7, daily=True)",
    ]


def _networks() -> list[str]:
    return [
        f"og.centrality(graph, {_AIR})",
        f"og.centrality(graph, {_AIR}, by='country', measure='eigenvector', weight='passengers')",
        f"og.centrality(graph, {_AIR}, {_BAN})",
        f"og.communities(graph, {_AIR})",
        f"og.communities(graph, {_AIR}, by='country', method='louvain', weight='risk')",
    ]


def _decisions() -> list[str]:
    best = f"{_AIR}, to='Spain', budget=0.3"
    return [
        *(f"og.optimise(graph, {best}, show={s!r})" for s in _choices("optimise", "--show")),
        f"og.report(graph, {best}, output='briefing.html')",
        "og.size(graph, exported=3, passengers=3000, population=19e6)",
        "og.size(graph, exported=3, passengers=3000, population=19e6, reported=41)",
        f"og.size(graph, {_AIR}, origin='Italy', exported=3)",
    ]


def _forecasts() -> list[str]:
    early = "network='air', date='2021-02-05'"
    past = "network='air', backtest=True, start='2021-01-25', end='2021-01-26', horizon=7"
    methods = ["default", "passengers", "risk", "connections", "effective-distance", "random"]
    methods += ["common-neighbours", "adamic-adar", "rooted-pagerank", "simrank"]
    return [
        *(f"og.arrivals(graph, {early}, method={m!r})" for m in methods),
        f"og.arrivals(graph, {early}, by='place', distance='degrees')",
        f"og.arrivals(graph, {past})",
        f"og.arrivals(graph, {past}, protocol='paper')",
        "og.curve(graph)",
        "og.curve(graph, by='place', communities='fast-greedy')",
        "og.curve(graph, hubverse=True)",
        "og.curve(graph, backtest=True, start='2021-02-18', end='2021-02-25')",
    ]


def _spread(fit: str) -> list[str]:
    return [
        f"og.comovement(graph, {_WEEKS}, level=0.01, null_graphs=5)",
        f"og.comovement(graph, {_WEEKS}, null_graphs=0, weighted=True, communities=True)",
        "og.comovement(graph, step='week', window=3, by='place', null_graphs=0)",
        "og.transmission(graph, null_graphs=2)",
        "og.transmission(graph, null_graphs=2, infer=True, network='air')",
        f"og.space(graph, fit={fit!r})",
    ]


def _commands(fit: str) -> list[str]:
    """Those whose columns are not simply the columns of the function with the same name."""
    lines = ["db status", "db env", "space --list", "query --list", "load --dry-run cases.csv"]
    settings = {
        "comovement": "--start 2021-01-20 --end 2021-03-11 --level 0.01 --null-graphs 0",
        "transmission": "--null-graphs 2",
        "space": f"--fit {fit}",
    }
    for command, flags in settings.items():
        lines += [f"{command} {flags} --table {table}" for table in _choices(command, "--table")]
    return [f"command({line!r})" for line in lines]
