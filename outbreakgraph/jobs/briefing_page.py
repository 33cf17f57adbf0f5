"""The briefing's sentences, tables and figures, for a reader who is no modeller."""

from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template

import pandas as pd

from outbreakgraph.figures import decisions, forecasts, page
from outbreakgraph.figures.imports import flows_map
from outbreakgraph.jobs.markup import Column, each, table
from outbreakgraph.studies.place_names import Named
from outbreakgraph.studies.results import on_days
from outbreakgraph.studies.scenarios import rebooking_note
from outbreakgraph.studies.study import Study
from outbreakgraph.system.flagless import flagless, warning_of
from outbreakgraph.system.phrases import (
    counted,
    odds,
    ordinal,
    roughly,
    share_in_words,
)

_MOST_SOURCES = 6
_MOST_CLOSURES = 8
_TALL_PIXELS, _SHORT_PIXELS = 320, 240
_SLOWEST_DAYS = 60  # cases that take longer to double or halve are level
_LONGEST_GAIN_DAYS = 90
_LIMITS = [
    "Only air travel is counted. Closures assume that lost passengers do not come by land or sea.",
    "This briefing supports a decision, and does not make it.",
]
_HOW_IT_SPREADS = {
    "contact": "It spreads by close contact, so one infected traveller need not start an outbreak.",
    "mosquitoes": "A traveller can only pass it on where the mosquitoes that carry it live.",
}
_WHOLE = "{:,.0f}".format


@dataclass(frozen=True)
class Findings:
    """What the public functions say of the place."""

    study: Study
    place: Named
    by_source: pd.DataFrame
    everywhere: pd.DataFrame | None
    """The infected travellers to every country, if the place is one."""
    curves: pd.DataFrame | None
    closures: pd.DataFrame
    airports: pd.DataFrame
    rebook: float

    @property
    def alternatives(self) -> pd.DataFrame:
        return pd.DataFrame(self.closures.attrs["alternatives"])

    @property
    def sources(self) -> pd.DataFrame:
        """Those that send any, each with its share."""
        sending = self.by_source[self.by_source["expected"] > 0]
        return sending.assign(share=sending["expected"] / sending["expected"].sum())


def as_html(found: Findings) -> str:
    study, place = found.study, found.place
    subject = study.disease.name if study.origins else str(study.outbreak.name)
    if subject.casefold() == study.disease.name.casefold():
        subject = study.disease.name
    title = f"{subject}: imported risk to {place.name}, {on_days(study.days)}"
    if "data" in found.by_source:  # only simulated results have this column
        title = f"SIMULATED: {title}"
    headline = found.by_source.attrs["finding"]
    notes = [note for note in found.by_source.attrs["notes"] if note != headline]
    warnings = [note for note in notes if note.startswith("Warning")]
    others = [flagless(note) for note in notes if note not in warnings]
    has_risk = len(found.sources) > 0
    finding = (
        [_source_sentence(found), _rank_sentence(found), _measures_sentence(found)]
        if has_risk
        else []
    )
    finding.append(_HOW_IT_SPREADS.get(study.disease.spreads_by, ""))
    template = Template(Path(__file__).with_name("briefing.html").read_text("utf-8"))
    return template.substitute(
        title=escape(title),
        scripts=page.scripts(),
        headline=escape(headline),
        warnings=each('<p class="warning">{}</p>', map(warning_of, warnings)),
        finding=each("<p>{}</p>", filter(None, finding)),
        sections="".join(_sections(found)) if has_risk else "",
        notes=each("<li>{}</li>", [*others, rebooking_note(found.rebook), *_LIMITS]),
    )


def _sections(found: Findings) -> list[str]:
    where = flows_map(found.by_source, found.airports, f"{found.place.kind}:{found.place.id}")
    parts = {
        "Where it would come from": page.for_print(where, _TALL_PIXELS) + _sources_table(found)
    }
    if found.curves is not None:
        parts["Weekly cases there"] = page.for_print(
            forecasts.curves(found.curves), _SHORT_PIXELS, top=28
        )
    parts["What each measure would do"] = _alternatives_table(found.alternatives)
    if len(found.closures):
        trade_off = page.for_print(decisions.trade_off(found.closures), _TALL_PIXELS)
        parts["The best routes to close"] = _closures_table(found) + trade_off
    return [f"<section><h2>{heading}</h2>{body}</section>" for heading, body in parts.items()]


