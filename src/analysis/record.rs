//! A user's points with all that their file says about them. `docs/links.md` describes how they are stored.

use crate::base::column::Column;
use crate::base::encoding::{Code, Encoding, Source};
use crate::base::error::{Result, fail};
use crate::base::labels::{NO_LABEL, of_known};
use crate::base::rows::row_names;
use crate::explore::{Names, are_anonymous};
use crate::{Fitted, Matrix};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// All but the values and the classes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct About {
    /// Of the file.
    pub name: String,
    /// Of the points.
    pub names: Option<Vec<String>>,
    /// Of the true classes.
    pub class_names: Option<Vec<String>>,
    /// The names of the coordinates.
    pub columns: Option<Vec<String>>,
    /// The columns that are no coordinates.
    pub others: Vec<Column>,
    /// The rows of the file that are no points, from 0.
    pub left_out: Vec<usize>,
    /// The shape of points that are images.
    pub image: Option<Shape>,
    /// The row and column of each point in turn, if the points are the pixels of a cube.
    pub pixels: Option<Vec<usize>>,
    /// Whether each point is x, y in one frame after another.
    pub tracks: bool,
    /// How the file's columns became the coordinates.
    pub encoding: Encoding,
}

impl About {
    /// A model of these points that knows how their file was read.
    ///
    /// # Errors
    /// If there is not one name for each column.
    pub fn described(&self, fitted: Fitted) -> Result<Fitted> {
        let fitted = fitted.taking(&self.encoding, self.image.map(|image| [image.width, image.height]));
        self.columns.clone().into_iter().try_fold(fitted, Fitted::with_columns)
    }

    /// Points that this describes, in the coordinates of a model.
    ///
    /// # Errors
    /// If they lack one of its columns.
    pub fn for_model(&self, fitted: &Fitted, points: Matrix) -> Result<Matrix> {
        fitted.points_of(points, self.columns.as_deref(), &self.others)
    }
}

/// The shape of an image.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Shape {
    pub(crate) width: usize,
    pub(crate) height: usize,
    column_major: bool,
}

/// Points with what is known about them.
#[derive(Clone, Debug)]
pub struct Record {
    /// They may have gaps.
    pub points: Arc<Matrix>,
    /// The true classes.
    pub truth: Option<Vec<usize>>,
    /// The rest.
    pub about: About,
}

/// A record as JSON has it. Null is a missing value, or a class that is not known.
#[derive(Serialize, Deserialize)]
pub(super) struct Written {
    dimension: usize,
    values: Vec<Option<f64>>,
    #[serde(default)]
    labels: Option<Vec<Option<usize>>>,
    #[serde(flatten)]
    about: About,
}

/// Two FNV-1a hashes, as `hashOf` in `www/base/sets.js` makes them. They guard against mix-ups, but not against forgery.
pub(super) struct Hash([u32; 2]);

impl Hash {
    pub(super) fn new() -> Self {
        Self([0x811c_9dc5, 0x050c_5d1f])
    }

    pub(super) fn add(&mut self, numbers: impl IntoIterator<Item = usize>) {
        const PRIME: u32 = 0x0100_0193;
        let [a, b] = &mut self.0;
        for word in numbers.into_iter().map(|number| number as u32) {
            *a = (*a ^ word).wrapping_mul(PRIME);
            *b = (*b ^ word >> 16 ^ *a >> 15).wrapping_mul(PRIME);
        }
    }

    pub(super) fn add_values(&mut self, values: impl IntoIterator<Item = f64>) {
        let halves = |value: f64| [value.to_bits() as u32, (value.to_bits() >> 32) as u32];
        self.add(values.into_iter().flat_map(halves).map(|half| half as usize));
    }

    pub(super) fn text(&self) -> String {
        format!("{:08x}{:08x}", self.0[0], self.0[1])
    }
}

impl Record {
    /// Checks that every list has an entry for each point.
    pub fn new(points: Arc<Matrix>, truth: Option<Vec<usize>>, about: About) -> Result<Self> {
        let count = points.count();
        let lists = about.names.iter().chain(about.others.iter().map(|column| &column.values));
        if let Some(wrong) = lists.map(Vec::len).chain(truth.iter().map(Vec::len)).find(|&length| length != count) {
            fail!("label-count", "There are {wrong} names or labels for {count} points. Give one for each point.");
        }
        let are_rows = about.left_out.is_sorted_by(|a, b| a < b)
            && about.left_out.last().is_none_or(|&last| last < count + about.left_out.len());
        if !are_rows || about.columns.as_ref().is_some_and(|columns| columns.len() != points.dimension()) {
            fail!("bad-file", "Its data is damaged. Export the result again.");
        }
        Ok(Self { points, truth, about })
    }

    /// What a reader found in a file of this name.
    #[cfg(feature = "cli")]
    pub fn of(name: &str, dataset: crate::read::Dataset) -> Self {
        let shape = |image: crate::read::Image| Shape {
            width: image.width,
            height: image.height,
            column_major: image.column_major,
        };
        let about = About {
            name: name.into(),
            names: dataset.names,
            class_names: dataset.class_names,
            columns: dataset.columns,
            others: dataset.others,
            left_out: dataset.left_out,
            image: dataset.image.map(shape),
            pixels: dataset.pixels.map(Vec::into_flattened),
            tracks: dataset.tracks,
            encoding: dataset.encoding,
        };
        Self { points: Arc::new(dataset.points), truth: dataset.labels, about }
    }

    /// Point after point. JSON turns −0 into 0 and every NaN into one, so this does too.
    pub(super) fn values(&self) -> impl Iterator<Item = f64> {
        let row = |i: usize| self.points.dense(&[i]).values().to_vec();
        (0..self.points.count()).flat_map(row).map(|value| if value.is_nan() { f64::NAN } else { value + 0.0 })
    }

    /// Tells one data set from another, whatever file held it and in whatever precision.
    pub(crate) fn fingerprint(&self) -> String {
        let mut hash = Hash::new();
        hash.add([self.points.dimension()]);
        hash.add_values(self.values());
        hash.add(self.truth.iter().flatten().copied());
        hash.text()
    }

    /// What the tables call things. A point without a name has the number of its row.
    pub(super) fn names(&self) -> Names {
        let About { names, columns, others, left_out, .. } = self.about.clone();
        let columns = columns.unwrap_or_default();
        let is_coded = |source: &Source| vec![source.code != Code::Number; source.columns().len()];
        Names {
            coded: self.about.encoding.sources.iter().flat_map(is_coded).collect(),
            points: names.unwrap_or_else(|| row_names(self.points.count(), &left_out, 0)),
            anonymous: are_anonymous(&columns, self.points.dimension()),
            columns,
            others,
            left_out,
            ..Names::default()
        }
    }

    pub(super) fn written(&self) -> Written {
        let known = |classes: &Vec<usize>| classes.iter().map(|&class| (class != NO_LABEL).then_some(class)).collect();
        Written {
            dimension: self.points.dimension(),
            values: self.values().map(|value| (!value.is_nan()).then_some(value)).collect(),
            labels: self.truth.as_ref().map(known),
            about: self.about.clone(),
        }
    }
}

impl TryFrom<Written> for Record {
    type Error = crate::Error;

    fn try_from(Written { dimension, values, labels, about }: Written) -> Result<Self> {
        let points = Matrix::with_gaps(values.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect(), dimension)?;
        Self::new(Arc::new(points), labels.map(|labels| of_known(labels.into_iter())), about)
    }
}
