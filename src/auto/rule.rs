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
        agreement: [6.91, 9.29, 8.88, 0.80],
        /// The logarithm of the effective number of clusters.
        count: [-0.36, -0.67, -0.04, 0.30],
        /// The logarithm of that number over the actual one. It counts only if the number of clusters is given.
        evenness: [1.30, 3.41, 3.28, -0.22],
        /// The share of the links that stay inside clusters, beyond chance (Newman and Girvan).
        modularity: [5.82, 3.98, 14.56, -0.14],
        /// The logarithm of the range of resolutions over which the graph has this many clusters, times its likeness to those.
        lifetime: [2.20, 2.78, 1.79, 0.54],
        /// The logarithm of the resolution at which the graph would have one more.
        firmness: [0.26, 0.35, 0.75, 0.23],
        /// The logarithm of how much more the last of Ward's splits gains than the next, times its likeness to Ward's cut.
        elbow: [1.03, 1.11, 0.81, 0.22],
        /// The logarithm of the variance between the clusters, over the most that a Gaussian cloud would give.
        variance: [-2.55, -1.60, -2.07, -0.35],
        /// How much nearer points are to their own centre than to the next (Rousseeuw).
        silhouette: [-11.29, -2.93, -6.20, -1.54],
        /// The same with mean distances for centres, in the cluster where it is least.
        worst_silhouette: [5.57, 3.50, 7.44, 1.36],
        /// The root of the share of the points that stand above the valleys around their cluster.
        valleys: [8.51, 5.29, 4.03, 0.90],
        /// That share at a finer scale, which sees the gaps between thin curves.
        gaps: [4.36, 0.97, 3.54, 0.06],
        /// The finer share in the cluster where it is least.
        least_gap: [-0.04, -3.61, -3.60, 0.69],
        /// The depth of the deepest valley inside a cluster.
        hidden_valley: [-5.22, -2.46, -1.49, -1.03],
        /// How clearly the clearest island inside a cluster stands apart.
        island: [-6.35, -3.69, -2.37, -0.89],
        /// The logarithm of the dimension in which the points lie near each other, by its measure.
        dimension: [0.23, 3.64, -3.27, 0.06],
        /// How much more cleanly its measure's graph is cut than that of a Gaussian cloud, as a logarithm.
        cloud: [0.27, 0.07, 0.71, 0.18],
        /// 1 if its measure is that of standardised columns.
        columns: [-0.33, -0.02, -1.15, -0.19],
        /// 1 if it is a cut by modularity.
        graph: [-0.16, 0.00, 0.70, -0.37],
        /// The logarithm of the share of the links that it severs, over that of a random cut.
        conductance: [-0.62, -0.38, 0.05, -0.51],
        /// Always 1.
        constant: [0.00, 0.00, 0.00, -1.64],
    }
}

numbers! {
    /// A split into subspaces. The columns are its score, and trust.
    Subspaces {
        /// The logarithm of its graph's eigengap.
        eigengap: [2.43, 1.10],
        /// The held-out log likelihood under a mixture of subspaces, for each point and dimension.
        likelihood: [-0.10, 0.16],
        /// The logarithm of what that gains over one cluster.
        gain: [2.96, -0.07],
        /// How far each cluster's least certain points are from changing sides, as a mean logarithm.
        margin: [10.02, 0.14],
        /// The logarithm of the share of its graph's links that it severs, over that of a random cut.
        conductance: [-0.14, -0.16],
        /// The entropy of its clusters' sizes, over that of equal ones.
        balance: [6.33, 3.19],
        /// Always 1.
        constant: [0.00, -3.70],
    }
}

numbers! {
    /// A split into subspaces against the best into groups. Subspaces show in several ways, such as reaching through the
    /// origin or being very thin. So there are three columns of log odds, and their odds add up.
    Duel {
        /// The share of the points whose closest line meets them on the far side of the origin. In a subspace half do.
        mirrored: [17.69, -0.89, 20.80],
        /// The logarithm of how far the singular values fall in their first half. Those of rigid motions fall far.
        thinness: [0.83, 1.05, 2.27],
        /// The logarithm of how much more it severs of the graph of near points than of its own.
        cleaner: [0.57, -0.08, 0.82],
        /// How much more its likelihood gains over one cluster than that of the groups does, as a logarithm.
        lead: [0.29, -0.64, -0.81],
        /// The product of those two.
        both: [4.98, -0.92, 3.18],
        /// The product of `mirrored` and `lead`.
        reach: [1.70, 0.24, -32.21],
        /// As for [`Subspaces`].
        gain: [-0.22, -0.11, 1.86],
        /// As for [`Subspaces`].
        likelihood: [-0.17, 0.57, -2.88],
        /// 1 if it is likelier than one cluster at all.
        likelier: [5.54, 1.41, 17.76],
        /// As for [`Subspaces`].
        margin: [0.00, 0.52, -0.04],
        /// The logarithm of the number of points for each subspace.
        size: [2.19, -0.35, -0.30],
        /// Whether the groups are the two ends of each subspace: the share above their valleys, times how many more they are.
        facing: [-7.06, -0.35, -12.15],
        /// As for [`Subspaces`].
        conductance: [-1.14, 0.32, 0.22],
        /// As for [`Subspaces`].
        balance: [25.54, -0.50, 11.21],
        /// That of the groups.
        silhouette: [-4.48, 0.41, -5.80],
        /// That of the groups.
        least_gap: [0.65, 1.58, -6.97],
        /// 1 if the data is shapes.
        shapes: [-7.72, -0.58, 10.66],
        /// That of the groups.
        dimension: [0.44, -2.42, -3.51],
        /// Always 1.
        constant: [-53.99, -7.33, -24.43],
    }
}

numbers! {
    /// All splits into groups together. The sum is the log odds that there are clusters at all.
    Existence {
        /// The largest of any measure.
        cloud: [3.65],
        /// The largest of any split.
        gaps: [3.04],
        /// The largest of any split.
        variance: [2.54],
        /// The largest of any split.
        elbow: [1.48],
        /// The largest of any split.
        island: [4.70],
        /// The least of any split.
        conductance: [-1.17],
        /// The least of any split.
        silhouette: [-7.62],
        /// The least of any split.
        worst_silhouette: [4.74],
        /// The logarithm of how many points stand above the valleys in one of the winner's clusters.
        mass: [0.64],
        /// The winner's.
        least_gap: [-5.05],
        /// The winner's.
        columns: [1.06],
        /// 1 if no column of a table depends on another or has a valley.
        idle: [-5.13],
        /// Always 1.
        constant: [-7.20],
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
