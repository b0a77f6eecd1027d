//! What a user can do to the clusters. Each action adds one edit, or takes one back.

use super::edit::{Edit, Kind};
use super::naming::names_at;
use super::record::Record;
use super::state::{Analysis, additions};
use crate::auto::Verdict;
use crate::base::error::{Result, fail};
use crate::base::labels::{NO_LABEL, members};
use crate::base::matrix::picked;
use crate::base::quote::{counted, quoted};
use crate::explore::letters;
use crate::{Fitted, Options, Running, cluster_with};
use serde::Deserialize;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A cluster of fewer points cannot be split.
const FEWEST_SPLIT: usize = 4;

/// A cluster is given by its letters, its name or its label. Points are counted from 0.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "the fields say what they are")]
pub enum Action {
    /// Gives each cluster its name. With `typing`, the letters of one name make one edit.
    Name {
        clusters: Vec<String>,
        names: Vec<String>,
        typing: bool,
    },
    /// Puts one cluster into another.
    Merge {
        from: String,
        into: String,
    },
    /// Clusters one cluster's points alone.
    Split(String),
    /// Moves points to a cluster, or to a new one if none is given.
    Move {
        points: Vec<usize>,
        into: Option<String>,
    },
    /// Takes points out of all clusters.
    Aside(Vec<usize>),
    /// Turns to the level that has so many clusters, or with 0 to the answer.
    Level(usize),
    Undo,
    Redo,
}

impl Analysis {
    /// Does an action, and may say a sentence about its outcome. If it fails, nothing has changed.
    ///
    /// # Errors
    /// If it names a cluster, a point or a level that is not there, or cannot be done.
    pub fn act(&mut self, action: Action, running: &Running) -> Result<Option<String>> {
        let edit = match action {
            Action::Name { clusters, names, typing } => {
                let ids = clusters.iter().map(|cluster| self.id_of(cluster)).collect::<Result<_>>()?;
                let edit = Edit { ids, texts: names, key: self.work.key_of(self.level()), ..Edit::new(Kind::Name) };
                let is_same = |last: &&mut Edit| (last.kind, last.key, &last.ids) == (edit.kind, edit.key, &edit.ids);
                let mut edits = self.work.edits.clone();
                if let Some(last) = edits.last_mut().filter(|_| typing).filter(is_same) {
                    last.texts = edit.texts;
                    return self.replay(edits, running).map(|()| None);
                }
                edit
            }
            Action::Merge { from, into } => {
                let ids = vec![self.id_of(&from)?, self.id_of(&into)?];
                if ids[0] == ids[1] {
                    fail!("bad-edit", "A cluster cannot be merged with itself. Name two.");
                }
                Edit { ids, ..Edit::new(Kind::Merge) }
            }
            Action::Move { points, into } => {
                let ids = into.iter().map(|cluster| self.id_of(cluster)).collect::<Result<_>>()?;
                Edit { ids, sets: vec![self.set_of(points)?], ..Edit::new(Kind::Move) }
            }
            Action::Aside(points) => {
                let set = self.set_of(points)?;
                if self.labels().iter().enumerate().all(|(i, &id)| id == NO_LABEL || set.binary_search(&i).is_ok()) {
                    fail!("bad-edit", "That would set every point aside. Leave at least one cluster.");
                }
                Edit { sets: vec![set], ..Edit::new(Kind::Aside) }
            }
            Action::Split(cluster) => return self.split(self.id_of(&cluster)?, running).map(Some),
            Action::Level(count) => return self.turn_to(count).map(|()| None),
            Action::Undo => return self.undo(running),
            Action::Redo => return self.redo(running),
        };
        self.push(edit, running).map(|()| None)
    }

    fn id_of(&self, cluster: &str) -> Result<usize> {
        let ids: BTreeSet<usize> = self.labels().iter().copied().filter(|&id| id != NO_LABEL).collect();
        let names = names_at(&self.work.levels, self.level());
        let named: Vec<usize> = names.iter().filter(|entry| entry.1 == cluster).map(|entry| *entry.0).collect();
        let by_letters = ids.iter().copied().find(|&id| letters(id) == cluster);
        if by_letters.is_none() && named.len() > 1 {
            fail!(
                "bad-edit",
                "Several clusters are named {}. Give the letter of the one that you mean.",
                quoted(cluster)
            );
        }
        let Some(id) = by_letters.or(named.first().copied()).or(cluster.parse().ok().filter(|id| ids.contains(id)))
        else {
            let all: Vec<String> = ids.into_iter().map(letters).collect();
            fail!("bad-edit", "There is no cluster {}. The clusters are {}.", quoted(cluster), all.join(", "));
        };
        Ok(id)
    }

    fn set_of(&self, mut points: Vec<usize>) -> Result<Vec<usize>> {
        points.sort_unstable();
        points.dedup();
        match points.last() {
            None => fail!("bad-edit", "No point is selected. Give at least one."),
            Some(&last) if last >= self.labels().len() => {
                fail!("bad-edit", "There are only {} points. Give some of those.", self.labels().len())
            }
            Some(_) => Ok(points),
        }
    }

