// node record.mjs ENGINE NAME < cells.json: opens a page with the site's own engine, and writes its
// widgets and its prepared results into that folder. Prints the widget that each cell shows.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, name] = process.argv.slice(2);
const read = (file) => new Uint8Array(readFileSync(`${folder}/${file}`));
const { startPython } = await import(pathToFileURL(`${folder}/python.js`));
const pyodide = await startPython(folder, read, { schedule() {}, fetchNow: read });
pyodide.setStdout({ batched: console.error });
try {
  const [shown, widgets, results] = pyodide.pyimport("abs_explorer._browser.worker.page").record(readFileSync(0, "utf8"));
  writeFileSync(`${folder}/${name}.widgets.json`, widgets);
  writeFileSync(`${folder}/${name}.prepared.bin`, results);
  console.log(shown);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
