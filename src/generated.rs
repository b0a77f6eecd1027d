//! The files that are written from the Rust declarations. This test fails if one is stale, and `npm run generate`
//! writes them again.

use crate::auto::{Counted, Explanation, Level, Structure, Subspace, Tried, Verdict};
use crate::metrics::Metrics;
use crate::parameters::{Declared, Kind, Setting};
use crate::pipeline::Seconds;
use crate::read::{Orientation, Reading, Understood};
use crate::{Clustering, Damage, Method, Model, Options, Warning};
use serde_json::{Value, json};
use ts_rs::TS;

/// A type of a result, as ts-rs translates it.
fn result_type<T: TS>() -> String {
    format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&ts_rs::Config::new()))
}

/// The methods that take an option, unless all do.
fn takers(setting: &Setting) -> Option<String> {
    let names: Vec<_> = Method::taking(setting.name).map(|method| format!("`{}`", method.name())).collect();
    let others = Method::ALL.iter().filter(|method| !method.takes(setting.name));
    let others: Vec<_> = others.map(|method| format!("`{}`", method.name())).collect();
    (!others.is_empty())
        .then(|| if others.len() <= 2 { format!("all but {}", others.join(" and ")) } else { names.join(", ") })
}

/// A type of options, in which every property may be left out.
fn options_type<T: Declared>(name: &str, has_methods: bool) -> String {
    let property = |setting: &Setting| {
        let kind = match &setting.kind {
            Kind::Number if setting.tunable => "number | \"auto\"".into(),
            Kind::Number => "number".into(),
            Kind::Numbers => "number[]".into(),
            Kind::Flag => "boolean".into(),
            Kind::Choice(words) => words.iter().map(|word| format!("\"{word}\"")).collect::<Vec<_>>().join(" | "),
            Kind::Text => "string".into(),
            Kind::Texts => "string[]".into(),
        };
        let default = setting.default.as_ref().map(|value| format!(" The default is {value}."));
        let methods = takers(setting).filter(|_| has_methods).map(|names| format!(" Methods: {names}."));
        let more = default.unwrap_or_default() + &methods.unwrap_or_default();
        format!("  /** {}{more} */\n  {}?: {kind};\n", setting.help, setting.name)
    };
    format!("export type {name} = {{\n{}}};\n", T::settings().iter().map(property).collect::<String>())
}

fn types() -> String {
    [
        "// Written from the Rust declarations by `npm run generate`. Change those, and not this file.\n".into(),
        options_type::<Options>("Options", true),
        options_type::<Model>("Model", false),
        options_type::<Damage>("Damage", false),
        options_type::<Reading>("Reading", false),
        result_type::<Method>(),
        result_type::<Clustering>(),
        result_type::<Metrics>(),
        result_type::<crate::regression::Outliers>(),
        result_type::<Warning>(),
        result_type::<Seconds>(),
        result_type::<Explanation>(),
        result_type::<Tried>(),
        result_type::<Counted>(),
        result_type::<Structure>(),
        result_type::<Subspace>(),
        result_type::<Verdict>(),
        result_type::<Level>(),
        result_type::<crate::Prediction>(),
        result_type::<Understood>(),
        result_type::<Orientation>(),
    ]
    .join("\n")
    .replace(" \n", "\n")
}

/// What the page and the JavaScript API know about options at run time.
fn json() -> String {
    fn settings<T: Declared>() -> serde_json::Map<String, Value> {
        let entry = |setting: Setting| {
            let mut entry = json!(setting.kind);
            entry["expected"] = setting.expected().into();
            if let Some(range) = setting.range {
                (entry["range"], entry["tunable"]) = (range.name.into(), setting.tunable.into());
            }
            (setting.name.into(), entry)
        };
        T::settings().into_iter().map(entry).collect()
    }
    let takes = Method::ALL.iter().map(|method| (method.name().into(), json!(method.options::<Options>())));
    let table = json!({
        "version": env!("CARGO_PKG_VERSION"),
        "recipe": crate::auto::RECIPE,
        "methods": Method::ALL,
        "takes": takes.collect::<serde_json::Map<_, _>>(),
        "titles": Method::ALL.iter().map(|method| (method.name().into(), json!(method.title()))).collect::<serde_json::Map<_, _>>(),
        "withoutGraph": Method::ALL.iter().filter(|method| !method.has_graph()).collect::<Vec<_>>(),
        "needsSigma": Method::ALL.iter().filter(|method| method.needs_sigma()).collect::<Vec<_>>(),
        "parameters": crate::parameters::ALL,
        "options": settings::<Options>(),
        "model": settings::<Model>(),
        "damage": settings::<Damage>(),
        "reading": settings::<Reading>(),
    });
    format!("{table:#}\n")
}

fn table<T: Declared>(title: &str, about: &str, has_methods: bool) -> String {
    let row = |setting: &Setting| {
        let (name, default) = (setting.name, setting.default.as_deref().unwrap_or(""));
        let flag = if default == "true" { format!("no-{name}") } else { name.replace('_', "-") };
        let methods = has_methods.then(|| format!(" {} |", takers(setting).unwrap_or("all".into())));
        let (values, help) = (setting.expected(), &setting.help);
        format!("| `{name}` | `--{flag}` | {values} | {default} | {help} |{}\n", methods.unwrap_or_default())
    };
    let (heading, rule) = if has_methods { (" Methods |", "---|") } else { ("", "") };
    let rows: String = T::settings().iter().map(row).collect();
    format!(
        "## {title}\n\n{about}\n\n| Name | Flag | Values | Default | Meaning |{heading}\n|---|---|---|---|---|{rule}\n{rows}"
    )
}

fn reference() -> String {
    let method = |method: &Method| format!("| `{}` | {} |\n", method.name(), method.help());
    [
        "# Methods and options\n\nThe names are the same in Rust and in JavaScript. `npm run generate` writes this page from \
         the declarations in Rust.\n"
            .into(),
        "## Methods\n\nThe numbers in brackets are the paper's equations, which [the method](method.md) explains.\n\n\
         | Name | What it does |\n|---|---|\n"
            .to_string()
            + &Method::ALL.iter().map(method).collect::<String>(),
        table::<Options>(
            "Clustering",
            "These are the options of `cluster`. Changing one that the method does not take gives the warning \
             `ignored-option`.",
            true,
        ),
        table::<Model>("The synthetic model", "These are the options of `generate`.", false),
        table::<Damage>("Damage", "`generate` takes these too. In Rust they are `Damage`, which applies to any points.", false),
        table::<Reading>("Reading a file", "Whatever you do not say is [worked out from the file](data.md).", false),
    ]
    .join("\n")
}

#[test]
fn the_generated_files_are_up_to_date() {
    for (name, text) in
        [("www/base/types.ts", types()), ("www/base/table.json", json()), ("docs/options.md", reference())]
    {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        if std::env::var_os("UPDATE").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let stored = std::fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n");
        assert!(stored == text, "{name} is stale. Run `npm run generate`.");
    }
}
