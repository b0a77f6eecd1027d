/**
 * `node bench/auto.js FOLDER`: `auto` with the number of clusters unknown, on one thread, beside scikit-learn.
 * FOLDER holds .mat files with `fea` and `gnd`.
 */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { stop } from "../scripts/shell.js";
import { launchChromium, serveFolder } from "../tests/web/harness.js";
import { COMMAND, median, runJson } from "./measure.js";
import { peerWith } from "./python.js";

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const folder = process.argv[2] ?? stop("Name a folder of .mat files.");
const runPeer = peerWith("scipy", "scikit-learn");
const [server, browser] = await Promise.all([serveFolder("."), launchChromium()]);
const page = await browser.newPage();
await page.goto(`${server.origin}/package.json`);
await page.evaluate(() => document.body.append(Object.assign(document.createElement("input"), { type: "file" })));

const inChromium = () =>
  page.$eval("input", async ({ files: [file] }) => {
    const { cluster, read } = await import("/lib/browser.js");
    const { points } = await read([{ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }]);
    const { seconds, labels } = await cluster(points, { workers: 1 });
    return { seconds, labels };
  });

const table = {};
for (const name of readdirSync(folder).filter((name) => name.endsWith(".mat"))) {
  const [path, rounds] = [join(folder, name), []];
  await (await page.$("input")).uploadFile(path);
  const native = (...flags) => runJson(COMMAND, ["cluster", path, "--threads", "1", ...flags]);
  for (let round = 0; round < ROUNDS; round++) {
    const [peer, ours, wasm] = [await runPeer("spectral.py", path), await native(), await inChromium()];
    if (String(ours.labels) !== String(wasm.labels)) stop(`${name}: our own results differ.`);
    rounds.push([
      peer.seconds,
      ours.seconds.total,
      wasm.seconds.total,
      (await native("--sigma", "auto")).seconds.total,
    ]);
  }
  table[name] = [0, 1, 2, 3].map((k) => median(rounds.map((round) => round[k])));
}
table.all = [0, 1, 2, 3].map((k) => Object.values(table).reduce((sum, row) => sum + row[k], 0));
const rounded = (value) => Number(value.toPrecision(3));
const row = ([peer, native, wasm, sigma]) => ({
  "scikit-learn s": rounded(peer),
  "native s": rounded(native),
  "wasm s": rounded(wasm),
  "native ×": rounded(native / peer),
  "wasm ×": rounded(wasm / peer),
  "--sigma auto / auto": rounded(sigma / native),
});
console.table(Object.fromEntries(Object.entries(table).map(([name, times]) => [name, row(times)])));
await browser.close();
server.close();
