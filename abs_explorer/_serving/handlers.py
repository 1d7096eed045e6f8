"""The routes that differ from Voila's: the start page, the lessons and their connections."""

import asyncio
import html
import time
from typing import Any
from urllib.parse import parse_qsl, urlencode

import jinja2
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from tornado import web
from voila.handler import VoilaHandler

from abs_explorer._runtime.cores import usable_cores

from .course import START_PAGE, notebooks
from .kernels import KernelDidNotStart, PageKernels

MAX_QUERY_LENGTH = 16_000
_BUILDING_SECONDS = 300
_THEMES = ("light", "dark")
_GOING_AWAY = 1001  # the websocket close code of a browser that leaves a page

_NOTICE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark"><title>{title} · abs-explorer</title>
<body style="font: 1.1rem/1.5 system-ui, sans-serif; max-width: 34rem; margin: 15vh auto;
padding: 0 1rem"><h1>{title}</h1><p>{text}</p>{more}</body></html>"""
_HOME_LINK = '<p><a href="/">Go to the start page</a></p>'
_TOKEN_FORM = """<form><label>Token <input name="token" type="password" style="font: inherit"
required autofocus></label> <button style="font: inherit">Enter</button></form>"""
_ERROR = _NOTICE.format(title="{{ status_message }}", text="{{ message }}", more=_HOME_LINK)
ERROR_PAGES = jinja2.Environment(loader=jinja2.DictLoader({"error.html": _ERROR}), autoescape=True)
"""For the routes of Jupyter and Voila, whose own error page needs files that are not served."""


class Admission:
    """Limits the open pages, and builds a few at a time so that the first to ask is first."""

    def __init__(self, max_pages: int) -> None:
        self.max_pages = max_pages
        self.loading = 0
        self.turn = asyncio.Semaphore(2 * usable_cores() + 1)


class _Visitor(JupyterHandler):
    """Asks for the token where one is needed, and explains refusals."""

    def notice(self, status: int, title: str, text: str, more: str = _HOME_LINK) -> None:
        self.set_status(status)
        self.set_header("Content-Type", "text/html; charset=utf-8")
        self.finish(_NOTICE.format(title=html.escape(title), text=html.escape(text), more=more))

    async def prepare(self, **options: Any) -> None:
        await super().prepare(**options)
        if self.current_user is None:
            wrong = "That token is not right. " if "token" in self.request.arguments else ""
            text = f"{wrong}Open the whole link that you were given, or enter its token here."
            self.notice(403, "This course needs a token", text, _TOKEN_FORM)
        elif "token" in self.request.arguments:
            # A cookie has taken over. Keep the token off projectors and out of shared links.
            pairs = parse_qsl(self.request.query, keep_blank_values=True)
            query = urlencode([pair for pair in pairs if pair[0] != "token"])
            self.redirect("/" + self.request.path.lstrip("/\\") + (f"?{query}" if query else ""))

    def write_error(self, status_code: int, **details: Any) -> None:
        if status_code == 404:
            self.notice(404, "No such page", "The course has no page at this address.")
        elif status_code < 500:
            self.notice(status_code, "Request refused", "The server does not accept this request.")
        else:
            text = "Try again. If it keeps failing, the server's terminal shows the cause."
            self.notice(status_code, "The page could not be started", text)


class StartHandler(_Visitor):
    def get(self) -> None:
        self.redirect(f"/voila/render/{START_PAGE}")


class MissingHandler(_Visitor):
    def get(self) -> None:
        raise web.HTTPError(404)


class _PageLauncher:
    """The kernel manager as Voila's handler sees it, remembering the kernel of one request."""

    def __init__(self, kernels: PageKernels) -> None:
        self.kernel_id: str | None = None
        self.get_kernel = kernels.get_kernel
        self._kernels = kernels

    async def start_kernel(self, *, env: dict[str, str], **_: Any) -> str:
        self.kernel_id = await self._kernels.kernel_for_page(env)
        return self.kernel_id


class PageHandler(_Visitor, VoilaHandler):
    """Renders the course's notebooks, and no other file."""

    def initialize(self, **options: Any) -> None:
        super().initialize(**options)
        self._admission: Admission = options["admission"]
        self._kernels: PageKernels = self.settings["kernel_manager"]
        self._launcher = _PageLauncher(self._kernels)
        self._visitor_left = False

    @property
    def kernel_manager(self) -> Any:
        return self._launcher

    def on_connection_close(self) -> None:
        self._visitor_left = True

    async def get(self, name: str) -> None:
        admission = self._admission
        if name not in {path.name for path in notebooks()}:
            raise web.HTTPError(404)
        if len(self.request.query) > MAX_QUERY_LENGTH:
            text = f"A link's settings may take at most {MAX_QUERY_LENGTH:,} characters."
            return self.notice(414, "This link is too long", text)
        if self.get_argument("theme", _THEMES[0]) not in _THEMES:
            return self.notice(400, "No such theme", "The theme in a link is light or dark.")
        if self._kernels.open_pages + admission.loading >= admission.max_pages:
            self.log.warning("Refused a page: --max-pages is %d", admission.max_pages)
            text = (
                f"It has reached its limit of open pages ({admission.max_pages}). "
                "Close the course's tabs that you no longer need, then reload this one."
            )
            return self.notice(503, "The server is full", text, more="")
        admission.loading += 1
        try:
            async with admission.turn:
                if not self._visitor_left:
                    await self._send_page(name)
        except KernelDidNotStart as error:
            if not self._kernels.closing:
                self.log.error("The kernel for %s did not start: %s", name, error)
            text = (
                f"The Python kernel behind it did not start: {error}. "
                "Reload to try again. If it keeps failing, the server's terminal may show more."
            )
            self.notice(500, "The page could not be started", text, more="")
        finally:
            admission.loading -= 1
            if admission.loading == 0:
                self._kernels.no_page_is_loading()

    async def _send_page(self, name: str) -> None:
        deadline = time.monotonic() + _BUILDING_SECONDS
        try:
            async for snippet in self.get_generator(path=name):
                # Voila would send heartbeats for ever. The page says that it was cut short.
                if str(self._launcher.kernel_id) not in self._kernels:
                    if not self._kernels.closing:
                        self.log.error("The kernel for %s ended while the page was loading", name)
                    break
                if time.monotonic() > deadline:
                    self.log.error("%s was not built in %d s", name, _BUILDING_SECONDS)
                    break
                if not self._visitor_left:
                    self.write(snippet)
                    self.flush()
        finally:
            if kernel_id := self._launcher.kernel_id:
                self._kernels.page_sent(kernel_id)
                if self._visitor_left:
                    await self._kernels.end(kernel_id)


class ConnectionHandler(KernelWebsocketHandler):
    """A page's websocket. The kernel manager admits widget messages, and no request to run code.

    Not based on Voila's handler, which hangs the whole server and fills its memory when it sends
    an array to a client of the older (JSON) protocol.
    """

    def on_close(self) -> None:
        super().on_close()
        kernels: PageKernels = self.settings["kernel_manager"]
        kernels.page_disconnected(self.kernel_id, for_good=self.close_code == _GOING_AWAY)
