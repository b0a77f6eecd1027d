//! What `bench/fit.py` fits the rule on.

use super::contest::{Contest, odds};
use super::graphs::Graphs;
use super::proposal::{Proposal, winner};
use super::scouts::Scouts;
use crate::base::error::Result;
use crate::prepare::Scattering;
use crate::rounds::{Course, Rounds};
use crate::{Matrix, Running};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;
use serde_json::{Value, json};
use std::sync::Arc;

/// Every proposal for some points, with its numbers. Images are taken as their features, unless they lie on subspaces.
///
/// # Errors
/// If an eigensolver reaches its bound.
pub fn evidence(points: Matrix, given: usize, has_subspaces: bool) -> Result<Arc<Value>> {
    let points = if points.has_gaps() { points.completed() } else { points };
    let graphs = Arc::new(Graphs::new(Arc::new(points), None, None, false, &Running::default()));
    let given = Some(given).filter(|given| (2..=graphs.distinct()).contains(given));
    Course::new(|rounds| Box::pin(gather(rounds, graphs, given, has_subspaces))).run(&Running::default())
}

fn listed<Numbers: Serialize>(proposals: &[Proposal<Numbers>]) -> Value {
    let labels = proposals.iter().flat_map(|own| &own.labels).flat_map(|&label| (label as u16).to_le_bytes());
    json!({
        "numbers": proposals.iter().map(|own| &own.numbers).collect::<Vec<_>>(),
        "asked": proposals.iter().map(|own| own.is_asked).collect::<Vec<_>>(),
        "labels": BASE64_STANDARD.encode(labels.collect::<Vec<u8>>()),
    })
}

async fn gather(rounds: Rounds, graphs: Arc<Graphs>, given: Option<usize>, has_subspaces: bool) -> Result<Value> {
    let kind = graphs.data.measures.kind;
    let contest = Contest::new(&rounds, &graphs, given).await?;
    let groups = contest.groups(&rounds).await?;
    let mut evidence = json!({ "kind": kind as usize, "places": graphs.data.places, "sample": graphs.data.sample, "groups": listed(&groups) });
    let open: Vec<_> = groups.iter().filter(|own| own.suits(None)).collect();
    if open.is_empty() {
        return Ok(evidence);
    }
    let best = open[winner(&open.iter().map(|own| own.judge(kind, None)).collect::<Vec<_>>())];
    evidence["existence"] = json!(contest.existence(&groups, &best.numbers));
    let scouts = Scouts::new(&rounds, &graphs, given).await?;
    let duels = contest.duels(&rounds, &scouts, best).await?;
    evidence["duels"] = json!(duels);
    // Near misses are followed up too, so that the fit can see what they would have gained.
    if let Some((_, scout)) = odds(&duels).filter(|own| has_subspaces || own.0 > 0.05) {
        let [heats, finals] = scouts.followed(&rounds, &scouts.cuts[scout]).await?;
        evidence["heats"] = listed(&heats);
        evidence["finals"] = listed(&finals);
    }
    if let Some(scattering) = Scattering::of(&graphs.data.points).filter(|_| !has_subspaces) {
        let graphs = Arc::new(super::images::with_features(&rounds, &graphs, scattering).await?);
        evidence["groups"] = listed(&Contest::new(&rounds, &graphs, given).await?.groups(&rounds).await?);
    }
    Ok(evidence)
}
