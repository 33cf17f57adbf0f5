"""The command line: arguments in, one call of the API, a table or figure out."""

import gc
import os
import sys

from outbreakgraph.errors import InputError, OutbreakGraphError


def main() -> None:
    """Exit with 2 for bad input and 1 for other failures, with no traceback unless asked."""
    gc.set_threshold(100_000)  # by default a fifth of the start-up goes to collecting nothing
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")  # else its idle threads keep cores busy
    from outbreakgraph.cli.app import app

    arguments = _shared_options_first(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    try:
        app(arguments, prog_name="outbreakgraph")
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        if "--debug" in arguments:
            raise
        if isinstance(error, OutbreakGraphError | OSError):
            message = str(error)
        else:
            message = f"{type(error).__name__}: {error}. --debug shows where."
        print(f"Error: {message}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        gc.freeze()  # and as much again to a last collection on the way out


def _shared_options_first(arguments: list[str]) -> list[str]:
    """`--home` and `--debug` belong to every command, so they may stand anywhere on the line."""
    shared, rest = [], []
    remaining = iter(arguments)
    for argument in remaining:
        if argument == "--":
            rest += [argument, *remaining]
        elif argument == "--home":
            shared += [argument, next(remaining, "")]
        elif argument == "--debug" or argument.startswith("--home="):
            shared.append(argument)
        else:
            rest.append(argument)
    return shared + rest
