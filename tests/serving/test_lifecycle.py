"""Kernels last as long as their pages, and nothing outlasts the server."""

import asyncio
import contextlib
import json
import os
import re
import signal
import sys
import uuid
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

import psutil
import pytest
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager
from websockets.exceptions import InvalidStatus

from abs_explorer._serving import environment, launcher
from abs_explorer._serving.kernels import KernelDidNotStart, PageKernels
from testkit.servers import SERVE, is_running, running, wait_until, wait_until_idle
from tests.serving.visitors import (
    START,
    fetch,
    kernel_of,
    kernel_socket,
    messages,
    open_lesson,
    reconnect_after,
    send,
    tab,
)


def kernel_behind(page, server):
    (kernel,) = server.kernels(kernel_of(page.content()))
    return kernel


def test_leaving_a_page_frees_its_kernel(app_server, browser):
    with tab(browser, app_server.url) as page:
        open_lesson(page, app_server.url)
        kernel = kernel_behind(page, app_server)
        page.goto(f"{app_server.url}/elsewhere")
        wait_until(lambda: not is_running(kernel), "the kernel ends", seconds=45)


def test_closing_a_tab_stops_its_simulation(app_server, browser):
    with tab(browser, app_server.url) as page:
        endless = "codes=own&n=256&fer=1e-06&errors=1000"
        open_lesson(page, f"{app_server.url}/voila/render/10_simulation.ipynb?{endless}")
        kernel = kernel_behind(page, app_server)
        page.get_by_role("button", name="Run", exact=True).first.click()
        page.locator(".abs-job", has_text="frames").wait_for()
        assert page.get_by_role("button", name="Stop", exact=True).first.is_enabled()
        page.close()
        wait_until(lambda: not is_running(kernel), "the kernel ends", seconds=45)


def test_a_page_whose_kernel_died_reconnects_with_its_settings(app_server, browser):
    with tab(browser, app_server.url) as page:
        open_lesson(page, f"{app_server.url}/voila/render/02_polarization.ipynb")
        reconnect_after(page, kernel_behind(page, app_server).kill)


@pytest.mark.skipif(not launcher.CAN_FORK, reason="needs forked kernels")
def test_rehearsed_pages_share_memory_but_no_widgets(app_server):
    def open_page():
        kernel_id = kernel_of(fetch(app_server.url, "/voila/render/08_scaling.ipynb").text)
        with kernel_socket(app_server.url, kernel_id) as socket:
            send(socket, "shell", "comm_info_request", {})
            reply = next(text for text in messages(socket) if "comm_info_reply" in text)
            (kernel,) = app_server.kernels(kernel_id)
            memory = kernel.memory_full_info()
            socket.close(1001)
        return set(json.loads(reply)["content"]["comms"]), memory

    wait_until_idle(app_server)
    (mine, memory), (theirs, _) = open_page(), open_page()
    assert mine and len(mine) == len(theirs) and not mine & theirs
    assert memory.uss < memory.rss / 2  # it has not computed its million bits again
    assert "not prepared" not in app_server.log


@pytest.mark.skipif(sys.platform != "linux", reason="reads another process's limits")
@pytest.mark.parametrize(("hard", "pages"), [(4096, None), (256, 8)])
def test_a_low_limit_on_open_files_is_raised_or_else_limits_the_pages(hard, pages):
    with running("prlimit", f"--nofile=256:{hard}", *SERVE) as server:
        assert server.processes()[0].rlimit(psutil.RLIMIT_NOFILE) == (hard, hard)
        assert re.findall(r"room for only (\d+)", server.log) == [str(pages)] * bool(pages)


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_stopping_the_server_leaves_no_process(name, tmp_path):
    with running(*SERVE, env={**os.environ, "TMPDIR": str(tmp_path)}) as server:
        assert fetch(server.url, START).status == 200
        children = psutil.Process(server.process.pid).children(recursive=True)
        assert server.kernels()
        server.process.send_signal(getattr(signal, name))
        code = server.process.wait(30)
        wait_until(lambda: not any(map(is_running, children)), "its processes end")
        if name == "SIGINT":
            assert code == 0
            assert "Traceback" not in server.log
            assert list(tmp_path.iterdir()) == []


