/** A lecturer's way through the lab: the dialog for embeds, a remote control, a deck of slides, and a class with phones. */

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { dirname } from "node:path";
import { after, before, test } from "node:test";
import sirv from "sirv";
import { root } from "../../scripts/shell.js";
import { misfits } from "./fitting.js";
import {
  exploreFiles,
  fragment,
  listen,
  native,
  nativeFolder,
  press,
  scratchFile,
  settled,
  shownMetrics,
  startSite,
  text,
} from "./harness.js";

let site;
let host;
let body = "";
before(async () => {
  site = await startSite();
  const reveal = sirv(`${root}node_modules/reveal.js/dist`, { dev: true });
  host = await listen((request, response) =>
    reveal(request, response, () => response.setHeader("content-type", "text/html").end(`<!doctype html>${body}`)),
  );
});
after(() => {
  host.close();
  return site.close();
});

async function hosted(html, context) {
  body = html;
  const page = await site.browser.newPage();
  context.after(() => page.close());
  await page.goto(host.origin);
  return page;
}
const frameOf = async (page) => (await page.waitForSelector("iframe[src]")).contentFrame();
const shown = (frame) => frame.$eval(".single", (figure) => figure.dataset.figure);
const snippetOn = (page) => page.$eval("dialog .copyable textarea", (area) => area.value);
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const phone = (page) => page.setViewport({ width: 360, height: 640, hasTouch: true, isMobile: true });

