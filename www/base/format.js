/** Numbers as the page shows them. */

/**
 * Three significant digits, with a true minus sign; a dash where there is no value.
 * @param {number | null | undefined} value
 */
export function figure(value) {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-4 && size < 1e6);
  return (plain ? String(Number(value.toPrecision(3))) : value.toExponential(1)).replaceAll("-", "−");
}

/**
 * A set number of decimals, so that a column lines up.
 * @param {number} value
 * @param {number} decimals
 */
export const fixed = (value, decimals) => value.toFixed(decimals).replace("-", "−");

/**
 * A share as a percentage with one decimal. Only all shows as 100% and only none as 0%.
 * @param {number | null | undefined} share
 */
export function percent(share) {
  if (share === null || share === undefined) return "–";
  if (share === 0 || share === 1) return `${100 * share}%`;
  return `${share < 0.001 ? (100 * share).toPrecision(1) : Math.min(99.9, 100 * share).toFixed(1)}%`;
}

const WHOLE = new Intl.NumberFormat("en");

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 */
export const counted = (count, one, many = `${one}s`) => `${WHOLE.format(count)} ${count === 1 ? one : many}`;

/**
 * Cuts a user's text short enough to quote.
 * @param {string} text
 */
export const quoted = (text) => `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;

/**
 * "a, b and c".
 * @param {string[]} items
 */
export const listed = (items) => new Intl.ListFormat("en-GB").format(items);

/**
 * A cluster's name, as in the core's tables. Letters cannot be taken for the numbers in a result, which start at 0.
 * @type {(id: number) => string}
 */
export const letters = (id) => (id < 26 ? "" : letters(Math.floor(id / 26) - 1)) + String.fromCharCode(65 + (id % 26));

/** A level's trust as text. It is rounded down, so that 0.699 does not look like the 0.7 that counts as clear. @param {number} trust */
export const trustText = (trust) => (Math.floor(100 * trust + 1e-9) / 100).toFixed(2);

/** A text cut to a length, with an ellipsis if it was longer. @type {(text: string, most: number) => string} */
export const shortened = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);