@pytest.fixture(
    params=[True, False][not launcher.CAN_FORK :], ids={True: "fork", False: "spare"}.get
)
def with_kernels(monkeypatch, request):
    """Runs ``scenario(kernels)`` on a kernel manager whose waits are all zero."""
    monkeypatch.setenv("JUPYTER_PATH", "")
    no_rehearsal = "standby._CHORES['rehearse'] = int; standby.main()"
    monkeypatch.setattr(
        launcher, "_MAIN", f"from abs_explorer._serving import standby; {no_rehearsal}"
    )

    async def manage(scenario, folder):
        waits = dict.fromkeys(("reconnect_seconds", "loading_seconds", "quiet_seconds"), 0)
        kernels = PageKernels(
            root_dir=str(folder), connection_dir=str(folder), fork=request.param, **waits
        )
        try:
            await asyncio.wait_for(scenario(kernels), 120)
        finally:
            await kernels.close()

    def run(scenario):
        # In a thread, since Playwright may have an event loop running in this one.
        with environment.jupyter_data() as folder, ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, manage(scenario, folder)).result()

    return run


async def run_in(kernels, kernel_id, code):
    client = kernels.get_kernel(kernel_id).client()
    client.start_channels()
    try:
        return (await client.execute(code, reply=True))["content"]["status"]
    finally:
        client.stop_channels()


def process_of(kernels, kernel_id):
    return psutil.Process(kernels.get_kernel(kernel_id).provisioner.process.pid)


def test_a_kernel_takes_on_the_pages_address_and_a_dead_standby_is_replaced(with_kernels):
    query = "label='\"\\\n π {x}"
    request = {**os.environ, "QUERY_STRING": query}
    check = f"import os; assert os.environ['QUERY_STRING'] == {query!r}"

    async def scenario(kernels):
        await kernels.tend()
        first = await kernels.kernel_for_page(request)
        assert await run_in(kernels, first, check) == "ok"
        assert await run_in(kernels, first, "import sys; sys.modules['bqplot']") == "ok"

        kernels.no_page_is_loading()
        await kernels.tend()
        kernels.launcher._standby.process.kill()
        kernels.launcher._standby.process.wait()
        second = await kernels.kernel_for_page(dict(os.environ))
        assert await run_in(kernels, second, check) == "error"

    with_kernels(scenario)


@pytest.mark.parametrize(
    ("main", "reason"),
    [("raise SystemExit", "Python ended"), ("import time; time.sleep(600)", "did not answer")],
)
def test_a_kernel_that_does_not_start_says_why(with_kernels, monkeypatch, main, reason):
    monkeypatch.setattr(launcher, "_MAIN", main)
    before = set(psutil.Process().children())

    async def scenario(kernels):
        kernels.starting_seconds = 60 if "Exit" in main else 0.3
        with pytest.raises(KernelDidNotStart, match=reason):
            await kernels.kernel_for_page(dict(os.environ))
        assert kernels.list_kernel_ids() == []

    with_kernels(scenario)
    assert set(psutil.Process().children()) <= before


def test_a_kernel_that_did_not_come_from_the_launcher_is_not_used_in_silence(with_kernels):
    async def scenario(kernels):
        kernels.kernel_manager_class = f"{ServerKernelManager.__module__}.ServerKernelManager"
        with pytest.raises(KernelDidNotStart, match="passed over the server's launcher"):
            await kernels.kernel_for_page(dict(os.environ))
        assert kernels.list_kernel_ids() == []

    with_kernels(scenario)


