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
        agreement: [6.72, 9.40, 8.83, 0.96],
        /// The logarithm of the effective number of clusters.
        count: [-0.37, -0.69, -0.07, 0.35],
        /// The logarithm of that number over the actual one. It counts only if the number of clusters is given.
        evenness: [1.17, 3.32, 3.33, -0.27],
        /// The share of the links that stay inside clusters, beyond chance (Newman and Girvan).
        modularity: [5.93, 4.41, 14.73, 0.23],
        /// The logarithm of the range of resolutions over which the graph has this many clusters, times its likeness to those.
        lifetime: [2.19, 2.81, 1.76, 0.54],
        /// The logarithm of the resolution at which the graph would have one more.
        firmness: [0.28, 0.34, 0.75, 0.21],
        /// The logarithm of how much more the last of Ward's splits gains than the next, times its likeness to Ward's cut.
        elbow: [1.06, 1.17, 0.84, 0.22],
        /// The logarithm of the variance between the clusters, over the most that a Gaussian cloud would give.
        variance: [-2.54, -1.50, -1.96, -0.43],
        /// How much nearer points are to their own centre than to the next (Rousseeuw).
        silhouette: [-11.03, -3.04, -6.33, -1.58],
        /// The same with mean distances for centres, in the cluster where it is least.
        worst_silhouette: [5.41, 3.42, 7.24, 1.50],
        /// The root of the share of the points that stand above the valleys around their cluster.
        valleys: [8.52, 5.37, 4.05, 1.10],
        /// The logarithm of their number, up to 30, in the cluster that has the second most.
        mass: [-0.13, -0.23, -0.07, -0.14],
        /// The share at a finer scale, which sees the gaps between thin curves.
        gaps: [4.55, 1.06, 3.68, -0.01],
        /// The finer share in the cluster where it is least.
        least_gap: [-0.14, -3.69, -3.62, 0.63],
        /// The depth of the deepest valley inside a cluster.
        hidden_valley: [-5.71, -3.05, -1.79, -0.95],
        /// How clearly the clearest island inside a cluster stands apart.
        island: [-5.14, -2.27, -1.52, -0.53],
        /// The logarithm of the dimension in which the points lie near each other, by its measure.
        dimension: [0.38, 3.78, -3.05, 0.11],
        /// How much more cleanly its measure's graph is cut than that of a Gaussian cloud, as a logarithm.
        cloud: [0.28, 0.12, 0.70, 0.21],
        /// 1 if its measure is that of standardised columns.
        columns: [-0.36, -0.08, -1.18, -0.12],
        /// 1 if it is a cut by modularity.
        graph: [-0.19, 0.01, 0.68, -0.36],
        /// The logarithm of the share of the links that it severs, over that of a random cut.
        conductance: [-0.64, -0.42, 0.04, -0.54],
        /// Always 1.
        constant: [0.00, 0.00, 0.00, -2.06],
    }
}

numbers! {
    /// A split into subspaces. The columns are its score, and trust.
    Subspaces {
        /// The logarithm of its graph's eigengap.
        eigengap: [2.44, 1.27],
        /// The held-out log likelihood under a mixture of subspaces, for each point and dimension.
        likelihood: [-0.10, 0.33],
        /// The logarithm of what that gains over one cluster.
        gain: [2.95, 0.12],
        /// How far each cluster's least certain points are from changing sides, as a mean logarithm.
        margin: [10.04, -0.14],
        /// The logarithm of the share of its graph's links that it severs, over that of a random cut.
        conductance: [-0.13, -0.10],
        /// The entropy of its clusters' sizes, over that of equal ones.
        balance: [6.24, 3.07],
        /// Always 1.
        constant: [0.00, -3.69],
    }
}

numbers! {
    /// A split into subspaces against the best into groups. Subspaces show in several ways, such as reaching through the
    /// origin or being very thin. So there are three columns of log odds, and their odds add up.
    Duel {
        /// The share of the points whose closest line meets them on the far side of the origin. In a subspace half do.
        mirrored: [10.12, -4.81, 17.68],
        /// The logarithm of how far the singular values fall in their first half. Those of rigid motions fall far.
        thinness: [-0.02, 2.19, 1.73],
        /// The logarithm of how much more it severs of the graph of near points than of its own.
        cleaner: [-0.91, 0.00, 1.71],
        /// How much more its likelihood gains over one cluster than that of the groups does, as a logarithm.
        lead: [1.15, -1.41, -1.54],
        /// The product of those two.
        both: [2.90, 7.41, 0.71],
        /// The product of `mirrored` and `lead`.
        reach: [8.37, 14.82, -16.21],
        /// As for [`Subspaces`].
        gain: [-0.28, 0.36, 1.26],
        /// As for [`Subspaces`].
        likelihood: [-0.12, -1.50, -2.75],
        /// 1 if it is likelier than one cluster at all.
        likelier: [1.39, 3.85, 15.74],
        /// As for [`Subspaces`].
        margin: [1.27, -0.16, 0.61],
        /// The logarithm of the number of points for each subspace.
        size: [1.17, -0.25, 0.16],
        /// Whether the groups are the two ends of each subspace: the share above their valleys, times how many more they are.
        facing: [-3.99, -4.05, -10.56],
        /// As for [`Subspaces`].
        conductance: [-0.13, 0.64, 0.34],
        /// As for [`Subspaces`].
        balance: [7.05, 5.89, 17.36],
        /// That of the groups.
        silhouette: [-9.85, 2.30, -9.76],
        /// That of the groups.
        least_gap: [3.46, -4.31, -5.55],
        /// 1 if the data is shapes.
        shapes: [-7.77, -3.26, 9.44],
        /// That of the groups.
        dimension: [-1.68, -1.64, -4.21],
        /// Always 1.
        constant: [-18.72, -15.52, -27.93],
    }
}

numbers! {
    /// All splits into groups together. The sum is the log odds that there are clusters at all.
    Existence {
        /// The largest of any measure.
        cloud: [3.82],
        /// The largest of any split.
        gaps: [2.99],
        /// The largest of any split.
        variance: [1.38],
        /// The largest of any split.
        elbow: [1.73],
        /// The largest of any split.
        island: [3.43],
        /// The least of any split.
        conductance: [-1.11],
        /// The least of any split.
        silhouette: [-9.42],
        /// The least of any split.
        worst_silhouette: [5.46],
        /// The winner's.
        mass: [0.40],
        /// The winner's.
        least_gap: [-2.66],
        /// The winner's.
        columns: [0.06],
        /// 1 if no column of a table depends on another or has a valley.
        idle: [-5.04],
        /// Always 1.
        constant: [-5.56],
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
