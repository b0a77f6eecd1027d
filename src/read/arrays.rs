//! From the variables of a file to points and labels.

use super::names::{Hint, hint};
use super::variable::{Content, DEFERRED, Variable};
use super::{Image, NONE, Orientation, Reading, Stored, Understood, listed, quoted};
use crate::base::error::{Error, Result, fail};
use crate::base::parameters::short;
use crate::{Matrix, Points};

/// The usual names, the likeliest first. Letter case is ignored.
const DATA_NAMES: [&str; 9] = ["fea", "x", "data", "points", "features", "images", "embeddings", "x_train", "y"];
const LABEL_NAMES: [&str; 10] = ["gnd", "label", "labels", "truth", "target", "targets", "gt", "s", "y", "y_train"];
const POINT_NAMES: [&str; 3] = ["names", "obs/_index", "obs/index"];
const COLUMN_NAMES: [&str; 3] = ["feature_names", "var/_index", "var/index"];
/// A name with one of these in it is that of a spectral cube.
const CUBE_NAMES: [&str; 9] = ["cube", "hsi", "scene", "corrected", "pavia", "salinas", "pines", "ksc", "botswana"];

impl Variable {
    fn is_vector(&self) -> bool {
        self.shape.iter().filter(|&&size| size > 1).count() <= 1
    }

    /// The length, if it could hold labels.
    fn length(&self) -> Option<usize> {
        let usable = !matches!(self.content, Content::Unusable(..));
        (usable && self.is_vector()).then(|| self.shape.iter().product())
    }

    /// The name without the structs and groups around it.
    fn own_name(&self) -> &str {
        self.name.rsplit(['.', '/']).next().unwrap_or_default()
    }

    fn is_numbers(&self) -> bool {
        matches!(self.content, Content::Numbers(_) | Content::Singles(_) | Content::Sparse(_) | Content::Deferred)
    }

    /// The place of the 1 in each row, or else in each column, if all other values are 0 or −1.
    fn one_hot(&self) -> Option<Vec<String>> {
        let classes = |across: usize| -> Option<Vec<String>> {
            let points = self.gather(&[across], &[1 - across]).ok()?;
            let class = |i: usize| {
                let row = points.dense(&[i]);
                let row = row.values();
                let is_hot = row.iter().filter(|&&x| x != 0.0 && x != -1.0).eq(&[1.0]);
                row.iter().position(|&x| is_hot && x == 1.0).map(|k| (k + 1).to_string())
            };
            (0..points.count()).map(class).collect()
        };
        (self.shape.len() == 2 && !self.is_vector()).then(|| classes(0).or_else(|| classes(1))).flatten()
    }

    /// Whether it gives a number to each pixel of a cube.
    fn is_map_of(&self, cube: &Self) -> bool {
        cube.shape.len() == 3 && self.shape == cube.shape[..2] && self.is_numbers()
    }

    fn description(&self) -> String {
        let shape = self.shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" × ");
        if let Content::Unusable(what, _) = self.content { what.into() } else { shape }
    }

    fn refusal(&self) -> Error {
        let (what, error) = match &self.content {
            Content::Deferred => return Error::new(DEFERRED, &self.name),
            Content::Unusable(what, error) => (*what, error.clone()),
            _ => (
                "not of the right shape or type",
                Error::new("bad-file", "Points need a matrix of numbers, and labels a vector."),
            ),
        };
        Error::new(error.code, format!("{} is {what}. {}", quoted(&self.name), error.message))
    }

    fn labels(&self) -> Result<Vec<String>> {
        match (&self.content, self.content.doubles()) {
            (Content::Words(words), _) => match words.iter().position(String::is_empty) {
                Some(at) => fail!("not-finite", "Label {} of {} is missing. Fill it in.", at + 1, quoted(&self.name)),
                None => Ok(words.clone()),
            },
            (_, Some(values)) if self.is_vector() => match values.iter().position(|value| !value.is_finite()) {
                Some(at) => fail!("not-finite", "Label {} of {} is missing. Fill it in.", at + 1, quoted(&self.name)),
                None => Ok(values.iter().map(|&value| short(value + 0.0)).collect()),
            },
            _ => self.one_hot().ok_or_else(|| self.refusal()),
        }
    }

    /// Points along the axes `across`, with coordinates along the axes `within`, each slowest first.
    fn gather(&self, across: &[usize], within: &[usize]) -> Result<Matrix> {
        if let (Content::Sparse(matrix), &[axis]) = (&self.content, across) {
            return Ok(if axis == 0 { matrix.clone() } else { matrix.transposed() });
        }
        if !matches!(self.content, Content::Numbers(_) | Content::Singles(_)) {
            return Err(self.refusal());
        }
        let stride = |axis: usize| {
            if self.column_major { &self.shape[..axis] } else { &self.shape[axis + 1..] }.iter().product::<usize>()
        };
        let offsets = |axes: &[usize]| {
            axes.iter().fold(vec![0], |offsets: Vec<usize>, &axis| {
                let step = stride(axis);
                offsets.iter().flat_map(|&offset| (0..self.shape[axis]).map(move |k| offset + k * step)).collect()
            })
        };
        let (starts, steps) = (offsets(across), offsets(within));
        match &self.content {
            Content::Numbers(values) => {
                Points::with_gaps(gathered(values, &starts, &steps), steps.len()).map(Into::into)
            }
            Content::Singles(values) => Ok(Matrix::single_with_gaps(gathered(values, &starts, &steps), steps.len())),
            _ => Err(self.refusal()),
        }
    }
}

