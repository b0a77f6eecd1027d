/** Follows one point through the method, in four rows: step one, λ and the weights, step two, and the dual constraints. */

/** @import { Followed } from "./picture.js" */
/** @import { Sheet } from "./surface.js" */

import { counted, figure } from "../base/format.js";
import { hasGraph, needsSigma } from "../base/options.js";
import { fill, h, rich } from "../ui/dom.js";
import { createBlend } from "./blend.js";
import { isFalse, isThresholded, strongestOf } from "./picture.js";
import { MANY, packed, withPixels } from "./pixels.js";
import { drawBox, drawDisc, drawLine, polyline, Surface, shade, stroke, write } from "./surface.js";

/** @typedef {Followed & { traces: Followed["trace"][] }} Subject all of `traces` are drawn to one scale */

/** @typedef {{ x(j: number): number, step: number, top: number, bottom: number }} Lane where a row draws the column of point j */

/**
 * @typedef {object} Row
 * @property {string} title
 * @property {(subject: Subject) => string} note
 * @property {(sheet: Sheet, subject: Subject, lane: Lane) => void} draw
 */

/** Room on the right for the scale. */
const GUTTER = 42;

/**
 * @param {Subject} subject
 * @param {[number, number][]} entries
 */
function neighbours({ picture, point }, entries) {
  const wrong = entries.filter(([j]) => isFalse(picture, point, j)).length;
  return counted(entries.length, "neighbour") + (wrong > 0 ? `, ${wrong} false` : "");
}

/** Step one is what a method needs σ for. @param {Subject} subject */
const hasFirstStep = ({ picture }) => needsSigma(picture.result.method);

/** @type {Row[]} */
const ROWS = [
  {
    title: "**1** Step one, c̃_j",
    note: (subject) => (hasFirstStep(subject) ? neighbours(subject, subject.trace.firstStep) : "not in this method"),
    draw: (sheet, subject, lane) => drawStems(sheet, subject, lane, subject.trace.firstStep),
  },
  {
    title: "**2** Weights w_j",
    note: (subject) => {
      if (subject.trace.lambda !== null) return `full price λ = ${figure(subject.trace.lambda)}`;
      return hasFirstStep(subject) ? "λ is undefined" : "not in this method";
    },
    draw: drawWeights,
  },
  {
    title: "**3** Result, c_j",
    note(subject) {
      if (!hasGraph(subject.picture.result.method)) return "not in this method";
      const confidence = subject.picture.result.structure?.confidence[subject.point];
      return confidence === undefined
        ? neighbours(subject, subject.trace.coefficients)
        : `confidence ${figure(confidence)}`;
    },
    draw: (sheet, subject, lane) => drawStems(sheet, subject, lane, subject.trace.coefficients),
  },
  {
    title: "**4** Gain against price",
    note: (subject) =>
      isThresholded(subject) ? "not in this method" : `the sum misses by ${figure(subject.trace.residual)}`,
    draw: drawConstraints,
  },
];

/**
 * @param {Sheet} sheet
 * @param {Subject} subject
 * @param {number} j
 */
const inkOf = ({ theme }, { picture, point }, j) => (isFalse(picture, point, j) ? theme.false : theme.ink);

/**
 * Draws coefficients as stems. Both steps and both methods use one scale, so that the reader can compare their sizes.
 * @param {Sheet} sheet
 * @param {Subject} subject
 * @param {Lane} lane
 * @param {[number, number][]} entries
 */
function drawStems(sheet, subject, { x, top, bottom }, entries) {
  const all = subject.traces.flatMap(({ firstStep, coefficients }) => [...firstStep, ...coefficients]);
  const most = all.reduce((most, [, value]) => Math.max(most, Math.ceil(2 * Math.abs(value)) / 2), 0.5);
  const middle = (top + bottom) / 2;
  drawLine(sheet, { colour: sheet.theme.line }, [0, middle], [sheet.width - GUTTER, middle]);
  for (const [j, value] of entries) {
    const [colour, y] = [inkOf(sheet, subject, j), middle - ((middle - top) * value) / most];
    drawLine(sheet, { colour, width: 1.5 }, [x(j), middle], [x(j), y]);
    drawDisc(sheet, { colour }, x(j), y, 2.5);
  }
  scale(sheet, [most, top], [-most, bottom]);
}

