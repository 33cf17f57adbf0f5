"""What each column of a table was taken for, and the refusal that carries a best guess at it."""

import shlex
import tomllib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from outbreakgraph.errors import InputError
from outbreakgraph.system.phrases import listed, quoted

ROLES: dict[str, str] = tomllib.loads(
    (Path(__file__).parent / "data" / "roles.toml").read_text("utf-8")
)
UNUSED = "unused"


@dataclass
class Reading:
    """`roles` has every column by name: one of `ROLES`, "unused", or a word such as "filter".

    Those other words are for columns that are read but cannot be given a role by hand.
    """

    source: str = ""
    sheet: str | None = None
    roles: dict[str, str] = field(default_factory=dict)

    def lines(self, opening: str = "read") -> list[str]:
        """The columns that are read, and then those that are not."""
        columns = defaultdict(list)
        for name, role in self.roles.items():
            columns[role].append(quoted(name))
        unused = columns.pop(UNUSED, []) + columns.pop("ignore", [])
        lines = []
        if columns:
            parts = [
                f"{listed(names, most=3)} as {role.replace('_', ' ')}"
                for role, names in columns.items()
            ]
            lines.append(f"{opening} {'; '.join(parts)}.")
        if unused:
            lines.append(f"unused: {listed(unused, most=12)}.")
        return lines

    def as_dict(self) -> dict[str, Any]:
        return {"source": self.source, "sheet": self.sheet, "roles": dict(self.roles)}


class ReadingError(InputError):
    """A table was refused. `readings` is the best guess at it, as in a preview's `attrs`."""

    def __init__(self, message: str, readings: Iterable[Reading] = ()) -> None:
        super().__init__(message)
        self.tables = list(readings)

    @property
    def readings(self) -> list[dict[str, Any]]:
        return [reading.as_dict() for reading in self.tables]


class UnknownTableError(ReadingError):
    """It is no table that can be loaded. Beside one that is, it is passed over with a note."""


class Flag(NamedTuple):
    name: str
    value: str

    def __str__(self) -> str:
        return flag(self.name, self.value)


class DoubtError(ReadingError):
    """A table could mean two things, and `guess` settles it in one way.

    A guess that is not `is_likely` is never advised. It only serves to find the doubts after it.
    """

    def __init__(
        self,
        message: str,
        guess: Iterable[Flag] = (),
        *,
        is_likely: bool = True,
        readings: Iterable[Reading] = (),
    ) -> None:
        super().__init__(message, readings)
        self.guess = list(guess)
        self.is_likely = is_likely


def flag(name: str, value: str, of: str | None = None) -> str:
    """A flag as it can be pasted into a shell: `--sheet Cases`, `--column 'date=Week ending'`."""
    text = value if of is None else f"{value}={of}"
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return f"--{name} {shlex.quote(printable)}"
