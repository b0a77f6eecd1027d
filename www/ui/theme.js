/** The page's colours, read from its style sheet so that canvas and text always agree. */

const NAMES = /** @type {const} */ (["ink", "muted", "line", "paper", "wash", "edge", "false", "accent"]);
const CLUSTER_COLOURS = 10;

/** @typedef {Record<(typeof NAMES)[number], string> & { font: string, cluster(k: number): string }} Theme */

/** @type {Theme | undefined} */
let cached;
/** @type {Set<() => void>} */
const themeListeners = new Set();

function themeChanged() {
  cached = undefined;
  for (const listener of themeListeners) listener();
}

const darkSystem = matchMedia("(prefers-color-scheme: dark)");
let chosen = "auto";

/** @param {string} name "light", "dark", or "auto" to follow the system */
export function chooseTheme(name) {
  chosen = name;
  const used = name === "auto" ? (darkSystem.matches ? "dark" : "light") : name;
  if (document.documentElement.dataset.theme === used) return;
  document.documentElement.dataset.theme = used;
  themeChanged();
}

darkSystem.addEventListener("change", () => chooseTheme(chosen));
matchMedia("print").addEventListener("change", themeChanged);
document.fonts.addEventListener("loadingdone", themeChanged);

/** @returns {Theme} */
export function theme() {
  if (cached) return cached;
  const style = getComputedStyle(document.documentElement);
  const read = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`).trim();
  const clusters = Array.from({ length: CLUSTER_COLOURS }, (_, k) => read(`cluster-${k}`));
  const colours = /** @type {Record<(typeof NAMES)[number], string>} */ (
    Object.fromEntries(NAMES.map((name) => [name, read(name)]))
  );
  cached = { ...colours, font: style.fontFamily, cluster: (k) => clusters[k % CLUSTER_COLOURS] };
  return cached;
}

/** How much larger than usual the page's type is. Drawings grow with it. */
export const magnification = () =>
  Math.max(1, Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16);

/**
 * Calls back when an element's size, the screen's density or the theme changes.
 * @param {HTMLElement} element
 * @param {() => void} redraw
 */
export function watch(element, redraw) {
  const observer = new ResizeObserver(() => {
    themeListeners[element.isConnected ? "add" : "delete"](redraw);
    redraw();
  });
  try {
    observer.observe(element, { box: "device-pixel-content-box" });
  } catch {
    // Safari can observe a size only in CSS pixels.
    observer.observe(element);
  }
}
