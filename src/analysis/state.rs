//! An analysis, and how it follows a list of edits.

use super::adding::{self, Placed};
use super::basis::Basis;
use super::edit::{self, Edit, Journal, Kind};
use super::link::Link;
use super::record::{Hash, Record};
use super::work::Work;
use crate::base::error::{Result, fail};
use crate::base::quote::{in_words, quoted};
use crate::explore::{Exploration, Findings};
use crate::{NO_LABEL, Running};
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

/// A result with its user's edits. A copy shares all that is large.
#[derive(Clone)]
pub struct Analysis {
    pub(super) basis: Arc<Basis>,
    pub(super) work: Work,
    /// The level in view, by the number of clusters that it had before any edit, or 0 for the answer.
    pub(crate) asked_level: usize,
    /// The points that edits add, by their fingerprints.
    pub(super) files: BTreeMap<String, Arc<Record>>,
    /// The edits before each undo, with the latest last.
    pub(super) undone: Vec<Vec<Edit>>,
    /// What a saved result has beside the work: its link, and its JSON without the coefficients.
    pub(super) link: Link,
    pub(super) result: Arc<serde_json::Value>,
    /// Where the present edits have placed points, by a hash of all that decides it.
    placements: BTreeMap<String, Arc<Placed>>,
    /// The description of the edited clusters, which is made when it is first needed.
    pub(super) described: Arc<OnceLock<Result<Exploration>>>,
    /// The map before any point was added, once it has settled.
    pub(super) places: Arc<OnceLock<Vec<[f64; 2]>>>,
}

impl Analysis {
    pub(crate) fn of(basis: Basis) -> Self {
        Self {
            work: Work::new(Arc::clone(&basis.exploration), Arc::clone(&basis.data)),
            basis: Arc::new(basis),
            asked_level: 0,
            files: BTreeMap::new(),
            undone: Vec::new(),
            link: Link::default(),
            result: Arc::default(),
            placements: BTreeMap::new(),
            described: Arc::default(),
            places: Arc::default(),
        }
    }

    /// The place among the levels of the one in view.
    pub(crate) fn level(&self) -> usize {
        let Exploration { levels, answer, .. } = &*self.work.exploration;
        levels.iter().position(|level| level.found == self.asked_level).unwrap_or(*answer)
    }

    pub(super) fn view(&mut self, level: usize) {
        let exploration = &self.work.exploration;
        self.asked_level = if level == exploration.answer { 0 } else { exploration.levels[level].found };
    }

    /// The edits as text, with the labels that they were made on.
    pub fn journal(&self) -> String {
        edit::spell(&self.basis.digest(), &self.work.edits)
    }

    /// Makes points known that an edit may add, and gives their fingerprint.
    pub(crate) fn offer(&mut self, record: Record) -> String {
        let fingerprint = record.fingerprint();
        self.files.insert(fingerprint.clone(), Arc::new(record));
        fingerprint
    }

    /// Replaces the edits by those of a journal, and says what could not be used.
    ///
    /// # Errors
    /// If it adds points that are not known, or that the model refuses.
    pub fn follow(&mut self, text: &str, running: &Running) -> Result<Option<String>> {
        let Journal { digest, mut edits, is_damaged } = Journal::read(text);
        let mut remark = None;
        if digest == self.basis.digest_with_labels() {
            edits = self.with_labels(edits);
        } else if digest != self.basis.digest() && !edits.is_empty() {
            let named = edits.iter().filter(|edit| edit.kind == Kind::Name).flat_map(|edit| &edit.texts);
            let names: Vec<String> = named.filter(|name| !name.is_empty()).map(|name| quoted(name)).collect();
            let lost = if names.is_empty() { "They".into() } else { format!("The names {}", in_words(&names)) };
            remark = Some(format!("The edits were made on other clusters than these. {lost} were left off."));
            edits.clear();
        }
        let count = edits.len();
        self.replay(edits, running)?;
        let cut_short = "Some of the link's edits cannot be read, and were left out. It may have been cut short.";
        Ok(remark.or((is_damaged || self.work.edits.len() < count).then(|| cut_short.into())))
    }

    /// Edits of version 0.1 name a level by its place, and have no labels. These were made on the present ones.
    fn with_labels(&self, mut edits: Vec<Edit>) -> Vec<Edit> {
        let Exploration { levels, answer, .. } = &*self.basis.exploration;
        edits.retain(|edit| edit.key < levels.len());
        let mut seen = std::collections::BTreeSet::new();
        for edit in &mut edits {
            if seen.insert(edit.key) {
                edit.before.clone_from(&levels[edit.key].labels);
            }
            edit.key = if edit.key == *answer { 0 } else { edit.key + 1 };
        }
        edits
    }

