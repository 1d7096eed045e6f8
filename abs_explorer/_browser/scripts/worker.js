// The worker behind a page. It stands where Voila's kernel would, and connection.js talks to it.
import { startPython } from "./python.js";

const folder = new URL("./", import.meta.url).href;
const early = [];
let handle = (message) => early.push(message);
let parent = {};
let received = 0;

async function read(name) {
  const reply = await fetch(folder + name);
  if (!reply.ok) throw new Error(`${name} could not be fetched (${reply.status})`);
  return reply.arrayBuffer();
}

function readNow(address) {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`${address} could not be fetched (${request.status})`);
  return request.response;
}

// Unlike a timer, a message is not delayed in a tab that is in the background.
function nextTask() {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => ((port1.onmessage = () => (port1.close(), resume())), port2.postMessage(null)));
}

// Without JSPI, Python cannot be suspended, and a busy worker receives no messages. It can still
// read an address, which the page revokes to say that a message waits.
const canSuspend = "Suspending" in WebAssembly;
let signal = null;
function renewSignal() {
  if (signal) URL.revokeObjectURL(signal);
  signal = URL.createObjectURL(new Blob(["no message waits"]));
  postMessage({ signal, received });
}
function messageWaits() {
  try {
    return !readNow(signal);
  } catch {
    return true;
  }
}

function schedule(borrowed) {
  const work = borrowed.copy();
  nextTask()
    .then(() => (canSuspend ? work.callPromising() : (renewSignal(), work())))
    .catch(fail)
    .finally(() => work.destroy());
}

function publish(type, content, metadata = "{}", buffers = []) {
  postMessage({ type, content, metadata, buffers, parent }, buffers.map((bytes) => bytes.buffer));
}

function fail(error) {
  console.error(error);
  postMessage({ failed: String(error?.message ?? error).trim().split("\n").at(-1) });
}

// Pyodide only warns if its WebAssembly is refused, and then waits for ever. Nor may we count on
// the host to know that file's type.
const instantiateStreaming = WebAssembly.instantiateStreaming;
WebAssembly.instantiateStreaming = async (response, imports) => {
  try {
    const reply = await response;
    if (!reply.ok) throw new Error(`Python could not be fetched (${reply.status})`);
    if (reply.headers.get("Content-Type") === "application/wasm") return await instantiateStreaming(reply, imports);
    return await WebAssembly.instantiate(await reply.arrayBuffer(), imports);
  } catch (error) {
    fail(error);
    throw error;
  }
};

async function start({ name, cells, query }) {
  const worker = { publish, schedule, nextTask, messageWaits, fetchNow: (file) => readNow(folder + file) };
  const [pyodide, results] = await Promise.all([startPython(folder, read, worker), read(`${name}.prepared.bin`)]);
  globalThis.pyodide = pyodide; // for the developer's console, the tests and the benchmarks
  const page = pyodide.pyimport("abs_explorer._browser.worker.page");
  page.start(cells, results, query);
  handle = ({ header, content, buffers }) => {
    parent = header;
    publish("status", '{"execution_state": "busy"}');
    if (header.msg_type === "comm_msg") page.receive(JSON.stringify(content), buffers);
    postMessage({ answered: header });
    parent = {};
  };
  early.forEach(handle);
  postMessage({ live: true });
}

onmessage = ({ data }) => {
  if (data.start) return start(data.start).catch(fail);
  received += 1;
  try {
    handle(data);
  } catch (error) {
    fail(error);
  }
};
