/** Shows the link to the present state as a QR code, for an audience to scan. */

import { correction, generate } from "lean-qr/nano";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { addressOf, localRemark, shareable } from "./link.js";

/** A longer address makes a code too fine to scan from a seat. */
const MOST_CHARACTERS = 1200;

/** @param {import("../ui/types.js").App} app */
export async function showCode(app) {
  const choices = await Promise.all([true, false].map((carry) => shareable(app, carry, false)));
  const links = choices.map(({ state, remark }) => ({
    address: addressOf({ ...state, embed: false, hide: "" }),
    remark,
  }));
  const link = links.find(({ address }) => address.length <= MOST_CHARACTERS);
  if (!link)
    throw new Error("This state is too long for a QR code. Shorten its names or its question, or send its link.");
  const canvas = h("canvas", { role: "img", "aria-label": "QR code of this view" });
  // Black on white in either theme, since not every camera reads the inverse.
  generate(link.address, { minCorrectionLevel: correction.L }).toCanvas(canvas, { off: [255, 255, 255, 255] });
  const remark = `${link.remark} ${localRemark()}`.trim();
  const address = h("a", { href: link.address, target: "_blank", class: "note" }, link.address);
  openDialog("Scan to open this view", canvas, address, remark && h("p", { class: "note" }, remark)).className = "scan";
}
