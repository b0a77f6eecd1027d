/** Checks of the API's arguments, where JavaScript allows what Rust's types cannot express. */

import { failure } from "./errors.js";
import table from "./table.json" with { type: "json" };

/** @typedef {[test: (value: any) => boolean, expected: string]} Rule */

/** @param {unknown} value */
const isList = (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

/** @typedef {{ type: string, expected: string, choices?: string[], range?: string, tunable?: boolean }} Setting */

/** @type {Record<string, (value: any, setting: Setting) => boolean>} a test for each of the core's types of option */
const TESTS = {
  number(value, { range, tunable }) {
    const { min = 0, max = 0, integer } = table.parameters.find(({ name }) => name === range) ?? {};
    if (tunable && value === "auto") return true;
    return (integer ? Number.isInteger(value) : Number.isFinite(value)) && value >= min && value <= max;
  },
  numbers: (value) => Array.isArray(value) && value.every((item) => Number.isInteger(item) && item > 0),
  flag: (value) => typeof value === "boolean",
  choice: (value, { choices = [] }) => choices.includes(value),
  text: (value) => typeof value === "string",
  texts: (value) => Array.isArray(value) && value.every((item) => typeof item === "string"),
};

/**
 * @param {Record<string, Setting>} settings one of the core's tables of options
 * @returns {Record<string, Rule>}
 */
const rulesOf = (settings) =>
  Object.fromEntries(
    Object.entries(settings).map(([name, setting]) => [
      name,
      [(value) => TESTS[setting.type](value, setting), setting.expected],
    ]),
  );

export const MODEL = rulesOf({ ...table.model, ...table.damage });
export const READING = rulesOf(table.reading);

/** @type {Rule} */
const columns = [(value) => TESTS.texts(value, { type: "", expected: "" }), "an array with a name for each column"];

/** @type {Rule} */
export const numberList = [
  (value) => isList(value) && Array.from(Object(value)).every(Number.isFinite),
  "an array of finite numbers",
];

/** @type {Record<string, Rule>} */
export const OPTIONS = {
  ...rulesOf(table.options),
  missing: [(value) => value === "keep", '"keep". To fill or drop missing values, use read()'],
  labels: [isList, "an array with one label for each point"],
  workers: [(value) => Number.isInteger(value) && value >= 1 && value <= 256, "a whole number from 1 to 256"],
  signal: [(value) => typeof value.throwIfAborted === "function", "an AbortSignal"],
  onProgress: [(value) => typeof value === "function", "a function"],
};

/** @type {Record<string, Rule>} */
const AS_READ = {
  columns,
  others: [Array.isArray, "the list that read() gave"],
  encoding: [(value) => Array.isArray(value.sources), "what read() gave"],
};
export const FITTING = { ...OPTIONS, ...AS_READ };
export const PREDICTING = { ...AS_READ, missing: OPTIONS.missing, signal: OPTIONS.signal };
export const CUTTING = { clusters: OPTIONS.clusters, seed: OPTIONS.seed, signal: OPTIONS.signal };

/** @type {Record<string, Rule>} */
export const REGRESSING = { lambda: OPTIONS.lambda, weights: numberList, signal: OPTIONS.signal };

/** @param {unknown} value */
const shown = (value) => (typeof value === "string" ? JSON.stringify(value) : String(value));

/**
 * The options that are set. Null and undefined both mean the default.
 * @template {object} Given
 * @param {Given} given
 * @param {Record<string, Rule>} rules
 * @returns {Given}
 */
export function checked(given, rules) {
  if (typeof given !== "object") throw failure("bad-option", `The options must be an object, not ${shown(given)}.`);
  const entries = Object.entries(given ?? {}).filter(([, value]) => value !== undefined && value !== null);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(rules, name)) {
      throw failure(
        "bad-option",
        `There is no option ${shown(name)}. The options are ${Object.keys(rules).join(", ")}.`,
      );
    }
    const [test, expected] = rules[name];
    if (!test(value)) throw failure("bad-option", `${name} must be ${expected}, not ${shown(value)}.`);
  }
  return /** @type {Given} */ (Object.fromEntries(entries));
}

/**
 * Copies rows into one typed array.
 * @param {ArrayLike<ArrayLike<number>>} rows
 * @param {number} most the limit on values
 * @param {boolean} [hasGaps] whether NaN and null stand for missing values
 */
export function flatten(rows, most, hasGaps = false) {
  if (!Array.isArray(rows) || !Array.from(rows).every(isList)) {
    throw failure("bad-input", "The points must be an array of rows, each an array of numbers.");
  }
  const dimension = rows[0]?.length ?? 0;
  if (dimension === 0) throw failure("empty-input", "The input is empty. Give at least two points, one a row.");
  if (rows.length * dimension > most) {
    const cause = `${rows.length} points of dimension ${dimension} are more than the limit of ${most} values.`;
    throw failure("too-large", `${cause} Give fewer points or dimensions, or use the command line.`);
  }
  const values = new Float64Array(rows.length * dimension);
  rows.forEach((row, i) => {
    if (row.length !== dimension) {
      const cause = `Row ${i + 1} has ${row.length} values and row 1 has ${dimension}.`;
      throw failure("ragged-input", `${cause} Give every point the same number.`);
    }
    for (let j = 0; j < dimension; j++) {
      const isGap = row[j] === null || Number.isNaN(row[j]);
      if (!Number.isFinite(row[j]) && !(isGap && hasGaps)) {
        const cause = `Row ${i + 1}, column ${j + 1} is ${shown(row[j])}.`;
        throw failure("not-finite", `${cause} Replace it with a finite number or remove the point.`);
      }
      values[i * dimension + j] = row[j] ?? Number.NaN;
    }
  });
  return { values, dimension };
}

/**
 * Copies a graph's edges into one typed array.
 * @param {number} size the number of points
 * @param {ArrayLike<ArrayLike<number>>} edges
 */
export function flattenEdges(size, edges) {
  if (!Number.isInteger(size) || size < 2 || size > 1e6 || !Array.isArray(edges)) {
    throw failure("bad-input", "Give the number of points, from 2 to a million, and then an array of [i, j, weight].");
  }
  const isPoint = (/** @type {number} */ i) => Number.isInteger(i) && i >= 0 && i < size;
  const flat = new Float64Array(3 * edges.length);
  for (const [k, edge] of edges.entries()) {
    if (edge?.length !== 3 || !isPoint(edge[0]) || !isPoint(edge[1]) || !Number.isFinite(edge[2])) {
      throw failure("bad-input", `Edge ${k + 1} must be [i, j, weight], with i and j from 0 to ${size - 1}.`);
    }
    flat.set(edge, 3 * k);
  }
  return flat;
}
