import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { analyse, cluster, fit, generate, openAnalysis, predict, read, spectralCut, weightedLasso } from "subspace-lab";
import table from "../../www/base/table.json" with { type: "json" };
import { launchChromium, native, scratchFile, serveFolder, withoutTimes } from "./harness.js";

const flags = (options) =>
  Object.entries(options)
    .map(([name, value]) => `--${name} ${value}`)
    .join(" ");

test("wasm and native agree to the bit, in Node and in Chromium", async (context) => {
  const [server, browser] = await Promise.all([serveFolder("."), launchChromium()]);
  context.after(() => Promise.all([server.close(), browser.close()]));
  const page = await browser.newPage();
  await page.goto(`${server.origin}/package.json`);

  // The larger model takes the screening, the iterative eigensolver and several slices.
  for (const model of [
    { seed: 5, affinity: 0.86 },
    { subspaces: 4, density: 70, ambient: 40, seed: 9 },
  ]) {
    const csv = native(`generate ${flags(model)}`);
    const { points, labels } = await generate(model);
    const rows = csv.trim().split("\n").slice(1);
    assert.deepEqual(
      points.map((point, i) => [...point, labels[i]]),
      rows.map((row) => row.split(",").map(Number)),
    );
    for (const method of table.methods) {
      // These use none of that, and the dense ones would give a million coefficients.
      if (points.length > 100 && ["lsr", "lrr", ...table.withoutGraph].includes(method)) continue;
      const options = { method, sigma: 0.2, ...(method === "l1" && { pca: 12 }) };
      const expected = withoutTimes(JSON.parse(native(`cluster - --coefficients ${flags(options)}`, csv)));
      assert.deepEqual(withoutTimes(await cluster(points, { ...options, labels, coefficients: true })), expected);
      const inBrowser = await page.evaluate(
        async (model, options) => {
          const api = await import("/lib/browser.js");
          const { points, labels } = await api.generate(model);
          return api.cluster(points, { ...options, labels, coefficients: true });
        },
        model,
        options,
      );
      assert.deepEqual(withoutTimes(inBrowser), expected);
    }
  }
});

test("the number of workers does not change the result", async () => {
  const { points } = await generate({ density: 50 });
  const [one, three] = await Promise.all(
    [1, 3].map((workers) => cluster(points, { sigma: 0.2, coefficients: true, workers })),
  );
  assert.deepEqual(withoutTimes(one), withoutTimes(three));
  assert.deepEqual([one.metrics.ccr, one.metrics.tdr], [null, null]);
});

test("bad input is rejected with a code and its cause", async () => {
  const rows = [
    [1, 0],
    [0, 1],
  ];
  const cases = [
    [() => cluster([], { sigma: 0.1 }), "empty-input", /empty/],
    [() => cluster([1, 2], { sigma: 0.1 }), "bad-input", /array of rows/],
    [() => cluster([[1, 2], [3]], { sigma: 0.1 }), "ragged-input", /Row 2/],
    [
      () =>
        cluster(
          [
            [1, 2],
            [3, "4"],
          ],
          { sigma: 0.1 },
        ),
      "not-finite",
      /Row 2, column 2/,
    ],
    [() => cluster(rows, { sigma: Number.NaN }), "bad-option", /sigma/],
    [() => cluster(rows, { sigma: 0.1, cluster: 2 }), "bad-option", /no option "cluster"/],
    [() => cluster(rows, { sigma: 0.1, clusters: 3 }), "too-many-clusters", /distinct points/],
    [() => cluster(rows, { sigma: 0.1, labels: ["a"] }), "label-count", /1 labels for 2 points/],
    [() => generate({ dim: 9, ambient: 3 }), "bad-option", /does not fit/],
  ];
  for (const [call, code, message] of cases) await assert.rejects(call, { code, message });
  assert.equal((await cluster(rows, { sigma: 0.1, clusters: 2, labels: ["b", "a"] })).metrics.ccr, 1);
});

test("a signal cancels the work", async () => {
  const { points } = await generate({ density: 200 });
  const controller = new AbortController();
  const work = cluster(points, { sigma: 0.2, signal: controller.signal, onProgress: () => controller.abort() });
  await assert.rejects(work, { name: "AbortError" });
});

test("a program that uses the API ends by itself", () => {
  const program = `import { generate } from "subspace-lab"; console.log((await generate()).points.length);`;
  assert.equal(
    execFileSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8", timeout: 60_000 }),
    "60\n",
  );
});

