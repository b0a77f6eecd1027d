/** The map as a file for a paper, with the key to its colours. */

/** @import { Mapped } from "./map.js" */

import { shortened } from "../base/format.js";
import { svg } from "../ui/dom.js";
import { theme } from "../ui/theme.js";
import { arrange, crossAt, inkOf, RAMP, TYPE } from "./map.js";
import { cornersOf, shape } from "./marks.js";
import { Surface, shade, write } from "./surface.js";

/**
 * What the colours mean: a text for each class, or for the two ends of a scale.
 * @typedef {{ title: string, isScale: boolean, texts: string[] }} Key
 */

const [LINE, MARK] = [20, 5];

/**
 * Lays a key out in lines of this width.
 * @param {Key | undefined} key
 * @param {number} width
 * @returns {{ items: { x: number, y: number, text: string, colour?: number }[], height: number }} an item with a `colour`
 *   has its mark at x, and its text after it
 */
function layOut(key, width) {
  if (!key) return { items: [], height: 0 };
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

/**
 * The whole map, without images, as the text of an SVG file.
 * @type {(mapped: Mapped, key: Key | undefined, look: import("./view.js").Look) => string}
 */
export function mapSvg(mapped, key, look) {
  const [size, { ink, paper }] = [{ width: 800, height: 600 }, theme()];
  const [{ at, radius, names, alphas }, legend] = [
    arrange(size, mapped, { ...look, zoom: 1 }),
    layOut(key, size.width),
  ];
  const short = (/** @type {number} */ value) => Number(value.toFixed(2));
  const points = (/** @type {number[][]} */ corners) => corners.map((corner) => corner.map(short)).join(" ");
  /** @type {(form: number, colour: number, x: number, y: number, r: number, opacity?: number) => Element} */
  function mark(form, colour, x, y, r, opacity = 1) {
    const [corners, style] = [
      cornersOf(form, x, y, r),
      { fill: inkOf(mapped.isScale, theme(), colour), opacity: short(opacity) },
    ];
    return corners.length > 0
      ? svg("polygon", { points: points(corners), ...style })
      : svg("circle", { cx: short(x), cy: short(y), r: short(r), ...style });
  }
  // XML has no way to write control characters.
  /** @type {(text: string, x: number, y: number, style?: Record<string, string | number>) => Element} */
  const label = (text, x, y, style) =>
    svg("text", { x: short(x), y: short(y + 4), ...style }, text.replace(/\p{Cc}/gu, " "));

  const height = size.height + legend.height;
  const whole = svg(
    "svg",
    { viewBox: `0 0 800 ${height}`, "font-family": "sans-serif", "font-size": TYPE, fill: ink },
    svg("rect", { ...size, height, fill: paper }),
  );
  alphas.forEach((alpha, i) => {
    const [x, y, colour] = [at[2 * i], at[2 * i + 1], mapped.colours[i]];
    if (!Number.isNaN(x + y)) whole.append(mark(mapped.isScale ? 0 : colour, colour, x, y, radius, alpha));
  });
  for (const arm of mapped.crossed.flatMap((i) => crossAt(at[2 * i], at[2 * i + 1], radius + 1.5)))
    whole.append(svg("polyline", { points: points(arm), stroke: ink }));
  const halo = { stroke: paper, "stroke-width": 3, "paint-order": "stroke", "text-anchor": "middle" };
  for (const { text, x, y } of names) whole.append(label(text, x, y, halo));
  for (const { x, y, text, colour } of legend.items) {
    if (colour !== undefined) whole.append(mark(mapped.isScale ? 1 : colour, colour, x, size.height + y, MARK));
    if (text) whole.append(label(text, x + (colour === undefined ? -MARK : 2 * MARK), size.height + y));
  }
  return new XMLSerializer().serializeToString(whole);
}
