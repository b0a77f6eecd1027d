/** The three engines behind one small interface: go to an address, and run a function there. */

import { spawn } from "node:child_process";
import puppeteer from "puppeteer-core";
import { browserPath } from "../../scripts/setup.js";
import { launchChromium, listen } from "./harness.js";

async function driven(browser) {
  const page = await browser.newPage();
  return { goto: (address) => page.goto(address), run: (code) => page.evaluate(code), close: () => browser.close() };
}

async function webkit() {
  const probe = await listen();
  probe.close();
  const command = ["-a", browserPath("WEBKIT"), `--port=${new URL(probe.origin).port}`];
  // Without a graphics card, compositing would take most of the time.
  const env = { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1", WEBKIT_DISABLE_DMABUF_RENDERER: "1" };
  const driver = spawn(browserPath("XVFB"), command, { detached: true, stdio: "ignore", env });
  async function call(method, path, body) {
    const { value } = await (await fetch(probe.origin + path, { method, body: JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  const stop = () => process.kill(-driver.pid);
  try {
    for (let tries = 0; tries < 100 && !(await call("GET", "/status").catch(() => false)); tries++) {
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
    const { sessionId } = await call("POST", "/session", {
      capabilities: { alwaysMatch: { timeouts: { script: 120_000 } } },
    });
    const session = `/session/${sessionId}`;
    return {
      goto: (url) => call("POST", `${session}/url`, { url }),
      run: (code) => call("POST", `${session}/execute/async`, { script: `(${code})().then(arguments[0])`, args: [] }),
      close: () => call("DELETE", session).finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}

export const ENGINES = {
  Chromium: async () => driven(await launchChromium()),
  Firefox: async () => driven(await puppeteer.launch({ browser: "firefox", executablePath: browserPath("FIREFOX") })),
  WebKit: webkit,
};
