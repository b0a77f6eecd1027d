/**
 * What a release wrote, and how it is observed.
 *
 * `node tests/web/released.js FOLDER` stores what the present build writes, as the fixtures of a new release.
 */

import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  catchDownloads,
  downloaded,
  exploreFiles,
  native,
  openFiles,
  press,
  scratchFile,
  setControl,
  settled,
  startSite,
} from "./harness.js";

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
    tables.push(digest(await downloaded(page, () => button.evaluate((button) => button.click()))));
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

const SMALL = "--ambient 12 --dim 2 --density 3";
const COMMANDS = [
  [SMALL, "cluster - --method ordered --sigma 0.2 --coefficients"],
  [SMALL, "cluster - --method ordered --sigma auto --epsilon auto"],
  [SMALL, "cluster - --method omp --sigma auto"],
  [SMALL, "cluster -"],
  // Many walks side by side; dense supports.
  ["--density 100 --ambient 40", "cluster - --method ordered --sigma 0.2 --no-normalize --coefficients"],
  ["--density 20 --ambient 30 --affinity 0.8", "cluster - --method ordered --sigma 0.02 --epsilon 0.1 --coefficients"],
];

const LINKS = [
  "start&light=0.2,0.6&bodies=3&angle=30&tolerance=0.4&sigma=0.3",
  "spectral&edits=1-7,2-3&strength=0.5&seed=2",
  "lab&data=scene&left=reweighted&right=ordered&view=matrix&point=7",
  "lab&left=omp&right=tsc&tau=1&neighbours=7&sigma=0.2&embed=1&fit=1&figure=sides&question=Why%3F",
  "lambda&sigma=0.25&point=9&exercise=1",
  "dual&trials=100&y3=0.5,1.2&lemma=0",
  "noise&methods=reweighted,ordered,omp&trials=2",
  "epsilon&dim=2&trials=2",
  "recovery&trials=40&kt=3",
  "faces&people=3&trials=1&rank=3&methods=two-step,reweighted,ordered",
  "ordering&trials=2&step=5&mistake=1",
  "explore&digits=017&method=reweighted&sigma=0.15&clusters=3&names=%7B%22B%22:%22ones%22%7D&pick=B&colour=truth",
  "explore&recipe=2&digits=0123",
].map((link) => `#v=1&chapter=${link}`);

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const store = (name, text) => writeFileSync(join(process.argv[2], name), `${text}\n`);
  const lines = (list) => `[\n${list.map((entry) => JSON.stringify(entry)).join(",\n")}\n]`;
  store("commands.json", lines(COMMANDS.map(([data, line]) => ({ data, line, output: commandOutput(data, line) }))));
  const site = await startSite();
  const page = await site.open("", catchDownloads);
  await exploreFiles(
    page,
    scratchFile("points.csv", native("generate --ambient 16 --dim 2 --subspaces 4 --density 8")),
  );
  await page.click("[data-level]:last-child");
  await settled(page);
  await page.type("[data-cluster=A] input", "first\n");
  await settled(page);
  await page.click("[data-pick=B]");
  await settled(page);
  store("result-shown.json", JSON.stringify(await explored(page)));
  await press(page, "Export");
  store("result.json", await downloaded(page, () => press(page, "Result")));

  await openFiles(page, scratchFile("points.csv", native(`generate ${SMALL} --sigma 0.5`)));
  await setControl(page, "sigma", 0.2);
  await setControl(page, "right", "ordered");
  // A saved page carries its own copy of the lab, which needs no test. What is stored is the rest: its state and data.
  const saved = String(await downloaded(page, () => press(page, "Save as HTML")));
  store("saved-page.html", saved.replace(/<(script|style id="sheet")>.*?<\/(script|style)>\n?/gs, ""));
  store("saved-page-shown.json", JSON.stringify((await observe(page)).sides));
  await press(page, "Copy link");
  const withData = await (await page.waitForSelector("dialog textarea")).evaluate((area) => new URL(area.value).hash);
  const links = [];
  for (const link of [...LINKS, withData])
    links.push({ link, ...(await observe(await site.open(link, catchDownloads))) });
  store("links.json", lines(links));
  await site.close();
}
