/** The kinds of field: how each is read from the text of a link, and which control it gets. */

import table from "../base/table.json" with { type: "json" };

/** @typedef {{ min: number, max: number, step: number, log?: boolean }} Slider it may cover only part of the valid range */

/**
 * @template Value
 * @typedef {object} Field
 * @property {string} label the plain name with its symbol
 * @property {Value} default
 * @property {(text: string) => Value | undefined} parse undefined for text that is not valid
 * @property {string} expected what valid text is, to end the sentence "It must be …"
 * @property {"number" | "text" | "select" | "check" | "toggles"} [control]
 * @property {Slider} [slider]
 * @property {Record<string, string>} [choices] labels by value
 * @property {string} [separator] between the chosen toggles
 * @property {string} [hint] a sentence on what it does
 * @property {boolean} [isViewing] whether it only changes how a result is shown, and never the result
 * @property {boolean} [isBound] whether it also refers to the clusters of one result, and so must not pass to another
 */

/**
 * Marks a field that only changes how a result is shown.
 * @template Value
 * @param {Field<Value>} field
 * @returns {Field<Value>}
 */
export const viewing = (field) => ({ ...field, isViewing: true });

/** Marks a field that refers to the clusters of one result. @type {typeof viewing} */
export const bound = (field) => ({ ...viewing(field), isBound: true });

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/**
 * @param {{ label: string, min: number, max: number, default: number, integer?: boolean, slider?: Slider,
 *   hint?: string }} range
 * @returns {Field<number>}
 */
export function number({ min, max, integer, ...rest }) {
  return {
    ...rest,
    control: "number",
    expected: `${integer ? "a whole number" : "a number"} from ${min} to ${max}`,
    parse(text) {
      const value = DECIMAL.test(text.trim()) ? Number(text) + 0 : Number.NaN;
      return value >= min && value <= max && (!integer || Number.isInteger(value)) ? value : undefined;
    },
  };
}

/**
 * A number whose label, range and default come from the core's table of parameters.
 * @param {string} name
 * @param {Partial<Parameters<typeof number>[0]>} [changes]
 */
export function parameter(name, changes) {
  const found = table.parameters.find((parameter) => parameter.name === name);
  if (!found) throw new Error(`The core has no parameter ${name}.`);
  return number({ ...found, ...changes });
}

/**
 * @template {string} Value
 * @param {string} label
 * @param {NoInfer<Value>} initial
 * @param {Record<Value, string>} choices
 * @returns {Field<Value>}
 */
export function choice(label, initial, choices) {
  return {
    label,
    default: initial,
    choices,
    control: "select",
    expected: `one of ${Object.keys(choices).join(", ")}`,
    parse: (text) => (Object.hasOwn(choices, text) ? /** @type {Value} */ (text) : undefined),
  };
}

/**
 * @param {string} label
 * @param {boolean} initial
 * @param {string} [hint]
 * @returns {Field<boolean>}
 */
export function flag(label, initial, hint) {
  const parse = (/** @type {string} */ text) => (/^(1|true|0|false)$/.test(text) ? /1|true/.test(text) : undefined);
  return { label, default: initial, control: "check", expected: "0 or 1", parse, hint };
}

/**
 * @param {string} label
 * @param {string} initial
 * @param {RegExp} pattern
 * @param {string} expected
 * @returns {Field<string>}
 */
export function text(label, initial, pattern, expected) {
  return { label, default: initial, expected, parse: (text) => (pattern.test(text) ? text : undefined) };
}

/**
 * A set of one or more of the choices.
 * @param {string} label
 * @param {string} initial
 * @param {string[]} choices
 * @param {string} separator
 * @returns {Field<string>}
 */
export function some(label, initial, choices, separator) {
  return {
    label,
    default: initial,
    separator,
    control: "toggles",
    choices: Object.fromEntries(choices.map((name) => [name, name])),
    expected: `one or more of ${choices.join(", ")}`,
    parse(text) {
      const given = text.split(separator);
      const valid = text !== "" && given.every((name) => choices.includes(name));
      return valid ? choices.filter((name) => given.includes(name)).join(separator) : undefined;
    },
  };
}

/**
 * A point of the plane, as "x,y".
 * @param {string} label
 * @param {string} initial
 * @returns {Field<string>}
 */
export function vector(label, initial) {
  const coordinate = number({ label, min: -2, max: 2, default: 0 });
  return {
    label,
    default: initial,
    control: "text",
    expected: "two numbers from -2 to 2, with a comma between them",
    parse(text) {
      const values = text.split(",").map(coordinate.parse);
      return values.length === 2 && !values.includes(undefined)
        ? values.map((x) => Number(x?.toFixed(6))).join()
        : undefined;
    },
  };
}