    /// The result's levels, with those that edits were made on. A later release may not find those again.
    fn levels_with(&self, kept: &BTreeMap<usize, &[usize]>, running: &Running) -> Result<Arc<Exploration>> {
        let has = |exploration: &Exploration, key: usize, labels: &[usize]| match key {
            0 => exploration.levels[exploration.answer].labels == labels,
            _ => exploration.levels.iter().any(|level| level.labels == labels),
        };
        let has_all = |exploration: &Exploration| kept.iter().all(|(&key, labels)| has(exploration, key, labels));
        let are_all_used = |exploration: &Exploration| {
            exploration.levels.iter().all(|level| !level.is_kept || kept.values().any(|labels| level.labels == *labels))
        };
        let known = [&self.basis.exploration, &self.work.exploration];
        if let Some(exploration) = known.into_iter().find(|known| has_all(known) && are_all_used(known)) {
            return Ok(Arc::clone(exploration));
        }
        let basis = &self.basis;
        let graph = basis.graph();
        let findings: Findings = basis.findings.keeping(kept.get(&0).copied(), kept.values().copied(), &graph)?;
        Exploration::new(&findings, &basis.complete, &graph, basis.data.truth.as_deref(), running).map(Arc::new)
    }

    /// Applies edits to the result as it was found. If that fails, nothing has changed.
    pub(super) fn replay(&mut self, edits: Vec<Edit>, running: &Running) -> Result<()> {
        let mut kept = BTreeMap::new();
        for edit in &edits {
            if let Some(labels) = edit.before.get(..self.basis.count()).filter(|labels| !labels.contains(&NO_LABEL)) {
                kept.entry(edit.key).or_insert(labels);
            }
        }
        let exploration = self.levels_with(&kept, running)?;
        let place_of = |labels: &[usize]| exploration.levels.iter().position(|level| level.labels == labels);
        let levels: BTreeMap<usize, usize> =
            kept.iter().filter_map(|(&key, labels)| Some((key, place_of(labels)?))).collect();

        let mut work = Work::new(Arc::clone(&exploration), Arc::clone(&self.basis.data));
        let mut placements = BTreeMap::new();
        for edit in edits {
            let Some(&level) = levels.get(&edit.key) else { continue };
            let placed = (edit.kind == Kind::Add).then(|| self.placement(&work, &edit, level, running)).transpose()?;
            work.apply(edit, level, placed.as_ref().map(|(_, placed)| &**placed));
            placements.extend(placed);
        }
        self.placements = placements;
        self.adopt(work);
        Ok(())
    }

    /// Applies one more edit to the level in view.
    pub(super) fn push(&mut self, mut edit: Edit, running: &Running) -> Result<()> {
        let level = self.level();
        edit.key = self.work.key_of(level);
        let placed = (edit.kind == Kind::Add).then(|| self.placement(&self.work, &edit, level, running)).transpose()?;
        let mut work = self.work.clone();
        work.apply(edit, level, placed.as_ref().map(|(_, placed)| &**placed));
        self.placements.extend(placed);
        self.undone.clear();
        self.adopt(work);
        Ok(())
    }

    fn adopt(&mut self, work: Work) {
        let before = self.key();
        self.work = work;
        if self.key() != before {
            self.described = Arc::default();
        }
    }

    /// It changes with every edit but a name.
    pub(crate) fn key(&self) -> String {
        let mut hash = Hash::new();
        let found = self.work.exploration.levels.iter().map(|level| &level.labels);
        for list in self.work.levels.iter().map(|level| &level.labels).chain(found).chain([&self.work.novel]) {
            hash.add(list.iter().copied());
        }
        hash.add(additions(&self.work).flat_map(str::bytes).map(usize::from));
        hash.text()
    }

    fn placement(&self, work: &Work, edit: &Edit, level: usize, running: &Running) -> Result<(String, Arc<Placed>)> {
        let Some(new) = self.files.get(edit.text(0)) else {
            fail!(
                "bad-file",
                "The edits add the points of {}, which are missing. Export the result again.",
                quoted(edit.text(1))
            );
        };
        let labels = &work.levels[level].labels;
        let mut hash = Hash::new();
        hash.add(labels.iter().copied());
        hash.add(additions(work).chain([edit.text(0)]).flat_map(str::bytes).map(usize::from));
        let placed = match self.placements.get(&hash.text()) {
            Some(known) => Arc::clone(known),
            None => Arc::new(adding::place(&self.basis, &work.data, labels, new, running)?),
        };
        Ok((hash.text(), placed))
    }
}

/// The fingerprints of the points that were added, in turn.
pub(super) fn additions(work: &Work) -> impl Iterator<Item = &str> {
    work.edits.iter().filter(|edit| edit.kind == Kind::Add).map(|edit| edit.text(0))
}
