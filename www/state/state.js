/** The page's state: the open chapter, and a value for each of its fields. */

/** @import { Field } from "./kinds.js" */

import { PAGE, SETTINGS } from "./fields.js";

/** @typedef {Record<string, Field<any>>} Fields */

/**
 * @template {Fields} Own
 * @typedef {{ [Name in keyof Own]: Own[Name]["default"] }} Values
 */

/**
 * What the page must know about a chapter before it loads the chapter's code: enough to read and write its links.
 * @typedef {object} Outline
 * @property {string} name of its folder, and of the chapter in links
 * @property {string} label its name in the navigation
 * @property {string} [about] what it teaches, for the table of contents
 * @property {string} [part] the name of the part of the course that begins with it
 * @property {Fields} fields those that it has beside `SETTINGS` and `PAGE`
 * @property {Record<string, unknown>} [defaults] where they differ from the fields' own
 * @property {Record<string, object>} [byData] further defaults for a built-in data set, or for any `file`
 * @property {"any" | "labelled"} [takes] the data that it works on, if that is not always the paper's model
 * @property {(state: any) => boolean} [usesSearch] whether `auto`, or a search for σ or ε, decides what it shows
 * @property {boolean} [keepsWork] whether the reader works on its result, so that the page returns to it if another is
 *   cancelled or fails
 * @property {number} [firstRecipe] the version of the searches when the chapter came. No link to it can be older
 * @property {(given: URLSearchParams) => void} [migrate] adds to a link of an earlier release what that took for granted
 * @property {(state: any) => string[]} [alwaysWritten] fields that its links show even at their defaults
 */

/** @typedef {{ chapter: Outline } & Values<typeof SETTINGS & typeof PAGE>} State what the state has in every chapter */

/**
 * The state in a chapter that has these fields of its own.
 * @template {Fields} Own
 * @typedef {State & Values<Own>} StateWith
 */

/** @typedef {StateWith<typeof import("./fields.js").CAMERA>} CameraState */

/**
 * Corrects values that are valid one by one but not together, and says what it did.
 * @typedef {(state: State) => { changes: Partial<State>, notice: string } | undefined} Mend
 */

/** @type {Record<string, Partial<State>>} the settings that suit each data set, in a chapter that takes any data */
const BY_DATA = {
  scene: { sigma: 0.03, epsilon: 0.01 },
  r3: { sigma: 0.05, epsilon: 0.01, density: 15 },
  digits: { sigma: 0.15, epsilon: 0.01, normalize: true },
  heads: { sigma: 0.1, epsilon: 0.01, normalize: true },
  file: { sigma: 0.1, epsilon: 0.01, normalize: true },
};

/**
 * All the fields of a chapter, in the order of its links.
 * @param {Outline} chapter
 * @returns {Fields}
 */
export const fieldsOf = (chapter) => ({ ...SETTINGS, ...chapter.fields, ...PAGE });

/** The data of a link that names none. @param {Outline} chapter */
export const usualData = (chapter) => String(chapter.defaults?.data ?? SETTINGS.data.default);

/**
 * The state that a link means when it names only its chapter and its data.
 * @param {Outline} chapter
 * @returns {State}
 */
export function defaults(chapter, data = usualData(chapter)) {
  const values = Object.entries(fieldsOf(chapter)).map(([name, field]) => [name, field.default]);
  const kind = Object.hasOwn(SETTINGS.data.choices ?? {}, data) ? data : "file";
  return {
    .../** @type {State} */ (Object.fromEntries(values)),
    ...chapter.defaults,
    ...(chapter.takes === "any" && BY_DATA[kind]),
    ...chapter.byData?.[kind],
    chapter,
    data,
  };
}

/**
 * Whether a chapter can work on a user's file.
 * @param {Outline} chapter
 * @param {{ classes: number | undefined }} file
 */
export const takesFile = ({ takes }, { classes = 0 }) => takes === "any" || (takes === "labelled" && classes > 1);

/** The fields that say how the page is shown. They stay when all other settings are replaced. @param {State} state */
export function showing({ embed, fit, slide, question, task, figure, hide, theme, answers }) {
  return { embed, fit, slide, question, task, figure, hide, theme, answers };
}

/** The fields that say which file of the user's is meant, and how it is read. @param {State} state */
export const fileFields = ({ data, name, fingerprint, files, read, points }) => ({
  data,
  name,
  fingerprint,
  files,
  read,
  points,
});

/** The values that turn an embed or a single figure back into the whole page. */
export const WHOLE = { embed: false, fit: false, slide: 1, figure: "", hide: "" };
