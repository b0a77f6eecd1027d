//! From the variables of a NumPy or MATLAB file to points and labels.

use super::variable::{Content, Variable};
use super::{Dataset, Image, NONE, Orientation, Reading, Understood, listed, matlab, quoted};
use crate::Points;
use crate::base::error::{Error, Result, fail};
use crate::base::parameters::short;

/// The usual names, the likeliest first. Letter case is ignored.
const DATA_NAMES: [&str; 8] = ["fea", "x", "data", "points", "features", "images", "x_train", "y"];
const LABEL_NAMES: [&str; 9] = ["gnd", "label", "labels", "truth", "target", "targets", "s", "y", "y_train"];

impl Variable {
    fn is_vector(&self) -> bool {
        self.shape.iter().filter(|&&size| size > 1).count() <= 1
    }

    /// The length, if it could hold labels.
    fn length(&self) -> Option<usize> {
        let usable = !matches!(self.content, Content::Unusable(..));
        (usable && self.is_vector()).then(|| self.shape.iter().product())
    }

    fn description(&self) -> String {
        let shape = self.shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" × ");
        if let Content::Unusable(what, _) = self.content { what.into() } else { shape }
    }

    fn refusal(&self) -> Error {
        let (what, error) = match &self.content {
            Content::Unusable(what, error) => (*what, error.clone()),
            _ => (
                "not of the right shape or type",
                Error::new("bad-file", "Points need a matrix of numbers, and labels a vector."),
            ),
        };
        Error::new(error.code, format!("{} is {what}. {}", quoted(&self.name), error.message))
    }

    fn labels(&self) -> Result<Vec<String>> {
        match &self.content {
            Content::Words(words) => Ok(words.clone()),
            Content::Numbers(values) if self.is_vector() => match values.iter().position(|value| !value.is_finite()) {
                Some(at) => fail!("not-finite", "Label {} of {} is missing. Fill it in.", at + 1, quoted(&self.name)),
                None => Ok(values.iter().map(|&value| short(value + 0.0)).collect()),
            },
            _ => Err(self.refusal()),
        }
    }

    /// Points along the axes `across`, with coordinates along the axes `within`, each slowest first.
    fn gather(&self, across: &[usize], within: &[usize]) -> Result<Points> {
        let Content::Numbers(values) = &self.content else { return Err(self.refusal()) };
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
        let mut gathered = Vec::with_capacity(starts.len() * steps.len());
        starts.iter().for_each(|start| gathered.extend(steps.iter().map(|step| values[start + step])));
        Points::new(gathered, steps.len())
    }
}

fn by_name<'a>(variables: impl Iterator<Item = &'a Variable> + Clone, names: &[&str]) -> Option<&'a Variable> {
    names.iter().find_map(|name| variables.clone().find(|variable| variable.name.eq_ignore_ascii_case(name)))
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
    let usable: Vec<_> = matrices.clone().filter(|variable| matches!(variable.content, Content::Numbers(_))).collect();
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

/// The labels in a file that holds nothing but labels.
pub(super) fn labels_among(variables: &[Variable], count: usize) -> Result<Vec<String>> {
    let fitting = variables.iter().filter(|variable| variable.length() == Some(count));
    match (by_name(fitting.clone(), &LABEL_NAMES), &fitting.collect::<Vec<_>>()[..], variables) {
        (Some(variable), ..) | (None, &[variable], _) | (None, _, [variable]) => variable.labels(),
        _ => fail!("ambiguous", "It is not clear which of {} holds the labels. Save that one alone.", menu(variables)),
    }
}

pub(super) fn interpret(variables: Vec<Variable>, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    understood.variables = variables.iter().map(|variable| (variable.name.clone(), variable.description())).collect();
    let data = choose_data(&variables, reading)?;
    understood.variable = Some(data.name.clone());
    let (shape, from_matlab) = (&data.shape[..], understood.format == matlab::FORMAT);
    let truth = match reading.labels.as_deref() {
        Some(NONE) => None,
        Some(name) => Some(named(&variables, name)?),
        None => by_name(variables.iter().filter(|variable| variable.length() > Some(1)), &LABEL_NAMES),
    };
    understood.labels = truth.map(|truth| truth.name.clone());
    let Some(last) = shape.len().checked_sub(1).filter(|&last| last > 0) else { return Err(data.refusal()) };
    let labelled = |axis: usize| truth.and_then(Variable::length) == Some(shape[axis]);

    let is_motion = reading.points.is_none() && matches!(shape, [3, _, _]) && (labelled(1) || data.name == "x");
    let orientation = reading.points.unwrap_or(match last {
        _ if is_motion || labelled(0) => Orientation::Rows,
        _ if labelled(last) => Orientation::Columns,
        2.. if from_matlab => Orientation::People,
        _ => Orientation::Rows,
    });
    understood.points = Some(orientation).filter(|_| !is_motion);
    let (across, within): (Vec<usize>, Vec<usize>) = match orientation {
        _ if is_motion => (vec![1], vec![2, 0]),
        Orientation::Rows => (vec![0], (1..=last).collect()),
        Orientation::Columns => (vec![last], (0..last).collect()),
        Orientation::People if last >= 2 => (vec![last, last - 1], (0..last - 1).collect()),
        Orientation::People => {
            fail!("bad-option", "Pixels × images × people needs three axes. Choose rows or columns.")
        }
    };
    let mut dataset = Dataset::new(data.gather(&across, &within)?);
    if is_motion {
        // Of each frame's homogeneous coordinates, the third is the constant 1.
        let tracks = &dataset.points;
        dataset.points = Points::from_fn(shape[1], 2 * shape[2], |i, j| tracks.row(i)[j / 2 * 3 + j % 2]);
        dataset.tracks = true;
    } else if let [down, along] = within[..] {
        dataset.image = Some(Image { width: shape[along], height: shape[down], column_major: false });
    } else {
        dataset.image = Image::guess(&dataset.points, from_matlab);
    }
    if let Some(truth) = truth {
        dataset.set_labels(&truth.labels()?)?;
    } else if orientation == Orientation::People && reading.labels.is_none() {
        dataset.set_labels(
            &(0..dataset.points.count()).map(|i| (i / shape[last - 1] + 1).to_string()).collect::<Vec<_>>(),
        )?;
        understood.labels = Some("the last axis".into());
    }

    let layout = match orientation {
        _ if is_motion => "as 3 × tracks × frames",
        Orientation::Rows => "with one point a row",
        Orientation::Columns => "with the points along its last axis",
        Orientation::People => "as pixels × images × people",
    };
    if variables.len() > 1 || last > 1 {
        let labels = truth.map_or_else(String::new, |truth| format!(", and {} as the labels", quoted(&truth.name)));
        understood.notes.push(format!("{} ({}) was read {layout}{labels}.", quoted(&data.name), data.description()));
    }
    Ok(dataset)
}
