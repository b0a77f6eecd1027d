/** The dialog in which a lecturer makes an embed. */

/** @import { App, Chapter } from "../ui/types.js" */
/** @import { State } from "../state/state.js" */

import { PAGE } from "../state/fields.js";
import { defaults, fieldsOf, WHOLE } from "../state/state.js";
import { openCopy } from "../ui/copy.js";
import { copyable, openDialog } from "../ui/dialog.js";
import { button, fill, h, options, rich, setPressed } from "../ui/dom.js";
import { controlsIn } from "../ui/withhold.js";
import { addressOf, localRemark, shareable } from "./link.js";
import { HOSTS } from "./snippets.js";

/** @type {Record<string, number[]>} the preview's width and height. Without a height, it has the snippet's. */
const SIZES = { Column: [700], Slide: [1280, 720], Phone: [360] };
const HEIGHT = { plain: 520, withText: 600 };

/** What a control that is no field says on its buttons. @type {(parent: HTMLElement, name: string) => string} */
function wordsOn(parent, name) {
  const buttons = parent.querySelectorAll(`button[data-control=${name}], [data-control=${name}] button`);
  const words = Array.from(buttons, (own) => own.getAttribute("aria-label") ?? own.textContent);
  return [...new Set(words)].filter(Boolean).slice(0, 3).join(", ") || name;
}

/**
 * The names and the words of the controls that an embed of a figure has in any of these states. They are read from copies that are
 * never shown.
 * @type {(app: App, chapter: Chapter, states: State[], figure: string) => [string, string][]}
 */
function controlsOf(app, chapter, states, figure) {
  const names = states.flatMap((state) => {
    const { controls = [], figures } = openCopy(app, chapter, { ...state, fit: true }).contents;
    const shown = figures.filter(({ name, element }) => (figure ? name === figure : !element.parentElement));
    const all = h("div", {}, ...controls, ...shown.map(({ element }) => element));
    return controlsIn(all).map(
      (name) => /** @type {const} */ ([name, fieldsOf(state.chapter)[name]?.label ?? wordsOn(all, name)]),
    );
  });
  return [...new Map(names)];
}

/** Whether the page's present data leaves a figure with nothing to draw. @param {string} name */
const isBlank = (name) => !document.querySelector(`main [data-figure=${name}]:not([hidden]) .panels > :not([hidden])`);

/** A live preview of the embed at one of those sizes, scaled down to fit the dialog. */
function createPreview() {
  const holder = h("div", { class: "preview" });
  let [frame, size, height] = [h("iframe"), "Column", HEIGHT.plain];
  const buttons = Object.keys(SIZES).map((name) => button(name, () => choose(name)));

  /** @param {string} name */
  function choose(name = size) {
    size = name;
    for (const own of buttons) setPressed(own, own.textContent === name);
    const [width, tall] = [SIZES[name][0], SIZES[name][1] ?? height];
    const scale = Math.min(1, holder.clientWidth / width, holder.clientHeight / tall);
    Object.assign(frame.style, { width: `${width}px`, height: `${tall}px`, scale });
  }
  new ResizeObserver(() => choose()).observe(holder);

  return {
    element: h(
      "div",
      { class: "previewing" },
      h("div", { class: "buttons control-toggles", role: "group", "aria-label": "Size of the preview" }, ...buttons),
      holder,
    ),
    choose,
    /** @param {import("./snippets.js").Embed} embed */
    show(embed) {
      // A new frame each time, since changing one frame's address would add to the history.
      if (frame.getAttribute("src") !== embed.address) {
        frame = h("iframe", { src: embed.address, title: "Preview", sandbox: "allow-scripts" });
        fill(holder, frame);
      }
      height = embed.height;
      choose();
    },
  };
}

/**
 * @param {App} app
 * @param {string} inView the figure that the lecturer was looking at
 */
