/** Takes two screenshots of the built site: the README's, and the preview that chat programs show for a link. */

import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { browserPath } from "./setup.js";
import { root } from "./shell.js";

const args = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
const browser = await puppeteer.launch({ executablePath: browserPath("CHROMIUM"), args });
const page = await browser.newPage();
await page.setViewport({ width: 1100, height: 932, deviceScaleFactor: 1.5 });
await page.emulateMediaFeatures([{ name: "prefers-reduced-motion", value: "reduce" }]);
await page.goto(pathToFileURL(`${root}dist/index.html`).href);
await page.waitForSelector("html[data-state=done]");
await page.screenshot({ path: `${root}docs/lab.png` });
await page.setViewport({ width: 1200, height: 630 });
await page.goto("about:blank");
await page.goto(`${pathToFileURL(`${root}dist/index.html`)}#data=scene&embed=1&fit=1&figure=sides&theme=light`);
await page.waitForSelector("html[data-state=done]");
await page.addStyleTag({
  content: ".credit { display: none !important } .columns { margin-bottom: 0.5rem !important }",
});
await page.screenshot({ path: `${root}www/assets/preview.png` });
await browser.close();
