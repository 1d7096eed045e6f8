// A view's line to the browser: the address bar, downloads, and proof that the page is still open.

// JupyterLab would open a link's notebook without its settings. Its Voila extension keeps them.
function openAsPage({ target }) {
  const link = target.closest?.(".abs-view a[href*='.ipynb?']");
  if (link) link.pathname = link.pathname.replace(/\/(lab|doc)(\/workspaces\/[^/]+)?(\/tree)?\//, "/voila/render/");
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
    // ipywidgets gives a slider's handle no name for screen readers.
    setTimeout(() => {
      for (const handle of el.closest(".abs-view")?.querySelectorAll(".noUi-handle") ?? []) {
        handle.ariaLabel = handle.closest(".widget-slider").querySelector("label").textContent;
      }
    }, 1000);
    if (!document.body.dataset.voila) return addEventListener("click", openAsPage);
    if (location.hash === "#figure") {
      setTimeout(() => document.querySelector(".abs-view")?.scrollIntoView(), 300);
    }
    let timer;
    model.on("change:settings", () => {
      clearTimeout(timer); // Safari limits how often the address may change
      timer = setTimeout(() => {
        const address = new URL(location);
        for (const [key, value] of Object.entries(model.get("settings"))) {
          if (value === null) address.searchParams.delete(key);
          else address.searchParams.set(key, value);
        }
        history.replaceState(null, "", address);
      }, 120);
    });
  },
};
