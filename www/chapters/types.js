/** What a chapter is, and what it may use. */

/** @import { Data } from "../data/library.js" */
/** @import { State } from "../state/fields.js" */
/** @import { Control } from "../ui/controls.js" */

/**
 * @typedef {object} App
 * @property {import("../state/store.js").Store} store
 * @property {import("../core/pool.js").Pool} pool
 * @property {import("../ui/notices.js").Notices} notices
 * @property {import("../data/library.js").Library} library
 * @property {<Value>() => import("../runner.js").Slot<Value>} slot a new slot, which ends with the chapter
 * @property {() => void} refresh shows the present state again
 */

/**
 * @typedef {object} Page a chapter that is open
 * @property {HTMLElement} element
 * @property {Control[]} controls for the side bar
 * @property {(state: State, signal: AbortSignal, data: Data) => Promise<void>} update computes and draws; the signal fires when
 *   the state has moved on
 */

/**
 * @typedef {object} Chapter
 * @property {string} title
 * @property {Record<string, string>} figures plain names by the `data-figure` of each, for embeds
 * @property {(state: State) => number} solutions about how many times it solves its data
 * @property {(state: State, data: Data) => import("../data/limits.js").Size} [size] of what it solves, if not all the data
 * @property {(state: State, data: Data) => string} command the command lines that give the same
 * @property {(app: App) => Page} open
 * @property {(state: State) => { changes: Partial<State>, notice: string } | undefined} [mend] for values that are
 *   valid alone and not together
 */

export {};
