"""Run independent parts on local cores, or on a Dask cluster, with the same results."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from outbreakgraph.errors import InputError, OutbreakGraphError
from outbreakgraph.system.progress import Advance

T = TypeVar("T")
_LIMITING = threading.Lock()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_parts(
    function: Callable[..., T],
    parts: Sequence[tuple[Any, ...]],
    scheduler: str | None = None,
    advance: Advance = lambda _: None,
) -> list[T]:
    """`function(*part)` for each part, in order.

    A part must carry its own seed and leave its arguments as they are, so that it can run anywhere,
    and again if its worker is lost. Locally, parts share one process: they gain from more cores
    where they spend their time in compiled code.
    """
    if scheduler:
        return _on_cluster(function, parts, scheduler, advance)
    with _one_blas_thread():
        pool = ThreadPoolExecutor(cores())
        try:
            futures = [pool.submit(function, *part) for part in parts]
            for future in as_completed(futures):
                future.result()
                advance(1)
            return [future.result() for future in futures]
        finally:
            pool.shutdown(cancel_futures=True)


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """With a part on every core, more threads only wait for one another.

    The limit is the whole process's, so a call that overlaps another leaves it to that one.
    """
    if not _LIMITING.acquire(blocking=False):
        yield
        return
    try:
        with threadpool_limits(1, user_api="blas"):
            yield
    finally:
        _LIMITING.release()


def _on_cluster(
    function: Callable[..., T], parts: Sequence[tuple[Any, ...]], scheduler: str, advance: Advance
) -> list[T]:
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask. Install it with: pip install ".[dask]"') from None
    try:
        client = distributed.Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise OutbreakGraphError(
            f"No Dask scheduler answers at {scheduler}. Check the address, or leave out "
            "--scheduler to use this machine's cores."
        ) from error
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except TimeoutError:
            raise OutbreakGraphError(f"The Dask cluster at {scheduler} has no workers.") from None
        futures = [client.submit(function, *part, pure=False) for part in parts]
        for _ in distributed.as_completed(futures, loop=client.loop):
            advance(1)
        return list(client.gather(futures))
