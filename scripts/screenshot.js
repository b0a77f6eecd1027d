/** Takes the README's picture from the built site. */

import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { browserPath } from "./setup.js";
import { root } from "./shell.js";

const args = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
const browser = await puppeteer.launch({ executablePath: browserPath("CHROMIUM"), args });
const page = await browser.newPage();
await page.setViewport({ width: 1440, height: 900, deviceScaleFactor: 1.25 });
await page.goto(pathToFileURL(`${root}dist/index.html`).href);
await page.waitForFunction(() => document.querySelectorAll('[data-metric=mean-ccr][data-count="100"]').length === 2);
await page.screenshot({ path: `${root}docs/lab.png` });
await browser.close();
