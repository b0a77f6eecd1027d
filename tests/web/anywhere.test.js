import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { root } from "../../scripts/shell.js";
import { violations } from "./fitting.js";
import { press, settled, shownMetrics, startSite, text } from "./harness.js";

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

test("the first view is at most 600 kB from its own origin, and the single file at most 4 MB", async () => {
  const asked = [];
  await site.open("index.html", (page) => page.on("request", (request) => asked.push(request.url())));
  const files = asked.filter((url) => !/^(data|blob):/.test(url));
  assert.ok(files.some((url) => url.endsWith("app.js")));
  assert.ok(files.every((url) => url.startsWith(site.origin)));
  const bytes = files.reduce(
    (sum, url) => sum + gzipSync(readFileSync(`${root}dist${new URL(url).pathname}`)).length,
    0,
  );
  assert.ok(bytes <= 600_000, `${bytes} bytes`);
  assert.ok(statSync(`${root}dist/subspace-lab.html`).size <= 4_000_000);
});

test("without workers it computes the same on the main thread", async () => {
  const expected = await shownMetrics(await site.open("#density=30"), "reweighted");
  const page = await site.open("#density=30", (page) => page.evaluateOnNewDocument(() => delete window.Worker));
  assert.deepEqual(await shownMetrics(page, "reweighted"), expected);
  await page.click("a[rel=next]");
  assert.equal(await settled(page), "done");
});

test("without WebAssembly, SIMD or JavaScript it says what it needs", async () => {
  for (const [disable, needed] of [
    [() => delete window.WebAssembly, /needs WebAssembly, which is missing/],
    [() => Object.assign(WebAssembly, { validate: () => false }), /needs WebAssembly with SIMD/],
  ]) {
    const page = await site.open("", (page) => page.evaluateOnNewDocument(disable));
    assert.equal(await settled(page), "error");
    assert.match(await text(page, "main"), needed);
  }
  assert.match(readFileSync(`${root}dist/index.html`, "utf8"), /needs JavaScript and WebAssembly/);
});

test("the dialog for embedding meets WCAG 2.2 AA in both themes", async () => {
  const page = await site.open();
  await press(page, "Embed");
  await page.waitForSelector("dialog iframe");
  for (const value of ["light", "dark"]) {
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
    await page.waitForSelector(`html[data-theme=${value}]`);
    assert.deepEqual(await violations(page), []);
  }
});

test("on paper it is light, and has no buttons", async () => {
  const page = await site.open("#theme=dark");
  await page.emulateMediaType("print");
  const ink = await page.$eval("h1", (heading) => getComputedStyle(heading).color);
  assert.equal(ink, "rgb(29, 33, 41)");
  assert.equal(await page.$eval(".actions", (actions) => actions.offsetParent), null);
});
