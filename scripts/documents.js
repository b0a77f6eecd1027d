/** Turns a chapter's Markdown with TeX into HTML with MathML. docs/chapters.md describes the format. */

/** @import { Token, TokenizerAndRendererExtension, Tokens } from "marked" */

import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Marked } from "marked";
import temml from "temml";
import { takeExercises } from "./exercises.js";

/** The glossary's entries, which are lines of the form `- **term**: meaning`. */
function glossary() {
  const source = readFileSync(new URL("../www/ui/glossary.md", import.meta.url), "utf8");
  const entries = [...source.matchAll(/^- \*\*(.+?)\*\*: (.+(?:\n {2}.+)*)/gm)];
  return Object.fromEntries(entries.map(([, term, meaning]) => [term, meaning.replace(/\s+/g, " ")]));
}

/** @param {string} content `term`, or `shown|term` */
function term(content) {
  const [shown, name = shown] = content.replace(/\s+/g, " ").split("|");
  if (!Object.hasOwn(glossary(), name)) throw new Error(`The glossary has no "${name}".`);
  return `<button type="button" class="term" data-term="${name}">${markdown.parseInline(shown)}</button>`;
}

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
    syntax("figure", "block", /^\{\{(\w[\w ]*)\}\} *(?:\n\n|\n?$)/, slot),
    syntax("fence", "block", /^::: *([\w ]*)(?:\n|$)/, () => ""),
    syntax("symbol", "inline", /\$([^$]+)\$/, mathml),
    syntax("value", "inline", /\{\{([\w.:-]+)\}\}/, slot),
    syntax("term", "inline", /\[\[([^\]]+)\]\]/, term),
  ],
  renderer: {
    link({ href, title, tokens }) {
      const address = encodeURI(href).replaceAll("&", "&amp;");
      const target = href.startsWith("#")
        ? `data-settings="${address.slice(1)}"${title ? ` data-promise="${title}"` : ""}`
        : `href="${address}" target="_blank" rel="noopener"`;
      return `<a ${target}>${this.parser.parseInline(tokens)}</a>`;
    },
  },
});

/**
 * Renders a chapter's text. The prose between two figures becomes a section, as does that between `::: kind` and `:::`.
 * @param {string} source
 */
export function render(source) {
  const { rest, exercises } = takeExercises(source);
  const tokens = markdown.lexer(rest.replace(/^:::/gm, "\n:::"));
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
  const inline = (/** @type {string} */ text) => String(markdown.parseInline(text));
  for (const exercise of exercises) {
    Object.assign(exercise, { question: inline(exercise.question), answer: inline(exercise.answer) });
    for (const choice of exercise.choices) choice.text = inline(choice.text);
  }
  return { title: heading.text, html, exercises };
}

/**
 * The characters that the formulas of a text need from the font. A browser shows a single letter in mathematical
 * italic, which Unicode counts as another character.
 * @param {string} source
 */
export function formulaSigns(source) {
  const signs = [...source.replaceAll("$$", "$").matchAll(/\$([^$]+)\$/g)]
    .map(([, tex]) => mathml(tex).replace(/<[^>]*>/g, ""))
    .join("");
  const italics = Array.from({ length: 0x1d718 - 0x1d434 }, (_, k) => 0x1d434 + k)
    .filter((code) => code < 0x1d468 || code >= 0x1d6e2)
    .map((code) => String.fromCodePoint(code));
  return signs + [...italics, "ℎ"].filter((letter) => signs.includes(letter.normalize("NFKC"))).join("");
}

/** @type {import("esbuild").Plugin} */
export const documents = {
  name: "documents",
  setup(build) {
    build.onLoad({ filter: /\.md$/ }, ({ path }) => {
      if (basename(path) === "glossary.md") return { contents: JSON.stringify(glossary()), loader: "json" };
      try {
        const text = { name: basename(dirname(path)), ...render(readFileSync(path, "utf8")) };
        const json = JSON.stringify(text);
        const font = json.includes("<math") ? 'import { addMathFont } from "../../ui/formulas.js"; addMathFont();' : "";
        return { contents: `${font}export default ${json}`, loader: "js", resolveDir: dirname(path) };
      } catch (error) {
        return { errors: [{ text: `${path}: ${Object(error).message}` }] };
      }
    });
  },
};
