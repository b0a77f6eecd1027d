/** Sets of points as short text for a link, and a hash. */

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/** The label of a point that has none, as the core's `NO_LABEL`: its class is not known, or it is set aside. */
export const NO_LABEL = 2 ** 32 - 1;

/**
 * Writes the gap before each point, five bits to a character. The sixth bit says that more of the same gap follows.
 * @param {Iterable<number>} points
 */
export function packSet(points) {
  let [text, last] = ["", -1];
  for (const point of Uint32Array.from(new Set(points)).sort()) {
    let gap = point - last - 1;
    for (; gap > 31; gap >>>= 5) text += DIGITS[32 + (gap & 31)];
    [text, last] = [text + DIGITS[gap], point];
  }
  return text;
}

/** @param {string} text */
export function unpackSet(text) {
  const points = [];
  let [last, scale] = [-1, 1];
  for (const letter of text) {
    const digit = DIGITS.indexOf(letter);
    [last, scale] = [last + (digit & 31) * scale, digit > 31 ? 32 * scale : 1];
    if (digit < 32) points.push(++last);
  }
  return points;
}

/**
 * Sixteen hex digits from two FNV-1a hashes. They guard against mix-ups, but not against forgery.
 * @param {Iterable<ArrayLike<number>>} parts lists of whole numbers
 */
export function hashOf(parts) {
  let [a, b] = [0x811c9dc5, 0x050c5d1f];
  for (const part of parts) {
    for (let k = 0; k < part.length; k++) {
      a = Math.imul(a ^ part[k], 0x01000193);
      b = Math.imul(b ^ (part[k] >>> 16) ^ (a >>> 15), 0x01000193);
    }
  }
  return [a, b].map((hash) => (hash >>> 0).toString(16).padStart(8, "0")).join("");
}
