/** A figure that is a chart, with its legend, a table of its values, and its exports. */

/** @import { State } from "../state/state.js" */
/** @import { Basics, Size } from "../ui/figure.js" */
/** @import { Row, Table } from "../workers/types.js" */
/** @import { Key, Plot } from "./series.js" */

import { figure } from "../base/format.js";
import { openDialog } from "../ui/dialog.js";
import { button, fill, h, rich, svg } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { createFigure, header, tools } from "../ui/figure.js";
import { createLegend, showLegend } from "../ui/legend.js";
import { scroller, table, tableRow } from "../ui/table.js";
import { magnification, theme, watch } from "../ui/theme.js";
import { exportChart, swatch } from "./export.js";

/**
 * @typedef {object} Content
 * @property {string} heading
 * @property {Table} table the whole table, which the CSV holds
 * @property {Row[]} [rows] the rows that are drawn, if not all
 * @property {(Plot: Plot, width: number, height: number) => import("@observablehq/plot").PlotOptions} plot
 * @property {Key[]} legend
 * @property {string} summary what the chart shows, for those who cannot see it
 * @property {(row: Row) => void} [pick] what a click on a value does
 */

/**
 * @template {State} Own
 * @template Value
 * @typedef {object} Charting
 * @property {(value: Value, state: Own, caption: string) => Content} chart called again when the size or the theme changes
 * @property {(state: Own) => [x: number, label: string]} [marker] marks a setting on the x axis. It moves at once, and
 *   the chart under it is drawn again only when its data changes.
 * @property {Size} [size]
 */

/** A longer table is better read as CSV. */
const MOST_LISTED = 400;

/** @param {Content} content */
function listValues({ heading, table: whole, rows = whole.rows, pick }) {
  const columns = Object.keys(rows[0] ?? {});
  const lines = rows.slice(0, MOST_LISTED).map((row) => {
    const cells = columns.map((column) => (typeof row[column] === "string" ? row[column] : figure(row[column])));
    const open = () => {
      dialog.close();
      pick?.(row);
    };
    return tableRow(pick ? [...cells, button("Open", open, { class: "link" })] : cells);
  });
  const dialog = openDialog(
    heading,
    scroller("Values", table(pick ? [...columns, "setting"] : columns, lines)),
    rows.length > MOST_LISTED &&
      h("p", { class: "note" }, `These are the first ${MOST_LISTED} rows. The CSV has them all.`),
  );
}

/**
 * @template {State} Own
 * @template Value
 * @param {import("../ui/types.js").App<Own>} app
 * @param {Basics<Own, Value> & Charting<Own, Value>} declared
 */
export function createChart(app, declared) {
  const { name } = declared;
  /** @type {{ value: Value, content(): Content, Plot: Plot } | undefined} */
  let shown;
  /** @type {ReturnType<Plot["plot"]> | undefined} */
  let drawn;
  /** @type {[x: number, label: string] | undefined} */
  let marker;
  const [heading, legend] = [h("h2"), createLegend()];
  const holder = h("div", { class: "drawing chart-holder", role: "img", "aria-label": "No result yet." });

  function drawMarker() {
    drawn?.querySelector(".marker")?.remove();
    const [x, y] = [drawn?.scale("x"), drawn?.scale("y")];
    if (!marker || !x || !y) return;
    const [[left, right], [bottom, top]] = [x, y].map((scale) => [...(scale.range ?? [])]);
    const at = x.apply(marker[0]);
    if (!(at >= left - 1 && at <= right + 1)) return;
    const line = svg("line", { x1: at, x2: at, y1: top - 3, y2: bottom, stroke: theme().ink, "stroke-width": 1.5 });
    const text = svg(
      "text",
      { x: Math.min(Math.max(at, left + 22), right - 18), y: top - 7, fill: theme().ink },
      marker[1],
    );
    drawn?.append(svg("g", { class: "marker", "pointer-events": "none" }, line, text));
  }

  function draw() {
    if (!shown) return;
    const [content, { Plot }] = [shown.content(), shown];
    fill(heading, ...rich(content.heading));
    showLegend(
      legend,
      content.legend.map((key) => [
        svg("svg", { width: 20, height: 10, overflow: "visible", "aria-hidden": "true" }, swatch(key)),
        key.label,
      ]),
    );
    holder.setAttribute("aria-label", content.summary);
    const [width, height] = [holder.clientWidth, holder.clientHeight].map((side) => Math.round(side / magnification()));
    if (width === 0) return;
    const options = content.plot(Plot, width, height);
    const centred = { labelAnchor: /** @type {const} */ ("center"), labelArrow: false, tickSize: 3 };
    const margins = { marginLeft: 54, marginBottom: 38, marginTop: 20, marginRight: 14 };
    drawn = Plot.plot({
      width,
      height,
      ...margins,
      ...options,
      x: { ...centred, ...options.x },
      y: { ...centred, ...options.y },
    });
    // A strict Content-Security-Policy forbids Plot's inline styles, and the page's style sheet has the same rules.
    drawn.querySelector("style")?.remove();
    drawn.removeAttribute("font-family");
    drawn.setAttribute("font-size", "11");
    drawn.setAttribute("aria-hidden", "true");
    // On a press Plot would pin its tooltip, and the next click would then pick that old value.
    drawn.addEventListener("pointerdown", (event) => content.pick && event.stopImmediatePropagation(), true);
    drawn.addEventListener("click", (event) => {
      const { clientX, clientY } = /** @type {MouseEvent} */ (event);
      // Plot finds the value under the pointer one frame after a move. A tap has no move, so we send one.
      drawn?.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY }));
      requestAnimationFrame(() => drawn?.value && content.pick?.(drawn.value));
    });
    holder.classList.toggle("pickable", content.pick !== undefined);
    fill(holder, drawn);
    drawMarker();
  }
  watch(holder, draw);
  app.watch((state) => {
    marker = declared.marker?.(state);
    drawMarker();
  });

  /** @param {"svg" | "png"} format */
  const save = (format) =>
    shown && drawn && exportChart(format, name, drawn, heading.textContent ?? "", shown.content().legend);
  const exports = tools(
    button("Values", () => shown && listValues(shown.content())),
    button("SVG", () => save("svg")),
    button("PNG", () => save("png")),
    button("CSV", () => shown && download(`${name}.csv`, shown.content().table.csv)),
  );

  return createFigure(app, {
    size: { smallest: [20, 12] },
    ...declared,
    kind: "chart",
    header: header(heading, exports),
    panels: [holder],
    legend,
    async draw(value, state, caption) {
      const isDrawn = declared.marker && value === shown?.value;
      shown = { value, content: () => declared.chart(value, state, caption), Plot: await import("./plot.js") };
      holder.classList.remove("old");
      if (!isDrawn) draw();
    },
  });
}
