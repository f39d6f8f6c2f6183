"""Starting kernels. On Linux they are forked, which spares each page its slowest imports."""

import json
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner

from amops.core.workers import ONE_THREAD, default_settings

#: What a kernel would choose, had matplotlib not been imported before it started.
_INLINE = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}


class ForkServer:
    """Our end of `fork_server`."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self._process, self._turn = process, threading.Lock()

    def fork(self, arguments: list[str], folder: str, settings: dict[str, str]) -> int:
        """Start a kernel, and return its process ID."""
        assert self._process.stdin and self._process.stdout
        with self._turn, suppress(BrokenPipeError):
            request = json.dumps([arguments, folder, settings | _INLINE])
            print(request, file=self._process.stdin, flush=True)
            if reply := self._process.stdout.readline():
                return int(reply)
        raise OSError("the process that starts the kernels has ended")


@contextmanager
def fork_server(pages: int) -> Iterator[ForkServer | None]:
    """Yield a server for so many pages, or None where forking is unsafe or saves nothing."""
    if sys.platform != "linux" or pages < 3:
        yield None
        return
    command = [sys.executable, "-P", str(Path(__file__).with_name("fork_server.py"))]
    with tempfile.TemporaryDirectory() as scratch:
        env = os.environ | ONE_THREAD | default_settings(Path(scratch)) | _INLINE
        pipe = subprocess.PIPE
        with subprocess.Popen(
            command, stdin=pipe, stdout=pipe, text=True, env=env, cwd=scratch
        ) as process:
            try:
                yield ForkServer(process)
            finally:
                process.kill()


def kernel_manager(server: ForkServer | None) -> AsyncKernelManager:
    """Return a manager for one kernel of this interpreter."""
    # With no kernel folders to search, "python3" is this interpreter, whatever is installed.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    if server:
        manager.provisioner = forked = _Forked(kernel_spec=manager.kernel_spec, parent=manager)
        forked.server = server
    return manager


class _Kernel(psutil.Process):
    """A forked kernel, with as much of ``Popen`` as jupyter_client asks of it."""

    stdin = stdout = stderr = None

    def poll(self) -> int | None:
        return None if self.is_running() else 0

    def send_signal(self, signal: int) -> None:
        with suppress(psutil.NoSuchProcess):
            super().send_signal(signal)


class _Forked(LocalProvisioner):
    server: ForkServer
    process: Any
    pid: Any
    pgid: Any

    async def launch_kernel(self, cmd: list[str], **launch: Any) -> Any:
        arguments = cmd[cmd.index("-f") :]
        self.pid = self.pgid = self.server.fork(arguments, launch["cwd"], dict(launch["env"]))
        self.process = _Kernel(self.pid)
        return self.connection_info
