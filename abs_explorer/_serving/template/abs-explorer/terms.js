// A link into the glossary explains itself in place: on hover, on focus and on a tap.
(() => {
  const terms = JSON.parse(document.querySelector("#course-terms").textContent);
  const card = Object.assign(document.createElement("div"), { id: "term", role: "tooltip", hidden: true });
  document.body.append(card);
  const make = (tag, textContent, more) => Object.assign(document.createElement(tag), { textContent }, more);
  const termOf = (link) => terms[decodeURIComponent(link.hash.slice(1))];
  function linkAt({ target }) {
    const link = target.closest?.("#lesson a[href^='glossary.']");
    return link && termOf(link) ? link : null;
  }
  let shown = null;
  let timer;

  function hide() {
    shown?.removeAttribute("aria-describedby");
    shown = null;
    card.hidden = true;
  }
  function show(link) {
    clearTimeout(timer);
    if (link === shown) return;
    hide();
    shown = link;
    const [word, meaning, page, place] = termOf(link);
    const more = make("small", "");
    if (!location.pathname.endsWith(page)) more.append(make("a", place, { href: page, tabIndex: -1 }), " · ");
    more.append(make("a", "Glossary", { href: link.href, tabIndex: -1 }));
    card.replaceChildren(make("b", word), make("p", meaning), more);
    card.hidden = false;
    link.setAttribute("aria-describedby", "term");
    const box = link.getBoundingClientRect();
    const room = document.documentElement.clientWidth - card.offsetWidth - 8;
    const below = box.bottom + card.offsetHeight + 12 < innerHeight;
    card.style.left = `${Math.max(8, Math.min(box.left, room)) + scrollX}px`;
    card.style.top = `${(below ? box.bottom + 6 : box.top - card.offsetHeight - 6) + scrollY}px`;
  }

  addEventListener("pointerover", (event) => {
    if (event.pointerType !== "mouse") return;
    clearTimeout(timer);
    if (linkAt(event)) show(linkAt(event));
    else if (shown && !card.contains(event.target)) timer = setTimeout(hide, 250);
  });
  addEventListener("focusin", (event) => (linkAt(event) ? show(linkAt(event)) : card.contains(event.target) || hide()));
  addEventListener("click", (event) => {
    const link = linkAt(event);
    if (!link) return card.contains(event.target) || hide();
    if (!event.detail || event.ctrlKey || event.metaKey || event.shiftKey) return; // Enter follows the link
    event.preventDefault();
    show(link);
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  addEventListener("resize", hide);
})();