def test_a_page_left_from_before_a_restart_puts_no_traceback_in_the_log(app_server):
    earlier, logged = uuid.uuid4(), len(app_server.log)
    with pytest.raises(InvalidStatus, match="404"):
        kernel_socket(app_server.url, earlier)
    for path in (
        f"/api/kernels/{earlier}",
        "/voila/labextensions/bqplot/static/of-an-earlier-version.js",
        "/voila/api/themes/gone/index.css",
    ):
        assert fetch(app_server.url, path).status == 404, path
    cookie = {"Cookie": "_xsrf=1", "X-XSRFToken": "1"}
    assert fetch(app_server.url, f"/voila/api/shutdown/{earlier}", "POST", cookie).status < 500
    assert "Traceback" not in app_server.log[logged:]


def broken(tmp_path, statement):
    """The environment of an install in which only the kernels' processes go wrong."""
    (tmp_path / "sitecustomize.py").write_text(
        f"import sys, time\nif 'standby' in sys.orig_argv[-1]:\n    {statement}"
    )
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    return {**os.environ, "PYTHONPATH": path, "TMPDIR": str(tmp_path)}


def test_a_broken_install_is_reported_on_the_page_and_in_the_log(tmp_path):
    with running(*SERVE, env=broken(tmp_path, "sys.modules['ipykernel'] = None")) as server:
        reply = fetch(server.url, START)
        assert reply.status == 500
        assert "kernel behind it did not start: Python ended" in reply.text
        assert "The kernel for index.ipynb did not start" in server.log
        assert "ModuleNotFoundError" in server.log
    assert server.process.returncode == 0


def test_the_server_stops_while_a_page_waits_for_a_kernel_that_hangs(tmp_path):
    with running(*SERVE, env=broken(tmp_path, "time.sleep(600)")) as server:
        children = server.processes()[1:]
        with contextlib.closing(HTTPConnection(server.url.removeprefix("http://"))) as visitor:
            visitor.request("GET", START)
            wait_until(lambda: list(tmp_path.glob("**/kernel-*.json")), "a kernel is ordered")
            server.process.terminate()
            assert server.process.wait(20) == 0
        assert "Traceback" not in server.log
        assert children and not any(map(is_running, children))


def test_only_abandoned_kernels_end_even_in_the_middle_of_a_job(with_kernels):
    endless = "import threading; threading.Thread(target=threading.Event().wait).start()"

    async def scenario(kernels):
        unvisited, visited = [await kernels.kernel_for_page(dict(os.environ)) for _ in range(2)]
        process = process_of(kernels, visited)
        assert await run_in(kernels, visited, endless) == "ok"
        kernels.page_sent(unvisited)
        kernels.page_sent(visited)
        kernels.notify_connect(visited)
        await kernels.tend()
        assert (unvisited in kernels, visited in kernels, kernels.open_pages) == (False, True, 1)

        kernels.reconnect_seconds = 3600
        kernels.notify_disconnect(visited)
        kernels.page_disconnected(visited, for_good=False)
        await kernels.tend()
        assert visited in kernels

        kernels.reconnect_seconds = 0
        kernels.page_disconnected(visited, for_good=False)
        await kernels.tend()
        assert not is_running(process)
        assert kernels.open_pages == 0

    with_kernels(scenario)


def test_the_server_can_stop_while_kernels_are_starting_and_ending(with_kernels):
    async def scenario(kernels):
        leaving = await kernels.kernel_for_page(dict(os.environ))
        process = process_of(kernels, leaving)
        work = kernels.end(leaving), kernels.kernel_for_page(dict(os.environ))
        tasks = [asyncio.create_task(each) for each in work]
        while not (kernels._starts and kernels._shutdowns):
            await asyncio.sleep(0)
        await kernels.close()
        await asyncio.gather(*tasks, return_exceptions=True)
        assert not is_running(process)
        assert kernels.list_kernel_ids() == []

    with_kernels(scenario)
