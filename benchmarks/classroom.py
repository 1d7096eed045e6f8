"""A class on one server: response times and memory with many pages open, some simulating.

    python -m benchmarks.classroom [--pages 30] [--simulating 3] [--seconds 60]

Starts its own server on loopback, and stops by itself. Each student is a websocket that speaks
the widget protocol as a browser would, since real students draw on their own computers. A response
ends when the kernel has sent its redraw; work that a control starts in the background is load on
the others, but not part of the response.

Memory is the proportional set size (PSS): a page that several processes share is divided among
them, so the sizes add up to what the server really takes. Without PSS (macOS, Windows) it is each
process's private memory.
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
from testkit.servers import SERVE, Server, running, wait_until_idle

SIMULATION = "10_simulation.ipynb"
ENDLESS_GOAL = "?fer=1e-06&errors=1000"
THINKING_SECONDS = (1.0, 3.0)
PATIENCE_SECONDS = 300
WEIGHING_SECONDS = 5
_COMPLAINT = re.compile(r'data-kind=\\"(?:error|bug)\\" role=[^>]*>([^<]*)')


def _neighbours(slider: dict[str, Any]) -> list[dict[str, float]]:
    """The changes that move a slider by one notch."""
    if "index" in slider:
        key, low, high = "index", 0, len(slider["_options_labels"]) - 1
    else:
        key, low, high = "value", slider.get("min", 0), slider["max"]
    values = (round(slider[key] + sign * slider.get("step", 1), 9) for sign in (-1, 1))
    return [{key: value} for value in values if low <= value <= high]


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
        for name, state in self.widgets.items():
            if "anchor" in state:  # a figure is on the screen, so its job may show results
                self._send("comm_msg", name, {"method": "custom", "content": {"alive": True}})
        await self._ask("comm_info_request", control, {}, target_name="none")
        return time.perf_counter() - start

    def sliders(self) -> list[str]:
        """The sliders and steppers of all the page's figures that can be moved just now."""
        return [
            name
            for name, state in self.widgets.items()
            if ("drawn" in state or state["_model_name"].endswith("SliderModel"))
            and not state.get("disabled")
            and "abs-hidden" not in state["_dom_classes"]
            and _neighbours(state)
        ]

    async def explore(self, until: float, seed: int) -> None:
        """Move any slider or stepper by one notch, again and again, with pauses for thought."""
        chance = random.Random(seed)
        while time.perf_counter() < until:
            await asyncio.sleep(chance.uniform(*THINKING_SECONDS))
            name = chance.choice(self.sliders())
            change = chance.choice(_neighbours(self.widgets[name]))
            self.widgets[name].update(change)
            start = time.perf_counter()
            await self._ask(
                "comm_msg", name, {"method": "update", "state": change, "buffer_paths": []}
            )
            self.response_times.append(time.perf_counter() - start)

    async def simulate(self) -> None:
        """Press Run."""
        run = next(name for name, each in self.widgets.items() if each.get("description") == "Run")
        await self._ask("comm_msg", run, {"method": "custom", "content": {"event": "click"}})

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
            self.widgets.get(content["comm_id"], {}).update(data["state"])
        elif data.get("content") == {"ping": True}:  # a job asks whether its page is still open
            with contextlib.suppress(WebSocketClosedError):
                self._send("comm_msg", content["comm_id"], {"method": "custom", "content": {}})
        elif content.get("execution_state") == "idle":
            answered = self._waiting.pop(message["parent_header"].get("msg_id"), None)
            if answered:
                answered.set_result(None)


def megabytes(process: psutil.Process) -> float:
    try:
        memory = process.memory_full_info()
        return getattr(memory, "pss", memory.uss) / 1e6
    except psutil.AccessDenied:
        return process.memory_info().rss / 1e6


def spread(values: Sequence[float], unit: str, digits: int = 0) -> str:
    median, high, most = (f"{x:.{digits}f} {unit}" for x in np.percentile(values, [50, 95, 100]))
    return f"median {median}, 95th percentile {high}, most {most}"


def processor_seconds(processes: Sequence[psutil.Process]) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes)


