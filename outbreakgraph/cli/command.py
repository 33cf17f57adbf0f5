"""What lets a command declare each flag once, and never pass it on by hand.

    @command(plot=True)
    def cases(destination: Destination, flags: Flags, date: o.Date = None) -> None:
        result = og.cases(og.Graph(), **flags)
        destination.send(result, lambda: _figure(result))

So a new argument of `og.cases` needs only one more parameter here, of the same name and default.
"""

import functools
import inspect
from collections.abc import Callable, Collection
from inspect import Parameter
from typing import Any

from outbreakgraph.cli import options as o
from outbreakgraph.cli.output import Destination

Flags = dict[str, Any]
Command = Callable[..., None]

_FORMAT = Parameter("format", Parameter.KEYWORD_ONLY, annotation=o.Format, default="table")
_OUTPUT = Parameter("output", Parameter.KEYWORD_ONLY, annotation=o.Output, default=None)
_PLOT = Parameter("plot", Parameter.KEYWORD_ONLY, annotation=o.Plot, default=None)


def command(*, plot: bool = False, own: Collection[str] = ()) -> Callable[[Command], Command]:
    """Fill in two parameters, for a command that has them. Its others are Typer's usual flags.

    `destination` stands for --format and --output, and for --plot too if `plot`. It is checked
    before the command starts.

    `flags` holds the other flags by name, for the public function. It leaves out the command's
    `own`, and any that is None, so that the function's default holds.
    """

    def decorate(function: Command) -> Command:
        parameters = inspect.signature(function, eval_str=True).parameters
        declared = [parameters[name] for name in parameters if name not in ("destination", "flags")]
        added = []
        if "destination" in parameters:
            added = [_FORMAT, _OUTPUT, _PLOT] if plot else [_FORMAT, _OUTPUT]

        @functools.wraps(function)
        def run(**given: Any) -> None:
            filled: dict[str, Any] = {}
            if "destination" in parameters:
                where = {flag.name: given.pop(flag.name) for flag in added}
                filled["destination"] = Destination(**where)
            if "flags" in parameters:
                filled["flags"] = {
                    name: value
                    for name, value in given.items()
                    if name not in own and value is not None
                }
            function(**given, **filled)

        # Typer reads a command's flags from its signature.
        run.__signature__ = inspect.Signature(declared + added)  # type: ignore[attr-defined]
        return run

    return decorate
