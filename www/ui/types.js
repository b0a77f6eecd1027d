/** What the page gives to a chapter, and what it asks of one. docs/chapters.md explains them by example. */

/** @import { UserData } from "../sources/record.js" */
/** @import { Data } from "../sources/types.js" */
/** @import { Mend, Outline, State } from "../state/state.js" */

/**
 * @template {State} [Own=State] the state of the open chapter
 * @typedef {object} App
 * @property {import("../state/store.js").Store<Own>} store
 * @property {import("../workers/pool.js").Pool} pool
 * @property {import("../workers/pool.js").Pool} analyst the one worker that holds an analysis
 * @property {import("./notices.js").Notices} notices
 * @property {import("../sources/library.js").Library} library
 * @property {import("../state/answers.js").Answers} answers
 * @property {Entry[]} chapters those of the course
 * @property {() => void} showHomework
 * @property {<Value>() => import("./runner.js").Slot<Value>} slot makes a cache for one piece of work, which lasts until
 *   the chapter closes
 * @property {(show: (state: Own) => void) => void} watch calls back with each new state, before anything is computed for it
 * @property {<Value>(work: (signal: AbortSignal) => Promise<Value>) => Promise<Value>} errand does work that the
 *   user has asked for, with the progress bar. Only Cancel ends it
 * @property {(file: UserData, state: State) => Promise<State>} receive adapts a state to a file that is new to its chapter
 * @property {(state: State, shown: { selection: number[], labels: number[], named: [number, string][] }) => void} [tellNotebook]
 *   exists only in the page that the Python package shows in a notebook
 * @property {() => Own} shownState the last state whose result was on the screen
 * @property {() => Contents["adding"]} adding that of the open chapter
 * @property {() => void} refresh shows the present state again
 */

/**
 * A chapter in the list of chapters. Its `receive` can adapt its settings to a file that is new to it.
 * @typedef {Outline & { load(): Promise<{ chapter: Chapter<any> }>,
 *   receive?(app: App, file: UserData, state: State): Promise<State> }} Entry
 */

/**
 * @template {State} [Own=State]
 * @typedef {object} Chapter
 * @property {Text} text
 * @property {(app: App<Own>) => Contents} open makes its controls and figures
 * @property {(state: Own, data: Data) => string} command the command lines that give the same results
 * @property {(state: Own) => number} solutions about how many times it clusters its data, to foresee long work
 * @property {(state: Own, data: Data) => import("../sources/limits.js").Size} [size] of what it clusters, if that is not all the data
 * @property {(app: App<Own>, state: Own, signal: AbortSignal) => Promise<Data>} [dataOf] if it makes its own points
 * @property {Mend} [mend]
 */

/**
 * @typedef {object} Contents
 * @property {HTMLElement[]} [controls] for the side bar
 * @property {Figure[]} figures in the order in which a lecture steps through them
 * @property {string[]} [leading] for the figures that name no leading controls of their own
 * @property {Part[]} [phrases] computed text that stands outside the figures
 * @property {{ accepts(data: UserData): boolean, add(data: UserData, read: string, files: string): Promise<void>,
 *   applyModel(model: import("../workers/examine.js").Loaded): Promise<void> }} [adding] how it takes further points, or a saved model
 * @property {string} [kind] a class for the style sheet, in place of the usual style of a lesson
 */

/**
 * @template {State} Own
 * @typedef {object} Job
 * @property {Own} state
 * @property {Data} data the points that the state names
 * @property {AbortSignal} signal fires when the state has changed again
 * @property {(value: any) => Promise<void>} preview shows a partial result while the work goes on
 */

/**
 * Computes what a figure shows. It runs once for each state, however many figures share it.
 * @template {State} Own
 * @template Value
 * @typedef {(job: Job<Own>) => Promise<Value>} Compute
 */

/**
 * Anything computed that a chapter's text places as `{{name}}`.
 * @typedef {object} Part
 * @property {string} name
 * @property {HTMLElement} element
 * @property {Compute<any, any>} data
 * @property {(value: any, state: any) => unknown} show may return a promise
 * @property {(value: any, state: any) => Facts} [facts]
 */

/** @typedef {Part & { title: string, leading?: string[], width: number }} Figure `createFigure` makes it */

/** @typedef {Record<string, number>} Facts numbers that the figures show, by which exercises are answered */

/**
 * A chapter's text.md, after the build has turned its prose into HTML.
 * @typedef {{ name: string, title: string, html: string, exercises: Exercise[] }} Text
 */

/**
 * @typedef {object} Exercise
 * @property {string} figure the one to watch
 * @property {string} title
 * @property {string} question
 * @property {string} before the settings before the reader predicts, written as in a link
 * @property {string} after
 * @property {{ text: string, condition: string, expected: boolean }[]} choices `expected` marks the one that the figure bears out
 * @property {string} answer
 */

export {};