async def open_pages(students: list[Student], server: Server) -> list[psutil.Process]:
    """All ask for their page at the same moment. Returns their kernels."""
    before = processor_seconds(server.processes())
    arrivals = await asyncio.gather(*(student.arrive() for student in students))
    each = (processor_seconds(server.processes()) - before) / len(students)
    print(f"Opening {len(students)} pages at the same moment: {spread(arrivals, 's', 1)}")
    print(f"  processor time for each: {each:.2f} s")
    return [server.kernels(student.kernel_id)[0] for student in students]


async def heaviest(server: Server, until: float) -> dict[psutil.Process, float]:
    """Each process's memory at the moment when the sum was highest."""

    def weigh() -> dict[psutil.Process, float]:
        return {process: megabytes(process) for process in server.processes()}

    samples = []
    while time.perf_counter() < until:
        await asyncio.sleep(min(WEIGHING_SECONDS, until - time.perf_counter()))
        samples.append(await asyncio.to_thread(weigh))
    return max(samples, key=lambda sample: sum(sample.values()))


def report_responses(readers: list[Student]) -> None:
    for lesson in [None, *sorted({student.lesson for student in readers})]:
        chosen = [student for student in readers if lesson in (None, student.lesson)]
        times = [1000 * seconds for student in chosen for seconds in student.response_times]
        title = f"  {lesson}" if lesson else f"Response to {len(times)} moves of a control"
        print(f"{title}: {spread(times, 'ms')}")


async def hold_class(server: Server, options: argparse.Namespace) -> None:
    AsyncHTTPClient.configure(None, max_clients=options.pages)
    lessons = [path.name for path in notebooks() if path.name not in (SIMULATION, GLOSSARY)]
    count, url = options.pages - options.simulating, server.url
    readers = [Student(url, lessons[number % len(lessons)]) for number in range(count)]
    simulators = [Student(url, SIMULATION + ENDLESS_GOAL) for _ in range(options.simulating)]
    students = readers + simulators
    kernels = await open_pages(students, server)
    groups = kernels[:count], kernels[count:], server.processes()[:1]

    start, before = time.perf_counter(), [processor_seconds(group) for group in groups]
    until = start + options.seconds
    memory, *_ = await asyncio.gather(
        heaviest(server, until),
        *(student.explore(until, seed) for seed, student in enumerate(readers)),
        *(student.simulate() for student in simulators),
    )
    worked = np.subtract([processor_seconds(group) for group in groups], before)
    report_responses(readers)
    moves = sum(len(student.response_times) for student in readers)
    in_kernel, _, in_server = 1000 * worked / moves
    print(f"  processor time for each: {in_kernel:.0f} ms in its kernel, with the jobs it starts,")
    print(f"    and {in_server:.0f} ms in the server")
    cores = worked[1] / (time.perf_counter() - start)
    print(f"{len(simulators)} simulating, on {cores:.2f} cores in all")

    total, sizes = sum(memory.values()), [memory[kernel] for kernel in kernels]
    print(f"Memory at its peak: {total:.0f} MB in all, {total / len(students):.0f} MB a student")
    largest = students[np.argmax(sizes)].lesson
    print(f"  a page's kernel: {spread(sizes, 'MB')} ({largest})")

    start = time.perf_counter()
    for student in students:
        student.leave()
    while any(map(psutil.Process.is_running, kernels)) and time.perf_counter() < start + 120:
        await asyncio.sleep(0.1)
    left = sum(map(psutil.Process.is_running, kernels))
    print(f"Kernels left {time.perf_counter() - start:.1f} s after the tabs closed: {left}")
    faults = {
        f"{student.lesson}: {complaint}"
        for student in students
        for complaint in student.complaints or ["no redraw"] * (not student.redraws)
    }
    if faults:
        raise SystemExit("\n".join(["Pages failed, so these figures are void:", *sorted(faults)]))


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
        start = time.perf_counter()
        rested = wait_until_idle(server)
        used = processor_seconds(server.processes())
        print(f"Prepared after {rested - start:.0f} s ({used:.0f} s of processor time)")
        asyncio.run(hold_class(server, options))


if __name__ == "__main__":
    main(sys.argv[1:])
