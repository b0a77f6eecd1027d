/** Describes the result in words: a verdict for the reader, and a paragraph on the method for a paper. */

/** @import { Subject } from "./types.js" */

import { counted, figure, listed, steadiness } from "../../base/format.js";
import { hasGraph } from "../../base/options.js";
import table from "../../base/table.json" with { type: "json" };

/** Below this, the core warns that an answer is unstable. */
const STABLE = 0.75;

/** @param {Subject & { sampledFrom?: number }} subject */
export function verdictOf(subject) {
  if (!subject.sampledFrom) return findingOf(subject);
  const [some, all] = [subject.split.labels.length.toLocaleString("en"), counted(subject.sampledFrom, "point")];
  return `A first look at ${some} of the ${all}, while the rest are clustered: ${findingOf(subject)}`;
}

/** @param {Subject} subject */
function findingOf({ solution: { result }, split, level, exploration, options, data }) {
  const clusters = counted(split.clusters.length, "cluster");
  const isAnswer = level === exploration.answer;
  if (result.verdict === "none") {
    const advice = split.clusters.length > 1 ? ` Do not rely on this split into ${split.clusters.length}.` : "";
    return `No clusters: these points look like one cloud or one subspace.${advice}`;
  }
  const how =
    split.stability >= 0.9 ? "very stable" : split.stability >= STABLE ? "stable" : "unstable, so take it as a sketch";
  const stable = `The split is ${how} (${steadiness(split.stability)} of 1).`;
  if (!isAnswer)
    return `${clusters}, a ${level < exploration.answer ? "coarser" : "finer"} view than the ${result.clusters} chosen. ${stable}`;
  const kind = {
    subspaces: "They are subspaces.",
    groups: `They are groups of ${data.tracks ? "tracks that move alike" : "near points"}, not subspaces.`,
    untested: `The method ${result.method} does not test whether they are subspaces.`,
  }[result.verdict ?? "untested"];
  return `${clusters}${options.clusters ? ", as asked" : ""}. ${kind} ${stable}`;
}

/** @param {Subject} subject */
export function methodOf(subject) {
  const { data, options, solution, split, state } = subject;
  const { choice, method } = solution.result;
  const said = {
    σ: choice?.sigma ?? options.sigma,
    ε: choice?.epsilon ?? options.epsilon,
    λ: options.lambda,
    α: options.l1_ratio,
    d: options.dim,
  };
  const settings = [
    ...Object.entries(said).flatMap(([name, value]) => (value === undefined ? [] : `${name} = ${value}`)),
    options.neighbours && `${options.neighbours} neighbours`,
    options.weights && `the weights ${options.weights}`,
    options.rounds && `${options.rounds} rounds of reweighting`,
    options.repair && `sparse errors allowed at the price ${options.repair}`,
    options.outliers && "outliers flagged",
    data.hasGaps && "missing entries estimated from the observed ones",
    options.normalize && "points scaled to unit length",
    options.pca && `PCA to rank ${options.pca}`,
    options.affine && "a constant coordinate added",
    `the number of clusters ${options.clusters ? "given" : "estimated"}`,
    `seed ${state.seed}`,
  ].flatMap((text) => text || []);
  const [ccr, ari, nmi] = split.scores?.map(figure) ?? [];
  return [
    `We clustered ${counted(data.source.count, "point")} of dimension ${data.source.dimension} with Subspace Lab ${table.version},`,
    `by the method ${method}${choice ? ` (search recipe ${table.recipe})` : ""}, with ${listed(settings)}.`,
    method === "auto" && choice && `Without labels, it chose the graph “${choice.candidates[choice.chosen].name}”.`,
    ["two-step", "reweighted", "ordered"].includes(method) &&
      "The regressions follow Wu, Huang, Yang and Liu (IEEE Trans. Inf. Theory 67, 2021).",
    `Result: ${verdictOf(subject)}`,
    ccr &&
      `Against the known classes, the correct clustering rate is ${ccr}, the adjusted Rand index ${ari} and NMI ${nmi}.`,
    `The map lays out ${hasGraph(method) ? "the same graph" : "the graph of nearest neighbours"}, with weaker links to the nearest points within two steps of it, by forces like those of UMAP (McInnes, Healy and Melville, 2018), without labels.`,
  ]
    .filter(Boolean)
    .join(" ");
}