fn gathered<T: Copy>(values: &[T], starts: &[usize], steps: &[usize]) -> Vec<T> {
    let mut gathered = Vec::with_capacity(starts.len() * steps.len());
    starts.iter().for_each(|start| gathered.extend(steps.iter().map(|step| values[start + step])));
    gathered
}

fn by_name<'a>(variables: impl Iterator<Item = &'a Variable> + Clone, names: &[&str]) -> Option<&'a Variable> {
    names.iter().find_map(|name| {
        variables
            .clone()
            .filter(|variable| variable.own_name().eq_ignore_ascii_case(name))
            .min_by_key(|variable| variable.name.len())
    })
}

/// The variable that its name and its shape mark as the labels of `data`.
fn choose_labels<'a>(variables: &'a [Variable], data: &Variable) -> Option<&'a Variable> {
    let others = variables.iter().filter(|variable| variable.name != data.name);
    let fits =
        |variable: &&Variable| variable.length().is_some_and(|length| length > 1 && data.shape.contains(&length));
    let is_named =
        |variable: &&Variable| matches!(hint(variable.own_name()), Some(Hint::Label | Hint::Class | Hint::Group));
    let hinted = others
        .clone()
        .filter(is_named)
        .filter(|variable| fits(variable) || variable.is_map_of(data) || variable.one_hot().is_some());
    by_name(others.clone().filter(fits), &LABEL_NAMES)
        .or_else(|| {
            hinted
                .filter(|variable| !variable.name.starts_with("var/"))
                .min_by_key(|variable| hint(variable.own_name()))
        })
        .or_else(|| by_name(others.filter(|variable| variable.length() > Some(1)), &LABEL_NAMES))
}

fn menu(variables: &[Variable]) -> String {
    listed(variables.iter().map(|variable| variable.name.as_str()))
}

fn named<'a>(variables: &'a [Variable], name: &str) -> Result<&'a Variable> {
    let missing =
        || Error::new("bad-option", format!("There is no variable {}. Choose from {}.", quoted(name), menu(variables)));
    variables.iter().find(|variable| variable.name == name).ok_or_else(missing)
}

fn choose_data<'a>(variables: &'a [Variable], reading: &Reading) -> Result<&'a Variable> {
    if let Some(name) = &reading.variable {
        return named(variables, name);
    }
    let matrices = variables.iter().filter(|variable| !variable.is_vector());
    let usable: Vec<_> = matrices.clone().filter(|variable| variable.is_numbers()).collect();
    // Labels may be a matrix too: a map of a cube, or one column for each class.
    let is_labels = |variable: &Variable| {
        usable.iter().any(|data| {
            choose_labels(variables, data).is_some_and(|found| found.name == variable.name) || variable.is_map_of(data)
        })
    };
    let usable: Vec<_> = usable.iter().copied().filter(|variable| usable.len() == 1 || !is_labels(variable)).collect();
    let matrices =
        matrices.filter(|variable| !variable.is_numbers() || usable.iter().any(|other| other.name == variable.name));
    match (by_name(matrices.clone(), &DATA_NAMES), &usable[..]) {
        (Some(variable), _) | (None, &[variable]) => Ok(variable),
        (None, []) => match matrices.chain(variables).next() {
            Some(variable) => Err(variable.refusal()),
            None => fail!("empty-input", "The file holds no variable. Save the points in it."),
        },
        _ => {
            fail!("ambiguous", "Several variables could hold the points. Choose the variable from {}.", menu(variables))
        }
    }
}

