// node bytecode.mjs PYODIDE FOLDER LEVEL: replaces each .py in FOLDER with bytecode for Pyodide's
// own Python, which a reader's browser then need not compile. LEVEL is that of `python -O`.
import { pathToFileURL } from "node:url";

const [distribution, folder, level] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${distribution}/pyodide.mjs`));
const pyodide = await loadPyodide({ env: { PYTHONNODEBUGRANGES: "1" } }); // a tenth smaller without columns
pyodide.mountNodeFS("/sources", folder);
pyodide.runPython(`
import pathlib, py_compile, warnings

warnings.simplefilter("ignore")
for source in list(pathlib.Path("/sources").rglob("*.py")):
    py_compile.compile(
        source,
        source.with_suffix(".pyc"),
        source.relative_to("/sources").as_posix(),
        doraise=True,
        optimize=${Number(level)},
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )
    source.unlink()
`);
