"""Read-only Cypher: a user's own, or one of the saved queries."""

import json
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from outbreakgraph import cypher as statements
from outbreakgraph.errors import InputError
from outbreakgraph.graph import adhoc, guard, reads
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.arguments import as_day, dataset, reported_span
from outbreakgraph.studies.results import described
from outbreakgraph.studies.timetable import period_notes_of_day
from outbreakgraph.system.phrases import did_you_mean, listed, quoted

_DEFAULT = re.compile(r"^// \$(\w+) = (.+)$", re.MULTILINE)
_LONGEST_TIMEOUT_SECONDS = 86_400


def saved_queries() -> pd.DataFrame:
    """The name, question, parameters and Cypher of each saved query."""
    rows = []
    for path in sorted((statements.FOLDER / "saved").glob("*.cypher")):
        text = statements.saved_statement(path.stem)
        parameters = ", ".join(guard.parameter_names(text))
        rows.append((path.stem, _question(text), parameters, text))
    frame = pd.DataFrame(rows, columns=["name", "question", "parameters", "cypher"])
    return described(frame, "Saved queries", [])


def query(
    graph: Graph,
    cypher: str | None = None,
    *,
    saved: str | None = None,
    param: Mapping[str, Any] | None = None,
    timeout: float = 30,
    max_rows: int = 10_000,
    outbreak: str | None = None,
    network: str | None = None,
) -> pd.DataFrame:
    """Run Cypher that only reads, for at most `timeout` seconds and `max_rows` rows.

    Unless `param` gives them, `$outbreak` and `$network` are the ones chosen or the only ones
    loaded, `$date` is the last reported day, and a comment `// $name = JSON` gives any other.
    Nodes, relationships and paths come back as text, and those of the first rows are in
    `attrs["graph"]` too, to be drawn. Anything that writes raises `InputError`.
    """
    if (cypher is None) == (saved is None):
        raise InputError(
            "Give a Cypher query or --saved NAME. `query --list` shows the saved ones."
        )
    if not 0 < timeout <= _LONGEST_TIMEOUT_SECONDS:
        raise InputError(f"--timeout must be from 0 to {_LONGEST_TIMEOUT_SECONDS:,} seconds.")
    if not max_rows > 0:
        raise InputError("--max-rows must be above 0.")
    text = _saved(saved) if cypher is None else cypher
    guard.check_text(text)
    given = _defaults(text)
    if outbreak:
        given["outbreak"] = outbreak
    if network:
        given["network"] = network
    given.update(param or {})
    wanted = guard.parameter_names(text)
    parameters, used = reading(graph, lambda view: _completed(view, wanted, given))
    # One row beyond the cap shows whether any were cut off.
    columns, rows, drawn = adhoc.read_only(
        graph, text, parameters, timeout=timeout, rows=max_rows + 1
    )
    frame = pd.DataFrame(rows[:max_rows], columns=columns, dtype=object).apply(_typed)
    notes = []
    if parameters:
        settings = ", ".join(f"{name} = {value}" for name, value in parameters.items())
        notes.append(f"Parameters: {settings}.")
    if saved and "ROUTE" in text:
        notes += reading(graph, lambda view: _period_notes(view, parameters))
    if len(rows) > max_rows:
        notes.append(f"Warning: cut off at {max_rows:,} rows. --max-rows raises the cap.")
    title = _question(text) if saved else "Query"
    return described(frame, title, notes, *used, graph=drawn)


def _question(text: str) -> str:
    """A saved query starts with a comment that says what it asks."""
    return text.splitlines()[0].removeprefix("// ")


def _saved(name: str | None) -> str:
    texts = saved_queries().set_index("name")["cypher"]
    key = str(name).replace("_", "-")
    if key not in texts:
        hint = did_you_mean(key, texts.index) or f" There are {listed(texts.index, most=20)}."
        raise InputError(f"There is no saved query called {quoted(name)}.{hint}")
    return str(texts[key])


def _defaults(text: str) -> dict[str, Any]:
    try:
        return {name: json.loads(value) for name, value in _DEFAULT.findall(text)}
    except ValueError:
        raise InputError('A default must be JSON, as in // $country = "ESP".') from None


def _completed(
    view: View, wanted: list[str], given: dict[str, Any]
) -> tuple[dict[str, Any], list[pd.Series]]:
    """A value for each parameter, and the outbreak and network that they name."""
    values = dict(given)
    for kind in ("outbreak", "network"):
        if kind in wanted and kind not in given:
            values[kind] = dataset(view, kind, None).name
    if "date" in wanted and "date" not in given:
        _, last_day = reported_span(dataset(view, "outbreak", values.get("outbreak")))
        values["date"] = last_day.date()
    if missing := [name for name in wanted if name not in values]:
        raise InputError(f"The query needs {listed(f'--param {name}=VALUE' for name in missing)}.")
    loaded = {"outbreak": reads.outbreaks(view), "network": reads.networks(view)}
    used = []
    for kind, datasets in loaded.items():
        if kind in wanted and str(values[kind]) in datasets.index:
            used.append(datasets.loc[values[kind]])
    return {name: values[name] for name in wanted}, used


def _period_notes(view: View, parameters: dict[str, Any]) -> list[str]:
    """A saved query takes the routes of its date's period, as `risk` does."""
    network, date = parameters["network"], parameters["date"]
    if network not in reads.networks(view).index:
        return []
    return period_notes_of_day(view, network, None if date is None else as_day(date))


def _typed(column: pd.Series) -> pd.Series:
    """Whole numbers stay whole beside nulls."""
    kinds = set(column.dropna().map(type))
    if kinds == {int} and column.isna().any():
        return column.astype("Int64")
    return column.astype(float) if kinds == {float} else column.infer_objects()
