// A file chooser that checks the size here: the socket would drop a large message unseen.
export default {
  render({ model, el }) {
    const label = document.createElement("label");
    const input = document.createElement("input");
    input.type = "file";
    label.append(model.get("description"), input);
    el.classList.add("abs-file");
    el.append(label);
    input.addEventListener("change", async () => {
      const [file] = input.files;
      if (!file) return;
      const content = file.size > model.get("limit") ? [] : [await file.arrayBuffer()];
      model.send({ name: file.name, size: file.size }, undefined, content);
      input.value = "";
    });
  },
};
