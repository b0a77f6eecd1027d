//! An analysis as the exported result, which every door writes and opens. `docs/links.md` describes it.

use super::basis::{Basis, Found};
use super::edit::{Edit, Kind};
use super::link::Link;
use super::record::{Record, Written};
use super::state::{Analysis, additions};
use crate::base::error::{Error, Result, fail};
use crate::pipeline::Triplets;
use crate::saving::RESULT as FORMAT;
use crate::{Clustering, Options, Running};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::sync::Arc;

const VERSION: u32 = 1;
/// In JSON each value takes some twenty bytes.
const MOST_VALUES: f64 = 6e7;

/// The contents of the file.
#[derive(Serialize, Deserialize)]
pub struct Saved {
    format: String,
    version: u32,
    link: String,
    data: Option<Written>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    added: Vec<Written>,
    /// As JavaScript has them, with the word "auto" in place of a number.
    options: Value,
    /// What the user saw.
    result: Value,
    /// What the method gave, if that differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    found: Option<Value>,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new("bad-file", format!("This is no saved result, or it is damaged ({cause}). Export or save it again."))
}

const SEARCHED: [(&str, &str); 2] = [("sigma", "auto_sigma"), ("epsilon", "auto_epsilon")];

fn options_of(written: Value) -> Result<Options> {
    let Value::Object(mut fields) = written else { return Err(damaged("it has no options")) };
    for (name, flag) in SEARCHED {
        if fields.get(name).is_some_and(|value| value == "auto") {
            fields.remove(name);
            fields.insert(flag.into(), true.into());
        }
    }
    serde_json::from_value(fields.into()).map_err(damaged)
}

fn written_options(options: &Options) -> Value {
    let Value::Object(mut fields) = json!(options.for_method(options.chosen_method())) else { return Value::Null };
    for (name, flag) in SEARCHED {
        if fields.remove(flag).is_some_and(|flag| flag == true) {
            fields.insert(name.into(), "auto".into());
        }
    }
    fields.retain(|_, value| !value.is_null());
    fields.into()
}

impl Saved {
    /// From the bytes of a file.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)).map_err(damaged)
    }

    /// The text of the file.
    pub fn text(&self) -> String {
        // Only a map whose keys are no texts could not be written.
        serde_json::to_string(self).unwrap_or_default()
    }

    /// Refuses points that are too many to be saved. Call it before they are clustered.
    pub(crate) fn admit(data: &Record) -> Result<()> {
        if data.points.count() as f64 * data.points.dimension() as f64 > MOST_VALUES {
            fail!(
                "too-large",
                "A saved result holds its points, and at most {MOST_VALUES} values. Save a model instead."
            );
        }
        Ok(())
    }
}

impl Analysis {
    /// Describes a result that has its coefficients.
    ///
    /// # Errors
    /// If the result is not one of this data.
    pub fn new(data: Record, options: &Options, mut result: Clustering, running: &Running) -> Result<Self> {
        let links = result.coefficients.take().unwrap_or_default();
        Self::of_result(data, options, json!(result), links, running)
    }

    /// The same for a result as JSON, with its coefficients apart.
    pub fn of_result(
        data: Record,
        options: &Options,
        result: Value,
        links: Triplets,
        running: &Running,
    ) -> Result<Self> {
        let found = Found::deserialize(&result).map_err(damaged)?;
        let mut analysis = Self::of(Basis::new(data, options.clone(), found, links, running)?);
        analysis.result = Arc::new(result);
        Ok(analysis)
    }

    /// Opens a result that any door of any release has saved.
    ///
    /// # Errors
    /// If it is damaged, or comes from a later release.
    pub fn open(saved: Saved, running: &Running) -> Result<Self> {
        if saved.format != FORMAT {
            return Err(damaged("it has another format"));
        }
        if saved.version > VERSION {
            fail!(
                "bad-file",
                "The result has version {}, and this release reads version {VERSION}. Update Subspace Lab.",
                saved.version
            );
        }
        let link = Link::read(&saved.link);
        let data = saved.data.map_or_else(|| built_in(&link), Record::try_from)?;
        let seen = Vec::<isize>::deserialize(&saved.result["labels"]).map_err(damaged)?;
        let mut result = saved.found.unwrap_or(saved.result);
        let links = result.as_object_mut().and_then(|fields| fields.shift_remove("coefficients"));
        let links = links.map(serde_json::from_value).transpose().map_err(damaged)?.unwrap_or_default();
        let mut analysis = Self::of_result(data, &options_of(saved.options)?, result, links, running)?;
        for added in saved.added {
            analysis.offer(added.try_into()?);
        }
        if let Some(remark) = analysis.follow(link.get("edits").unwrap_or_default(), running)? {
            fail!("bad-file", "{remark} Export the result again.");
        }
        analysis.asked_level = link.number("level", 0);
        // Only the chapter Explore shows edits.
        analysis.link = if link.get("chapter") == Some("explore") { link } else { Link::default() };
        analysis.name_as_linked(running)?;
        analysis.place_as_seen(&seen, running)?;
        Ok(analysis)
    }

    /// The edits of version 0.1 do not say where added points went, and a later model may place one elsewhere.
    fn place_as_seen(&mut self, seen: &[isize], running: &Running) -> Result<()> {
        for (i, &id) in seen.iter().enumerate().skip(self.basis.count()) {
            if id >= 0 && self.labels().get(i).is_some_and(|&own| own as isize != id) {
                self.push(Edit { ids: vec![id as usize], sets: vec![vec![i]], ..Edit::new(Kind::Move) }, running)?;
            }
        }
        Ok(())
    }

