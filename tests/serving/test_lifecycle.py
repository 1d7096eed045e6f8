"""Kernels last as long as their pages, and nothing outlasts the server."""

import asyncio
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from abs_explorer._serving import environment
from abs_explorer._serving.kernels import PageKernels
from testkit.servers import SERVE, is_running, running, wait_until
from tests.serving.visitors import START, fetch, kernel_of, open_lesson, tab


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


def test_a_dead_kernel_is_reported_and_reloading_recovers(app_server, browser):
    with tab(browser, app_server.url) as page:
        open_lesson(page, app_server.url)
        kernel_behind(page, app_server).kill()
        page.get_by_role("alert").filter(has_text="has stopped").wait_for()
        open_lesson(page, page.url)
        assert is_running(kernel_behind(page, app_server))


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


@pytest.fixture
def with_kernels(monkeypatch):
    """Runs ``scenario(kernels)`` on a kernel manager whose waits are all zero."""
    monkeypatch.setenv("JUPYTER_PATH", "")

    async def manage(scenario, folder):
        waits = dict.fromkeys(("reconnect_seconds", "loading_seconds", "spare_delay_seconds"), 0)
        kernels = PageKernels(root_dir=str(folder), connection_dir=str(folder), **waits)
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


async def spare_of(kernels):
    kernels.allow_spare()
    await kernels.tend()
    return await kernels._spare


def test_the_spare_takes_on_the_pages_address_or_is_replaced_if_dead(with_kernels):
    query = "label='\"\\\n π {x}"
    request = {**os.environ, "QUERY_STRING": query}
    check = f"import os; assert os.environ['QUERY_STRING'] == {query!r}"

    async def scenario(kernels):
        spare = await spare_of(kernels)
        assert await kernels.kernel_for_page(request) == spare
        assert await run_in(kernels, spare, check) == "ok"
        assert await run_in(kernels, spare, "import sys; sys.modules['bqplot']") == "ok"

        dead = await spare_of(kernels)
        psutil.Process(kernels.get_kernel(dead).provisioner.pid).kill()
        fresh = await kernels.kernel_for_page(request)
        assert fresh not in (spare, dead)
        assert await run_in(kernels, fresh, check) == "ok"

    with_kernels(scenario)


def test_only_abandoned_kernels_end_even_in_the_middle_of_a_job(with_kernels):
    endless = "import threading; threading.Thread(target=threading.Event().wait).start()"

    async def scenario(kernels):
        unvisited, visited = [await kernels.kernel_for_page(dict(os.environ)) for _ in range(2)]
        process = psutil.Process(kernels.get_kernel(visited).provisioner.pid)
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
        process = psutil.Process(kernels.get_kernel(leaving).provisioner.pid)
        work = kernels.end(leaving), kernels.kernel_for_page(dict(os.environ))
        tasks = [asyncio.create_task(each) for each in work]
        while len(kernels._pending_kernels) < 2:
            await asyncio.sleep(0)
        await kernels.close()
        await asyncio.gather(*tasks)
        assert not is_running(process)
        assert kernels.list_kernel_ids() == []

    with_kernels(scenario)
