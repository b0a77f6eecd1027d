/**
 * What a release wrote, and how it is observed.
 *
 * `node tests/web/released.js FOLDER` stores what the present build writes, as the fixtures of a new release.
 */

import { createHash } from "node:crypto";
import { copyFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { catchDownloads, downloaded, exploreFiles, fragment, native, press, settled, startSite } from "./harness.js";
import { addPoints, click, csvOf, exported, filesOf, rename, screenOf } from "./working.js";

const digest = (text) => createHash("sha256").update(text).digest("hex").slice(0, 16);

/**
 * The command's output without its times, and without the warnings about ignored options and an unclear eigengap,
 * which neither release gave.
 * The first release also lacked the two measures of agreement. Long outputs are kept as a digest.
 */
export function commandOutput(data, line, { withAgreement = true } = {}) {
  const text = native(line, data && native(`generate ${data}`))
    .replace(/"seconds":\{.*?\},?/, "")
    .replace(/\{"code":"(ignored-option|count-uncertain)".*?\},?/g, "")
    .replace(/,"connectivity":(\[.*?\]|[^,}]*)/g, "")
    .replace(/,"ari":[^,]*,"nmi":[^}]*/, (measures) => (withAgreement ? measures : ""))
    .replace(/,([}\]])/g, "$1");
  return text.length > 9000 && !line.includes("auto") ? digest(text) : JSON.parse(text);
}

/** What `explore` shows: each cluster's letter and given name, and the heading of the selection. */
export const explored = (page) =>
  page.$$eval("[data-cluster], [data-selection] h3", (found) =>
    found.map((node) =>
      node.dataset.cluster ? [node.dataset.cluster, node.querySelector("input").value] : node.textContent,
    ),
  );

/** The rates that a chapter prints, at full precision. Means over many draws are left out: they are still being computed. */
const printedRates = (page) =>
  page.$$eval("[data-metric][data-value]:not([data-metric^=mean], [data-metric=connectivity])", (found) =>
    found.map(({ dataset }) => [dataset.method ?? "", dataset.metric, dataset.value].join(" ")).sort(),
  );

/** Each method's rates and labels, and a digest of each chart's table. */
export async function observe(page) {
  const tables = [];
  for (const button of await page.$$(".tools ::-p-text(CSV)")) {
    const table = String(await downloaded(page, () => button.evaluate((button) => button.click())));
    // The releases had another heading for cohesion.
    tables.push(digest(table.replace("dimension,cohesion,", "dimension,stability,")));
  }
  const sides = await page.$$eval("section[data-side]", (sides) =>
    sides.map(
      ({
        result: {
          method,
          labels,
          metrics: { ccr, dcr, tdr },
        },
      }) => ({ method, labels: labels.join(""), metrics: { ccr, dcr, tdr } }),
    ),
  );
  const settings = await page.$$eval(".settings [data-control] :is(select, [type=text], [type=checkbox])", (inputs) =>
    inputs.map((input) => [
      input.closest("[data-control]").dataset.control,
      input.type === "checkbox" ? input.checked : input.value,
    ]),
  );
  return {
    settings: Object.fromEntries(settings),
    sides,
    tables,
    clusters: await explored(page),
    rates: await printedRates(page),
  };
}

/** The clusters on the screen, and each point's name and letter. */
export const workOn = async (page) => ({
  screen: await screenOf(page),
  points: (await csvOf(page, "Points as CSV")).map((row) => row.slice(0, 2).join()).join(";"),
});

const LINKS = [
  "start&light=0.1,0.7&angle=40",
  "spectral&edits=2-9,1-3&seed=3",
  "lab&affinity=0.8&left=ensc&right=reweighted&weights=exp(-5*abs(c))&rounds=2&outliers=1",
  "lab&left=k-subspaces&right=lrr&lambda=0.3",
  "lambda&sigma=0.3&point=4",
  "dual&trials=100&y3=0.7,1.1",
  "noise&methods=reweighted,lsr&trials=2",
  "epsilon&dim=2&trials=2",
  "recovery&trials=40&kf=1",
  "faces&people=3&trials=1&rank=3",
  "ordering&trials=2&step=7",
  "methods&trials=2&starts=10,80,120",
  "damage&strays=0.2&hidden=0.5",
  "motion&method=lasso&lost=0.2",
  "sandbox&method=lsr",
  "explore&digits=017&method=ensc&clusters=3",
].map((link) => `#v=1&chapter=${link}`);

