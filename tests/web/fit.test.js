/** One figure in a given frame: embeds with `fit=1`, lectures, and a phone's sheet of settings. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import jsQR from "jsqr";
import { misfits } from "./fitting.js";
import {
  fragment,
  openFiles,
  press,
  scratchFile,
  setControl,
  settled,
  shownMetrics,
  startSite,
  text,
} from "./harness.js";

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

const sized = (width, height) => (page) =>
  page.setViewport({ width, height, hasTouch: width < 500, isMobile: width < 500 });
const shown = (page) => page.$eval(".single", (figure) => figure.dataset.figure);
async function type(page, key) {
  await page.keyboard.press(key);
  await settled(page);
}

test("More has every control beside the figure, and the few that a lecturer leaves are all in sight", async () => {
  const leading = (page) =>
    page.$$eval(".settings .control", (all) => all.filter((own) => own.offsetParent).map((own) => own.dataset.control));
  let page = await site.open("#embed=1&fit=1&figure=sides", sized(360, 600));
  assert.deepEqual(await leading(page), ["sigma", "epsilon"]);
  await press(page, "More");
  await setControl(page, "left", "tsc");
  await setControl(page, "view", "matrix");
  assert.equal(await text(page, "[data-side=left] h2"), "tsc");
  assert.deepEqual(await misfits(page), []);
  await type(page, "PageDown");
  assert.equal(await shown(page), "sides");
  assert.match(await page.$eval(".credit a", (link) => link.hash), /left=tsc&view=matrix$/);

  page = await site.open("#embed=1&fit=1&chapter=lambda&hide=lambda,point,sigma,subspaces,dim,ambient,seed");
  assert.deepEqual(await leading(page), ["affinity", "density"]);
});

test("in a lecture a figure fills the screen in large type, a clicker steps on, and the pointer still hits", async () => {
  const page = await site.open("#chapter=dual", sized(1920, 1080));
  await page.click("[data-figure=regions] > .enlarge");
  await page.waitForFunction(() => document.fullscreenElement);
  await settled(page);
  assert.equal(await shown(page), "regions");
  assert.ok((await page.$eval(".single svg text", (own) => own.getScreenCTM().a * 11)) >= 24);
  await page.focus("[type=range][name=epsilon]");
  await type(page, "PageUp");
  assert.equal(await shown(page), "planes");
  assert.doesNotMatch(await fragment(page), /epsilon/);
  const box = await (await page.$(".single .handle-1")).boundingBox();
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2 - 80, box.y + box.height / 2);
  await page.mouse.up();
  await settled(page);
  assert.ok(Math.abs((await (await page.$(".single .handle-1")).boundingBox()).x - (box.x - 80)) < 3);
  await press(page, "Leave");
  await page.waitForFunction(() => !document.fullscreenElement);
  assert.match(await fragment(page), /chapter=dual&y2=[^&]*$/);
});

async function scanned(page) {
  await press(page, "QR");
  const canvas = await page.waitForSelector("dialog canvas");
  const picture = await canvas.screenshot({ encoding: "base64" });
  const [side, pixels] = await page.evaluate(async (picture) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${picture}`)).blob());
    const context = new OffscreenCanvas(image.width, image.width).getContext("2d");
    context.drawImage(image, 0, 0);
    return [image.width, [...context.getImageData(0, 0, image.width, image.width).data]];
  }, picture);
  return jsQR(Uint8ClampedArray.from(pixels), side, side, { inversionAttempts: "dontInvert" }).data;
}

test("the QR code, as a camera sees it, opens the present state", async () => {
  const page = await site.open("#embed=1&fit=1&theme=dark&question=Why%20%CF%83%3F", sized(700, 500));
  await setControl(page, "sigma", 0.21);
  const [expected, address] = [await shownMetrics(page, "reweighted"), await scanned(page)];
  const phone = await site.open(address, sized(360, 640));
  assert.deepEqual(await shownMetrics(phone, "reweighted"), expected);
  assert.equal(await text(phone, ".question"), "Why σ?");
  assert.deepEqual(await misfits(phone), []);
});

test("data too large for a QR code is named in it, and the dialog says so", async () => {
  const rows = Array.from({ length: 60 }, (_, i) => [1, 2, 3, 4].map((j) => Math.sin(i * i * j + j).toFixed(9)).join());
  const page = await site.open("", sized(700, 500));
  await openFiles(page, scratchFile("mine.csv", rows.join("\n")));
  await page.click("[data-figure=left] > .enlarge");
  assert.match(await scanned(page), /name=mine.csv&fingerprint=\w+(?!.*points=)/);
  assert.match(await text(page, "dialog"), /asks the recipient for the same data/);
});

test("on a phone the settings open under the figure in view, and closing them goes back", async () => {
  const page = await site.open("#chapter=lambda", sized(360, 740));
  await page.$eval("[data-figure=clusters]", (figure) => figure.scrollIntoView());
  const [place, link] = [await page.evaluate(() => scrollY), await fragment(page)];
  await page.tap(".settings > button");
  assert.equal(await shown(page), "clusters");
  assert.deepEqual(await misfits(page), []);
  assert.ok(await (await page.$("[type=range][name=lambda]")).isIntersectingViewport({ threshold: 1 }));
  await page.tap(".settings > button");
  assert.deepEqual([await page.evaluate(() => scrollY), await fragment(page)], [place, link]);
});
