//! The rule: the numbers that describe a proposal, and their weights. `npm run bench:fit` writes the weights.
//!
//! Each column of weights gives a weighted sum. A proposal's score is the sum for its kind of data, and the highest wins.
//! The other sums are log odds.

use serde::{Deserialize, Serialize};

macro_rules! numbers {
    ($(#[$about:meta])+ $Numbers:ident { $($(#[$meaning:meta])+ $name:ident: $weights:expr,)+ }) => {
        $(#[$about])+
        #[derive(Clone, Copy, Default, Serialize, Deserialize)]
        pub(super) struct $Numbers { $($(#[$meaning])+ pub(super) $name: f64,)+ }

        impl $Numbers {
            /// Each number's name, and its part of one column's sum.
            pub(super) fn terms(&self, column: usize) -> Vec<(&'static str, f64)> {
                vec![$((stringify!($name), self.$name * $weights[column]),)+]
            }

            pub(super) fn sum(&self, column: usize) -> f64 {
                self.terms(column).iter().map(|term| term.1).sum()
            }
        }
    };
}

/// The column of [`Groups`] after those for the three kinds of data.
pub(super) const TRUST: usize = 3;

numbers! {
    /// A split into groups. The columns are its score in shapes, in a table and in wide data, and then trust.
    Groups {
        /// Its mean adjusted Rand index with the likest proposal of each other family and measure.
        agreement: [5.91, 11.64, 11.19, 1.40],
        /// The logarithm of the effective number of clusters.
        count: [-0.10, -0.68, 0.10, 0.30],
        /// The logarithm of that number over the actual one. It counts only if the number of clusters is given.
        evenness: [-3.41, 2.38, 2.78, -0.17],
        /// The share of the links that stay inside clusters, beyond chance (Newman and Girvan).
        modularity: [3.88, 2.47, 16.37, -0.76],
        /// The logarithm of the range of resolutions over which the graph has this many clusters, times its likeness to those.
        lifetime: [2.44, 2.65, 1.42, 0.25],
        /// The logarithm of the resolution at which the graph would have one more.
        firmness: [0.25, 0.32, 0.87, 0.29],
        /// The logarithm of how much more the last of Ward's splits gains than the next, times its likeness to Ward's cut.
        elbow: [1.39, 0.90, 0.60, 0.44],
        /// The logarithm of the variance between the clusters, over the most that a Gaussian cloud would give.
        variance: [-2.75, -2.20, -2.81, -0.48],
        /// How much nearer points are to their own centre than to the next (Rousseeuw).
        silhouette: [-10.50, 2.23, -5.18, -1.63],
        /// The same with mean distances for centres, in the cluster where it is least.
        worst_silhouette: [4.95, 1.36, 7.82, 1.30],
        /// The root of the share of the points that stand above the valleys around their cluster.
        valleys: [9.66, 5.22, 2.39, 0.74],
        /// That share at a finer scale, which sees the gaps between thin curves.
        gaps: [4.91, 0.29, 4.22, 0.12],
        /// The finer share in the cluster where it is least.
        least_gap: [-0.92, -3.73, -4.03, 0.61],
        /// The depth of the deepest valley inside a cluster.
        hidden_valley: [-8.81, -5.30, -1.34, -0.78],
        /// The logarithm of the dimension in which the points lie near each other, by its measure.
        dimension: [0.52, 4.57, -3.69, 0.09],
        /// How much more cleanly its measure's graph is cut than that of a Gaussian cloud, as a logarithm.
        cloud: [0.13, 0.08, 0.69, 0.20],
        /// 1 if its measure is that of standardised columns.
        columns: [-0.49, 0.12, -1.27, -0.19],
        /// 1 if it is a cut by modularity.
        graph: [-0.07, -0.05, 0.57, -0.16],
        /// The logarithm of the share of the links that it severs, over that of a random cut.
        conductance: [-1.09, -0.47, 0.04, -0.49],
        /// Always 1.
        constant: [0.00, 0.00, 0.00, -1.88],
    }
}

numbers! {
    /// A split into subspaces. The columns are its score, and trust.
    Subspaces {
        /// The logarithm of its graph's eigengap.
        eigengap: [2.09, 1.29],
        /// The held-out log likelihood under a mixture of subspaces, for each point and dimension.
        likelihood: [0.38, 0.58],
        /// The logarithm of what that gains over one cluster.
        gain: [2.78, 0.18],
        /// How far each cluster's least certain points are from changing sides, as a mean logarithm.
        margin: [10.64, -0.53],
        /// The logarithm of the share of its graph's links that it severs, over that of a random cut.
        conductance: [-0.56, -0.25],
        /// The entropy of its clusters' sizes, over that of equal ones.
        balance: [9.18, 2.63],
        /// Always 1.
        constant: [0.00, -4.29],
    }
}

numbers! {
    /// A split into subspaces against the best into groups. Each column is the log odds of one way in which subspaces show:
    /// they reach through the origin, they are very thin, or their graph is cut far more cleanly.
    Duel {
        /// The share of the points whose closest line meets them on the far side of the origin. In a subspace half do.
        mirrored: [16.61, -5.88, 0.65],
        /// The logarithm of how far the singular values fall in their first half. Those of rigid motions fall far.
        thinness: [1.10, 2.10, -0.09],
        /// The logarithm of how much more it severs of the graph of near points than of its own.
        cleaner: [0.91, 1.41, 1.15],
        /// How much more its likelihood gains over one cluster than that of the groups does, as a logarithm.
        lead: [-0.07, -0.27, -0.10],
        /// The product of those two.
        both: [-0.21, 4.60, 0.25],
        /// The product of `mirrored` and `lead`.
        reach: [2.50, -2.79, -0.57],
        /// As for [`Subspaces`].
        gain: [2.00, 0.34, 2.26],
        /// As for [`Subspaces`].
        likelihood: [-1.35, -1.53, -2.44],
        /// Whether the groups are the two ends of each subspace: the share above their valleys, times how many more they are.
        facing: [-11.72, -0.82, -2.82],
        /// As for [`Subspaces`].
        conductance: [-1.13, 0.02, -0.18],
        /// As for [`Subspaces`].
        balance: [11.32, 9.47, 4.55],
        /// That of the groups.
        silhouette: [-8.25, -0.01, -2.03],
        /// That of the groups.
        least_gap: [-2.34, -2.71, -2.95],
        /// 1 if the data is shapes.
        shapes: [-10.48, -0.11, 7.80],
        /// That of the groups.
        dimension: [-0.89, -0.52, -5.54],
        /// Always 1.
        constant: [-12.89, -17.52, -4.26],
    }
}

numbers! {
    /// All splits into groups together. The sum is the log odds that there are clusters at all.
    Existence {
        /// The largest of any measure.
        cloud: [3.13],
        /// The largest of any split.
        gaps: [2.92],
        /// The largest of any split.
        variance: [2.27],
        /// The largest of any split.
        conductance: [-7.96],
        /// The largest of any split.
        elbow: [0.91],
        /// The logarithm of how many points stand above the valleys in one of the winner's clusters.
        mass: [0.42],
        /// The winner's.
        count: [-0.19],
        /// The winner's.
        silhouette: [-4.15],
        /// 1 if no column of a table depends on another or has a valley.
        idle: [-4.87],
        /// 1 if the data is shapes.
        shapes: [-0.36],
        /// 1 if it is wide.
        wide: [0.62],
        /// Always 1.
        constant: [-6.50],
    }
}

impl Duel {
    pub(super) fn odds(&self) -> f64 {
        (0..3).map(|column| libm::exp(self.sum(column))).sum()
    }
}

/// From log odds to a chance.
pub(super) fn chance(odds: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-odds))
}
