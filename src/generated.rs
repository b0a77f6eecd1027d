//! The files that are written from the Rust declarations. This test fails if one is stale, and `npm run generate`
//! writes them again.

use crate::auto::{Counted, Explanation, Level, Structure, Subspace, Tried, Verdict};
use crate::base::declared::{Declared, Kind, Setting};
use crate::metrics::Metrics;
use crate::pipeline::Seconds;
use crate::read::{Orientation, Reading, Understood};
use crate::{Clustering, Damage, Method, Model, Options, Preset, Warning};
use serde_json::{Value, json};
use std::collections::BTreeMap;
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
        .then(|| if others.len() <= 4 { format!("all but {}", others.join(", ")) } else { names.join(", ") })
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
    let preset = |preset: Preset| -> BTreeMap<_, _> {
        Method::ALL.iter().map(|&method| (method.name(), preset.options(method).changed()[1..].to_vec())).collect()
    };
    let table = json!({
        "version": env!("CARGO_PKG_VERSION"),
        "recipe": crate::auto::RECIPE,
        "methods": Method::ALL,
        "takes": takes.collect::<serde_json::Map<_, _>>(),
        "titles": Method::ALL.iter().map(|method| (method.name().into(), json!(method.title()))).collect::<serde_json::Map<_, _>>(),
        "withoutGraph": Method::ALL.iter().filter(|method| !method.has_graph()).collect::<Vec<_>>(),
        "needsSigma": Method::ALL.iter().filter(|method| method.needs_sigma()).collect::<Vec<_>>(),
        "presets": { "motion": preset(Preset::Motion), "faces": preset(Preset::Faces) },
        "parameters": crate::base::parameters::ALL,
        "options": settings::<Options>(),
        "model": settings::<Model>(),
        "damage": settings::<Damage>(),
        "reading": settings::<Reading>(),
    });
    format!("{table:#}\n")
}

/// The options that have another name in Python: scikit-learn's, or one that is no keyword.
const IN_PYTHON: [(&str, &str); 3] = [("clusters", "n_clusters"), ("seed", "random_state"), ("lambda", "lambda_")];

/// An option's name, type and default in Python, and its entry in a docstring.
fn python_option(setting: &Setting, has_methods: bool) -> [String; 4] {
    let name = IN_PYTHON.iter().find(|pair| pair.0 == setting.name).map_or(setting.name, |pair| pair.1);
    let kind = match &setting.kind {
        _ if name == "random_state" => "int | RandomState | None".into(),
        _ if name == "weights" => "str | Callable[[NDArray[float64]], ArrayLike]".into(),
        Kind::Number if setting.tunable => "float | Literal[\"auto\"]".into(),
        Kind::Number => if setting.range.is_some_and(|range| range.integer) { "int" } else { "float" }.into(),
        Kind::Numbers => "Sequence[int]".into(),
        Kind::Flag => "bool".into(),
        Kind::Choice(words) => format!("Literal{words:?}"),
        Kind::Text => "str".into(),
        Kind::Texts => "Sequence[str]".into(),
    };
    let default = setting.default.as_deref().unwrap_or("None").replace("true", "True").replace("false", "False");
    let methods = takers(setting).filter(|_| has_methods).map(|names| format!(" Methods: {names}."));
    let (help, values) = (&setting.help, setting.expected());
    let entry = format!("    {name} : {values}, default={default}\n        {help}{}\n", methods.unwrap_or_default());
    [name.into(), kind, default, entry]
}