/** @type {Row["draw"]} */
function drawWeights(sheet, { trace, traces, point }, { x, step, top, bottom }) {
  if (trace.lambda === null) return;
  // A rule of the reader's own can have weights above 1.
  const most = Math.max(...traces.map(({ weights }) => weights.reduce((a, b) => Math.max(a, b), 0))) || 1;
  const [colour, tall] = [sheet.theme.edge, (bottom - top) / most];
  if (trace.weights.length > MANY) {
    // So many bars would merge, so we draw one band at the usual weight, and over it the points that have another.
    const [usual, others] = unusual(trace);
    drawBox(sheet, { colour, alpha: 0.4 }, 0, bottom - tall * usual, sheet.width - GUTTER, tall * usual);
    for (const j of others) {
      const own = { colour: trace.weights[j] < usual ? sheet.theme.paper : colour };
      drawBox(sheet, own, x(j) - 1, bottom - tall * usual, 2, tall * (usual - trace.weights[j]));
    }
  } else {
    shade(sheet, { colour, alpha: 0.6 }, (context) => {
      trace.weights.forEach((weight, j) => {
        const size = Math.max(1, tall * weight);
        if (j !== point) context.rect(x(j) - 0.3 * step, bottom - size, 0.6 * step, size);
      });
    });
  }
  scale(sheet, [most, top], [0, bottom]);
}

/** @type {(trace: Subject["trace"]) => [number, number[]]} the weight that most points have, and the points that have another */
function unusual({ weights }) {
  const usual = weights.toSorted()[weights.length >> 1];
  return [usual, [...weights.keys()].filter((j) => weights[j] !== usual)];
}

/** The ends of the scale that one method's constraints need. There are none if nothing is left of the point. @param {Subject["trace"]} trace */
function rangeOf({ correlations, weights, lambda, length }) {
  const most = correlations.reduce((most, value, j) => Math.max(most, value, (lambda ?? 0) * weights[j]), 0);
  const lowest = (lambda ?? 0) * weights.reduce((a, b) => Math.min(a, b), Infinity);
  return most > 1e-12 * length ** 2 ? [Math.min(most / 100, (lowest || most) / 2), most] : [];
}

/**
 * Draws each |y_jᵀz| and its threshold λw_j. The scale is logarithmic, since a weight can be as small as 0.001.
 * @type {Row["draw"]}
 */
function drawConstraints(sheet, subject, { x, step, top, bottom }) {
  const { trace, point } = subject;
  const lambda = trace.lambda ?? 0;
  const [usual, others] = unusual(trace);
  if (isThresholded(subject) || rangeOf(trace).length === 0) return;
  const ends = subject.traces.flatMap(rangeOf);
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const y = (/** @type {number} */ value) =>
    bottom - ((bottom - top) * Math.log(Math.max(value, least) / least)) / Math.log(most / least);
  stroke(sheet, { colour: sheet.theme.accent, width: 1.5 }, (context) => {
    if (lambda === 0) return;
    polyline(context, [0, y(lambda * usual)], [sheet.width - GUTTER, y(lambda * usual)]);
    for (const j of others) {
      const [level, half] = [y(lambda * trace.weights[j]), Math.max(step / 2, 9)];
      polyline(context, [x(j) - half, level], [x(j) + half, level]);
    }
  });
  const [size, ink] = [Math.max(0.8, Math.min(3, step / 2)), packed(sheet.theme.edge)];
  withPixels(sheet, ({ dot }) => {
    const alpha = trace.correlations.length > MANY ? 0.35 : 1;
    for (let j = 0; j < trace.correlations.length; j++)
      if (j !== point) dot(x(j), y(trace.correlations[j]), size, ink, alpha);
  });
  for (const [j] of trace.coefficients) {
    drawDisc(sheet, { colour: inkOf(sheet, subject, j) }, x(j), y(trace.correlations[j]), 3);
  }
  scale(sheet, [most, top], [least, bottom]);
}

