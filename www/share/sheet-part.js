/** The style sheet as text, for "Save as HTML". */

import css from "../generated/style.txt";

/** @type {string | undefined} a saved page has it in its head instead */
export const style = css;
