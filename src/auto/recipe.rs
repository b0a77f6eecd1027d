//! The recipe of `auto`, from top to bottom, for points that `data.rs` has prepared.
//!
//! Each `rounds.share` is a step whose parts can run on several threads or workers.

use super::answer::Chosen;
use super::choose::Rivals;
use super::constants::CONSTANTS;
use super::data::{MEASURES, Measure};
use super::graphs::{Candidate, Graphs};
use super::neighbours::{Links, blend, distance_views, ridge_view};
use super::report::Verdict;
use super::stability::{agreement, resample, restricted};
use super::{cloud, count, gaussians};
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::fitted::{BLOCK, Rehearsal};
use crate::rounds::Rounds;
use crate::spectral::tree::Tree;
use std::sync::Arc;

pub(crate) async fn recipe(rounds: Rounds, graphs: Arc<Graphs>, given: Option<usize>) -> Result<Chosen> {
    // Placing 100,000 points takes about as long as finding the clusters, and learning to place them half as long.
    let (first, end) = (graphs.data.sample, graphs.data.order.len());
    let (learning, placing) = (0.5 * f64::from(first < end), (end - first) as f64 / 1e5);
    let [searched, learned] = [1.0, 1.0 + learning].map(|done| 0.97 * done / (1.0 + learning + placing));
    let [rounds, learning, placing] = [0.0..searched, searched..learned, learned..0.97].map(|own| rounds.stage(own));

    // 1. Build the nearest-neighbour graph and a few ridge graphs, and merge the former's points into a hierarchy.
    let mut rivals = Arc::new(build(&rounds, &graphs, given).await?);

    // 2. Choose the graph and the number of clusters, and refine the cut. The nearest-neighbour graph wins unless a
    // subspace graph finds a split that fits subspaces.
    let mut cut = match rivals.subspaces(&rounds).await? {
        Some(cut) => cut,
        None => rivals.groups(&rounds).await?,
    };

    // Short tracks fit almost any subspace. So if tracks have gaps, a cut stands only if their local motions bear it out.
    if graphs.tracks.is_some() {
        let motions = Arc::new(of_motions(&rounds, &graphs, given).await?);
        if cut.verdict != Verdict::Subspaces || motions.nearest.conductance(&cut.labels) > CONSTANTS.clean_cut {
            (cut, rivals) = (motions.groups(&rounds).await?, motions);
        }
    }

    // 3. Take coarser and finer levels from the winner's hierarchy.
    let (tree, mut levels) = (Tree::of_rows(&cut.links), vec![cut.labels.clone()]);
    if cut.verdict != Verdict::None {
        let others = count::others(count::scores(&tree), cluster_count(&cut.labels));
        levels.extend(others.iter().map(|level| tree.cut(level.clusters)));
    }

    // 4. Choose and cut again on resamples. A level's stability is its mean agreement with them.
    let found = Arc::new((cut, levels));
    let resampled = rounds.share(CONSTANTS.resamples, 0.9, &found, move |(cut, levels), seed| {
        let kept = resample(cut.labels.len(), seed);
        let tree = Tree::of_rows(&restricted(&cut.links, &kept));
        let mut again = vec![rivals.again(cut, &tree, &kept)?];
        again.extend(levels[1..].iter().map(|labels| tree.cut(cluster_count(labels))));
        let agreements = levels.iter().zip(&again).map(|(labels, again)| agreement(labels, &kept, again));
        Ok((agreements.collect(), cluster_count(&again[0])))
    });
    let (agreements, resampled_counts): (Vec<Vec<f64>>, _) = resampled.await?.into_iter().unzip();
    let stability = |k: usize| agreements.iter().map(|own| own[k]).sum::<f64>() / agreements.len() as f64;
    let (cut, levels) = Arc::unwrap_or_clone(found);
    let levels = levels.into_iter().enumerate().map(|(k, labels)| (labels, stability(k))).collect();

    // 5. Learn from the sample's labels how to place a point, and place those outside the sample.
    let mut chosen = Chosen { cut, levels, resampled_counts, placer: None, outside: Vec::new() };
    if first < end {
        let lesson = Arc::new((Arc::clone(&graphs), chosen.cut.labels.clone(), chosen.scalings(&graphs)));
        let rehearsals = learning.share(lesson.2.len(), 0.3, &lesson, |(graphs, labels, scalings), k| {
            graphs.data.lesson(labels).rehearse(&scalings[k])
        });
        let rehearsals = rehearsals.await?;
        let placer = learning.share_long(1, 1.0, &lesson, move |(graphs, labels, scalings), _, running| {
            let best = Rehearsal::best(&rehearsals);
            graphs.data.lesson(labels).learn(&scalings[best], rehearsals[best].clone(), running)
        });
        let placer = chosen.placer.insert(Arc::new(placer.await?.swap_remove(0)));
        let placed = placing.share((end - first).div_ceil(BLOCK), 1.0, placer, move |placer, part| {
            Ok(placer.place(
                &graphs.data.input,
                &graphs.data.order[first + part * BLOCK..end.min(first + (part + 1) * BLOCK)],
            ))
        });
        chosen.outside = placed.await?.concat();
    }
    Ok(chosen)
}

