"""What the pages say where a message names a flag or a command: the control that does the same."""

from outbreakgraph.system.flagless import flagless, warning_of

_CONTROLS = {
    "alias": "Aliases",
    "column": "What each column is",
    "counts": "Counts",
    "country": "Country",
    "date": "Day",
    "date-order": "Date order",
    "days": "Days to detection",
    "decimal": "Decimal mark",
    "doubling": "Growth",
    "encoding": "Encoding",
    "end": "To",
    "exported": "Cases found abroad",
    "flights": "Flights",
    "kind": "Kind",
    "origin": "Where are the cases?",
    "over": "Over the network",
    "passengers": "International passengers a day",
    "per": "Figures per",
    "population": "People in the catchment",
    "reported": "Cases reported there",
    "sheet": "Sheets",
    "start": "From",
    "where": "Keep rows by",
}
_COLUMN = r"""--column ('[^']*'|"[^"]*"|\w+=[^\s.,]+)"""
_PERIODS = "day|week|month|quarter|year|period"
_STAND_INS = {
    r"with `outbreakgraph load[^`]*`(, or try `outbreakgraph demo`)?": "on the Data page",
    r"(Try|Use) `outbreakgraph (demo|load)`[^.]*": "The Data page loads files",
    r"`outbreakgraph undo`": "“Undo the last load” on the Data page",
    r"--disease names (it, for one result or at a load for good|one)": "Choose it under “Disease”",
    r"--counts total": "“Counts: Running totals”",
    r"--counts new": "“Counts: New cases”",
    rf"--per ({_PERIODS})(, ({_PERIODS}))*,? or ({_PERIODS})\b": "“Figures per”",
    rf"--per ({_PERIODS})\b": r"“Figures per: \1”",
    r"--kind cases, deaths or recovered": "“Kind”",
    r"--kind ([a-z-]+)": r"“Kind: \1”",
    r"--flights all": "“Flights: All”",
    r"--decimal \. or --decimal ,": "“Decimal mark”.",
    rf"{_COLUMN}(( or)? {_COLUMN})*": "“What each column is”",
    r"--alias NAME=CODE": "“Aliases”",
    r"--param (\w+)=VALUE": r"“\1” among its parameters",
    r"use --infer": "choose “Links: Inferred from risk”",
    r"--weight passengers, another --date": "weighting by passengers, another day",
    r"Narrow it, or raise --timeout": "Narrow it",
    r"If some were not, give the true number \(--exported\)": "If some were not, type the true number",
    **{rf"(?<![\w-])--{flag}(?![\w-])": f"“{label}”" for flag, label in _CONTROLS.items()},
}


def for_page(message: object) -> str:
    return flagless(str(message), _STAND_INS)


def warning_for_page(note: str) -> str:
    return warning_of(note, _STAND_INS)
