"""What Jupyter needs to find: our template, a kernel that is this Python, and compiled code."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path

TEMPLATE = "abs-explorer"
TEMPLATE_FOLDER = Path(__file__).with_name("template") / TEMPLATE
KERNEL = "python3"
_FILES_AT_REST = 64
_FILES_PER_PAGE = 24  # 13 sockets once it is open, more while it opens, and the browser's own


def process_name(kernel_id: str) -> str:
    """The name of a page's process, on Linux."""
    return f"page-{kernel_id[:8]}"


def install_template(data_folder: Path) -> None:
    """Put the page template where Voila looks within a Jupyter data folder."""
    # Contents only: the permissions of a read-only package must not come along.
    for file in filter(Path.is_file, TEMPLATE_FOLDER.rglob("*")):
        target = data_folder / "voila" / "templates" / TEMPLATE / file.relative_to(TEMPLATE_FOLDER)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(file.read_bytes())


def _install_kernel(data_folder: Path, options: Sequence[str]) -> None:
    launch = [sys.executable, "-Xfrozen_modules=off", "-m", "ipykernel_launcher"]
    spec = {
        "argv": [*launch, "-f", "{connection_file}", *options],
        "display_name": "Python 3 (abs-explorer)",
        "language": "python",
        "metadata": {"debugger": True, "supported_encryption": ["curve"]},
    }
    folder = data_folder / "kernels" / KERNEL
    folder.mkdir(parents=True)
    (folder / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")


@contextlib.contextmanager
def jupyter_data(kernel_options: Sequence[str] = ()) -> Iterator[Path]:
    """A temporary Jupyter data folder, searched before the user's own by this process."""
    with tempfile.TemporaryDirectory(prefix="abs-explorer-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        install_template(folder)
        _install_kernel(folder, kernel_options)
        # The environment's own folder comes next, so that its widgets match its Python packages.
        paths = [name, str(Path(sys.prefix, "share", "jupyter")), os.environ.get("JUPYTER_PATH")]
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))
        yield folder


@contextlib.contextmanager
def compiling() -> Iterator[None]:
    """Fill numba's cache in another process, which gives its memory back when it is done."""
    code = "from abs_explorer._serving.warmup import warm_up; warm_up()"
    command = [sys.executable, "-P", "-c", code]
    # It prints nothing: if it fails, the first page that needs the engine reports the same error.
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet) as process:
        threading.Thread(target=process.wait, daemon=True).start()  # or it lingers as a zombie
        try:
            yield
        finally:
            process.terminate()


def room_for_pages(wanted: int) -> int:
    """Raise the limit on open files. Returns how many of the ``wanted`` pages it then allows."""
    if sys.platform == "win32":
        return wanted
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    needed = _FILES_AT_REST + _FILES_PER_PAGE * wanted
    if soft == resource.RLIM_INFINITY:
        return wanted
    # macOS allows less than its hard limit says.
    for limit in (max(needed, 4096), needed, hard, 10240):
        if limit > soft:
            with contextlib.suppress(ValueError, OSError, OverflowError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (limit, hard))
                soft = limit
                break
        elif soft >= needed:
            break
    return max(min(wanted, (soft - _FILES_AT_REST) // _FILES_PER_PAGE), 1)