async fn build(rounds: &Rounds, graphs: &Arc<Graphs>, given: Option<usize>) -> Result<Rivals> {
    let by_measure = rounds.share(MEASURES.len(), 0.3, graphs, |graphs, part| {
        let space = graphs.scaled(MEASURES[part])?;
        let leading = space.weighted(gaussians::DIMENSIONS, |s| s).values().to_vec();
        let is_thin = space.rank_holding(0.95) <= gaussians::DIMENSIONS;
        Ok((distance_views(space), cloud::gaps(graphs, MEASURES[part])?, is_thin, leading))
    });
    let (views, gaps, thin, mut leading): (Vec<_>, Vec<_>, Vec<bool>, Vec<_>) = by_measure.await?.into_iter().collect();
    let ridge = |graphs: &Graphs, part: usize| graphs.links(Candidate::Ridge(graphs.scouts()[part]));
    let ridges = rounds.share(graphs.scouts().len(), 0.45, graphs, ridge).await?;

    let mut views: Vec<Links> = views.into_iter().flatten().collect();
    let distances = Tree::of_rows(&blend(&views));
    views.extend(graphs.scouts().into_iter().zip(&ridges).filter_map(|(rank, links)| ridge_view(rank, links)));
    let links = graphs.keep(Candidate::Nearest, graphs.nearest(&views));

    // Conductance says little in few dimensions, or where a single cloud would have about the same.
    let needs_valleys = !thin.contains(&false) || cloud::largest(&gaps) < CONSTANTS.cloud_gap;
    let leading = leading.swap_remove(Measure::Columns as usize);
    let width = leading.len() / graphs.data.sample;
    let valleys_in = needs_valleys.then(|| Points::new(leading, width)).transpose()?;
    let (graphs, nearest) = (Arc::clone(graphs), Tree::of_rows(&links));
    Ok(Rivals { graphs, given, graph: Candidate::Nearest, views, ridges, links, nearest, distances, valleys_in })
}

async fn of_motions(rounds: &Rounds, graphs: &Arc<Graphs>, given: Option<usize>) -> Result<Rivals> {
    let (graph, graphs) = (Candidate::Motions, Arc::clone(graphs));
    let views = rounds.share(1, 0.87, &graphs, move |graphs, _| graphs.links(graph)).await?;
    let (links, [nearest, distances]) =
        (graphs.keep(graph, views[0].clone()), [0; 2].map(|k| Tree::of_rows(&views[k])));
    Ok(Rivals { graphs, given, graph, views, ridges: Vec::new(), links, nearest, distances, valleys_in: None })
}