/// Whether a file of labels holds a map of them, and nothing else.
pub(super) fn is_map(variables: &[Variable]) -> bool {
    matches!(variables, [only] if only.shape.len() == 2 && !only.is_vector() && only.is_numbers() && only.one_hot().is_none())
}

/// The labels in a file that holds nothing but labels.
pub(super) fn labels_among(variables: &[Variable], count: usize) -> Result<Vec<String>> {
    let fitting = variables.iter().filter(|variable| variable.length() == Some(count));
    match (by_name(fitting.clone(), &LABEL_NAMES), &fitting.collect::<Vec<_>>()[..], variables) {
        (Some(variable), ..) | (None, &[variable], _) | (None, _, [variable]) => variable.labels(),
        _ => fail!("ambiguous", "It is not clear which of {} holds the labels. Save that one alone.", menu(variables)),
    }
}

/// `from_matlab`: the file is of a program whose images lie column after column.
pub(super) fn interpret(
    variables: Vec<Variable>,
    from_matlab: bool,
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Stored> {
    understood.variables = variables.iter().map(|variable| (variable.name.clone(), variable.description())).collect();
    let data = choose_data(&variables, reading)?;
    understood.variable = Some(data.name.clone());
    let shape = &data.shape[..];
    let truth = match reading.labels.as_deref() {
        Some(NONE) => None,
        Some(name) => Some(named(&variables, name)?),
        None => choose_labels(&variables, data).or(variables.iter().find(|variable| variable.is_map_of(data))),
    };
    let map = truth.filter(|truth| truth.is_map_of(data));
    let listed_labels = truth.filter(|_| map.is_none()).map(Variable::labels).transpose()?;
    understood.labels = truth.map(|truth| truth.name.clone());
    let Some(last) = shape.len().checked_sub(1).filter(|&last| last > 0) else { return Err(data.refusal()) };
    let labelled = |axis: usize| listed_labels.as_ref().is_some_and(|labels| labels.len() == shape[axis]);
    let is_cube = variables.iter().any(|variable| variable.is_map_of(data))
        || last == 2 && CUBE_NAMES.iter().any(|word| data.name.to_lowercase().contains(word));

    let is_motion = reading.points.is_none() && matches!(shape, [3, _, _]) && (labelled(1) || data.name == "x");
    let orientation = reading.points.unwrap_or(match last {
        _ if is_motion || labelled(0) => Orientation::Rows,
        _ if labelled(last) => Orientation::Columns,
        _ if is_cube => Orientation::Pixels,
        2.. if from_matlab => Orientation::People,
        _ => Orientation::Rows,
    });
    // Pixels × images × people has far more pixels than images, or the name that the field gives it.
    let is_evident = shape[0] >= 4 * shape[1]
        || DATA_NAMES.contains(&data.own_name().to_lowercase().as_str()) && shape[0] > shape[1];
    if reading.points.is_none() && orientation == Orientation::People && last == 2 && !is_evident {
        understood.points = Some(orientation);
        fail!(
            "ambiguous",
            "{} is {}, which may be a spectral cube, a stack of images, or pixels × images × people. Say whether the \
             points are pixels, columns or people.",
            quoted(&data.name),
            data.description()
        );
    }
    understood.points = Some(orientation).filter(|_| !is_motion);
    let (across, within): (Vec<usize>, Vec<usize>) = match orientation {
        _ if is_motion => (vec![1], vec![2, 0]),
        Orientation::Rows => (vec![0], (1..=last).collect()),
        Orientation::Columns => (vec![last], (0..last).collect()),
        Orientation::People if last >= 2 => (vec![last, last - 1], (0..last - 1).collect()),
        Orientation::Pixels if last == 2 => (vec![0, 1], vec![2]),
        _ => fail!("bad-option", "People and pixels need an array of three axes. Choose rows or columns."),
    };
    let mut dataset = Stored::new(data.gather(&across, &within)?);
    if is_motion {
        // Of each frame's homogeneous coordinates, the third is the constant 1.
        let tracks = &dataset.points;
        dataset.points = Points::from_fn(shape[1], 2 * shape[2], |i, j| tracks.get(i, j / 2 * 3 + j % 2)).into();
        dataset.tracks = true;
    } else if let [down, along] = within[..] {
        dataset.image = Some(Image { width: shape[along], height: shape[down], column_major: false });
    } else {
        dataset.image = Image::guess(&dataset.points, from_matlab);
    }
    let words = |names: &[&str], count: usize| {
        variables.iter().find_map(|variable| match &variable.content {
            Content::Words(words) if words.len() == count && names.contains(&variable.name.as_str()) => {
                Some((variable, words.clone()))
            }
            _ => None,
        })
    };
    let (names, columns) =
        (words(&POINT_NAMES, dataset.points.count()), words(&COLUMN_NAMES, dataset.points.dimension()));
    let used = [Some(data), truth, names.as_ref().map(|found| found.0), columns.as_ref().map(|found| found.0)];
    account_for(&variables, &used, dataset.points.count(), reading, understood);
    (dataset.names, dataset.columns) = (names.map(|found| found.1), columns.map(|found| found.1));
    if orientation == Orientation::Pixels {
        let pixels: Vec<_> = (0..dataset.points.count()).map(|i| [i / shape[1], i % shape[1]]).collect();
        let name = |[row, column]: &[usize; 2]| format!("row {}, column {}", row + 1, column + 1);
        dataset.names = Some(pixels.iter().map(name).collect());
        dataset.pixels = Some(pixels);
    }
    if let Some(map) = map {
        label_pixels(&mut dataset, &map.gather(&[0, 1], &[])?.into_points(), understood)?;
    } else if let Some(labels) = &listed_labels {
        dataset.set_labels(labels)?;
    } else if orientation == Orientation::People && reading.labels.is_none() {
        dataset.set_labels(
            &(0..dataset.points.count()).map(|i| (i / shape[last - 1] + 1).to_string()).collect::<Vec<_>>(),
        )?;
        understood.labels = Some("the last axis".into());
    }

    let layout = match orientation {
        _ if is_motion => "as 3 × tracks × frames",
        Orientation::Rows | Orientation::Tracks => "with one point a row",
        Orientation::Columns => "with the points along its last axis",
        Orientation::People => "as pixels × images × people",
        Orientation::Pixels => "with one point for each pixel",
    };
    if variables.len() > 1 || last > 1 {
        let labels = truth.map_or_else(String::new, |truth| format!(", and {} as the labels", quoted(&truth.name)));
        understood.notes.push(format!("{} ({}) was read {layout}{labels}.", quoted(&data.name), data.description()));
    }
    Ok(dataset)
}

/// In a map of labels, 0 means that a pixel has none.
fn label_pixels(dataset: &mut Stored, map: &Points, understood: &mut Understood) -> Result<()> {
    dataset.set_labels(&map.values().iter().map(|&label| short(label + 0.0)).collect::<Vec<_>>())?;
    let labelled: Vec<usize> = (0..map.count()).filter(|&i| map.values()[i].abs() > 0.0).collect();
    if labelled.len() < map.count() {
        let count = map.count() - labelled.len();
        understood
            .notes
            .push(format!("{count} unlabelled pixel(s), marked 0, were left out. Reading without labels keeps them."));
    }
    dataset.keep(&labelled)
}

/// Names the variables that were not `used`, and warns if there are no labels and one of them could be.
fn account_for(
    variables: &[Variable],
    used: &[Option<&Variable>],
    count: usize,
    reading: &Reading,
    understood: &mut Understood,
) {
    let unused = || variables.iter().filter(|variable| used.iter().flatten().all(|used| used.name != variable.name));
    let names = listed(unused().map(|variable| variable.name.as_str()));
    if !names.is_empty() {
        understood.notes.push(format!("Variables that were not used: {names}."));
    }
    let fitting =
        listed(unused().filter(|variable| variable.length() == Some(count)).map(|variable| variable.name.as_str()));
    if !fitting.is_empty() && used[1].is_none() && reading.labels.is_none() {
        understood
            .warn("unused-labels", format!("{fitting} has one value for each point. If it holds the labels, say so."));
    }
}
