//! Measures the numbers that describe a split into groups. `rule.rs` says what each means.

use super::candidate::Candidate;
use super::centres::centres;
use super::measures::Measure;
use super::proposal::{Family, effective_count, likeness};
use super::rule::Groups;
use super::view::{View, resolution};
use crate::base::labels::{cluster_count, members};
use crate::base::linalg::{dot, squared_distance};
use libm::log;

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::MAX, f64::min)
}

impl View {
    /// All numbers but those that need more than this view.
    pub(super) fn describe(&self, family: Family, labels: &[usize]) -> Groups {
        let clusters = cluster_count(labels);
        let [variance, silhouette, worst_silhouette] = self.about_centres(labels);
        let [gaps, least_gap, _] = self.valleys[0].masses(labels);
        let [valleys, _, hidden_valley] = self.valleys[1].masses(labels);
        let floor = 1e-9 * self.spreads.strength(2) + 1e-100;
        // A split that only shares its count with a hierarchy's cut has no claim to what sets that cut apart.
        let likeness = likeness([labels, &self.tree.branches(clusters), &self.spreads.cut(clusters)].into_iter());
        let [like_graph, like_ward] = [1, 2].map(|k| likeness.row(0)[k].max(0.0));
        let [severed, chance] = self.tree.graph.severed(labels);
        Groups {
            agreement: 0.0,
            count: effective_count(labels),
            evenness: effective_count(labels) - log(clusters as f64),
            fineness: 0.0,
            modularity: chance - severed,
            lifetime: like_graph * (resolution(&self.tree, clusters + 1) - resolution(&self.tree, clusters)),
            firmness: resolution(&self.tree, clusters + 1),
            elbow: like_ward
                * log((self.spreads.strength(clusters) + floor) / (self.spreads.strength(clusters + 1) + floor))
                    .min(3.0),
            variance,
            silhouette,
            worst_silhouette,
            valleys: valleys.sqrt(),
            gaps,
            least_gap,
            hidden_valley,
            island: self.valleys[0].island(labels),
            dimension: log(self.dimension),
            cloud: self.cloud,
            columns: f64::from(self.graph == Candidate::Near(Measure::Columns)),
            graph: f64::from(family == Family::Modularity),
            conductance: log(severed / (chance + 1e-9) + 0.01),
            constant: 1.0,
        }
    }

    /// The variance and the two silhouettes.
    fn about_centres(&self, labels: &[usize]) -> [f64; 3] {
        let centres = centres(&self.points, labels);
        let own: Vec<f64> = self.points.rows().zip(labels).map(|(x, &k)| squared_distance(x, centres.row(k))).collect();
        let clusters = members(labels);
        let mean = |members: &Vec<usize>| members.iter().map(|&i| own[i]).sum::<f64>() / members.len() as f64;
        let variances: Vec<f64> = clusters.iter().map(mean).collect();
        // Each point's squared distance from the nearest other centre, and its least mean one from another cluster.
        let mut to_centre = vec![f64::MAX; labels.len()];
        let mut to_members = to_centre.clone();
        self.panels.visit(&centres, false, |k, products, unit| {
            let square = dot(centres.row(k), centres.row(k));
            let mut distances: Vec<f64> =
                products.iter().zip(&self.squares).map(|(&x, own)| own + square - 2.0 * unit * f64::from(x)).collect();
            clusters[k].iter().for_each(|&i| distances[i] = f64::MAX);
            for ((centre, members), distance) in to_centre.iter_mut().zip(&mut to_members).zip(distances) {
                *centre = if distance < *centre { distance } else { *centre };
                *members = if distance + variances[k] < *members { distance + variances[k] } else { *members };
            }
        });
        let silhouette =
            |own: f64, other: f64| (other.max(0.0).sqrt() - own.sqrt()) / own.max(other).max(1e-200).sqrt();
        let of_cluster = |(members, variance): (&Vec<usize>, &f64)| {
            let size = members.len() as f64;
            let of_point = |&i: &usize| silhouette((own[i] + variance) * size / (size - 1.0), to_members[i]);
            if size > 1.0 { members.iter().map(of_point).sum::<f64>() / size } else { 0.0 }
        };
        let within = own.iter().sum::<f64>() / (self.squares.iter().sum::<f64>() + 1e-200);
        [
            log((1.01 - within.min(1.0)) / (1.01 - self.left_in_a_cloud(clusters.len()))),
            own.iter().zip(to_centre).map(|(&own, other)| silhouette(own, other)).sum::<f64>() / own.len() as f64,
            least(clusters.iter().zip(&variances).map(of_cluster)),
        ]
    }

    /// The share of a Gaussian cloud's variance that stays within so many clusters at best (reverse water-filling).
    fn left_in_a_cloud(&self, clusters: usize) -> f64 {
        let mut logs = -2.0 * log(clusters as f64);
        let mut level = 0.0;
        for (k, &variance) in self.variances.iter().enumerate() {
            if variance > level {
                logs += log(variance);
                level = libm::exp(logs / (k + 1) as f64);
            }
        }
        self.variances.iter().map(|own| own.min(level)).sum::<f64>() / self.variances.iter().sum::<f64>()
    }
}
