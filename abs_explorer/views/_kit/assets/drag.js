// Follows picture.js, whose widget is named `picture` here. Pressing or dragging over an element
// with data-part="track" sets `dragged` to the pointer's place along it, from 0 to 1.
export default {
  render(context) {
    const { model, el } = context;
    const close = picture.render(context);
    const canvas = el.querySelector(".abs-canvas");
    canvas.style.touchAction = "pan-y";
    canvas.style.cursor = "ew-resize";
    function follow({ clientX }) {
      const { left, width } = canvas.querySelector('[data-part="track"]').getBoundingClientRect();
      model.set("dragged", Math.max(0, Math.min(1, (clientX - left) / width)));
      model.save_changes();
    }
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      follow(event);
    });
    canvas.addEventListener("pointermove", (event) => canvas.hasPointerCapture(event.pointerId) && follow(event));
    return close;
  },
};
