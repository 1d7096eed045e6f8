// Opens a link at its figure, and shows one figure to a screen for a projector.
(() => {
  const $ = (selector) => document.querySelector(selector);
  const figures = [...document.querySelectorAll(".output.figure")];
  const wanted = decodeURIComponent(location.hash.slice(1).replace(/%(?![0-7][\da-f])/gi, "%25"));
  const query = new URLSearchParams(location.search);

  // What the address names, or else the first figure whose settings it holds.
  function target() {
    const named = wanted && document.getElementById(wanted);
    if (named) return (named.matches(".abs-view") && named.closest(".output.figure")) || named;
    const set = (figure) => figure.querySelector("[data-keys]")?.dataset.keys.split(" ").some((key) => query.has(key));
    return figures.find(set) ?? (wanted === "figure" ? figures[0] : null);
  }
  // Figures above it are still arriving and growing, so hold it in place until the reader acts.
  // A figure alone is in place already, and in a frame this would scroll the page around it.
  let holding = Boolean(wanted || location.search) && !query.has("figure");
  function hold() {
    const found = holding && target();
    if (!found) return;
    if (presenting()) return figures.includes(found) && present(figures.indexOf(found));
    found.classList.add("target");
    found.scrollIntoView();
  }
  new ResizeObserver(hold).observe($("#lesson"));
  addEventListener("abs-shown", hold);
  for (const name of ["wheel", "pointerdown", "keydown", "touchstart"]) {
    addEventListener(name, () => (holding = false), { capture: true, passive: true });
  }

  let at = 0;
  const presenting = () => document.body.classList.contains("present");
  function headingOf(figure) {
    const above = (heading) => heading.compareDocumentPosition(figure) & Node.DOCUMENT_POSITION_FOLLOWING;
    const heading = [...document.querySelectorAll(".prose :is(h1, h2, h3)")].findLast(above);
    return [...(heading?.cloneNode(true).childNodes ?? [])].filter((node) => !node.matches?.(".anchor-link"));
  }
  function remember(figure) {
    const address = new URL(location);
    if (presenting()) address.searchParams.set("present", "1");
    else address.searchParams.delete("present");
    address.hash = figure.querySelector(".abs-view")?.id || address.hash;
    history.replaceState(null, "", address);
  }
  // Large type makes a figure tall. It takes the first layout that fits, or else the shortest
  // of those that show its drawings whole.
  const LAYOUTS = ["", "compact", "beside", "compact beside", "compact beside tall"];
  function fit() {
    const figure = figures[at];
    if (!presenting()) return;
    const excess = (innerWidth < 1000 ? LAYOUTS.slice(0, 2) : LAYOUTS).map((layout) => {
      document.body.dataset.layout = layout;
      const below = (part) => part.getBoundingClientRect().bottom + figure.scrollTop > innerHeight;
      const cut = [...figure.querySelectorAll(".abs-canvas, .abs-chart")].some(below);
      return figure.scrollHeight - figure.clientHeight + (cut ? 1e6 : 0);
    });
    document.body.dataset.layout = LAYOUTS[excess.indexOf(Math.min(...excess))];
  }
  const grown = new ResizeObserver(() => figures[at].scrollHeight > figures[at].clientHeight && requestAnimationFrame(fit));
  function present(index) {
    at = Math.max(0, Math.min(figures.length - 1, index));
    document.body.classList.add("present");
    document.body.style.setProperty("--scale", Math.max(1, Math.min(innerWidth / 1500, innerHeight / 850)));
    figures.forEach((figure, place) => figure.classList.toggle("current", place === at));
    $("#slide-title").replaceChildren(...headingOf(figures[at]));
    $("#slide-count").textContent = `${at + 1} / ${figures.length}`;
    $("#slide-back").ariaDisabled = at === 0;
    $("#slide-next").ariaDisabled = at === figures.length - 1;
    fit();
    grown.disconnect();
    figures[at].querySelectorAll(".abs-view").forEach((view) => grown.observe(view));
  }
  function go(index) {
    holding = false;
    present(index);
    remember(figures[at]);
  }
  function leave() {
    document.body.classList.remove("present");
    figures[at].classList.remove("current");
    figures[at].scrollIntoView();
    remember(figures[at]);
  }

  $("#present").hidden = !figures.length || Boolean($(".glossary-page"));
  if ($("#present").hidden) return;
  $("#present").onclick = () => go(figures.findIndex((figure) => figure.getBoundingClientRect().bottom > 100));
  $("#slide-back").onclick = () => go(at - 1);
  $("#slide-next").onclick = () => go(at + 1);
  $("#slide-leave").onclick = leave;
  addEventListener("resize", () => presenting() && present(at));
  addEventListener("abs-shown", () => setTimeout(() => presenting() && present(at), 300));
  addEventListener("keydown", (event) => {
    if (!presenting() || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") return leave();
    // A control that uses the arrow keys keeps them. A presenter's remote sends the other two.
    const taken = event.target.closest?.("input:not([type=checkbox]), select, textarea, [contenteditable], [role=slider], .abs-canvas");
    const move = { PageUp: -1, PageDown: 1, ...(taken ? {} : { ArrowLeft: -1, ArrowRight: 1 }) }[event.key];
    if (!move) return;
    event.preventDefault();
    event.stopPropagation();
    go(at + move);
  }, true);
  if (query.get("present") === "1") present(0);
})();
