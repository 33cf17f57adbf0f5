"""One writer at a time, and readers that never see half a commit.

A writer holds a lock on the Store node, which Neo4j frees if the writer dies. Neo4j makes a
commit visible piece by piece, so a Revision node changes before and after each one. A reader that
saw the same revision on both sides of its reads saw whole data, and may remember them under it.
"""

import copy
import datetime as dt
import functools
import re
import uuid
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, Concatenate, ParamSpec, TypeVar

import neo4j
from neo4j.exceptions import Neo4jError

from outbreakgraph.cypher import statement
from outbreakgraph.errors import DatabaseError, InputError, OutbreakGraphError
from outbreakgraph.graph.connection import FORMAT, Graph, check_format, run, session
from outbreakgraph.system.parallel import run_parts
from outbreakgraph.system.progress import Advance

ONE_TRANSACTION_ROWS = 1_000_000
_LATER_TRANSACTION_ROWS = 250_000
_ROWS_THAT_ALWAYS_FIT = 100_000
_BYTES_A_ROW = 6_000  # a new report holds 3.8 kB until its commit, and about twice that during it
_BYTES_IN = {"M": 2**20, "G": 2**30}
_REMEMBERED_READS = 96
_BATCH_ROWS = 100_000

T = TypeVar("T")
P = ParamSpec("P")


class View:
    """The graph at one revision. What it reads is shared, so callers must not change it."""

    def __init__(self, graph: Graph, revision: str | None) -> None:
        self.graph, self.revision = graph, revision
        self.has_read = False
        self.as_of = graph._as_of
        self.reads_since = self.as_of

    def on(self, day: dt.date, *, since: dt.date) -> "View":
        """The same, with the reports as they stood on a day. Those of one `since` share a read."""
        self.has_read = True
        then = copy.copy(self)
        then.as_of, then.reads_since = day, since
        return then

    def run(self, query: str, /, **parameters: Any) -> list[list[Any]]:
        self.has_read = True
        return run(self.graph, query, **parameters)


class Writer(View):
    """A locked transaction, which reads its own writes."""

    def __init__(self, graph: Graph, opened: neo4j.Session) -> None:
        super().__init__(graph, None)
        self.load = 0  # the number of the load that is being written
        self._session = opened
        self._hooks: tuple[Callable[[], None], Callable[[], None]] | None = None
        self._may_commit = True
        self._rows, self._allowance = 0, ONE_TRANSACTION_ROWS
        self._begin()

    def run(self, query: str, /, **parameters: Any) -> list[list[Any]]:
        return self._transaction.run(statement(query), parameters).values()

    def wrote(self, rows: int) -> None:
        """Count rows, at a point where it would be safe to commit and to let another writer in."""
        self._rows += rows
        is_large = self._rows > _ROWS_THAT_ALWAYS_FIT
        is_full = self._rows > self._allowance or (is_large and self._rows > self._rows_that_fit)
        if not (is_full and self._may_commit):
            return
        before, after = self._hooks or (lambda: None, lambda: None)
        before()
        self.commit()
        self._rows, self._allowance = 0, _LATER_TRANSACTION_ROWS
        self._begin()
        after()

    def run_in_batches(self, query: str, /, **parameters: Any) -> int:
        """Repeat a query that writes up to `$most` rows and counts them, until it finds none."""
        total, count = 0, _BATCH_ROWS
        while count == _BATCH_ROWS:
            count = self.run(query, most=_BATCH_ROWS, **parameters)[0][0]
            self.wrote(count)
            total += count
        return total

    def run_side_by_side(
        self, query: str, parts: Sequence[Any], advance: Advance, /, **parameters: Any
    ) -> int:
        """Commit, and then write each `$part` in a transaction of its own. Add up their counts.

        That uses every core, and keeps other writers out. But readers see each part as it ends,
        so what is committed first must tell them that the work is unfinished.
        """
        self.commit()
        self._begin()

        def write(part: Any) -> int:
            return run(self.graph, query, write=True, part=part, **parameters)[0][0]

        return sum(run_parts(write, [(part,) for part in parts], advance=advance))

    @contextmanager
    def around_commits(
        self, *, before: Callable[[], None], after: Callable[[], None]
    ) -> Iterator[None]:
        """Call these in the last moment of a transaction that is full, and the first of the next."""
        self._hooks = before, after
        yield
        self._hooks = None

    @contextmanager
    def in_one_transaction(self) -> Iterator[None]:
        self._may_commit = False
        yield
        self._may_commit = True

    def commit(self) -> None:
        token = str(uuid.uuid4())
        run(self.graph, "store/begin_commit", write=True, token=token)
        self._transaction.commit()
        run(self.graph, "store/end_commit", write=True, token=token)

    @functools.cached_property
    def _rows_that_fit(self) -> float:
        """A server with too little memory for a million rows at once is given fewer."""
        with suppress(DatabaseError):  # an outside server may keep its settings to itself
            for (setting,) in run(self.graph, "store/transaction_memory"):
                if size := re.fullmatch(r"([\d.]+)([MG])iB", str(setting)):
                    number, unit = size.groups()
                    return float(number) * _BYTES_IN[unit] / _BYTES_A_ROW
        return ONE_TRANSACTION_ROWS

    def _begin(self) -> None:
        self._transaction = self._session.begin_transaction()
        check_format(self.run("store/lock", format=FORMAT)[0][0])


