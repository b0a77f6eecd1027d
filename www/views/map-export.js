/** The key to the map's colours, for a picture of it. */

import { shortened } from "../base/format.js";
import { inkOf, RAMP, TYPE } from "./map.js";
import { shape } from "./marks.js";
import { Surface, shade, write } from "./surface.js";

/**
 * What the colours mean: a text for each class, or for the two ends of a scale.
 * @typedef {{ title: string, isScale: boolean, texts: string[] }} Key
 */

const [LINE, MARK] = [20, 5];

/**
 * Lays a key out in lines of this width.
 * @param {Key} key
 * @param {number} width
 * @returns {{ items: { x: number, y: number, text: string, colour?: number }[], height: number }} an item with a `colour`
 *   has its mark at x, and its text after it
 */
function layOut(key, width) {
  const { title, isScale, texts } = key;
  /** @type {{ text: string, colour?: number }[]} */
  const entries = isScale
    ? [{ text: texts[0] }, ...RAMP.map((_, colour) => ({ text: "", colour })), { text: texts[1] }]
    : texts.map((text, colour) => ({ text, colour }));
  let [x, y] = [LINE / 2, LINE / 2];
  const items = [{ text: `${title}:`, colour: undefined }, ...entries].map(({ text, colour }) => {
    const short = shortened(text, 32);
    const room = 0.58 * TYPE * short.length + (colour === undefined ? 14 : text ? 28 : 12);
    if (x + room > width) [x, y] = [LINE / 2, y + LINE];
    x += room;
    return { x: x - room, y, text: short, colour };
  });
  return { items, height: y + LINE / 2 };
}

/** A key on a canvas of its own, to stand under the map. @type {(key: Key, width: number) => Surface} */
export function keySurface(key, width) {
  const { items, height } = layOut(key, width);
  const surface = new Surface((sheet) => {
    for (const { x, y, text, colour } of items) {
      if (colour !== undefined)
        shade(sheet, { colour: inkOf(key.isScale, sheet.theme, colour) }, (context) =>
          shape(context, key.isScale ? 1 : colour, x, y, MARK),
        );
      write(sheet, text, x + (colour === undefined ? -MARK : 2 * MARK), y, { colour: sheet.theme.ink, size: TYPE });
    }
  });
  return Object.assign(surface, { size: { width, height }, subject: key });
}

/** Colours with their key, as the core takes them. @type {(colours: ArrayLike<number>, key?: Key) => import("../workers/types.js").Colouring} */
export function keyed(colours, { title, isScale, texts } = { title: "class", isScale: false, texts: [] }) {
  const ends = [[texts[0]], Array(RAMP.length - 2).fill(""), [texts[1]]].flat();
  return {
    colours: Array.from(Uint32Array.from(colours)),
    title,
    entries: [...(isScale ? ends : texts).entries()],
    is_scale: isScale,
  };
}
