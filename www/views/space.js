/** The data in three dimensions, with its subspaces. */

/** @import { View } from "./picture.js" */

import { counted } from "../base/format.js";
import { RADIANS, turning } from "./camera.js";
import { drawPoints, pointLegend } from "./marks.js";
import { isFalse } from "./picture.js";
import { MANY } from "./pixels.js";
import { drawDisc, drawLine, polyline, shade, stroke } from "./surface.js";

/** @type {View} */
export const space = {
  turns: () => true,

  draw(sheet, picture, look) {
    const { projected, ellipsoids } = picture.scene;
    const { theme, width, height } = sheet;
    const count = picture.order.length;
    let extent = 1;
    for (let k = 0; k < 3 * count; k += 3)
      extent = Math.max(extent, Math.hypot(projected[k], projected[k + 1], projected[k + 2]));
    const unit =
      (Math.min(width, height) / 2 - (look.small ? 2 : 6)) / Math.max(extent, picture.scene.synthetic ? 1.1 : 1);
    const turned = turning(look);
    /** @type {(point: ArrayLike<number>) => number[]} x and y on the sheet, and nearness */
    const turn = (point) => {
      const [across, up, nearness] = turned(point);
      return [width / 2 + unit * across, height / 2 - unit * up, nearness];
    };
    /** @type {(a: number[], b: number[]) => (context: CanvasRenderingContext2D) => void} */
    const ellipse = (a, b) => (context) => {
      const angles = Array.from({ length: 73 }, (_, k) => 5 * k * RADIANS);
      polyline(context, ...angles.map((t) => turn(a.map((x, k) => x * Math.cos(t) + b[k] * Math.sin(t)))));
    };

    drawDisc(sheet, { colour: theme.wash }, width / 2, height / 2, unit);
    const frame = [0, 1, 2].map((k) => [0, 1, 2].map((j) => Number(j === k)));
    for (const k of [0, 1, 2]) stroke(sheet, { colour: theme.line }, ellipse(frame[k], frame[(k + 1) % 3]));
    ellipsoids.slice(0, 40).forEach(([first, second, third], group) => {
      const colour = theme.cluster(group);
      shade(sheet, { colour, alpha: 0.12 }, ellipse(first, second));
      stroke(sheet, { colour, alpha: 0.75, width: look.small ? 0.75 : 1.5 }, ellipse(first, second));
      if (Math.hypot(...third) < 0.01) return;
      for (const axis of [first, second]) stroke(sheet, { colour, alpha: 0.3 }, ellipse(axis, third));
    });

    const [places, nearness] = [new Float64Array(2 * count), new Float64Array(count)];
    for (let i = 0; i < count; i++) {
      const own = turn([projected[3 * i], projected[3 * i + 1], projected[3 * i + 2]]);
      places[2 * i] = own[0];
      places[2 * i + 1] = own[1];
      nearness[i] = own[2];
    }
    const { rows, columns } = picture.coefficients;
    for (let k = look.small ? -1 : rows.indexOf(look.point); k >= 0 && rows[k] === look.point; k++) {
      const style = isFalse(picture, rows[k], columns[k])
        ? { colour: theme.false, dash: [5, 3] }
        : { colour: theme.ink };
      drawLine(sheet, { ...style, width: 1.25 }, places.subarray(2 * rows[k]), places.subarray(2 * columns[k]));
    }
    // Sorting many points by depth is slow, so they are drawn in a scrambled order in which no group hides the others.
    const stride = [7919, 7907].find((prime) => count % prime !== 0) ?? 1;
    const order =
      count > MANY
        ? picture.order.map((_, k) => (k * stride) % count)
        : picture.order.slice().sort((a, b) => nearness[a] - nearness[b]);
    const radius = Math.max(0.8, Math.min(5, 70 / Math.sqrt(count)) * (look.small ? 0.33 : 1));
    return drawPoints(sheet, picture, look, places, { radius, order, thumbnail: 3.2 * radius });
  },

  summary: ({ order, scene }) =>
    `${counted(order.length, "point")} of dimension ${scene.dimension} and ${counted(scene.discs.length, "subspace")}, ` +
    "projected to three dimensions.",

  legend(picture) {
    const { dimension, synthetic } = picture.scene;
    const how = synthetic
      ? "along one direction from each subspace"
      : "along its leading directions, with fitted subspaces";
    return [["", `${dimension > 3 ? `${dimension}-D data, seen ${how}. ` : ""}Drag to turn.`], ...pointLegend(picture)];
  },
};