/**
 * @param {Sheet} sheet
 * @param {[value: number, y: number][]} ticks
 */
function scale(sheet, ...ticks) {
  for (const [value, y] of ticks) {
    const text =
      value > 0 && value < 1e-3 ? value.toExponential(0).replace("-", "−") : figure(Number(value.toPrecision(2)));
    write(sheet, text, sheet.width - GUTTER + 5, y, { size: 10 });
  }
}

/**
 * @param {Subject} subject
 * @param {number} j
 */
function reading(subject, j) {
  const { firstStep, coefficients, lambda, weights, correlations } = subject.trace;
  const at = (/** @type {[number, number][]} */ entries) => figure(entries.find((entry) => entry[0] === j)?.[1] ?? 0);
  const values = [
    hasFirstStep(subject) && `c̃ ${at(firstStep)}`,
    lambda !== null && `w ${figure(weights[j])}`,
    `c ${at(coefficients)}`,
    !isThresholded(subject) && `gain ${figure(correlations[j])}`,
    lambda !== null && `price λw ${figure(lambda * weights[j])}`,
  ];
  return `Point ${j + 1}: ${values.filter(Boolean).join(", ")}`;
}

export function createInspector() {
  /** @type {Subject | undefined} */
  let subject;
  const readout = h("p", { class: "readout if-wide" });

  const rows = ROWS.map((row) => {
    const note = h("span", { class: "note if-wide" });
    const surface = new Surface((sheet, /** @type {Subject} */ subject) => {
      const { place } = subject.picture;
      const step = (sheet.width - GUTTER) / place.length;
      for (const { group, from, to } of subject.picture.runs) {
        const style = { colour: sheet.theme.cluster(group), alpha: 0.08 };
        drawBox(sheet, style, from * step, 0, (to - from) * step, sheet.height);
      }
      row.draw(sheet, subject, { x: (j) => (place[j] + 0.5) * step, step, top: 6, bottom: sheet.height - 6 });
    });
    surface.canvas.className = "fills";
    /** @param {PointerEvent} event */
    const read = (event) => {
      const j =
        subject?.picture.order[
          Math.floor((surface.placeOf(event)[0] / (surface.size.width - GUTTER)) * subject.picture.count)
        ];
      if (subject && j !== undefined && j !== subject.point) fill(readout, ...rich(reading(subject, j)));
    };
    surface.canvas.addEventListener("pointermove", read);
    surface.canvas.addEventListener("pointerdown", read);
    return { row, note, surface, label: h("p", {}, h("span", {}, ...rich(row.title)), note) };
  });

  const blend = createBlend();
  return {
    /** @type {(method: string) => import("./png.js").Stack} */
    stack: (method) => [
      [`${method} · The image and its neighbours`, blend.surface],
      ...rows.map(
        ({ row, note, surface }) =>
          /** @type {[string, Surface]} */ ([
            `${method} · ${row.title.replace(/[*_]/g, "")}: ${note.textContent}`,
            surface,
          ]),
      ),
    ],
    element: h(
      "div",
      { class: "inspector" },
      h("div", { class: "blend" }, blend.surface.canvas),
      ...rows.flatMap(({ label, surface }) => [label, surface.canvas]),
      readout,
    ),
    /** @param {Subject} next */
    show(next) {
      if (next.picture === subject?.picture && next.traces.every((trace, k) => trace === subject?.traces[k])) return;
      subject = next;
      blend.show(next);
      const strongest = strongestOf(next.trace);
      fill(readout, ...rich(strongest.length > 0 ? reading(next, strongest[0][0]) : "This point chose no neighbour."));
      const details = [next.trace.firstStep, [], strongest, []].map((entries) =>
        entries
          .slice(0, 8)
          .map(([j, value]) => ` Point ${j + 1}: ${figure(value)}.`)
          .join(""),
      );
      rows.forEach(({ row, note, surface, label }, k) => {
        note.textContent = row.note(next);
        surface.show(
          next,
          `Point ${next.point + 1}, ${label.firstChild?.textContent}: ${note.textContent}.${details[k]}`,
        );
      });
    },
  };
}
