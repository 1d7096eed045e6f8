// Starts Pyodide with the course's packages: in a reader's worker, and under Node for the build.

const PACKAGES = "/lib/python3.14/site-packages";

// The archive that python.py writes: gzip of a line of JSON with names and sizes, then the files.
async function unpack(compressed) {
  const stream = new Blob([await compressed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = bytes.indexOf(10) + 1;
  const sizes = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
  return Object.entries(sizes).map(([name, size]) => [name, bytes.subarray(at, (at += size))]);
}

// `folder` holds the files, `read(name)` gives one's bytes, and `worker` is Python's `abs_worker`.
export async function startPython(folder, read, worker) {
  const files = unpack(read("packages.bin"));
  files.catch(() => {}); // reported where it is awaited
  const [{ loadPyodide }, runtime] = await Promise.all([import("./pyodide.js"), import("./pyodide.asm.js")]);
  const pyodide = await loadPyodide({
    indexURL: folder,
    createPyodideModule: runtime.default,
    env: { PYTHONHASHSEED: "0" }, // a page must open here exactly as it did for the build
  });
  const folders = new Set();
  for (const [name, bytes] of await files) {
    const path = `${PACKAGES}/${name}`;
    const parent = path.slice(0, path.lastIndexOf("/"));
    if (!folders.has(parent)) pyodide.FS.mkdirTree(parent);
    folders.add(parent);
    pyodide.FS.writeFile(path, bytes, { canOwn: true });
  }
  pyodide.registerJsModule("abs_worker", worker);
  pyodide.runPython("import gc; gc.disable()"); // starting makes little garbage; page.py ends this
  return pyodide;
}
