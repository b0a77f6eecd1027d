import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { cluster, generate } from "subspace-lab";
import table from "../../www/base/table.json" with { type: "json" };
import { fragment, native, press, setControl, settled, shownMetrics, startSite, text } from "./harness.js";

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

const summaries = (page) => page.$$eval("canvas", (all) => all.map((canvas) => canvas.ariaLabel).join("\n"));

function nativeMetrics(model, options) {
  return JSON.parse(native(`cluster - --no-normalize --clusters 3 ${options}`, native(`generate ${model}`))).metrics;
}

test("it opens solved, on one screen, with the native command's figures", async () => {
  const page = await site.open();
  for (const method of ["two-step", "reweighted"]) {
    const expected = nativeMetrics("--affinity 0.5 --sigma 0.4", `--method ${method} --sigma 0.4 --epsilon 0.001`);
    assert.deepEqual(await shownMetrics(page, method), expected);
  }
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 1440);
  // The exercises follow below.
  const bottom = await page.$eval("[data-figure=point]", (last) => last.getBoundingClientRect().bottom);
  assert.ok(bottom <= 900, `the figures end at ${bottom}`);
});

test("the means are those of the next hundred seeds", async () => {
  const page = await site.open("#seed=7");
  await page.waitForSelector('[data-method=two-step][data-metric=mean-ccr][data-count="100"]');
  let sum = 0;
  for (let seed = 8; seed <= 107; seed++) {
    const { points, labels } = await generate({ sigma: 0.4, seed });
    sum += (await cluster(points, { method: "two-step", sigma: 0.4, clusters: 3, normalize: false, seed, labels }))
      .metrics.ccr;
  }
  assert.equal((await shownMetrics(page, "two-step", "mean-")).ccr, sum / 100);
});

test("results follow a slider while it is dragged, and end on its last value", async () => {
  const page = await site.open();
  const box = await (await page.$("input[type=range][name=sigma]")).boundingBox();
  await page.mouse.move(box.x + 0.6 * box.width, box.y + 12);
  await page.mouse.down();
  const seen = new Set();
  for (const share of [0.5, 0.4, 0.3]) {
    await page.mouse.move(box.x + share * box.width, box.y + 12, { steps: 6 });
    await settled(page);
    seen.add((await shownMetrics(page, "reweighted")).dcr);
  }
  await page.mouse.up();
  assert.equal(seen.size, 3);
  const sigma = await page.$eval("input[type=range][name=sigma]", (input) => input.value);
  assert.deepEqual(
    await shownMetrics(page, "two-step"),
    nativeMetrics(`--sigma ${sigma}`, `--method two-step --sigma ${sigma}`),
  );
});

test("the link holds the state through opening, editing and Back", async () => {
  const page = await site.open();
  const first = await shownMetrics(page, "reweighted");
  await setControl(page, "left", "lasso");
  await setControl(page, "lambda", 0.2);
  await page.click("[data-side=left] button[data-view=matrix]");
  await press(page, "New data");
  await page.waitForFunction(() => document.querySelector("[data-control=seed] input").value !== "1");
  await settled(page);
  const [link, seed] = [await fragment(page), await page.$eval("[data-control=seed] input", (input) => input.value)];
  assert.equal(
    link,
    `#v=1&chapter=lab&affinity=0.5&sigma=0.4&epsilon=0.001&lambda=0.2&seed=${seed}&left=lasso&view=matrix`,
  );
  const [second, seen] = [await shownMetrics(page, "reweighted"), await summaries(page)];
  await page.goBack();
  await settled(page);
  assert.deepEqual(await shownMetrics(page, "reweighted"), first);
  await page.evaluate((seed) => location.assign(`#v=1&seed=${seed}`), seed);
  await settled(page);
  assert.deepEqual(await shownMetrics(page, "reweighted"), second);
  await press(page, "Reset");
  await settled(page);
  assert.deepEqual(await shownMetrics(page, "reweighted"), first);
  assert.equal(await summaries(await site.open(link)), seen);
});

test("Copy link copies the link", async () => {
  await site.browser
    .defaultBrowserContext()
    .overridePermissions(site.origin, ["clipboard-read", "clipboard-sanitized-write"]);
  const page = await site.open("#point=9");
  await press(page, "Copy link");
  await page.waitForSelector("::-p-text(copied)");
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^http.*#v=1&chapter=lab&.*point=9$/);
});

