//! From variables to points and labels, in a file whose format does not say which is which. They are told apart by their
//! names and shapes.

use super::columns::Marks;
use super::field::{FEW, Field, repeat};
use super::frame;
use super::names::{Hint, hint};
use super::variable::{Content, Variable, menu, named, spelled};
use super::{Dataset, Image, NONE, Orientation, Reading, Understood, listed, quoted};
use crate::Points;
use crate::base::error::{Result, fail};

/// The usual names, the likeliest first. Letter case is ignored.
const DATA_NAMES: [&str; 9] = ["fea", "x", "data", "points", "features", "images", "embeddings", "x_train", "y"];
const LABEL_NAMES: [&str; 10] = ["gnd", "label", "labels", "truth", "target", "targets", "gt", "s", "y", "y_train"];
const COLUMN_NAMES: &str = "feature_names";
/// A name with one of these in it is that of a spectral cube.
const CUBE_NAMES: [&str; 9] = ["cube", "hsi", "scene", "corrected", "pavia", "salinas", "pines", "ksc", "botswana"];

fn by_name<'a>(variables: impl Iterator<Item = &'a Variable<'a>> + Clone, names: &[&str]) -> Option<&'a Variable<'a>> {
    names.iter().find_map(|name| {
        variables
            .clone()
            .filter(|variable| variable.own_name().eq_ignore_ascii_case(name))
            .min_by_key(|variable| variable.name.len())
    })
}

/// The variable that its name, its shape and its values mark as the labels of `data`.
fn choose_labels<'a>(variables: &'a [Variable<'a>], data: &Variable) -> Option<&'a Variable<'a>> {
    let is_named = |variable: &&Variable| {
        by_name([*variable].into_iter(), &LABEL_NAMES).is_some()
            || hint(variable.own_name()).is_some_and(|hint| hint <= Hint::Group)
    };
    let fits = |variable: &&Variable| match variable.labels() {
        Ok(labels) if labels.len() > 1 && data.shape.contains(&labels.len()) => {
            // A few labels may all differ. But only values that repeat are evidence for turning the data.
            let are_whole = labels.iter().all(|label| !label.parse().is_ok_and(|x: f64| x.fract() != 0.0));
            repeat(&labels) || labels.len() <= FEW && are_whole && labels.len() == data.shape[0]
        }
        Ok(_) => false,
        Err(_) => variable.is_map_of(data),
    };
    let found: Vec<&Variable> =
        variables.iter().filter(|variable| variable.name != data.name).filter(is_named).filter(fits).collect();
    by_name(found.iter().copied(), &LABEL_NAMES)
        .or(found.iter().copied().min_by_key(|variable| hint(variable.own_name())))
}

pub(super) fn choose_data<'a>(variables: &'a [Variable<'a>], reading: &Reading) -> Result<&'a Variable<'a>> {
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
        (None, []) => {
            // One column of numbers is data too.
            let vectors = variables.iter().filter(|variable| variable.is_numbers() && variable.length() > Some(1));
            let unnamed = vectors.clone().find(|&variable| by_name([variable].into_iter(), &LABEL_NAMES).is_none());
            let column = by_name(vectors.clone(), &DATA_NAMES[..8]).or(unnamed).or(vectors.clone().next());
            match (matrices.clone().next(), column, variables.first()) {
                (None, Some(column), _) => Ok(column),
                (Some(variable), ..) | (.., Some(variable)) => Err(variable.refusal()),
                _ => fail!("empty-input", "The file holds no variable. Save the points in it."),
            }
        }
        _ => {
            fail!("ambiguous", "Several variables could hold the points. Choose the variable from {}.", menu(variables))
        }
    }
}

