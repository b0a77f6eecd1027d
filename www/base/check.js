/** Checks of the API's arguments, where JavaScript allows what Rust's types cannot express. */

import table from "../generated/table.json" with { type: "json" };
import { failure } from "./errors.js";

/** @typedef {[test: (value: any) => boolean, expected: string]} Rule */

/** @param {unknown} value */
const isList = (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

/** @type {Rule} */
const FLAG = [(value) => typeof value === "boolean", "true or false"];

/**
 * @param {string[]} names
 * @returns {Record<string, Rule>}
 */
function numeric(...names) {
  const rules = table.parameters
    .filter(({ name }) => names.includes(name))
    .map(({ name, min, max, integer }) => {
      const range = max >= 1e300 ? `of at least ${min}` : `from ${min} to ${max}`;
      /** @type {Rule} */
      const rule = [
        (value) => (integer ? Number.isInteger(value) : Number.isFinite(value)) && value >= min && value <= max,
        `${integer ? "a whole number" : "a number"} ${range}`,
      ];
      return [name, rule];
    });
  return Object.fromEntries(rules);
}

/** @type {Record<string, Rule>} */
export const MODEL = {
  ...numeric("subspaces", "dim", "ambient", "density", "affinity", "sigma", "seed"),
  dims: [
    (value) => Array.isArray(value) && value.every((dim) => Number.isInteger(dim) && dim > 0),
    "an array of dimensions",
  ],
};

/** @type {Record<string, Rule>} */
export const OPTIONS = {
  method: [(value) => table.methods.includes(value), `one of ${table.methods.join(", ")}`],
  ...Object.fromEntries(
    Object.entries(numeric("sigma", "epsilon")).map(([name, [test, expected]]) => [
      name,
      [(/** @type {unknown} */ value) => value === "auto" || test(value), `${expected}, or "auto"`],
    ]),
  ),
  ...numeric("lambda", "neighbours", "clusters", "pca", "seed"),
  normalize: FLAG,
  affine: FLAG,
  coefficients: FLAG,
  labels: [isList, "an array with one label for each point"],
  workers: [(value) => Number.isInteger(value) && value >= 1 && value <= 256, "a whole number from 1 to 256"],
  signal: [(value) => typeof value.throwIfAborted === "function", "an AbortSignal"],
  onProgress: [(value) => typeof value === "function", "a function"],
};

/** @type {Rule} */
const TEXT = [(value) => typeof value === "string", "a string"];
/** @type {Rule} */
const TEXTS = [(value) => Array.isArray(value) && value.every(TEXT[0]), "an array of strings"];

/** @type {Record<string, Rule>} */
export const READING = {
  labels: TEXT,
  points: [(value) => ["rows", "columns", "people", "pixels"].includes(value), "rows, columns, people or pixels"],
  variable: TEXT,
  header: FLAG,
  decimal: [(value) => value === "." || value === ",", '"." or ","'],
  missing: [(value) => value === "fill" || value === "drop", "fill or drop"],
  skip: TEXTS,
  keep: TEXTS,
  size: [(value) => Number.isInteger(value) && value >= 2 && value <= 1024, "a whole number from 2 to 1024"],
};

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
 */
export function flatten(rows) {
  if (!Array.isArray(rows) || !Array.from(rows).every(isList)) {
    throw failure("bad-input", "The points must be an array of rows, each an array of numbers.");
  }
  const dimension = rows[0]?.length ?? 0;
  if (dimension === 0) throw failure("empty-input", "The input is empty. Give at least two points, one a row.");
  const values = new Float64Array(rows.length * dimension);
  rows.forEach((row, i) => {
    if (row.length !== dimension) {
      const cause = `Row ${i + 1} has ${row.length} values and row 1 has ${dimension}.`;
      throw failure("ragged-input", `${cause} Give every point the same number.`);
    }
    for (let j = 0; j < dimension; j++) {
      if (!Number.isFinite(row[j])) {
        const cause = `Row ${i + 1}, column ${j + 1} is ${shown(row[j])}.`;
        throw failure("not-finite", `${cause} Replace it with a finite number or remove the point.`);
      }
    }
    values.set(row, i * dimension);
  });
  return { values, dimension };
}
