/** A student's answers and notes. The browser's storage keeps them, and where that is blocked the link does. */

/** @import { Store } from "./store.js" */

/**
 * @typedef {object} Answer
 * @property {number[]} [picks] the choice that was predicted first, and then the latest, if that is another
 * @property {number} [right] the choice that the figure bore out
 * @property {string[]} [values] the numbers in the exercise's answer, as the figure showed them
 * @property {string} [note]
 * @property {string} [question] a lecturer's, if it is no exercise
 * @property {string} [link] the settings and the figure that were shown when its note was written
 */

/** An exercise's answer is kept under its chapter and number, as `lab.2`. The student's name is the note of this key. */
export const NAME = "name";
export const MOST_IN_NOTE = 2000;

/** How a homework file begins. */
export const HOMEWORK = '<!doctype html><html data-subspace-lab="homework"';

const STORED = "subspace-lab:answers";

/** The key of the answer to a lecturer's question. @param {string} question */
export const keyOfQuestion = (question) =>
  `q.${[...question].reduce((hash, sign) => (Math.imul(hash, 31) + (sign.codePointAt(0) ?? 0)) >>> 0, 7).toString(36)}`;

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
  areInLink = false;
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

  /** Takes in the answers that the state's link has brought, and puts the present ones in the link if they must be there. */
  follow() {
    const { answers } = this.#store.state;
    if (!this.#seen.has(answers)) {
      for (const [key, given] of Object.entries(parsed(answers))) this.all[key] = joined(this.all[key], given);
      this.#seen.add(answers);
    }
    if (answers || this.areInLink) this.#save();
  }

  /** @type {(key: string, changes: Answer) => void} */
  set(key, changes) {
    this.all[key] = { ...this.all[key], ...changes };
    if (!this.all[key].picks && !this.all[key].note) delete this.all[key];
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
      this.areInLink = true;
    }
  }

  #save() {
    const text = Object.keys(this.all).length > 0 ? JSON.stringify(this.all) : "";
    try {
      localStorage.setItem(STORED, text);
      this.areInLink = false;
    } catch {
      this.areInLink = true;
    }
    const answers = this.areInLink ? text : "";
    this.#seen.add(answers);
    if (answers !== this.#store.state.answers) this.#store.mend({ answers });
  }
}
