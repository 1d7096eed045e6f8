// Keeps a task's answer: in the notebook's metadata in JupyterLab, and otherwise in this browser,
// where the start page reads it as progress.

const STORE = "abs-answers";

function inBrowser(key) {
  const all = () => Object(JSON.parse(localStorage.getItem(STORE)));
  return {
    read: () => all()[key]?.text,
    write(text, right) {
      localStorage.setItem(STORE, JSON.stringify({ ...all(), [key]: text ? { text, right } : undefined }));
    },
  };
}

function inNotebook(key, notebook, field) {
  const all = () => Object(notebook.getMetadata(field));
  return {
    read: () => all()[key],
    write(text) {
      const { [key]: old, ...others } = all();
      if (text !== (old ?? "")) notebook.setMetadata(field, text ? { ...others, [key]: text } : others);
    },
  };
}

export default {
  render({ model, el }) {
    const key = model.get("key");
    const file = !document.body.dataset.voila && model.widget_manager?.context;
    const inLab = Boolean(file?.model?.setMetadata);
    const store = inLab ? inNotebook(key, file.model, model.get("field")) : inBrowser(key);
    const attempt = (action) => {
      try {
        return action();
      } catch {
        return null; // storage is switched off
      }
    };
    const keep = (text, right) => attempt(() => store.write(text.trim().slice(0, model.get("longest")), right));

    // What is typed is kept at once, so that neither Save nor a reload has to wait for the kernel.
    let typed = null;
    let verdict = {};
    const shown = new AbortController();
    function inBox(type, action) {
      const heard = (event) => event.target.matches?.("input") && el.closest(".abs-view")?.contains(event.target) && action(event);
      addEventListener(type, heard, { capture: true, signal: shown.signal });
    }
    inBox("input", ({ target }) => keep((typed = target.value), typed === verdict.text && verdict.right));
    // The box hides every key from JupyterLab, its shortcut for Save too.
    inBox("keydown", (event) => {
      if (!inLab || event.key !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
      event.preventDefault();
      event.stopPropagation();
      file.save();
    });
    model.on("msg:custom", (message) => {
      verdict = message;
      if (typed === null || typed === verdict.text) keep(verdict.text, verdict.right); // or else the reader has typed on
    });
    const saved = attempt(store.read);
    if (typeof saved === "string") model.send({ saved });
    return () => shown.abort();
  },
};