    fn turn_to(&mut self, count: usize) -> Result<()> {
        let counts: Vec<usize> = self.work.exploration.levels.iter().map(|level| level.found).collect();
        if count != 0 && !counts.contains(&count) {
            fail!("bad-edit", "No level has {count} clusters. Before any edit, the levels have {counts:?}.");
        }
        self.asked_level = count;
        Ok(())
    }

    fn split(&mut self, id: usize, running: &Running) -> Result<String> {
        let name = names_at(&self.work.levels, self.level()).remove(&id).unwrap_or_else(|| letters(id));
        let own: Vec<usize> = (0..self.labels().len()).filter(|&i| self.labels()[i] == id).collect();
        if own.len() < FEWEST_SPLIT {
            fail!("bad-edit", "{name} has too few points to cluster. Select some, and move them to a new cluster.");
        }
        let points = Arc::new(self.work.data.points.select(&own));
        let into = |clusters: Option<usize>| {
            let options = Options { clusters, coefficients: false, ..self.basis.options.clone() };
            cluster_with(Arc::clone(&points), None, &options, running)
        };
        let free = into(None)?;
        let has_clusters = free.clusters > 1 && free.verdict != Some(Verdict::None);
        let found = if has_clusters { Ok(free) } else { into(Some(2)) };
        if found.as_ref().map_or_else(|error| error.code == "too-many-clusters", |found| found.clusters < 2) {
            fail!("bad-edit", "The points of {name} are too alike to be split.");
        }
        let mut parts: Vec<Vec<usize>> = members(&found?.labels).iter().map(|part| picked(&own, part)).collect();
        parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
        let count = parts.len();
        self.push(Edit { ids: vec![id], sets: parts.split_off(1), ..Edit::new(Kind::Split) }, running)?;
        Ok(match has_clusters {
            true => format!("{name} was split into {count}."),
            false => format!("{name} shows no clusters of its own, so it was cut in two where it is weakest."),
        })
    }

    fn undo(&mut self, running: &Running) -> Result<Option<String>> {
        let edits = self.work.edits.clone();
        let Some((last, earlier)) = edits.split_last() else { fail!("bad-edit", "There is no edit to undo.") };
        let level = self.work.keys[&last.key];
        let found = self.work.exploration.levels[level].found;
        let is_elsewhere = level != self.level() && last.kind != Kind::Add;
        let before = self.clone();
        if is_elsewhere {
            self.view(level);
        }
        self.replay(earlier.to_vec(), running).inspect_err(|_| *self = before)?;
        self.undone.push(edits);
        Ok(is_elsewhere.then(|| format!("The last edit was at the level of {found} clusters, so it was undone there.")))
    }

    fn redo(&mut self, running: &Running) -> Result<Option<String>> {
        let Some(edits) = self.undone.last().cloned() else { fail!("bad-edit", "There is no edit to redo.") };
        self.replay(edits, running)?;
        self.undone.pop();
        self.work.edits.last().map(|last| self.work.keys[&last.key]).into_iter().for_each(|level| self.view(level));
        Ok(None)
    }

    /// Places further points in the present clusters. `reading` and `files` tell a link how to ask for them again.
    ///
    /// # Errors
    /// If they are there already, or do not have the columns of the others.
    pub fn add(&mut self, record: Record, reading: &str, files: &str, running: &Running) -> Result<String> {
        let name = record.about.name.clone();
        let fingerprint = record.fingerprint();
        if additions(&self.work).any(|known| known == fingerprint) || self.basis.data.fingerprint() == fingerprint {
            fail!("bad-edit", "The points of {} are here already, so they were not added again.", quoted(&name));
        }
        let count = self.labels().len();
        let texts = vec![self.offer(record), name, reading.into(), files.into()];
        self.push(Edit { texts, ..Edit::new(Kind::Add) }, running)?;
        let added = counted(self.labels().len() - count, "point was", "points were");
        Ok(match self.work.novel.iter().filter(|&&i| i >= count).count() {
            0 => format!("{added} added."),
            novel => format!("{added} added. {} no cluster.", counted(novel, "of them fits", "of them fit")),
        })
    }

    /// Gives all the points the clusters and the names of a model, which was saved under this name.
    ///
    /// # Errors
    /// If the points do not have the model's columns.
    pub fn apply_model(&mut self, fitted: &Fitted, name: &str, running: &Running) -> Result<String> {
        let Record { points, about, .. } = &*self.work.data;
        let prediction = fitted.predict_with(&about.for_model(fitted, (**points).clone())?, running)?;
        let mut edit = Edit::new(Kind::Model);
        for (id, set) in members(&prediction.labels).into_iter().enumerate().filter(|entry| !entry.1.is_empty()) {
            edit.ids.push(id);
            edit.sets.push(set);
            edit.texts.push(prediction.cluster_names.iter().flatten().nth(id).cloned().unwrap_or_default());
        }
        edit.sets.push(prediction.outliers);
        edit.texts.push(name.into());
        self.push(edit, running)?;
        let doubts: String = prediction.warnings.iter().map(|warning| format!(" {}", warning.message)).collect();
        Ok(format!("The points now have the clusters and the names of the model {}.{doubts}", quoted(name)))
    }
}
