/** A student's answers and notes. The browser's storage keeps them. Where that is blocked, or is a frame's own, the link does too. */

/** @import { Store } from "./store.js" */

/**
 * @typedef {object} Answer
 * @property {number[]} [picks] the choice that was predicted first, and then the latest, if that is another
 * @property {number} [right] the choice that the figure bore out
 * @property {string[]} [values] the numbers in the exercise's answer, as the figure showed them
 * @property {string} [note]
 * @property {string} [question] a lecturer's, or the title of a figure that the student hands in
 * @property {string} [link] the settings and the figure that were shown when its note was written
 */

/**
 * An exercise's answer is kept under its chapter and number, as `lab.2`. That to a lecturer's question is under `q.` and the
 * link's `task`, and a student's own figure under a key that starts with `own.`. The student's name is the note of this key.
 */
export const NAME = "name";
export const MOST_IN_NOTE = 2000;

/** How a homework file begins. */
export const HOMEWORK = '<!doctype html><html data-subspace-lab="homework"';

const STORED = "subspace-lab:answers";

/** @param {string} key */
export const isOwnFigure = (key) => key.startsWith("own.");

/** A few letters that stand for a text. @param {string} text */
export const codeOf = (text) =>
  [...text].reduce((hash, sign) => (Math.imul(hash, 31) + (sign.codePointAt(0) ?? 0)) >>> 0, 7).toString(36);

/**
 * Keeps whatever is well formed in a text, which may come from anyone's link.
 * @param {string | null} text
 * @returns {Record<string, Answer>}
 */
function parsed(text) {
  const words = (/** @type {unknown} */ own) => (typeof own === "string" ? own : undefined);
  const whole = (/** @type {unknown} */ own) => (Number.isInteger(own) ? Number(own) : undefined);
  /** @type {<Item>(list: unknown, read: (item: unknown) => Item | undefined) => Item[] | undefined} */
  const listOf = (list, read) => (Array.isArray(list) ? list.flatMap((item) => read(item) ?? []) : undefined);
  /** @type {(given: any) => Answer} */
  const answerOf = ({ picks, right, values, note, question, link }) => ({
    ...{ picks: listOf(picks, whole), right: whole(right), values: listOf(values, words) },
    ...{ note: words(note), question: words(question), link: words(link) },
  });
  try {
    const entries = Object.entries(JSON.parse(text || "{}")).filter(([key]) => /^[a-z]+(\.\w+)?$/.test(key));
    return Object.fromEntries(entries.map(([key, given]) => [key, answerOf(Object(given))]));
  } catch {
    return {};
  }
}

/** The first prediction and the latest. @param {number[]} picks */
export const firstAndLast = (picks) => [...new Set([...picks.slice(0, 1), ...picks.slice(-1)])];

/** Two answers to one task as one, with both notes. @type {(kept: Answer | undefined, given: Answer) => Answer} */
function joined(kept = {}, given) {
  const [old, own] = [kept.note ?? "", given.note ?? ""];
  const note = own.includes(old) ? own : old.includes(own) ? old : `${old}\n\n${own}`;
  const picks = firstAndLast([...(kept.picks ?? []), ...(given.picks ?? [])]);
  return { ...(given.picks?.length || given.question ? given : kept), note, ...(picks.length > 0 && { picks }) };
}

export class Answers {
  /** @type {Record<string, Answer>} */
  all = {};
  /** Whether the browser has refused to store them. */
  #isRefused = false;
  onChange = () => {};
  /** The texts of links that hold nothing new. The Back button can bring one up again. */
  #seen = new Set([""]);
  #store;

  /** @param {Store} store */
  constructor(store) {
    this.#store = store;
    this.#load();
    addEventListener("storage", ({ key }) => {
      if (key !== STORED) return;
      this.#load();
      this.onChange();
    });
  }

  /** A frame's storage is apart from that of a tab, so there the link brings the answers to the full lab. */
  get areInLink() {
    return this.#isRefused || self !== top;
  }

  /** Why the answers may be lost, or "" if the browser keeps them. */
  get risk() {
    if (this.#isRefused) return "This page cannot keep your answers through a reload.";
    if (!navigator.vendor.startsWith("Apple")) return "";
    return `This browser erases your answers ${self === top ? "after a week without a visit" : "when it closes"}.`;
  }

  /** Adds answers from a link or a homework file to the present ones. @param {string} text */
  take(text) {
    for (const [key, given] of Object.entries(parsed(text))) this.all[key] = joined(this.all[key], given);
    this.#save();
  }

  /** Takes in the answers that the state's link has brought, and puts the present ones in the link if they must be there. */
  follow() {
    const { answers } = this.#store.state;
    if (answers || this.areInLink) this.take(this.#seen.has(answers) ? "" : answers);
    this.#seen.add(answers);
  }

  /** @type {(key: string, changes: Answer) => void} */
  set(key, changes) {
    this.all[key] = { ...this.all[key], ...changes };
    if (!this.all[key].picks && !this.all[key].note && !isOwnFigure(key)) delete this.all[key];
    this.#save();
    this.onChange();
  }

  /** @param {Record<string, Answer>} all */
  replace(all) {
    this.all = all;
    this.#save();
    this.onChange();
  }

  #load() {
    try {
      this.all = parsed(localStorage.getItem(STORED));
    } catch {
      this.#isRefused = true;
    }
  }

  #save() {
    const text = Object.keys(this.all).length > 0 ? JSON.stringify(this.all) : "";
    try {
      localStorage.setItem(STORED, text);
      this.#isRefused = false;
    } catch {
      this.#isRefused = true;
    }
    const answers = this.areInLink ? text : "";
    this.#seen.add(answers);
    if (answers !== this.#store.state.answers) this.#store.mend({ answers });
  }
}
