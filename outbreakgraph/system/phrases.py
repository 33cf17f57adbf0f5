"""The small pieces of English that messages are built from."""

import difflib
from collections.abc import Iterable


def counted(number: float, singular: str, plural: str | None = None) -> str:
    """`1 route`, `2,000 routes`."""
    return f"{number:,.0f} {singular if number == 1 else plural or singular + 's'}"


def listed(names: Iterable[object], most: int = 6, last: str = "and") -> str:
    """`a, b and c`, or `a, b and 40 more`."""
    words = [str(name) for name in names]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(value: object) -> str:
    """A user's text, on one line and short enough for a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[:200])
    return f'"{text[:77]}..."' if len(text) > 80 else f'"{text}"'


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choices, with its leading space; empty if none is near."""
    spellings = {choice.casefold(): choice for choice in choices}
    near = difflib.get_close_matches(word[:80].casefold(), spellings, n=3, cutoff=0.72)
    return f" Did you mean {listed((spellings[n] for n in near), last='or')}?" if near else ""


def amount(value: float) -> str:
    """A number to three significant figures, or whole once it reaches the hundreds."""
    if abs(value) >= 100 or value == int(value):
        return f"{value:,.0f}"
    return f"{value:#.3g}".rstrip(".") if abs(value) >= 1e-4 else f"{value:.2e}"


def chance(probability: float) -> str:
    """A percentage that never rounds to certainty."""
    return (
        "under 1%"
        if probability < 0.01
        else "over 99%"
        if probability > 0.99
        else f"{probability:.0%}"
    )
