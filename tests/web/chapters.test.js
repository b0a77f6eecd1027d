import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { course } from "../../scripts/exercise-sheet.js";
import { root } from "../../scripts/shell.js";
import { flag, number } from "../../www/state/kinds.js";
import { readLink, writeLink } from "../../www/state/link.js";
import {
  catchDownloads,
  downloaded,
  fragment,
  native,
  press,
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

const exported = (page, figure, format) =>
  downloaded(page, () => page.click(`[data-figure=${figure}] .tools ::-p-text(${format})`));

test("each chart's CSV is the command's table, with any number of workers", async () => {
  const cases = [
    ["lambda", "", "rates", ""],
    ["lambda", "&point=7", "path", " --point 7 --table path"],
    ["dual", "", "regions", ""],
    ["noise", "&trials=3&methods=lasso,reweighted,omp,tsc", "ccr", " --trials 3 --methods lasso,reweighted,omp,tsc"],
    ["noise", "&trials=2&best=1", "tdr", " --trials 2 --best-epsilon"],
    ["epsilon", "&trials=3", "map", " --trials 3"],
    ["recovery", "&corruption=0.3&kt=3", "joint", " --corruption 0.3 --kt 3 --table joint"],
  ];
  for (const [k, [chapter, link, figure, flags]] of cases.entries()) {
    const page = await site.open(`#v=1&chapter=${chapter}${link}`, async (page) => {
      await catchDownloads(page);
      await page.evaluateOnNewDocument(
        (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }),
        1 + (k % 3),
      );
    });
    assert.equal(String(await exported(page, figure, "CSV")), native(`experiment ${chapter}${flags}`), chapter);
  }
});

test("the list of chapters has every folder, and the navigation follows it", async () => {
  const names = course().map(({ name }) => name);
  const folders = readdirSync(`${root}www/chapters`).filter((name) => !name.includes("."));
  assert.deepEqual(names.toSorted(), folders.sort());
  const page = await site.open();
  assert.deepEqual(await page.$$eval(".top nav a", (all) => all.map((link) => link.dataset.chapter)), names);
});

test("a chapter owns its fields, and ignores those of another without a notice", () => {
  const chapters = [
    { name: "lab", fields: { size: flag("large", false), spin: flag("spin", false) } },
    { name: "other", fields: { size: number({ label: "size", min: 1, max: 9, default: 3 }) } },
  ];
  const { state, notices } = readLink("#chapter=other&theme=dark&spin=1&size=5&seed=2", chapters);
  assert.deepEqual([state.size, "spin" in state, notices], [5, false, []]);
  assert.equal(writeLink(state), "#v=1&chapter=other&seed=2&size=5&theme=dark");
  assert.match(readLink("#size=5", chapters).notices.join(), /size must be 0 or 1/);
  assert.match(readLink("#turn=1", chapters).notices.join(), /“turn” is no setting/);
});

test("the shared interface and the layout name no chapter", () => {
  const names = course()
    .map(({ name }) => name)
    .join("|");
  const files = [...readdirSync(`${root}www/ui`).map((name) => `ui/${name}`), "style/layout.css"];
  for (const file of files.filter((name) => !name.endsWith(".md")))
    assert.doesNotMatch(readFileSync(`${root}www/${file}`, "utf8"), new RegExp(`(["=]|chapter-)(${names})\\b`), file);
});

test("the presets of λ show the three regimes", async () => {
  const page = await site.open("#chapter=lambda");
  for (const [preset, holds] of [
    ["Merged", ({ tdr }, clusters) => tdr < 1 && clusters < 3],
    ["Split", ({ tdr }, clusters) => tdr === 1 && clusters > 3],
    ["Right", ({ ccr }, clusters) => ccr === 1 && clusters === 3],
  ]) {
    await press(page, preset);
    await settled(page);
    const clusters = Number(/(\d+) clusters? found/.exec(await text(page, ".stage h2"))[1]);
    assert.ok(holds(await shownMetrics(page, "lasso"), clusters));
    assert.ok((await text(page, ".caption")).startsWith(preset));
  }
});

test("points of the plane move by pointer and keyboard, and may be parallel", async () => {
  const page = await site.open("#chapter=dual");
  assert.match(await text(page, ".stage header"), /w₁ = 0.333, w₂ = 0.011/);
  await page.$eval("[data-figure=planes]", (figure) => figure.scrollIntoView());
  const [handle, canvas] = await Promise.all(
    [".handle-2", ".stage .plane canvas"].map(async (part) => (await page.$(part)).boundingBox()),
  );
  await page.mouse.move(handle.x + 14, handle.y + 14);
  await page.mouse.down();
  await page.mouse.move(canvas.x + canvas.width / 2, canvas.y + canvas.height / 2, { steps: 4 });
  await page.mouse.up();
  await page.keyboard.press("ArrowUp");
  await settled(page);
  assert.match(await text(page, ".stage .caption"), /^y3 lies in Φ5, so no constraint is active/);
  assert.equal(await page.$eval("[data-control=y3] input", (input) => input.value), "0,0.05");
  for (const parallel of ["1,0.2", "-2,-0.4", "0,0"]) {
    assert.equal(await setControl(page, "y2", parallel), "done");
    assert.match(await text(page, ".stage .caption"), /parallel/);
  }
});

test("a curve shows its value on hover, opens in the lab, and exports as pictures", async () => {
  const page = await site.open("#chapter=noise&trials=4", catchDownloads);
  assert.match(String(await exported(page, "ccr", "SVG")), /^<svg xmlns.*reweighted.*noise σ/s);
  assert.equal((await exported(page, "ccr", "PNG")).toString("latin1", 1, 4), "PNG");
  const dots = await page.$$("[data-figure=dcr] circle");
  await dots.at(-1).hover();
  await page.waitForSelector("[aria-label=tip] text");
  assert.match(await text(page, "[aria-label=tip]"), /reweighted.*ρ = 0.86, σ = 0.5/);
  await dots.at(-1).click();
  await settled(page);
  assert.equal(await fragment(page), "#v=1&chapter=lab&affinity=0.86&sigma=0.5&epsilon=0.001&seed=1");
});

test("a sweep draws before it ends, and a cell of the map opens its curve", async () => {
  const page = await site.open("#chapter=epsilon&trials=3");
  await (await page.$("[data-figure=map] [aria-label=cell] rect")).click();
  await settled(page);
  assert.equal(await text(page, "[data-figure=curve] h2"), "σ = 0.05, ρ = 0.02");
  await page.$eval("[data-control=trials] input", (input) => {
    input.value = "5000";
    input.dispatchEvent(new Event("change"));
  });
  await page.waitForFunction(() =>
    /, (\d\d|[4-9]) draws/.test(document.querySelector("[data-figure=map] h2").textContent),
  );
  assert.ok(await page.$("html[data-state=running]"));
});

test("a partial table that arrives late does not replace the whole one", async () => {
  const page = await site.open("#chapter=recovery", (page) =>
    page.evaluateOnNewDocument(() => {
      Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 });
      // The first table's reply is held back until the test lets it go.
      window.Worker = class extends Worker {
        postMessage(request) {
          if (request.task === "tables" && !window.held) {
            const { onmessage } = this;
            window.held = new Promise((resolve) => {
              this.onmessage = (event) => {
                if (event.data.kind !== "done") return onmessage(event);
                this.onmessage = onmessage;
                resolve(() => onmessage(event));
              };
            });
          }
          super.postMessage(request);
        }
      };
    }),
  );
  await page.evaluate(async () => (await window.held)());
  await settled(page);
  assert.match(await text(page, ".chart h2"), /^The three events, 4,000 draws/);
});