test("a model is the command's to the byte, and places points by the names of their columns", async () => {
  const [csv, path] = [native("generate --ambient 12"), scratchFile("api.model", "")];
  native(`cluster - --save-model ${path}`, csv);
  const { points, columns } = await read(csv);
  const fitted = await fit(points, { columns });
  assert.deepEqual(Buffer.from(fitted.model), readFileSync(path));
  const reversed = points.map((point) => point.toReversed());
  const placed = await predict(readFileSync(path), reversed, { columns: columns.toReversed() });
  assert.deepEqual(placed, JSON.parse(native(`predict ${path} -`, csv)));
  assert.deepEqual((await predict(fitted, points)).labels, fitted.result.labels);
  await assert.rejects(predict(fitted, [[1, 2]]), { code: "column-mismatch" });
  await assert.rejects(predict(fitted.model.subarray(0, 99), points), { code: "bad-model" });
  await assert.rejects(predict(points, fitted), { code: "bad-model" });
});

test("points beyond the limit are refused before they are copied", async () => {
  await assert.rejects(cluster(Array(6001).fill(new Float32Array(10_000))), { code: "too-large" });
});

test("the walk of `ordered` tells its progress", async () => {
  const shares = [];
  const { points } = await generate({ density: 50 });
  await cluster(points, { method: "ordered", sigma: 0.2, workers: 1, onProgress: (share) => shares.push(share) });
  assert.ok(shares.filter((share) => share >= 0.4 && share < 1).length > 1, String(shares));
});

test("damage, its remedies and a rule of one's own agree with the command", async () => {
  for (const [model, options, line] of [
    [{ outliers: 0.3 }, { method: "lasso", outliers: true }, "--method lasso --outliers"],
    [{ corrupted: 0.1 }, { method: "ensc", l1_ratio: 0.7, repair: 1 }, "--method ensc --l1-ratio 0.7 --repair 1"],
    [{ hidden: 0.4 }, { missing: "keep" }, "--missing keep"],
    [{ seed: 2 }, { sigma: 0.2, weights: "exp(-abs(c))", rounds: 2 }, "--sigma 0.2 --weights exp(-abs(c)) --rounds 2"],
  ]) {
    const { points, labels } = await generate(model);
    const expected = JSON.parse(native(`cluster - ${line}`, native(`generate ${flags(model)}`)));
    assert.deepEqual(withoutTimes(await cluster(points, { ...options, labels })), withoutTimes(expected));
  }
  assert.equal((await cluster((await generate({ hidden: 0.1 })).points)).clusters, 3);
  await assert.rejects(cluster((await generate()).points, { sigma: 0.2, weights: "auto" }), { message: /character 1/ });
});

test("the weighted LASSO and the spectral cut, put together, give the method lasso", async () => {
  const { points } = await generate({ density: 3 });
  const whole = await cluster(points, { method: "lasso", normalize: false, clusters: 3, coefficients: true });
  const edges = [];
  for (const [i, point] of points.entries()) {
    const own = (
      await weightedLasso(points.toSpliced(i, 1), point, { lambda: 0.025, weights: Array(35).fill(2) })
    ).toSpliced(i, 0, 0);
    const expected = new Map(whole.coefficients.filter(([row]) => row === i).map(([, j, value]) => [j, value]));
    assert.ok(own.every((value, j) => Math.abs(value - (expected.get(j) ?? 0)) < 1e-9));
    edges.push(
      ...own.map((value, j) => [i, j, Math.abs(value) / Math.hypot(...own)]).filter(([, , weight]) => weight > 0),
    );
  }
  assert.deepEqual((await spectralCut(points.length, edges, { clusters: 3 })).labels, whole.labels);
  await assert.rejects(spectralCut(3, [[0, 3, 1]]), { code: "bad-input", message: /Edge 1/ });
  await assert.rejects(weightedLasso(points, [1, 2]), { message: /2/ });
  await assert.rejects(weightedLasso(points, points[0], { weights: Array(36).fill(-1) }), { message: /Weight 1/ });
});

test("an analysis has the command's tables, and its file opens there", async () => {
  const { points } = await generate({ subspaces: 4 });
  const work = await analyse(points, { names: points.map((_, i) => `text ${i}`) });
  await Promise.all([
    work.rename("B", "cards"),
    work.merge("cards", "C"),
    work.setAside([0]),
    work.split("D"),
    work.undo(),
  ]);
  await work.add([points[25].map((x) => 2 * x)], { names: ["new"] });
  await assert.rejects(work.merge("A", "Z"), { code: "bad-edit" });
  assert.deepEqual(
    (await work.labels()).filter((_, i) => i % 20 === 0),
    [-1, 2, 2, 3, 2],
  );
  assert.equal((await work.clusters())[0].name, "cards");
  const file = scratchFile("result.json", await work.save());
  const again = await openAnalysis(native(`show ${file} --save ${file}`) && readFileSync(file));
  for (const format of ["csv", "points", "clusters", "svg"])
    for (const own of [work, again]) assert.equal(await own.table(format), native(`show ${file} --format ${format}`));
});
