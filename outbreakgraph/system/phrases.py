"""The small pieces of English that messages are built from."""

import difflib
from collections.abc import Iterable


def counted(number: float, singular: str, plural: str | None = None) -> str:
    """`1 route`, `2,000 routes`."""
    if number == 1:
        return f"1 {singular}"
    return f"{number:,.0f} {plural or singular + 's'}"


def listed(names: Iterable[object], most: int = 6, last: str = "and") -> str:
    """`a, b and c`, or `a, b and 40 more`."""
    words = [str(name) for name in names]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    all_but_last = ", ".join(words[:-1])
    return f" {last} ".join(part for part in (all_but_last, *words[-1:]) if part)


def quoted(value: object) -> str:
    """A user's text, on one line and short enough for a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[:200])
    return f'"{text[:77]}..."' if len(text) > 80 else f'"{text}"'


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choices, with its leading space; empty if none is near."""
    spellings = {choice.casefold(): choice for choice in choices}
    near = difflib.get_close_matches(word[:80].casefold(), spellings, n=3, cutoff=0.72)
    if not near:
        return ""
    return f" Did you mean {listed((spellings[match] for match in near), last='or')}?"


def amount(value: float) -> str:
    """A number to three significant figures, or whole once it reaches the hundreds."""
    if abs(value) >= 100 or value == int(value):
        return f"{value:,.0f}"
    if abs(value) >= 1e-4:
        return f"{value:#.3g}".rstrip(".")
    return f"{value:.2e}"


def chance(probability: float) -> str:
    """A percentage that never rounds to certainty."""
    if probability < 0.01:
        return "under 1%"
    if probability > 0.99:
        return "over 99%"
    return f"{probability:.0%}"
