/** `node scripts/exercise-sheet.js` writes docs/exercises.md from the chapters' texts. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import table from "../www/base/table.json" with { type: "json" };
import { takeExercises } from "./exercises.js";
import { root } from "./shell.js";

const read = (/** @type {string} */ path) => readFileSync(join(root, "www", "chapters", path), "utf8");

/** The chapters in their reading order, each with its text. It reads the list as text, since that imports browser code. */
export const course = () =>
  [...read("index.js").matchAll(/^ {2}\{\s+\.\.\.(\w+),/gm)].map(([, name]) => {
    const source = read(`${name}/text.md`);
    return { name, source, title: /^# (.+)/m.exec(source)?.[1], ...takeExercises(source) };
  });

/** @param {string} text */
const plain = (text) => text.replace(/\[\[(.+?)(\|.+?)?\]\]/g, "$1").replaceAll("\n", " ");

export function sheet() {
  const sections = course().map(({ name, title, exercises }) => {
    const recipe = read(`${name}/outline.js`).includes("usesSearch") && `recipe=${table.recipe}`;
    const items = exercises.map(({ title, question, before, choices }, k) => {
      const link = ["http://127.0.0.1:8080/#v=1", recipe, `chapter=${name}`, before, `exercise=${k + 1}`].filter(
        Boolean,
      );
      const options = choices.map(({ text }) => `   - ${plain(text)}\n`).join("");
      return `${k + 1}. [${title}](${link.join("&")}). ${plain(question)}\n${options}`;
    });
    return `## ${title}\n\n${items.join("")}`;
  });
  return `# Exercise sheet

Predict first. Each link sets its figure up, and the page then computes the answer. For a class, replace
\`http://127.0.0.1:8080/\` with your copy's address. \`node scripts/exercise-sheet.js\` writes this sheet from the chapters.

${sections.join("\n")}`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(join(root, "docs", "exercises.md"), sheet());
