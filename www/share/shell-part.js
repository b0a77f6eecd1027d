/** The page and its style sheet as text, for "Save as HTML". */

import html from "../generated/page.txt";
import css from "../generated/style.txt";

/** @type {{ page: string, style: string }} */
export const shell = { page: html, style: css };
