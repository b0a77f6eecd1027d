/** The coefficient matrix, with the points sorted by group. */

/** @import { View } from "./picture.js" */

import { counted } from "../base/format.js";
import { isFalse } from "./picture.js";
import { MANY, packed, withPixels } from "./pixels.js";
import { circle, drawBox, shade, stroke, write } from "./surface.js";

/** About this many cells are drawn at most, to keep panning smooth. */
const MOST_DOTS = 150_000;
/** Multiples of the golden ratio choose an even sample of the cells, whatever the length of the rows. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Up to this many points, the rows and columns have their numbers. */
const MOST_NUMBERED = 20;

/** @type {View} */
export const matrix = {
  draw(sheet, picture, look) {
    const { context, theme, width, height } = sheet;
    const count = picture.order.length;
    const isNumbered = !look.small && count <= MOST_NUMBERED;
    const margin = look.small ? 3 : isNumbered ? 36 : 24;
    const side = Math.min(width, height) - margin - 4;
    const [left, top, cell] = [(width - side + margin - 4) / 2, (height - side + margin - 4) / 2, side / count];
    const { place } = picture;

    for (const { group, from, to } of picture.runs) {
      const [start, size] = [from * cell, (to - from) * cell];
      drawBox(sheet, { colour: theme.wash }, left + start, top + start, size, size);
      if (look.small) continue;
      shade(sheet, { colour: theme.cluster(group) }, () => {
        context.rect(left + start, top - 6, size, 3);
        context.rect(left - 6, top + start, 3, size);
      });
    }
    stroke(sheet, { colour: theme.line }, () => context.rect(left, top, side, side));

    const { rows, columns, values } = picture.coefficients;
    const dot = Math.max(cell, look.small ? 0.6 : 1.25);
    /** @type {(k: number, crossing: boolean) => number} */
    const alphaOf = (k, crossing) => Math.min(1, (crossing ? 0.6 : 0.22) + Math.abs(values[k]));
    if (rows.length > MANY) {
      // Where a pixel stands for many cells, each adds only a little, so that density shows.
      const [inks, weight] = [[theme.ink, theme.false].map(packed), Math.min(1, 0.15 + 2 * cell)];
      const [, above, , below] = sheet.window ?? [0, 0, 0, height];
      // A sample of the true discoveries shows the same density. Every false one is still drawn.
      const stride = Math.ceil(
        (rows.length * Math.min(1, (below - above) / side)) / (look.small ? MOST_DOTS / 8 : MOST_DOTS),
      );
      withPixels(sheet, (pen) => {
        for (let k = 0; k < rows.length; k++) {
          const y = top + (place[rows[k]] + 0.5) * cell;
          if (y < above - dot || y > below + dot) continue;
          const crossing = isFalse(picture, rows[k], columns[k]);
          if (!crossing && (k * GOLDEN) % 1 > 1 / stride) continue;
          const alpha = Math.min(1, alphaOf(k, crossing) * (crossing ? 1 : weight * stride));
          pen.dot(left + (place[columns[k]] + 0.5) * cell, y, dot, inks[Number(crossing)], alpha);
        }
      });
    }
    for (let k = 0; k < rows.length && rows.length <= MANY; k++) {
      const [x, y, crossing] = [
        left + place[columns[k]] * cell,
        top + place[rows[k]] * cell,
        isFalse(picture, rows[k], columns[k]),
      ];
      shade(sheet, { colour: crossing ? theme.false : theme.ink, alpha: alphaOf(k, crossing) }, () =>
        crossing
          ? circle(context, x + cell / 2, y + cell / 2, (isNumbered ? 0.45 : 0.6) * dot)
          : context.rect(x, y, dot, dot),
      );
    }

    if (!look.small) {
      write(sheet, "neighbour j", left + side / 2, top - margin + 9, { align: "center" });
      context.save();
      context.rotate(-Math.PI / 2);
      write(sheet, "point i", -top - side / 2, left - margin + 9, { align: "center" });
      context.restore();
      for (const [k, i] of isNumbered ? picture.order.entries() : []) {
        if (cell < 12 && k % 2 === 1) continue;
        write(sheet, `${i + 1}`, left + (k + 0.5) * cell, top - 13, { align: "center", size: 10 });
        write(sheet, `${i + 1}`, left - 9, top + (k + 0.5) * cell, { align: "right", size: 10 });
      }
      const row = top + place[look.point] * cell;
      if (look.point >= 0)
        stroke(sheet, { colour: theme.ink }, () => context.rect(left - 1, row - 1, side + 2, cell + 2));
    }
    return { pointAt: (_, y) => picture.order[Math.floor((y - top) / cell)] ?? -1 };
  },

  summary(picture) {
    const found = picture.found;
    const outside = picture.scene.labelled ? `, ${found.false} of them outside the subspaces' blocks` : "";
    return `Coefficient matrix of ${counted(picture.order.length, "point")}: ${counted(found.all, "non-zero")}${outside}.`;
  },

  legend({ scene }) {
    /** @type {[string, string][]} */
    const entries = [
      ["", "Row i holds the coefficients of point i."],
      ["cell", `${scene.labelled ? "true " : ""}discovery, stronger with size`],
    ];
    return scene.labelled ? [...entries, ["false-cell", "false discovery"]] : entries;
  },
};
