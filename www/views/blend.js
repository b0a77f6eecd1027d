/** Shows the chosen image as the weighted sum of its neighbours. If the method makes no sum, it shows them beside it. */

/** @import { Followed } from "./picture.js" */

import { figure } from "../base/format.js";
import { isFalse, isThresholded, strongestOf } from "./picture.js";
import { Surface, write } from "./surface.js";
import { drawThumbnail, likeImages } from "./thumbnails.js";

export function createBlend() {
  const surface = new Surface((sheet, /** @type {Followed} */ subject) => {
    const { images } = subject.picture;
    if (!images) return;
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
    const [terms, room] = [strongestOf(trace), Math.floor((width + 15) / pitch) - 2];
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

  return {
    surface,
    /** @param {Followed} next */
    show(next) {
      surface.canvas.hidden = !next.picture.images;
      const terms = strongestOf(next.trace)
        .slice(0, 8)
        .map(([j, value]) => (isThresholded(next) ? `image ${j + 1}` : `${figure(value)} times image ${j + 1}`));
      surface.show(
        next,
        `Image ${next.point + 1} ${isThresholded(next) ? "is most like" : "as a weighted sum"}: ${terms.join(", ") || "it has no neighbour"}.`,
      );
    },
  };
}
