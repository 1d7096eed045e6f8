"""Time that passes with the work done, so that a limit falls at the same place on any machine."""

from concurrent.futures import Executor, Future
from importlib import import_module
from types import SimpleNamespace


def work_clock(monkeypatch, modules, owner, step, seconds):
    """Give ``modules`` a clock that only moves by ``seconds`` at each call of ``owner.step``.

    Returns the function that reads it.
    """
    calls, work = [], getattr(owner, step)

    def counted(*arguments, **options):
        calls.append(None)
        return work(*arguments, **options)

    def now():
        return len(calls) * seconds

    monkeypatch.setattr(owner, step, counted)
    clock = SimpleNamespace(monotonic=now)
    for name in modules:
        monkeypatch.setattr(import_module(f"abs_explorer.{name}"), "time", clock)
    return now


class InlineExecutor(Executor):
    """Does each piece of work when it is submitted, so that nothing happens meanwhile."""

    def submit(self, function, /, *arguments):
        future = Future()
        future.set_result(function(*arguments))
        return future