/// Whether a file holds nothing but a map of labels for one of these cubes.
pub(super) fn is_map(variables: &[Variable], cubes: &[Variable]) -> bool {
    matches!(variables, [only] if cubes.iter().any(|cube| only.is_map_of(cube)))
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
) -> Result<Dataset> {
    understood.variables = variables.iter().map(|variable| (variable.name.clone(), variable.description())).collect();
    let data = choose_data(&variables, reading)?;
    understood.variable = Some(data.name.clone());
    let column = [data.shape.iter().product(), 1];
    let is_column = data.shape.len() == 1 || from_matlab && data.is_vector() && reading.variable.is_none();
    let shape = if is_column { &column } else { &data.shape[..] };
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
    let all: Vec<usize> = (0..data.shape.len()).collect();
    let mut dataset = Dataset::new(match orientation {
        _ if !is_column => data.gather(&across, &within)?,
        Orientation::Columns => data.gather(&[], &all)?,
        _ => data.gather(&all, &[])?,
    });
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
    dataset.columns = variables.iter().find_map(|variable| match &variable.content {
        Content::Words(words) if variable.name == COLUMN_NAMES && words.len() == dataset.points.dimension() => {
            Some(words.clone())
        }
        _ => None,
    });
    if orientation == Orientation::Pixels {
        let pixels: Vec<_> = (0..dataset.points.count()).map(|i| [i / shape[1], i % shape[1]]).collect();
        let name = |[row, column]: &[usize; 2]| format!("row {}, column {}", row + 1, column + 1);
        dataset.names = Some(pixels.iter().map(name).collect());
        dataset.pixels = Some(pixels);
    }
    let is_spare =
        |variable: &&Variable| ![&data.name, truth.map_or(&data.name, |truth| &truth.name)].contains(&&variable.name);
    let spare: Vec<&Variable> =
        variables.iter().filter(is_spare).filter(|own| own.name != COLUMN_NAMES || dataset.columns.is_none()).collect();
    describe(&mut dataset, &spare, truth.is_none(), reading, understood)?;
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
fn label_pixels(dataset: &mut Dataset, map: &Points, understood: &mut Understood) -> Result<()> {
    dataset.set_labels(&map.values().iter().map(|&label| spelled(label)).collect::<Vec<_>>())?;
    let labelled: Vec<usize> = (0..map.count()).filter(|&i| map.values()[i].abs() > 0.0).collect();
    if labelled.len() < map.count() {
        let count = map.count() - labelled.len();
        understood
            .notes
            .push(format!("{count} unlabelled pixel(s), marked 0, were left out. Reading without labels keeps them."));
    }
    dataset.keep(&labelled)
}

/// Of the `spare` variables, those with a value for each point name or describe the points. The others get a note.
fn describe(
    dataset: &mut Dataset,
    spare: &[&Variable],
    lacks_labels: bool,
    reading: &Reading,
    understood: &mut Understood,
) -> Result<()> {
    let field = |variable: &&Variable| Field::of_variable(&variable.name, variable, dataset.points.count());
    let fields: Vec<Field> = spare.iter().filter_map(field).collect();
    let unused = || spare.iter().copied().filter(|variable| fields.iter().all(|field| field.name != variable.name));
    understood.note_of("Variables that were not used", unused().map(|variable| variable.name.as_str()));
    if lacks_labels && reading.labels.is_none() {
        let fitting =
            listed(fields.iter().filter(|field| repeat(&field.cells.texts())).map(|field| field.name.as_str()));
        let misfit = by_name(unused().filter(|variable| variable.length() > Some(1)), &LABEL_NAMES[..7]);
        if let Some(Variable { name, shape, .. }) = misfit {
            let (length, count) = (shape.iter().product::<usize>(), dataset.points.count());
            understood.warn(
                "unused-labels",
                format!(
                    "{} has {length} values for {count} points, so it was not taken as the labels. Check it.",
                    quoted(name)
                ),
            );
        } else if !fitting.is_empty() {
            understood.warn(
                "unused-labels",
                format!("{fitting} has one value for each point. If it holds the labels, say so."),
            );
        }
    }
    let index = fields.iter().map(|field| field.name.as_str()).find(|&name| name == "names");
    frame::describe(
        dataset,
        &fields,
        Marks { index, ..Marks::default() },
        &Reading { labels: Some(NONE.into()), ..reading.clone() },
        understood,
    )
}
