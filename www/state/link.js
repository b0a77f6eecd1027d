/** The state as the fragment of a link. docs/links.md is the format's reference. */

/** @import { Name, State } from "./fields.js" */

import { quoted } from "../base/format.js";
import table from "../generated/table.json" with { type: "json" };
import { defaults, FIELDS, methodsOf, NAMES, takesAnyData, usualData, WHOLE } from "./fields.js";

export const VERSION = 1;

export const OUTDATED = "This link is from another recipe of auto, or names none, so the result may differ.";

/** Whether a search decides what is shown. A release may correct its answer. @param {State} state */
export function usesSearch(state) {
  const { chapter, methods, autosigma, autoepsilon } = state;
  if (takesAnyData(chapter)) return methodsOf(state).includes("auto") || autosigma || autoepsilon;
  return ["noise", "faces"].includes(chapter) && methods.split(",").includes("auto");
}

/** Written for the lab's model even at their defaults, as an invitation to edit them. */
const ALWAYS = ["affinity", "sigma", "epsilon", "seed"];

/** @type {Partial<State>} */
const LOOK = {
  view: "graph",
  point: 1,
  yaw: 0,
  pitch: 0,
  zoom: 1,
  x: 0,
  y: 0,
  time: 1,
  step: 1,
  level: 0,
  names: "",
  pick: "",
  colour: "cluster",
  inplace: false,
  exercise: 0,
  theme: "auto",
  question: "",
  ...WHOLE,
};

/** @param {State[Name]} value */
const spelled = (value) => String(typeof value === "boolean" ? Number(value) : value);

/** @param {State} state */
export function writeLink(state) {
  const usual = { ...defaults(state), data: usualData(state.chapter) };
  const invited = state.chapter === "lab" && state.data === "synthetic";
  const names = NAMES.filter(
    (name) => name === "chapter" || state[name] !== usual[name] || (invited && ALWAYS.includes(name)),
  );
  const escaped = (/** @type {Name} */ name) =>
    encodeURIComponent(spelled(state[name])).replace(/%2C|%2F|%3A/g, decodeURIComponent);
  const recipe = usesSearch(state) ? `&recipe=${table.recipe}` : "";
  return `#v=${VERSION}${recipe}${names.map((name) => `&${name}=${escaped(name)}`).join("")}`;
}

/** The link without what only changes how a result is looked at. @param {State} state */
export const problemOf = (state) => writeLink({ ...state, ...LOOK });

/**
 * Any text gives a valid state. What could not be used is told in the notices.
 * @param {string} fragment
 * @returns {{ state: State, notices: string[], isOutdated: boolean }}
 */
export function readLink(fragment) {
  const given = new URLSearchParams(fragment.replace(/^#/, ""));
  const notices = [];
  const version = given.get("v") ?? String(VERSION);
  if (version !== String(VERSION)) {
    notices.push(
      Number(version) > VERSION
        ? `This link is from a later version of Subspace Lab (${quoted(version)}), so it may show something else here.`
        : `The link's version ${quoted(version)} is unknown. It was read as version ${VERSION}.`,
    );
  }
  const unknown = [...new Set(given.keys())].filter(
    (name) => !["v", "recipe"].includes(name) && !Object.hasOwn(FIELDS, name),
  );
  if (unknown.length > 0)
    notices.push(`The link's ${unknown.slice(0, 4).map(quoted).join(", ")} is no setting, and was left out.`);

  /**
   * @template {Name} Key
   * @param {Key} name
   * @param {State[Key]} fallback
   * @returns {State[Key]}
   */
  function read(name, fallback) {
    const text = given.getAll(name).at(-1);
    given.delete(name);
    const value = text === undefined ? fallback : /** @type {State[Key] | undefined} */ (FIELDS[name].parse(text));
    if (value === undefined) {
      const used = spelled(fallback) || "none";
      notices.push(`The link's ${name} must be ${FIELDS[name].expected}, not ${quoted(text ?? "")}. Using ${used}.`);
    }
    return value ?? fallback;
  }

  const chapter = read("chapter", FIELDS.chapter.default);
  const usual = defaults({ chapter, data: read("data", usualData(chapter)) });
  const state = /** @type {State} */ (Object.fromEntries(NAMES.map((name) => [name, read(name, usual[name])])));
  return { state, notices, isOutdated: usesSearch(state) && given.get("recipe") !== String(table.recipe) };
}
