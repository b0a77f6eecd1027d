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
        agreement: [7.28, 9.86, 8.93, 0.84],
        /// The logarithm of the effective number of clusters.
        count: [-0.52, -0.85, -0.20, 0.39],
        /// The logarithm of that number over the actual one. It counts only if the number of clusters is given.
        evenness: [1.77, 3.25, 3.16, -0.37],
        /// The share of the links that stay inside clusters, beyond chance (Newman and Girvan).
        modularity: [5.50, 3.71, 14.52, 0.08],
        /// The logarithm of the range of resolutions over which the graph has this many clusters, times its likeness to those.
        lifetime: [2.72, 2.44, 1.31, 0.52],
        /// The logarithm of the resolution at which the graph would have one more.
        firmness: [0.48, 0.50, 0.89, 0.14],
        /// The logarithm of how much more the last of Ward's splits gains than the next, times its likeness to Ward's cut.
        elbow: [0.72, 0.97, 1.37, 0.19],
        /// The logarithm of the variance between the clusters, over the most that a Gaussian cloud would give.
        variance: [-2.15, -1.52, -1.78, -0.44],
        /// How much nearer points are to their own centre than to the next (Rousseeuw).
        silhouette: [-9.56, -2.21, -5.78, -1.45],
        /// The same with mean distances for centres, in the cluster where it is least.
        worst_silhouette: [4.84, 3.62, 6.62, 1.58],
        /// The root of the share of the points that stand above the valleys around their cluster.
        valleys: [8.50, 5.46, 4.21, 1.18],
        /// That share at a finer scale, which sees the gaps between thin curves.
        gaps: [5.11, 0.84, 3.09, -0.16],
        /// The finer share in the cluster where it is least.
        least_gap: [-0.71, -3.86, -3.92, 0.38],
        /// The depth of the deepest valley inside a cluster.
        hidden_valley: [-4.22, -2.75, -1.57, -1.17],
        /// The number of islands inside its clusters, up to two. A faint one counts in part.
        island: [-4.87, -2.85, -0.93, -0.93],
        /// The logarithm of the dimension in which the points lie near each other, by its measure.
        dimension: [0.28, 3.62, -3.07, 0.06],
        /// How much more cleanly its measure's graph is cut than that of a Gaussian cloud, as a logarithm.
        cloud: [0.29, -0.02, 0.65, 0.24],
        /// 1 if its measure is that of standardised columns.
        columns: [-0.48, 0.15, -1.15, -0.30],
        /// 1 if it is a cut by modularity.
        graph: [-0.20, 0.00, 0.75, -0.47],
        /// The logarithm of the share of the links that it severs, over that of a random cut.
        conductance: [-0.52, -0.44, -0.10, -0.50],
        /// Always 1.
        constant: [0.00, 0.00, 0.00, -1.95],
    }
}

numbers! {
    /// A split into subspaces. The columns are its score, and trust.
    Subspaces {
        /// The logarithm of its graph's eigengap.
        eigengap: [2.24, 1.11],
        /// The held-out log likelihood under a mixture of subspaces, for each point and dimension.
        likelihood: [0.25, 0.08],
        /// The logarithm of what that gains over one cluster.
        gain: [2.76, 0.14],
        /// How far each cluster's least certain points are from changing sides, as a mean logarithm.
        margin: [9.98, 0.10],
        /// The logarithm of the share of its graph's links that it severs, over that of a random cut.
        conductance: [-0.17, -0.33],
        /// The entropy of its clusters' sizes, over that of equal ones.
        balance: [6.47, 2.14],
        /// Always 1.
        constant: [0.00, -2.97],
    }
}

numbers! {
    /// A split into subspaces against the best into groups. Subspaces show in several ways, such as reaching through the
    /// origin or being very thin. So there are three columns of log odds, and their odds add up.
    Duel {
        /// The share of the points whose closest line meets them on the far side of the origin. In a subspace half do.
        mirrored: [6.74, -0.60, 20.85],
        /// The logarithm of how far the singular values fall in their first half. Those of rigid motions fall far.
        thinness: [0.42, 1.08, 2.38],
        /// The logarithm of how much more it severs of the graph of near points than of its own.
        cleaner: [-0.25, 0.15, -0.34],
        /// How much more its likelihood gains over one cluster than that of the groups does, as a logarithm.
        lead: [0.43, -0.42, -1.88],
        /// The product of those two.
        both: [4.20, -0.43, 5.36],
        /// The product of `mirrored` and `lead`.
        reach: [10.11, 0.19, -22.59],
        /// As for [`Subspaces`].
        gain: [0.31, -0.19, 2.03],
        /// As for [`Subspaces`].
        likelihood: [-0.43, 0.42, -2.62],
        /// 1 if it is likelier than one cluster at all.
        likelier: [0.99, 0.61, 14.14],
        /// As for [`Subspaces`].
        margin: [0.44, 0.79, -0.41],
        /// The logarithm of the number of points for each subspace.
        size: [0.83, -0.35, -0.17],
        /// Whether the groups are the two ends of each subspace: the share above their valleys, times how many more they are.
        facing: [-6.59, 0.50, -8.80],
        /// As for [`Subspaces`].
        conductance: [0.09, 0.12, 0.10],
        /// As for [`Subspaces`].
        balance: [11.88, -0.40, 19.79],
        /// That of the groups.
        silhouette: [-2.07, -0.38, -6.83],
        /// That of the groups.
        least_gap: [-1.10, 0.81, -5.31],
        /// 1 if the data is shapes.
        shapes: [-12.27, -0.48, 8.07],
        /// That of the groups.
        dimension: [-1.21, -2.35, -4.63],
        /// Always 1.
        constant: [-22.26, -7.35, -28.10],
    }
}

numbers! {
    /// All splits into groups together. The sum is the log odds that there are clusters at all.
    Existence {
        /// The largest of any measure.
        cloud: [3.91],
        /// The largest of any split.
        gaps: [3.38],
        /// The largest of any split.
        variance: [1.25],
        /// The largest of any split.
        elbow: [1.20],
        /// The largest of any split.
        island: [3.35],
        /// The least of any split.
        conductance: [-0.86],
        /// The least of any split.
        silhouette: [-9.34],
        /// The least of any split.
        worst_silhouette: [2.77],
        /// The winner's.
        agreement: [2.40],
        /// The winner's.
        least_gap: [-2.62],
        /// The winner's.
        columns: [-0.02],
        /// 1 if no column of a table depends on another or has a valley.
        idle: [-3.61],
        /// Always 1.
        constant: [-6.09],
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
