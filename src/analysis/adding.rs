//! Further points, which a model places in the present clusters.

use super::basis::Basis;
use super::record::{About, Record};
use crate::base::column::{Column, Values};
use crate::base::error::Result;
use crate::base::labels::NO_LABEL;
use crate::base::quote::plain_name;
use crate::base::rows::row_names;
use crate::{Matrix, Running};
use std::sync::Arc;

/// An added point is linked to so many of the points that were there.
pub(super) const NEAREST: usize = 3;

pub(super) struct Placed {
    /// The points that were there, followed by the new ones.
    pub(super) joined: Arc<Record>,
    pub(super) labels: Vec<usize>,
    pub(super) nearest: Vec<[usize; NEAREST]>,
    /// Those that fit no cluster, counted among all the points.
    pub(super) novel: Vec<usize>,
}

pub(super) fn place(basis: &Basis, data: &Record, labels: &[usize], new: &Record, running: &Running) -> Result<Placed> {
    let (fitted, exemplars) = basis.teach(&data.points, labels, running)?;
    let points = new.about.for_model(&fitted, (*new.points).clone())?;
    let prediction = fitted.predict_with(&points, running)?;
    let of_point = |near: Vec<usize>| std::array::from_fn(|rank| exemplars[near[rank % near.len()]]);
    Ok(Placed {
        nearest: fitted.nearest(&points).into_iter().map(of_point).collect(),
        novel: prediction.outliers.iter().map(|i| labels.len() + i).collect(),
        labels: prediction.labels,
        joined: Arc::new(joined(data, new, &points)),
    })
}

/// Classes and other columns are matched by name, whatever its case. Texts go where the texts are.
fn joined(data: &Record, new: &Record, points: &Matrix) -> Record {
    let count = points.count();
    let (ours, theirs) = (data.names(), new.names());
    let fitting = |values: Vec<String>| if values.len() == count { values } else { vec![String::new(); count] };
    let texts = (new.about.names.is_some() || theirs.text_column().is_some()).then(|| theirs.texts().to_vec());
    let are_names_texts = data.about.names.is_some() && ours.text_column().is_none();
    let rows = row_names(count, &new.about.left_out, 0).into_iter().map(|row| format!("{} {row}", new.about.name));
    let names = if are_names_texts { texts.clone() } else { new.about.names.clone() };
    let names = names.filter(|names| names.len() == count).unwrap_or_else(|| rows.collect());

    let extended = |(k, column): (usize, &Column)| {
        let is_same = |name: &String| plain_name(name) == plain_name(&column.name);
        let beside = theirs.others.iter().find(|other| is_same(&other.name)).map(|other| other.values.clone());
        let coordinate = |j: usize| (0..new.points.count()).map(|i| new.points.get(i, j).to_string()).collect();
        let is_text = column.kind == Values::Texts && ours.text_column() == Some(k);
        let values = beside
            .or_else(|| theirs.columns.iter().position(is_same).map(coordinate))
            .or_else(|| texts.clone().filter(|_| is_text));
        Column { values: [column.values.clone(), fitting(values.unwrap_or_default())].concat(), ..column.clone() }
    };

    let mut class_names = data.about.class_names.clone();
    let mut class_of = |i: usize| {
        let name = new.about.class_names.as_ref()?.get(*new.truth.as_ref()?.get(i)?)?;
        let known = class_names.as_mut()?;
        known.iter().position(|other| plain_name(other) == plain_name(name)).or_else(|| {
            known.push(name.clone());
            Some(known.len() - 1)
        })
    };
    let classes: Vec<usize> = (0..count).map(|i| class_of(i).unwrap_or(NO_LABEL)).collect();
    let about = About {
        others: ours.others.iter().enumerate().map(extended).collect(),
        names: Some([ours.points.clone(), names].concat()),
        class_names,
        pixels: None,
        ..data.about.clone()
    };
    Record {
        points: Arc::new(data.points.as_points().into_owned().followed_by(&points.as_points()).into()),
        truth: data.truth.clone().map(|truth| [truth, classes].concat()),
        about,
    }
}
