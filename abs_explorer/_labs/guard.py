"""Keeping the engine out of a student's answer. This stops a short cut; it is not a sandbox."""

import ast
import inspect
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from types import FrameType
from typing import Any

CALLS_ENGINE = "calls the engine"
_PACKAGE = f"{Path(__file__).parents[1]}{os.sep}"


class EngineCall(BaseException):
    """Not an ``Exception``, so that ``except Exception`` in an answer does not hide it."""


@contextmanager
def engine_off() -> Iterator[None]:
    """Raise ``EngineCall`` if the block calls into the package, under any name or in any thread."""
    calls: list[str] = []

    def watch(frame: FrameType, event: str, _: Any) -> None:
        if event != "call":
            return
        code = frame.f_code
        # The garbage collector may close one of the engine's generators at any moment.
        harmless = code.co_filename == __file__ or code.co_flags & inspect.CO_GENERATOR
        if code.co_filename.startswith(_PACKAGE) and not harmless:
            calls.append(code.co_qualname)
            raise EngineCall

    here, elsewhere = sys.getprofile(), threading.getprofile()
    threading.setprofile(watch)
    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(here)
        threading.setprofile(elsewhere)
        if calls:
            raise EngineCall(f"{CALLS_ENGINE} ({calls[0]})") from None


@contextmanager
def silence() -> Iterator[None]:
    """Throw away what the block prints."""
    with (
        Path(os.devnull).open("w", encoding="utf-8") as nowhere,
        redirect_stdout(nowhere),
        redirect_stderr(nowhere),
    ):
        yield


@contextmanager
def statement() -> Iterator[None]:
    """Run one statement of a submission. If it fails, report that and go on with the next."""
    from IPython import get_ipython

    try:
        with silence(), engine_off():
            yield
    except SystemExit:
        pass
    except (Exception, EngineCall):
        get_ipython().showtraceback()


class EachStatement(ast.NodeTransformer):
    """Has IPython run every top-level statement inside ``statement``.

    An experiment with the engine is thus skipped and harms nothing around it, while an answer
    cannot lean on a table that the engine filled in beforehand.
    """

    def visit_Module(self, node: ast.Module) -> ast.Module:
        manager = ast.parse(f"__import__('sys').modules[{__name__!r}].statement()", mode="eval")
        node.body = [
            one
            if isinstance(one, ast.ImportFrom) and one.module == "__future__"
            else ast.copy_location(ast.With([ast.withitem(manager.body)], [one]), one)
            for one in node.body
        ]
        return node
