/** Links are pinned to their results in every engine. Only those of searches may change, with the recipe's number. */

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/shell.js";
import { ENGINES } from "./drivers.js";
import { scratchFile, serveFolder } from "./harness.js";

const GOLDEN = {
  "#v=1": "4317445f4b6b25a2",
  "#v=1&chapter=lab&affinity=0.86&sigma=0.2&epsilon=0.01&seed=7&clusters=estimate&left=l1": "6c5aa02973c478f1",
  "#v=1&chapter=lab&subspaces=5&density=30&sigma=0.3&left=lasso&pca=20&normalize=1": "1bfe71ff86225f02",
  "#v=1&chapter=lab&density=100&sigma=0.2&affinity=0.86": "b03b00904650acb8",
  "#v=1&chapter=lab&affinity=0.86&sigma=0.5&left=auto&autosigma=1&autoepsilon=1": "dd38a0b8666c7e25",
  "#v=1&chapter=lab&subspaces=5&affinity=0.86&sigma=0.5&left=auto&clusters=estimate": "68ca24ff2fb14204",
  "#v=1&chapter=lab&data=digits&digits=0123456789&left=auto&right=tsc": "cbfa77c2c5280af2",
  "#v=1&chapter=lab&data=r3&left=omp&right=tsc": "ead7a163ea20dcef",
  "#v=1&chapter=lab&affinity=0.86&left=ensc&right=lsr": "6332d5440b7a640d",
  "#v=1&chapter=lab&affinity=0.86&left=lrr&right=k-subspaces": "6d9b538731b49e4c",
  "#v=1&chapter=lab&weights=exp(-5*abs(c))&rounds=2&outliers=1&repair=2&left=k-means": "37fa989cd0fb67a8",
  "#v=1&chapter=lab&data=digits&digits=358": "4a95556bf9675d6b",
};

/** Runs in the page: the labels, supports and metrics of both sides, then any charts' summaries. */
async function outcome() {
  while (document.documentElement.dataset.state === "running") await new Promise((resolve) => setTimeout(resolve, 20));
  const sides = [...document.querySelectorAll("section[data-side]")].map(({ result, coefficients }) => [
    result.labels,
    [...coefficients.rows],
    [...coefficients.columns],
    [result.metrics.ccr, result.metrics.dcr, result.metrics.tdr],
  ]);
  const charts = [...document.querySelectorAll(".chart-holder:has(svg)")].map((chart) =>
    chart.getAttribute("aria-label"),
  );
  return JSON.stringify(sides.length > 0 ? sides : charts);
}

/**
 * Runs in the page: drops a folder, names a cluster, answers an exercise, and gives what the page then downloads.
 * No driver can drag a real folder into these engines, so the drop brings entries that behave like a folder's.
 */
async function wholeJob() {
  async function until(selector, words = "") {
    const find = () => [...document.querySelectorAll(selector)].find((own) => own.textContent.includes(words));
    while (!find()) await new Promise((resolve) => setTimeout(resolve, 20));
    return find();
  }
  const [blobs, create] = [new Map(), URL.createObjectURL];
  URL.createObjectURL = (blob) => [create(blob)].find((address) => blobs.set(address, blob));
  const saved = (label) =>
    new Promise((resolve) => {
      HTMLAnchorElement.prototype.click = function () {
        resolve(blobs.get(this.href).text());
      };
      until("[data-state=done] button:enabled", label).then((button) => button.click());
    });
  const file = (fullPath, content) => ({ isFile: true, fullPath, file: (give) => give(new File([content], fullPath)) });
  const folder = (name, entries) => ({
    ...{ isDirectory: true, name },
    createReader: () => ({ readEntries: (give) => give(entries.splice(0, 5)) }),
  });
  const stripes = (name, pattern) =>
    folder(
      name,
      Array.from({ length: 12 }, (_, k) =>
        file(
          `/set/${name}/${k}.pgm`,
          `P2 2 2 255\n${pattern.map((on, j) => 99 * on + ((k * (j + 2)) % 13)).join(" ")}\n`,
        ),
      ),
    );
  const entry = folder("set", [stripes("across", [1, 1, 0, 0]), stripes("down", [1, 0, 1, 0])]);
  await until("[data-state=done]");
  const dataTransfer = { files: [new File([], "set")], items: [{ webkitGetAsEntry: () => entry }] };
  dispatchEvent(Object.assign(new Event("drop"), { dataTransfer }));
  (await until("dialog .primary:enabled")).click();
  const box = await until("[data-state=done] [data-cluster=A] input");
  Object.assign(box, { value: "stripés" }).dispatchEvent(new Event("input"));
  const [points, page] = [await saved("Points as CSV"), await saved("Save as HTML")];

  location.hash = "chapter=recovery&trials=1000&exercise=1";
  (await until(".chapter-recovery .pinned .buttons button:enabled")).click();
  await until("[data-answer]");
  (await until(".pinned button", "Homework")).click();
  Object.assign(await until("[name=student]"), { value: "Ann" });
  return JSON.stringify({ points, page, homework: await saved("Save as one file") });
}

async function firstName() {
  while (!document.querySelector("[data-state=done] [data-cluster=A] input"))
    await new Promise((resolve) => setTimeout(resolve, 20));
  return document.querySelector("[data-cluster=A] input").value;
}

/** Runs in the page: values that are many enough to be handed to the workers in another way than a few. */
async function manyValues() {
  const { cluster } = await import("/lib/browser.js");
  const row = (i) => Array.from({ length: 2000 }, (_, j) => Number(j % 3 === i % 3) + ((i * j) % 7) / 10);
  const rows = Array.from({ length: 300 }, (_, i) => row(i));
  const { labels } = await cluster(rows, { method: "k-means", clusters: 3 });
  return labels.join("");
}

const digest = (text) => createHash("sha256").update(text).digest("hex").slice(0, 16);

for (const [name, launch] of Object.entries(ENGINES)) {
  test(`${name} gives each link its result, served and from a file, and takes a folder to saved files`, {
    skip: name === "WebKit" && process.platform !== "linux",
  }, async (context) => {
    const server = await serveFolder(".");
    context.after(server.close);
    const browser = await launch();
    context.after(browser.close);
    async function visit(address) {
      await browser.goto("about:blank");
      await browser.goto(address);
      return browser.run(outcome);
    }
    const found = {};
    for (const link of Object.keys(GOLDEN)) found[link] = digest(await visit(`${server.origin}/dist/${link}`));
    assert.deepEqual(found, GOLDEN);
    const file = pathToFileURL(`${root}dist/subspace-lab.html`).href;
    for (const link of Object.keys(GOLDEN).slice(-1)) assert.equal(digest(await visit(file + link)), GOLDEN[link]);
    assert.match(await visit(`${file}#v=1&chapter=recovery`), /Event 3, reweighted: 84.2%/);

    await visit(`${server.origin}/dist/`);
    assert.equal(await browser.run(manyValues), "012".repeat(100));
    const { points, page, homework } = JSON.parse(await browser.run(wholeJob));
    assert.match(points, /across\/0.pgm,A,stripés/);
    assert.equal(homework.match(/<img src="data:image\/png;base64,[^"]{20000,}"/g)?.length, 2);
    await browser.goto(pathToFileURL(scratchFile("saved.html", page)).href);
    assert.equal(await browser.run(firstName), "stripés");
  });
}