test("no method is given an option that it ignores", async () => {
  const page = await site.open("#tau=1&lambda=0.1&neighbours=3");
  for (const method of table.methods) {
    assert.equal(await setControl(page, "left", method), "done");
    assert.equal(await page.$("[data-warning=ignored-option]"), null, method);
    const [command] = await page.$eval(".command textarea", (area) => area.value.split("\n"));
    const flags = command
      .split("cluster -")[1]
      .match(/(?<=--)\S+/g)
      .map((flag) => flag.replace("no-", "").replace("-", "_"));
    assert.deepEqual(
      flags.filter((flag) => !table.takes[method].includes(flag)),
      [],
      method,
    );
    for (const option of ["sigma", "epsilon", "lambda", "neighbours", "normalize", "seed"])
      assert.equal(flags.includes(option), table.takes[method].includes(option), `${method} and ${option}`);
  }
});

test("bad values get a notice and a safe value", async () => {
  const usual = await shownMetrics(await site.open(), "reweighted");
  for (const bad of [
    "sigma=NaN",
    "affinity=7",
    "subspaces=1e9",
    "seed=-1",
    "dim=2.5",
    "left=<b>x</b>",
    "%E0%A4=1",
    "sigma=",
  ]) {
    const page = await site.open(`#v=1&${bad}`);
    assert.match(await text(page, ".notice p"), /The link's/, bad);
    assert.equal(await page.$(".notice b"), null);
    assert.deepEqual(await shownMetrics(page, "reweighted"), usual);
  }
  const page = await site.open("#dim=9&ambient=5");
  assert.match(await text(page, ".notice p"), /does not fit/);
  assert.equal(await setControl(page, "epsilon", "0"), "done");
  assert.match(await text(page, ".notice p"), /weight constant ε must be/);
});

test("extreme settings show no NaN", async () => {
  for (const extreme of [
    "sigma=0",
    "sigma=1000",
    "affinity=1",
    "subspaces=1&dim=1&density=2",
    "ambient=1&dim=1&clusters=1",
    "data=r3&planes=0",
  ]) {
    for (const view of ["space", "embedding"]) {
      const page = await site.open(`#${extreme}&view=${view}`);
      assert.equal(await settled(page), "done", extreme);
      assert.doesNotMatch((await text(page, "body")) + (await summaries(page)), /NaN|Infinity|null/, extreme);
    }
  }
});

test("a point is chosen by keyboard or pointer, and followed through the method", async () => {
  const page = await site.open("#view=matrix");
  await page.focus("[data-side=right] .viewer");
  await page.keyboard.press("ArrowLeft");
  await settled(page);
  const result = JSON.parse(
    native("cluster - --no-normalize --sigma 0.4 --epsilon 0.001 --coefficients", native("generate --sigma 0.4")),
  );
  const notes = await text(page, ".follow [data-side=right] .note");
  assert.ok(notes.includes(`λ = ${Number(result.lambda[59].toPrecision(3))}`), notes);
  assert.ok(notes.includes(`${result.coefficients.filter(([i]) => i === 59).length} neighbour`), notes);
  await page.click("[data-side=left] .viewer");
  await settled(page);
  assert.match(await text(page, ".follow > header"), /of subspace 2/);
});

test("the 3-D view turns by dragging, and is sharp on a dense screen", async () => {
  const page = await site.open("#view=space", (page) =>
    page.setViewport({ width: 1440, height: 900, deviceScaleFactor: 2 }),
  );
  const picture = () => page.$eval(".viewer", (canvas) => canvas.toDataURL());
  const still = await picture();
  await page.mouse.move(500, 400);
  await page.mouse.down();
  await page.mouse.move(560, 420);
  await page.mouse.up();
  await settled(page);
  assert.notEqual(await picture(), still);
  assert.match(await fragment(page), /yaw=5&pitch=35/);
  assert.equal(await page.$eval(".viewer", (canvas) => canvas.width / canvas.clientWidth), 2);
});

test("thousands of points draw in every view, and a zoomed view picks the point under the pointer", async () => {
  const page = await site.open("#density=250&sigma=0.2");
  const pictures = new Set();
  for (const view of ["graph", "space", "embedding", "matrix"]) {
    await page.click(`button[data-view=${view}]`);
    await page.click("[aria-label='Zoom in']");
    assert.equal(await settled(page), "done");
    pictures.add(await page.$eval(".viewer", (canvas) => canvas.toDataURL()));
  }
  assert.equal(pictures.size, 4);
  await page.focus(".viewer");
  await page.keyboard.down("Shift");
  for (const _ of Array(8)) await page.keyboard.press("ArrowDown");
  await page.keyboard.up("Shift");
  await settled(page);
  await page.click(".viewer");
  await settled(page);
  assert.match(await text(page, ".follow > header"), /of subspace 3/);
});

test("auto explains its choice, and σ and ε can be left to the product", async () => {
  const page = await site.open("#affinity=0.86&sigma=0.3&left=auto&autosigma=1&autoepsilon=1");
  const run = (flags) =>
    JSON.parse(native(`cluster - --no-normalize --clusters 3${flags}`, native("generate --affinity 0.86 --sigma 0.3")));
  assert.deepEqual(await shownMetrics(page, "reweighted"), run(" --sigma auto --epsilon auto").metrics);
  const { metrics, choice } = run("");
  assert.deepEqual(await shownMetrics(page, "auto"), metrics);
  await press(page, "Why this?");
  assert.equal(
    await page.$eval("dialog tr.chosen th", (cell) => cell.textContent),
    choice.candidates[choice.chosen].name,
  );
  assert.match(await text(page, "dialog"), /dimensions 4, 4 and 4.*our extension.*Costeira/s);
});

test("auto shows the numbers of clusters that it compared", async () => {
  const page = await site.open("#subspaces=5&left=auto&clusters=estimate");
  await press(page, "Why this?");
  assert.equal(await text(page, "[aria-label='Numbers of clusters'] tr.chosen td:first-of-type"), "5");
});

test("long work shows progress and can be cancelled", async () => {
  const page = await site.open();
  await page.$eval("[data-control=density] [type=text]", (input) => {
    input.value = "2400";
    input.dispatchEvent(new Event("change"));
  });
  await page.waitForFunction(() => document.querySelector(".working:not([hidden]) progress")?.value > 0);
  await press(page, "Cancel");
  await page.waitForSelector("html[data-state=done][data-stale]");
  assert.equal(await setControl(page, "density", 5), "done");
  assert.equal(await page.$("html[data-stale]"), null);
});

for (const [how, kill] of [
  [
    "throws",
    () => window.workers.map((worker) => worker.dispatchEvent(new ErrorEvent("error", { message: "out of memory" }))),
  ],
  ["vanishes", () => window.workers.map((worker) => worker.terminate())],
]) {
  test(`a worker that ${how} is replaced, with a message`, async () => {
    const page = await site.open("#data=digits", (page) =>
      page.evaluateOnNewDocument(() => {
        window.workers = [];
        window.Worker = class extends Worker {
          constructor(address) {
            super(address);
            window.workers.push(this);
          }
        };
      }),
    );
    await page.evaluate(kill);
    if (how === "throws") assert.match(await text(page, ".notice p"), /was replaced/);
    assert.equal(await setControl(page, "data", "synthetic"), "done");
    if (how === "vanishes") assert.match(await text(page, ".notice p"), /was replaced/);
    assert.deepEqual(
      await shownMetrics(page, "two-step"),
      nativeMetrics("--sigma 0.4", "--method two-step --sigma 0.4"),
    );
  });
}

test("the digits are credited and agree with the native command", async () => {
  const page = await site.open("#data=digits&digits=0123456789");
  assert.match(await text(page, ".prose"), /UCI digits.*CC BY 4.0/);
  const expected = JSON.parse(native("cluster www/assets/digits.csv --sigma 0.15 --clusters 10")).metrics;
  assert.deepEqual(await shownMetrics(page, "reweighted"), expected);
});

test("on a phone nothing overflows, and the settings open over a figure", async () => {
  const page = await site.open("#v=1", (page) =>
    page.setViewport({ width: 360, height: 740, isMobile: true, hasTouch: true }),
  );
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await page.tap(".settings > button");
  const slider = await page.$("input[type=range][name=sigma]");
  assert.ok(await slider.isIntersectingViewport());
  await slider.tap();
  await settled(page);
  assert.match(await fragment(page), /sigma=0.3&/);
});
