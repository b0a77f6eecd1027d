/** What the frame offers to the pages in it, and asks of them. */

/** @import { UserData } from "../sources/record.js" */
/** @import { Data } from "../sources/types.js" */
/** @import { State } from "../state/state.js" */

/**
 * @template {State} [Own=State] the state of the open chapter
 * @typedef {object} App
 * @property {import("../state/store.js").Store<Own>} store
 * @property {import("../workers/pool.js").Pool} pool
 * @property {import("./notices.js").Notices} notices
 * @property {import("../sources/library.js").Library} library
 * @property {<Value>() => import("./runner.js").Slot<Value>} slot a new slot, which ends with the chapter
 * @property {<Value>(work: (signal: AbortSignal) => Promise<Value>) => Promise<Value>} meanwhile does work that must
 *   precede the next state, with the progress bar and its Cancel
 * @property {Facts} facts what the open chapter's figures show, by which its exercises are answered
 * @property {(file: UserData, state: State) => Promise<State>} receive adapts a state to a file that is new to its chapter
 * @property {() => void} refresh shows the present state again
 */

/** @typedef {{ element: HTMLElement, show(state: State): void }} Control */

/**
 * @template {State} [Own=State]
 * @typedef {object} Page a chapter that is open
 * @property {HTMLElement} element
 * @property {Control[]} controls for the side bar
 * @property {(state: Own, signal: AbortSignal, data: Data) => Promise<void>} update computes and draws; the signal fires when
 *   the state has moved on
 */

/**
 * @template {State} [Own=State]
 * @typedef {object} Chapter
 * @property {Text} text
 * @property {Record<string, string>} figures plain names by the `data-figure` of each, for embeds
 * @property {Record<string, string[]>} [leading] the side bar's controls that matter most to each figure, or to `any` other
 * @property {(state: Own) => number} solutions about how many times it solves its data
 * @property {(state: Own, data: Data) => import("../sources/limits.js").Size} [size] of what it solves, if not all the data
 * @property {(state: Own, data: Data) => string} command the command lines that give the same
 * @property {(app: App<Own>) => Page<Own>} open
 * @property {import("../state/state.js").Mend} [mend]
 */

/**
 * A chapter in the list of chapters. `receive` may adapt its settings to a file that is new to it.
 * @typedef {import("../state/state.js").Outline & { load(): Promise<{ chapter: Chapter<any> }>,
 *   receive?(app: App, file: UserData, state: State): Promise<State> }} Entry
 */

/** @typedef {Record<string, number>} Facts */

/**
 * A chapter's text.md, as the build leaves it. Its prose is HTML.
 * @typedef {{ name: string, title: string, html: string, exercises: Exercise[] }} Text
 */

/**
 * @typedef {object} Exercise
 * @property {string} figure the one to watch
 * @property {string} title
 * @property {string} question
 * @property {string} before the settings, as in a link
 * @property {string} after
 * @property {{ text: string, condition: string, expected: boolean }[]} choices `expected` is for the tests alone
 * @property {string} answer
 */

export {};
