"""One kernel per open page: started when the page is asked for, and ended when it is gone."""

import asyncio
import contextlib
import os
import queue
import time
from typing import Any

import jupyter_client
import zmq
from jupyter_client.provisioning import LocalProvisioner
from jupyter_server.services.kernels.kernelmanager import (
    AsyncMappingKernelManager,
    ServerKernelManager,
)
from traitlets import Bool, Float, default

from .environment import KERNEL, process_name
from .launcher import CAN_FORK, KernelProcess, Launcher


class KernelDidNotStart(Exception):
    """Its text is the reason."""


class _Provisioner(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        manager: Any = self.parent
        variables = {name: text for name, text in options["env"].items() if text != os.getenv(name)}
        arguments = cmd[cmd.index("-f") :]
        name = process_name(manager.kernel_id)
        self.process = manager.parent.launcher.launch(name, arguments, variables)
        return self.connection_info


class PageKernel(ServerKernelManager):
    """A kernel whose process comes from the launcher."""

    async def start_kernel(self, *arguments: Any, **options: Any) -> None:  # type: ignore[override]
        self.provisioner = _Provisioner(kernel_spec=self.kernel_spec, parent=self)
        await super().start_kernel(*arguments, **options)


class PageKernels(AsyncMappingKernelManager):
    """The kernels of the open pages. Voila's own preheating would hold one for each notebook."""

    starting_seconds = Float(60, help="How long a new kernel may take to answer.")
    reconnect_seconds = Float(15, help="How long a kernel outlives a broken connection.")
    loading_seconds = Float(120, help="How long a browser may take to connect to a new page.")
    quiet_seconds = Float(1.5, help="Lets a browser draw before the next standby starts.")
    fork = Bool(CAN_FORK, help="Whether kernels are forked.")

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.context.set(zmq.MAX_SOCKETS, self.context.get(zmq.SOCKET_LIMIT))
        self.launcher = Launcher(self.root_dir, self.fork)
        self.closing = False
        self._quiet_from = 0.0
        self._pages: set[str] = set()
        self._deadlines: dict[str, float] = {}
        self._starts: set[asyncio.Future] = set()
        self._shutdowns: dict[str, asyncio.Future] = {}

    @default("kernel_manager_class")
    def _page_kernel_class(self) -> str:
        return f"{__name__}.{PageKernel.__name__}"

    @property
    def open_pages(self) -> int:
        """The pages that have been sent and still have their kernel."""
        return sum(kernel_id in self for kernel_id in self._pages)

    async def kernel_for_page(self, environment: dict[str, str]) -> str:
        """A kernel that answers. ``environment`` carries the page's address."""
        if self.closing:
            raise KernelDidNotStart("the server is stopping")
        self._quiet_from = float("inf")
        start = asyncio.ensure_future(self.start_kernel(kernel_name=KERNEL, env=environment))
        self._starts.add(start)
        start.add_done_callback(self._starts.remove)
        try:
            kernel_id = await start
        except (OSError, zmq.ZMQError) as error:
            raise KernelDidNotStart(str(error)) from error
        try:
            await self._first_answer(kernel_id)
        except KernelDidNotStart:
            await self.end(kernel_id)
            raise
        return kernel_id

    def page_sent(self, kernel_id: str) -> None:
        """Start waiting for the browser to connect."""
        self._pages.add(kernel_id)
        self._deadlines[kernel_id] = time.monotonic() + self.loading_seconds

    def no_page_is_loading(self) -> None:
        """There is time to prepare for the next."""
        self._quiet_from = time.monotonic() + self.quiet_seconds

    def page_disconnected(self, kernel_id: str, *, for_good: bool) -> None:
        """The tab was closed, or else the network failed and the page may come back."""
        self._deadlines[kernel_id] = time.monotonic() + (0 if for_good else self.reconnect_seconds)

    async def tend(self) -> None:
        """Prepare for pages, and end abandoned kernels, busy or not. Called periodically."""
        now = time.monotonic()
        if not self.closing:
            self.launcher.tend(quiet=now >= self._quiet_from)
        self._pages.intersection_update(self.list_kernel_ids())
        expired = [kernel_id for kernel_id, due in self._deadlines.items() if due <= now]
        for kernel_id in expired:
            del self._deadlines[kernel_id]
        alive = [kernel_id for kernel_id in expired if kernel_id in self]
        abandoned = [each for each in alive if self.kernel_model(each)["connections"] == 0]
        await asyncio.gather(*map(self.end, abandoned))

    async def shutdown_kernel(self, kernel_id: str, **_: Any) -> None:  # type: ignore[override]
        """Kill it, and only once, though its page, its deadline and Ctrl-C may all ask."""
        if kernel_id not in self._shutdowns:
            shutdown = asyncio.ensure_future(super().shutdown_kernel(kernel_id, now=True))
            self._shutdowns[kernel_id] = shutdown
            shutdown.add_done_callback(lambda _: self._shutdowns.pop(kernel_id))
        await asyncio.shield(self._shutdowns[kernel_id])

    async def end(self, kernel_id: str) -> None:
        if kernel_id in self:
            await self.shutdown_kernel(kernel_id)

    async def close(self) -> None:
        """End every kernel."""
        self.closing = True
        try:
            # A kernel cannot be shut down while it is starting.
            await asyncio.gather(*self._starts, return_exceptions=True)
            await asyncio.gather(*map(self.end, self.list_kernel_ids()), return_exceptions=True)
        finally:
            self.launcher.close()

    async def _first_answer(self, kernel_id: str) -> None:
        kernel: Any = self.get_kernel(kernel_id)
        if not isinstance(process := kernel.provisioner.process, KernelProcess):
            raise KernelDidNotStart(
                f"jupyter_client {jupyter_client.__version__} passed over the server's launcher; "
                "install an earlier version"
            )
        client = kernel.client()
        deadline = time.monotonic() + self.starting_seconds
        try:
            client.kernel_info()
            while process.poll() is None:
                with contextlib.suppress(queue.Empty):
                    await client.get_shell_msg(timeout=0.25)
                    return
                if time.monotonic() > deadline:
                    self.launcher.distrust()
                    raise KernelDidNotStart(f"it did not answer in {self.starting_seconds:g} s")
            raise KernelDidNotStart(process.failure or "Python ended while it was starting")
        finally:
            client.shell_channel.stop()
