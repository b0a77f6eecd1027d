//! The constants of `auto`, each with its reason. The weights that are fitted are in `rule.rs`.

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
    /// Titles and questions have fewer words than this. In longer texts the weak directions hold small topics.
    terse: usize = 25;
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
    /// In wide data, the ridge graphs of these ranks also vote for the nearest neighbours.
    voting_ranks: [usize; 3] = [30, 90, 200];
    /// Each rank of the subspace graphs is this many times the last. Motions need about every rank below ten.
    rank_step: f64 = 1.3;
    /// The ridge graphs of these ranks are the scouts.
    scout_ranks: [usize; 3] = [10, 45, 200];
    /// They are tried on this many points.
    scouted: usize = 1000;
    /// If the scouts find subspaces, all graphs are tried on this many points.
    tried: usize = 400;
    /// So many of them are then tried on the whole sample.
    finalists: usize = 3;
    /// In images, subspaces of pixels are sought unless the odds against them are beyond this.
    doubt_of_pixels: f64 = 50.0;
    /// Their answer then counts so many times against that of the features. Features lose most of the accuracy where the
    /// lighting varies, and pixels lose less where it does not.
    favour_of_pixels: f64 = 4.0;
    /// Local flats are tried in up to this many dimensions.
    most_crowded: usize = 12;
    /// The penalty of the LASSO graph. It leaves a unit point about as many links as its subspace has dimensions.
    lambda: f64 = 0.1;
    /// Tracks with gaps are compared between frames this far apart. Three shows a motion clearly, and one serves the
    /// shortest tracks.
    frames_apart: [usize; 2] = [3, 1];

    // Tell outliers from groups about the origin.
    /// In a subspace, half of the points meet their closest line on the far side of the origin. In groups none do.
    mirrored_share: f64 = 0.33;
    /// In a plane, 23% of the cosines are below half of the usual size, and in larger subspaces more.
    oblique_share: f64 = 0.18;

    // Judge tracks that have gaps.
    /// Bodies are the parts of the graph of motions that split below this resolution. One body is like a sheet, and splits
    /// far more easily than a group does.
    motion_resolution: f64 = 0.003;

    // Score and refine subspaces.
    /// Added to eigenvalues, so that the ratio of two tiny ones means little.
    least_eigenvalue: f64 = 0.0002;
    /// Conductances below this all count as clean.
    clean_cut: f64 = 0.03;
    /// A log eigengap this far above the log of the count is clean, and a wider one says no more.
    clean_gap: f64 = 1.5;
    /// A wider margin says no more. A clump that lies far from all else would win by it.
    clean_margin: f64 = 0.8;
    /// A cluster's margin is that of the point at this quantile, so that points which fit nothing do not set it.
    margin_quantile: f64 = 0.3;
    /// A point leaves the cluster that the graph gave it only for this lead in log likelihood, for each dimension. Smaller
    /// leads go by the lighting of a face, and not by the person.
    overrule: f64 = 0.3;

    // Report.
    /// Below this trust the user is warned. That catches over four in five of the poor answers on the benchmark.
    trusted: f64 = 0.7;
}
