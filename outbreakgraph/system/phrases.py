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


def percent(share: float) -> str:
    """To a tenth, in a table. What is small is not shown as nothing."""
    return "<0.1%" if 0 < share < 0.0005 else f"{share:.1%}"


def chance(probability: float) -> str:
    """A percentage that never rounds to certainty."""
    if probability < 0.01:
        return "under 1%"
    if probability > 0.99:
        return "over 99%"
    return f"{probability:.0%}"


def roughly(number: float) -> str:
    """Two significant figures, as one would say them: `0.4`, `23`, `1,200`, `1.7 million`."""
    rounded = float(f"{number:.2g}")
    if rounded >= 1e9:
        return f"{rounded / 1e9:g} billion"
    if rounded >= 1e6:
        return f"{rounded / 1e6:g} million"
    if rounded >= 3:
        return f"{rounded:,.0f}"
    return f"{rounded:.1f}".removesuffix(".0") if rounded >= 0.05 or not rounded else "under 0.1"


def odds(probability: float) -> str:
    """`1 in 20`, `7 in 10`, and at the ends, `under 1 in 10,000` and `over 99 in 100`."""
    if probability < 1e-4:
        return "under 1 in 10,000"
    if probability > 0.99:
        return "over 99 in 100"
    if probability > 0.94:
        return f"{probability * 100:.0f} in 100"
    if probability > 0.36:
        return f"{probability * 10:.0f} in 10".replace("5 in 10", "1 in 2")
    figures = 2 if f"{1 / probability:e}".startswith("1") and probability < 0.1 else 1
    return f"1 in {float(f'{1 / probability:.{figures}g}'):,.0f}"


def share_in_words(share: float) -> str:
    """A percentage that rounds neither to nothing nor to everything."""
    if share in (0, 1) or share > 1 - 1e-9:
        return "all" if share else "none"
    return chance(share)


def ordinal(number: int) -> str:
    is_teen = number % 100 in (11, 12, 13)
    return f"{number}{'th' if is_teen else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def travellers_in_words(
    place: str | None, days: int, *, expected: float, low: int, high: int, probability: float
) -> str:
    """A forecast of infected travellers as one sentence, for a place or for all."""
    when = {7: "the next week", 14: "the next two weeks"}.get(
        days, f"the next {counted(days, 'day')}"
    )
    where = f"reach {place} by air" if place else "fly out"
    if not expected:
        return f"No infected traveller is expected to {where} in {when}."
    if expected < 1.5:
        said = odds(probability)
        size = f"less than a {said[6:]}" if said.startswith("under") else f"about a {said}"
        return f"There is {size.replace('a 8', 'an 8')} chance that an infected traveller will {where} in {when}."
    sentence = (
        f"About {roughly(max(round(expected), 2))} infected travellers are expected to {where} in {when}, "
        f"and most likely between {roughly(low) if low else 'none'} and {roughly(high)}."
    )
    return (
        sentence
        if probability > 0.99
        else f"{sentence} The chance of at least one is {odds(probability)}."
    )


def passengers_a_day(risk: float) -> str:
    """A rate of infectious passengers. A small one is easier to picture as the time between two."""
    if risk >= 0.5:
        number = f"{risk:.1f}" if risk < 10 else roughly(risk)
        return f"about {number} infectious passengers a day"
    days = 1 / risk
    wait = f"{roughly(days)} days" if days < 730 else f"{roughly(days / 365)} years"
    return f"about one infectious passenger in {wait}"
