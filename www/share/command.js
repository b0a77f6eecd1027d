/** The command lines that reproduce what the page shows. */

/** @import { Options } from "../base/types.js" */
/** @import { State } from "../state/state.js" */

import { isSynthetic, modelOf } from "../sources/library.js";

/**
 * Quotes a user's text so that a POSIX shell reads it as one word.
 * @param {string} text
 */
const word = (text) => (/^[\w.,/=:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** A file name that cannot be taken for a flag. @param {string} name */
const path = (name) => word(name.startsWith("-") ? `./${name}` : name);

/** @param {Record<string, unknown>} values true is a bare flag; false and undefined are left out */
export const flags = (values) =>
  Object.entries(values)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(
      ([name, value]) =>
        ` --${name.replaceAll("_", "-")}${value === true ? "" : `${String(value).startsWith("-") ? "=" : " "}${word(String(value))}`}`,
    )
    .join("");

/**
 * @param {State} state
 * @param {Options & Record<string, unknown>} options and any other flags
 * @param {string | false} [source] the command that prints the data, unless that is the user's file
 */
export function clusterCommand(state, { normalize, ...options }, source = builtInCommand(state), verb = "cluster") {
  const rest = flags({ ...options, "no-normalize": normalize === false });
  return source ? `${source} | subspace-lab ${verb} -${rest}` : `subspace-lab ${verb} ${fileArguments(state)}${rest}`;
}

/** The command that prints the state's data, if that is built in. @param {State} state */
export function builtInCommand(state) {
  const { data, sigma, seed, people, digits } = state;
  if (isSynthetic(state)) return `subspace-lab generate${flags(modelOf(state))}`;
  if (data === "scene") return `subspace-lab generate${flags({ scene: true, sigma, seed })}`;
  if (data === "heads") return `subspace-lab generate${flags({ heads: people, seed })}`;
  return data === "digits" && `subspace-lab generate${flags({ digits })}`;
}

/** The name that the file at this address gets when it is downloaded. @param {string} address */
function hostedName(address) {
  const name =
    address
      .replace(/[?#].*/, "")
      .split("/")
      .at(-1) ?? "";
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/**
 * The user's file, and the flags that say how it is read.
 * @param {State} state
 */
export function fileArguments(state) {
  const {
    skip = [],
    keep = [],
    header,
    ...said
  } = /** @type {import("../base/types.js").Reading} */ (JSON.parse(state.read || "{}"));
  const columns = [...skip.map((name) => flags({ skip: name })), ...keep.map((name) => flags({ keep: name }))].join("");
  return (
    (state.files ? state.files.split("|") : [state.name || hostedName(state.data) || "FILE"]).map(path).join(" ") +
    flags({ ...said, header: header === undefined ? undefined : String(header) }) +
    columns
  );
}

/**
 * @template {State} Own
 * @param {Own} state
 * @param {(keyof Own)[]} names the fields that the experiment reads, beside the model's size
 * @param {Record<string, unknown>} [more]
 * @param {string} [study] its name, if that is not the chapter's
 */
export function experimentCommand(state, names, more = {}, study = state.chapter.name) {
  const all = /** @type {(keyof Own)[]} */ (["subspaces", "dim", "ambient", "density", "seed", ...names]);
  return `subspace-lab experiment ${study}${flags({ ...Object.fromEntries(all.map((name) => [name, state[name]])), ...more })}`;
}
