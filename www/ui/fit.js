/**
 * One figure that fills the window: in an embed with `fit=1`, in a lecture, and above a phone's sheet of settings.
 * style/fit.css lays it out.
 */

/** @import { State } from "../state/state.js" */
/** @import { App, Chapter } from "./types.js" */

import { button, fill, h } from "./dom.js";
import { figureNamed, withholdControls, withholdFigures } from "./withhold.js";

/** @type {Record<string, number>} what clickers send */
const STEPS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1, ArrowDown: 1, ArrowUp: -1 };

/** These have their own use for arrows. */
const ARROWED = "input, select, textarea, .scroller, .viewer, .handle";

const root = document.documentElement;

/** @type {(label: string, onclick: () => unknown, kind?: string) => HTMLButtonElement} */
const corners = (label, onclick, kind = "") =>
  button("", onclick, { class: `corners ${kind}`, "aria-label": label, title: label });

/** A browser or a host may refuse, and then the figure fills the window. */
const fillScreen = () => root.requestFullscreen?.().catch(() => {});

/**
 * @param {App} app
 * @param {HTMLElement} side the side bar, which becomes a strip of the leading controls or a sheet of them all
 * @param {{ fullLink: HTMLElement, showCode(): unknown }} ways to take the state elsewhere
 */
export function createFit({ store }, side, { fullLink, showCode }) {
  /** @type {Chapter | undefined} */
  let chapter;
  /** @type {{ slide: number, scroll: number } | undefined} a phone's sheet is no part of the link */
  let visit;
  let [isOpen, wasFitted, last] = [false, false, ""];

  const names = () => Object.keys(chapter?.figures ?? {}).filter((name) => !figureNamed(name)?.hidden);

  /** The figure that has most of the window. */
  function inView() {
    const heights = names().map((name) => {
      const { top = 0, bottom = 0 } = figureNamed(name)?.getBoundingClientRect() ?? {};
      const seen = Math.min(bottom, innerHeight) - Math.max(top, 0);
      return Math.min(seen, innerHeight / 3);
    });
    return names()[heights.indexOf(Math.max(...heights))];
  }

  /** @param {State} state */
  function figureOf({ figure, exercise, slide }) {
    const watched = !visit && chapter?.text.exercises[exercise - 1]?.figure;
    return watched || figure || names()[Math.min(visit?.slide ?? slide, names().length) - 1];
  }

  /** @param {number} by @returns {boolean} whether there was a figure to go to */
  function step(by) {
    const slide = names().indexOf(last) + 1 + by;
    if (store.state.figure || slide < 1 || slide > names().length) return false;
    if (visit) visit.slide = slide;
    else store.set({ slide, exercise: 0 });
    show();
    return true;
  }

  /** @param {string} name */
  function present(name) {
    if (!store.state.fit) store.set({ fit: true, slide: names().indexOf(name) + 1 }, { step: true });
    fillScreen();
  }

  function toggleSheet() {
    const scroll = visit?.scroll;
    isOpen = !isOpen;
    visit = isOpen && !store.state.fit ? { slide: names().indexOf(inView()) + 1, scroll: scrollY } : undefined;
    show();
    if (scroll !== undefined) scrollTo(0, scroll);
  }

  const isLecture = () => store.state.fit && !store.state.embed;
  const leave = () => store.set({ fit: false, slide: 1, figure: "" }, { step: true });
  const [back, on] = [-1, 1].map((by) =>
    button(by < 0 ? "‹" : "›", () => step(by), {
      class: "quiet",
      "aria-label": `${by < 0 ? "Previous" : "Next"} figure`,
    }),
  );
  const [place, title, tasks] = [
    h("span"),
    h("span", { class: "title", "aria-live": "polite" }),
    h("div", { class: "buttons tasks" }),
  ];
  const [more, dock] = [button("More", toggleSheet), button("Settings", toggleSheet)];
  const stepper = h("div", { class: "stepper" }, back, place, on);
  const screen = corners("Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : fillScreen()));
  const leaver = button("Leave", leave);
  screen.hidden = !document.fullscreenEnabled;

  addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (!store.state.fit || document.querySelector("dialog[open]")) return;
    if (key === "Escape" && isOpen) toggleSheet();
    else if (key === "Escape" && isLecture()) leave();
    const isTaken = key.startsWith("Arrow") && target instanceof Element && target.closest(ARROWED);
    if (!STEPS[key] || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
    // A slider would take these keys too. Past the last figure they belong to the deck around us, if it is reveal.js.
    if (!step(STEPS[key])) parent.postMessage(JSON.stringify({ method: STEPS[key] > 0 ? "next" : "prev" }), "*");
    event.preventDefault();
  });
  document.addEventListener("fullscreenchange", () => !document.fullscreenElement && isLecture() && leave());
  matchMedia("(max-width: 62rem)").addEventListener("change", () => visit && toggleSheet());

  function show() {
    const { state } = store;
    if (state.fit !== wasFitted) [isOpen, visit] = [false, undefined];
    const [isFitted, all, left] = [state.fit || !!visit, names(), wasFitted && !state.fit && last];
    [wasFitted, last] = [state.fit, isFitted ? figureOf(state) : state.figure];
    root.toggleAttribute("data-fit", isFitted);
    root.toggleAttribute("data-visit", !!visit);
    root.toggleAttribute("data-more", isOpen);
    withholdFigures(last);
    withholdControls(state.hide.split(","), chapter?.leading?.[last] ?? chapter?.leading?.any ?? []);
    side.classList.toggle("open", isOpen);
    for (const toggle of [more, dock]) toggle.setAttribute("aria-expanded", String(isOpen));
    const at = all.indexOf(last);
    [stepper.hidden, leaver.hidden, tasks.hidden] = [!!state.figure, !isLecture(), !!state.figure];
    back.setAttribute("aria-disabled", String(at <= 0));
    on.setAttribute("aria-disabled", String(at === all.length - 1));
    place.textContent = `${at + 1}/${all.length}`;
    const text = `${chapter?.text.title} · ${chapter?.figures[last] ?? ""}`;
    if (title.textContent !== text) title.textContent = text;
    if (!left) return;
    if (document.fullscreenElement) document.exitFullscreen();
    figureNamed(left)?.scrollIntoView({ block: "nearest" });
    figureNamed(left)
      ?.querySelector(/** @type {"button"} */ (":scope > .enlarge"))
      ?.focus({ preventScroll: true });
  }

  return {
    bar: h(
      "footer",
      { class: "credit" },
      stepper,
      h("span", { class: "name" }, "Subspace Lab"),
      title,
      more,
      button("QR", showCode, { "aria-label": "QR code" }),
      screen,
      fullLink,
      leaver,
    ),
    dock,
    tasks,
    show,
    inView,
    /** @param {Chapter} next whose page is in the document */
    open(next) {
      [chapter, isOpen, visit] = [next, false, undefined];
      for (const [name, plain] of Object.entries(next.figures))
        figureNamed(name)?.append(corners(`Full screen: ${plain}`, () => present(name), "enlarge"));
      /** @param {number} number */
      function begin(number) {
        toggleSheet();
        document.querySelector(/** @type {"button"} */ (`[data-exercise="${number}"] > button`))?.click();
      }
      fill(tasks, ...next.text.exercises.map((_, k) => button(`Exercise ${k + 1}`, () => begin(k + 1))));
    },
  };
}
