/**
 * Everything that the page remembers. This one table drives the controls, the links and their
 * validation. Links leave defaults out, so no default here may ever change.
 */

/** @import { Method } from "../base/types.js" */
/** @import { Field } from "./kinds.js" */

import { checked, READING } from "../base/check.js";
import table from "../generated/table.json" with { type: "json" };
import { choice, flag, number, parameter, some, text, vector } from "./kinds.js";

const METHODS = /** @type {Record<Method, string>} */ (Object.fromEntries(table.methods.map((name) => [name, name])));
const CORRUPTION = parameter("corruption", { slider: { min: 0, max: 1, step: 0.1 } });
const SOURCE = choice("data", "synthetic", {
  synthetic: "the paper's model",
  scene: "a plane and two lines",
  r3: "random lines and planes",
  digits: "handwritten digits",
  heads: "rendered heads",
  file: "your file",
});
const COUNT = parameter("clusters");

/** @type {Field<string>} */
const clusters = {
  ...choice("clusters", "known", { known: "true, if known", estimate: "estimate" }),
  expected: `known, estimate or ${COUNT.expected}`,
  parse: (text) => (text === "known" || text === "estimate" ? text : COUNT.parse(text)?.toString()),
};

/** @type {Field<string>} */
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

export const FIELDS = {
  chapter: choice("chapter", "lab", {
    start: "Start",
    spectral: "Graphs",
    lab: "Lab",
    lambda: "One λ",
    dual: "Geometry",
    noise: "Noise",
    epsilon: "Which ε",
    recovery: "Recovery",
    faces: "Faces",
    ordering: "Ordering",
    explore: "Explore",
  }),
  data: /** @type {Field<string>} */ ({
    ...SOURCE,
    expected: `${SOURCE.expected}, or the address of a file`,
    parse: (text) => SOURCE.parse(text) ?? (/[./]/.test(text) && text.length < 2000 ? text : undefined),
  }),
  name: text("file name", "", /^.{0,200}$/s, "at most 200 characters"),
  fingerprint: text("fingerprint", "", /^([0-9a-f]{16})?$/, "16 hex digits"),
  read: /** @type {Field<string>} */ ({
    label: "reading",
    default: "",
    expected: "JSON that says how the file is read",
    parse(text) {
      try {
        return text && JSON.stringify(checked(JSON.parse(text), READING));
      } catch {
        return undefined;
      }
    },
  }),
  people: parameter("people", { slider: { min: 2, max: 20, step: 1 } }),
  subspaces: parameter("subspaces", { slider: { min: 2, max: 10, step: 1 } }),
  dim: parameter("dim", { slider: { min: 1, max: 12, step: 1 }, hint: "The dimension of each subspace." }),
  ambient: parameter("ambient", {
    slider: { min: 3, max: 300, step: 1 },
    hint: "The number of coordinates of a point.",
  }),
  density: parameter("density", {
    slider: { min: 2, max: 30, step: 1 },
    hint: "Each subspace gets d times this many.",
  }),
  planes: number({ label: "planes", min: 0, max: 8, default: 1, integer: true, slider: { min: 0, max: 4, step: 1 } }),
  lines: number({ label: "lines", min: 0, max: 8, default: 2, integer: true, slider: { min: 0, max: 4, step: 1 } }),
  digits: some("digits", "012", Array.from("0123456789"), ""),
  affinity: parameter("affinity", {
    slider: { min: 0, max: 1, step: 0.01 },
    hint: "How close the subspaces are: 0 is orthogonal, 1 is equal.",
  }),
  sigma: parameter("sigma", {
    max: 1e6,
    slider: { min: 0, max: 0.6, step: 0.01 },
    hint: "The length of the noise. Step one leaves a residual of τ = 2σ.",
  }),
  epsilon: parameter("epsilon", {
    slider: { min: 1e-4, max: 10, step: 0.05, log: true },
    hint: "The smaller it is, the more step two trusts step one.",
  }),
  lambda: parameter("lambda", {
    max: 1e12,
    slider: { min: 1e-3, max: 1, step: 0.025, log: true },
    hint: "The larger it is, the fewer neighbours lasso picks.",
  }),
  neighbours: parameter("neighbours", { slider: { min: 1, max: 20, step: 1 }, hint: "How many omp and tsc take." }),
  tau: flag("omp also stops at τ = 2σ", false),
  autosigma: flag("choose σ without labels", false),
  autoepsilon: flag("choose ε without labels", false),
  seed: parameter("seed", { hint: "The same seed gives the same random data." }),
  clusters,
  pca: parameter("pca", {
    min: 0,
    default: 0,
    label: "PCA rank (0 for none)",
    hint: "First keep only this many of the data's strongest directions.",
  }),
  normalize: flag("scale to unit length", false, "Divide each point by its length, so that only its direction counts."),
  affine: flag("affine: add a constant", false, "For lines and planes that do not pass through the origin."),
  left: choice("method on the left", "two-step", METHODS),
  right: choice("method on the right", "reweighted", METHODS),
  method: choice("method", "auto", METHODS),
  level: number({ label: "level", min: 0, max: 1e6, default: 0, integer: true }),
  names: clusterNames,
  pick: text(
    "selection",
    "",
    /^(outliers|[A-Z]{1,4}(:\d{1,6})?)?$/,
    "outliers, a cluster such as B, or a cell such as B:3",
  ),
  colour: text(
    "colour",
    "cluster",
    /^(cluster|truth|confidence|[1-9]\d{0,6})$/,
    "cluster, truth, confidence or a column's number",
  ),
  inplace: flag("pixels in their places", false),
  view: choice("view", "graph", {
    items: "Data",
    graph: "Graph",
    space: "3-D",
    matrix: "Matrix",
    embedding: "Spectrum",
  }),
  point: number({ label: "point", min: 1, max: 1e6, default: 1, integer: true }),
  yaw: number({ label: "yaw", min: -180, max: 180, default: 35 }),
  pitch: number({ label: "pitch", min: -90, max: 90, default: 25 }),
  zoom: number({ label: "zoom", min: 1, max: 64, default: 1 }),
  x: number({ label: "centre across", min: 0, max: 1, default: 0.5 }),
  y: number({ label: "centre down", min: 0, max: 1, default: 0.5 }),
  methods: some("methods", "two-step,reweighted", table.methods, ","),
  best: flag("best ε for each setting", false, "Try six values, and keep the one that the true labels favour."),
  trials: parameter("trials", { hint: "How many fresh data sets are averaged." }),
  rank: parameter("rank", { slider: { min: 0, max: 15, step: 1 }, hint: "0 keeps every pixel." }),
  each: flag("best σ for each draw", false, "Otherwise one σ serves all draws with the same number of people."),
  kt: parameter("kt", { slider: { min: 1, max: 8, step: 1 }, hint: "The fewest true neighbours that we ask for." }),
  kf: parameter("kf", { slider: { min: 0, max: 6, step: 1 }, hint: "The most false neighbours that we accept." }),
  corruption: {
    ...CORRUPTION,
    label: "corrupted prior",
    hint: "The chance that each coefficient of step one is moved to a random point.",
    expected: "one of 0, 0.1, …, 1",
    parse: (/** @type {string} */ text) => (Number.isInteger(10 * Number(text)) ? CORRUPTION.parse(text) : undefined),
  },
  y1: vector("y_1", "1,0.2"),
  y2: vector("y_2", "0.3,1"),
  y3: vector("y_3", "1.5,0.4"),
  prior1: number({ label: "step one |c̃_1|", min: 0, max: 2, default: 0.02, slider: { min: 0, max: 1, step: 0.01 } }),
  prior2: number({ label: "step one |c̃_2|", min: 0, max: 2, default: 0.91, slider: { min: 0, max: 1, step: 0.01 } }),
  lemma: flag("show Lemma 2.2", true),
  cloud: flag("show the cloud", true),
  light: vector("light", "0.5,0.35"),
  time: number({ label: "frame", min: 1, max: 40, default: 1, integer: true, slider: { min: 1, max: 40, step: 1 } }),
  bodies: choice("bodies", "2", { 2: "two", 3: "three" }),
  angle: number({ label: "angle", min: 0, max: 180, default: 55, integer: true }),
  clean: vector("clean point", "0.47,1.42"),
  noisy: vector("noisy point", "0.66,1.36"),
  tolerance: number({
    label: "tolerance τ",
    min: 0,
    max: 2,
    default: 0,
    slider: { min: 0, max: 2, step: 0.01 },
    hint: "How far the sum may miss the point.",
  }),
  edits: text("edits", "", /^(\d\d?-\d\d?(,|$)){0,200}$/, "pairs of points such as 3-7, with commas between them"),
  strength: number({
    label: "coefficient of an added edge",
    min: 0.01,
    max: 2,
    default: 0.3,
    slider: { min: 0.02, max: 2, step: 0.02 },
  }),
  step: number({ label: "turn", min: 1, max: 1e6, default: 12, integer: true }),
  mistake: flag(
    "plant a mistake",
    false,
    "The first point's strongest neighbour of step one is swapped for a stranger.",
  ),
  exercise: number({ label: "exercise", min: 0, max: 9, default: 0, integer: true }),
  theme: choice("colours", "auto", { auto: "as the reader's system", light: "light", dark: "dark" }),
  embed: flag("embed", false),
  fit: flag("fit the frame", false),
  slide: number({ label: "slide", min: 1, max: 99, default: 1, integer: true }),
  question: text("question", "", /^.{0,240}$/s, "at most 240 characters"),
  figure: text("figure", "", /^[a-z]{0,20}$/, "the name of a figure"),
  hide: text("hidden controls", "", /^[a-z0-9,]{0,500}$/, "names of controls, with commas between them"),
  points: text("data", "", /^[\w-]{0,100000}$/, "the data as the lab packed it"),
};

