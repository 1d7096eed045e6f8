"""A class on one server: response times and memory with many pages open, some simulating.

    python -m benchmarks.classroom [--pages 30] [--simulating 3] [--seconds 60]

Starts its own server on loopback, and stops by itself. Each student is a websocket that speaks
the widget protocol as a browser would, since real students draw on their own computers. A response
ends when the kernel has sent its redraw; work that a control starts in the background is load on
the others, but not part of the response.
"""

import argparse
import asyncio
import contextlib
import json
import random
import re
import sys
import time
import uuid
from collections.abc import Sequence
from typing import Any

import numpy as np
import psutil
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import WebSocketClosedError, websocket_connect

from abs_explorer._serving.course import notebooks
from abs_explorer._serving.warmup import warm_up
from abs_explorer.views._kit.course.outline import GLOSSARY
from testkit.servers import SERVE, running

SIMULATION = "10_simulation.ipynb"
ENDLESS_GOAL = "?fer=1e-06&errors=1000"
THINKING_SECONDS = (1.0, 3.0)
PATIENCE_SECONDS = 300
_COMPLAINT = re.compile(r'data-kind=\\"(?:error|bug)\\" role=[^>]*>([^<]*)')


class Student:
    """One open page."""

    def __init__(self, url: str, lesson: str) -> None:
        self.url, self.lesson = url, lesson
        self.widgets: dict[str, dict[str, Any]] = {}
        self.response_times: list[float] = []
        self.redraws = 0
        self.complaints: list[str] = []
        self._waiting: dict[str, asyncio.Future[None]] = {}

    async def arrive(self) -> float:
        """Load the page and its widgets; returns the seconds taken."""
        start = time.perf_counter()
        page = await AsyncHTTPClient().fetch(
            f"{self.url}/voila/render/{self.lesson}", request_timeout=PATIENCE_SECONDS
        )
        self.kernel_id = re.findall(r'"kernelId":\s*"([\w-]+)"', page.body.decode())[0]
        address = f"ws{self.url.removeprefix('http')}/api/kernels/{self.kernel_id}/channels"
        self._socket = await websocket_connect(
            f"{address}?session_id={uuid.uuid4()}",
            on_message_callback=self._receive,
            max_message_size=2**28,
        )
        control = uuid.uuid4().hex
        await self._ask("comm_open", control, {}, target_name="jupyter.widget.control")
        await self._ask("comm_msg", control, {"method": "request_states"})
        return time.perf_counter() - start

    async def explore(self, until: float, seed: int) -> None:
        """Move the page's first stepper or slider to and fro, with pauses for thought."""
        chance = random.Random(seed)
        movable = {
            name: state
            for name, state in self.widgets.items()
            if "drawn" in state or state["_model_name"].endswith("SliderModel")
        }
        name = min(movable, key=lambda name: "drawn" not in movable[name])
        state = movable[name]
        key = "index" if "index" in state else "value"
        home, step = state[key], state.get("step", 1)
        away = home - step if home - step >= state.get("min", 0) else home + step
        while time.perf_counter() < until:
            await asyncio.sleep(chance.uniform(*THINKING_SECONDS))
            start = time.perf_counter()
            change = {"method": "update", "state": {key: away}, "buffer_paths": []}
            await self._ask("comm_msg", name, change)
            self.response_times.append(time.perf_counter() - start)
            home, away = away, home

    async def simulate(self) -> None:
        """Press Run."""
        run = next(name for name, each in self.widgets.items() if each.get("description") == "Run")
        await self._ask("comm_msg", run, {"method": "custom", "content": {"event": "click"}})

    def find_process(self, server: psutil.Process) -> None:
        (self.process,) = (
            child for child in server.children() if self.kernel_id in " ".join(child.cmdline())
        )

    def leave(self) -> None:
        self._socket.close(1001)

    def _send(self, kind: str, comm_id: str, data: Any, **more: str) -> str:
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": "", "version": "5.3"}
        message = {
            "channel": "shell",
            "header": header,
            "parent_header": {},
            "metadata": {"version": "1.0.0"},
            "content": {"comm_id": comm_id, "data": data, **more},
        }
        self._socket.write_message(json.dumps(message))
        return header["msg_id"]

    async def _ask(self, kind: str, comm_id: str, data: Any, **more: str) -> None:
        """Send a widget message, and wait until the kernel has sent all that follows from it."""
        answered = asyncio.get_running_loop().create_future()
        self._waiting[self._send(kind, comm_id, data, **more)] = answered
        await asyncio.wait_for(answered, PATIENCE_SECONDS)

    def _receive(self, raw: str | bytes | None) -> None:
        if raw is None:
            return
        if isinstance(raw, bytes):  # a count, that many offsets, the JSON, then array buffers
            offsets = np.frombuffer(raw, ">u4", count=3, offset=0)
            raw = raw[offsets[1] : offsets[2] if offsets[0] > 1 else None]
        message = json.loads(raw)
        content = message["content"]
        self.complaints += _COMPLAINT.findall(raw if isinstance(raw, str) else raw.decode())
        data = content.get("data", {})
        if data.get("method") == "update_states":
            self.widgets = {name: each.get("state", each) for name, each in data["states"].items()}
        elif data.get("method") == "update":
            self.redraws += 1
        elif data.get("content") == {"ping": True}:  # a job asks whether its page is still open
            with contextlib.suppress(WebSocketClosedError):
                self._send("comm_msg", content["comm_id"], {"method": "custom", "content": {}})
        elif content.get("execution_state") == "idle":
            answered = self._waiting.pop(message["parent_header"].get("msg_id"), None)
            if answered:
                answered.set_result(None)


