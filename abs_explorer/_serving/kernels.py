"""One kernel per open page: started ahead of time, and ended when its page is gone."""

import asyncio
import contextlib
import os
import queue
import time
from typing import Any

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from traitlets import Float

from .environment import KERNEL

_PRELOAD = "from abs_explorer._serving.preload import preload; preload(); del preload"


class PageKernels(AsyncMappingKernelManager):
    """Keeps one spare kernel, with the slow imports done, for whichever page is asked for next.

    Voila's own preheating would hold a kernel for each of the notebooks.
    """

    reconnect_seconds = Float(15, help="How long a kernel outlives a broken connection.")
    loading_seconds = Float(120, help="How long a browser may take to connect to a new page.")
    spare_delay_seconds = Float(1.5, help="Lets a browser draw before the next spare starts.")

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._spare: asyncio.Task[str] | None = None
        self._spare_due = 0.0
        self._pages: set[str] = set()
        self._deadlines: dict[str, float] = {}

    @property
    def open_pages(self) -> int:
        """The pages that have been sent and still have their kernel."""
        return sum(kernel_id in self for kernel_id in self._pages)

    async def kernel_for_page(self, environment: dict[str, str]) -> str:
        """Hand over the spare, or start a kernel. ``environment`` carries the page's address."""
        self._spare_due = float("inf")
        spare, self._spare = self._spare, None
        if spare is not None:
            request = {name: text for name, text in environment.items() if text != os.getenv(name)}
            with contextlib.suppress(KeyError, RuntimeError):  # the spare has died
                kernel_id = await spare
                await self._execute(kernel_id, f"import os; os.environ.update({_literal(request)})")
                return kernel_id
        return await self._start(environment)

    def page_sent(self, kernel_id: str) -> None:
        """Start waiting for the browser to connect."""
        self._pages.add(kernel_id)
        self._deadlines[kernel_id] = time.monotonic() + self.loading_seconds

    def allow_spare(self) -> None:
        """No page is being built, so there is time to start a spare."""
        self._spare_due = time.monotonic() + self.spare_delay_seconds

    def page_disconnected(self, kernel_id: str, *, for_good: bool) -> None:
        """The tab was closed, or else the network failed and the page may come back."""
        self._deadlines[kernel_id] = time.monotonic() + (0 if for_good else self.reconnect_seconds)

    async def tend(self) -> None:
        """Replace the spare and end abandoned kernels, busy or not. Called periodically."""
        now = time.monotonic()
        if self._spare is None and now >= self._spare_due:
            self._spare = asyncio.create_task(self._start_spare())
        self._pages.intersection_update(self.list_kernel_ids())
        expired = [kernel_id for kernel_id, due in self._deadlines.items() if due <= now]
        for kernel_id in expired:
            del self._deadlines[kernel_id]
        abandoned = [each for each in expired if self._kernel_connections.get(each) == 0]
        await asyncio.gather(*map(self.end, abandoned))

    async def end(self, kernel_id: str) -> None:
        if kernel_id in self and not self.get_kernel(kernel_id).shutting_down:
            await self.shutdown_kernel(kernel_id)

    async def close(self) -> None:
        """End every kernel."""
        if self._spare is not None:
            self._spare.cancel()
            await asyncio.gather(self._spare, return_exceptions=True)
        # A kernel cannot be shut down while it is starting, or already ending with its page.
        await asyncio.gather(*self._pending_kernels.values(), return_exceptions=True)
        endings = [self.shutdown_kernel(each, now=True) for each in self.list_kernel_ids()]
        await asyncio.gather(*endings, return_exceptions=True)

    async def _start(self, environment: dict[str, str]) -> str:
        return await self.start_kernel(kernel_name=KERNEL, cwd=self.root_dir, env=environment)

    async def _start_spare(self) -> str:
        kernel_id = await self._start(dict(os.environ))
        await self._execute(kernel_id, _PRELOAD)
        return kernel_id

    async def _execute(self, kernel_id: str, code: str) -> None:
        """Run ``code`` and wait for it; raises RuntimeError if the kernel dies first."""
        client: Any = self.get_kernel(kernel_id).client()
        try:
            client.execute(code, silent=True, store_history=False, stop_on_error=False)
            while await client.is_alive():
                with contextlib.suppress(queue.Empty):
                    if (await client.get_shell_msg(timeout=0.25))["msg_type"] == "execute_reply":
                        return
            raise RuntimeError("the kernel died")
        finally:
            client.shell_channel.stop()


def _literal(variables: dict[str, str]) -> str:
    """Python source for a dictionary of plain strings, whatever they hold."""
    return ascii({str(name): str(text) for name, text in variables.items()})
