//! The recipe of `auto`, from top to bottom, for points that `data.rs` has prepared.

use super::answer::Chosen;
use super::candidate::Candidate;
use super::centres::polished;
use super::constants::CONSTANTS;
use super::crowd::crowd;
use super::graphs::Graphs;
use super::images::{pixels_win, with_features};
use super::measures::Measure;
use super::report::Verdict;
use super::rigid;
use super::search::{of_motions, searched};
use crate::base::error::Result;
use crate::prepare::Scattering;
use crate::rounds::Rounds;
use crate::spectral::tree::Tree;
use std::sync::Arc;

pub(crate) async fn recipe(rounds: Rounds, mut graphs: Arc<Graphs>, given: Option<usize>) -> Result<Chosen> {
    let scattering = Scattering::of(&graphs.data.points).filter(|_| !graphs.are_tracks);
    // Roughly how long each step takes, beside the search.
    let (first, end) = (graphs.data.sample, graphs.data.order.len());
    let scattered = 2.0 * f64::from(scattering.is_some());
    let steps = [1.0, scattered, f64::from(first < end) * (1.0 + end as f64 / 3e4)];
    let done = |step: usize| 0.97 * steps[..step].iter().sum::<f64>() / steps.iter().sum::<f64>();
    let [search, scatter, placing] = [0, 1, 2].map(|step| rounds.stage(done(step)..done(step + 1)));

    let favour = scattering.map_or(1.0, |_| CONSTANTS.doubt_of_pixels);
    let mut cut = searched(&search, &graphs, given, favour).await?;

    if let Some(scattering) = scattering {
        let features = Arc::new(with_features(&scatter, &graphs, scattering).await?);
        let rival = searched(&scatter.stage(0.4..1.0), &features, given, 0.0).await?;
        if !pixels_win(&cut, &rival) {
            (graphs, cut) = (features, rival);
        }
    }

    // Topics are found by the common words, and rare ones settle the doubtful texts. But like any k-means, that pulls topics
    // apart if there are too many clusters.
    if graphs.is_terse() && given.is_some() && cut.verdict != Verdict::Subspaces {
        let words = graphs.data.measures.apply(Measure::Directions, &graphs.data.points);
        cut.levels[0].labels = polished(&words, cut.levels[0].labels.clone());
    }

    // Short tracks fit almost any subspace. So if tracks have gaps, a cut stands only if their local motions bear it out.
    if let Some(gaps) = graphs.gaps.as_ref().filter(|_| graphs.are_tracks) {
        let links = scatter.share(1, 1.0, &graphs, |graphs, _| graphs.links(Candidate::Motions)).await?.swap_remove(0);
        let tree = Tree::of_rows(&links);
        if cut.verdict != Verdict::Subspaces || tree.graph.conductance(&cut.levels[0].labels) > CONSTANTS.clean_cut {
            cut = of_motions(&tree, links, given);
        }
        let tracks = gaps.dense(&graphs.data.order[..first]);
        let refined = rigid::refined(&tracks, cut.levels[0].labels.clone())?;
        // That assumes a distant camera, so it must pass the same test.
        if tree.graph.conductance(&refined) <= CONSTANTS.clean_cut {
            cut.levels[0].labels = refined;
        }
    }

    let crowd = if first < end { Some(crowd(&placing, &graphs, &mut cut, given.is_some()).await?) } else { None };
    Ok(Chosen { graphs, cut, crowd })
}
