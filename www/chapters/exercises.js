/** A chapter's exercises. Each sets a figure up, asks the reader to predict a change, and then makes that change. */

/** @import { State } from "../state/state.js" */
/** @import { App, Exercise, Facts, Text } from "../ui/types.js" */

import { holds } from "../base/conditions.js";
import { figure, percent } from "../base/format.js";
import { problemOf } from "../state/link.js";
import { showing } from "../state/state.js";
import { button, fill, h, setPressed } from "../ui/dom.js";

/** Facts with these names are shown as percentages. */
const SHARE = /ccr|dcr|tdr|chance|error/i;

/**
 * @template {"p" | "span"} Tag
 * @param {Tag} tag
 * @param {string} html which the build made from the chapter's own text.md
 */
const prose = (tag, html) => Object.assign(h(tag), { innerHTML: html });

/** @param {string} name */
const reveal = (name) =>
  document.querySelector(`[data-figure=${name}]`)?.scrollIntoView({ block: "start", behavior: "instant" });

/**
 * @param {App} app
 * @param {string} chapter
 * @param {Exercise} exercise
 * @param {number} number from 1
 */
function createExercise({ store }, chapter, exercise, number) {
  const [before, after] = [exercise.before, exercise.after].map((link) => store.stateOf(`chapter=${chapter}&${link}`));
  /** @type {Facts | undefined} */
  let earlier;
  let guess = -1;

  /** @param {State} state */
  function go(state) {
    store.set({ ...state, ...showing(store.state), exercise: number }, { step: true });
  }
  const choices = exercise.choices.map(({ text }, k) => {
    const choose = () => {
      guess = k;
      go(after);
    };
    return h("button", { type: "button", onclick: choose }, prose("span", text));
  });
  function begin() {
    guess = -1;
    go(before);
    reveal(exercise.figure);
  }
  const [start, outcome] = [button("Set it up", begin, { class: "primary" }), h("div", { role: "status" })];
  const list = h("div", { class: "buttons", role: "group", "aria-label": "Your prediction" }, ...choices);
  function close() {
    store.set({ exercise: 0 });
    start.focus();
  }
  const closer = button("×", close, { class: "quiet", "aria-label": "Close the exercise" });
  const element = h(
    "section",
    { class: "card exercise", "data-exercise": number },
    h("header", {}, h("h3", {}, `${number}. ${exercise.title}`), closer),
    prose("p", exercise.question),
    list,
    outcome,
    start,
  );

  /** @param {Facts} facts */
  function answer(facts) {
    const known = {
      ...facts,
      ...Object.fromEntries(Object.entries(earlier ?? {}).map(([name, value]) => [`before.${name}`, value])),
    };
    const right = exercise.choices.findIndex(({ condition }) => holds(condition, known));
    const text = prose("p", exercise.answer);
    for (const slot of text.querySelectorAll("slot"))
      slot.replaceWith(h("strong", {}, (SHARE.test(slot.name) ? percent : figure)(known[slot.name])));
    text.prepend(h("strong", {}, right === guess ? "You were right. " : "Not this time. "));
    choices[right]?.classList.add("right");
    element.dataset.answer = String(right);
    fill(outcome, text);
  }

  return {
    element,
    /**
     * @param {State} state
     * @param {Facts} [facts] given once the figures show this state
     */
    show(state, facts) {
      const [isOpen, problem] = [state.exercise === number, problemOf(state)];
      const [isBefore, isAfter] = [problem === problemOf(before), guess >= 0 && problem === problemOf(after)];
      const hadFocus = element.contains(document.activeElement);
      if (isOpen && !element.classList.contains("pinned")) requestAnimationFrame(() => reveal(exercise.figure));
      element.classList.toggle("pinned", isOpen);
      if (isOpen && isBefore && facts) earlier = { ...facts };
      for (const [k, choice] of choices.entries()) {
        choice.disabled = !(isBefore && facts);
        setPressed(choice, isAfter && k === guess);
        choice.classList.remove("right");
      }
      [closer.hidden, list.hidden] = [!isOpen, !isOpen || !(isBefore || isAfter)];
      start.hidden = !list.hidden;
      delete element.dataset.answer;
      fill(outcome);
      if (isOpen && isAfter && facts) answer(facts);
      // The focused button may have just been hidden or disabled, which would lose the keyboard's focus.
      if (isOpen && hadFocus && !facts) closer.focus({ preventScroll: true });
    },
  };
}

/**
 * Adds the exercises to a chapter's article, and repeats the words of a "Try this" link as a notice when it is followed.
 * @param {App} app
 * @param {Text} text
 * @param {HTMLElement} article
 */
export function addExercises(app, { name, exercises }, article) {
  const all = exercises.map((exercise, k) => createExercise(app, name, exercise, k + 1));
  const places = all.map(({ element }) => h("div", {}, element));
  article.append(
    h(
      "section",
      { class: "exercises", hidden: all.length === 0 },
      h("h2", {}, "Exercises"),
      h("div", { class: "trio" }, ...places),
    ),
  );
  for (const link of article.querySelectorAll(".tries a[data-settings]")) {
    const remind = () => {
      article.querySelector(".figure")?.scrollIntoView();
      app.notices.tell(link.textContent ?? "");
    };
    // The link is followed first, which clears the notices.
    link.addEventListener("click", () => setTimeout(remind));
  }
  /** @type {(state: State, facts?: Facts) => void} */
  return (state, facts) => {
    for (const exercise of all) exercise.show(state, facts);
    Object.assign(article, { facts });
  };
}
