// A view's line to the browser: Reset, its links, the address bar, downloads, printing, and proof
// that the page is still open.

const onPage = Boolean(document.body.dataset.voila);
const LAB_PATH = /\/(lab|doc)(\/workspaces\/[^/]+)?(\/tree)?(\/|$)/;

// JupyterLab would open a link's notebook without its settings. Its Voila extension keeps them.
function openAsPage({ target }) {
  const link = target.closest?.(".abs-view a[href*='.ipynb?']");
  if (link) link.pathname = link.pathname.replace(LAB_PATH, "/voila/render/");
}

// The address of the page that shows this view, or null in a front end that has none.
function pageAddress(model) {
  if (onPage) return new URL(location.pathname, location);
  const notebook = model.widget_manager?.context?.path;
  const at = location.pathname.search(LAB_PATH);
  if (!notebook || at < 0) return null;
  const path = notebook.split("/").map(encodeURIComponent).join("/");
  return new URL(`${location.pathname.slice(0, at)}/voila/render/${path}`, location);
}

function withSettings(address, model) {
  for (const [key, value] of Object.entries(model.get("settings"))) {
    if (value === null) address.searchParams.delete(key);
    else address.searchParams.set(key, value);
  }
  address.hash = model.get("anchor");
  return address;
}

function aloneAddress(model) {
  const address = pageAddress(model);
  address.searchParams.set("figure", model.get("anchor").replace(/^figure-/, ""));
  return Object.assign(withSettings(address, model), { hash: "" });
}

// A control can be on screen, and be moved, before this script has run.
function movedAlready(model) {
  const query = new URLSearchParams(location.search);
  const set = Object.entries(model.get("settings")).filter(([, value]) => value !== null);
  const linked = set.filter(([key]) => query.has(key));
  return linked.length ? linked.some(([key, value]) => query.get(key) !== value) : set.length > 0;
}

async function copy(button, text) {
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = button.value), 1500);
  } catch {
    prompt("This link reproduces the figure:", text); // no clipboard over plain http
  }
}

// A slider's own Home and End go to the ends that it was made with, not to those it has now.
function goToEnd(event) {
  const slider = event.target.closest(".noUi-target")?.noUiSlider;
  const end = { Home: "min", End: "max" }[event.key];
  if (!slider || !end) return;
  event.preventDefault();
  event.stopPropagation();
  slider.set(slider.options.range[end]);
}

function addTools(model, el) {
  const add = (label, title, action) => {
    const button = Object.assign(document.createElement("button"), { type: "button", title, value: label });
    button.textContent = label;
    button.onclick = () => action(button);
    return el.appendChild(button);
  };
  add("Reset", "Go back to the opening settings", () => model.send({ reset: true }));
  if (pageAddress(model)) {
    add("Link", "Copy a link to this figure with its settings", (button) =>
      copy(button, withSettings(pageAddress(model), model).href));
    add("Embed", "Copy a link that shows this figure alone, for a frame on another site", (button) =>
      copy(button, aloneAddress(model).href)).className = "abs-embed";
  }
}

// The browser prints as soon as this returns, so nothing can be asked of Python or redrawn.
function prepareForPaper(view, model) {
  const block = (kind, content) => Object.assign(document.createElement("div"), { className: `abs-paper ${kind}` }, content);
  const untouched = Object.values(model.get("settings")).every((value) => value === null);
  if (untouched && model.get("still")) view.prepend(block("abs-still", { innerHTML: model.get("still") }));
  else if (model.get("in_words")) view.prepend(block("abs-settings", { textContent: model.get("in_words") }));
  for (const svg of view.querySelectorAll(".bqplot > svg")) {
    svg.setAttribute("viewBox", `0 0 ${svg.clientWidth} ${svg.clientHeight}`);
  }
}

function backToScreen(view) {
  view.querySelectorAll(".abs-paper").forEach((block) => block.remove());
  view.querySelectorAll(".bqplot > svg").forEach((svg) => svg.removeAttribute("viewBox"));
}

export default {
  initialize({ model }) {
    model.on("msg:custom", (message, buffers) => {
      if (message.ping) model.send({ alive: true });
      if (message.download) {
        const link = document.createElement("a");
        link.href = URL.createObjectURL(new Blob(buffers));
        link.download = message.download;
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60000);
      }
    });
  },
  render({ model, el }) {
    model.send({ alive: true });
    if (model.get("tools")) addTools(model, el);
    el.dataset.keys = Object.keys(model.get("settings")).join(" ");

    function attach(tries) {
      const view = el.closest(".abs-view");
      if (!view) return tries && setTimeout(attach, 50, tries - 1);
      view.id = model.get("anchor");
      view.addEventListener("keydown", goToEnd, true);
      addEventListener("beforeprint", () => (backToScreen(view), prepareForPaper(view, model)));
      addEventListener("afterprint", () => backToScreen(view));
      view.dispatchEvent(new Event("abs-shown", { bubbles: true }));
      // ipywidgets gives a slider's handle no name for screen readers.
      setTimeout(() => {
        for (const handle of view.querySelectorAll(".noUi-handle")) {
          handle.ariaLabel = handle.closest(".widget-slider").querySelector("label").textContent;
        }
      }, 1000);
    }
    attach(600);
    if (!onPage) return addEventListener("click", openAsPage);
    let timer;
    function update() {
      clearTimeout(timer); // Safari limits how often the address may change
      timer = setTimeout(() => history.replaceState(null, "", withSettings(new URL(location), model)), 120);
    }
    model.on("change:settings", update);
    if (movedAlready(model)) update();
  },
};
