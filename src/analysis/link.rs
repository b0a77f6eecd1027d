//! The link in a saved result, which tells the page its settings, level and edits. `docs/links.md` describes it.

use super::record::Record;
use crate::{Method, Options};

#[derive(Clone, Default)]
pub(super) struct Link(Vec<(String, String)>);

impl Link {
    pub(super) fn read(fragment: &str) -> Self {
        Self(form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()).into_owned().collect())
    }

    /// The link that asks for these options on this data.
    pub(super) fn asking(options: &Options, data: &Record) -> Self {
        let mut link = Self::default();
        link.set("v", 1);
        link.set("recipe", crate::auto::RECIPE);
        link.set("chapter", "explore");
        link.set("data", "file");
        link.set("name", data.about.name.chars().take(100).collect::<String>());
        link.set("fingerprint", data.fingerprint());
        let method = options.chosen_method();
        link.set("method", method.name());
        let changed = crate::base::declared::Declared::changed(options);
        for (name, text) in options.for_method(method).texts().into_iter().filter(|option| changed.contains(&option.0))
        {
            match name {
                "l1_ratio" => link.set("ratio", text),
                "tracks" | "coefficients" => {}
                _ => link.set(&name.replace('_', ""), text),
            }
        }
        let has_tolerance = method == Method::Omp && (options.sigma.is_some() || options.auto_sigma);
        for (name, is_on) in
            [("autosigma", options.auto_sigma), ("autoepsilon", options.auto_epsilon), ("tau", has_tolerance)]
        {
            link.set(name, if is_on { "1" } else { "" });
        }
        link
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().rfind(|field| field.0 == name).map(|field| field.1.as_str())
    }

    pub(super) fn number<T: std::str::FromStr>(&self, name: &str, default: T) -> T {
        self.get(name).and_then(|text| text.parse().ok()).unwrap_or(default)
    }

    /// A field whose value is empty is left out.
    pub(super) fn set(&mut self, name: &str, value: impl ToString) {
        self.0.retain(|field| field.0 != name);
        self.0.extend(Some((name.to_string(), value.to_string())).filter(|field| !field.1.is_empty()));
    }

    pub(super) fn text(&self) -> String {
        format!("#{}", form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.0).finish())
    }
}