/** @typedef {keyof typeof FIELDS} Name */
/** @typedef {{ [Key in Name]: (typeof FIELDS)[Key]["default"] }} State */

/** @typedef {(state: State) => { changes: Partial<State>, notice: string } | undefined} Mend for values that are valid alone and not together */

export const NAMES = /** @type {Name[]} */ (Object.keys(FIELDS));

/** @type {Record<string, Partial<State>>} */
const BY_CHAPTER = {
  start: { sigma: 0.42, epsilon: 0.001 },
  spectral: { dim: 2, density: 2.5, ambient: 30, affinity: 0, sigma: 0.05, lambda: 0.05 },
  lab: { sigma: 0.4, epsilon: 0.001 },
  dual: { trials: 2000, lambda: 0.5, sigma: 0.5 },
  noise: { epsilon: 0.001 },
  epsilon: { trials: 80, sigma: 0.4 },
  ordering: { trials: 60, sigma: 0.3, affinity: 0.86 },
  explore: { clusters: "estimate", digits: "0123456789", density: 15, normalize: true, view: "graph" },
  faces: { trials: 10, people: 16 },
  recovery: { trials: 4000, sigma: 0.4, epsilon: 0.001 },
};

/** @type {Record<string, Partial<State>>} */
const BY_DATA = {
  scene: { sigma: 0.03, epsilon: 0.01, view: "space" },
  r3: { sigma: 0.05, epsilon: 0.01, density: 15, view: "space" },
  digits: { sigma: 0.15, epsilon: 0.01, normalize: true },
  heads: { sigma: 0.1, epsilon: 0.01, normalize: true, view: "items" },
  file: { sigma: 0.1, epsilon: 0.01, normalize: true, left: "reweighted", right: "auto" },
};

