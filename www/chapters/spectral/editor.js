/** A small graph on a ring, whose edges the reader cuts and adds. */

/** @import { Picture } from "../../views/picture.js" */

import { button, setPressed } from "../../ui/dom.js";
import { createBoard } from "../../views/board.js";
import { graph } from "../../views/graph.js";
import { shape } from "../../views/marks.js";
import { isFalse } from "../../views/picture.js";
import { drawLine, shade } from "../../views/surface.js";

/** A click within this many pixels of an edge cuts it. */
const NEAR = 9;
/** How far the seats reach from the middle, across and up, and the pixels that a point's mark needs beyond that. */
const [REACH, MARGIN] = [[1.31, 1.1], 18];

/**
 * Where a point is drawn. Each subspace's points form a small ring, and those rings lie on a large one.
 * @param {Picture} picture
 * @param {number} point
 */
function seatOf({ runs, place }, point) {
  const at = runs.findIndex(({ to }) => place[point] < to);
  const [{ from, to }, turn] = [runs[at], 2 * Math.PI];
  const [outer, inner] = [(turn * at) / runs.length, (turn * (place[point] - from)) / (to - from)];
  const centre = [0.98 * Math.sin(outer), 0.86 * Math.cos(outer) - 0.22];
  return [centre[0] + 0.46 * Math.sin(outer + inner), centre[1] + 0.46 * Math.cos(outer + inner)];
}

/** @param {(i: number, j: number) => void} toggle cuts the edge between two points, or adds it */
export function createEditor(toggle) {
  /** @type {HTMLButtonElement[]} */
  const nodes = [];
  /** @type {{ i: number, j: number, ends: number[][] }[]} */
  let edges = [];
  let chosen = -1;

  /** @param {number} point */
  function choose(point) {
    const first = chosen;
    chosen = first < 0 ? point : -1;
    for (const [i, node] of nodes.entries()) setPressed(node, i === chosen);
    if (first >= 0 && first !== point) toggle(first, point);
  }

  const board = createBoard((sheet, /** @type {Picture} */ picture) => {
    const { theme, width, height } = sheet;
    // The rings may stretch a little, to use a narrow panel's height.
    const [across, down] = [(width / 2 - MARGIN) / REACH[0], (height / 2 - MARGIN) / REACH[1]];
    const seats = Array.from(picture.order, (_, i) => seatOf(picture, i)).map(([x, y]) => [
      width / 2 + x * Math.min(across, 1.2 * down),
      height / 2 - y * Math.min(down, 1.8 * across),
    ]);
    const { rows, columns, values } = picture.edges;
    edges = Array.from(rows, (i, k) => ({ i, j: columns[k], ends: [seats[i], seats[columns[k]]] }));
    edges.forEach(({ i, j, ends: [from, to] }, k) => {
      const style = isFalse(picture, i, j) ? { colour: theme.false, dash: [5, 3] } : { colour: theme.edge };
      drawLine(sheet, { ...style, width: 1 + 2.2 * values[k] }, from, to);
    });
    for (const surplus of nodes.splice(seats.length)) surplus.remove();
    seats.forEach(([x, y], i) => {
      const cluster = picture.colours[i];
      shade(sheet, { colour: theme.cluster(cluster) }, (context) => shape(context, cluster, x, y, 13.5));
      nodes[i] ??= board.element.appendChild(
        button(`${i + 1}`, () => choose(i), { class: "node", "aria-pressed": "false" }),
      );
      const linked = edges.flatMap((edge) => (edge.i === i ? edge.j + 1 : edge.j === i ? edge.i + 1 : []));
      nodes[i].setAttribute("aria-label", `Point ${i + 1}, joined to ${linked.join(", ") || "none"}`);
      Object.assign(nodes[i].style, { left: `${(100 * x) / width}%`, top: `${(100 * y) / height}%` });
    });
  });

  /** @param {MouseEvent} event */
  function edgeAt(event) {
    const [x, y] = board.surface.placeOf(event);
    const distances = edges.map(({ ends: [[left, top], [right, bottom]] }) => {
      const [across, down] = [right - left, bottom - top];
      const share = Math.max(0, Math.min(1, ((x - left) * across + (y - top) * down) / (across ** 2 + down ** 2)));
      return Math.hypot(left + share * across - x, top + share * down - y);
    });
    return edges[distances.indexOf(Math.min(NEAR, ...distances))];
  }
  const { canvas } = board.surface;
  canvas.addEventListener("pointermove", (event) => canvas.classList.toggle("over-point", !!edgeAt(event)));
  canvas.addEventListener("click", (event) => {
    const edge = edgeAt(event);
    if (edge) toggle(edge.i, edge.j);
  });

  return {
    element: board.element,
    /** @param {Picture} picture */
    show: (picture) => board.show(picture, `${graph.summary(picture)} Press two points to cut or add their edge.`),
  };
}
