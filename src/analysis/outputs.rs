//! What an analysis gives: the description of its clusters, its tables, its map and its model.

use super::edit::Kind;
use super::naming::{kinships, names_at};
use super::record::Record;
use super::state::Analysis;
use crate::base::error::Result;
use crate::base::labels::NO_LABEL;
use crate::base::quote::{counted, quoted};
use crate::explore::{Exploration, Map, Names, Split, Traits, letters, portraits, svg};
use crate::graph::Graph;
use crate::{Fitted, Matrix, Running};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::BTreeSet;

/// What an analysis can be written as.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Table {
    /// CSV with each point's name and its cluster from 0.
    Labels,
    /// CSV with all that is known of each point.
    Points,
    /// CSV with a row for each cluster.
    Clusters,
    /// The map, with a key.
    Svg,
}

/// One level, in the list of them all.
#[derive(Serialize)]
pub struct LevelSummary {
    /// The number of its clusters before any edit, by which it is asked for.
    found: usize,
    clusters: usize,
    /// An edited level has none.
    stability: Option<f64>,
    /// Whether it came with the edits, and is none that the method now finds.
    is_kept: bool,
}

/// One cluster of the level in view. Points are counted from 0.
#[derive(Serialize)]
pub struct ClusterSummary {
    label: usize,
    letter: String,
    name: Option<String>,
    size: usize,
    dimension: Option<usize>,
    cohesion: Option<f64>,
    typical: Vec<usize>,
    doubtful: Vec<usize>,
    set_apart_by: Vec<String>,
    #[serde(flatten)]
    traits: Traits,
}

impl Analysis {
    /// The id of each point's cluster at the level in view, or [`NO_LABEL`] if it is set aside.
    pub fn labels(&self) -> &[usize] {
        &self.work.levels[self.level()].labels
    }

    /// The name of each cluster, by its label. One that has none has the empty text.
    pub fn cluster_names(&self) -> Vec<String> {
        let names = names_at(&self.work.levels, self.level());
        let count = names.keys().max().map_or(0, |last| last + 1);
        (0..count).map(|id| names.get(&id).cloned().unwrap_or_default()).collect()
    }

    /// The points, followed by any that were added.
    pub fn data(&self) -> &Record {
        &self.work.data
    }

    pub(crate) fn added(&self) -> usize {
        self.work.nearest.len()
    }

    pub(crate) fn novel(&self) -> &[usize] {
        &self.work.novel
    }

