/** A card that holds a chart, with its legend, its values as a table, and its exports. */

/** @import { Row, Table } from "../workers/types.js" */
/** @import { Key, Plot } from "./series.js" */

import { figure } from "../base/format.js";
import { openDialog } from "../ui/dialog.js";
import { button, fill, h, rich } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { magnification, theme, watch } from "../ui/theme.js";
import { exportChart, svg, swatch } from "./export.js";

/**
 * @typedef {object} Content
 * @property {string} title
 * @property {Table} table the whole table, which the CSV holds
 * @property {Row[]} [rows] the rows that are drawn, if not all
 * @property {(Plot: Plot, width: number, height: number) => import("@observablehq/plot").PlotOptions} plot
 * @property {() => Key[]} [legend]
 * @property {string} summary what the chart shows, for those who cannot see it
 * @property {(row: Row) => void} [pick] what a click on a value does
 */

/** A longer table is better read as CSV. */
const MOST_LISTED = 400;

/** @param {Content} content */
function listValues({ title, table, rows = table.rows, pick }) {
  const columns = Object.keys(rows[0] ?? {});
  /** @param {Row} row */
  const line = (row) => {
    const cells = columns.map((column) =>
      h("td", {}, typeof row[column] === "string" ? row[column] : figure(row[column])),
    );
    const open = () => {
      dialog.close();
      pick?.(row);
    };
    return h("tr", {}, ...cells, pick && h("td", {}, button("Open", open, { class: "link" })));
  };
  const head = h(
    "tr",
    {},
    ...[...columns, ...(pick ? ["setting"] : [])].map((column) => h("th", { scope: "col" }, column)),
  );
  const body = h("table", {}, h("thead", {}, head), h("tbody", {}, ...rows.slice(0, MOST_LISTED).map(line)));
  const dialog = openDialog(
    title,
    h("div", { class: "scroller", tabindex: 0, role: "region", "aria-label": "Values" }, body),
    rows.length > MOST_LISTED &&
      h("p", { class: "note" }, `These are the first ${MOST_LISTED} rows. The CSV has them all.`),
  );
}

/**
 * @param {string} name of the figure in links, and of its files
 * @param {string} [kind] a class that sets its height
 */
export function createChart(name, kind = "") {
  /** @type {{ content: Content, Plot: Plot } | undefined} */
  let shown;
  /** @type {ReturnType<Plot["plot"]> | undefined} */
  let drawn;
  /** @type {{ x: number, label: string } | undefined} */
  let marker;
  const [heading, legend] = [h("h2"), h("ul", { class: "legend" })];
  const holder = h("div", { class: `chart-holder ${kind}`, role: "img", "aria-label": "No result yet." });

  function drawMarker() {
    drawn?.querySelector(".marker")?.remove();
    const [x, y] = [drawn?.scale("x"), drawn?.scale("y")];
    if (!marker || !x || !y) return;
    const [[left, right], [bottom, top]] = [x, y].map((scale) => [...(scale.range ?? [])]);
    const at = x.apply(marker.x);
    if (!(at >= left - 1 && at <= right + 1)) return;
    const line = svg("line", { x1: at, x2: at, y1: top - 3, y2: bottom, stroke: theme().ink, "stroke-width": 1.5 });
    const text = svg(
      "text",
      { x: Math.min(Math.max(at, left + 22), right - 18), y: top - 7, fill: theme().ink },
      marker.label,
    );
    drawn?.append(svg("g", { class: "marker", "pointer-events": "none" }, line, text));
  }

  function draw() {
    const [width, height] = [holder.clientWidth, holder.clientHeight].map((side) => Math.round(side / magnification()));
    if (!shown || width === 0) return;
    const { content, Plot } = shown;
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
    // The page's own style sheet covers it, and a strict Content-Security-Policy forbids this one.
    drawn.querySelector("style")?.remove();
    drawn.removeAttribute("font-family");
    drawn.setAttribute("font-size", "11");
    drawn.setAttribute("aria-hidden", "true");
    // Plot would pin the tip on a press, which would hold a stale value under the next click.
    drawn.addEventListener("pointerdown", (event) => content.pick && event.stopImmediatePropagation(), true);
    drawn.addEventListener("click", (event) => {
      const { clientX, clientY } = /** @type {MouseEvent} */ (event);
      // A tap comes with no move before it, and Plot finds the value under the pointer a frame later.
      drawn?.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY }));
      requestAnimationFrame(() => drawn?.value && content.pick?.(drawn.value));
    });
    holder.classList.toggle("pickable", content.pick !== undefined);
    fill(holder, drawn);
    const keys = content.legend?.() ?? [];
    fill(
      legend,
      ...keys.map((key) =>
        h("li", {}, svg("svg", { width: 20, height: 10, "aria-hidden": "true" }, swatch(key)), key.label),
      ),
    );
    drawMarker();
  }
  watch(holder, draw);

  /** @param {"svg" | "png"} format */
  const save = (format) =>
    shown && drawn && exportChart(format, name, drawn, heading.textContent ?? "", shown.content.legend?.() ?? []);
  const tools = h(
    "div",
    { class: "tools", "data-control": "export" },
    button("Values", () => shown && listValues(shown.content)),
    button("SVG", () => save("svg")),
    button("PNG", () => save("png")),
    button("CSV", () => shown && download(`${name}.csv`, shown.content.table.csv)),
  );

  return {
    element: h(
      "section",
      { class: "card figure chart", "data-figure": name },
      h("header", {}, heading, tools),
      holder,
      legend,
    ),
    /** @param {Content} content */
    async show(content) {
      shown = { content, Plot: await import("./plot.js") };
      fill(heading, ...rich(content.title));
      holder.setAttribute("aria-label", content.summary);
      holder.classList.remove("old");
      draw();
    },
    /**
     * Marks the present place on the x axis, without drawing the chart again.
     * @param {number} x
     * @param {string} label
     */
    mark(x, label) {
      marker = { x, label };
      drawMarker();
    },
  };
}
