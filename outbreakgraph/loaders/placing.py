"""Give each row of a table its place."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from outbreakgraph.loaders import unknown_places
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.reader.numbers import numbers, small_numbers
from outbreakgraph.loaders.reader.table import Table
from outbreakgraph.places import gazetteer
from outbreakgraph.places.resolver import Label, Resolver, UnknownPlaceError
from outbreakgraph.system.phrases import listed


def place_rows(
    table: Table, tidy: Tidy, options: Options, *, published: bool, **columns: pd.Series
) -> pd.DataFrame:
    """Each row's `place` id, and a `label` that is the same for rows that spell it alike.

    `columns` are the fields of a `Label`. Totals are dropped from the table. So are a publisher's
    unknown places, with a note; in a user's table one is an error.
    """
    tidy.rows = tidy.rows or len(table)
    named = pd.DataFrame(columns)
    label_of_row = named.groupby(list(named), sort=False).ngroup().to_numpy()
    _, first_rows = np.unique(label_of_row, return_index=True)
    labels = [Label(**row) for row in named.iloc[first_rows].to_dict("records")]
    column = _column_of_names(table)
    ids, unknown = place_labels(
        labels,
        lambda i: table.where(first_rows[i]),
        tidy,
        options,
        published=published,
        column=column,
    )
    label_names = [label.country or label.place or label.code for label in labels]
    row_names = pd.Series(np.array(label_names, object)[label_of_row])
    row_ids = ids[label_of_row]
    is_placed = row_ids != ""
    is_unknown = unknown[label_of_row]
    tidy.leave_out(~is_placed & ~is_unknown, "of totals", row_names)
    tidy.leave_out(is_unknown, "with no known place (--alias NAME=CODE maps one)", row_names)
    table.keep(is_placed)
    return pd.DataFrame({"place": row_ids[is_placed], "label": label_of_row[is_placed]})


def place_labels(
    labels: list[Label],
    where: Callable[[int], str],
    tidy: Tidy,
    options: Options,
    *,
    published: bool = False,
    column: str | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """Each label's id, empty for a total, and whether it is unknown. `column` holds the names."""
    resolver = Resolver(labels, options.aliases, published=published)
    ids = np.full(len(labels), "", object)
    is_unknown = np.zeros(len(labels), bool)
    unknown = []
    for i, label in enumerate(labels):
        try:
            if not (label.place or label.country or label.code):
                raise UnknownPlaceError("the place is empty.")
            if place := resolver.resolve(label):
                ids[i] = tidy.places.setdefault(place.id, place).id
        except UnknownPlaceError as error:
            is_unknown[i] = True
            unknown.append(unknown_places.Unknown(label, where(i), str(error)))
    if unknown and not published:
        raise unknown_places.refusal(unknown, column, known=int((ids != "").sum()))
    tidy.places |= resolver.unlisted
    if resolver.unlisted and not published:
        names = listed((place.name for place in resolver.unlisted.values()), most=20)
        tidy.notes.append(f"not in ISO 3166-2, so taken as provinces of their own: {names}.")
    return ids, is_unknown


def _column_of_names(table: Table) -> str | None:
    for level in ("province", "place", "country"):
        for position, role in table.roles.items():
            if role == level:
                return table.header.label(position)
    return None


def note_positions(table: Table, tidy: Tidy, places: pd.Series) -> None:
    """Keep the coordinates that the rows give. Sources write 0, 0 for nowhere."""
    latitude = small_numbers(table.cells("lat", "latitude"))
    longitude = small_numbers(table.cells("long", "longitude", "lon", "lng"))
    real = (np.abs(latitude) <= 90) & (np.abs(longitude) <= 180) & (latitude * longitude != 0)
    for place, north, east in zip(places[real], latitude[real], longitude[real], strict=True):
        if tidy.places[place].kind != "unassigned":
            tidy.positions[place] = (float(north), float(east))


def populations(table: Table, options: Options, places: pd.Series, *keys: str) -> dict[str, float]:
    """The population that the rows give for each place. Sources write 0 for unknown."""
    cells = table.cells(*keys)
    people = numbers(cells, options.decimal, whole=True)
    cells.refuse(people < 0, "is negative, which a population cannot be.")
    return dict(zip(places[people > 0], people[people > 0].tolist(), strict=True))


def without_known_populations(tidy: Tidy, people: dict[str, float]) -> dict[str, float]:
    return {id_: n for id_, n in people.items() if not gazetteer.population(tidy.places[id_])}


def population_table(tidy: Tidy, people: dict[str, float]) -> Tidy:
    tidy.frame = pd.DataFrame({"place": list(people), "population": list(people.values())})
    return tidy
