/** What a release wrote, and how it is observed. `node tests/web/released.js FOLDER` stores it as fixtures. */

import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { catchDownloads, downloaded, native, openFiles, press, scratchFile, setControl, startSite } from "./harness.js";

const digest = (text) => createHash("sha256").update(text).digest("hex").slice(0, 16);

/** The command's output without its times and the measures that were added since. Long ones are kept as a digest. */
export function commandOutput(data, line) {
  const text = native(line, data && native(`generate ${data}`))
    .replace(/"seconds":\{.*?\},?/, "")
    .replace(/,"ari":[^,]*,"nmi":[^}]*/, "")
    .replace(",}", "}");
  return text.length > 9000 ? digest(text) : JSON.parse(text);
}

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
  return { settings: Object.fromEntries(settings), sides, tables };
}

const SMALL = "--ambient 12 --dim 2 --density 3";
const RULES = ["l1", "lasso", "two-step", "reweighted", "omp", "tsc"].map((method) => `--method ${method}`);
const COMMANDS = [
  ...[...RULES, "--method auto", "--sigma auto --epsilon auto"].map((rule) => [
    SMALL,
    `cluster - ${rule}${rule.includes("auto") ? "" : " --sigma 0.2"} --coefficients`,
  ]),
  // Working sets; dense supports with and without them; basis pursuit.
  ...[
    ["--density 100 --ambient 40", "--sigma 0.2 --no-normalize"],
    ["--density 90 --ambient 30 --affinity 0.8", "--sigma 0.04 --lambda 0.005"],
    ["--density 20 --ambient 30 --affinity 0.8", "--sigma 0.02 --lambda 0.005 --affine"],
    ["--density 90 --ambient 14 --sigma 0", "--sigma 0 --pca 12"],
  ].flatMap(([data, flags]) => RULES.map((rule) => [data, `cluster - ${rule} ${flags} --clusters 3 --coefficients`])),
];

const LINKS = [
  "lab&affinity=0.7&sigma=0.3&epsilon=0.01&seed=5",
  "lab&data=r3",
  "lab&data=digits&digits=358&left=omp&right=tsc&clusters=estimate",
  "lab&data=heads&left=l1&right=lasso&pca=12&embed=1&figure=sides&hide=seed&theme=dark",
  "lab&affinity=0.5&sigma=0.2&epsilon=0.001&autosigma=1&seed=1&right=auto",
  "lambda&sigma=0.3&lambda=0.1&point=4",
  "dual&trials=200&y1=-1,0.5&prior1=0.4",
  "noise&methods=two-step,reweighted,tsc&best=1&trials=2",
  "epsilon&dim=3&trials=2",
  "recovery&trials=50&kf=1&corruption=0.3",
  "faces&people=3&trials=1&rank=3",
].map((link) => `#v=1&chapter=${link}`);

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const store = (name, text) => writeFileSync(join(process.argv[2], name), `${text}\n`);
  const lines = (list) => `[\n${list.map((entry) => JSON.stringify(entry)).join(",\n")}\n]`;
  store("commands.json", lines(COMMANDS.map(([data, line]) => ({ data, line, output: commandOutput(data, line) }))));
  const site = await startSite();
  const page = await site.open("", catchDownloads);
  await openFiles(page, scratchFile("points.csv", native(`generate ${SMALL} --sigma 0.5`)));
  await setControl(page, "sigma", 0.2);
  for (const side of ["left", "right"]) {
    await page.click(`[data-side=${side}] [data-control=export] button`);
    store(`result-${side}.json`, await downloaded(page, () => press(page, "Result")));
  }
  await press(page, "Copy link");
  const withData = await (await page.waitForSelector("dialog textarea")).evaluate((area) => new URL(area.value).hash);
  const links = [];
  for (const link of [...LINKS, withData])
    links.push({ link, ...(await observe(await site.open(link, catchDownloads))) });
  store("links.json", lines(links));
  await site.close();
}
