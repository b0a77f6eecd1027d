/**
 * Shows one figure that fills the window, which we call "fitted". This happens in an embed with `fit=1`, in a lecture,
 * and on a phone while its settings or an exercise are open. The layout is in style/layout.css.
 */

/** @import { State } from "../state/state.js" */
/** @import { App, Contents, Text } from "./types.js" */

import { followClicker } from "./clicker.js";
import { button, fill, h } from "./dom.js";
import { controlsIn, withholdControls, withholdFigures } from "./withhold.js";

/** In a window this small, an exercise's card would cover the figure that answers it. */
const small = matchMedia("(max-width: 44rem), (max-height: 40rem)");

/** A slide past the end means the last figure. */
const LAST_SLIDE = 99;

const root = document.documentElement;

/** @type {(label: string, onclick: () => unknown, kind?: string) => HTMLButtonElement} */
const corners = (label, onclick, kind = "") =>
  button("", onclick, { class: `corners ${kind}`, "aria-label": label, title: label });

/** If the browser or the host page refuses the full screen, the figure still fills the window. */
const fillScreen = () => root.requestFullscreen?.().catch(() => {});

/**
 * @param {App} app
 * @param {HTMLElement} side the side bar, which shrinks to a strip of the leading controls, and which "More" opens in full
 * @param {{ fullLink: HTMLElement, showCode(): unknown, embed(figure: string): unknown }} ways to open the present state elsewhere
 */
export function createFit({ store }, side, { fullLink, showCode, embed }) {
  /** @type {Contents & { text?: Text }} */
  let chapter = { figures: [] };
  /** @type {{ slide: number, scroll: number } | undefined} set while a phone's settings are open, which no link records */
  let visit;
  let [isOpen, wasFitted, last] = [false, false, ""];

  const names = () => chapter.figures.filter(({ element }) => !element.hidden).map(({ name }) => name);
  const figureNamed = (/** @type {string} */ name) => chapter.figures.find((figure) => figure.name === name);

  /** The name of the figure that takes up most of the window. */
  function inView() {
    if (names().includes(last)) return last;
    const heights = names().map((name) => {
      const { top = 0, bottom = 0 } = figureNamed(name)?.element.getBoundingClientRect() ?? {};
      const seen = Math.min(bottom, innerHeight) - Math.max(top, 0);
      return Math.min(seen, innerHeight / 3);
    });
    return names()[heights.indexOf(Math.max(...heights))];
  }

  /** @param {State} state */
  const exerciseOf = ({ exercise }) => chapter.text?.exercises[exercise - 1];

  /** @param {State} state */
  function figureOf(state) {
    const [{ figure, slide }, watched] = [state, !visit && exerciseOf(state)?.figure];
    return (
      watched || (names().includes(figure) && figure) || names()[Math.min(visit?.slide ?? slide, names().length) - 1]
    );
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
    const exercise = exerciseOf(store.state)?.figure === name ? store.state.exercise : 0;
    if (!store.state.fit) store.set({ fit: true, slide: names().indexOf(name) + 1, exercise }, { step: true });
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
  const leave = () => store.set({ fit: false, slide: 1, figure: "", hide: "" }, { step: true });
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

  /** The exercise that was open last. An embed has no list of them, so a button opens it again. */
  let closed = 0;
  /** @param {number} number */
  function begin(number) {
    if (isOpen) toggleSheet();
    document.querySelector(/** @type {"button"} */ (`[data-exercise="${number}"] > button`))?.click();
  }
  const reopen = button("Exercise", () => begin(closed), { class: "primary" });

  const toLast = () => store.state.figure || store.set({ slide: LAST_SLIDE });
  followClicker({ isFitted: () => store.state.fit, hasSteps: () => !store.state.figure, step, toLast });
  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape" || !store.state.fit || document.querySelector("dialog[open]")) return;
    if (isOpen) toggleSheet();
    else if (isLecture()) leave();
  });
  const closeCode = () => document.querySelector(/** @type {"dialog"} */ ("dialog.scan"))?.close();
  document.addEventListener("fullscreenchange", () => {
    if (document.fullscreenElement) return;
    closeCode();
    if (isLecture()) leave();
  });
  small.addEventListener("change", () => document.activeElement?.matches("textarea") || show());
  matchMedia("(max-width: 62rem)").addEventListener("change", () => visit && toggleSheet());

  function show() {
    const { state } = store;
    if (state.fit !== wasFitted) [isOpen, visit] = [false, undefined];
    const isBesideCard = !state.fit && !state.embed && !!exerciseOf(state) && small.matches;
    const [isFitted, all, left] = [state.fit || !!visit || isBesideCard, names(), wasFitted && !state.fit && last];
    [wasFitted, last] = [state.fit, isFitted ? figureOf(state) : state.figure];
    root.toggleAttribute("data-fit", isFitted);
    root.toggleAttribute("data-visit", !!visit);
    root.toggleAttribute("data-exercising", isBesideCard);
    root.toggleAttribute("data-more", isOpen);
    withholdFigures(figureNamed(last));
    for (const [k, { figure }] of chapter.text?.exercises.entries() ?? [])
      tasks.children[k].toggleAttribute("hidden", !!state.figure && figure !== state.figure);
    withholdControls(state.hide.split(","), figureNamed(last)?.leading ?? chapter.leading ?? []);
    side.classList.toggle("open", isOpen);
    for (const toggle of [more, dock]) toggle.setAttribute("aria-expanded", String(isOpen));
    const at = all.indexOf(last);
    [stepper.hidden, leaver.hidden] = [!!state.figure, !isLecture()];
    if (exerciseOf(state)) closed = state.exercise;
    reopen.hidden = !closed || !!exerciseOf(state) || (state.fit && !state.figure);
    const offers = [
      tasks.querySelector(":not([hidden])"),
      figureNamed(last)?.element.querySelector(".on-request:not(.withheld, [hidden])"),
    ];
    more.hidden = controlsIn(side).length === 0 && !offers.some(Boolean);
    back.setAttribute("aria-disabled", String(at <= 0));
    on.setAttribute("aria-disabled", String(at === all.length - 1));
    place.textContent = `${at + 1}/${all.length}`;
    const text = `${chapter.text?.title} · ${figureNamed(last)?.title ?? ""}`;
    if (title.textContent !== text) title.textContent = text;
    if (!left) return;
    closeCode();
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
      reopen,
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
      [chapter, isOpen, visit, closed] = [{ ...contents, text }, false, undefined, 0];
      for (const { name, title, element } of contents.figures) {
        element.append(
          corners(`Full screen: ${title}`, () => present(name), "enlarge"),
          button("</>", () => embed(name), {
            class: "enlarge embedder",
            "aria-label": `Embed: ${title}`,
            title: `Embed: ${title}`,
          }),
        );
      }
      fill(tasks, ...text.exercises.map((_, k) => button(`Exercise ${k + 1}`, () => begin(k + 1))));
    },
  };
}