/// The estimator's parameters, and the keywords of the other functions.
fn python() -> String {
    let keywords = |name: &str, settings: Vec<Setting>| {
        let all: Vec<_> = settings.iter().map(|setting| python_option(setting, false)).collect();
        let entries: String = all.iter().map(|own| own[3].as_str()).collect();
        let fields: String = all.iter().map(|[name, kind, ..]| format!("    {name}: {kind}\n")).collect();
        format!("\n\nclass {name}(TypedDict, total=False):\n    \"\"\"\n{entries}    \"\"\"\n\n{fields}")
    };
    let mut options = Options::settings();
    options.retain(|setting| setting.name != "coefficients");
    options.sort_by_key(|setting| setting.name != "clusters");
    let all: Vec<_> = options.iter().map(|setting| python_option(setting, true)).collect();
    let parameter = |[name, kind, default, _]: &[String; 4]| {
        let rest = if name == "n_clusters" { "\n        *," } else { "" };
        format!("        {name}: {kind}{} = {default},{rest}\n", if default == "None" { " | None" } else { "" })
    };
    let assignments: String = all.iter().map(|[name, ..]| format!("        self.{name} = {name}\n")).collect();
    [
        "\"\"\"Written from the Rust declarations by `npm run generate`. Change those, and not this file.\"\"\"\n\n\
         from collections.abc import Callable, Sequence\nfrom typing import Literal, TypedDict\n\n\
         from numpy import float64\nfrom numpy.random import RandomState\nfrom numpy.typing import ArrayLike, NDArray\n\n",
        &format!("IN_CORE = {}\n", json!(IN_PYTHON.iter().map(|pair| (pair.1, pair.0)).collect::<BTreeMap<_, _>>())),
        "\n\nclass Parameters:\n    \"\"\"\n",
        &all.iter().map(|own| own[3].as_str()).collect::<String>(),
        "    \"\"\"\n\n    def __init__(\n        self,\n",
        &all.iter().map(parameter).collect::<String>(),
        "        missing: Literal[\"keep\"] | None = None,\n        n_jobs: int | None = -1,\n        verbose: bool = False,\n",
        &format!("    ) -> None:\n{assignments}"),
        "        self.missing = missing\n        self.n_jobs = n_jobs\n        self.verbose = verbose\n",
        &keywords("Options", options),
        &keywords("Model", [Model::settings(), Damage::settings()].concat()),
        &keywords("Reading", Reading::settings()),
    ]
    .concat()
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
        "# Methods and options\n\nThe names are the same in Rust and in JavaScript, and [nearly so in Python](python.md). `npm run generate` writes this page from \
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

/// package.json, with the version and the repository of Cargo.toml.
fn package() -> String {
    let mut package: Value = serde_json::from_str(include_str!("../package.json")).unwrap();
    package["version"] = env!("CARGO_PKG_VERSION").into();
    package["repository"] = env!("CARGO_PKG_REPOSITORY").into();
    format!("{package:#}\n")
}

/// The README, with links to the hosted page and to the downloads once there is a repository to have them.
fn readme(repository: &str) -> String {
    let ways = match repository.strip_prefix("https://github.com/").and_then(|path| path.split_once('/')) {
        Some((owner, name)) => format!(
            "1. **[Open the hosted page](https://{owner}.github.io/{name}/).** There is nothing to install.\n\
             2. **[Download one HTML file]({repository}/releases/latest/download/subspace-lab.html)**, and open it. It is \
             the whole lab, and works offline.\n"
        ),
        None => "1. **Open the hosted page.** There is nothing to install. It has no public address yet.\n\
                 2. **Download one HTML file**, `subspace-lab.html`, and open it. It is the whole lab, and works offline. Each \
                 release will have it attached. Until the first, anyone who runs the lab can make it with **Save as HTML**.\n"
            .into(),
    };
    let text = include_str!("../README.md");
    format!("{}{ways}{}", &text[..text.find("1. **").unwrap()], &text[text.find("3. **").unwrap()..])
}

#[test]
fn the_readme_takes_its_addresses_from_the_repository() {
    assert!(readme("https://github.com/owner/lab").contains("(https://owner.github.io/lab/)"));
    assert!(!readme("").contains("github.io"));
}

#[test]
fn the_generated_files_are_up_to_date() {
    for (name, text) in [
        ("www/base/types.ts", types()),
        ("www/base/table.json", json()),
        ("package.json", package()),
        ("README.md", readme(env!("CARGO_PKG_REPOSITORY"))),
        ("docs/options.md", reference()),
        ("python/subspace_lab/_options.py", python()),
    ] {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        if std::env::var_os("UPDATE").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let stored = std::fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n");
        assert!(stored == text, "{name} is stale. Run `npm run generate`.");
    }
}
