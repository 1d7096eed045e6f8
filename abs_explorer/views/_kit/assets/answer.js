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
  render({ model }) {
    const key = model.get("key");
    const notebook = !document.body.dataset.voila && model.widget_manager?.context?.model;
    const store = notebook?.setMetadata ? inNotebook(key, notebook, model.get("field")) : inBrowser(key);
    const attempt = (action) => {
      try {
        return action();
      } catch {
        return null; // storage is switched off
      }
    };
    model.on("change:answer", () => attempt(() => store.write(...model.get("answer"))));
    const saved = attempt(store.read);
    if (typeof saved === "string") model.send({ saved });
  },
};
