/** What to paste into each kind of host. docs/embedding.md says how each was checked. */

/** @typedef {{ address: string, title: string, height: number }} Embed */

/** With its own origin, the frame can store a student's answers. */
const SANDBOX = "allow-scripts allow-same-origin allow-downloads allow-popups allow-popups-to-escape-sandbox";
const RIGHTS = { sandbox: SANDBOX, allow: "clipboard-write" };

/** @param {Record<string, string | number>} attributes */
function spelled(attributes) {
  const escaped = (/** @type {string | number} */ value) =>
    String(value).replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");
  return Object.entries(attributes).map(([name, value]) => (value === "" ? name : `${name}="${escaped(value)}"`));
}

/** The iframe's attributes. The course system Canvas strips most others, and `allow` too. @param {string} title */
const common = (title) => ({ title, style: "border: 0", ...RIGHTS, allowfullscreen: "" });

/** @param {Record<string, string | number>} attributes */
const iframe = (attributes) => `<iframe ${spelled(attributes).join(" ")}></iframe>`;

/** @type {(embed: Embed, more?: Record<string, string>) => string} */
const plain = ({ address, title, height }, more) =>
  iframe({ src: address, width: "100%", height, ...common(title), ...more });

/** Without this mark, pandoc and Quarto with `embed-resources` replace the address by a copy of the bare page. */
const EXTERNAL = { "data-external": "1" };

/** @param {Embed} embed */
const html = (embed) => plain(embed, { loading: "lazy", ...EXTERNAL });

/** @type {Record<string, { label: string, advice: string, write(embed: Embed): string }>} */
export const HOSTS = {
  html: { label: "HTML", advice: "Paste it into the page. It needs no script.", write: html },
  moodle: {
    label: "Moodle",
    advice: "In a Page, choose View, Source code, and paste it. Where Moodle removes frames, the link stays.",
    write: (embed) =>
      `${plain(embed)}\n<p><a ${spelled({ href: embed.address, target: "_blank" }).join(" ")}>Open this figure alone</a></p>`,
  },
  canvas: {
    label: "Canvas",
    advice: "In the editor, choose Insert, Embed, and paste it.",
    write: (embed) => plain(embed).replace(` allow="${RIGHTS.allow}"`, ""),
  },
  quarto: {
    label: "Quarto",
    advice: "Paste it into the document. It suits pandoc too, also with embed-resources.",
    write: (embed) => `\`\`\`{=html}\n${html(embed)}\n\`\`\``,
  },
  jupyter: {
    label: "Jupyter",
    advice: "Paste it into a code cell, and run it.",
    write: ({ address, title, height }) =>
      `from IPython.display import IFrame\nIFrame(${JSON.stringify(address)}, "100%", ${height}, extras=[${JSON.stringify(spelled({ title, ...RIGHTS, ...EXTERNAL }).join(" "))}])`,
  },
  mdbook: { label: "mdBook", advice: "Paste it into a chapter, with an empty line above and below.", write: html },
  reveal: {
    label: "reveal.js",
    advice: "Paste it among the slides. It loads when its slide shows.",
    write: ({ address, title }) =>
      `<section>\n${iframe({ "data-src": address, class: "r-stretch", ...common(title), ...EXTERNAL })}\n</section>`,
  },
};
