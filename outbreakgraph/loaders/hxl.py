"""HXL tags, such as #adm1+name, which humanitarian tables have in a row under the header."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path

_TAG = re.compile(r"#[a-z]\w*(\s*\+\w+)*", re.IGNORECASE)
_ROLES = tomllib.loads((Path(__file__).parent / "data" / "hxl.toml").read_text("utf-8"))
_PARTS_OF_A_DATE = {"year": "year", "quarter": "quarter", "month": "month", "week": "week"}
_ENDS = {"start": "first", "end": "last"}


def is_tag_row(cells: Sequence[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) > 1 and all(_TAG.fullmatch(cell) for cell in filled)


def tagged_roles(tags: Sequence[str]) -> dict[int, str]:
    """Of several columns with one role, a name or a report's date is taken, or else the first."""
    best: dict[str, int] = {}
    for position, text in enumerate(tags):
        tag, *attributes = re.findall(r"\w+", text.lower()) or [""]
        role = _ROLES.get(tag)
        if role == "date":
            narrower = _PARTS_OF_A_DATE | _ENDS
            role = next((narrower[word] for word in attributes if word in narrower), role)
        if role == "population" and set(attributes) - {"total"}:
            continue
        if role and (role not in best or _is_preferred(text) > _is_preferred(tags[best[role]])):
            best[role] = position
    return {position: role for role, position in best.items()}


def _is_preferred(tag: str) -> bool:
    return "+name" in tag or "+report" in tag
