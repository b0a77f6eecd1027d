import assert from "node:assert/strict";
import { test } from "node:test";
import { faults } from "../../scripts/check-imports.js";
import { render } from "../../scripts/documents.js";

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
