"""Compiling the numba kernels ahead to WebAssembly, for ``_runtime/host/browser.py``.

numba is made to compile every kernel for no particular processor, and not to optimise it. LLVM
then takes that IR to WebAssembly, and ``wasm-ld`` links a library that Pyodide loads beside NumPy.
numba reads its settings when it is imported, so all this runs in a process of its own.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from llvmlite import binding
from numba import types
from numba.core.dispatcher import Dispatcher
from numba.np.numpy_support import as_dtype

from abs_explorer._construction.build import construct
from abs_explorer._runtime.host import native
from abs_explorer._serving.warmup import warm_up
from abs_explorer._simulation.simulate import simulate
from abs_explorer._theory.channels import AWGN, BEC

_TRIPLE = "wasm32-unknown-emscripten"
_SETTINGS = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "", "NUMBA_OPT": "0"}
_RESULT_FORMATS = {types.none: "", types.int64: "<q", types.float64: "<d"}

# Arrays belong to Python for the length of a call, so nothing need count their references.
_NO_COUNTING = """
define void @NRT_incref(ptr %array) { ret void }
define void @NRT_decref(ptr %array) { ret void }
"""


def _use_every_signature() -> None:
    """Call each kernel with each type of arguments that a page can give it."""
    warm_up()
    code = construct(64, BEC(0.5), "abs+").code(32, crc=16)
    simulate(code, channels=[AWGN(0.0, 0.5)], list_size=2, decoder="int16", max_errors=1, workers=1)


def _kernels() -> dict[str, Dispatcher]:
    modules = [module for name, module in sys.modules.items() if name.startswith("abs_explorer.")]
    return {
        f"{value.py_func.__module__}.{value.__name__}": value
        for module in modules
        for value in vars(module).values()
        if isinstance(value, Dispatcher) and value.targetoptions.get("nogil")
    }


def _type_names(arguments: Any) -> list[str]:
    """The names that ``_type_name`` of the browser's host gives to values of these numba types."""
    names = []
    for kind in arguments:
        if isinstance(kind, types.Array):
            names.append(f"{as_dtype(kind.dtype).str}[{kind.ndim}{kind.layout}]")
        elif isinstance(kind, types.BaseTuple):
            names += _type_names(kind)
        elif kind == types.float64:
            names.append("float")
        elif isinstance(kind, types.Integer | types.Boolean):
            names.append("integer")
        else:
            raise TypeError(f"a browser cannot hand a kernel a value of the type {kind}")
    return names


def _entry(symbol: str, function: Any) -> str:
    """IR for ``symbol(frame)``, which calls ``function`` on the slots of 8 bytes in the frame.

    numba's functions take a place for the result and one for an error, and then their arguments
    with arrays and tuples flattened. The result goes into the first slot.
    """
    kinds = [str(argument.type) for argument in function.arguments]
    loads = [
        f"%slot{at} = getelementptr i64, ptr %frame, i32 {at}\n"
        f"%value{at} = load {kind}, ptr %slot{at}"
        for at, kind in enumerate(kinds[2:], 1)
    ]
    values = ", ".join(f"{kind} %value{at}" for at, kind in enumerate(kinds[2:], 1))
    return "\n".join([
        f'declare i32 @"{function.name}"({", ".join(kinds)})',
        f"define i32 @{symbol}(ptr %frame) {{",
        "%error = alloca ptr",
        *loads,
        f'%status = call i32 @"{function.name}"(ptr %frame, ptr %error, {values})',
        "ret i32 %status }",
        _NO_COUNTING,
    ])  # fmt: skip


def _object_code(symbol: str, kernel: Dispatcher, signature: Any) -> bytes:
    machine = binding.Target.from_triple(_TRIPLE).create_target_machine(
        features="+simd128", opt=3, reloc="pic"
    )
    compiled = binding.parse_assembly(kernel.inspect_llvm(signature))
    function = compiled.get_function(kernel.overloads[signature].fndesc.mangled_name)
    module = binding.parse_assembly(_entry(symbol, function))
    for part in (module, compiled):
        part.triple, part.data_layout = _TRIPLE, str(machine.target_data)
    module.link_in(compiled)
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != symbol:
            value.linkage = "internal"  # what the entry does not reach, such as the wrapper, goes
    tuning = binding.create_pipeline_tuning_options(speed_level=3)
    builder = binding.create_pass_builder(machine, tuning)
    builder.getModulePassManager().run(module, builder)
    return machine.emit_object(module)


def _write_library(folder: Path) -> None:
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    _use_every_signature()
    table: dict[str, dict[str, tuple[str, str]]] = {}
    objects: list[Path] = []
    for name, kernel in sorted(_kernels().items()):
        if not kernel.signatures:
            raise RuntimeError(f"_use_every_signature does not call the kernel {name}")
        for signature in kernel.signatures:
            key, known = ", ".join(_type_names(signature)), table.setdefault(name, {})
            if key not in known:  # numba has a further one for arrays that are read-only
                symbol = f"kernel_{len(objects)}"
                result = kernel.overloads[signature].signature.return_type
                known[key] = symbol, _RESULT_FORMATS[result]
                objects.append(folder / f"{symbol}.o")
                objects[-1].write_bytes(_object_code(symbol, kernel, signature))
    linker = [sys.executable, "-m", "ziglang", "wasm-ld", "--experimental-pic", "--shared"]
    options = ["--export-dynamic", "--unresolved-symbols=import-dynamic", "--strip-all"]
    subprocess.run([*linker, *options, "-o", folder / "kernels.so", *objects], check=True)
    for path in objects:
        path.unlink()
    names = {name: value for name, value in vars(native).items() if not name.startswith("_")}
    constants = {name: value for name, value in names.items() if isinstance(value, int)}
    content = {"kernels": table, "constants": constants, "instructions": sorted(names)}
    (folder / "kernels.json").write_text(json.dumps(content, indent=1), encoding="utf-8")


def compile_kernels(folder: Path) -> None:
    """Write ``kernels.so``, and ``kernels.json`` with the signatures that it holds."""
    with tempfile.TemporaryDirectory() as cache:  # numba keeps no IR of what it finds in a cache
        settings = os.environ | _SETTINGS | {"NUMBA_CACHE_DIR": cache}
        command = [sys.executable, "-P", "-W", "ignore", "-m", __name__, str(folder)]
        subprocess.run(command, env=settings, check=True)


if __name__ == "__main__":
    _write_library(Path(sys.argv[1]))
