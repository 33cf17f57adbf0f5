"""What a heading says that its numbers count, word by word."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from outbreakgraph.loaders.columns import SCALES, role_of_key, spellings
from outbreakgraph.loaders.disease_names import split_off_diseases
from outbreakgraph.loaders.series import MEASURES
from outbreakgraph.places.names import words

_CLASSES = ("confirmed", "probable", "suspected")
_KINDS = ("cumulative", "new", "weekly", "monthly", "total")  # where two are said, the first holds
_PHRASES = [
    (re.compile(pattern), word)
    for pattern, word in [
        (r"\b(year )?to date\b", "todate"),
        (r"\b(in )?(the )?(last |past )?24 ?(h|hrs?|hours)\b|\bper day\b", "daily"),
        (r"\b(in )?(the )?(last |past )?(7|seven) ?(d|days?)\b|\bper week\b", "weekly"),
        (r"\bper month\b", "monthly"),
        (r"\bcovid 19\b|\bsars cov 2\b", "covid"),
        (r"\bby (\w+ )?(date|day|week)( of \w+)?$", ""),
        (r"\b(under|over) 5\b", r"\g<1>5"),
        (r"(covid|dengue)(19)?", r" \1 "),
        (r"\bepi linked\b", "linked"),
    ]
]


@dataclass(frozen=True)
class Heading:
    """`kind` is cumulative, total, new, weekly, monthly, or empty where the heading does not say.

    `extras` are the words that narrow it in some way that is not understood, such as "imported".
    """

    measure: str | None = None
    kind: str = ""
    classes: frozenset[str] = frozenset()
    diseases: frozenset[str] = frozenset()
    extras: frozenset[str] = frozenset()
    is_other: bool = False
    is_implied: bool = False  # only a disease's name says that it counts cases

    @property
    def is_count(self) -> bool:
        return self.measure is not None and not self.is_other

    @property
    def is_running(self) -> bool:
        return self.kind in ("cumulative", "total")

    @property
    def is_new(self) -> bool:
        return self.kind in ("new", "weekly", "monthly")


@cache
def _vocabulary() -> dict[str, str]:
    return tomllib.loads((Path(__file__).parents[1] / "data" / "words.toml").read_text("utf-8"))


@cache
def known(group: str) -> frozenset[str]:
    return frozenset(_vocabulary()[group].split())


def tokens(text: str) -> list[str]:
    """The words of a heading, also where only capitals part them, as in novosCasos."""
    return words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]))


def says(text: str, group: str) -> bool:
    return not known(group).isdisjoint(tokens(text))


def scale_of(text: str) -> int:
    """The unit of a column headed like "cases (thousands)"."""
    return next((scale for group, scale in SCALES.items() if says(text, group)), 1)


def is_not_a_case(status: str) -> bool:
    return bool(re.search(_vocabulary()["not_a_case"], " ".join(words(status[:200]))))


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    spaced = " ".join(tokens(re.sub("[>≥]", " over ", re.sub("[<≤]", " under ", text))))
    for phrase, word in _PHRASES:
        spaced = phrase.sub(word, spaced)
    diseases, spaced = split_off_diseases(spaced)
    said = {part for word in spaced.split() for part in _parts(word)}
    classes = frozenset(name for name in _CLASSES if said & known(name))
    kind = next((name for name in _KINDS if said & known(name)), "")
    if kind == "new" and said & known("weekly"):
        kind = "weekly"
    # "Deaths among cases" are deaths.
    measure = next((name for name in ("deaths", "recovered", "cases") if said & known(name)), None)
    is_implied = measure is None and not classes
    if measure is None and (classes or diseases):
        measure = "cases"
        if diseases and kind == "total":  # dengue_total is a sum over classes, not over time
            kind = ""
    understood = (*MEASURES, *_CLASSES, *_KINDS, *SCALES, "filler")
    extras = frozenset(said.difference(*map(known, understood)))
    return Heading(
        measure=measure,
        kind=kind,
        classes=classes,
        diseases=diseases,
        extras=extras,
        is_implied=is_implied,
        is_other="%" in text or bool(said & (known("other") | known("other_thing"))),
    )


def _parts(word: str) -> list[str]:
    """A heading that was run together, as in TOTALCASES, is its kind and its measure."""
    kind, _, measure = (role_of_key(word) or "").partition("_")
    if measure in MEASURES:
        if kind == "total" and any(part in word for part in known("cumulative")):
            kind = "cumulative"
        return [kind, measure]
    for measure in MEASURES:
        if word in spellings(measure) and word not in known("confirmed"):
            return [measure]
    rest = word.removeprefix("num")
    return [rest] if any(rest in known(group) for group in (*MEASURES, *_CLASSES)) else [word]
