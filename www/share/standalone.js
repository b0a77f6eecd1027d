/** The whole lab as one HTML file. The build and "Save as HTML" both write it with this. */

import { through, toBase64 } from "../base/bytes.js";

const NOTHING = "function(){}";

/** Every part is compressed but `start`, which unpacks the others. @param {string} source */
const packed = async (source) =>
  `"${toBase64(await through(new TextEncoder().encode(source), new CompressionStream("gzip")))}"`;

/**
 * @param {object} contents
 * @param {string} contents.page index.html
 * @param {string} contents.style
 * @param {Record<string, string>} contents.parts the source of each part's function
 * @param {object} [contents.saved] the state and data to open on
 */
export async function standalone({ page, style, parts, saved }) {
  const script = (/** @type {string} */ body, attributes = "") => `<${"script"}${attributes}>${body}</${"script"}>\n`;
  // The style sheet is in the page, so its second copy is left out. So is the core for old links, which lead to the site.
  const sources = Object.entries({ ...parts, sheet: NOTHING, released: NOTHING });
  const code = await Promise.all(
    sources.map(async ([name, source]) => script(registration(name, name === "start" ? source : await packed(source)))),
  );
  // With every "<" escaped, no name or label can end the element or start another.
  const data = saved
    ? script(JSON.stringify(saved).replaceAll("<", "\\u003c"), ' type="application/json" id="saved"')
    : "";
  return page
    .replace(/ *<script defer.*\n/g, "")
    .replace(/<link rel="stylesheet".*/, () => `<style id="sheet">${style}</style>`)
    .replace(/<\/body>\s*<\/html>/, (end) => `${data}${code.join("")}${script("subspaceLabParts.start()")}${end}`);
}

/**
 * The script that makes a part known to www/start.js.
 * @param {string} name
 * @param {string} source
 */
export const registration = (name, source) => `(self.subspaceLabParts||={})["${name}"]=${source};`;
