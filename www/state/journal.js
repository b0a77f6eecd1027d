/** The reader's edits as the text of the field `edits`. docs/links.md describes it. */

import { packSet, unpackSet } from "../base/sets.js";

const KINDS = ["name", "merge", "move", "aside", "split", "add", "model"];
const MARKS = "!/:,";

/**
 * One edit, which says its outcome and not how that was found. Explore's `work.js` says what each kind does with its lists.
 * @typedef {object} Edit
 * @property {string} kind
 * @property {number} level its place among the result's levels
 * @property {number[]} ids of clusters
 * @property {number[][]} sets of points
 * @property {string[]} texts
 */

/** @param {Edit} edit */
export function spell({ kind, level, ids, sets, texts }) {
  // Half of a pair of UTF-16 units cannot be written in a link.
  const escaped = (/** @type {string} */ text) =>
    text.replace(/[!/:,]/g, (mark) => `!${MARKS.indexOf(mark)}`).replace(/[\p{Cc}\p{Cs}]/gu, " ");
  return [kind, level, ids, sets.map(packSet), texts.map(escaped)].join(":").replace(/:+$/, "");
}

/**
 * @param {string} journal
 * @returns {{ digest: string, edits: Edit[], isWhole: boolean }} `digest` stands for the result that they were made on
 */
export function readJournal(journal) {
  const [digest, ...lines] = journal.split("/");
  const all = lines.map((line) => {
    const [kind, level, ...lists] = line.split(":");
    const [ids, sets, texts] = [0, 1, 2].map((k) => (lists[k] ? lists[k].split(",") : []));
    const plain = (/** @type {string} */ text) => text.replace(/!([0-3])/g, (_, k) => MARKS[k]);
    const isSound =
      KINDS.includes(kind) &&
      [level, ...ids].every((text) => /^\d{1,6}$/.test(text)) &&
      sets.every((set) => /^[\w-]*$/.test(set));
    return (
      isSound && {
        kind,
        level: Number(level),
        ids: ids.map(Number),
        sets: sets.map(unpackSet),
        texts: texts.map(plain),
      }
    );
  });
  return { digest, edits: all.filter((edit) => !!edit), isWhole: all.every(Boolean) };
}
