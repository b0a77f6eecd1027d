/** Both steps of `reweighted`: SPAMS, the command, and wasm in Chromium, in turn on the same points. */

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { stop } from "../scripts/shell.js";
import { launchChromium, serveFolder } from "../tests/web/harness.js";
import { COMMAND, generate, median, model, runJson } from "./measure.js";
import { folder, peerWith } from "./python.js";

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const CASES = [
  { name: "60, the paper's model", flags: "--sigma 0.2", sigma: 0.2, clusters: 3 },
  { name: "2,000", flags: model(2000), sigma: 0.2, clusters: 10 },
  { name: "10,000", flags: model(10_000), sigma: 0.2, clusters: 10 },
  // The size of ten people's faces in 90 dimensions, with a τ that takes dozens of neighbours to reach.
  {
    name: "640, dense",
    flags: "--subspaces 10 --dim 9 --ambient 90 --density 7.1 --sigma 0.3",
    sigma: 0.05,
    clusters: 10,
  },
  {
    name: "2,000, dense",
    flags: "--subspaces 10 --dim 9 --ambient 90 --density 22.2 --sigma 0.3",
    sigma: 0.05,
    clusters: 10,
  },
];

const runPeer = peerWith("numpy", "scipy", "spams-bin");

function disagreement(ours, theirs) {
  const difference = new Map(ours.map(([i, j, value]) => [`${i} ${j}`, value]));
  for (const [i, j, value] of theirs) difference.set(`${i} ${j}`, (difference.get(`${i} ${j}`) ?? 0) - value);
  return [...difference.values()].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

const [server, browser] = await Promise.all([serveFolder("."), launchChromium()]);
const page = await browser.newPage();
await page.goto(`${server.origin}/package.json`);

function inChromium(options) {
  return page.evaluate(async (options) => {
    const { cluster } = await import("/lib/browser.js");
    const { seconds, coefficients } = await cluster(window.rows, { ...options, normalize: false, coefficients: true });
    return { seconds, coefficients: JSON.stringify(coefficients) };
  }, options);
}

const table = {};
for (const { name, flags, sigma, clusters } of CASES) {
  const file = `${folder}/points.csv`;
  writeFileSync(file, generate(flags));
  await page.evaluate(async () => {
    const lines = (await (await fetch("/target/bench/points.csv", { cache: "no-store" })).text()).trim().split("\n");
    window.rows = lines.slice(1).map((line) => line.split(",").slice(0, -1).map(Number));
  });
  // Starts both workers and lets the browser compile the hot code.
  for (const _ of [1, 2]) await inChromium({ sigma, clusters, workers: 2 });
  const native = (threads) =>
    runJson(
      COMMAND,
      `cluster ${file} --no-normalize --coefficients --sigma ${sigma} --clusters ${clusters} --threads ${threads}`.split(
        " ",
      ),
    );
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const peer = await runPeer("peer.py", file, sigma, "0.01");
    const [one, two] = [await native(1), await native(2)];
    const [wasm, pair] = [
      await inChromium({ sigma, clusters, workers: 1 }),
      await inChromium({ sigma, clusters, workers: 2 }),
    ];
    const apart = disagreement(one.coefficients, peer.coefficients);
    if (apart > 1e-5) stop(`${name}: our coefficients and SPAMS's differ by ${apart}.`);
    const bits = [one, two].map((result) => JSON.stringify(result.coefficients));
    if (new Set([...bits, wasm.coefficients, pair.coefficients]).size > 1) stop(`${name}: our own results differ.`);
    rounds.push({ peer, one, two, wasm, pair, apart });
  }
  const of = (value) => Number(median(rounds.map(value)).toPrecision(3));
  table[name] = {
    "SPAMS s": of((r) => r.peer.seconds),
    "native s": of((r) => r.one.seconds.regression),
    "wasm s": of((r) => r.wasm.seconds.regression),
    "native ×": of((r) => r.peer.seconds / r.one.seconds.regression),
    "wasm ×": of((r) => r.peer.seconds / r.wasm.seconds.regression),
    "2 threads ×": of((r) => r.one.seconds.regression / r.two.seconds.regression),
    "2 workers ×": of((r) => r.wasm.seconds.regression / r.pair.seconds.regression),
    "spectral share": of((r) => 1 - r.one.seconds.regression / r.one.seconds.total),
    "in wasm": of((r) => 1 - r.wasm.seconds.regression / r.wasm.seconds.total),
    "SPAMS MB": of((r) => r.peer.megabytes),
    "native MB": of((r) => r.one.megabytes) || "too brief",
    apart: of((r) => r.apart),
  };
}
console.table(table);

const wasmKernel = await page.evaluate(async () => {
  const core = await import("/www/generated/core.js");
  await core.default({ module_or_path: "/www/generated/core_bg.wasm" });
  const speed = (peak, rounds) => {
    const start = performance.now();
    return (1000 * core.exerciseKernel(peak, rounds)) / (performance.now() - start);
  };
  for (const peak of [false, true, false, true]) speed(peak, 30);
  return { name: "simd128", speed: speed(false, 100), peak: speed(true, 100) };
});
for (const { name, speed, peak } of [JSON.parse(execFileSync(COMMAND, ["kernel"])), wasmKernel]) {
  console.log(
    `${name}: ${(speed / 1e9).toFixed(1)} of a peak ${(peak / 1e9).toFixed(1)} billion products a second, ${Math.round((100 * speed) / peak)}%`,
  );
}
await browser.close();
server.close();
