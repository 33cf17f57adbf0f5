"""Find the flags that load a refused file, by trying the best guess at each doubt in turn."""

from collections.abc import Callable
from dataclasses import replace

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.reading import DoubtError, Flag, ReadingError

_MOST_DOUBTS = 8


def advised(
    refusal: ReadingError, options: Options, read: Callable[[Options], list[Tidy]]
) -> ReadingError:
    """The refusal, with the doubts that would follow it, and the columns as they were taken.

    Flags are offered as a whole only once the file has been read with them.
    """
    problems = [str(refusal)]
    doubts: list[DoubtError] = []
    error: InputError | None = refusal
    readings = refusal.tables
    while isinstance(error, DoubtError) and error.guess and len(doubts) < _MOST_DOUBTS:
        doubts.append(error)
        options = with_flags(options, error.guess)
        try:
            readings = [tidy.reading for tidy in read(options)]
            error = None
        except InputError as following:
            if str(following) in problems:
                break
            error = following
            problems.append(f"Then: {following}")
            readings = getattr(following, "tables", None) or readings
    lines = problems
    for reading in readings[:1]:
        lines += [
            f"{line[0].upper()}{line[1:]}" for line in reading.lines("columns, by best guess:")
        ]
    likely = " ".join(str(flag) for doubt in doubts if doubt.is_likely for flag in doubt.guess)
    if error is None and likely:
        is_whole = all(doubt.is_likely for doubt in doubts)
        opening = "If the best guess is right," if is_whole else "With your choice from above,"
        lines.append(f"{opening} it loads with: {likely}")
    # The Data page shows the first guess, since nothing that follows it has been agreed to.
    return ReadingError("\n".join(lines), refusal.tables)


def with_flags(options: Options, flags: list[Flag]) -> Options:
    for name, value in flags:
        key, _, rest = value.partition("=")
        if name == "column":
            options = replace(options, columns=(*options.columns, (key, rest)))
        elif name == "where":
            options = replace(options, where=(*options.where, (key, rest)))
        elif name == "alias":
            options = replace(options, aliases={**options.aliases, key: rest})
        elif name == "sheet":
            options = replace(options, sheets=(value,))
        elif name == "counts":
            options = replace(options, counts=value)
        elif name == "country":
            options = replace(options, country=value)
        elif name == "per":
            options = replace(options, per=value)
    return options
