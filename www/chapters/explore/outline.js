/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { CAMERA, methodField, searches } from "../../state/fields.js";
import { bound, flag, number, text, viewing } from "../../state/kinds.js";

/** @type {import("../../state/kinds.js").Field<string>} names of clusters, by letter. They become edits when the link opens */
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
    level: bound(number({ label: "level", min: 0, max: 1e6, default: 0, integer: true })),
    names: bound(clusterNames),
    edits: bound(text("edits", "", /^(([0-9a-f]{8}){1,2}\/.*)?$/s, "edits as the page writes them")),
    find: viewing(text("search", "", /^.{0,200}$/s, "at most 200 characters")),
    pick: bound(
      text(
        "selection",
        "",
        /^(outliers|aside|added|novel|[A-Z]{1,4}(:\d{1,6})?|~[\w-]+)?$/,
        "outliers, aside, added, novel, a cluster such as B, or a cell such as B:3",
      ),
    ),
    colour: viewing(
      text(
        "colour",
        "cluster",
        /^(cluster|truth|confidence|o?[1-9]\d{0,6})$/,
        "cluster, truth, confidence or a column's number",
      ),
    ),
    inplace: viewing(flag("pixels in their places", false)),
    ...CAMERA,
    mapped: viewing(flag("as a map", false)),
  },
  takes: "any",
  keepsWork: true,
  defaults: { data: "digits", clusters: "estimate", digits: "0123456789", density: 15, normalize: true },
  usesSearch: (state) => state.method === "auto" || searches(state),
};

/** @typedef {import("../../state/state.js").StateWith<typeof explore.fields>} State */
