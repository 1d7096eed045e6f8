// Shows an SVG drawn in Python. Its elements may carry:
//   data-key   clickable, and reachable with the arrow keys
//   data-tip   a line shown under the picture on hover or focus
//   data-node, data-from   hovering a node lights it and all that it comes from
//   data-centre   kept in sight when the picture scrolls sideways
export default {
  render({ model, el }) {
    el.innerHTML = '<div class="abs-head"></div><div class="abs-canvas"></div><div class="abs-tip"></div>';
    const [head, canvas, tip] = el.children;
    const targets = () => [...canvas.querySelectorAll("[data-key]")];
    let current = null;

    function point(element) {
      const hint = model.get("hint");
      const wide = canvas.scrollWidth > canvas.clientWidth + 1 ? " Scroll sideways for more." : "";
      tip.textContent = element?.closest("[data-tip]")?.dataset.tip ?? hint + wide;
      tip.hidden = !hint && !wide;
      for (const lit of canvas.querySelectorAll(".abs-lit")) lit.classList.remove("abs-lit");
      const start = element?.closest("[data-node]");
      canvas.classList.toggle("abs-tracing", Boolean(start));
      if (!start) return;
      const nodes = new Map([...canvas.querySelectorAll("[data-node]")].map((n) => [n.dataset.node, n]));
      const found = new Set([start.dataset.node]);
      for (const name of found) {
        nodes.get(name)?.classList.add("abs-lit");
        nodes.get(name)?.dataset.from?.split(" ").forEach((source) => found.add(source));
      }
    }
    function rove(target, focus) {
      for (const other of targets()) other.setAttribute("tabindex", other === target ? 0 : -1);
      if (focus) target?.focus({ preventScroll: focus === "stay" });
    }
    function show() {
      const focused = canvas.contains(document.activeElement) && document.activeElement !== canvas;
      const scroll = canvas.scrollLeft;
      canvas.innerHTML = model.get("svg");
      canvas.scrollLeft = scroll;
      const centre = canvas.querySelector("[data-centre]")?.getBoundingClientRect();
      const frame = canvas.getBoundingClientRect();
      if (centre && (centre.left < frame.left || centre.right > frame.right)) {
        canvas.scrollLeft += (centre.left + centre.right - frame.left - frame.right) / 2;
      }
      point(null);
      rove(targets().find((t) => t.dataset.key === current) ?? targets()[0], focused && "stay");
    }
    const keyOf = (element) => element.closest("[data-key]")?.dataset.key;
    const pick = (key) => key !== undefined && model.send({ key: (current = key) });
    // A press takes the focus from a box, whose new value may redraw or move the picture before the
    // release. The browser then reports no click, so a release in the same place counts as one.
    let pressed;
    canvas.onmousedown = (press) => {
      if (press.button) return;
      pressed = keyOf(press.target);
      addEventListener("mouseup", (release) => {
        if (Math.hypot(release.screenX - press.screenX, release.screenY - press.screenY) > 4) pressed = undefined;
        pick(pressed);
        setTimeout(() => (pressed = undefined)); // after the click, if there is one
      }, { once: true, capture: true });
    };
    canvas.onclick = (event) => pressed ?? pick(keyOf(event.target));
    canvas.onpointerover = (event) => point(event.target);
    canvas.onpointerleave = (event) => event.pointerType === "mouse" && point(null);
    canvas.addEventListener("focusin", ({ target }) => target.matches(":focus-visible") && point(target));
    canvas.addEventListener("focusout", () => point(null));
    canvas.onkeydown = (event) => {
      const all = targets();
      const at = all.indexOf(event.target);
      const move = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Home: -at, End: -at - 1 }[event.key];
      if (at < 0 || (move === undefined && event.key !== "Enter" && event.key !== " ")) return;
      event.preventDefault();
      event.stopPropagation();
      if (move === undefined) return pick(keyOf(event.target));
      const target = all[(at + move + all.length) % all.length];
      current = target.dataset.key;
      rove(target, true);
    };
    canvas.dataset.lmSuppressShortcuts = "true"; // JupyterLab would take the arrow keys

    const resized = new ResizeObserver(() => {
      const width = Math.floor(canvas.clientWidth);
      if (width && (width < model.get("width") || width > model.get("width") + 8)) {
        model.set("width", width);
        model.save_changes();
      }
    });
    resized.observe(canvas);
    const showHead = () => (head.innerHTML = model.get("head"));
    // anywidget drops the listener through which ipywidgets would do this.
    const showOrHide = () => el.classList.toggle("abs-hidden", model.get("_dom_classes").includes("abs-hidden"));
    model.on("change:_dom_classes", showOrHide);
    model.on("change:svg", show);
    model.on("change:hint", () => point(null));
    model.on("change:head", showHead);
    showHead();
    show();
    return () => resized.disconnect();
  },
};