def _source_sentence(found: Findings) -> str:
    largest = found.sources.iloc[0]
    name, cases = largest["name"], counted(largest["weekly_cases"], "case")
    if found.study.origins and len(found.study.origins.places) == 1:
        name = found.study.origins.places["name"].iloc[0]
    if largest["share"] > 0.995:
        opening = f"The risk comes from {name}"
    else:
        opening = f"The largest source is {name}, with {largest['share']:.0%} of the risk"
    trend = _trend(largest["doubling_days"])
    if found.study.origins:
        return f"{opening}. It reported {cases} in the past week, and they are taken to be {trend}."
    return f"{opening}. It reported {cases} in the past week, and they are {trend}."


def _trend(doubling_days: float) -> str:
    if not abs(doubling_days) < _SLOWEST_DAYS:
        return "about level"
    return f"{'doubling' if doubling_days > 0 else 'halving'} every {max(abs(doubling_days), 2):.0f} days"


def _rank_sentence(found: Findings) -> str:
    if found.everywhere is None:
        return ""
    (rank,) = found.everywhere.loc[found.everywhere["id"] == found.place.id, "rank"]
    if rank == 1:
        return f"No country is more exposed than {found.place.name}."
    return f"{found.place.name} is the {ordinal(rank)} most exposed country."


def _measures_sentence(found: Findings) -> str:
    alternatives = found.alternatives
    closing, entry = alternatives.iloc[0], alternatives.iloc[-1]
    sentences = []
    if len(found.closures):
        sentences.append(
            f"Closing {counted(len(found.closures), 'route')} would remove "
            f"{share_in_words(closing['removed_share'])} of the risk, for "
            f"{share_in_words(closing['lost_share'])} of inbound passengers."
        )
    sentences.append(
        f"Screening on arrival would find {share_in_words(entry['removed_share'])} of the infected."
    )
    return " ".join([*sentences, "Such measures delay an outbreak, and do not prevent it."])


def _sources_table(found: Findings) -> str:
    return table(
        found.sources.head(_MOST_SOURCES),
        name=Column("From", str),
        weekly_cases=Column("Cases last week", _WHOLE),
        doubling_days=Column("Trend", _trend, when_missing="about level"),
        probability=Column("Chance of at least one", odds),
        expected=Column("Number expected", roughly),
        share=Column("Share", share_in_words),
    )


def _alternatives_table(alternatives: pd.DataFrame) -> str:
    helps = alternatives[alternatives["removed_share"] > 0].sort_values(
        "removed_share", ascending=False
    )
    columns = {
        "measure": Column("Measure", str),
        "removed_share": Column("Risk removed", share_in_words),
        "lost_share": Column("Passengers lost", share_in_words),
    }
    explained = (
        "Checks and quarantine lose no passengers here, though some would choose not to come."
    )
    if helps["days_gained"].notna().any():
        columns["days_gained"] = Column("Days gained", _days)
        explained += " Days gained are how long the outbreak's growth takes to undo the measure."
    return table(helps, **columns) + f'<p class="small">{explained}</p>'


def _days(days: float) -> str:
    if days > _LONGEST_GAIN_DAYS:
        return f"over {_LONGEST_GAIN_DAYS}"
    return f"{days:.0f}" if days >= 1 else "under 1"


def _closures_table(found: Findings) -> str:
    closures = found.closures
    share = (
        closures["risk_removed"]
        / closures["risk_removed"].sum()
        * found.alternatives["removed_share"][0]
    )
    shown = closures.assign(share=share).head(_MOST_CLOSURES)
    html = table(
        shown.assign(name=shown["name"] + " (" + shown["closure"].str.removeprefix("route:") + ")"),
        name=Column("Route", str),
        share=Column("Risk removed", share_in_words),
        passengers_lost=Column("Passengers lost a day", _WHOLE),
    )
    if found.rebook and (shown["share"] < 0.01).any():
        html += '<p class="small">A route that removes little itself may keep travellers from rebooking on it.</p>'
    if not_shown := len(closures) - len(shown):
        html += f'<p class="small">And {counted(not_shown, "smaller one")}.</p>'
    return html
