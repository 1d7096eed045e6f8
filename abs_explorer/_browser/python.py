"""The site's folder ``engine``: Pyodide, the libraries and this package, all as bytecode."""

import gzip
import io
import json
import lzma
import shutil
import subprocess
import tarfile
import zipfile
from fnmatch import fnmatch
from pathlib import Path

from abs_explorer._serving.course import PACKAGE

from .folders import copy_files, files_in, put
from .packages import program

SCRIPTS = Path(__file__).with_name("scripts")

_ON_DEMAND = ("sympy", "mpmath")
_ONLY_JAVASCRIPT = ("voila", "jupyterlab_widgets")
# What no page imports, since a reader would wait for every byte of it.
_LEFT_OUT = """
    */tests/* *_tests.* */benchmarks/* *.data/* *extension/*.js* */static/* */map_data/[EU]*
    *.pyi *.pxd *.pyx *.h *.a *.g4 *.dist-info/RECORD *.dist-info/licenses/* *.dist-info/LICENSE*
    numpy/f2py/* numpy/fft/* numpy/polynomial/* numpy/testing/* numpy/_pyinstaller/*
    isympy.py sympy/physics/* sympy/stats/* sympy/categories/* sympy/diffgeom/* sympy/crypto/*
    sympy/vector/* sympy/holonomic/* sympy/liealgebras/* sympy/unify/* sympy/codegen/*
    sympy/parsing/autolev/* sympy/parsing/latex/* sympy/testing/runtests*
    _pyrepl/* http/* multiprocessing/* sqlite3/* tomllib/* unittest/* wsgiref/* xml/* xmlrpc/*
    encodings/iso8859* encodings/mac_* encodings/cp[578]* encodings/cp1[01]* doctest.py pydoc.py
    pdb.py bdb.py pstats.py trace.py mailbox.py imaplib.py smtplib.py ftplib.py plistlib.py
    numpy/linalg/lapack_lite.* pickletools.py optparse.py _pyio.py _pydatetime.py
""".split()  # noqa: SIM905
_NOT_FOR_PAGES = ("__pycache__", "_cli", "_labs", "_notebooks", "_serving", "scripts")


def node(script: str, *arguments: object, given: str = "") -> str:
    """Run one of the build's scripts, and return what it prints."""
    command = [program("node"), str(SCRIPTS / script), *map(str, arguments)]
    done = subprocess.run(command, input=given, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise RuntimeError(f"{script} failed under Node.js:\n{done.stderr[-4000:]}")
    return done.stdout


def _unzip(archive: Path, folder: Path) -> None:
    with zipfile.ZipFile(archive) as content:
        names = content.namelist()
        wanted = [name for name in names if not any(fnmatch(name, one) for one in _LEFT_OUT)]
        content.extractall(folder, wanted)


def _zip(folder: Path, compression: int) -> bytes:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as content:
        for name, path in files_in(folder):  # a ZipInfo has a fixed date, so builds are equal
            content.writestr(zipfile.ZipInfo(name), path.read_bytes(), compression)
    shutil.rmtree(folder)
    return archive.getvalue()


def prepare_libraries(pyodide: Path, wheels: dict[str, Path], folder: Path) -> None:
    """Write what depends only on the pins: ``pyodide/``, ``libraries/`` and ``engine/``."""
    distribution, engine = folder / "pyodide", folder / "engine"
    with tarfile.open(pyodide) as content:
        for member in content:
            if file := content.extractfile(member):
                put(distribution / Path(member.name).name, file.read())
    engine.mkdir()
    shutil.copyfile(distribution / "pyodide.asm.wasm", engine / "pyodide.asm.wasm")
    for name in ("pyodide", "pyodide.asm"):  # not every host knows the ending .mjs
        shutil.copyfile(distribution / f"{name}.mjs", engine / f"{name}.js")
    lock = json.loads((distribution / "pyodide-lock.json").read_bytes())
    (engine / "pyodide-lock.json").write_text(json.dumps(lock | {"packages": {}}), "utf-8")

    _unzip(distribution / "python_stdlib.zip", folder / "python_stdlib")
    for name, wheel in wheels.items():
        if name not in _ONLY_JAVASCRIPT:
            _unzip(wheel, folder / ("sympy" if name in _ON_DEMAND else "libraries"))
    for name in ("python_stdlib", "sympy", "libraries"):
        node("bytecode.mjs", distribution, folder / name, 2)  # without docstrings
    (engine / "python_stdlib.zip").write_bytes(_zip(folder / "python_stdlib", zipfile.ZIP_DEFLATED))
    (engine / "sympy.bin").write_bytes(lzma.compress(_zip(folder / "sympy", zipfile.ZIP_STORED)))


def write_engine(libraries: Path, kernels: Path, scratch: Path, engine: Path) -> None:
    """Put this package and its kernels together with what ``prepare_libraries`` wrote."""
    own = scratch / "own"
    copy_files(PACKAGE, own / PACKAGE.name, _NOT_FOR_PAGES)
    copy_files(kernels, own / PACKAGE.name / "_runtime" / "host")
    node("bytecode.mjs", libraries / "pyodide", own, 0)
    copy_files(libraries / "engine", engine)
    for name in ("python.js", "worker.js"):
        shutil.copyfile(SCRIPTS / name, engine / name)
    found = (*files_in(libraries / "libraries"), *files_in(own))
    files = {name: path.read_bytes() for name, path in found}
    index = json.dumps({name: len(content) for name, content in files.items()}) + "\n"
    archive = b"".join([index.encode(), *files.values()])  # python.js reads this
    (engine / "packages.bin").write_bytes(gzip.compress(archive, 6, mtime=0))
