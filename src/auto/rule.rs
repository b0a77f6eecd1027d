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
        agreement: [7.45, 9.98, 9.06, 0.95],
        /// The logarithm of the effective number of clusters.
        count: [-0.63, -0.90, -0.19, 0.36],
        /// The logarithm of that number over the actual one. It counts only if the number of clusters is given.
        evenness: [1.30, 3.14, 2.97, -0.36],
        /// The share of the links that stay inside clusters, beyond chance (Newman and Girvan).
        modularity: [5.75, 3.82, 14.34, -0.09],
        /// The logarithm of the range of resolutions over which the graph has this many clusters, times its likeness to those.
        lifetime: [2.88, 2.47, 1.29, 0.47],
        /// The logarithm of the resolution at which the graph would have one more.
        firmness: [0.42, 0.53, 0.97, 0.22],
        /// The logarithm of how much more the last of Ward's splits gains than the next, times its likeness to Ward's cut.
        elbow: [0.53, 0.84, 1.43, 0.22],
        /// The logarithm of the variance between the clusters, over the most that a Gaussian cloud would give.
        variance: [-2.09, -1.37, -1.99, -0.39],
        /// How much nearer points are to their own centre than to the next (Rousseeuw).
        silhouette: [-9.87, -1.57, -5.44, -1.78],
        /// The same with mean distances for centres, in the cluster where it is least.
        worst_silhouette: [4.83, 3.60, 6.69, 1.59],
        /// The root of the share of the points that stand above the valleys around their cluster.
        valleys: [8.75, 5.64, 4.32, 1.15],
        /// That share at a finer scale, which sees the gaps between thin curves.
        gaps: [4.98, 0.49, 2.78, -0.03],
        /// The finer share in the cluster where it is least.
        least_gap: [-0.75, -4.02, -4.03, 0.42],
        /// The depth of the deepest valley inside a cluster.
        hidden_valley: [-5.99, -4.53, -3.16, -0.77],
        /// The number of islands inside its clusters, up to two. A faint one counts in part.
        island: [-1.41, -0.48, 0.39, -0.43],
        /// The logarithm of the dimension in which the points lie near each other, by its measure.
        dimension: [0.39, 3.79, -3.12, 0.01],
        /// How much more cleanly its measure's graph is cut than that of a Gaussian cloud, as a logarithm.
        cloud: [0.29, -0.05, 0.74, 0.19],
        /// 1 if its measure is that of standardised columns.
        columns: [-0.45, 0.22, -1.11, -0.28],
        /// 1 if it is a cut by modularity.
        graph: [-0.20, -0.02, 0.74, -0.40],
        /// The logarithm of the share of the links that it severs, over that of a random cut.
        conductance: [-0.64, -0.51, -0.19, -0.52],
        /// Always 1.
        constant: [0.00, 0.00, 0.00, -1.78],
    }
}

numbers! {
    /// A split into subspaces. The columns are its score, and trust.
    Subspaces {
        /// The logarithm of its graph's eigengap.
        eigengap: [2.17, 0.48],
        /// The held-out log likelihood under a mixture of subspaces, for each point and dimension.
        likelihood: [-0.17, 0.06],
        /// The logarithm of what that gains over one cluster.
        gain: [3.65, 0.25],
        /// How far each cluster's least certain points are from changing sides, as a mean logarithm.
        margin: [12.77, -0.45],
        /// The logarithm of the share of its graph's links that it severs, over that of a random cut.
        conductance: [-0.16, -0.64],
        /// The logarithm of the number of points for each subspace, up to 16. So few leave it in doubt.
        size: [-0.07, 0.91],
        /// The entropy of its clusters' sizes, over that of equal ones.
        balance: [9.96, 2.94],
        /// Always 1.
        constant: [0.00, -5.59],
    }
}

numbers! {
    /// A split into subspaces against the best into groups. Subspaces show in several ways, such as reaching through the
    /// origin or being very thin. So there are three columns of log odds, and their odds add up.
    Duel {
        /// The share of the points whose closest line meets them on the far side of the origin. In a subspace half do.
        mirrored: [22.94, -0.59, 10.17],
        /// The logarithm of how far the singular values fall in their first half. Those of rigid motions fall far.
        thinness: [1.44, 1.18, 2.00],
        /// The logarithm of how much more it severs of the graph of near points than of its own.
        cleaner: [3.18, -0.04, -1.99],
        /// How much more its likelihood gains over one cluster than that of the groups does, as a logarithm.
        lead: [-0.09, -0.51, -1.46],
        /// The product of those two.
        both: [1.36, -0.50, 8.43],
        /// The product of `mirrored` and `lead`.
        reach: [-1.08, 0.29, -16.34],
        /// As for [`Subspaces`].
        gain: [0.01, -0.16, 2.99],
        /// As for [`Subspaces`].
        likelihood: [-0.81, 0.28, -2.83],
        /// 1 if it is likelier than one cluster at all.
        likelier: [13.16, 1.40, 4.61],
        /// As for [`Subspaces`].
        margin: [-0.10, 0.68, -1.54],
        /// The logarithm of the number of points for each subspace.
        size: [1.48, -0.47, -0.04],
        /// Whether the groups are the two ends of each subspace: the share above their valleys, times how many more they are.
        facing: [-11.38, 0.25, -7.46],
        /// As for [`Subspaces`].
        conductance: [0.07, 0.35, -0.05],
        /// As for [`Subspaces`].
        balance: [28.93, -0.36, 13.93],
        /// That of the groups.
        silhouette: [-3.62, -0.01, -1.24],
        /// That of the groups.
        least_gap: [-6.38, 1.55, -4.25],
        /// 1 if the data is shapes.
        shapes: [-18.22, -0.55, 8.19],
        /// That of the groups.
        dimension: [-3.74, -2.66, -3.41],
        /// Always 1.
        constant: [-49.25, -7.12, -17.39],
    }
}

numbers! {
    /// All splits into groups together. The sum is the log odds that there are clusters at all.
    Existence {
        /// The largest of any measure.
        cloud: [4.00],
        /// The largest of any split.
        gaps: [3.70],
        /// The largest of any split.
        variance: [1.31],
        /// The largest of any split.
        elbow: [1.20],
        /// The largest of any split.
        island: [0.71],
        /// The least of any split.
        conductance: [-0.90],
        /// The least of any split.
        silhouette: [-10.11],
        /// The least of any split.
        worst_silhouette: [3.14],
        /// The winner's.
        agreement: [2.23],
        /// The winner's.
        least_gap: [-1.48],
        /// The winner's.
        columns: [-0.11],
        /// 1 if no column of a table depends on another or has a valley.
        idle: [-3.05],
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
