(() => {
  const $ = (selector) => document.querySelector(selector);

  document.body.classList.toggle("alone", new URLSearchParams(location.search).has("figure"));

  // Voila's request to end the kernel of a closed tab is refused without this cookie.
  if (!/(^|; )_xsrf=/.test(document.cookie)) {
    const bytes = crypto.getRandomValues(new Uint8Array(16));
    const value = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
    const path = document.body.dataset.baseUrl.replace(/voila\/$/, "");
    document.cookie = `_xsrf=${value}; path=${path}; SameSite=Lax`;
  }

  function setTheme(dark) {
    $("#dark-theme").media = dark ? "screen" : "not all";
    document.documentElement.style.colorScheme = dark ? "dark" : "light";
    document.body.dataset.jpThemeLight = String(!dark);
    $("#switch-theme").textContent = dark ? "Light" : "Dark";
  }
  function remembered(value) {
    try {
      return value ? localStorage.setItem("abs-theme", value) : localStorage.getItem("abs-theme");
    } catch {
      return null; // storage is switched off
    }
  }
  const theme = new URLSearchParams(location.search).get("theme") ?? remembered();
  const darkByDefault =
    /dark/i.test(document.body.dataset.theme) || matchMedia("(prefers-color-scheme: dark)").matches;
  setTheme(theme ? /dark/i.test(theme) : darkByDefault);
  $("#switch-theme").onclick = () => {
    const dark = document.body.dataset.jpThemeLight === "true";
    setTheme(dark);
    remembered(dark ? "dark" : "light");
    const address = new URL(location);
    address.searchParams.delete("theme");
    history.replaceState(null, "", address);
  };

  $("#copy-link").onclick = async ({ target }) => {
    try {
      await navigator.clipboard.writeText(location.href);
      target.textContent = "Copied";
      setTimeout(() => (target.textContent = "Copy link"), 1500);
    } catch {
      prompt("This link reproduces the page:", location.href); // no clipboard over plain http
    }
  };

  const closeMenus = (keep) => document.querySelectorAll(".site [open]").forEach((menu) => (menu.open = menu.contains(keep)));
  addEventListener("click", ({ target }) => closeMenus(target));
  addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus(null));

  let ended = false;
  let leaving = false;
  function trouble(text, final = false) {
    if (ended || leaving) return;
    ended = final;
    $("#trouble span").textContent = text;
    $("#trouble").hidden = !text;
    document.body.classList.toggle("offline", [KERNEL_ENDED, SERVER_GONE].includes(text));
    if (final) $("#loading")?.remove();
  }
  const KERNEL_ENDED =
    "The Python kernel behind this page has stopped, so the controls no longer answer. " +
    "Reconnecting keeps your settings and answers.";
  const SERVER_GONE =
    "The connection to the server is lost. If the server was stopped, start it again and reconnect.";
  const NOT_DRAWN = "A figure could not be drawn. Reconnecting keeps your settings and answers.";
  const LATE = "Some figures are still loading. Wait for them, or reconnect.";

  // anywidget gives a widget's script two seconds to load, and then gives the widget up for good.
  const timeout = AbortSignal.timeout.bind(AbortSignal);
  AbortSignal.timeout = (delay) => timeout(Math.max(delay, 300000));

  // The widget manager waits two seconds for a model, and does not look again after its last pause.
  // A busy browser receives the model during that pause, so a failure gets a second try.
  const WIDGET = "application/vnd.jupyter.widget-view+json";
  const undrawn = new Set();
  function watchWidget(source) {
    const [output, bundle] = [source.parentElement, JSON.parse(source.textContent)];
    if (!bundle.data[WIDGET]) return;
    let retried = false;
    const observer = new MutationObserver(() => {
      const shown = output.querySelector(".jp-OutputArea-output");
      if (shown?.childElementCount) {
        observer.disconnect();
        undrawn.delete(output);
        if (!undrawn.size && $("#trouble span").textContent === LATE) trouble("");
      } else if (shown?.matches(".jupyter-widgets")) { // it holds only the text of an error
        if (retried) return trouble(NOT_DRAWN, true);
        retried = true;
        shown.remove();
        const renderer = window.jupyterapp.widgetManager.rendermime.createRenderer(WIDGET);
        renderer.addClass("jp-OutputArea-output");
        renderer.constructor.attach(renderer, output);
        renderer.renderModel(bundle);
      }
    });
    undrawn.add(output);
    observer.observe(output, { childList: true, subtree: true });
  }
  let due = Infinity;
  const lateness = () => (undrawn.size && performance.now() > due ? LATE : "");

  async function checkKernel() {
    const { baseUrl, kernelId } = JSON.parse($("#jupyter-config-data").textContent);
    try {
      const reply = await fetch(`${baseUrl}api/kernels/${kernelId}`, { cache: "no-store" });
      if (reply.status === 404) trouble(KERNEL_ENDED, true);
      else trouble(reply.ok ? lateness() : SERVER_GONE);
    } catch {
      trouble(SERVER_GONE);
    }
  }

  // A kernel that crashed is restarted under its old name, which only its connection reveals.
  const waiting = setInterval(() => {
    const kernel = window.jupyterapp?.widgetManager?.kernel;
    if (!kernel) return;
    clearInterval(waiting);
    kernel.statusChanged.connect((_, status) => {
      if (/restarting|dead/.test(status)) trouble(KERNEL_ENDED, true);
    });
    kernel.connectionStatusChanged.connect(checkKernel);
  }, 100);

  addEventListener("DOMContentLoaded", () => {
    if (!window.cellLoaded) trouble("The page did not load to its end.", true);
    else setInterval(() => ended || checkKernel(), 10000);
  });
  addEventListener("pagehide", () => (leaving = true));
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  // A line may break after a formula, which would strand its comma or full stop.
  function keepPunctuationWithMaths() {
    for (const block of document.querySelectorAll(".prose :is(p, li)")) {
      for (const node of [...block.childNodes].filter((child) => child instanceof Text)) {
        const pieces = node.data.split(/(\$\$[^$]+\$\$|\(?\$[^$]+\$[.,:;?)]*)/).map((text, index) => {
          if (index % 2 === 0 || text.startsWith("$$")) return text;
          return Object.assign(document.createElement("span"), { className: "unbroken", textContent: text });
        });
        node.replaceWith(...pieces);
      }
    }
  }

  // The hooks that Voila calls.
  window.voila_heartbeat = () => {};
  window.voila_finish = () => {
    if (!window.cellLoaded) {
      keepPunctuationWithMaths();
      document.querySelectorAll(".output > script").forEach(watchWidget);
      due = performance.now() + 30000;
    }
    window.cellLoaded = true;
    if (!window.themeLoaded) return;
    $("#loading")?.remove();
    $("#rendered_cells").style.display = "";
  };
})();
