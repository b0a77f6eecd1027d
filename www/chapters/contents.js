/** The table of contents, and two orders in which to teach the chapters. */

/** @import { Outline } from "../state/state.js" */

import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { chapterLink, partsOf } from "../ui/navigation.js";

/** Each step has its words and its chapters. */
const ORDERS = {
  "One lecture of 90 minutes": [
    ["The idea, 25 minutes", "start"],
    ["From links to clusters, 15 minutes", "spectral"],
    ["The problem, 15 minutes", "lambda"],
    ["The paper's answer, 20 minutes", "lab noise"],
    ["Its rivals, 15 minutes", "methods"],
  ],
  "Two weeks, with four lectures": [
    ["The basics", "start spectral lab"],
    ["Homework: make a method fail", "sandbox"],
    ["The paper's method", "lambda dual noise epsilon"],
    ["Homework: test its claims", "recovery faces ordering"],
    ["The field", "methods"],
    ["Real data", "damage motion"],
    ["Project: a rule or a data set of your own", "methods explore"],
  ],
};

const TEACHING = [
  "Set any figure up, and press </> in its corner. You get a snippet for Moodle, Canvas, Quarto, Jupyter or slides, with a question of your own.",
  "Each chapter ends in exercises. Students hand in one file each. Drop those on this page to get one table.",
  "Save as HTML gives the whole lab as one file, which works offline.",
];

/** @type {(chapters: Outline[], isForLecturer?: boolean) => void} */
export function showContents(chapters, isForLecturer) {
  const listed = partsOf(chapters).flatMap(({ title, own }) => {
    const items = own.map((one) => h("li", {}, chapterLink(one), " ", h("span", { class: "note" }, one.about)));
    return [h("h3", {}, title), h("ol", { start: chapters.indexOf(own[0]) + 1 }, ...items)];
  });
  /** @param {string[]} step */
  function item([words, names]) {
    const own = names.split(" ").flatMap((name) => chapters.filter((one) => one.name === name));
    return h("li", {}, `${words}: `, ...own.flatMap((one) => [", ", chapterLink(one)]).slice(1));
  }
  const orders = Object.entries(ORDERS).flatMap(([title, steps]) => [
    h("h3", {}, title),
    h("ol", {}, ...steps.map(item)),
  ]);
  const teaching = [h("h3", {}, "In your own course"), h("ol", {}, ...TEACHING.map((step) => h("li", {}, step)))];
  const columns = [isForLecturer ? teaching : listed, orders].map((parts) => h("section", {}, ...parts));
  const dialog = openDialog(isForLecturer ? "Teach with it" : "Contents", h("div", { class: "trio" }, ...columns));
  dialog.classList.add("contents");
  dialog.addEventListener("click", ({ target }) => target instanceof HTMLAnchorElement && dialog.close());
}
