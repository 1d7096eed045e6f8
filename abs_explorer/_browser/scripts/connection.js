// Voila's scripts expect a server with a kernel. This answers them in its place: first from the
// build's record of the page's widgets, and then from Python in a worker.
(() => {
  const site = JSON.parse(document.querySelector("#site-data").textContent);
  const engine = new URL(`${site.assets}engine/`, location);
  const record = fetch(`${engine}${site.name}.widgets.json`).then((reply) => reply.text());
  const KERNEL = /\/api\/(kernels|shutdown)\//;
  const CONTROL = "jupyter.widget.control";
  const KERNEL_INFO = { status: "ok", protocol_version: "5.3", language_info: { name: "python" } };
  const withSiteLinks = (json) => json.replace(/( href=\\"[\w-]+)\.ipynb/g, "$1.html");

  // --- The state of Python, as the reader sees it

  function show(state, reason = "") {
    const notice = document.querySelector("#python");
    if (document.body.dataset.python === "failed") return;
    document.body.dataset.python = state;
    notice.role = state === "failed" ? "alert" : "status";
    notice.querySelector(".reason").textContent = reason;
    if (state !== "starting") keepForOffline();
  }
  function keepForOffline() {
    try {
      navigator.serviceWorker.register("offline.js").catch(() => {});
    } catch {
      // Plain http, and some iframes, allow no service worker. The site then needs the network.
    }
  }
  // A module with one function that returns a vector.
  const USES_SIMD = Uint8Array.from(atob("AGFzbQEAAAABBQFgAAF7AwIBAAoKAQgAQQD9D/1iCw=="), (one) => one.charCodeAt(0));
  function obstacle() {
    if (location.protocol === "file:") return "the page was opened as a file, and must come from a web server";
    if (!window.WebAssembly) return "WebAssembly is missing or switched off";
    if (!WebAssembly.validate(USES_SIMD)) return "its WebAssembly has no vector instructions (SIMD)";
    return window.Worker && window.DecompressionStream ? null : "it is too old";
  }

  // --- Jupyter's messages, framed as on a websocket

  function toFrame(header, parent, channel, content, metadata = "{}", buffers = []) {
    const envelope = JSON.stringify({ header, parent_header: parent, channel }).slice(0, -1);
    const text = `${envelope}, "metadata": ${metadata}, "content": ${content}}`;
    if (!buffers.length) return text;
    const parts = [new TextEncoder().encode(text), ...buffers];
    let at = 4 * (parts.length + 1);
    const frame = new Uint8Array(parts.reduce((size, part) => size + part.length, at));
    const offsets = new DataView(frame.buffer);
    offsets.setUint32(0, parts.length);
    parts.forEach((part, index) => {
      offsets.setUint32(4 * (index + 1), at);
      frame.set(part, at);
      at += part.length;
    });
    return frame.buffer;
  }
  function fromFrame(frame) {
    if (typeof frame === "string") return { ...JSON.parse(frame), buffers: [] };
    const view = new DataView(frame);
    const starts = Array.from({ length: view.getUint32(0) }, (_, index) => view.getUint32(4 * (index + 1)));
    const [text, ...buffers] = starts.map((start, index) => frame.slice(start, starts[index + 1]));
    return { ...JSON.parse(new TextDecoder().decode(text)), buffers };
  }

  let socket = null;
  let count = 0;
  function deliver(type, parent, ...body) {
    const header = { msg_id: `site-${count++}`, msg_type: type, session: "site", username: "", version: "5.3", date: "" };
    socket.onmessage({ data: toFrame(header, parent, type.endsWith("_reply") ? "shell" : "iopub", ...body) });
  }
  function finish(request) {
    if (request.msg_type === "kernel_info_request") deliver("kernel_info_reply", request, JSON.stringify(KERNEL_INFO));
    deliver("status", request, '{"execution_state": "idle"}');
  }

  // --- Before Python: the recorded widgets

  // Python's changes to the widgets must wait until the page has made them.
  let widgetsMade;
  const ready = new Promise((resolve) => (widgetsMade = resolve));
  async function sendRecord({ header, content }) {
    const states = JSON.parse(withSiteLinks(await record));
    const binary = Object.entries(states).flatMap(([id, { buffers = [] }]) => buffers.map((one) => ({ id, ...one })));
    const data = { method: "update_states", states, buffer_paths: binary.map(({ id, path }) => [id, "state", ...path]) };
    const buffers = binary.map((one) => Uint8Array.from(atob(one.data), (letter) => letter.charCodeAt(0)));
    deliver("comm_msg", header, JSON.stringify({ comm_id: content.comm_id, data }), "{}", buffers);
    finish(header);
    while (!window.jupyterapp?.widgetManager?.restoredStatus) await new Promise((resume) => setTimeout(resume, 20));
    widgetsMade();
  }

  // --- Python

  let worker = null;
  let sent = 0;
  let signal = null;
  function hear(data) {
    if (data.type) deliver(data.type, data.parent, withSiteLinks(data.content), data.metadata, data.buffers);
    else if (data.answered) finish(data.answered);
    else if (data.live) show("live");
    else if (data.signal && data.received < sent) URL.revokeObjectURL(data.signal);
    else if (data.signal) signal = data.signal;
  }
  function startWorker() {
    worker = new Worker(`${engine}worker.js`, { type: "module" });
    worker.onerror = () => show("failed", "its scripts could not be loaded");
    worker.onmessage = ({ data }) => (data.failed ? show("failed", data.failed) : ready.then(() => hear(data)));
    worker.postMessage({ start: { name: site.name, cells: JSON.stringify(site.cells), query: location.search.slice(1) } });
  }
  function tellPython(message) {
    worker?.postMessage(message, message.buffers);
    sent += 1;
    if (signal) URL.revokeObjectURL(signal); // see worker.js
    signal = null;
  }

  // --- What Voila's scripts meet

  let greeted = false;
  let control = null;
  class KernelSocket {
    protocol = "";
    constructor() {
      socket = this;
      setTimeout(() => this.onopen?.({}));
    }
    send(frame) {
      const message = fromFrame(frame);
      const { header, content } = message;
      if (content.target_name === CONTROL) control = content.comm_id;
      const greets = header.msg_type === "kernel_info_request" && !greeted;
      greeted ||= greets;
      if (!greets && content.comm_id !== control) tellPython(message);
      else if (content.data?.method === "request_states") sendRecord(message);
      else queueMicrotask(() => finish(header));
    }
    close() {}
  }
  window.WebSocket = KernelSocket;
  const kernel = JSON.stringify({ id: "site", name: "python3", execution_state: "idle" });
  const realFetch = window.fetch.bind(window);
  window.fetch = (request, ...more) =>
    KERNEL.test(request.url ?? request) ? Promise.resolve(new Response(kernel)) : realFetch(request, ...more);
  navigator.sendBeacon = () => true; // Voila's request to end the kernel

  addEventListener("abs-shown", ({ target }) => target.closest(".output").querySelector(".abs-opening")?.remove(), true);
  show("starting");
  try {
    const reason = obstacle();
    if (reason) show("failed", reason);
    else startWorker();
  } catch (error) {
    show("failed", error.message);
  }
})();
