//! The data of a table. Each set is one case, or many whose scores are summarised.

use crate::Matrix;
use crate::base::error::{Result, fail};
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::matrix::{picked, some_of};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Classes are combined within blocks of this many, as Elhamifar and Vidal combine the people of Yale B.
const BLOCK: usize = 10;

#[derive(Clone)]
pub struct Case {
    pub points: Arc<Matrix>,
    pub truth: Option<Vec<usize>>,
    pub is_tracks: bool,
    /// The classes that are used, unless all are.
    pub classes: Option<Vec<usize>>,
}

pub struct Set {
    pub name: String,
    pub cases: Vec<Case>,
    /// The parts of the cases that get a summary each, with their titles. A single case has none.
    pub groups: Vec<(String, Vec<usize>)>,
}

impl Case {
    /// The points that are used, and their true labels.
    pub(super) fn contents(&self) -> (Arc<Matrix>, Option<Vec<usize>>) {
        let (Some(classes), Some(truth)) = (&self.classes, &self.truth) else {
            return (Arc::clone(&self.points), self.truth.clone());
        };
        let rows: Vec<usize> = (0..truth.len()).filter(|&i| classes.contains(&truth[i])).collect();
        (Arc::new(self.points.select(&rows)), Some(by_first_appearance(picked(truth, &rows))))
    }

    pub(super) fn class_count(&self) -> usize {
        self.classes.as_ref().map_or_else(|| self.truth.as_deref().map_or(0, cluster_count), Vec::len)
    }
}

impl Set {
    /// With `sizes`, a single case is taken apart into groups of so many classes. Many faces get the usual sizes unasked.
    ///
    /// # Errors
    /// If there are no such groups.
    pub fn new(name: String, cases: Vec<Case>, sizes: &[usize], most: usize, are_faces: bool) -> Result<Self> {
        match (&cases[..], sizes) {
            ([whole], []) if are_faces && whole.class_count() > BLOCK => {
                Self::of_classes(name, whole, &[2, 3, 5, 8, 10], most)
            }
            (_, []) => Ok(Self::of(name, cases)),
            ([whole], _) => Self::of_classes(name, whole, sizes, most),
            _ => fail!("bad-option", "{name} holds several data sets. Groups of classes are taken from a single one."),
        }
    }

    /// If the cases come with two or three numbers of classes, as those of Hopkins 155 do, each number gets a summary too.
    fn of(name: String, cases: Vec<Case>) -> Self {
        let mut groups = by_class_count(&cases);
        if !(2..=3).contains(&groups.len()) {
            groups.clear();
        }
        groups.extend((cases.len() > 1).then(|| ("all".into(), (0..cases.len()).collect())));
        Self { name, cases, groups }
    }

    /// For each of the `sizes`, the choices of that many classes within a block, or `most` of them, evenly spread.
    fn of_classes(name: String, whole: &Case, sizes: &[usize], most: usize) -> Result<Self> {
        let count = whole.class_count();
        let mut cases = Vec::new();
        for &size in sizes {
            if !(2..=count.min(BLOCK)).contains(&size) {
                fail!(
                    "bad-option",
                    "{name} has {count} true classes. A group takes from 2 to {BLOCK} of them, and not {size}."
                );
            }
            let of_block = |first: usize| (0..1_u32 << BLOCK.min(count - first)).map(move |bits| (first, bits));
            let choices =
                (0..count).step_by(BLOCK).flat_map(of_block).filter(|choice| choice.1.count_ones() as usize == size);
            for (first, bits) in some_of(&choices.collect::<Vec<_>>(), most) {
                let classes = (0..BLOCK).filter(|k| bits >> k & 1 == 1).map(|k| first + k).collect();
                cases.push(Case { classes: Some(classes), ..whole.clone() });
            }
        }
        Ok(Self { name, groups: by_class_count(&cases), cases })
    }
}

fn by_class_count(cases: &[Case]) -> Vec<(String, Vec<usize>)> {
    let counts: Vec<usize> = cases.iter().map(Case::class_count).collect();
    let noun = if cases.iter().all(|case| case.is_tracks) { "motions" } else { "classes" };
    let group =
        |&count: &usize| (format!("{count} {noun}"), (0..cases.len()).filter(|&k| counts[k] == count).collect());
    counts.iter().collect::<BTreeSet<_>>().into_iter().map(group).collect()
}
