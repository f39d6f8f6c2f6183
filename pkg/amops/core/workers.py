"""Running child processes, one to a core."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

#: For a child's environment: its BLAS threads would only compete with the other children.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
_MOST_WORKERS = 8


@contextmanager
def workers() -> Iterator[ThreadPoolExecutor]:
    """Yield a pool with a thread to each core. On leaving, work not yet begun is dropped."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_WORKERS))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
