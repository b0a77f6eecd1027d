/** The map's figure: its canvas, its controls and its key. */

/** @import { State } from "./outline.js" */
/** @import { App } from "../../ui/types.js" */
/** @import { Layout } from "./drawing.js" */
/** @import { Subject } from "./types.js" */

import { counted } from "../../base/format.js";
import { control } from "../../ui/controls.js";
import { button, fill, h } from "../../ui/dom.js";
import { download } from "../../ui/download.js";
import { theme } from "../../ui/theme.js";
import { through } from "../../views/camera.js";
import { attachGestures, zoomButtons } from "../../views/gestures.js";
import { nearest } from "../../views/marks.js";
import { savePng } from "../../views/png.js";
import { Surface } from "../../views/surface.js";
import { colourChoices, colouringOf, RAMP } from "./colours.js";
import { drawMap, mapSvg, tagsOf } from "./drawing.js";
import { neighboursOf } from "./point.js";
import { onChange } from "./subject.js";

/**
 * Centres the image of a cube in the unit square.
 * @param {Uint32Array} pixels the row and column of each point
 * @returns {Float64Array} x and y of each point
 */
function pixelPlaces(pixels) {
  const places = Float64Array.from(pixels, (_, k) => pixels[k ^ 1]);
  const last = [0, 0];
  for (let k = 0; k < places.length; k++) last[k & 1] = Math.max(last[k & 1], places[k]);
  return places.map((value, k) => 0.5 + (value - last[k & 1] / 2) / (Math.max(...last) + 1));
}

/** @param {App<State>} app */
export function createMap(app) {
  const { store } = app;
  /** @type {Layout | undefined} */
  let layout;
  /** @type {Float64Array} the points' places on the canvas */
  let at = new Float64Array();
  const surface = new Surface((sheet) => {
    if (!layout) return;
    const large = through(sheet, layout.subject.state);
    at = drawMap(large, layout).map((value, k) => value - large.window[k & 1]);
  });
  const { canvas } = surface;
  Object.assign(canvas, { tabIndex: 0, className: "viewer" });
  surface.describe("No result yet.");
  attachGestures(surface, store, {
    pointAt: (x, y) => nearest(at, x, y, 18),
    nameOf: (i) =>
      layout ? `${layout.subject.pointName(i)}, in ${layout.subject.clusterName(layout.subject.split.labels[i])}` : "",
    count: () => layout?.subject.split.labels.length ?? 0,
  });
  /** The point nearest to the middle, since the middle of a map is often empty. */
  function middle() {
    const { width, height } = surface.size;
    const i = nearest(at, width / 2, height / 2, Infinity);
    return i < 0 ? undefined : [at[2 * i] / width, at[2 * i + 1] / height];
  }
  const select = h("select", { onchange: (event) => store.set({ colour: event.target.value }) });
  const [inPlace, key] = [control(app, "inplace"), h("p", { class: "note ramp" })];
  const tools = [
    button("PNG", () => savePng("map", [["", surface]])),
    button("SVG", () => layout && download("map.svg", mapSvg(layout, theme()))),
  ];
  const [onData, onLook, onPoint] = [onChange(), onChange(), onChange()];
  /** @type {Float64Array | undefined} */
  let pixels;
  /** @type {Pick<Layout, "colouring" | "tags">} */
  let look;
  /** @type {number[]} */
  let neighbours = [];

  return {
    element: h(
      "section",
      { class: "card stage map", "aria-label": "Map" },
      h(
        "header",
        {},
        h("label", { class: "tick", "data-control": "colour" }, "Colour by ", select),
        inPlace.element,
        h("div", { class: "tools", "data-control": "export" }, ...tools),
      ),
      h("div", { class: "viewport" }, canvas, zoomButtons(store, middle)),
      key,
    ),
    savePicture: () => tools[0].click(),

    /**
     * @param {Subject} subject
     * @param {Float64Array} mapped
     */
    show(subject, mapped) {
      const { state, split, data } = subject;
      onData([data.source.key], () => {
        fill(select, ...colourChoices(subject).map(([value, text]) => h("option", { value }, text)));
        pixels = data.pixels && pixelPlaces(data.pixels);
      });
      select.value = state.colour;
      select.value ||= "cluster";
      inPlace.element.hidden = !pixels;
      inPlace.show(state);
      const places = (state.inplace && pixels) || mapped;
      onLook([split, places, state.colour, state.names], () => {
        const colouring = colouringOf(subject);
        look = { colouring, tags: tagsOf(subject, colouring, places) };
        const ramp = h("span");
        ramp.style.background = `linear-gradient(90deg, ${RAMP.join()})`;
        const plain = "Linked points lie together. The axes, and the widths of gaps, mean nothing.";
        fill(key, ...(colouring.isScale ? [colouring.ends[0], ramp, colouring.ends[1]] : [places === mapped && plain]));
      });
      onPoint([subject.solution, subject.point], () => {
        neighbours = neighboursOf(subject);
      });
      layout = { subject, places, neighbours, isGrid: places === pixels, ...look };
      canvas.classList.toggle("zoomed", state.zoom > 1);
      surface.describe(
        `A map of ${counted(split.labels.length, "point")} in ${counted(split.clusters.length, "cluster")}. ` +
          "Arrow keys choose a point, and with Shift pan the view; + and − zoom.",
      );
      surface.drawSoon();
    },
  };
}
