/** Exports a chart as an SVG or PNG file, with its title and legend. */

/** @import { Key } from "./series.js" */

import { svg } from "../ui/dom.js";
import { download, downloadPng } from "../ui/download.js";
import { theme } from "../ui/theme.js";

const PNG_SCALE = 3;

/**
 * A legend's sample, 20 by 10 pixels.
 * @param {Key} key
 */
export function swatch({ colour, dash = "none", block, sign = "" }) {
  const line = {
    x1: 0,
    x2: 20,
    y1: 5,
    y2: 5,
    stroke: colour,
    "stroke-width": block ? 11 : 2,
    "stroke-dasharray": dash,
  };
  const mark = svg("text", { x: 10, y: 9, "text-anchor": "middle", "font-size": 12, fill: theme().ink }, sign);
  return svg("g", {}, svg("line", line), mark);
}

/**
 * @param {Element} chart
 * @param {string} title
 * @param {Key[]} legend
 */
function standalone(chart, title, legend) {
  const { paper, ink } = theme();
  const [width, inner] = ["width", "height"].map((name) => Number(chart.getAttribute(name)));
  let [x, y] = [8, 32];
  const keys = legend.map((key) => {
    const room = 38 + 6.2 * key.label.length;
    if (x > 8 && x + room > width) [x, y] = [8, y + 16];
    const entry = svg("g", { transform: `translate(${x} ${y})` }, swatch(key), svg("text", { x: 25, y: 9 }, key.label));
    x += room;
    return entry;
  });
  const height = y + 16 + inner;
  const whole = svg(
    "svg",
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      color: ink,
      fill: ink,
      "font-family": "Inter, sans-serif",
      "font-size": 11,
    },
    svg("rect", { width, height, fill: paper }),
    svg("text", { x: 8, y: 20, "font-size": 13, "font-weight": 600 }, title),
    ...keys,
    svg("g", { transform: `translate(0 ${y + 16})` }, chart.cloneNode(true)),
  );
  for (const tip of whole.querySelectorAll("[aria-label=tip]")) tip.remove();
  return { text: new XMLSerializer().serializeToString(whole), width, height, paper };
}

/**
 * @param {"svg" | "png"} format
 * @param {string} name
 * @param {Parameters<typeof standalone>} parts
 */
export async function exportChart(format, name, ...parts) {
  const { text, width, height, paper } = standalone(...parts);
  if (format === "svg") return download(`${name}.svg`, text);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  downloadPng(`${name}.png`, image, { width: PNG_SCALE * width, height: PNG_SCALE * height, paper });
}
