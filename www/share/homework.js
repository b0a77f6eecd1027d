/** Writes a student's homework as one HTML file. It runs no script and loads nothing, so it opens anywhere. */

/** @import { Task } from "../import/homework.js" */

import { VERSION } from "../import/homework.js";
import { HOMEWORK } from "../state/answers.js";
import { h } from "../ui/dom.js";

/** @typedef {{ label: string, link: string, picture?: string, words: string }} Plate without a picture, `words` says why */

/** @typedef {{ task: Task, question?: HTMLElement, outcome?: HTMLElement, plates: Plate[] }} Section */

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

const STYLE = `body{max-width:52rem;margin:2rem auto;padding:0 1rem;font:1rem/1.5 system-ui,sans-serif;color:#1b1e25;background:#fff}
section{margin-top:2rem;border-top:1px solid #ccd}h2{font-size:1.15rem}figure{margin:1rem 0;break-inside:avoid}
img{display:block;width:100%;border:1px solid #dde;border-radius:.5rem}figcaption{font-size:.85rem;color:#556}
blockquote{margin:1rem 0;padding:.25rem 1rem;border-left:4px solid #5a3fd0;background:#f6f4ff;white-space:pre-wrap}
h1,h2,blockquote,a{overflow-wrap:anywhere}code{font:inherit;font-weight:600}`;

/** @param {Section} section */
function sectionOf({ task, question, outcome, plates }) {
  const changed = task.first && ` At first I predicted: ${task.first}.`;
  const section = h(
    "section",
    {},
    h("h2", {}, task.title),
    question,
    task.prediction && h("p", {}, "My prediction: ", h("strong", {}, task.prediction), ".", changed),
    outcome,
    task.note && h("blockquote", {}, task.note),
    ...plates.map(({ label, link, picture, words }) =>
      h(
        "figure",
        {},
        picture && h("img", { src: picture, alt: words }),
        h("figcaption", {}, `${label}. `, !picture && `${words} `, h("a", { href: link }, "Open it in the lab")),
      ),
    ),
  );
  // On the page these are buttons that explain a word.
  for (const term of section.querySelectorAll(".term")) term.replaceWith(...term.childNodes);
  return section;
}

/** @type {(name: string, sections: Section[], answers: object) => string} */
export function homeworkFile(name, sections, answers) {
  const saved = `${new Date().toISOString().slice(0, 16).replace("T", " ")} UTC`;
  const title = name ? `Homework of ${name}` : "Homework";
  // With every "<" escaped, no note can end the element or start another.
  const record = JSON.stringify({ version: VERSION, name, saved, tasks: sections.map(({ task }) => task), answers });
  const head = h(
    "head",
    {},
    h("meta", { charset: "utf-8" }),
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("meta", { "http-equiv": "Content-Security-Policy", content: POLICY }),
    h("title", {}, title),
    h("style", {}, STYLE),
    h("script", { type: "application/json", id: "homework" }, record.replaceAll("<", "\\u003c")),
  );
  const lead = h(
    "p",
    {},
    `Saved from Subspace Lab on ${saved}. Drop it on the lab to go on with it, or a class's files to get them as one table.`,
  );
  const body = h("body", {}, h("h1", {}, title), lead, ...sections.map(sectionOf));
  return `${HOMEWORK} lang="en">${head.outerHTML}${body.outerHTML}</html>`;
}
