import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import sirv from "sirv";
import { root } from "../../scripts/shell.js";
import { misfits } from "./fitting.js";
import {
  listen,
  native,
  POLICY,
  press,
  setControl,
  settled,
  shownMetrics,
  startSite,
  text,
  watchPolicy,
} from "./harness.js";

const LISTENER = /<script>.*?<\/script>/s.exec(readFileSync(`${root}docs/embedding.md`, "utf8"))[0];

let site;
let host;
let body = "";
before(async () => {
  site = await startSite();
  host = await listen((_, response) => response.setHeader("content-type", "text/html").end(`<!doctype html>${body}`));
});
after(() => {
  host.close();
  return site.close();
});

/** Opens a page of another origin with this body, and returns it with its frames. */
async function hosted(html, context, script = LISTENER) {
  body = script + html;
  const page = await site.browser.newPage();
  context.after(() => page.close());
  await page.goto(host.origin);
  return { page, frames: await Promise.all((await page.$$("iframe")).map((frame) => frame.contentFrame())) };
}

const iframe = (link) =>
  `<iframe sandbox="allow-scripts" width="1000" height="420" src="${site.origin}/#v=1&embed=1${link}"></iframe>`;
const visible = (frame, selector) => frame.$$eval(selector, (all) => all.filter((found) => found.offsetParent).length);

const snippetOn = (page) => page.$eval("dialog .copyable textarea", (area) => area.value);

test("the dialog's snippet shows the chosen figure, controls and question, with no script on the host", async (context) => {
  const lab = await site.open("#seed=3");
  const [expected, question] = [await shownMetrics(lab, "reweighted"), '<img src=x> "Why" & $x$?'];
  await press(lab, "Embed");
  await lab.waitForSelector("dialog iframe");
  assert.match(await snippetOn(lab), /embed=1&amp;fit=1&amp;figure=sides"/);
  assert.equal(await lab.$eval("dialog [type=checkbox]", (box) => box.checkVisibility()), false);
  await lab.select("dialog [name=part]", "right");
  await lab.type("dialog [name=question]", question);
  await lab.click("dialog summary");
  for (const name of ["sigma", "seed"]) await lab.click(`dialog input[value=${name}]`);
  await press(lab, "Phone");
  const preview = await (await lab.waitForSelector("dialog iframe[src*='hide=sigma,seed']")).contentFrame();
  await settled(preview);
  assert.deepEqual(await preview.evaluate(() => [innerWidth, innerHeight]), [360, 600]);

  const [frame] = (await hosted(await snippetOn(lab), context, "")).frames;
  await settled(frame);
  assert.deepEqual(await shownMetrics(frame, "reweighted"), expected);
  assert.deepEqual(await misfits(frame), []);
  assert.equal(await text(frame, ".question"), question);
  assert.equal(await visible(frame, "[data-control=sigma], [data-control=seed], .prose, nav, [data-side=left]"), 0);
  assert.equal(await visible(frame, "[data-control=affinity], .viewer"), 2);
  assert.match(await frame.$eval(".credit a", (link) => link.href), /seed=3&question=[^&]*$/);

  await lab.bringToFront();
  await lab.select("dialog [name=part]", "2");
  assert.match(await snippetOn(lab), /sigma=0.2&.*seed=1&amp;exercise=2&/);
});

test("without fit, the host can give an embed the height that it needs", async (context) => {
  const { page, frames } = await hosted(iframe("&figure=right&hide=sigma"), context);
  await settled(frames[0]);
  assert.equal(await visible(frames[0], "[data-control=sigma], [data-side=left], .credit button"), 0);
  assert.equal(await visible(frames[0], "[data-control=density], .previews"), 2);
  const height = await frames[0].evaluate(() => Math.ceil(document.body.getBoundingClientRect().height));
  await page.waitForFunction((height) => document.querySelector("iframe").height === String(height), {}, height);
});

test("a sandboxed embed says what a server must allow, and the command names a hosted file as it is saved", async (context) => {
  const [files, csv] = [sirv(`${root}dist`, { dev: true }), native("generate")];
  let allowed = false;
  const server = await listen((request, response) => {
    if (!request.url.endsWith(".csv")) return files(request, response);
    if (allowed) response.setHeader("access-control-allow-origin", "*");
    response.end(csv);
  });
  context.after(server.close);
  const html = iframe("&fit=1&right=two-step&data=sets/my%20points.csv").replace(site.origin, server.origin);
  let [frame] = (await hosted(html, context)).frames;
  assert.equal(await settled(frame), "error");
  assert.match(await text(frame, ".notice"), /sandboxed.*Access-Control-Allow-Origin: \*.*allow-same-origin/);
  allowed = true;
  [frame] = (await hosted(html, context)).frames;
  assert.equal(await settled(frame), "done");
  assert.match(await frame.$eval(".command textarea", (area) => area.value), /cluster ['"]my points.csv['"]/);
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
  assert.ok(await distant.$("[data-value]"));
});

test("it goes on when the history and the clipboard are blocked", async () => {
  const page = await site.open("#v=1", (page) =>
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

test("under stricter policies than the stated one it copes", async (context) => {
  const files = sirv(`${root}dist`, { dev: true });
  let policy = POLICY;
  const strict = await listen((request, response) =>
    files(request, response.setHeader("content-security-policy", policy)),
  );
  context.after(strict.close);
  policy = POLICY.replace("worker-src blob:", "worker-src 'none'");
  const stricter = await site.open(`${strict.origin}/#v=1`, watchPolicy);
  assert.equal(await settled(stricter), "done");
  assert.ok((await stricter.evaluate(() => window.refused)).includes("worker-src"));
  policy = POLICY.replace(" 'wasm-unsafe-eval'", "");
  assert.match(await text(await site.open(`${strict.origin}/#v=1`), ".notice.error"), /must allow 'wasm-unsafe-eval'/);
});
