/** Paints a figure as it stands on the page into one picture: its drawings, its words and the samples of its legend. */

import { h } from "../ui/dom.js";
import { theme } from "../ui/theme.js";

const SCALE = 1.5;

/** A chart as an image. @param {SVGSVGElement} chart */
async function imageOf(chart) {
  const [copy, image] = [/** @type {SVGSVGElement} */ (chart.cloneNode(true)), new Image()];
  copy.setAttribute("color", getComputedStyle(chart).color);
  copy.setAttribute("font-family", "sans-serif");
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

/**
 * @param {HTMLElement} figure
 * @returns {Promise<string>} a PNG, as a data address
 */
export async function snapshotOf(figure) {
  const frame = figure.getBoundingClientRect();
  const canvas = h("canvas", { width: Math.round(SCALE * frame.width), height: Math.round(SCALE * frame.height) });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.fillStyle = theme().paper;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.setTransform(SCALE, 0, 0, SCALE, -SCALE * frame.x, -SCALE * frame.y);

  /** Word by word, since the browser has chosen where the lines break. @type {(text: Text, style: CSSStyleDeclaration) => void} */
  function writeWords(text, { fontWeight, fontSize, fontFamily, color }) {
    Object.assign(context, {
      font: `${fontWeight} ${fontSize} ${fontFamily}`,
      fillStyle: color,
      textBaseline: "middle",
    });
    for (const { 0: word, index } of text.data.matchAll(/[^\s-]+-?|-/g)) {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      const box = [...range.getClientRects()].at(-1);
      if (box?.width) context.fillText(word, box.x, box.y + box.height / 2, box.width);
    }
  }

  /** @param {Element} element */
  async function paint(element) {
    const [{ x, y, width, height }, style] = [element.getBoundingClientRect(), getComputedStyle(element)];
    if (style.display === "none") return;
    if (element instanceof HTMLCanvasElement || element instanceof SVGSVGElement) {
      if (width * height === 0) return;
      return context.drawImage(
        element instanceof SVGSVGElement ? await imageOf(element) : element,
        x,
        y,
        width,
        height,
      );
    }
    context.save();
    context.beginPath();
    const inset = style.backgroundClip === "padding-box" ? element.clientLeft : 0;
    context.roundRect(
      x + inset,
      y + inset,
      width - 2 * inset,
      height - 2 * inset,
      style.borderRadius === "50%" ? width : 0,
    );
    Object.assign(context, { fillStyle: style.backgroundColor, globalAlpha: Number(style.opacity) });
    if (element.matches(".key-wrong")) context.fillText("✕", x, y + height / 2);
    else context.fill();
    if (style.overflow !== "visible") context.clip();
    if (element.matches(".key") && style.borderTopStyle !== "none") {
      context.setLineDash(style.borderTopStyle === "dashed" ? [4, 3] : []);
      context.strokeStyle = style.borderTopColor;
      context.stroke();
    }
    const children = element.matches("details:not([open])") ? element.querySelectorAll("summary") : element.childNodes;
    for (const child of children) {
      if (child instanceof Text) writeWords(child, style);
      else if (child instanceof Element) await paint(child);
    }
    context.restore();
  }

  await paint(figure);
  return canvas.toDataURL();
}
