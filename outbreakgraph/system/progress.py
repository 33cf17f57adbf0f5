"""Progress of long work: on standard error, unless the caller supplies its own display."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

Advance = Callable[[float], None]
Display = Callable[[str, float | None], AbstractContextManager[Advance]]

_FEWEST_MARKS_FOR_A_PACE = 4
_SECONDS_BETWEEN_LINES = 30


class Estimate:
    """The share of a task that is done, and the time left at its recent pace."""

    def __init__(self, total: float | None) -> None:
        self._total = total or 1
        self._done = 0.0
        self._marks = [(time.monotonic(), self._done)]

    @property
    def share(self) -> float:
        return min(self._done / self._total, 1.0)

    def advance(self, more: float) -> None:
        self._done += more
        self._marks.append((time.monotonic(), self._done))

    def __str__(self) -> str:
        halfway = (len(self._marks) - 1) // 2
        then, before = self._marks[halfway]
        now, done = self._marks[-1]
        if done <= before or len(self._marks) < _FEWEST_MARKS_FOR_A_PACE:
            return f"{self.share:.0%}"
        seconds = max(self._total - done, 0) * (now - then) / (done - before)
        left = f"{seconds:.0f} s" if seconds < 90 else f"{seconds / 60:.0f} min"
        return f"{self.share:.0%}, about {left} left"


@contextmanager
def _on_standard_error(label: str, total: float | None) -> Iterator[Advance]:
    if not sys.stderr.isatty():
        say(f"{label}...")
        yield _line_by_line(label, total)
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(
        console=Console(stderr=True),
        transient=True,
        speed_estimate_period=120,
        redirect_stdout=False,
    ) as bar:
        row = bar.add_task(escape(label), total=total)
        yield lambda done: bar.advance(row, done)


def _line_by_line(label: str, total: float | None) -> Advance:
    """For a log: a line every half minute."""
    estimate, last = Estimate(total), time.monotonic()

    def advance(more: float) -> None:
        nonlocal last
        estimate.advance(more)
        if time.monotonic() - last > _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            say(f"{label}: {estimate}")

    return advance


_display: ContextVar[Display] = ContextVar("display", default=_on_standard_error)


def task(label: str, total: float | None = None) -> AbstractContextManager[Advance]:
    """Show `label` while the block runs. The block reports each part of `total` as it is done."""
    return _display.get()(label, total)


@contextmanager
def shown_by(display: Display) -> Iterator[None]:
    """Send the progress of this block to `display`."""
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)


def say(message: str) -> None:
    """Tell the user something that should not wait for the result."""
    print(message, file=sys.stderr, flush=True)
