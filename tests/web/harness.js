/** A static server for the built site, real Chromium, and the native command to compare with. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import sirv from "sirv";
import { browserPath } from "../../scripts/setup.js";
import { root } from "../../scripts/shell.js";

export async function listen(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { origin: `http://127.0.0.1:${server.address().port}`, close };
}

export function serveFolder(folder, headers = new Map()) {
  const files = sirv(join(root, folder), { dev: true });
  return listen((request, response) => files(request, response.setHeaders(headers)));
}

/** The policy is read from the manual, so that what it states is what is tested. */
export const POLICY = /Content-Security-Policy: (.*)/.exec(readFileSync(`${root}docs/embedding.md`, "utf8"))[1];

/** Makes the page list the directives that refused something, in `window.refused`. */
export const watchPolicy = (page) =>
  page.evaluateOnNewDocument(() => {
    window.refused = [];
    addEventListener("securitypolicyviolation", (event) => window.refused.push(event.violatedDirective));
  });

export function launchChromium(more = []) {
  const args = ["--disable-gpu", "--disable-quic", "--disable-component-update", ...more];
  if (process.getuid?.() === 0) args.push("--no-sandbox");
  return puppeteer.launch({
    executablePath: browserPath("CHROMIUM"),
    args,
    defaultViewport: { width: 1440, height: 900 },
  });
}

/** Waits until the page, or a frame, has finished with the present state. */
export async function settled(page) {
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 50)));
  await page.waitForSelector("html:is([data-state=done], [data-state=error])", { timeout: 120_000 });
  return page.evaluate(() => document.documentElement.dataset.state);
}

/** The link's fragment. The page spaces its changes of history by 320 ms, so this lets the last one happen. */
export const fragment = (page) =>
  page.evaluate(() => new Promise((resolve) => setTimeout(() => resolve(location.hash), 350)));

/** Chromium with the site. `open` gives a page that has settled; an uncaught error on it fails `close`. */
export async function startSite(headers) {
  const [server, browser] = await Promise.all([serveFolder("dist", headers), launchChromium()]);
  const errors = [];
  let last;
  return {
    browser,
    origin: server.origin,
    async open(address = "#v=1", prepare = undefined) {
      await last?.close();
      const page = await browser.newPage();
      last = page;
      page.on("pageerror", (error) => errors.push(error));
      await prepare?.(page);
      await page.goto(new URL(address, server.origin).href);
      await settled(page);
      return page;
    },
    async close() {
      await browser.close();
      server.close();
      if (errors.length > 0) throw errors[0];
    },
  };
}

/** Moves a slider, or types in a field, as a user does. */
export async function setControl(page, name, value) {
  await page.evaluate(
    (name, value) => {
      const input = [...document.querySelectorAll(`[data-control=${name}] :is(select, [type=text])`)].find(
        (found) => found.offsetParent,
      );
      input.value = value;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    },
    name,
    String(value),
  );
  return settled(page);
}

export const press = (page, label) =>
  page.locator(`::-p-xpath(//button[normalize-space()="${label}"][not(ancestor-or-self::*[@hidden])])`).click();

export const text = (page, selector) =>
  page.$$eval(selector, (found) => found.map((node) => node.textContent).join("\n"));

/** The rates shown for a method, at full precision. */
export function shownMetrics(page, method, prefix = "") {
  return page.evaluate(
    (method, prefix) => {
      const read = (metric) =>
        JSON.parse(document.querySelector(`[data-method="${method}"][data-metric=${prefix}${metric}]`).dataset.value);
      const { result } = document.querySelector(`[data-method="${method}"]`).closest("section[data-side]") ?? {};
      return { ...(prefix === "" && result?.metrics), ccr: read("ccr"), dcr: read("dcr"), tdr: read("tdr") };
    },
    method,
    prefix,
  );
}

export function scratchFile(name, content) {
  const path = join(mkdtempSync(join(tmpdir(), "subspace-lab-")), name);
  writeFileSync(path, content);
  return path;
}

/** Accepts what the dialog understood, if there is one, and waits for the result where it lands. */
async function land(page) {
  await page.waitForSelector(
    "dialog .primary:enabled, html[data-state=running], html:not([data-waiting]):not(:has(dialog)) :is([data-value], [data-cluster])",
  );
  if (await page.$("dialog")) await page.locator("dialog .primary").click();
  return settled(page);
}

/** Goes on from `explore` to the comparison, if that is where a file landed. */
async function compare(page, outcome) {
  if (!(await page.$(".chapter-explore"))) return outcome;
  await page.click("::-p-text(Compare two methods)");
  await page.waitForSelector(".lab");
  return settled(page);
}

export const accept = async (page) => compare(page, await land(page));

/** Picks files, and waits for the lab's result. */
export const openFiles = async (page, ...paths) => compare(page, await exploreFiles(page, ...paths));

/** Picks files, and waits for their result where they land. */
export async function exploreFiles(page, ...paths) {
  await page.$eval("html", (html) => {
    html.dataset.waiting = "";
    new MutationObserver(() => delete html.dataset.waiting).observe(html, { attributeFilter: ["data-state"] });
  });
  await (await page.$("#picker")).uploadFile(...paths);
  return land(page);
}

export const nativeFolder = join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "debug");
/** SUBSPACE_LAB may name a command that is built already. */
let program = process.env.SUBSPACE_LAB;

export function native(line, input) {
  // The Rust tests build the command too. A plain build would compile it again, without their crates' features.
  if (!program) execFileSync("cargo", ["test", "--no-run", "--locked", "--quiet"], { cwd: root });
  program ??= join(nativeFolder, "subspace-lab");
  return execFileSync(program, line.split(" "), { input, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });
}

/** Makes downloads land in `window.saved`. */
export function catchDownloads(page) {
  return page.evaluateOnNewDocument(() => {
    const [blobs, create] = [new Map(), URL.createObjectURL];
    URL.createObjectURL = (blob) => {
      const address = create(blob);
      blobs.set(address, blob);
      return address;
    };
    HTMLAnchorElement.prototype.click = function () {
      window.saved = blobs.get(this.href);
    };
  });
}

/** The bytes that a click downloads. */
export async function downloaded(page, click) {
  await page.evaluate(() => Object.assign(window, { saved: undefined }) && 0);
  await click();
  await page.waitForFunction(() => window.saved);
  const encoded = await page.evaluate(async () => {
    const reader = new FileReader();
    reader.readAsDataURL(window.saved);
    await new Promise((resolve) => reader.addEventListener("load", resolve));
    return reader.result.split(",")[1];
  });
  return Buffer.from(encoded, "base64");
}

export const withoutTimes = ({ seconds: _, ...result }) => result;