@contextmanager
def writing(graph: Graph) -> Iterator[Writer]:
    """Commit if the block ends well; otherwise closing the session rolls it back."""
    if graph._as_of:
        raise InputError("--write stores results of the current reports. Leave out --as-of.")
    with session(graph) as opened:
        writer = Writer(graph, opened)
        yield writer
        writer.commit()


def reading(graph: Graph, read: Callable[[View], T]) -> T:
    """Call `read` on whole data, again if a commit came in between."""
    while True:
        view = View(graph, _settled_revision(graph))
        try:
            result = read(view)
        except (OutbreakGraphError, LookupError, ValueError):
            if _is_current(view):
                raise
        else:
            if _is_current(view):
                return result


def remembered(read: Callable[Concatenate[View, P], T]) -> Callable[Concatenate[View, P], T]:
    """Keep a read's result for as long as the revision lasts."""

    @functools.wraps(read)
    def recall(view: View, /, *arguments: P.args, **named: P.kwargs) -> T:
        if view.revision is None:
            return read(view, *arguments, **named)
        memory = view.graph._remembered
        key: Hashable = (view.revision, read, arguments, *named.items())
        with suppress(KeyError):
            memory.move_to_end(key)
            return memory[key]
        result = read(view, *arguments, **named)
        with view.graph._lock:
            for old in [old for old in list(memory) if old[0] != view.revision]:
                del memory[old]
            memory[key] = result
            if len(memory) > _REMEMBERED_READS:
                memory.popitem(last=False)
        return result

    return recall


def _is_current(view: View) -> bool:
    if not view.has_read:
        return True
    token, _ = _revision(view.graph)
    return token == view.revision


def _revision(graph: Graph) -> tuple[str | None, bool]:
    """The revision's token, and whether a commit is under way. A new database has no token."""
    rows = run(graph, "store/revision")
    if not rows:
        return None, False
    token, committing = rows[0]
    return token, committing


def _settled_revision(graph: Graph) -> str | None:
    token, committing = _revision(graph)
    while committing:
        # A free lock means that the writer is done or dead. Wait only briefly for it, because the
        # next writer may be the one that holds it.
        with session(graph) as opened:
            try:
                opened.run(
                    neo4j.Query(statement("store/lock"), timeout=0.5), format=FORMAT
                ).consume()
                opened.run(statement("store/end_commit"), token=token).consume()
            except Neo4jError as error:
                if not re.search("TimedOut|LockClientStopped|Terminated", str(error.code)):
                    raise
        token, committing = _revision(graph)
    return token
