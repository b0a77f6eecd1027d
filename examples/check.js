/** `npm run test:course`: builds the example course with the real tools, and uses each embed in Chromium. */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { find, root, stop } from "../scripts/shell.js";
import { misfits } from "../tests/web/fitting.js";
import { launchChromium, serveFolder, settled } from "../tests/web/harness.js";

const missing = ["quarto", "pandoc", "mdbook", "jupyter-lab"].filter((name) => !find([name]));
if (missing.length > 0)
  stop(
    `This needs ${missing.join(", ")}. For example:\n  micromamba create -n course -c conda-forge quarto pandoc mdbook jupyterlab\n  micromamba run -n course npm run test:course`,
  );

const folder = join(root, "target", "course");
rmSync(folder, { recursive: true, force: true });
cpSync(join(root, "examples", "course"), folder, { recursive: true });
const [lab, course, browser] = await Promise.all([serveFolder("dist"), serveFolder("target/course"), launchChromium()]);
for (const name of readdirSync(folder, { recursive: true })) {
  const path = join(folder, name);
  if (statSync(path).isFile())
    writeFileSync(path, readFileSync(path, "utf8").replaceAll("https://example.org/lab", lab.origin));
}
mkdirSync(join(folder, "pictures"));

/** @param {string} line */
const tool = (line) =>
  execFileSync(line.split(" ")[0], line.split(" ").slice(1), { cwd: folder, encoding: "utf8", timeout: 120_000 });

/**
 * Checks that each embed on a page computes, fits its frame and answers to a control.
 * @param {string} name
 * @param {string} address
 * @param {number} count of embeds
 * @param {(page: import("puppeteer-core").Page) => Promise<unknown>} [reach] what a reader does to get to them
 */
async function check(name, address, count, reach) {
  // The embeds keep answers, so each page gets a storage of its own.
  const page = await (await browser.createBrowserContext()).newPage();
  await page.goto(address, { waitUntil: "domcontentloaded" });
  await reach?.(page);
  const selector = `iframe[src^="${lab.origin}"]`;
  await page.waitForSelector(selector);
  const holders = await page.$$(selector);
  assert.equal(holders.length, count, name);
  for (const holder of holders) {
    await holder.scrollIntoView();
    // The lab may have rewritten its address by now, so the frame is known by its element.
    const frame = await page.waitForFrame(
      async (own) => own.url().startsWith(lab.origin) && own === (await holder.contentFrame()),
    );
    assert.equal(await settled(frame), "done", name);
    assert.deepEqual(await misfits(frame), [], name);
    const before = await frame.$eval(".credit a", (link) => link.href);
    await frame.$$eval(".pinned .buttons button, [type=range], .handle", (all) =>
      all
        .filter((own) => own.offsetParent)
        .at(-1)
        .focus(),
    );
    for (const key of ["ArrowRight", "Space"]) await page.keyboard.press(/** @type {"Space"} */ (key));
    await settled(frame);
    assert.notEqual(await frame.$eval(".credit a", (link) => link.href), before, name);
  }
  await page.screenshot({ path: join(folder, "pictures", `${name}.png`) });
  console.log(`${name}: ${count} of ${count} embeds work`);
  return page;
}

const token = randomUUID();
const flags = [
  "--no-browser",
  "--allow-root",
  "--ip=127.0.0.1",
  `--IdentityProvider.token=${token}`,
  "--LabApp.news_url=",
  "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
];
const jupyter = spawn("jupyter-lab", flags, {
  cwd: folder,
  env: { ...process.env, JUPYTERLAB_WORKSPACES_DIR: join(folder, "workspaces") },
});
/** @type {Promise<string>} */
const notebooks = new Promise((resolve, reject) => {
  jupyter.stderr.on("data", (said) => /http:..127.0.0.1:\d+/.exec(said)?.forEach(resolve));
  jupyter.on("close", () => reject(new Error("JupyterLab ended.")));
});
try {
  console.log(
    ["quarto", "pandoc", "mdbook", "jupyter-lab"]
      .map((name) => `${name}: ${tool(`${name} --version`).split("\n")[0]}`)
      .join(", "),
  );
  tool("quarto render notes.qmd --quiet --output quarto.html");
  tool("pandoc notes.qmd --from markdown --standalone --embed-resources --output pandoc.html");
  tool("mdbook build book");
  // Quarto ships reveal.js.
  cpSync(
    join(tool("quarto --paths").trim().split("\n")[1], "formats", "revealjs", "reveal", "dist"),
    join(folder, "reveal"),
    { recursive: true },
  );

  await check("HTML", `${course.origin}/page.html`, 1);
  await check("Quarto", `${course.origin}/quarto.html`, 2);
  await check("pandoc", `${course.origin}/pandoc.html`, 2);
  await check("mdBook", `${course.origin}/book/book/geometry.html`, 1);
  const deck = await check("reveal.js", `${course.origin}/slides.html`, 1, async (page) => {
    await page.waitForSelector(".reveal.ready");
    await page.keyboard.press("PageDown");
  });
  // The embed has the focus now, and hands the clicker's key on to the deck.
  await deck.keyboard.press("PageDown");
  await deck.waitForFunction("Reveal.getIndices().h === 2");
  await check("JupyterLab", `${await notebooks}/lab/tree/notebook.ipynb?token=${token}`, 1, async (page) => {
    await page.waitForSelector("::-p-text(| Idle)", { timeout: 120_000 });
    await page.locator(".jp-CodeCell .cm-content").click();
    await page.keyboard.down("Control");
    await page.keyboard.press("Enter");
    await page.keyboard.up("Control");
  });
} finally {
  jupyter.kill();
  await browser.close();
  for (const server of [lab, course]) server.close();
}
