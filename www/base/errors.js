/** The kinds of thing that are thrown. */

/** @typedef {{ label: string, run(): unknown }} Action */

/**
 * @param {string} code
 * @param {string} message
 */
export const failure = (code, message) => Object.assign(new Error(message), { code });

/** @param {unknown} error */
export const isAbort = (error) => error instanceof DOMException && error.name === "AbortError";

/**
 * What to throw when the work must wait for the user. It is shown as a question, not as an error.
 * @param {string} message
 * @param {Action} action
 */
export const waitFor = (message, action) => Object.assign(new Error(message), { action, waiting: true });
