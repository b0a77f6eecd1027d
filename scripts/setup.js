/** Installs what a machine with only Rust and Node lacks. It needs no installed package. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { attempt, find, npm, output, root, run, stop } from "./shell.js";

export const TARGET = "wasm32-unknown-unknown";

/** Installs the locked npm packages, unless they are there. */
export function installPackages() {
  const stamp = join(root, "node_modules", ".lock-hash");
  const hash = createHash("sha256")
    .update(readFileSync(join(root, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  console.warn("Installing the JavaScript packages.");
  run(npm("ci", "--ignore-scripts", "--include=dev", "--no-dry-run", "--no-global"));
  writeFileSync(stamp, hash);
}

/**
 * Installs Debian packages, where that is possible without asking: as root, on Debian.
 * @param {string[]} packages
 */
export function installDebian(packages) {
  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) return false;
  const quiet = { DEBIAN_FRONTEND: "noninteractive" };
  attempt(["apt-get", "update", "-qq"], quiet);
  return attempt(["apt-get", "install", "-qq", "-y", "--no-install-recommends", ...packages], quiet);
}

/** The path of the Python in one of the environments under `target/`. @param {string} name */
export const pythonOf = (name) =>
  join(root, "target", name, ...(process.platform === "win32" ? ["Scripts", "python.exe"] : ["bin", "python"]));

/**
 * A Python with these packages, in an environment of its own under `target/`.
 * @param {string} name of the environment
 * @param {string[]} packages
 */
export function pythonWith(name, packages) {
  const folder = join(root, "target", name);
  const python = pythonOf(name);
  const stamp = join(folder, "installed.txt");
  if (existsSync(stamp) && existsSync(python) && readFileSync(stamp, "utf8") === packages.join()) return python;
  const create = () => attempt([find(["python3"]) ?? "python", "-m", "venv", folder]);
  if (!create() && !(installDebian(["python3-venv"]) && create()))
    stop("Python 3 is missing. Install it, then try again.");
  run([python, "-m", "pip", "install", "--quiet", ...packages]);
  writeFileSync(stamp, packages.join());
  return python;
}

/** @typedef {{ cargo: string, flags: string[], variables: Record<string, string> }} Toolchain */

/** @returns {Toolchain | undefined} */
function installedTarget() {
  const libraries = output(["rustc", "--print", "target-libdir", "--target", TARGET]);
  return libraries && existsSync(libraries) ? { cargo: "cargo", flags: [], variables: {} } : undefined;
}

/**
 * Debian's compiler comes with the standard library's source, so it can build that for wasm too.
 * @returns {Toolchain | undefined}
 */
function debianToolchain() {
  const packages = ["rustc-web", "cargo-web", "rust-web-src"];
  const states = output(["dpkg-query", "-W", `-f=\${db:Status-Status} `, ...packages]).split(" ");
  if (!states.every((state) => state === "installed") && !installDebian(packages)) return undefined;
  const llvm = /LLVM version: (\d+)/.exec(output(["/usr/bin/rustc", "-vV"]))?.[1];
  if (!find([`wasm-ld-${llvm}`]) && !installDebian([`lld-${llvm}`])) return undefined;
  const hot = ["dlmalloc", "alloc"].map((name) => `--config=profile.quick.package.${name}.opt-level=2`);
  return {
    cargo: "/usr/bin/cargo",
    // Without features it leaves out backtraces, which wasm cannot use.
    flags: ["-Zbuild-std=std,panic_abort", "-Zbuild-std-features=", ...hot],
    variables: {
      RUSTC: "/usr/bin/rustc",
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: `wasm-ld-${llvm}`,
    },
  };
}

/**
 * A way to build for wasm.
 * @returns {Toolchain}
 */
export function wasmToolchain() {
  if (!output(["cargo", "--version"])) stop("Rust is missing. Install it with rustup, then try again.");
  return (
    installedTarget() ??
    debianToolchain() ??
    (attempt(["rustup", "target", "add", TARGET]) ? installedTarget() : undefined) ??
    stop(
      `Rust cannot build for WebAssembly here. Run\n  rustup target add ${TARGET}\nor, on Debian 12,\n` +
        "  sudo apt-get install --no-install-recommends rustc-web cargo-web rust-web-src lld-22",
    )
  );
}

/** @type {(application: string, program: string) => string[]} */
const onMac = (application, program) =>
  ["/", homedir()].map((folder) => join(folder, "Applications", `${application}.app`, "Contents", "MacOS", program));

/** @param {string} path */
const onWindows = (path) =>
  ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"].flatMap((name) =>
    process.env[name] ? join(process.env[name], path) : [],
  );

/** Where each browser may be, and Debian's packages for it. An environment variable of its name overrides. */
const BROWSERS = {
  CHROMIUM: {
    names: [
      // The same engine without the window and its toolbars. The tests take a quarter less time in it.
      "chromium-headless-shell",
      "chromium",
      "chromium-browser",
      "google-chrome",
      "chrome",
      ...onMac("Google Chrome", "Google Chrome"),
      ...onMac("Chromium", "Chromium"),
      ...onWindows("Google/Chrome/Application/chrome.exe"),
      ...onWindows("Microsoft/Edge/Application/msedge.exe"),
    ],
    packages: ["chromium-headless-shell", "fonts-dejavu-core"],
  },
  FIREFOX: {
    names: ["firefox-esr", "firefox", ...onMac("Firefox", "firefox"), ...onWindows("Mozilla Firefox/firefox.exe")],
    packages: ["firefox-esr"],
  },
  WEBKIT: { names: ["WebKitWebDriver"], packages: ["webkit2gtk-driver"] },
  XVFB: { names: ["xvfb-run"], packages: ["xvfb", "xauth"] },
};

/**
 * The path of a browser for the tests.
 * @param {keyof typeof BROWSERS} browser
 */
export function browserPath(browser) {
  const { names, packages } = BROWSERS[browser];
  return (
    process.env[browser] ??
    find(names) ??
    (installDebian(packages) ? find(names) : undefined) ??
    stop(`The tests need ${names[0]}. Install it (on Debian: ${packages.join(" ")}), or set ${browser} to its path.`)
  );
}
