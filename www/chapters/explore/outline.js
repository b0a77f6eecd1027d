/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { CAMERA, methodField } from "../../state/fields.js";
import { flag, number, text, viewing } from "../../state/kinds.js";

/** @type {import("../../state/kinds.js").Field<string>} the names that the reader gave to clusters, by letter */
const clusterNames = {
  label: "names",
  default: "",
  expected: 'JSON such as {"A":"name"}',
  parse(text) {
    try {
      const named = Object.entries(JSON.parse(text || "{}")).filter(([, name]) => name !== "");
      if (text.length > 20_000 || named.some(([key, name]) => !/^[A-Z]+$/.test(key) || typeof name !== "string"))
        return undefined;
      return named.length > 0 ? JSON.stringify(Object.fromEntries(named)) : "";
    } catch {
      return undefined;
    }
  },
};

/** @satisfies {import("../../state/state.js").Outline} */
export const explore = {
  name: "explore",
  label: "Explore",
  about: "Cluster your own file, and find out what the clusters are.",
  fields: {
    method: methodField("method", "auto"),
    level: viewing(number({ label: "level", min: 0, max: 1e6, default: 0, integer: true })),
    names: viewing(clusterNames),
    pick: viewing(
      text(
        "selection",
        "",
        /^(outliers|[A-Z]{1,4}(:\d{1,6})?)?$/,
        "outliers, a cluster such as B, or a cell such as B:3",
      ),
    ),
    colour: viewing(
      text(
        "colour",
        "cluster",
        /^(cluster|truth|confidence|[1-9]\d{0,6})$/,
        "cluster, truth, confidence or a column's number",
      ),
    ),
    inplace: viewing(flag("pixels in their places", false)),
    ...CAMERA,
    mapped: viewing(flag("as a map", false)),
  },
  takes: "any",
  defaults: { data: "digits", clusters: "estimate", digits: "0123456789", density: 15, normalize: true },
  usesSearch: ({ method, autosigma, autoepsilon }) => method === "auto" || autosigma || autoepsilon,
};

/** @typedef {import("../../state/state.js").StateWith<typeof explore.fields>} State */
