/**
 * Shows one figure that fills the window, which we call "fitted". This happens in an embed with `fit=1`, in a lecture,
 * and on a phone while its settings are open. The layout is in style/layout.css.
 */

/** @import { State } from "../state/state.js" */
/** @import { App, Contents, Text } from "./types.js" */

import { button, fill, h } from "./dom.js";
import { withholdControls, withholdFigures } from "./withhold.js";

/** @type {Record<string, number>} the keys that a presenter's remote control sends */
const STEPS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1, ArrowDown: 1, ArrowUp: -1 };

/** These elements use the arrow keys themselves. So does any other that calls `preventDefault`. */
const ARROWED = "input, select, textarea, .scroller";

const root = document.documentElement;

/** @type {(label: string, onclick: () => unknown, kind?: string) => HTMLButtonElement} */
const corners = (label, onclick, kind = "") =>
  button("", onclick, { class: `corners ${kind}`, "aria-label": label, title: label });

/** If the browser or the host page refuses the full screen, the figure still fills the window. */
const fillScreen = () => root.requestFullscreen?.().catch(() => {});

/**
 * @param {App} app
 * @param {HTMLElement} side the side bar, which shrinks to a strip of the leading controls, and which "More" opens in full
 * @param {{ fullLink: HTMLElement, showCode(): unknown }} ways to open the present state elsewhere
 */
export function createFit({ store }, side, { fullLink, showCode }) {
  /** @type {Contents & { text?: Text }} */
  let chapter = { figures: [] };
  /** @type {{ slide: number, scroll: number } | undefined} set while a phone's settings are open, which no link records */
  let visit;
  let [isOpen, wasFitted, last] = [false, false, ""];

  const names = () => chapter.figures.filter(({ element }) => !element.hidden).map(({ name }) => name);
  const figureNamed = (/** @type {string} */ name) => chapter.figures.find((figure) => figure.name === name);

  /** The name of the figure that takes up most of the window. */
  function inView() {
    const heights = names().map((name) => {
      const { top = 0, bottom = 0 } = figureNamed(name)?.element.getBoundingClientRect() ?? {};
      const seen = Math.min(bottom, innerHeight) - Math.max(top, 0);
      return Math.min(seen, innerHeight / 3);
    });
    return names()[heights.indexOf(Math.max(...heights))];
  }

  /** @param {State} state */
  function figureOf({ figure, exercise, slide }) {
    const watched = !visit && chapter.text?.exercises[exercise - 1]?.figure;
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
    h("div", { class: "buttons tasks in-frame on-request" }),
  ];
  const [more, dock] = [button("More", toggleSheet), button("Settings", toggleSheet)];
  const stepper = h("div", { class: "stepper" }, back, place, on);
  const screen = corners("Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : fillScreen()));
  const leaver = button("Leave", leave);
  const code = button("QR", showCode, { "aria-label": "QR code" });
  const buttons = [more, code, screen];
  for (const element of [stepper, title, ...buttons, leaver]) element.classList.add("in-frame");
  screen.hidden = !document.fullscreenEnabled;

  addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (!store.state.fit || document.querySelector("dialog[open]")) return;
    if (key === "Escape" && isOpen) toggleSheet();
    else if (key === "Escape" && isLecture()) leave();
    const isTaken =
      key.startsWith("Arrow") && (event.defaultPrevented || (target instanceof Element && target.closest(ARROWED)));
    if (!STEPS[key] || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
    // Past the first or the last figure, the key is passed to the slides around us, if they are reveal.js.
    if (!step(STEPS[key])) parent.postMessage(JSON.stringify({ method: STEPS[key] > 0 ? "next" : "prev" }), "*");
    // Otherwise a slider that has the focus would move too.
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
    withholdFigures(figureNamed(last));
    withholdControls(state.hide.split(","), figureNamed(last)?.leading ?? chapter.leading ?? []);
    side.classList.toggle("open", isOpen);
    for (const toggle of [more, dock]) toggle.setAttribute("aria-expanded", String(isOpen));
    const at = all.indexOf(last);
    [stepper.hidden, leaver.hidden, tasks.hidden] = [!!state.figure, !isLecture(), !!state.figure];
    back.setAttribute("aria-disabled", String(at <= 0));
    on.setAttribute("aria-disabled", String(at === all.length - 1));
    place.textContent = `${at + 1}/${all.length}`;
    const text = `${chapter.text?.title} · ${figureNamed(last)?.title ?? ""}`;
    if (title.textContent !== text) title.textContent = text;
    if (!left) return;
    if (document.fullscreenElement) document.exitFullscreen();
    const element = figureNamed(left)?.element;
    element?.scrollIntoView({ block: "nearest" });
    element?.querySelector(/** @type {"button"} */ (":scope > .enlarge"))?.focus({ preventScroll: true });
  }

  return {
    bar: h(
      "footer",
      { class: "credit" },
      stepper,
      h("span", { class: "on-page" }, "Subspace Lab"),
      title,
      ...buttons,
      fullLink,
      leaver,
    ),
    dock,
    tasks,
    show,
    inView,
    /** @type {(text: Text, contents: Contents) => void} */
    open(text, contents) {
      [chapter, isOpen, visit] = [{ ...contents, text }, false, undefined];
      for (const { name, title, element } of contents.figures)
        element.append(corners(`Full screen: ${title}`, () => present(name), "enlarge"));
      /** @param {number} number */
      function begin(number) {
        toggleSheet();
        document.querySelector(/** @type {"button"} */ (`[data-exercise="${number}"] > button`))?.click();
      }
      fill(tasks, ...text.exercises.map((_, k) => button(`Exercise ${k + 1}`, () => begin(k + 1))));
    },
  };
}
