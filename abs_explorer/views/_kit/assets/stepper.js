export default {
  render({ model, el }) {
    el.innerHTML = `<div class="abs-stepper" role="group">
      <button type="button">Restart</button><button type="button">‹ Back</button>
      <button type="button" class="abs-next">Next ›</button><button type="button">Play</button>
      <input type="range" min="0"><output></output></div>`;
    const [restart, back, next, play, slider, caption] = el.firstChild.children;
    el.firstChild.ariaLabel = slider.ariaLabel = model.get("description");
    let timer = null;

    function go(step) {
      model.set("value", Math.max(0, Math.min(model.get("max"), step)));
      model.save_changes();
    }
    function pause() {
      clearInterval(timer);
      timer = null;
      play.textContent = "Play";
    }
    function advance() {
      if (model.get("drawn") === model.get("value")) go(model.get("value") + 1);
      if (model.get("value") >= model.get("max")) pause();
    }
    function show() {
      slider.max = model.get("max");
      slider.value = model.get("value");
      slider.ariaValueText = caption.textContent = model.get("caption");
      // Not `disabled`, which would throw the keyboard's focus off the button.
      restart.ariaDisabled = back.ariaDisabled = model.get("value") === 0;
      next.ariaDisabled = model.get("value") === model.get("max");
    }
    const byHand = (step) => () => (pause(), go(step()));
    restart.onclick = byHand(() => 0);
    back.onclick = byHand(() => model.get("value") - 1);
    next.onclick = byHand(() => model.get("value") + 1);
    slider.oninput = byHand(() => Number(slider.value));
    play.onclick = () => {
      if (timer) return pause();
      play.textContent = "Pause";
      timer = setInterval(advance, model.get("interval"));
      if (model.get("value") >= model.get("max")) go(0);
      else advance();
    };
    for (const name of ["value", "max", "caption"]) model.on(`change:${name}`, show);
    show();
    // Reset, or any other button of the view, ends Play here: by the time that the kernel could
    // say so, another step might be on its way.
    function yieldToButton({ target }) {
      if (!el.contains(target) && el.closest(".abs-view")?.contains(target.closest?.("button"))) pause();
    }
    addEventListener("click", yieldToButton, true);
    return () => {
      pause();
      removeEventListener("click", yieldToButton, true);
    };
  },
};
