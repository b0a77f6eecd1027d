/** How much a tab takes on. */

import { counted } from "../ui/format.js";

export const MOST_POINTS = 30_000;
/** Every worker holds a few copies of the values, at eight bytes each. */
export const MOST_VALUES = 8_000_000;

/**
 * Refuses data that is past the limits.
 * @param {{ count: number, dimension: number }} size
 */
export function checkLimits({ count, dimension }) {
  if (count <= MOST_POINTS && count * dimension <= MOST_VALUES) return;
  throw new Error(
    `${counted(count, "point")} of dimension ${dimension} are too many for a tab, which takes ${counted(MOST_POINTS, "point")} ` +
      `and ${counted(MOST_VALUES, "value")}. Use fewer, or the command line.`,
  );
}
