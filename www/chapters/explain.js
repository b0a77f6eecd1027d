/** The dialog that says which candidates were tried, which won and why, and what was found. */

/** @import { CameraState } from "../state/state.js" */
/** @import { Structure, Tried } from "../base/types.js" */
/** @import { Solution } from "../workers/types.js" */
/** @import { App } from "../ui/types.js" */

import { counted, figure, fixed, listed, trustText } from "../base/format.js";
import { openDialog } from "../ui/dialog.js";
import { button, h, rich } from "../ui/dom.js";
import { longList } from "../ui/list.js";
import { scroller, table, tableRow } from "../ui/table.js";

const CREDITS =
  "`auto` is our extension, and no part of the paper. It draws on shape interaction (Costeira and Kanade; Ji, Salzmann " +
  "and Li), least-squares regression (Lu and others), sparse subspace clustering (Elhamifar and Vidal), the gap " +
  "statistic (Tibshirani and others), pivoted QR (Damle, Minden and Ying), the angular Gaussian (Tyler), " +
  "merging by modularity (Bonald and others), Ward's method, pruning by excess mass (Stuetzle and Nugent) and the " +
  "scattering transform (Bruna and Mallat). One rule scores all proposals, and its weights were fitted on over a thousand sets.";

const MOST_LISTED = 12;
const COLUMNS = /** @type {const} */ ([
  ["clusters", "clusters"],
  ["gap", "log eigengap"],
  ["likelihood", "likelihood"],
  ["margin", "margin"],
  ["score", "score"],
]);

/** @param {Structure} structure */
function findings({ subspaces, noise }) {
  if (subspaces.length === 0) return "The clusters show no clear subspaces, so no dimensions are reported.";
  const dimensions = listed(subspaces.map(({ dimension, clear }) => (clear === false ? "unclear" : String(dimension))));
  return `The subspaces have the dimensions ${dimensions}, and the noise level is about σ = ${figure(noise)}. Their bases are in the exported result.`;
}

/**
 * @param {string} title
 * @param {string} first the heading over the names
 * @param {(Omit<Tried, "margin"> & { margin?: number })[]} entries
 * @param {number} chosen
 */
function scores(title, first, entries, chosen) {
  const columns = COLUMNS.filter(([key]) => entries.some((entry) => entry[key] !== entries[0][key]));
  const rows = entries.map((entry, k) => {
    const cells = columns.map(([key]) => fixed(entry[key] ?? 0, key === "clusters" ? 0 : 3));
    return tableRow(cells, entry.name, { class: k === chosen && "chosen" });
  });
  // Groups have no likelihood, and their gap says how long a number of clusters lasts in the hierarchy.
  const areGroups = entries.every((entry) => entry.likelihood === 0);
  const headings = columns.map(([key, name]) => (key === "gap" && areGroups ? "how long it lasts" : name));
  return scroller(title, table([first, ...headings], rows, title));
}

/**
 * @param {App<CameraState>} app
 * @param {Solution} solution
 */
export function explainChoice({ store }, { result: { choice, structure, labels, clusters, levels = [] } }) {
  if (!choice) return;
  /** @param {Parameters<typeof store.set>[0]} changes */
  const leave = (changes) => () => {
    dialog.close();
    store.set(changes);
  };
  /** @type {(title: string, points: number[]) => HTMLElement | false} */
  const pointList = (title, points) => {
    const links = longList(points, (i) => button(String(i + 1), leave({ point: i + 1 })), MOST_LISTED);
    return (
      points.length > 0 &&
      h("div", { class: "buttons" }, h("span", { class: "tick" }, `${title} (${points.length}):`), links)
    );
  };
  const { confidence = [] } = structure ?? {};
  const doubtful = [...confidence.keys()]
    .filter((i) => confidence[i] < 0.5)
    .sort((a, b) => confidence[a] - confidence[b]);
  const sample = choice.sample < labels.length ? ` on a sample of ${counted(choice.sample, "point")}` : "";
  const dialog = openDialog(
    "Why this?",
    h(
      "p",
      {},
      choice.candidates.length > 1
        ? `Of ${counted(choice.candidates.length, "candidate")}, compared${sample} without labels, the winner is `
        : "The answer is ",
      h("strong", {}, choice.candidates[choice.chosen].name),
      `. ${choice.reason}`,
    ),
    // A result that an earlier release exported has no such list.
    choice.cleaning?.length > 0 && h("p", {}, `The data was cleaned first. ${choice.cleaning.join(" ")}`),
    structure && h("p", {}, findings(structure)),
    pointList("Moved by refinement", choice.moved),
    pointList("Likely outliers", structure?.outliers ?? []),
    pointList("Confidence below 0.5", doubtful),
    levels.length > 1 &&
      h(
        "div",
        { class: "buttons" },
        h("span", { class: "tick" }, "Levels, and how far to trust each:"),
        ...levels.map((level) =>
          button(`${level.clusters} · ${trustText(level.stability)}`, leave({ clusters: String(level.clusters) }), {
            class: level.clusters === clusters && "primary",
            title: `Solve for ${counted(level.clusters, "cluster")}`,
          }),
        ),
      ),
    choice.candidates.length > 1 && scores("Candidates", "candidate", choice.candidates, choice.chosen),
    choice.counts.length > 1 &&
      scores(
        "Numbers of clusters",
        "proposal",
        choice.counts,
        choice.counts.findIndex((count) => count.clusters === clusters),
      ),
    h(
      "p",
      { class: "note" },
      ...rich(structure ? CREDITS : "Choosing σ and ε without labels is our extension, and no part of the paper."),
    ),
  );
  dialog.classList.add("explanation");
}