    fn complete(&self) -> Cow<'_, Matrix> {
        match &*self.work.data.points {
            _ if self.added() == 0 => Cow::Borrowed(&self.basis.complete),
            points if points.has_gaps() => Cow::Owned(points.completed()),
            points => Cow::Borrowed(points),
        }
    }

    /// The result's graph, with each added point linked to its nearest.
    pub(crate) fn graph(&self) -> Graph {
        let added = self.work.nearest.iter().zip(self.basis.count()..);
        let added =
            added.flat_map(|(near, i)| near.iter().zip(1..).map(move |(&j, rank)| (i, j, 1.0 / f64::from(rank))));
        Graph::from_triplets(self.labels().len(), self.basis.links.iter().copied().chain(added))
    }

    /// Every level, after the edits.
    pub(crate) fn described(&self) -> Result<&Exploration> {
        let describe = || {
            let labels: Vec<&[usize]> = self.work.levels.iter().map(|level| &level.labels[..]).collect();
            self.work.exploration.edited(
                &labels,
                self.novel(),
                &self.complete(),
                &self.graph(),
                self.data().truth.as_deref(),
            )
        };
        self.described.get_or_init(describe).as_ref().map_err(Clone::clone)
    }

    /// The level in view.
    pub(crate) fn shown(&self) -> Result<&Split> {
        Ok(&self.described()?.levels[self.level()])
    }

    pub(crate) fn names(&self) -> Names {
        Names { clusters: self.cluster_names(), added: self.added(), ..self.data().names() }
    }

    pub(crate) fn kinships(&self) -> Result<Vec<String>> {
        Ok(kinships(&self.work.levels, self.level(), &self.shown()?.clusters))
    }

    /// From coarse to fine.
    pub fn levels(&self) -> Result<Vec<LevelSummary>> {
        let summary = |level: &Split| LevelSummary {
            found: level.found,
            clusters: level.clusters.len(),
            stability: level.stability,
            is_kept: level.is_kept,
        };
        Ok(self.described()?.levels.iter().map(summary).collect())
    }

    /// From the largest down.
    pub fn clusters(&self) -> Result<Vec<ClusterSummary>> {
        let names = self.names();
        let traits = self.described()?.traits(self.level(), &names);
        let summaries = self.shown()?.clusters.iter().zip(traits).map(|(cluster, traits)| ClusterSummary {
            label: cluster.id,
            letter: letters(cluster.id),
            name: names.clusters.get(cluster.id).filter(|name| !name.is_empty()).cloned(),
            size: cluster.size,
            dimension: cluster.dimension,
            cohesion: (!cluster.edited).then_some(cluster.cohesion),
            typical: cluster.typical.clone(),
            doubtful: cluster.doubtful.clone(),
            set_apart_by: names.contrasts(&cluster.columns),
            traits,
        });
        Ok(summaries.collect())
    }

    /// What the user has done to the clusters in view, in phrases that follow "We then".
    pub(crate) fn changes(&self) -> Vec<String> {
        let key = self.work.key_of(self.level());
        let of = |kind: Kind| self.work.edits.iter().filter(move |edit| edit.kind == kind && edit.key == key);
        let points = |kind: Kind| of(kind).flat_map(|edit| edit.sets.iter().flatten()).collect::<BTreeSet<_>>().len();
        let by_model = of(Kind::Model).map(|edit| quoted(edit.text(edit.ids.len())));
        let mut phrases: Vec<String> =
            by_model.map(|name| format!("placed all points with the saved model {name}")).collect();
        for (count, verb, one, many) in [
            (of(Kind::Split).count(), "split", "cluster by clustering it alone", "clusters by clustering each alone"),
            (of(Kind::Merge).count(), "merged", "pair of clusters", "pairs of clusters"),
            (points(Kind::Move), "moved", "point", "points"),
            (points(Kind::Aside), "set", "point aside", "points aside"),
        ] {
            phrases.extend((count > 0).then(|| format!("{verb} {}", counted(count, one, many))));
        }
        phrases
    }

    /// For each cluster in view, its mean and then so many of its leading directions.
    pub(crate) fn portraits(&self, directions: usize) -> Result<Vec<Vec<f64>>> {
        let points = self.complete();
        self.shown()?.members().iter().map(|members| portraits(&points, members, directions)).collect()
    }

    /// Runs one of the stages in which the map settles, from the `state` that the last one left.
    pub(crate) fn lay_out(&self, state: &mut Vec<[f64; 2]>, stage: usize, stages: usize) -> Vec<[f64; 2]> {
        let map = self.basis.map();
        map.advance(state, stage * map.rounds() / stages..(stage + 1) * map.rounds() / stages);
        let places = Map::framed(state);
        if stage + 1 == stages {
            self.places.get_or_init(|| places.clone());
        }
        places
    }

    /// Each point's place in the unit square.
    pub fn map(&self) -> Vec<[f64; 2]> {
        let mut places = self.places.get_or_init(|| self.basis.map().settled()).clone();
        Map::add(&mut places, &self.work.nearest.iter().map(|near| &near[..]).collect::<Vec<_>>());
        places
    }

    /// The text of a file.
    pub fn table(&self, table: Table) -> Result<String> {
        let names = self.names();
        Ok(match table {
            Table::Labels => names.labels_csv(self.labels()),
            Table::Points => self.described()?.points_csv(self.level(), &names, &self.map()),
            Table::Clusters => self.described()?.clusters_csv(self.level(), &names),
            Table::Svg => self.drawing(self.map())?.svg(),
        })
    }

    /// The points at these places, coloured and tagged by their clusters.
    pub(crate) fn drawing(&self, places: Vec<[f64; 2]>) -> Result<svg::Drawing> {
        let names = self.names();
        let mut entries = Vec::new();
        let mut tags = Vec::new();
        for (cluster, traits) in self.shown()?.clusters.iter().zip(self.described()?.traits(self.level(), &names)) {
            let name = names.clusters.get(cluster.id).filter(|name| !name.is_empty()).cloned();
            let full = format!("{} {}", letters(cluster.id), name.clone().unwrap_or_else(|| traits.words.join(" ")));
            entries.push((cluster.id, format!("{} ({})", svg::shortened(full.trim(), 50), cluster.size)));
            tags.push((cluster.id, name.unwrap_or_else(|| full.trim().into())));
        }
        entries.sort();
        let aside = self.labels().iter().filter(|&&id| id == NO_LABEL).count();
        entries.extend((aside > 0).then(|| (NO_LABEL, format!("set aside ({aside})"))));
        Ok(svg::Drawing {
            places,
            colouring: svg::Colouring {
                colours: self.labels().to_vec(),
                title: "cluster".into(),
                entries,
                is_scale: false,
            },
            groups: self.labels().to_vec(),
            tags,
            crossed: self.novel().to_vec(),
        })
    }

    /// The model that places new points in the clusters in view, with their names.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn model(&self, running: &Running) -> Result<Fitted> {
        let (fitted, _) = self.basis.teach(&self.data().points, self.labels(), running)?;
        Ok(fitted.with_cluster_names(self.cluster_names()))
    }
}
