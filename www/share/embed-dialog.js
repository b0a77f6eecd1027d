/** The dialog in which a lecturer makes an embed. */

/** @import { App, Chapter } from "../ui/types.js" */
/** @import { Name, State } from "../state/fields.js" */

import { defaults, FIELDS, usualData } from "../state/fields.js";
import { copyable, openDialog } from "../ui/dialog.js";
import { fill, h, rich } from "../ui/dom.js";
import { addressOf, shareable } from "./link.js";

const SANDBOX = "allow-scripts allow-downloads allow-popups allow-popups-to-escape-sandbox";
/** The preview is laid out at the width of a course page's column, and shown smaller. */
const PREVIEW_WIDTH = 900;

/**
 * The controls that a chapter offers in this state. They are read from a page that is built and never shown.
 * @param {App} app
 * @param {Chapter} chapter
 * @param {State} state
 */
function controlsOf(app, chapter, state) {
  const page = chapter.open(app);
  for (const control of page.controls) control.show(state);
  const all = h("div", {}, ...page.controls.map((control) => control.element), page.element).querySelectorAll(
    "[data-control]",
  );
  return [
    ...new Set(
      [...all].filter((found) => !found.closest("[hidden]")).map((found) => found.getAttribute("data-control") ?? ""),
    ),
  ];
}

/**
 * @param {App} app
 * @param {() => Promise<Record<State["chapter"], Chapter>>} loadChapters
 */
export async function openEmbedDialog(app, loadChapters) {
  const [present, course] = await Promise.all([shareable(app), loadChapters()]);
  let { state } = present;
  let height = 600;
  const [figures, ticks, holder] = [
    h("select"),
    h("div", { class: "ticks" }),
    h("div", { class: "preview", tabindex: 0, role: "group", "aria-label": "Preview" }),
  ];
  const options = (/** @type {Record<string, string>} */ choices) =>
    Object.entries(choices).map(([value, text]) => h("option", { value }, text));
  const [chapters, themes] = [FIELDS.chapter, FIELDS.theme].map((field) =>
    h("select", {}, ...options(field.choices ?? {})),
  );
  const snippet = copyable("Snippet", "");
  let frame = h("iframe");

  function embedded() {
    const hide = [...ticks.querySelectorAll("input")].filter((box) => !box.checked).map((box) => box.value);
    return {
      ...state,
      embed: true,
      figure: figures.value,
      hide: hide.join(),
      theme: FIELDS.theme.parse(themes.value) ?? "auto",
    };
  }

  function write() {
    const attributes = { src: addressOf(embedded()), title: course[state.chapter].text.title, width: "100%", height };
    snippet.area.value = h("iframe", {
      ...attributes,
      frameborder: 0,
      loading: "lazy",
      sandbox: SANDBOX,
      allow: "clipboard-write",
    }).outerHTML;
    const scale = Math.min(1, holder.clientWidth / PREVIEW_WIDTH);
    Object.assign(frame.style, {
      width: `${PREVIEW_WIDTH}px`,
      height: `${height}px`,
      scale,
      marginBottom: `${(scale - 1) * height}px`,
    });
  }

  function preview() {
    // A new frame each time, since changing one frame's address would add to the history.
    frame = h("iframe", { src: addressOf(embedded()), title: "Preview", sandbox: "allow-scripts" });
    fill(holder, frame);
    write();
  }

  function chooseChapter() {
    const chapter = FIELDS.chapter.parse(chapters.value) ?? "lab";
    state = chapter === present.state.chapter ? present.state : defaults({ chapter, data: usualData(chapter) });
    fill(figures, ...options({ "": "the whole chapter", ...course[chapter].figures }));
    const tick = (/** @type {string} */ name) =>
      h(
        "label",
        { class: "tick" },
        h("input", { type: "checkbox", value: name, checked: true }),
        h("span", {}, ...rich(FIELDS[/** @type {Name} */ (name)]?.label ?? name)),
      );
    fill(ticks, ...controlsOf(app, course[chapter], state).map(tick));
    preview();
  }

  /** @param {MessageEvent} event */
  function resize({ source, data }) {
    if (source !== frame.contentWindow || !Number.isFinite(data?.height)) return;
    height = data.height;
    write();
  }

  const local = location.protocol === "file:" || /^(localhost|127\.)/.test(location.hostname);
  const remarks = [
    present.remark,
    local ? "This address works only on this machine. Publish the site and embed from there." : "",
  ];
  const dialog = openDialog(
    "Embed in a course page",
    h(
      "div",
      { class: "choices" },
      h("label", {}, "Chapter", chapters),
      h("label", {}, "Figure", figures),
      h("label", {}, "Colours", themes),
    ),
    h("fieldset", {}, h("legend", {}, "Controls that students see"), ticks),
    holder,
    remarks.some(Boolean) && h("p", { class: "note" }, remarks.join(" ")),
    snippet.element,
  );
  dialog.classList.add("wide");
  chapters.value = state.chapter;
  chapters.addEventListener("change", chooseChapter);
  for (const input of [figures, themes, ticks]) input.addEventListener("change", preview);
  addEventListener("message", resize);
  dialog.addEventListener("close", () => removeEventListener("message", resize));
  chooseChapter();
}
