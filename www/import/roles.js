/** The preview of a table and of several files, where the user chooses what each column or file is. */

/** @import { Reading, Understood } from "../base/types.js" */

import { shortened } from "../base/format.js";
import { button, fill, h, options } from "../ui/dom.js";
import { table, tableRow } from "../ui/table.js";

/** @typedef {(changes: Reading) => void} Change */

/** A table with more columns than this has its runs of coordinates folded. */
const UNFOLDED = 16;
/** So many more are shown at each click. */
const MORE = 100;

const ROLES = { category: "category", words: "words", name: "name", label: "label", skipped: "left out" };
const QUANTITIES = ["number", "amount", "date", "duration"];

/** The roles that a column of this kind can have. @param {string} kind */
function rolesOf(kind) {
  const { words, ...others } = ROLES;
  return QUANTITIES.includes(kind) ? { value: kind, ...others } : ROLES;
}

const FILE_ROLES = { data: "the points", name: "names", label: "labels", beside: "other columns", skipped: "left out" };

/**
 * The changes that give a column or a file another role.
 * @type {(reading: Reading, name: string, before: string, after: string) => Reading}
 */
function withRole({ skip = [], keep = [], categories = [], words = [], labels, names }, name, before, after) {
  /** @type {(list: string[], belongs: boolean) => string[]} */
  const listing = (list, belongs) => [...list.filter((other) => other !== name), ...(belongs ? [name] : [])];
  /** @type {(said: string | undefined, role: string) => string | undefined} */
  const holder = (said, role) => (after === role ? name : before === role || said === name ? "none" : said);
  return {
    skip: listing(skip, after === "skipped"),
    keep: listing(keep, after === "value" || after === "data"),
    categories: listing(categories, after === "category"),
    words: listing(words, after === "words"),
    labels: holder(labels, "label"),
    names: holder(names, "name"),
  };
}

/** @type {(name: string, label: string, roles: Record<string, string>, role: string, choose: (role: string) => void) => HTMLElement} */
function roleMenu(name, label, roles, role, choose) {
  const attributes = {
    name,
    "aria-label": `Role of ${label}`,
    onchange: (/** @type {any} */ event) => choose(event.target.value),
  };
  return Object.assign(h("select", attributes, ...options(Object.entries(roles))), { value: role });
}

/** @type {(understood: Understood, reading: Reading, change: Change) => HTMLElement[]} */
export function fileMenus({ files, columns }, reading, change) {
  return files.slice(0, 12).map(([name, role]) => {
    const own = columns.find((column) => column[0] === name)?.[1];
    const shown = own === "name" || own === "label" ? own : name === reading.labels ? "label" : role;
    const keep = reading.keep?.filter((other) => !files.some((file) => file[0] === other));
    /** @param {string} after */
    const choose = (after) => change(withRole(after === "data" ? { ...reading, keep } : reading, name, shown, after));
    return h(
      "label",
      {},
      h("strong", {}, shortened(name.split("/").at(-1) ?? "", 32)),
      roleMenu(`file ${name}`, name, FILE_ROLES, shown, choose),
    );
  });
}

/**
 * The first values of each column, under the choice of its role.
 * @param {Understood} understood
 * @param {Reading} reading
 * @param {Change} change
 * @param {Set<number>} unfolded the columns that the user has asked to see
 */
export function columnTable({ columns, kinds, examples, suspects, files }, reading, change, unfolded) {
  const element = h("div", { class: "roles" });
  const isShown = (/** @type {number} */ k) =>
    columns.length <= UNFOLDED ||
    k < 4 ||
    k === columns.length - 1 ||
    columns[k][1] !== "value" ||
    suspects.includes(k) ||
    unfolded.has(k);

  /** @param {number} k */
  function heading(k) {
    const [name, role] = columns[k];
    const title = h("span", { title: name }, shortened(name.split("/").at(-1) ?? "", 24));
    if (files.some((file) => file[0] === name)) return h("div", {}, title);
    // Of columns that share a name, only the first can be asked for by it.
    const key = columns.findIndex((column) => column[0] === name) === k ? name : String(k + 1);
    /** @param {string} after */
    function choose(after) {
      unfolded.add(k);
      change(withRole(reading, key, role, after));
    }
    return h(
      "div",
      { class: suspects.includes(k) && "doubt" },
      title,
      roleMenu(`column ${k}`, name, rolesOf(kinds[k]), role, choose),
    );
  }

  /** @type {(from: number, to: number) => HTMLElement} */
  function fold(from, to) {
    function unfold() {
      for (let k = from; k < Math.min(to, from + MORE); k++) unfolded.add(k);
      draw();
      element.querySelector(/** @type {"select"} */ (`[name="column ${from}"]`))?.focus();
    }
    return button(`${(to - from).toLocaleString("en")} more`, unfold, { class: "link" });
  }

  function draw() {
    const shown = [...columns.keys()].filter(isShown).slice(0, 200 + unfolded.size);
    /** @type {[HTMLElement, string[], string][]} */
    const parts = [];
    for (const [at, k] of [...shown, columns.length].entries()) {
      const from = (shown[at - 1] ?? -1) + 1;
      if (from < k) parts.push([fold(from, k), ["…", "…", "…"], "skipped"]);
      if (k < columns.length) parts.push([heading(k), examples[k] ?? [], columns[k][1]]);
    }
    const row = (/** @type {number} */ i) =>
      tableRow(parts.map(([, values, role]) => h("span", { class: role }, shortened(values[i] ?? "", 44))));
    fill(
      element,
      table(
        parts.map(([head]) => head),
        [0, 1, 2].map(row),
      ),
    );
  }
  draw();
  return element;
}
