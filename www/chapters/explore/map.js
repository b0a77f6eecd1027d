/** The map's card: its view, the choice of its colours, and their key. */

/** @import { App } from "../../ui/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Shown } from "./types.js" */

import { control } from "../../ui/controls.js";
import { button, fill, h, options } from "../../ui/dom.js";
import { download } from "../../ui/download.js";
import { header, tools } from "../../ui/figure.js";
import { createLasso } from "../../views/lasso.js";
import { arrange, map, RAMP, tagsOf } from "../../views/map.js";
import { keyed, keySurface } from "../../views/map-export.js";
import { axisNames, plainly } from "../../views/plain.js";
import { savePng } from "../../views/png.js";
import { createViewer } from "../../views/viewer.js";
import { colourChoices, colouringOf } from "./colours.js";
import { undoButtons } from "./edit-bar.js";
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
function keyOf({ data, novel }, isPlain) {
  if (novel.length > 0) return "A cross marks a placed point that fits no cluster.";
  if (!isPlain) return "Linked points lie together. The axes, and the widths of gaps, mean nothing.";
  if (data.tracks) return "Each point is one track, played frame by frame.";
  return `The points as they are, with one scale for all axes.${data.source.dimension === 3 ? " Drag to turn." : ""}`;
}

/** The key to the colours, as the page shows it. @param {import("../../views/map-export.js").Key} key */
function legendOf({ isScale, texts }) {
  /** @type {(background: string, kind?: string) => HTMLElement} */
  function sample(background, kind = "") {
    const element = h("span", { class: kind });
    element.style.background = background;
    return element;
  }
  if (isScale) return [texts[0], sample(`linear-gradient(90deg, ${RAMP.join()})`), texts[1]];
  return texts.map((text, k) => h("label", {}, sample(`var(--cluster-${k % 10})`, "swatch"), text));
}

/**
 * @param {App<State>} app
 * @param {import("./editor.js").Editor} editor
 */
export function createMap(app, editor) {
  const viewer = createViewer(app);
  viewer.surface.canvas.addEventListener("keydown", (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    editor.toggle(Math.min(app.store.state.point, mapped?.count ?? 1) - 1);
  });
  const select = h("select", { onchange: (event) => app.store.set({ colour: event.target.value }) });
  const colour = h("label", { class: "tick", "data-control": "colour" }, "Colour by ", select);
  const [inPlace, key] = [control(app, "inplace"), h("p", { class: "note ramp" })];
  const asMap = control(app, "mapped");
  /** @type {import("../../views/map.js").Mapped & { key?: import("../../views/map-export.js").Key, isByCluster: boolean } | undefined} */
  let mapped;
  function savePicture() {
    const keys = mapped?.key ? [keySurface(mapped.key, viewer.surface.size.width)] : [];
    savePng(
      "map",
      [viewer.surface, ...keys].map((surface) => ["", surface]),
    );
  }
  const saveSvg = editor.told(async () => {
    if (!mapped) return;
    const { at } = arrange({ width: 800, height: 600 }, mapped, { ...app.store.state, zoom: 1 });
    const colouring = mapped.isByCluster ? undefined : keyed(mapped.colours, mapped.key);
    download("map.svg", await editor.inTurn((stand, call) => app.analyst.run("svg", [stand, at, colouring], call)));
  });
  const edits = undoButtons(app, editor);
  edits.prepend(createLasso(viewer, editor.select));
  edits.classList.add("on-request");
  const exports = tools(button("PNG", savePicture), button("SVG", saveSvg));
  const [onData, onLook, onPoint] = [onChange(), onChange(), onChange()];

  return {
    element: h(
      "section",
      { class: "card stage map", "aria-label": "Map" },
      header(colour, inPlace, asMap, edits, exports),
      viewer.element,
      key,
    ),
    savePicture,
    /** @param {Shown} shown */
    show(shown) {
      const { state, split, data, picked, textOf, clusterName } = shown;
      // The last map must not stand beside the table of other points.
      viewer.element.style.visibility = shown.places ? "" : "hidden";
      for (const own of exports.querySelectorAll("button")) own.disabled = !shown.isSettled;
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
      const look = onLook([split, places, state.colour, state.edits, isPlain], () => {
        const { colours, groups, name, key: own, isByCluster } = colouringOf(shown);
        fill(key, ...(own ? legendOf(own) : [places !== pixels && keyOf(shown, isPlain)]));
        const where = plain && !isTracks ? inSquare(shown) : places;
        return {
          colours,
          key: own,
          isByCluster: !!isByCluster,
          isScale: !!own?.isScale,
          tags: tagsOf(groups, name, where),
        };
      });
      mapped = {
        ...look,
        places,
        plain,
        picked,
        crossed: shown.novel,
        count: split.labels.length,
        clusters: split.clusters.length,
        nameOf: (i) => `${textOf(i)}, in ${clusterName(split.labels[i])}`,
        neighbours: onPoint([shown.edges, shown.point], () => neighboursOf(shown)),
        isGrid: places === pixels,
        images: data.images,
      };
      viewer.show(map, mapped, state);
    },
  };
}
