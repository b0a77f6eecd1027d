/** "Copy link", and "Save as HTML". */

/** @import { App } from "../ui/types.js" */
/** @import { State } from "../state/state.js" */

import { listed, quoted } from "../base/format.js";
import page from "../generated/page.txt";
import { neededFiles } from "../sources/files.js";
import { MOST_IN_LINK, packForLink } from "../sources/record.js";
import { additionsIn, writeLink } from "../state/link.js";
import { copy, copyable, offerText, openDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { snapshot } from "./result.js";
import { standalone } from "./standalone.js";

/** @param {State} state */
export const addressOf = (state) => location.href.split("#")[0] + writeLink(state);

/** A warning if others cannot open this page's address, and otherwise "". */
export function localRemark() {
  const isPublished = /^https?:$/.test(location.protocol) && !/^(localhost|127\.|\[::1\])/.test(location.hostname);
  return isPublished ? "" : "This address works only on this machine.";
}

/**
 * The state to share. It carries the user's data if that fits in a link, and the remark says whether it does.
 * @param {App} app
 * @param {boolean} [carry]
 * @param {boolean} [isOwn] whether it keeps the student's answers, where a link must hold them
 */
export async function shareable({ store, library }, carry = true, isOwn = true) {
  const isLong = (/** @type {string} */ name) => encodeURI(Reflect.get(store.state, name) ?? "").length > MOST_IN_LINK;
  // A selection may hold added points, so it goes with the edits.
  const cut = (isLong("edits") ? ["edits", "pick"] : ["pick"].filter(isLong)).map((name) => [name, ""]);
  /** @type {State} */
  const state = { ...store.state, ...Object.fromEntries(cut), ...(!isOwn && { answers: "" }) };
  const [file, added] = [state.data === "file" ? library.fileOf(state) : undefined, library.addedIn(state)];
  const packed = file && (await packForLink(file, added));
  const needed = additionsIn(state).flatMap(neededFiles);
  const names = listed([...(file ? neededFiles({ ...state, name: file.name }) : []), ...needed].map(quoted));
  const remarks = [
    state.answers && "This page may not store your answers to the exercises, so the link holds them.",
    isLong("edits") &&
      "Your names and edits no longer fit in a link, so this one has none. To send them, use Save as HTML, or Export and then Result.",
    packed && carry
      ? "This link contains your data. Anyone who has the link can read it; it is not sent to a server."
      : names &&
        `${packed || !file ? "" : "Your data is too large for a link. "}This link names ${names}, and asks the recipient for the same data. Save as HTML gives one file that holds it all.`,
  ];
  return {
    state: { ...state, points: (carry && packed) || "" },
    fits: packed !== undefined,
    remark: remarks.filter(Boolean).join(" "),
  };
}

/** @param {App} app */
export async function shareLink(app) {
  const { state, remark, fits } = await shareable(app);
  const local = localRemark() && `${localRemark()} To send this view to others, use Save as HTML.`;
  if (!remark) {
    if (await copy(addressOf(state))) app.notices.tell(`The link is copied. ${local}`.trim(), { brief: !local });
    else offerText("Link to this view", addressOf(state), `Select the text and copy it. ${local}`);
    return;
  }
  const [note, box] = [h("p", {}, remark), copyable("Link", addressOf(state))];
  /** @param {{ target: HTMLInputElement }} event */
  async function onchange({ target }) {
    const chosen = await shareable(app, target.checked);
    fill(note, chosen.remark);
    box.area.value = addressOf(chosen.state);
  }
  const choice = h(
    "label",
    { class: "tick" },
    h("input", { type: "checkbox", checked: true, onchange }),
    "Put the data in the link",
  );
  openDialog("Link to your data", note, fits && choice, box.element, local && h("p", { class: "note" }, local));
}

/** @param {App} app */
export async function saveHtml(app) {
  const { state } = app.store;
  const saved = { ...snapshot(app, state), result: app.library.stored.heldFor(state) };
  const style = (await import("./sheet-part.js")).style ?? document.getElementById("sheet")?.textContent ?? "";
  download(
    "subspace-lab.html",
    await standalone({ page, style, parts: await Reflect.get(globalThis, "subspaceLabSources")(), saved }),
  );
}
