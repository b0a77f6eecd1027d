/** A chapter's exercises. Each sets a figure up, asks the reader to predict a change, and then makes that change. */

/** @import { Answer } from "../state/answers.js" */
/** @import { State } from "../state/state.js" */
/** @import { App, Exercise, Facts, Text } from "../ui/types.js" */

import { holds } from "../base/conditions.js";
import { figure, fixed, percent } from "../base/format.js";
import { isOwn } from "../sources/library.js";
import { firstAndLast } from "../state/answers.js";
import { problemOf } from "../state/link.js";
import { defaults, showing } from "../state/state.js";
import { button, fill, h, setPressed } from "../ui/dom.js";
import { createNote } from "../ui/note.js";

/** Facts with these names are shown as percentages. */
const SHARE = /ccr|dcr|tdr|chance|error/i;

const KEPT = "Your answers and notes stay on this device, until you save them as a file to hand in.";

/**
 * @template {"p" | "span"} Tag
 * @param {Tag} tag
 * @param {string} html which the build made from the chapter's own text.md
 */
export const prose = (tag, html) => Object.assign(h(tag), { innerHTML: html });

/** @param {string} name */
const reveal = (name) =>
  document.querySelector(`[data-figure=${name}]`)?.scrollIntoView({ block: "start", behavior: "instant" });

/** A fact as the figures show it. @type {(slot: string, facts: Facts) => string} */
function spelled(slot, facts) {
  const [name, decimals] = slot.split(":");
  if (decimals) return fixed(facts[name], Number(decimals));
  if (SHARE.test(name)) return percent(facts[name]);
  return Number.isInteger(facts[name]) ? facts[name].toLocaleString("en") : figure(facts[name]);
}

/** The exercise's answer, with the numbers that the student saw. @type {(exercise: Exercise, answer: Answer) => HTMLElement} */
export function outcomeOf(exercise, { picks = [], right, values = [] }) {
  const text = prose("p", exercise.answer);
  for (const [k, slot] of [...text.querySelectorAll("slot")].entries())
    slot.replaceWith(h("strong", {}, values[k] ?? "–"));
  text.prepend(h("strong", {}, right === picks.at(-1) ? "You were right. " : "Not this time. "));
  return text;
}

/**
 * @param {App} app
 * @param {string} chapter
 * @param {Exercise} exercise
 * @param {number} number from 1
 * @param {{ state?: State, stock: string[] }} own the reader's own settings, if an exercise has replaced them, and the
 *   problems that the chapter itself sets
 */
