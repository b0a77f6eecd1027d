/** The front page: the problem in one figure, the paper's method behind one button, and three ways on. */

/** @import { App, Chapter } from "../ui/types.js" */
/** @import { State } from "./outline.js" */

import { counted, percent } from "../base/format.js";
import opening from "../generated/opening.json" with { type: "json" };
import { clusterCommand, flags } from "../share/command.js";
import { roomOf } from "../sources/library.js";
import { writeLink } from "../state/link.js";
import { button, h } from "../ui/dom.js";
import { createFigure } from "../ui/figure.js";
import { createSolver } from "../views/picture.js";
import { BY_DISTANCE, BY_SUBSPACE, ROOM } from "./setting.js";
import { createTangle } from "./tangle.js";
import text from "./text.md";

/** @typedef {{ ccr: number, found?: import("../views/picture.js").Picture }} Outcome */

/** @param {Outcome} outcome */
function say({ ccr, found }) {
  const right = `**${percent(ccr)}**`;
  return found
    ? `Each point links to the few others that add up to it. Strong links stay within a shape, and ${right} of the points are sorted right.`
    : `These ${counted(opening.places.length / 3, "point")} in 3-D lie on a plane and two lines. The usual method, k-means, goes by distance and sorts only ${right} of them right.`;
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: () => 1,
  dataOf: async () => roomOf(ROOM),
  command: (state) =>
    clusterCommand(state, state.found ? BY_SUBSPACE : BY_DISTANCE, `subspace-lab generate --scene${flags(ROOM)}`),
  open(app) {
    const tangle = createTangle(opening.places);
    const solve = createSolver(app);
    const action = button("", () => app.store.set({ found: !app.store.state.found }, { step: true }));
    app.watch(({ found }) => {
      action.textContent = found ? "Tangle them again" : "Untangle the points";
      action.classList.toggle("primary", !found);
    });
    const figure = createFigure(app, {
      name: "tangle",
      title: "a plane and two lines",
      size: { smallest: [18, 17], tallest: 34, reserve: 27, onPhone: 20 },
      controls: [action],
      /** @returns {Promise<Outcome>} */
      async data({ state, data }) {
        if (!state.found) return opening;
        const [found] = await solve(data, [BY_SUBSPACE]);
        return { ccr: found.result.metrics.ccr ?? 0, found };
      },
      panels: [tangle.element],
      caption: say,
      facts: ({ ccr }) => ({ ccr }),
      draw: ({ found }, _, caption) => tangle.show(found, caption),
    });
    return { figures: [figure], phrases: [waysOn(app)], kind: "front" };
  },
};

/** The phrase `{{ways}}`. @type {(app: App<State>) => import("../ui/types.js").Part} */
function waysOn(app) {
  /** @type {(title: string, about: string) => HTMLElement[]} */
  const words = (title, about) => [h("strong", {}, title), h("span", {}, about)];
  const linkTo = (/** @type {string} */ name) => writeLink(app.store.stateOf(`chapter=${name}`));
  const element = h(
    "nav",
    { class: "ways-on", "aria-label": "Ways on" },
    h(
      "a",
      { class: "card", href: linkTo("start") },
      ...words("Learn", "An interactive course for beginners, with exercises."),
    ),
    h(
      "a",
      { class: "card", href: linkTo("explore") },
      ...words("Try your own data", "Drop a CSV or Excel file, texts or images. They stay on your device."),
    ),
    h(
      "button",
      { type: "button", class: "card", onclick: () => app.notices.attempt(teach) },
      ...words("Teach with it", "Lesson plans, and interactive diagrams for your course page."),
    ),
  );
  async function teach() {
    (await import("../chapters/contents.js")).showContents(app.chapters, true);
  }
  return { name: "ways", element, data: async () => {}, show() {} };
}
