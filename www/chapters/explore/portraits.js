/** Small pictures of members and of clusters. There may be thousands, so most are drawn when they come into sight. */

/** @import { State } from "./outline.js" */
/** @import { Store } from "../../state/store.js" */
/** @import { Sheet } from "../../views/surface.js" */
/** @import { Cluster } from "../../workers/types.js" */
/** @import { Subject } from "./types.js" */

import { NO_LABEL } from "../../base/sets.js";
import { h } from "../../ui/dom.js";
import { theme } from "../../ui/theme.js";
import { drawLine } from "../../views/surface.js";
import { drawThumbnail } from "../../views/thumbnails.js";

/** The number of basis images that each cluster shows. */
export const DIRECTIONS = 3;
/** A file's points are drawn as curves if they have at least this many coordinates. */
const CURVE = 30;
const SIDE = 34;
const AT_ONCE = 120;
/** How many pictures were made in the present task. The first `AT_ONCE` are drawn without waiting. */
let made = 0;

/** @type {WeakMap<Element, () => void>} */
const painters = new WeakMap();
const watcher = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (isIntersecting || !target.isConnected) watcher.unobserve(target);
    if (isIntersecting) painters.get(target)?.();
  }
});

/** @type {(label: string, width: number, height: number, paint: (sheet: Sheet) => void) => HTMLCanvasElement} */
function sketch(label, width, height, paint) {
  const density = Math.max(2, devicePixelRatio);
  const canvas = h("canvas", { role: "img", "aria-label": label, width: width * density, height: height * density });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  painters.set(canvas, () => {
    const context = canvas.getContext("2d");
    context?.scale(density, density);
    if (context) paint({ context, width, height, theme: theme() });
  });
  if (made === 0) setTimeout(() => (made = 0));
  if (made++ < AT_ONCE) painters.get(canvas)?.();
  else watcher.observe(canvas);
  return canvas;
}

/**
 * A button that chooses a point.
 * @param {Store<State>} store
 * @param {Subject} subject
 * @param {number} i
 */
export function memberButton(store, { data: { images }, split, textOf, clusterName }, i, side = SIDE) {
  const [name, id] = [textOf(i), split.labels[i]];
  const face = images
    ? sketch(name, side, side, (sheet) =>
        drawThumbnail(
          sheet,
          images,
          i,
          side / 2,
          side / 2,
          side,
          id === NO_LABEL ? sheet.theme.edge : sheet.theme.cluster(id),
        ),
      )
    : name;
  const attributes = { type: "button", class: "member", title: `${name}, in ${clusterName(id)}` };
  const element = h("button", { ...attributes, onclick: () => store.set({ point: i + 1 }) }, face);
  element.style.setProperty("--own", colourOf(id));
  return element;
}

/** @param {number} id */
export const colourOf = (id) => (id === NO_LABEL ? "var(--edge)" : `var(--cluster-${id % 10})`);

/**
 * A member with a box that puts it into the selection.
 * @type {(store: Store<State>, subject: Subject, i: number, editor: import("./editor.js").Editor) => HTMLElement}
 */
export function tickedMember(store, subject, i, editor) {
  const box = h("input", {
    type: "checkbox",
    "data-point": i,
    "aria-label": `Select ${subject.textOf(i)}`,
    onchange: () => editor.toggle(i),
  });
  return h("div", { class: "ticked" }, box, memberButton(store, subject, i));
}

/** Ticks the boxes of the selected points. @type {(element: HTMLElement, picked: number[] | undefined) => void} */
export function tick(element, picked) {
  const own = new Set(picked);
  for (const box of element.querySelectorAll("input"))
    if (box.dataset.point) box.checked = own.has(Number(box.dataset.point));
}

/** Whether the points have texts, which are listed one below the other. @param {Subject} subject */
export const hasTexts = ({ data, order, textOf }) =>
  !data.images && order.subarray(0, 20).some((i) => textOf(i).length > 24);

/** What a cluster's portrait shows. An embedding's coordinates have no order, so it gets no curves. @param {Subject} subject */
export function portraitKind({ data, isAnonymous, traits }) {
  const isEmbedding = isAnonymous && !data.images && !data.tracks && traits.some(({ words }) => words.length > 0);
  return isEmbedding ? undefined : possiblePortrait(data);
}

/** What a portrait of this data could show, if anything. @param {Subject["data"]} data */
export function possiblePortrait(data) {
  if (data.images) return "mean, and how members vary";
  if (data.tracks) return "mean and typical tracks";
  return data.name && data.source.dimension >= CURVE ? "mean and typical curves" : undefined;
}

/**
 * @param {Subject} subject
 * @param {Cluster} cluster
 * @param {Float64Array} portrait the mean, then any basis images
 */
export function portraitOf(subject, { id, typical }, portrait) {
  const [{ images, tracks, source }, label] = [subject.data, portraitKind(subject) ?? ""];
  /** @type {(values: Subject["values"], k: number) => Float64Array} */
  const row = (values, k) => new Float64Array(values.subarray(k * source.dimension, (k + 1) * source.dimension));
  if (images) {
    return sketch(label, (1 + DIRECTIONS) * (SIDE + 3), SIDE, (sheet) => {
      for (let k = 0; k <= DIRECTIONS; k++) {
        const own = { ...images, values: row(portrait, k), range: undefined };
        const colour = k ? sheet.theme.edge : sheet.theme.cluster(id);
        drawThumbnail(sheet, own, 0, k * (SIDE + 3) + SIDE / 2, SIDE / 2, SIDE, colour);
      }
    });
  }
  return sketch(label, 4 * SIDE, SIDE, (sheet) => {
    /** @param {Float64Array} values */
    function path(values) {
      if (!tracks) return Array.from(values, (value, k) => [k, -value]).filter(([, y]) => !Number.isNaN(y));
      const all = Array.from({ length: values.length / 2 }, (_, k) => [values[2 * k], values[2 * k + 1]]);
      const seen = all.filter(([x, y]) => !Number.isNaN(x + y));
      return seen.map(([x, y]) => [x - seen[0][0], y - seen[0][1]]);
    }
    const paths = [...typical.map((i) => row(subject.values, i)), row(portrait, 0)].map(path);
    const scales = [sheet.width, sheet.height].map((size, axis) => {
      const all = Float64Array.from(paths.flat(), (place) => place[axis]).sort();
      return (/** @type {number} */ value) => 1 + ((size - 2) * (value - all[0])) / (all[all.length - 1] - all[0] || 1);
    });
    for (const [k, places] of paths.entries()) {
      const style =
        k < typical.length ? { colour: sheet.theme.edge, alpha: 0.4 } : { colour: sheet.theme.cluster(id), width: 1.5 };
      const thinned = places.filter((_, k) => k % Math.ceil(places.length / 2000) === 0);
      drawLine(sheet, style, ...thinned.map(([x, y]) => [scales[0](x), scales[1](y)]));
    }
  });
}
