import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import sirv from "sirv";
import { root } from "../../scripts/shell.js";
import { listen, press, setControl, settled, shownMetrics, startSite, text } from "./harness.js";

/** The policy is read from the manual, so that what it states is what is tested. */
const POLICY = /Content-Security-Policy: (.*)/.exec(readFileSync(`${root}docs/embedding.md`, "utf8"))[1];
const LISTENER = /<script>.*?<\/script>/s.exec(readFileSync(`${root}docs/embedding.md`, "utf8"))[0];

let site;
let host;
let body = "";
before(async () => {
  site = await startSite();
  host = await listen((_, response) =>
    response.setHeader("content-type", "text/html").end(`<!doctype html>${LISTENER}${body}`),
  );
});
after(() => {
  host.close();
  return site.close();
});

/** Opens a page of another origin with this body, and returns it with its frames. */
async function hosted(html, context) {
  body = html;
  const page = await site.browser.newPage();
  context.after(() => page.close());
  await page.goto(host.origin);
  return { page, frames: await Promise.all((await page.$$("iframe")).map((frame) => frame.contentFrame())) };
}

const iframe = (link) =>
  `<iframe sandbox="allow-scripts" width="1000" height="420" src="${site.origin}/#v=1&embed=1${link}"></iframe>`;
const visible = (frame, selector) => frame.$$eval(selector, (all) => all.filter((found) => found.offsetParent).length);

test("the dialog's snippet shows the chosen figure and controls, and the host can fit its height", async (context) => {
  const lab = await site.open("#seed=3");
  const expected = await shownMetrics(lab, "reweighted");
  await press(lab, "Embed");
  await (await lab.waitForSelector("dialog label:nth-child(2) select")).select("right");
  for (const name of ["sigma", "seed"]) await lab.click(`dialog input[value=${name}]`);
  assert.equal(await settled(await (await lab.$("dialog iframe")).contentFrame()), "done");
  const { page, frames } = await hosted(await lab.$eval("dialog textarea", (area) => area.value), context);
  const [frame] = frames;
  await settled(frame);
  assert.deepEqual(await shownMetrics(frame, "reweighted"), expected);
  assert.equal(await visible(frame, "[data-control=sigma], [data-control=seed], .prose, nav, [data-side=left]"), 0);
  assert.equal(await visible(frame, "[data-control=affinity], .viewer"), 2);
  assert.match(await frame.$eval(".credit a", (link) => link.href), /seed=3$/);
  const height = await frame.evaluate(() => Math.ceil(document.body.getBoundingClientRect().height));
  await page.waitForFunction((height) => document.querySelector("iframe").height === String(height), {}, height);
});

test("several embeds work under allow-scripts alone, and one out of view waits", async (context) => {
  const gap = '<div style="height: 5000px"></div>';
  const { page, frames } = await hosted(
    iframe("&chapter=dual&figure=regions") + iframe("&figure=sides") + gap + iframe(""),
    context,
  );
  const [chart, lab, distant] = frames;
  assert.deepEqual(await Promise.all([chart, lab].map(settled)), ["done", "done"]);
  const steps = await page.evaluate(() => history.length);
  assert.equal(await setControl(lab, "sigma", 0.2), "done");
  assert.equal(await page.evaluate(() => history.length), steps);
  assert.equal(await distant.$("[data-value]"), null);

  await chart.$eval(".chart .tools button:last-child", (csv) => csv.click());
  assert.match(await text(chart, "dialog textarea"), /^method,region/);
  await lab.$eval(".credit a", (link) => link.click());
  assert.match(await text(lab, "dialog textarea"), /sigma=0.2/);
  await page.evaluate(() => scrollTo(0, 99_999));
  assert.equal(await settled(distant), "done");
});

test("it goes on when the history and the clipboard are blocked", async () => {
  const page = await site.open("", (page) =>
    page.evaluateOnNewDocument(() => {
      const refuse = () => {
        throw new DOMException("blocked", "SecurityError");
      };
      Object.assign(History.prototype, { pushState: refuse, replaceState: refuse });
      navigator.clipboard.writeText = refuse;
    }),
  );
  assert.equal(await setControl(page, "seed", 5), "done");
  await press(page, "Copy link");
  await page.waitForSelector("dialog");
  assert.match(await text(page, "dialog textarea"), /seed=5$/);
});

test("every chapter runs under the stated policy with no violation, and under stricter ones it copes", async (context) => {
  const files = sirv(`${root}dist`, { dev: true });
  let policy = POLICY;
  const strict = await listen((request, response) =>
    files(request, response.setHeader("content-security-policy", policy)),
  );
  context.after(strict.close);
  const watch = (page) =>
    page.evaluateOnNewDocument(() => {
      window.refused = [];
      addEventListener("securitypolicyviolation", (event) => window.refused.push(event.violatedDirective));
    });
  const page = await site.open(`${strict.origin}/#data=digits`, watch);
  for (const link of await page.$$eval("nav a", (all) => all.map((link) => link.hash))) {
    await page.evaluate((link) => location.assign(`${link}&trials=2`), link);
    assert.equal(await settled(page), "done");
  }
  assert.deepEqual(await page.evaluate(() => window.refused), []);

  policy = POLICY.replace("worker-src blob:", "worker-src 'none'");
  assert.equal(await settled(await site.open(strict.origin)), "done");
  policy = POLICY.replace(" 'wasm-unsafe-eval'", "");
  assert.match(await text(await site.open(strict.origin), ".notice.error"), /must allow 'wasm-unsafe-eval'/);
});
