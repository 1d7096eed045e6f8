// A view's line to the browser: the address bar, downloads, and proof that the page is still open.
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
    // ipywidgets gives a slider's handle no name for screen readers.
    setTimeout(() => {
      for (const handle of el.closest(".abs-view")?.querySelectorAll(".noUi-handle") ?? []) {
        handle.ariaLabel = handle.closest(".widget-slider").querySelector("label").textContent;
      }
    }, 1000);
    if (!document.body.dataset.voila) return;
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