/** @param {State["chapter"]} chapter */
export const takesAnyData = (chapter) => chapter === "lab" || chapter === "explore";

/** How the lab is shown, which stays when its settings are replaced. @param {State} state */
export function showing({ embed, fit, slide, question, figure, hide, theme }) {
  return { embed, fit, slide, question, figure, hide, theme };
}

/** What makes a state that of the whole page. */
export const WHOLE = { embed: false, fit: false, slide: 1, figure: "", hide: "" };

/** The data of a link that names none. @param {State["chapter"]} chapter */
export const usualData = (chapter) => (chapter === "explore" ? "digits" : "synthetic");

/** The methods that the lab, or `explore`, runs. @param {State} state */
export const methodsOf = ({ chapter, method, left, right }) => (chapter === "explore" ? [method] : [left, right]);

/**
 * The state that a link means when it names only these two.
 * @param {Pick<State, "chapter" | "data">} choice
 * @returns {State}
 */
export function defaults({ chapter, data }) {
  const base = /** @type {State} */ (Object.fromEntries(NAMES.map((name) => [name, FIELDS[name].default])));
  return {
    ...base,
    ...BY_CHAPTER[chapter],
    ...(takesAnyData(chapter) && BY_DATA[Object.hasOwn(SOURCE.choices ?? {}, data) ? data : "file"]),
    ...(chapter === "explore" && BY_CHAPTER.explore),
    chapter,
    data,
  };
}