function createExercise(app, chapter, exercise, number, own) {
  const [{ store, answers }, key] = [app, `${chapter}.${number}`];
  const [before, after] = [exercise.before, exercise.after].map((link) => store.stateOf(`chapter=${chapter}&${link}`));
  own.stock.push(problemOf(before), problemOf(after));
  /** @type {Facts | undefined} */
  let earlier;
  /** The prediction that waits for the figure's answer. */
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
    const { state } = store;
    if (!own.stock.includes(problemOf(state))) own.state = state;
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
  function goBack() {
    const { state } = own;
    own.state = undefined;
    store.set({ ...state, ...showing(store.state), exercise: 0 }, { step: true, exact: true });
    reveal(exercise.figure);
  }
  const back = button("Back to my own settings", goBack, { class: "link" });
  const note = createNote(app, "Your notes: why is it so?", () => [key]);
  const moved = h("p", { class: "note" }, "You have changed the settings since, so the figure shows other numbers.");
  const element = h(
    "section",
    { class: "card exercise", "data-exercise": number },
    h("header", {}, h("h3", {}, `${number}. ${exercise.title}`), closer),
    prose("p", exercise.question),
    ...[list, outcome, moved, start, back, note.element],
  );

  /** @param {Facts} facts */
  function judge(facts) {
    const known = {
      ...facts,
      ...Object.fromEntries(Object.entries(earlier ?? {}).map(([name, value]) => [`before.${name}`, value])),
    };
    const picks = firstAndLast([...(answers.all[key]?.picks ?? []), guess]);
    guess = -1;
    answers.set(key, {
      picks,
      right: exercise.choices.findIndex(({ condition }) => holds(condition, known)),
      values: [...prose("p", exercise.answer).querySelectorAll("slot")].map(({ name }) => spelled(name, known)),
    });
  }

  /** @type {{ state: State, facts?: Facts }} */
  let shown;
  let said = "";

  function draw() {
    const { state, facts } = shown;
    const [isOpen, problem] = [state.exercise === number, problemOf(state)];
    const [isAsking, isAfter] = [isOpen && problem === problemOf(before), problem === problemOf(after)];
    const isWaiting = isOpen && isAfter && guess >= 0;
    // While the student predicts, an earlier answer would give it away.
    const answer = isAsking || isWaiting || !answers.all[key]?.picks ? undefined : answers.all[key];
    const picked = isWaiting ? guess : answer?.picks?.at(-1);
    for (const [k, choice] of choices.entries()) {
      choice.disabled = !(isAsking && facts);
      setPressed(choice, k === picked);
      choice.classList.toggle("right", k === answer?.right);
    }
    [closer.hidden, list.hidden] = [!isOpen, !(isAsking || isWaiting || answer)];
    [start.hidden, moved.hidden] = [
      isAsking || isWaiting || (isOpen && isAfter && !!answer),
      !isOpen || isAfter || !answer,
    ];
    back.hidden = !own.state || !(isOpen || isAfter || problem === problemOf(before));
    start.textContent = answer ? "Set it up again" : "Set it up";
    note.element.hidden = isOpen && !answer;
    note.show();
    if (answer) element.dataset.answer = String(answer.right);
    else delete element.dataset.answer;
    // A screen reader would read the answer out again with each letter of the note.
    const text = answer && outcomeOf(exercise, answer);
    if ((text?.textContent ?? "") !== said) said = fill(outcome, text).textContent ?? "";
  }

  return {
    element,
    draw,
    /** The name of its figure, if the reader is predicting. @param {State} state */
    asked: (state) => (state.exercise === number && problemOf(state) === problemOf(before) ? exercise.figure : ""),
    /**
     * @param {State} state
     * @param {Facts} [facts] given once the figures show this state
     */
    show(state, facts) {
      const [isOpen, problem] = [state.exercise === number, problemOf(state)];
      const hadFocus = element.contains(document.activeElement);
      if (isOpen && !element.classList.contains("pinned")) requestAnimationFrame(() => reveal(exercise.figure));
      element.classList.toggle("pinned", isOpen);
      shown = { state, facts };
      if (isOpen && facts && problem === problemOf(before)) earlier = { ...facts };
      if (facts && problem === problemOf(after) && guess >= 0) judge(facts);
      draw();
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
  const own = { stock: [problemOf(defaults(app.store.state.chapter))] };
  const all = exercises.map((exercise, k) => createExercise(app, name, exercise, k + 1, own));
  const places = all.map(({ element }) => h("div", {}, element));
  const heading = h(
    "header",
    {},
    h("h2", {}, "Exercises"),
    h("span", { class: "note" }, KEPT),
    button("Homework", app.showHomework),
  );
  const section = h("section", { class: "exercises" }, heading, h("div", { class: "trio" }, ...places));
  article.append(section);
  for (const link of article.querySelectorAll(".tries a[data-settings]")) {
    const remind = () => {
      article.querySelector(".figure")?.scrollIntoView();
      app.notices.tell(link.textContent ?? "");
    };
    // The link is followed first, which clears the notices.
    link.addEventListener("click", () => setTimeout(remind));
  }
  return {
    /** @type {(state: State, facts?: Facts) => void} */
    show(state, facts) {
      // The exercises speak of the course's own data.
      section.hidden = all.length === 0 || (!!state.chapter.takes && isOwn(state));
      for (const exercise of all) exercise.show(state, facts);
      const watched = all.map(({ asked }) => asked(state)).find(Boolean);
      article.toggleAttribute("data-asking", !!watched);
      for (const figure of article.querySelectorAll("[data-figure]"))
        figure.classList.toggle("watched", figure.getAttribute("data-figure") === watched);
      Object.assign(article, { facts });
    },
    showAnswers() {
      for (const exercise of all) exercise.draw();
    },
  };
}
