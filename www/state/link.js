/** Writes the state as the fragment of a link, and reads it back. docs/links.md describes the format. */

/** @import { Field } from "./kinds.js" */
/** @import { Outline, State } from "./state.js" */

import { quoted } from "../base/format.js";
import table from "../base/table.json" with { type: "json" };
import { SETTINGS } from "./fields.js";
import { choice } from "./kinds.js";
import { defaults, fieldsOf, usualData } from "./state.js";

export const VERSION = 1;

/** The chapter that opens when a link names none. */
const HOME = "lab";

export const OUTDATED =
  "This link was made with an earlier version. Its data and settings are the same, but the clusters may differ.";

/** @param {unknown} value */
const spelled = (value) => String(typeof value === "boolean" ? Number(value) : value);

/** @param {unknown} value */
const escaped = (value) => encodeURIComponent(spelled(value)).replace(/%2C|%2F|%3A/g, decodeURIComponent);

/**
 * A later release may correct the answer of a search, so a link that uses one carries the search's version as `recipe`.
 * @template {State} Own
 * @param {Own} state
 */
export function writeLink(state) {
  const { chapter } = state;
  const usual = { ...defaults(chapter, state.data), data: usualData(chapter) };
  const always = chapter.alwaysWritten?.(state) ?? [];
  const settings = Object.keys(fieldsOf(chapter))
    .filter((name) => Reflect.get(state, name) !== Reflect.get(usual, name) || always.includes(name))
    .map((name) => `&${name}=${escaped(Reflect.get(state, name))}`);
  const recipe = chapter.usesSearch?.(state) ? `&recipe=${table.recipe}` : "";
  return `#v=${VERSION}${recipe}&chapter=${chapter.name}${settings.join("")}`;
}

/**
 * A text that is the same for two states exactly when they ask for the same result, however it is shown.
 * @param {State} state
 */
export function problemOf(state) {
  const viewing = Object.entries(fieldsOf(state.chapter)).filter(([, field]) => field.isViewing);
  return writeLink({ ...state, ...Object.fromEntries(viewing.map(([name, field]) => [name, field.default])) });
}

/**
 * The same, whatever file the points came from and however it was read.
 * @param {State} state
 */
export const resultOf = (state) =>
  problemOf(state.fingerprint ? { ...state, name: "", files: "", read: "", points: "" } : state);

/**
 * The files whose points a state's edits add. docs/links.md describes that text.
 * @param {State & { edits?: string }} state
 */
export const additionsIn = ({ edits = "" }) =>
  Array.from(edits.matchAll(/\/add:\d+:[\d,]*::([^:/]*)/g), ([, texts]) => {
    const plain = texts.split(",").map((text) => text.replace(/!([0-3])/g, (_, k) => "!/:,"[k]));
    const [fingerprint, name = "", read = "", files = ""] = plain;
    return { fingerprint, name, read, files };
  });

/**
 * What a state must forget when its clusters may be other ones than those that were named and picked, with a notice that
 * gives the names back to the user.
 * @param {State & { names?: string }} state
 * @returns {{ changes: Partial<State & { names: string, pick: string }>, notices: string[] }}
 */
export function forgetClusters(state) {
  const names = Object.values(JSON.parse(state.names || "{}"));
  return {
    changes: state.names === undefined ? {} : { names: "", pick: "" },
    notices: names.length > 0 ? [leftOff(names)] : [],
  };
}

/** @param {string[]} names */
const leftOff = (names) =>
  `These names belonged to the earlier clusters, and were left off: ${names.map(quoted).join(", ")}.`;

/**
 * Any text gives a valid state. The notices tell the user what could not be used.
 * @param {string} fragment
 * @param {Outline[]} chapters
 * @returns {{ state: State, notices: string[], isOutdated: boolean }}
 */
export function readLink(fragment, chapters) {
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
  // Links that earlier releases wrote can carry a field of another chapter. It has no effect, and gets no notice.
  const known = new Set(["v", "recipe", "chapter", ...chapters.flatMap((chapter) => Object.keys(fieldsOf(chapter)))]);
  const unknown = [...new Set(given.keys())].filter((name) => !known.has(name));
  if (unknown.length > 0)
    notices.push(`The link's ${unknown.slice(0, 4).map(quoted).join(", ")} is no setting, and was left out.`);

  /** @type {<Value>(name: string, field: Field<Value>, fallback: Value) => Value} */
  function read(name, field, fallback) {
    const text = given.getAll(name).at(-1);
    given.delete(name);
    const value = text === undefined ? fallback : field.parse(text);
    if (value === undefined) {
      const used = spelled(fallback) || "none";
      notices.push(`The link's ${name} must be ${field.expected}, not ${quoted(text ?? "")}. Using ${used}.`);
    }
    return value ?? fallback;
  }

  const labels = Object.fromEntries(chapters.map(({ name, label }) => [name, label]));
  const name = read("chapter", choice("chapter", HOME, labels), HOME);
  const chapter = chapters[Object.keys(labels).indexOf(name)];
  // Every release writes `v`, so a link without it was typed for this one.
  const isWritten = given.has("v");
  if (isWritten) chapter.migrate?.(given);
  const state = defaults(chapter, read("data", SETTINGS.data, usualData(chapter)));
  for (const [name, field] of Object.entries(fieldsOf(chapter)))
    Reflect.set(state, name, read(name, field, Reflect.get(state, name)));
  const recipe = given.get("recipe") ?? String(isWritten ? chapter.firstRecipe : table.recipe);
  // Edits bring their clusters with them.
  const isOpen = !!chapter.usesSearch?.(state) && !Reflect.get(state, "edits");
  return { state, notices, isOutdated: isOpen && recipe !== String(table.recipe) };
}
