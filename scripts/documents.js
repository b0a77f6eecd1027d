/** Turns a chapter's Markdown with TeX into HTML with MathML. docs/architecture.md describes the format. */

/** @import { Token, TokenizerAndRendererExtension, Tokens } from "marked" */

import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Marked } from "marked";
import temml from "temml";

/**
 * Inline styles are dropped, since a strict Content-Security-Policy forbids them.
 * @param {string} tex
 */
const mathml = (tex) => temml.renderToString(tex, { throwOnError: true }).replace(/ (style|class)="[^"]*"/g, "");

/**
 * @param {string} name
 * @param {"block" | "inline"} level
 * @param {RegExp} pattern
 * @param {(content: string) => string} render gets what the pattern's group holds
 * @returns {TokenizerAndRendererExtension}
 */
const syntax = (name, level, pattern, render) => ({
  name,
  level,
  start: (source) => (level === "inline" ? pattern.exec(source)?.index : undefined),
  tokenizer(source) {
    const found = pattern.exec(source);
    return found?.index === 0 ? { type: name, raw: found[0], content: found[1] } : undefined;
  },
  renderer: ({ content }) => render(content),
});

const slot = (/** @type {string} */ name) => `<slot name="${name}"></slot>`;

const markdown = new Marked({
  extensions: [
    syntax(
      "formula",
      "block",
      /^\$\$([^$]+)\$\$/,
      (tex) => `<div class="formula">${mathml(`\\displaystyle ${tex}`)}</div>`,
    ),
    syntax("figure", "block", /^\{\{(\w+)\}\} *(?:\n\n|\n?$)/, slot),
    syntax("fence", "block", /^::: *([\w ]*)(?:\n|$)/, () => ""),
    syntax("symbol", "inline", /\$([^$]+)\$/, mathml),
    syntax("value", "inline", /\{\{(\w+)\}\}/, slot),
  ],
  renderer: {
    link({ href, tokens }) {
      const address = encodeURI(href).replaceAll("&", "&amp;");
      const target = href.startsWith("#")
        ? `data-settings="${address.slice(1)}"`
        : `href="${address}" target="_blank" rel="noopener"`;
      return `<a ${target}>${this.parser.parseInline(tokens)}</a>`;
    },
  },
});

/**
 * The text between two figures is a section, as is that between `::: kind` and `:::`.
 * @param {string} source
 */
export function render(source) {
  const tokens = markdown.lexer(source);
  /** @type {Token[]} */
  const run = [];
  let [html, kind] = ["", ""];
  const endSection = () => {
    const content = markdown.parser(run.splice(0)).trim();
    if (content) html += `<section class="${`prose ${kind}`.trim()}">${content}</section>`;
  };
  for (const token of tokens) {
    if (token.type === "fence" || token.type === "figure") endSection();
    if (token.type === "fence") kind = token.content;
    else if (token.type === "figure") html += markdown.parser([token]);
    else run.push(token);
  }
  endSection();
  const heading = /** @type {Tokens.Heading | undefined} */ (tokens.find((token) => token.type === "heading"));
  if (heading?.depth !== 1) throw new Error('A chapter starts with its title, as "# Title".');
  return { title: heading.text, html };
}

/** @type {import("esbuild").Plugin} */
export const documents = {
  name: "documents",
  setup(build) {
    build.onLoad({ filter: /\.md$/ }, ({ path }) => {
      try {
        const text = { name: basename(dirname(path)), ...render(readFileSync(path, "utf8")) };
        return { contents: JSON.stringify(text), loader: "json" };
      } catch (error) {
        return { errors: [{ text: `${path}: ${Object(error).message}` }] };
      }
    });
  },
};
