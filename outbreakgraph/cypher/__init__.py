"""Every query, as a named file whose first line says what it does. Values go in as parameters."""

import re
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent


@cache
def statement(name: str) -> str:
    return (FOLDER / f"{name}.cypher").read_text("utf-8")


def saved_statement(name: str) -> str:
    """A saved query, with the parts that several share written out, so that it stands alone."""
    text = statement(f"saved/{name}")
    text = text.replace("<route days>", statement("parts/route_days").rstrip())
    return re.sub(r"<(\w+) holds>", lambda leg: _holds(leg[1]), text)


def _holds(leg: str) -> str:
    """The condition that the leg of this name is flown on its day among `route_days`."""
    _, condition = statement("parts/leg_holds").rstrip().split("\n", 1)
    return condition.replace("leg.", f"{leg}.")