/** Makes one edit of each kind that needs no further file. `search` selects a few points. */
async function editAll(page, searches) {
  await rename(page, "A", "first/é:!");
  await rename(page, "C", "third");
  for (const letter of "CB") await click(page, `[data-cluster=${letter}] [data-action=merge]`);
  await click(page, "[data-cluster=A] [data-action=split]");
  for (const [k, action] of ["move", "aside"].entries()) {
    await page.locator(".chosen-point > input").fill(searches[k]);
    await settled(page);
    await click(page, `[data-figure=clusters] [data-action=${action}]`);
  }
}

async function copiedLink(page, withData) {
  await press(page, "Copy link");
  const area = await page.waitForSelector("dialog textarea");
  if (!withData) {
    await page.locator("dialog .tick input").click();
    await page.waitForSelector("dialog ::-p-text(This link names)");
  }
  const link = await area.evaluate((area) => new URL(area.value).hash);
  await page.keyboard.press("Escape");
  return link;
}

async function storeWork(site, folder, store) {
  let page = await site.open("#chapter=explore&digits=01234", catchDownloads);
  await editAll(page, ["11", "22"]);
  const edited = { digits: { link: await fragment(page), ...(await workOn(page)) } };
  store("result-digits.json", await exported(page, "Result"));

  const files = filesOf(48, 1);
  const more = filesOf(8, 9, "more");
  for (const file of [...files, ...more]) copyFileSync(file, join(folder, basename(file)));
  page = await site.open("", catchDownloads);
  await exploreFiles(page, ...files);
  await rename(page, "D", "from the model");
  const model = join(folder, "named.model");
  writeFileSync(model, await downloaded(page, () => press(page, "Save model")));
  await settled(page);
  await (await page.$("#picker")).uploadFile(model);
  await page.waitForSelector(".notice ::-p-text(named.model)");
  await settled(page);
  await editAll(page, ["x1", "x2"]);
  await addPoints(page, more);
  edited.carried = { link: await copiedLink(page, true), ...(await workOn(page)) };
  edited.named = { ...edited.carried, link: await copiedLink(page, false) };
  store("edited.json", JSON.stringify(edited));
  store("result.json", await exported(page, "Result"));
  // A saved page carries its own copy of the lab, which needs no test. What is stored is the rest: its state and data.
  const saved = String(await downloaded(page, () => press(page, "Save as HTML")));
  store("saved-page.html", saved.replace(/<(script|style id="sheet")>.*?<\/(script|style)>\n?/gs, ""));
}

async function storeHomework(site, store) {
  const page = await site.open("#chapter=start", catchDownloads);
  await click(page, '[data-exercise="1"] .primary');
  await page.locator('[data-exercise="1"] .buttons button:nth-child(2):enabled').click();
  await page.waitForSelector("[data-answer]");
  await page.type('[data-exercise="1"] textarea', "A note, né <b>.");
  await click(page, ".exercises > header button");
  await page.locator("dialog [name=student]").fill("Student one");
  const homework = String(await downloaded(page, () => press(page, "Save as one file")));
  store("homework.html", homework.replace(/data:image\/png;base64,[^"]+/g, ""));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const folder = process.argv[2];
  const store = (name, text) => writeFileSync(join(folder, name), `${text}\n`);
  const site = await startSite();
  await storeWork(site, folder, store);
  await storeHomework(site, store);
  const links = [];
  for (const link of LINKS) links.push({ link, ...(await observe(await site.open(link, catchDownloads))) });
  store("links.json", `[\n${links.map((entry) => JSON.stringify(entry)).join(",\n")}\n]`);
  await site.close();
}
