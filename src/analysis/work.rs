//! The clusters as the user has made them: those of a result, with the edits applied in turn. Nothing else changes them.

use super::adding::{NEAREST, Placed};
use super::edit::{Edit, Kind};
use super::naming::{Named, overlaps};
use super::record::Record;
use crate::NO_LABEL;
use crate::explore::Exploration;
use std::collections::BTreeMap;
use std::sync::Arc;

/// In characters.
const LONGEST_NAME: usize = 80;

#[derive(Clone)]
pub(super) struct Work {
    /// The levels before any edit.
    pub(super) exploration: Arc<Exploration>,
    pub(super) levels: Vec<Named>,
    /// The place among the levels of each key that the edits so far have used.
    pub(super) keys: BTreeMap<usize, usize>,
    /// Each of them holds all that is needed to apply it again.
    pub(super) edits: Vec<Edit>,
    /// With any added points at the end.
    pub(super) data: Arc<Record>,
    pub(super) nearest: Vec<[usize; NEAREST]>,
    /// The points that a model placed, and that fit no cluster.
    pub(super) novel: Vec<usize>,
    next_id: usize,
}

impl Work {
    pub(super) fn new(exploration: Arc<Exploration>, data: Arc<Record>) -> Self {
        let ids = exploration.levels.iter().flat_map(|level| &level.clusters).map(|cluster| cluster.id);
        let unnamed = |labels: &Vec<usize>| Named { labels: labels.clone(), names: BTreeMap::new() };
        Self {
            next_id: ids.max().map_or(0, |last| last + 1),
            levels: exploration.levels.iter().map(|level| unnamed(&level.labels)).collect(),
            keys: BTreeMap::new(),
            edits: Vec::new(),
            nearest: Vec::new(),
            novel: Vec::new(),
            exploration,
            data,
        }
    }

    /// The key for an edit of a level.
    pub(super) fn key_of(&self, level: usize) -> usize {
        let known = self.keys.iter().find(|entry| *entry.1 == level).map(|entry| *entry.0);
        let unused = self.keys.keys().max().map_or(1, |last| last + 1);
        known.unwrap_or(if level == self.exploration.answer { 0 } else { unused })
    }

    /// Applies an edit to a level, and keeps it with its outcome filled in. `add` needs to know where its points were `placed`.
    pub(super) fn apply(&mut self, mut edit: Edit, level: usize, placed: Option<&Placed>) {
        if self.keys.insert(edit.key, level).is_none() {
            overwrite(&mut self.levels[level].labels, &edit.before);
            edit.before.clone_from(&self.levels[level].labels);
        }
        if edit.kind != Kind::Add {
            self.next_id = edit.ids.iter().fold(self.next_id, |next, id| next.max(id + 1));
        }
        match edit.kind {
            Kind::Name => self.name(level, &edit),
            Kind::Merge => self.merge(level, &edit.ids),
            // The set goes to a cluster, or to a new one if none is given.
            Kind::Move => {
                self.fill_ids(&mut edit.ids, 1);
                self.put(level, &edit.sets.concat(), edit.ids[0]);
            }
            Kind::Aside => self.put(level, &edit.sets.concat(), NO_LABEL),
            // Each set becomes a new cluster. What is left of the first of the ids keeps its letter and its name.
            Kind::Split => {
                self.fill_ids(&mut edit.ids, 1 + edit.sets.len());
                edit.sets.iter().zip(&edit.ids[1..]).for_each(|(set, &id)| self.put(level, set, id));
            }
            Kind::Model => self.replace(level, &edit),
            Kind::Add => placed.into_iter().for_each(|placed| self.add(level, &mut edit, placed)),
        }
        self.edits.push(edit);
    }

    fn fill_ids(&mut self, ids: &mut Vec<usize>, wanted: usize) {
        while ids.len() < wanted {
            ids.push(self.next_id);
            self.next_id += 1;
        }
    }

    fn put(&mut self, level: usize, points: &[usize], id: usize) {
        let labels = &mut self.levels[level].labels;
        let count = labels.len();
        points.iter().filter(|&&i| i < count).for_each(|&i| labels[i] = id);
    }

    /// Gives each of the ids its text. The same set of points at another level gives up the name that it had there.
    fn name(&mut self, level: usize, edit: &Edit) {
        for twin in overlaps(&self.levels, level).iter().filter(|one| one.is_exact() && edit.ids.contains(&one.own)) {
            self.levels[twin.level].names.remove(&twin.named);
        }
        for (k, &id) in edit.ids.iter().enumerate() {
            self.levels[level].names.insert(id, edit.text(k).trim().chars().take(LONGEST_NAME).collect());
        }
    }

    /// Puts the first cluster into the second, which takes its name unless it has one.
    fn merge(&mut self, level: usize, ids: &[usize]) {
        let &[from, into] = ids else { return };
        let Named { labels, names } = &mut self.levels[level];
        labels.iter_mut().filter(|id| **id == from).for_each(|id| *id = into);
        if let Some(name) = names.remove(&from).filter(|_| names.get(&into).is_none_or(String::is_empty)) {
            names.insert(into, name);
        }
    }

    /// A saved model's clusters replace the level's. After a set and a name for each id come its novel points and its file's name.
    fn replace(&mut self, level: usize, edit: &Edit) {
        edit.sets.iter().zip(&edit.ids).for_each(|(set, &id)| self.put(level, set, id));
        self.levels[level].names = edit.ids.iter().enumerate().map(|(k, &id)| (id, edit.text(k).into())).collect();
        self.novel = edit.sets.get(edit.ids.len()).cloned().unwrap_or_default();
        self.novel.retain(|&i| i < self.data.points.count());
    }

    /// At the level of the edit, new points go where the model puts them. At the others each goes with its nearest point.
    fn add(&mut self, level: usize, edit: &mut Edit, placed: &Placed) {
        let first = self.data.points.count();
        for (k, Named { labels, .. }) in self.levels.iter_mut().enumerate() {
            let by_nearest: Vec<usize> = placed.nearest.iter().map(|near| labels[near[0]]).collect();
            labels.extend(if k == level { &placed.labels } else { &by_nearest });
        }
        for (key, stored) in edit.ids.iter().zip(&edit.placed) {
            self.keys.get(key).into_iter().for_each(|&k| overwrite(&mut self.levels[k].labels[first..], stored));
        }
        edit.ids = self.keys.keys().copied().collect();
        edit.placed = self.keys.values().map(|&k| self.levels[k].labels[first..].to_vec()).collect();
        self.data = Arc::clone(&placed.joined);
        self.nearest.extend(&placed.nearest);
        self.novel.extend(&placed.novel);
    }
}

fn overwrite(labels: &mut [usize], stored: &[usize]) {
    labels.iter_mut().zip(stored).for_each(|(label, &stored)| *label = stored);
}
