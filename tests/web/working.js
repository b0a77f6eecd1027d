/** What a reader does in Explore, and what they then see. */

import assert from "node:assert/strict";
import { downloaded, press, scratchFile, settled } from "./harness.js";

export function randomOf(seed) {
  let state = seed;
  return (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
}

export const TOPICS = ["lost card", "exchange rate", "late transfer", "new pin"];

/** Four round groups in six columns. Each point has a text on its group's topic. */
export function filesOf(count, seed, name = "points") {
  const random = randomOf(seed);
  const point = (i) => [0, 1, 2, 3, 4, 5].map((j) => (8 * (j === i % 4) + (random(99) + random(99)) / 99).toFixed(2));
  const rows = Array.from({ length: count }, (_, i) => point(i).join());
  const texts = rows.map((_, i) => `Why my ${TOPICS[i % 4]} ${seed}x${i}`);
  return [
    scratchFile(`${name}.csv`, ["a,b,c,d,e,f", ...rows].join("\n")),
    scratchFile(`${name}.txt`, texts.join("\n")),
  ];
}

/** Each cluster's letter, name and size. */
export const screenOf = (page) =>
  page.$$eval("[data-cluster]", (rows) =>
    rows
      .map((row) => [
        row.dataset.cluster,
        row.querySelector("input").value,
        Number(row.querySelector(".size").textContent),
      ])
      .sort(),
  );

export const csvOf = async (page, label) =>
  String(await downloaded(page, () => press(page, label)))
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(","));

export const idOf = (letters) => [...letters].reduce((id, letter) => 26 * id + letter.charCodeAt(0) - 64, 0) - 1;

export async function exported(page, label) {
  await press(page, "Export");
  const bytes = await downloaded(page, () => press(page, label));
  await page.keyboard.press("Escape");
  await settled(page);
  return bytes;
}

export async function click(page, selector) {
  await page.$eval(selector, (own) => own.click());
  await settled(page);
}

export async function rename(page, letter, name) {
  await page.click(`[data-cluster=${letter}] input`, { count: 3 });
  await page.keyboard.type(name);
  await settled(page);
}

export async function addPoints(page, files) {
  await (await page.$("#add-picker")).uploadFile(...files);
  await page.locator("dialog .primary:enabled").click();
  await page.waitForSelector(".notice ::-p-text(added)");
  await settled(page);
}

export async function assertAgreement(page) {
  const screen = await screenOf(page);
  const points = await csvOf(page, "Points as CSV");
  const tally = (letter) => points.filter((row) => row[1] === letter);
  assert.deepEqual(
    screen.map(([letter]) => [letter, tally(letter)[0]?.[2], tally(letter).length]),
    screen.map(([letter, name, size]) => [letter, name || letter, size]),
  );
  const labels = String(await exported(page, "Labels"))
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(",").slice(0, 2));
  const known = new Set(screen.map(([letter]) => letter));
  assert.deepEqual(
    labels,
    points.map(([point, letter]) => [point, String(known.has(letter) ? idOf(letter) : -1)]),
  );
  return { screen, points };
}