def wait_until_idle(server: psutil.Process) -> None:
    """Until the server and its spare kernel have been at rest for two seconds, or for a minute."""

    def work_done() -> float:
        total = 0.0
        for process in [server, *server.children()]:
            with contextlib.suppress(psutil.NoSuchProcess):
                total += process.cpu_times().user
        return total

    for _ in range(30):
        before = work_done()
        time.sleep(2)
        if abs(work_done() - before) < 0.1:
            return


def megabytes(process: psutil.Process) -> float:
    """Memory with shared libraries divided among their users, where the system tells."""
    try:
        memory = process.memory_full_info()
        return getattr(memory, "pss", memory.uss) / 1e6
    except psutil.AccessDenied:
        return process.memory_info().rss / 1e6


def spread(values: Sequence[float], unit: str, digits: int = 0) -> str:
    median, high, most = (f"{x:.{digits}f} {unit}" for x in np.percentile(values, [50, 95, 100]))
    return f"median {median}, 95th percentile {high}, most {most}"


async def hold_class(url: str, server: psutil.Process, options: argparse.Namespace) -> None:
    AsyncHTTPClient.configure(None, max_clients=options.pages)
    lessons = [path.name for path in notebooks() if path.name not in (SIMULATION, GLOSSARY)]
    count = options.pages - options.simulating
    readers = [Student(url, lessons[number % len(lessons)]) for number in range(count)]
    simulators = [Student(url, SIMULATION + ENDLESS_GOAL) for _ in range(options.simulating)]
    students = readers + simulators

    arrivals = await asyncio.gather(*(student.arrive() for student in students))
    print(f"Opening {options.pages} pages at the same moment: {spread(arrivals, 's', 1)}")
    await asyncio.to_thread(wait_until_idle, server)
    for student in students:
        student.find_process(server)

    start = time.perf_counter()
    until = start + options.seconds
    worked = -sum(student.process.cpu_times().user for student in simulators)
    await asyncio.gather(
        *(student.explore(until, seed) for seed, student in enumerate(readers)),
        *(student.simulate() for student in simulators),
    )
    worked += sum(student.process.cpu_times().user for student in simulators)
    cores = worked / (time.perf_counter() - start)
    for student in students:
        if student.complaints or not student.redraws:
            raise RuntimeError(f"{student.lesson} failed: {student.complaints or 'no redraw'}")
    print(f"{len(simulators)} simulating, on {cores:.2f} cores in all")

    for lesson in [None, *lessons[:count]]:
        chosen = [student for student in readers if lesson in (None, student.lesson)]
        times = [1000 * seconds for student in chosen for seconds in student.response_times]
        title = f"  {lesson}" if lesson else f"Response to {len(times)} moves of a control"
        print(f"{title}: {spread(times, 'ms')}")
    for title, group in (("reading", readers), ("simulating", simulators)):
        if group:
            sizes = [megabytes(student.process) for student in group]
            most = f"most {max(sizes):.0f} MB ({group[np.argmax(sizes)].lesson.partition('.')[0]})"
            print(f"Memory per student {title}: mean {np.mean(sizes):.0f} MB, {most}")
    total = sum(map(megabytes, [server, *server.children()]))
    print(f"Memory in all, with the server and its spare kernel: {total:.0f} MB")

    start = time.perf_counter()
    for student in students:
        student.leave()
    kernels = [student.process for student in students]
    while any(map(psutil.Process.is_running, kernels)) and time.perf_counter() < start + 120:
        await asyncio.sleep(0.1)
    left = sum(map(psutil.Process.is_running, kernels))
    print(f"Kernels left {time.perf_counter() - start:.1f} s after the tabs closed: {left}")


def main(argv: Sequence[str] = ()) -> None:
    """Hold one class, and print its response times and memory."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pages", type=int, default=30, help="open pages, at most 100")
    parser.add_argument("--simulating", type=int, default=3, help="how many of them simulate")
    parser.add_argument("--seconds", type=float, default=60, help="of use, from 5 to 600")
    options = parser.parse_args(argv)
    if not (0 <= options.simulating < options.pages <= 100 and 5 <= options.seconds <= 600):
        parser.error("needs 0 <= simulating < pages <= 100 and 5 <= seconds <= 600")

    warm_up()
    with running(*SERVE, "--max-pages", str(options.pages + 2)) as server:
        process = psutil.Process(server.process.pid)
        wait_until_idle(process)
        asyncio.run(hold_class(server.url, process, options))


if __name__ == "__main__":
    main(sys.argv[1:])