export async function openEmbedDialog(app, inView) {
  const entries = app.chapters;
  const present = await shareable(app, true, false);
  const loaded = await Promise.all(entries.map((entry) => entry.load()));
  const course = Object.fromEntries(entries.map(({ name }, k) => [name, loaded[k].chapter]));
  let { state } = present;
  /** @type {(name: string, choices: string[][]) => HTMLSelectElement} */
  const menu = (name, choices) => h("select", { name }, ...options(choices));
  const chapters = menu(
    "chapter",
    entries.map(({ name, label }) => [name, label]),
  );
  const hosts = menu(
    "host",
    Object.entries(HOSTS).map(([name, { label }]) => [name, label]),
  );
  const [themes, parts] = [menu("theme", Object.entries(PAGE.theme.choices ?? {})), menu("part", [])];
  const question = h(
    "textarea",
    { name: "question", rows: 2, maxlength: 240, placeholder: "Optional" },
    state.question,
  );
  const [ticks, advice] = [h("div", { class: "ticks" }), h("p", { class: "note" })];
  const [preview, snippet] = [createPreview(), copyable("Snippet", "")];

  /** @type {Set<string>} the controls that the lecturer has unticked */
  const hidden = new Set();

  /** The figure that is chosen, with its exercise if there is one, and the states in which it will be shown. */
  function chosen() {
    const exercise = course[state.chapter.name].text.exercises[Number(parts.value) - 1];
    const links = exercise && [exercise.before, exercise.after];
    const states = links?.map((link) => app.store.stateOf(`chapter=${state.chapter.name}&${link}`)) ?? [state];
    return { exercise, states, figure: exercise?.figure ?? parts.value };
  }

  function listControls() {
    const { states, figure } = chosen();
    /** @param {string[]} control */
    function tick([name, words]) {
      const onchange = () => hidden.delete(name) || hidden.add(name);
      const box = h("input", { type: "checkbox", value: name, checked: !hidden.has(name), onchange });
      return h("label", { class: "tick" }, box, h("span", {}, ...rich(words)));
    }
    fill(ticks, ...controlsOf(app, course[state.chapter.name], states, figure).map(tick));
  }

  /** @returns {import("./snippets.js").Embed} */
  function embed() {
    const [{ text }, { exercise, states, figure }] = [course[state.chapter.name], chosen()];
    const shown = {
      ...{ ...states[0], ...WHOLE, embed: true, fit: true, figure, exercise: exercise ? Number(parts.value) : 0 },
      hide: [...ticks.querySelectorAll("input")].flatMap((box) => (box.checked ? [] : box.value)).join(),
      question: question.value.trim(),
      task: "",
      theme: PAGE.theme.parse(themes.value) ?? "auto",
    };
    const title = [text.title, exercise?.title ?? (figure && parts.selectedOptions[0].text)]
      .filter(Boolean)
      .join(" · ");
    return { address: addressOf(shown), title, height: exercise || shown.question ? HEIGHT.withText : HEIGHT.plain };
  }

  function write() {
    snippet.area.value = HOSTS[hosts.value].write(embed());
    advice.textContent = [
      HOSTS[hosts.value].advice,
      state === present.state && !chosen().exercise && present.remark,
      localRemark() && `${localRemark()} Publish the site and embed from there.`,
    ]
      .filter(Boolean)
      .join(" ");
  }

  function chooseChapter() {
    const chapter = entries[chapters.selectedIndex];
    const { text } = course[chapter.name];
    state = chapter === present.state.chapter ? present.state : defaults(chapter);
    const figures = openCopy(app, course[chapter.name], state)
      .contents.figures.filter(({ name }) => state !== present.state || !isBlank(name))
      .map(({ name, title }) => [name, title]);
    const exercises = text.exercises.map(({ title }, k) => [`${k + 1}`, `${k + 1}. ${title}`]);
    fill(
      parts,
      h("optgroup", { label: "Figures" }, ...options([...figures, ["", "all, one at a time"]])),
      h("optgroup", { label: "Exercises" }, ...options(exercises)),
    );
    if (state === present.state && !isBlank(inView))
      parts.value = text.exercises[state.exercise - 1]?.figure === inView ? String(state.exercise) : inView;
    listControls();
  }

  /** @type {(label: string, input: HTMLElement) => HTMLElement} */
  const field = (label, input) => h("label", { class: "field" }, label, input);
  const more = h(
    "details",
    {},
    h("summary", {}, "More"),
    field("Chapter", chapters),
    field("Colours", themes),
    h("fieldset", {}, h("legend", {}, "Controls that students get"), ticks),
  );
  const form = h(
    "div",
    { class: "form" },
    field("Show", parts),
    field("Your question", question),
    field("Paste into", hosts),
    snippet.element,
    advice,
    more,
  );
  openDialog("Embed in a course page", h("div", { class: "embedding" }, preview.element, form)).classList.add("widest");
  chapters.value = state.chapter.name;
  chapters.addEventListener("change", chooseChapter);
  parts.addEventListener("change", listControls);
  hosts.addEventListener("change", () => preview.choose(hosts.value === "reveal" ? "Slide" : "Column"));
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let typing;
  /** @param {number} wait */
  function refresh(wait) {
    write();
    clearTimeout(typing);
    typing = setTimeout(() => preview.show(embed()), wait);
  }
  question.addEventListener("input", () => refresh(600));
  form.addEventListener("change", () => refresh(0));
  chooseChapter();
  write();
  preview.show(embed());
}
