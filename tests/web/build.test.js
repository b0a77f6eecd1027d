import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pageAt } from "../../scripts/build-site.js";
import { faults } from "../../scripts/check-imports.js";
import { gaps, scriptUses, styleUses } from "../../scripts/compatibility.js";
import { render } from "../../scripts/documents.js";
import { root } from "../../scripts/shell.js";
import { BROWSERS } from "../../www/base/support.js";
import { HOSTS } from "../../www/share/snippets.js";

test("the check of imports sees cycles and wrong directions, through re-exports and types", () => {
  const crate = {
    "src/lib.rs": "pub use pipeline::Options;",
    "src/pipeline/mod.rs": "mod a; mod b;\npub use a::Options;\nuse b::{Other as Named};",
    "src/pipeline/a.rs": "use super::{Named};\npub struct Options(Named);",
    "src/pipeline/b.rs": "pub struct Other;",
  };
  assert.deepEqual(faults(crate), []);
  assert.match(faults({ ...crate, "src/pipeline/b.rs": "struct Other(crate::Options);" })[0], /each other.*a.rs.*b.rs/);
  assert.deepEqual(faults({ ...crate, "src/graph.rs": "use crate::{Options};" }), [
    "src/graph.rs may not import src/pipeline/a.rs.",
  ]);
  assert.deepEqual(faults({ "www/ui/a.js": '/** @import { B } from "../views/b.js" */', "www/views/b.js": "" }), [
    "www/ui/a.js may not import www/views/b.js.",
  ]);
});

test("a chapter's text becomes sections, formulas, places for figures and links to settings", () => {
  const { title, html } = render(
    "# Why?\n\n{{what}} has $y_i$.\n\n{{plot}}\n\n::: card\n\n$$a^2$$\n\n[Go](#a=1&b=2)\n\n:::\n",
  );
  assert.equal(title, "Why?");
  assert.match(html, /^<section class="prose"><h1>Why\?<.h1>\s*<p><slot name="what"><.slot> has <math><msub>/);
  assert.match(html, /<.section><slot name="plot"><.slot><section class="prose card"><div class="formula">.*<msup>/);
  assert.match(html, /<a data-settings="a=1&amp;b=2">Go<.a>/);
  assert.throws(() => render("# A\n\n$\\nonsense$"), /nonsense/);
  assert.throws(() => render("No title."), /title/);
});

test("the check of compatibility finds what an older browser lacks, and the docs name the browsers that it checks", () => {
  const css = styleUses("a:has(b){color:light-dark(red,tan);text-wrap:balance;display:grid}@scope (a){b{top:1rex}}");
  const js = scriptUses("Object.groupBy(a,b);a.toSorted();c.isSubsetOf(d);new Float16Array(2);e={union(){}};e.union()");
  const names = (oldest) => gaps([...css, ...js], oldest).map((line) => line.split(" is ")[0]);
  for (const name of [
    ":has",
    "function light-dark",
    "text-wrap",
    "@scope",
    "Object.groupBy",
    "isSubsetOf",
    "Float16Array",
  ])
    assert.ok(names({ firefox: 115 }).includes(name), name);
  assert.deepEqual(
    names({ firefox: 121 }).filter((name) => /has|display|toSorted|union|groupBy/.test(name)),
    [],
  );
  for (const path of ["index.html", "docs/embedding.md"])
    assert.ok(
      readFileSync(root + path, "utf8")
        .replace(/\s+/g, " ")
        .includes(BROWSERS),
      path,
    );
});

test("a link's preview has a title, a description and a picture of the stated size at a whole address", () => {
  const page = pageAt("https://example.org/lab");
  const said = Object.fromEntries(
    [...page.matchAll(/property="og:(\S+)"\s+content="(.+?)"/g)].map((match) => match.slice(1)),
  );
  assert.ok(said.title && said.description);
  assert.equal(said.image, "https://example.org/lab/preview.png");
  const png = readFileSync(`${root}dist/preview.png`);
  assert.deepEqual(
    [16, 20].map((at) => String(png.readUInt32BE(at))),
    [said["image:width"], said["image:height"]],
  );
});

test("the snippet for Canvas has only what its sanitiser keeps, and that for Moodle adds only the clipboard", () => {
  // From gems/canvas_sanitize in instructure/canvas-lms at 03f405c.
  const kept = "src width height title style sandbox allowfullscreen href target".split(" ");
  for (const host of [HOSTS.canvas, HOSTS.moodle]) {
    const snippet = host.write({ address: "https://example.org/#a=1&b=2", title: '<"x">', height: 500 });
    const names = snippet
      .replace(/="[^"]*"/g, "")
      .match(/(?<=<\w+ )[^>]+/g)
      .flatMap((list) => list.split(" "));
    assert.deepEqual(
      names.filter((name) => !kept.includes(name)),
      host === HOSTS.moodle ? ["allow"] : [],
    );
    assert.match(snippet, /src="https:..example.org.#a=1&amp;b=2".* title="&lt;&quot;x&quot;>" style="border: 0"/);
  }
});

test("the example course holds the snippets that the dialog writes", () => {
  const pages = {
    html: "page.html",
    quarto: "notes.qmd",
    mdbook: "book/src/geometry.md",
    reveal: "slides.html",
    jupyter: "notebook.ipynb",
  };
  for (const [host, path] of Object.entries(pages)) {
    const file = readFileSync(`${root}examples/course/${path}`, "utf8");
    const source = host === "jupyter" ? JSON.parse(file).cells[1].source.join("") : file;
    const address = /https:..example.org.lab[^"]+/.exec(source)[0].replaceAll("&amp;", "&");
    const [title, height] = [/title=\\?"([^"\\]+)/, /(?:height="|%", )(\d+)/].map(
      (pattern) => pattern.exec(source)?.[1],
    );
    assert.ok(source.includes(HOSTS[host].write({ address, title, height })), path);
  }
});