    /// A link may give names in a field of their own.
    fn name_as_linked(&mut self, running: &Running) -> Result<()> {
        let given: std::collections::BTreeMap<String, String> =
            serde_json::from_str(self.link.get("names").unwrap_or("{}")).map_err(damaged)?;
        self.link.set("names", "");
        if !given.is_empty() {
            let (clusters, names) = given.into_iter().unzip();
            self.act(super::actions::Action::Name { clusters, names, typing: false }, running)?;
        }
        Ok(())
    }

    /// Takes over the edits, the level and the added points of the page that shows this analysis.
    ///
    /// # Errors
    /// If they are damaged.
    pub fn follow_page(&mut self, work: Value, running: &Running) -> Result<()> {
        for added in Vec::<Written>::deserialize(&work["added"]).map_err(damaged)? {
            self.offer(added.try_into()?);
        }
        self.follow(work["edits"].as_str().unwrap_or_default(), running)?;
        self.asked_level = usize::deserialize(&work["level"]).map_err(damaged)?;
        Ok(())
    }

    /// The same, for that page to take over.
    pub fn for_page(&self) -> Value {
        json!({ "edits": self.journal(), "level": self.asked_level, "added": self.added_records() })
    }

    fn added_records(&self) -> Vec<Written> {
        additions(&self.work).map(|fingerprint| self.files[fingerprint].written()).collect()
    }

    /// The whole analysis, with its points.
    ///
    /// # Errors
    /// If the points are too many.
    pub fn saved(&self) -> Result<Saved> {
        let Basis { data, options, links, findings, .. } = &*self.basis;
        Saved::admit(data)?;
        let mut link = if self.link.get("v").is_some() { self.link.clone() } else { Link::asking(options, data) };
        if link.get("edits").unwrap_or_default() != self.journal() {
            link.set("pick", "");
        }
        link.set("edits", self.journal());
        link.set("level", self.asked_level);
        let mut found = (*self.result).clone();
        found["coefficients"] = if options.chosen_method().has_graph() { json!(links) } else { json!([]) };
        let is_edited = self.labels() != findings.labels;
        let mut result = if is_edited { self.summary(&found)? } else { found.take() };
        result["cluster_names"] = json!(Some(self.cluster_names()).filter(|names| !names.is_empty()));
        Ok(Saved {
            format: FORMAT.into(),
            version: VERSION,
            link: link.text(),
            data: Some(data.written()),
            added: self.added_records(),
            options: written_options(options),
            result,
            found: is_edited.then_some(found),
        })
    }

    /// The clusters in view, in the terms of a result.
    fn summary(&self, found: &Value) -> Result<Value> {
        let shown = self.shown()?;
        let [ccr, ari, nmi] = [0, 1, 2].map(|k| shown.scores.map(|scores| scores[k]));
        Ok(json!({
            "method": found["method"],
            "labels": self.labels().iter().map(|&id| id as isize).collect::<Vec<_>>(),
            "clusters": shown.clusters.len(),
            "metrics": { "ccr": ccr, "ari": ari, "nmi": nmi },
            "left_out": found["left_out"],
        }))
    }
}

/// Version 0.1 left the page's own data out of a result, since its link says how to make it.
#[cfg(feature = "cli")]
fn built_in(link: &Link) -> Result<Record> {
    use crate::synthetic::{Model, digits, generate, heads, scenes};
    let is_explored = link.get("chapter") == Some("explore");
    let kind = link.get("data").unwrap_or(if is_explored { "digits" } else { "synthetic" });
    let usual = Model::default();
    let seed = link.number("seed", usual.seed);
    let planes_and_lines = [vec![2; link.number("planes", 1).min(8)], vec![1; link.number("lines", 2).min(8)]].concat();
    let model = Model {
        subspaces: link.number("subspaces", usual.subspaces),
        dim: link.number("dim", usual.dim),
        dims: (kind == "r3").then_some(planes_and_lines),
        ambient: if kind == "r3" { 3 } else { link.number("ambient", usual.ambient) },
        density: link.number("density", if is_explored || kind == "r3" { 15.0 } else { usual.density }),
        affinity: link.number("affinity", usual.affinity),
        sigma: link.number(
            "sigma",
            if kind == "r3" {
                0.05
            } else if is_explored {
                usual.sigma
            } else {
                0.4
            },
        ),
        seed,
    };
    let (points, labels) = match kind {
        "digits" => digits::chosen(link.get("digits").unwrap_or(if is_explored { "0123456789" } else { "012" }))?,
        "heads" => heads::render(link.number("people", 3), seed)?,
        "scene" => scenes::room(link.number("sigma", 0.03), seed).map(|sample| (sample.points, sample.labels))?,
        "synthetic" | "r3" => generate(&model).map(|sample| (sample.points, sample.labels))?,
        _ => return Err(damaged("it has no points")),
    };
    let truth = crate::base::labels::by_first_appearance(labels);
    Record::new(points.into(), Some(truth), super::record::About { name: kind.into(), ..Default::default() })
}

#[cfg(not(feature = "cli"))]
fn built_in(_: &Link) -> Result<Record> {
    fail!("bad-file", "This result does not hold its points. Open it in the page, and export it again.")
}