test("the dialog opens from any figure, keeps a question with an exercise, and lists that exercise's controls", async (context) => {
  let lab = await site.open("#chapter=start");
  await lab.click("[data-figure=noisy] > .embedder");
  await lab.waitForSelector("dialog iframe");
  assert.match(await snippetOn(lab), /figure=noisy"/);

  lab = await site.open();
  await press(lab, "Embed");
  await lab.waitForSelector("dialog iframe");
  await lab.type("dialog [name=question]", "Why?");
  await lab.select("dialog [name=part]", "3");
  const controls = await lab.$$eval("dialog .ticks input", (all) => all.map((box) => box.value));
  assert.ok(controls.includes("digits") && !controls.includes("affinity"), controls.join());
  const frame = await frameOf(await hosted(await snippetOn(lab), context));
  await settled(frame);
  assert.equal(await text(frame, ".question"), "Why?");
  assert.deepEqual(await misfits(frame), []);
  await frame.click(".pinned [aria-label^=Close]");
  await press(frame, "Exercise");
  await frame.waitForSelector(".pinned .buttons button:enabled");
});

test("the dialog offers no figure that the data leaves blank", async () => {
  const page = await site.open();
  await exploreFiles(page, scratchFile("bare.csv", native("generate --ambient 12").replaceAll(/,[^,]*$/gm, "")));
  await press(page, "Embed");
  await page.waitForSelector("dialog iframe");
  assert.deepEqual(await page.$$eval("dialog [label=Figures] option", (all) => all.map((own) => own.value)), [
    "map",
    "clusters",
    "",
  ]);
});

test("a remote control steps through an embed's figures in reveal.js, and on through the deck", async (context) => {
  const lab = await site.open("#chapter=dual&trials=50");
  await press(lab, "Embed");
  await lab.waitForSelector("dialog iframe");
  await lab.select("dialog [name=part]", "");
  await lab.select("dialog [name=host]", "reveal");
  const slides = `<section>one</section>${await snippetOn(lab)}<section>three</section><section>four</section>`;
  const page = await hosted(
    `<link rel="stylesheet" href="reveal.css"><div class="reveal"><div class="slides">${slides}</div></div>
    <script src="reveal.js"></script><script>Reveal.initialize({ transition: "none" })</script>`,
    context,
  );
  await page.waitForSelector(".reveal.ready");
  const slide = () => page.evaluate(() => window.Reveal.getIndices().h);
  await page.keyboard.press("PageDown");
  const frame = await frameOf(page);
  await settled(frame);
  await pause(1500);
  const seen = [];
  for (const _ of [1, 2, 3, 4]) {
    await page.keyboard.press("PageDown");
    await pause(400);
    seen.push((await slide()) === 1 ? await shown(frame) : await slide());
  }
  assert.deepEqual(seen, ["regions", "walls", 2, 3]);
});

test("an embed with nowhere to step lets its page scroll, and a clicked slider leaves the arrows alone", async (context) => {
  const embed = (link) =>
    `<iframe sandbox="allow-scripts" width="900" height="500" src="${site.origin}/#embed=1&fit=1${link}"></iframe>`;
  let page = await hosted(`${embed("&figure=sides")}<div style="height: 5000px"></div>`, context);
  let frame = await frameOf(page);
  await settled(frame);
  await frame.click(".credit .title");
  await page.keyboard.press("PageDown");
  await page.waitForFunction(() => scrollY > 100);

  page = await hosted(embed(""), context);
  frame = await frameOf(page);
  await settled(frame);
  await frame.click("[type=range][name=sigma]");
  await settled(frame);
  const sigma = () => frame.$eval("[name=sigma]", (slider) => slider.value);
  const chosen = await sigma();
  await page.keyboard.press("ArrowRight");
  await settled(frame);
  assert.deepEqual([await shown(frame), await sigma()], ["left", chosen]);
});

test("on a phone an exercise stands beside its evidence, and a wrong answer stays in sight", async () => {
  const page = await site.open("#chapter=start", phone);
  await page.tap('[data-exercise="3"] .primary');
  await page.locator(".pinned .buttons button:enabled").click();
  await page.waitForSelector(".pinned[data-answer]");
  await settled(page);
  const boxes = await page.$$eval(".pinned, .single", (all) => all.map((own) => own.getBoundingClientRect().toJSON()));
  assert.ok(boxes[1].bottom <= boxes[0].top && boxes[0].bottom <= 640);
  assert.match(await page.$eval(".single", (figure) => figure.innerText), /263 links/);
  assert.deepEqual(await page.$$eval(".pinned .buttons button", (all) => all.map((own) => own.checkVisibility())), [
    true,
    true,
  ]);
  await page.tap(".pinned [aria-label^=Close]");
  await page.locator('[data-exercise="3"] .primary').click();
  await page.waitForSelector(".pinned .buttons button:enabled");
});

test("the full screen shows the figure that was asked for, and takes the QR code and hidden controls away with it", async () => {
  let page = await site.open("#chapter=start&angle=25&exercise=1");
  // The other figures show once the prediction is made.
  await page.click('[data-exercise="1"] .buttons button');
  await page.waitForSelector("[data-answer]");
  await page.evaluate(() => localStorage.clear());
  await page.$eval("[data-figure=light]", (figure) => figure.scrollIntoView({ block: "center" }));
  await page.click("[data-figure=light] > .enlarge");
  await page.waitForFunction(() => document.fullscreenElement);
  assert.equal(await shown(page), "light");
  await press(page, "QR");
  await page.waitForSelector("dialog");
  await page.evaluate(() => document.exitFullscreen());
  await page.waitForSelector("dialog", { hidden: true });

  for (const [link, label] of [
    ["#fit=1&hide=sigma", "Leave"],
    ["#hide=sigma", "Reset"],
  ]) {
    page = await site.open(link);
    await press(page, label);
    assert.doesNotMatch(await fragment(page), /hide/);
  }
});

test("More is offered only when it has something to show", async () => {
  const page = await site.open("#chapter=start&embed=1&fit=1&figure=light");
  assert.doesNotMatch(await page.$eval(".credit", (bar) => bar.innerText), /More/);
  const other = await site.open("#chapter=start&embed=1&fit=1");
  await press(other, "More");
  await press(other, "Exercise 2");
  await settled(other);
  assert.equal(await shown(other), "noisy");
});

test("after a network cut, a second click on the chapter tries again", async () => {
  const page = await site.open();
  await page.setOfflineMode(true);
  await page.click("[data-chapter=spectral]");
  assert.equal(await settled(page), "error");
  await page.setOfflineMode(false);
  await page.click("[data-chapter=spectral]");
  assert.equal(await settled(page), "done");
  assert.match(await text(page, "h1"), /From links/);
});

test("Back stops the player of Ordering, and the arrow keys turn the second line all the way round", async () => {
  let page = await site.open("#chapter=ordering&trials=2");
  await press(page, "Play");
  await pause(700);
  await page.goBack();
  await pause(1000);
  assert.doesNotMatch(await fragment(page), /step/);

  page = await site.open("#chapter=start&angle=174");
  await page.focus("[data-figure=distance] .handle");
  for (const [key, angle] of [
    ["ArrowUp", 177],
    ["ArrowLeft", 0],
    ["ArrowUp", 3],
    ["ArrowRight", 0],
    ["ArrowDown", 177],
  ]) {
    await page.keyboard.press(key);
    await settled(page);
    assert.match(await text(page, "[data-figure=distance] .caption"), new RegExp(`At ${angle}°`));
  }
});

test("a link from the single file says that it is local, and the digits' command works in any folder", async () => {
  const page = await site.open(`file://${root}dist/subspace-lab.html#data=digits&digits=389`);
  await press(page, "Copy link");
  await page.waitForSelector("::-p-text(works only on this machine)");
  const [, line] = (await page.$eval(".command textarea", (area) => area.value)).split("\n");
  const env = { ...process.env, PATH: `${nativeFolder}:${process.env.PATH}` };
  const { metrics } = JSON.parse(execSync(line, { env, cwd: dirname(scratchFile("empty", "")), stdio: "pipe" }));
  assert.equal(metrics.tdr, (await shownMetrics(page, "reweighted")).tdr);
});
