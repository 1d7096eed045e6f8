"""A plain web host for the static site: files on loopback, with no special headers."""

import contextlib
import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class _Files(SimpleHTTPRequestHandler):
    def log_request(self, code="-", size="-"):
        self.server.requests.append((self.path.partition("?")[0], int(code)))

    def log_message(self, *_):
        pass


class Host(ThreadingHTTPServer):
    """``requests`` lists the path and the status of each that it has answered."""

    request_queue_size = 128

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), functools.partial(_Files, directory=str(folder)))
        self.requests = []
        self.url = f"http://127.0.0.1:{self.server_port}"

    def handle_error(self, request, client_address):
        """A browser that leaves a page drops its connections."""

    def stop(self):
        self.shutdown()
        self.server_close()


@contextlib.contextmanager
def hosting(folder):
    host = Host(folder)
    threading.Thread(target=host.serve_forever, daemon=True).start()
    try:
        yield host
    finally:
        host.stop()
