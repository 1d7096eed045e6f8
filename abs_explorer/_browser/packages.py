"""Other people's packages in the site: pinned, fetched with pip and npm, checked, and kept."""

import base64
import hashlib
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

WHEELS = Path(__file__).with_name("wheels.txt")
NPM_PACKAGES = {
    "pyodide@314.0.7": "sha512-0YvXxEhfEdpLfb/XkM2BFAeMROq0iMUX2bzzH9pOttyMcWkwq+HbE5uyuGD82LN7y2q+SNvi/6V5JEsOlD2R1A==",  # noqa: E501
    # Pyodide's package lacks the texts of its licences.
    "spdx-license-list@6.12.0": "sha512-+nUYqm3aZMSHbjsthK+i/HHI2okTElCvqwUd4k8QcSk+FTGgjq+fsdFj2wZOaX6XmR2JdWhf/NeflNnvKOjcnQ==",  # noqa: E501
}
_FOR_PYODIDE = ("--platform=pyemscripten_2026_0_wasm32", "--python-version=3.14")


def program(name: str) -> str:
    """The path of ``node`` or ``npm``."""
    if path := shutil.which(name):
        return path
    raise FileNotFoundError(
        f"building the site needs Node.js 20 or later with npm, and there is no {name} on PATH"
    )


def _fetch(what: str, command: list[str]) -> None:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        said = "\n".join(done.stderr.strip().splitlines()[-8:])
        raise ConnectionError(f"{what} could not be fetched. The client said:\n{said}")


def _wheel_files(folder: Path) -> dict[str, Path | None]:
    """For each pinned wheel, the file in ``folder`` that has its hash."""
    held = {hashlib.sha256(path.read_bytes()).hexdigest(): path for path in folder.glob("*.whl")}
    pins = re.findall(r"^(\w+)==\S+ --hash=sha256:(\w+)", WHEELS.read_text("utf-8"), re.MULTILINE)
    return {name: held.get(digest) for name, digest in pins}


def fetch_wheels(folder: Path) -> dict[str, Path]:
    """The pinned wheels by name. pip is asked only if ``folder`` lacks one."""
    if not all(_wheel_files(folder).values()):
        pip = [sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary=:all:"]
        checked = ["--require-hashes", f"--requirement={WHEELS}"]
        _fetch("the site's wheels", [*pip, *_FOR_PYODIDE, *checked, f"--dest={folder}"])
    return {name: path for name, path in _wheel_files(folder).items() if path}


def _integrity(path: Path) -> str:
    return "sha512-" + base64.b64encode(hashlib.sha512(path.read_bytes()).digest()).decode()


def _fetch_npm_package(pin: str, integrity: str, folder: Path) -> Path:
    kept = folder / f"{pin.replace('@', '-')}.tgz"
    if not (kept.is_file() and _integrity(kept) == integrity):
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            _fetch(pin, [program("npm"), "pack", pin, f"--pack-destination={scratch}"])
            fetched = Path(scratch, kept.name)
            if _integrity(fetched) != integrity:
                raise ConnectionError(f"npm gave a {pin} whose hash is not the pinned one")
            fetched.replace(kept)
    return kept


def fetch_npm_packages(folder: Path) -> dict[str, Path]:
    """The pinned npm packages by name. npm is asked only for those that ``folder`` lacks."""
    return {
        pin.partition("@")[0]: _fetch_npm_package(pin, integrity, folder)
        for pin, integrity in NPM_PACKAGES.items()
    }
