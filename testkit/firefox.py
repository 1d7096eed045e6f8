"""Headless Firefox over WebDriver BiDi. Playwright drives only its own build of that browser."""

import contextlib
import itertools
import json
import re
import subprocess
import tempfile
from pathlib import Path

from websockets.sync.client import connect

from .servers import wait_until


class Firefox:
    """One tab."""

    def __init__(self, socket):
        self._socket, self._numbers = socket, itertools.count(1)
        self._ask("session.new", capabilities={})
        self._tab = self._ask("browsingContext.create", type="tab")["context"]

    def _ask(self, method, **params):
        self._socket.send(
            json.dumps({"id": next(self._numbers), "method": method, "params": params})
        )
        reply = json.loads(self._socket.recv(timeout=300))
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, address):
        self._ask("browsingContext.navigate", context=self._tab, url=address, wait="interactive")

    def evaluate(self, expression):
        """The value of a JavaScript expression, by way of JSON."""
        expression = f"(async () => JSON.stringify((await ({expression})) ?? null))()"
        target = {"context": self._tab}
        reply = self._ask(
            "script.evaluate", expression=expression, target=target, awaitPromise=True
        )
        assert reply["type"] == "success", reply["exceptionDetails"]["text"]
        return json.loads(reply["result"]["value"])

    def wait_for(self, expression):
        return wait_until(lambda: self.evaluate(expression), expression, 300)


@contextlib.contextmanager
def firefox(program, preferences):
    """A new profile with these preferences. Remote control itself switches off its updates."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in preferences.items())
        Path(profile, "user.js").write_text("".join(lines))
        log = Path(profile, "log")
        command = [program, "--headless", "--profile", profile, "--remote-debugging-port", "0"]
        with log.open("wb") as out, subprocess.Popen(command, stdout=out, stderr=out) as process:
            try:
                found = wait_until(
                    lambda: re.search(r"listening on (ws://\S+)\s", log.read_text()),
                    "Firefox listens",
                )
                with connect(f"{found[1]}/session", max_size=None, open_timeout=120) as socket:
                    yield Firefox(socket)
            finally:
                process.terminate()
