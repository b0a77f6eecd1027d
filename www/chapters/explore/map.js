/** The map's card: its view, the choice of its colours, and their key. */

/** @import { App } from "../../ui/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Shown } from "./types.js" */

import { control } from "../../ui/controls.js";
import { button, fill, h, options } from "../../ui/dom.js";
import { download } from "../../ui/download.js";
import { header, tools } from "../../ui/figure.js";
import { theme } from "../../ui/theme.js";
import { map, mapSvg, RAMP, tagsOf } from "../../views/map.js";
import { axisNames, plainly } from "../../views/plain.js";
import { savePng } from "../../views/png.js";
import { createViewer } from "../../views/viewer.js";
import { colourChoices, colouringOf } from "./colours.js";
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

/** Points of up to three coordinates, as they are, in the unit square. @param {Shown} shown */
const inSquare = ({ values, data: { source }, state }) =>
  plainly({ width: 1, height: 1 }, values, source.dimension, source.dimension === 3 ? state : undefined).places;

/** @type {(shown: Shown, isPlain: boolean) => string} */
function keyOf({ data }, isPlain) {
  if (!isPlain) return "Linked points lie together. The axes, and the widths of gaps, mean nothing.";
  if (data.tracks) return "Each point is one track, played frame by frame.";
  return `The points as they are, with one scale for all axes.${data.source.dimension === 3 ? " Drag to turn." : ""}`;
}

/** @param {App<State>} app */
export function createMap(app) {
  const viewer = createViewer(app);
  const select = h("select", { onchange: (event) => app.store.set({ colour: event.target.value }) });
  const colour = h("label", { class: "tick", "data-control": "colour" }, "Colour by ", select);
  const [inPlace, key, ramp] = [control(app, "inplace"), h("p", { class: "note ramp" }), h("span")];
  const asMap = control(app, "mapped");
  ramp.style.background = `linear-gradient(90deg, ${RAMP.join()})`;
  /** @type {import("../../views/map.js").Mapped | undefined} */
  let mapped;
  const savePicture = () => savePng("map", [["", viewer.surface]]);
  const saveSvg = () => mapped && download("map.svg", mapSvg(mapped, theme(), app.store.state));
  const exports = tools(button("PNG", savePicture), button("SVG", saveSvg));
  const [onData, onLook, onPoint] = [onChange(), onChange(), onChange()];

  return {
    element: h(
      "section",
      { class: "card stage map", "aria-label": "Map" },
      header(colour, inPlace, asMap, exports),
      viewer.element,
      key,
    ),
    savePicture,
    /** @param {Shown} shown */
    show(shown) {
      const { state, split, data, picked, pointName, clusterName } = shown;
      if (!shown.places) return;
      const pixels = onData([data.source.key], () => {
        fill(select, ...options(colourChoices(shown)));
        return data.pixels && pixelPlaces(data.pixels);
      });
      select.value = state.colour;
      select.value ||= "cluster";
      inPlace.hidden = !pixels;
      const places = (state.inplace && pixels) || shown.places;
      const isTracks = !!data.tracks;
      asMap.hidden = !isTracks && data.source.dimension > 3;
      const isPlain = !asMap.hidden && !state.mapped && places !== pixels;
      const plain = isPlain
        ? { values: shown.values, isTracks, names: isTracks ? [] : axisNames(shown.values, data) }
        : undefined;
      const look = onLook([split, places, state.colour, state.names, isPlain], () => {
        const { colours, isScale, ends, name } = colouringOf(shown);
        fill(key, ...(isScale ? [ends[0], ramp, ends[1]] : [places !== pixels && keyOf(shown, isPlain)]));
        const where = plain && !isTracks ? inSquare(shown) : places;
        return { colours, isScale, tags: tagsOf(isScale ? split.labels : colours, name, where) };
      });
      mapped = {
        ...look,
        places,
        plain,
        picked,
        count: split.labels.length,
        clusters: split.clusters.length,
        nameOf: (i) => `${pointName(i)}, in ${clusterName(split.labels[i])}`,
        neighbours: onPoint([shown.solution, shown.point], () => neighboursOf(shown)),
        isGrid: places === pixels,
        images: data.images,
      };
      viewer.show(map, mapped, state);
    },
  };
}
