/** The chosen image as the weighted sum of its neighbours, or beside them if they are only the most like it. */

/** @import { Trace } from "../workers/types.js" */
/** @import { Picture } from "./picture.js" */

import { figure } from "../base/format.js";
import { isFalse, isThresholded } from "./picture.js";
import { Surface, write } from "./surface.js";
import { drawThumbnail, likeImages } from "./thumbnails.js";

export function createBlend() {
  /** @type {{ picture: Picture, trace: Trace, point: number } | undefined} */
  let subject;
  const strongest = () => [...(subject?.trace.coefficients ?? [])].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));

  const surface = new Surface((sheet) => {
    const images = subject?.picture.images;
    if (!subject || !images) return;
    const { picture, trace, point } = subject;
    const { theme, width } = sheet;
    const side = sheet.height - 16;
    const pitch = side + 15;
    /** @type {(place: number, before: string, below: string, colour?: string) => number} */
    const label = (place, before, below, colour) => {
      write(sheet, before, place * pitch - 7.5, side / 2, { align: "center", colour: theme.ink, size: 13 });
      write(sheet, below, place * pitch + side / 2, side + 9, { align: "center", colour });
      return place * pitch + side / 2;
    };
    drawThumbnail(
      sheet,
      images,
      point,
      label(0, "", `${point + 1}`),
      side / 2,
      side,
      theme.cluster(picture.colours[point]),
    );
    const isSum = !isThresholded(subject);
    if (!isSum) write(sheet, "is like", pitch + side / 2, side / 2, { align: "center", colour: theme.ink, size: 13 });
    else if (trace.blend)
      drawThumbnail(sheet, likeImages(images, trace.blend), 0, label(1, "≈", "sum"), side / 2, side, theme.ink);
    const [terms, room] = [strongest(), Math.floor((width + 15) / pitch) - 2];
    const shown = terms.slice(0, terms.length > room ? room - 1 : room);
    shown.forEach(([j, value], k) => {
      const crossing = isFalse(picture, point, j);
      const x = label(
        2 + k,
        isSum ? (k === 0 ? "=" : "+") : "",
        `${figure(Number(value.toPrecision(2)))}${crossing ? " ×" : ""}`,
        crossing ? theme.false : theme.ink,
      );
      drawThumbnail(sheet, images, j, x, side / 2, side, theme.cluster(picture.colours[j]));
    });
    const more = terms.length - shown.length;
    if (more > 0)
      write(sheet, `${more} more`, label(2 + shown.length, isSum ? "+" : "", ""), side / 2, { align: "center" });
  });
  surface.canvas.className = "strip";
  surface.canvas.hidden = true;
  surface.describe("The data has no images.");

  return {
    surface,
    /** @param {NonNullable<typeof subject>} next */
    show(next) {
      subject = next;
      surface.canvas.hidden = !next.picture.images;
      const terms = strongest()
        .slice(0, 8)
        .map(([j, value]) => (isThresholded(next) ? `image ${j + 1}` : `${figure(value)} times image ${j + 1}`));
      surface.describe(
        `Image ${next.point + 1} ${isThresholded(next) ? "is most like" : "as a weighted sum"}: ${terms.join(", ") || "it has no neighbour"}.`,
      );
      surface.draw();
    },
  };
}
