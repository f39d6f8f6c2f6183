"""A process that imports the large libraries once, and forks a kernel for each request.

It reads each request as a line of JSON, answers with the kernel's process ID, and ends with its
input. A kernel ends with it. Nothing of ours is imported here, so no page sees another's state.
"""

import gc
import json
import os
import signal
import sys


def _import_libraries() -> None:
    import ipykernel.kernelapp  # noqa: F401
    import matplotlib.backends.backend_agg  # noqa: F401
    import matplotlib.figure  # noqa: F401
    import pandas  # noqa: F401
    import scipy.integrate  # noqa: F401
    import scipy.optimize  # noqa: F401
    import scipy.stats  # noqa: F401
    import sympy  # noqa: F401


def _become_kernel(arguments: list[str], folder: str, settings: dict[str, str]) -> None:
    import numpy as np
    from ipykernel.kernelapp import IPKernelApp

    os.setsid()  # so that its own children are killed with it
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.chdir(folder)
    os.environ.update(settings)
    np.random.seed()
    IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())


def main() -> None:
    """Serve requests."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # whoever started this decides when to stop
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that an ended kernel vanishes
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    with open(os.devnull, "r+") as nothing:
        for stream in (0, 1):
            os.dup2(nothing.fileno(), stream)
    _import_libraries()
    gc.freeze()
    for line in requests:
        if pid := os.fork():
            print(pid, file=replies, flush=True)
        else:
            requests.close()
            replies.close()
            _become_kernel(*json.loads(line))
            sys.exit()


if __name__ == "__main__":
    main()
