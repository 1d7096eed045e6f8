// With ?figure=NAME the page holds that figure alone, for embedding. The rest is never drawn.
(() => {
  const name = new URLSearchParams(location.search).get("figure");
  if (name === null) return;
  const lesson = document.querySelector("#lesson");
  const figures = [...lesson.querySelectorAll(".output.figure[data-name]")];
  const figure = figures.find((each) => each.dataset.name === name);

  function link(text, change) {
    const element = Object.assign(document.createElement("a"), { textContent: text });
    const point = () => {
      const address = new URL(location); // with the settings of this moment
      change(address);
      element.href = address;
    };
    for (const event of ["pointerdown", "focus", "click"]) element.addEventListener(event, point);
    point();
    return element;
  }
  const whole = link(`${lesson.dataset.title} · ABS explorer`, (address) => {
    address.searchParams.delete("figure");
    if (figure) address.hash = `figure-${name}`;
  });
  const source = Object.assign(document.createElement("p"), { id: "source" });
  source.append("From ", whole);

  function unknown() {
    const notice = Object.assign(document.createElement("p"), { id: "no-figure" });
    notice.setAttribute("role", "alert");
    notice.append(`This page has no figure called “${name.length > 60 ? `${name.slice(0, 60)}…` : name}”.`);
    figures.forEach(({ dataset }, place) => notice.append(
      place ? ", " : " It has: ",
      link(dataset.name, (address) => address.searchParams.set("figure", dataset.name)),
    ));
    return notice;
  }
  lesson.replaceChildren(document.querySelector("#jupyter-config-data"), figure ?? unknown(), source);

  // A whole lesson does not belong in another site's frame.
  addEventListener("click", ({ target }) => {
    const link = target.closest?.("#source a, .abs-view a[href]");
    if (link && window.top !== window) link.target = "_blank";
  }, true);
})();
