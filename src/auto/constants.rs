//! The numbers that `auto`'s choices depend on, each with its reason. `docs/auto.md` says how they were chosen.

macro_rules! constants {
    ($($(#[$reason:meta])+ $name:ident: $type:ty = $value:expr;)+) => {
        pub(super) struct Constants { $($(#[$reason])+ pub(super) $name: $type,)+ }
        pub(super) const CONSTANTS: Constants = Constants { $($name: $value,)+ };
    };
}

constants! {
    // Prepare.
    /// A value is wild if the gap to the rest of its column is this many times their range. Heavy tails stay below it.
    wild_gap: f64 = 10.0;
    /// Dirt is the exception. Whatever touches more than this share of the rows is taken as part of the data.
    most_dirt: f64 = 0.25;
    /// If one column's spread is this many times that of most others, the columns are in unlike units.
    unlike_units: f64 = 50.0;
    /// Points are near-copies if they are this many times closer together than the other points are to each other.
    copy_ratio: f64 = 4.0;
    /// Fewer rows than this are strays or repeats, and more may be a cluster.
    least_cluster: usize = 4;
    /// Clusters are found on at most this many points, since the work grows with its square. The rest are placed after.
    sample: usize = 3000;
    /// The search for small clusters outside the sample looks at this many remote points. Each stray uses one up.
    remote_points: usize = 100;
    /// A random projection on this many directions keeps distances well enough to see copies and wide gaps.
    sketch: usize = 24;

    // Build the graphs.
    /// Distances are measured along this many principal directions, as is usual for images and single cells.
    distance_rank: usize = 50;
    /// Subspaces are sought within this many singular directions, which hold dozens of small ones.
    subspace_rank: usize = 200;
    /// Each point takes 2√N neighbours, up to this many. With fewer, the replicates of one sample look like a cluster.
    most_neighbours: usize = 40;
    /// The width of the kernel, in units of the local spacing. It is wide, so that only links across a gap fade.
    kernel_width: f64 = 8.0;
    /// If the ball that holds the next neighbour has this many times the volume, a small cluster has ended, and later
    /// votes fade. Chance does that to about one point in a hundred.
    jump: f64 = 2.25;
    /// Volumes are reckoned in at most this many dimensions, since real data is thinner in some places than on average.
    most_local_dimension: f64 = 6.67;
    /// Ridge graphs of these ranks are built for all data. The last three also vote for the nearest neighbours.
    scout_ranks: [usize; 4] = [10, 30, 90, 200];
    /// Each rank of the subspace graphs is this many times the last. Motions need about every rank below ten.
    rank_step: f64 = 1.3;
    /// The power of the cosines in the subspace graphs, which mutes their weak links.
    cosine_power: f64 = 5.0;
    /// The penalty of the LASSO graph. It leaves a unit point about as many links as its subspace has dimensions.
    lambda: f64 = 0.1;
    /// Tracks with gaps are compared between frames this far apart. Three shows a motion clearly, and one serves the
    /// shortest tracks.
    frames_apart: [usize; 2] = [3, 1];

    // Tell subspaces, groups and a single cloud apart.
    /// The variance of a flat patch falls by this factor after its last direction. In real groups it falls by 5 or less.
    flat_step: f64 = 15.0;
    /// In a subspace, half of the points meet their closest line on the far side of the origin. In groups none do.
    mirrored_share: f64 = 0.33;
    /// A ridge graph is a sign of subspaces if its cut has this many times less conductance than that of distances.
    cleaner: f64 = 3.1;
    /// Two cuts whose adjusted Rand index is above this are versions of one answer. It must then be twice as clean.
    alike: f64 = 0.65;
    /// A split into subspaces must gain this much likelihood over one cluster, for each point and dimension.
    least_gain: f64 = 0.004;
    /// The gap statistic that shows groups. Single clouds that are skewed or curved reach 0.62.
    cloud_gap: f64 = 0.67;
    /// What each parameter of a Gaussian component must gain in log likelihood, times log N. The BIC's own price is 0.5,
    /// which is too high for small groups, and components that are not needed are joined afterwards.
    component_price: f64 = 0.35;
    /// This share of a component's variance is added in every direction, so that the pieces of a thin curve overlap.
    roundness: f64 = 0.02;
    /// Clusters that share fewer than this part of their points have a valley between them. Two round Gaussians do that
    /// once they are about four standard deviations apart.
    overlap: f64 = 0.038;
    /// Clusters touch if a link between them has this weight. Links across a clear gap have faded to less.
    touching: f64 = 0.01;

    // Count the groups.
    /// The conductance of a shapeless region grows as about this power of the number of clusters.
    growth: f64 = 0.55;
    /// Conductances below this all count as clean.
    clean_cut: f64 = 0.03;
    /// A cluster that splits below this resolution of modularity is probably several. Modularity's usual value is 1.
    resolution: f64 = 0.8;
    /// The weight of how long a count lasts in the hierarchy. It settles the exact count where the rest is flat.
    lifetime: f64 = 0.6;
    /// Bodies are the parts of the graph of motions that split below this resolution. One body is like a sheet, and splits
    /// far more easily than a group does.
    motion_resolution: f64 = 0.003;

    // Score and refine subspaces.
    /// Added to eigenvalues, so that the ratio of two tiny ones means little.
    least_eigenvalue: f64 = 0.0002;
    /// A log eigengap this far above the log of the count is clean, and a wider one says no more.
    clean_gap: f64 = 1.5;
    /// The weight of the margin, beside 1 for the log eigengap and for the likelihood. It is the best single judge.
    margin: f64 = 3.0;
    /// A cluster's margin is that of the point at this quantile, so that points which fit nothing do not set it.
    margin_quantile: f64 = 0.3;
    /// The weight of the log of the likelihood's gain over one cluster. Without it, one clean split hides the others.
    gain: f64 = 0.5;
    /// A point leaves the cluster that the graph gave it only for this lead in log likelihood, for each dimension. Smaller
    /// leads go by the lighting of a face, and not by the person.
    overrule: f64 = 0.3;

    // Report.
    /// The resamples from which the stability is measured.
    resamples: usize = 4;
    /// Below this stability about one point in eight changes its cluster, and the user is warned.
    stable: f64 = 0.75;
}
