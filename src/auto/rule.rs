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
        agreement: [10.55, 13.75, 13.03, 0.98],
        /// The logarithm of the effective number of clusters.
        count: [-0.95, -1.33, -0.46, 0.25],
        /// The logarithm of that number over the actual one. It counts only if the number of clusters is given.
        evenness: [1.42, 3.45, 3.79, -0.38],
        /// `count` again, if the points are scattering features. In those, classes touch that differ only in a detail.
        fineness: [3.63, 3.63, 5.02, 0.17],
        /// The share of the links that stay inside clusters, beyond chance (Newman and Girvan).
        modularity: [9.65, 6.65, 24.49, 0.14],
        /// The logarithm of the range of resolutions over which the graph has this many clusters, times its likeness to those.
        lifetime: [4.17, 3.84, 2.17, 0.49],
        /// The logarithm of the resolution at which the graph would have one more.
        firmness: [0.49, 0.62, 1.12, 0.27],
        /// The logarithm of how much more the last of Ward's splits gains than the next, times its likeness to Ward's cut.
        elbow: [0.68, 1.14, 2.60, 0.17],
        /// The logarithm of the variance between the clusters, over the most that a Gaussian cloud would give.
        variance: [-3.26, -1.99, -2.45, -0.45],
        /// How much nearer points are to their own centre than to the next (Rousseeuw).
        silhouette: [-15.56, -2.49, -9.09, -1.53],
        /// The same with mean distances for centres, in the cluster where it is least.
        worst_silhouette: [7.22, 5.54, 9.29, 1.59],
        /// The root of the share of the points that stand above the valleys around their cluster.
        valleys: [14.58, 9.85, 9.12, 0.91],
        /// That share at a finer scale, which sees the gaps between thin curves.
        gaps: [7.25, 0.27, 3.65, -0.18],
        /// The finer share in the cluster where it is least.
        least_gap: [-1.19, -5.98, -6.32, 0.73],
        /// The depth of the deepest valley inside a cluster.
        hidden_valley: [-9.11, -7.01, -3.67, -0.30],
        /// The number of islands inside its clusters, up to two. A faint one counts in part.
        island: [-2.32, -0.41, 0.08, -0.55],
        /// The logarithm of the dimension in which the points lie near each other, by its measure.
        dimension: [0.57, 6.23, -5.20, 0.04],
        /// How much more cleanly its measure's graph is cut than that of a Gaussian cloud, as a logarithm.
        cloud: [0.50, -0.15, 1.33, 0.22],
        /// 1 if its measure is that of standardised columns.
        columns: [-0.76, 0.34, -1.92, -0.23],
        /// 1 if it is a cut by modularity.
        graph: [-0.35, -0.02, 1.03, -0.28],
        /// The logarithm of the share of the links that it severs, over that of a random cut.
        conductance: [-0.92, -0.73, -0.49, -0.53],
        /// Always 1.
        constant: [0.00, 0.00, 0.00, -1.96],
    }
}

numbers! {
    /// A split into subspaces. The columns are its score, and trust.
    Subspaces {
        /// The logarithm of its graph's eigengap.
        eigengap: [1.35, 0.49],
        /// The held-out log likelihood under a mixture of subspaces, for each point and dimension.
        likelihood: [-0.14, -0.03],
        /// The logarithm of what that gains over one cluster.
        gain: [2.40, 0.29],
        /// How far each cluster's least certain points are from changing sides, as a mean logarithm.
        margin: [7.74, -0.51],
        /// The logarithm of the share of its graph's links that it severs, over that of a random cut.
        conductance: [-0.07, -0.70],
        /// The logarithm of the number of points for each subspace, up to 16. So few leave it in doubt.
        size: [0.09, 1.00],
        /// The entropy of its clusters' sizes, over that of equal ones.
        balance: [6.02, 2.35],
        /// Always 1.
        constant: [0.00, -5.30],
    }
}

numbers! {
    /// A split into subspaces against the best into groups. Subspaces show in several ways, such as reaching through the
    /// origin or being very thin. So there are three columns of log odds, and their odds add up.
    Duel {
        /// The share of the points whose closest line meets them on the far side of the origin. In a subspace half do.
        mirrored: [22.99, -0.61, 10.60],
        /// The logarithm of how far the singular values fall in their first half. Those of rigid motions fall far.
        thinness: [1.43, 1.14, 2.25],
        /// The logarithm of how much more it severs of the graph of near points than of its own.
        cleaner: [3.07, -0.21, -2.07],
        /// How much more its likelihood gains over one cluster than that of the groups does, as a logarithm.
        lead: [-0.09, -0.32, -0.66],
        /// The product of those two.
        both: [1.34, -0.48, 7.21],
        /// The product of `mirrored` and `lead`.
        reach: [-1.40, 0.29, -18.16],
        /// As for [`Subspaces`].
        gain: [0.00, -0.21, 3.34],
        /// As for [`Subspaces`].
        likelihood: [-0.83, 0.09, -3.57],
        /// 1 if it is likelier than one cluster at all.
        likelier: [13.30, 1.45, 4.27],
        /// As for [`Subspaces`].
        margin: [-0.04, 1.11, -0.84],
        /// The logarithm of the number of points for each subspace.
        size: [1.45, -0.67, 0.09],
        /// Whether the groups are the two ends of each subspace: the share above their valleys, times how many more they are.
        facing: [-10.87, -1.17, -6.06],
        /// As for [`Subspaces`].
        conductance: [0.00, 0.47, 0.66],
        /// As for [`Subspaces`].
        balance: [28.87, -1.40, 12.73],
        /// That of the groups.
        silhouette: [-3.64, 0.11, 0.04],
        /// That of the groups.
        least_gap: [-6.76, 1.31, -4.62],
        /// 1 if the data is shapes.
        shapes: [-17.91, -0.92, 8.51],
        /// That of the groups.
        dimension: [-3.77, -2.61, -3.65],
        /// Always 1.
        constant: [-49.02, -4.47, -14.17],
    }
}

numbers! {
    /// All splits into groups together. The sum is the log odds that there are clusters at all.
    Existence {
        /// The largest of any measure.
        cloud: [3.97],
        /// The largest of any split.
        gaps: [3.63],
        /// The largest of any split.
        variance: [1.51],
        /// The largest of any split.
        elbow: [1.16],
        /// The largest of any split.
        island: [0.64],
        /// The least of any split.
        conductance: [-1.02],
        /// The least of any split.
        silhouette: [-10.33],
        /// The least of any split.
        worst_silhouette: [2.98],
        /// The winner's.
        agreement: [2.16],
        /// The winner's.
        least_gap: [-1.64],
        /// The winner's.
        columns: [-0.10],
        /// 1 if no column of a table depends on another or has a valley.
        idle: [-3.13],
        /// Always 1.
        constant: [-6.20],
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
