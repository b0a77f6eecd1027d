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
        agreement: [7.47, 10.05, 9.07, 0.96],
        /// The logarithm of the effective number of clusters.
        count: [-0.64, -0.90, -0.19, 0.34],
        /// The logarithm of that number over the actual one. It counts only if the number of clusters is given.
        evenness: [1.30, 3.20, 2.98, -0.36],
        /// The share of the links that stay inside clusters, beyond chance (Newman and Girvan).
        modularity: [5.72, 3.64, 14.27, -0.04],
        /// The logarithm of the range of resolutions over which the graph has this many clusters, times its likeness to those.
        lifetime: [2.85, 2.41, 1.28, 0.47],
        /// The logarithm of the resolution at which the graph would have one more.
        firmness: [0.42, 0.55, 0.97, 0.25],
        /// The logarithm of how much more the last of Ward's splits gains than the next, times its likeness to Ward's cut.
        elbow: [0.55, 0.84, 1.43, 0.20],
        /// The logarithm of the variance between the clusters, over the most that a Gaussian cloud would give.
        variance: [-2.09, -1.35, -1.98, -0.38],
        /// How much nearer points are to their own centre than to the next (Rousseeuw).
        silhouette: [-9.88, -1.84, -5.51, -1.80],
        /// The same with mean distances for centres, in the cluster where it is least.
        worst_silhouette: [4.81, 3.73, 6.69, 1.60],
        /// The root of the share of the points that stand above the valleys around their cluster.
        valleys: [8.68, 5.59, 4.27, 1.16],
        /// That share at a finer scale, which sees the gaps between thin curves.
        gaps: [4.99, 0.60, 2.81, -0.06],
        /// The finer share in the cluster where it is least.
        least_gap: [-0.74, -3.93, -4.02, 0.51],
        /// The depth of the deepest valley inside a cluster.
        hidden_valley: [-5.90, -4.27, -3.10, -0.80],
        /// The number of islands inside its clusters, up to two. A faint one counts in part.
        island: [-1.44, -0.62, 0.38, -0.42],
        /// The logarithm of the dimension in which the points lie near each other, by its measure.
        dimension: [0.30, 3.59, -3.14, 0.01],
        /// How much more cleanly its measure's graph is cut than that of a Gaussian cloud, as a logarithm.
        cloud: [0.24, -0.16, 0.73, 0.19],
        /// 1 if its measure is that of standardised columns.
        columns: [-0.42, 0.23, -1.11, -0.29],
        /// 1 if it is a cut by modularity.
        graph: [-0.20, -0.02, 0.74, -0.43],
        /// The logarithm of the share of the links that it severs, over that of a random cut.
        conductance: [-0.64, -0.50, -0.19, -0.52],
        /// Always 1.
        constant: [0.00, 0.00, 0.00, -1.74],
    }
}

numbers! {
    /// A split into subspaces. The columns are its score, and trust.
    Subspaces {
        /// The logarithm of its graph's eigengap.
        eigengap: [2.25, 1.30],
        /// The held-out log likelihood under a mixture of subspaces, for each point and dimension.
        likelihood: [0.25, 0.33],
        /// The logarithm of what that gains over one cluster.
        gain: [2.76, 0.31],
        /// How far each cluster's least certain points are from changing sides, as a mean logarithm.
        margin: [9.96, -0.12],
        /// The logarithm of the share of its graph's links that it severs, over that of a random cut.
        conductance: [-0.17, -0.23],
        /// The entropy of its clusters' sizes, over that of equal ones.
        balance: [6.47, 2.67],
        /// Always 1.
        constant: [0.00, -3.47],
    }
}

numbers! {
    /// A split into subspaces against the best into groups. Subspaces show in several ways, such as reaching through the
    /// origin or being very thin. So there are three columns of log odds, and their odds add up.
    Duel {
        /// The share of the points whose closest line meets them on the far side of the origin. In a subspace half do.
        mirrored: [11.38, -0.67, 20.17],
        /// The logarithm of how far the singular values fall in their first half. Those of rigid motions fall far.
        thinness: [0.69, 1.06, 2.45],
        /// The logarithm of how much more it severs of the graph of near points than of its own.
        cleaner: [0.29, 0.05, -0.54],
        /// How much more its likelihood gains over one cluster than that of the groups does, as a logarithm.
        lead: [0.43, -0.57, -1.51],
        /// The product of those two.
        both: [4.21, -0.42, 4.99],
        /// The product of `mirrored` and `lead`.
        reach: [4.30, 0.18, -24.18],
        /// As for [`Subspaces`].
        gain: [0.11, -0.22, 2.08],
        /// As for [`Subspaces`].
        likelihood: [-0.57, 0.43, -2.26],
        /// 1 if it is likelier than one cluster at all.
        likelier: [4.20, 0.77, 13.98],
        /// As for [`Subspaces`].
        margin: [0.21, 0.81, -0.92],
        /// The logarithm of the number of points for each subspace.
        size: [0.97, -0.40, -0.32],
        /// Whether the groups are the two ends of each subspace: the share above their valleys, times how many more they are.
        facing: [-8.42, -0.02, -6.93],
        /// As for [`Subspaces`].
        conductance: [0.18, 0.14, -0.04],
        /// As for [`Subspaces`].
        balance: [14.25, -0.57, 19.24],
        /// That of the groups.
        silhouette: [-1.23, -0.93, -10.16],
        /// That of the groups.
        least_gap: [-2.00, 1.49, -4.49],
        /// 1 if the data is shapes.
        shapes: [-12.59, -0.49, 9.08],
        /// That of the groups.
        dimension: [-1.33, -2.23, -4.92],
        /// Always 1.
        constant: [-28.25, -7.08, -26.69],
    }
}

numbers! {
    /// All splits into groups together. The sum is the log odds that there are clusters at all.
    Existence {
        /// The largest of any measure.
        cloud: [3.93],
        /// The largest of any split.
        gaps: [3.67],
        /// The largest of any split.
        variance: [1.28],
        /// The largest of any split.
        elbow: [1.14],
        /// The largest of any split.
        island: [0.71],
        /// The least of any split.
        conductance: [-0.89],
        /// The least of any split.
        silhouette: [-10.24],
        /// The least of any split.
        worst_silhouette: [3.11],
        /// The winner's.
        agreement: [2.66],
        /// The winner's.
        least_gap: [-1.47],
        /// The winner's.
        columns: [-0.22],
        /// 1 if no column of a table depends on another or has a valley.
        idle: [-3.06],
        /// Always 1.
        constant: [-6.08],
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
