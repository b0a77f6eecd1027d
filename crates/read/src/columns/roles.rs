//! Decides what each column is: coordinates, the labels, the names, or none of these.

use super::profile::Guess;
use super::typed::Typed;
use crate::base::error::{Error, Result, fail};
use crate::field::Kind;
use crate::names::Hint;
use crate::{NONE, Reading, Understood, listed, quoted};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// Coordinates, for which its cells are taken as this kind.
    Value(Kind),
    Label,
    Name,
    Skipped,
}

/// What a format says about its columns.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks<'a> {
    /// The column of the points' names.
    pub(crate) index: Option<&'a str>,
    /// Whether the only text that repeats may be taken for the labels.
    pub(crate) is_table: bool,
    /// Whether the coordinates are elsewhere, so that these columns only describe the points.
    pub(crate) beside_points: bool,
}

/// A column by its name, with or without its file or group, or by its number from 1.
fn find(names: &[&str], wanted: &str) -> Result<usize> {
    let ends_so = |name: &&str| name.ends_with(&format!(": {wanted}")) || wanted.ends_with(&format!("/{name}"));
    let by_name = names.iter().position(|name| *name == wanted);
    let loosely = || names.iter().position(|name| name.eq_ignore_ascii_case(wanted)).or(names.iter().position(ends_so));
    let by_place =
        wanted.parse::<usize>().ok().filter(|place| (1..=names.len()).contains(place)).map(|place| place - 1);
    by_name.or_else(loosely).or(by_place).ok_or_else(|| {
        let menu = listed(names.iter().copied());
        let remedy = if menu.is_empty() { "Check its name.".into() } else { format!("The columns are {menu}.") };
        Error::new("bad-option", format!("There is no column or file {}. {remedy}", quoted(wanted)))
    })
}

/// For each numeric column that may not be a coordinate: what it seems to be, and whether we are sure.
fn guesses(columns: &[Typed], hints: &[Option<Hint>]) -> Vec<Option<(Guess, bool)>> {
    let numeric: Vec<usize> =
        (0..columns.len()).filter(|&k| columns[k].kind == Kind::Number && !columns[k].is_empty).collect();
    let profile = |k: usize| &columns[k].profile;
    let is_odd = 2 * numeric.iter().filter(|&&k| profile(k).is_whole()).count() < numeric.len();
    let total: f64 = numeric.iter().map(|&k| profile(k).squares).sum();
    let mut guesses = vec![None; columns.len()];
    for &k in numeric.iter().filter(|&&k| columns.len() > 2 || hints[k].is_some()) {
        let is_edge = numeric.len() > 2 && (Some(&k) == numeric.first() || Some(&k) == numeric.last());
        guesses[k] =
            profile(k).guess(hints[k], is_edge, is_odd, profile(k).squares / (total - profile(k).squares).max(0.0));
    }
    // Dates that are in order only count the rows.
    for (guess, column) in guesses.iter_mut().zip(columns).filter(|own| own.1.kind == Kind::Date) {
        *guess = (!column.profile.falls || !column.profile.rises).then_some((Guess::Time, true));
    }
    guesses
}

/// The roles that the user has given, and those of empty columns.
fn said(columns: &[Typed], names: &[&str], reading: &Reading) -> Result<Vec<Option<Role>>> {
    let mut roles: Vec<Option<Role>> = columns.iter().map(|column| column.is_empty.then_some(Role::Skipped)).collect();
    let places: HashMap<&str, usize> = names.iter().copied().zip(0..names.len()).rev().collect();
    let kept = |column: &Typed| Role::Value(if column.kind == Kind::Code { Kind::Category } else { column.kind });
    type RoleOf<'a> = &'a dyn Fn(&Typed) -> Role;
    let lists: [(&[String], RoleOf); 4] = [
        (&reading.skip, &|_| Role::Skipped),
        (&reading.keep, &kept),
        (&reading.categories, &|_| Role::Value(Kind::Category)),
        (&reading.words, &|_| Role::Value(Kind::Words)),
    ];
    for (list, role) in lists {
        for name in list {
            let k = places.get(name.as_str()).map_or_else(|| find(names, name), |&k| Ok(k))?;
            roles[k] = Some(role(&columns[k]));
        }
    }
    Ok(roles)
}

/// Decides the role of each column, and lists them in `understood`.
pub(crate) fn roles(
    columns: &[Typed],
    marks: Marks,
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Vec<Role>> {
    let names: Vec<&str> = columns.iter().map(|column| column.field.name.as_str()).collect();
    let mut hints: Vec<Option<Hint>> = columns.iter().map(|column| column.field.hint).collect();
    // A column named y usually holds the labels, but not if there is also one named x.
    if let [Some(_), Some(y)] = ["x", "y"].map(|axis| names.iter().position(|name| name.eq_ignore_ascii_case(axis))) {
        hints[y] = None;
    }
    let first = understood.columns.len();
    for (k, column) in columns.iter().enumerate() {
        let cells = &column.field.cells;
        let shown = (0..cells.len().min(3)).filter(|_| k < 3000 || !column.is_quantity());
        understood.columns.push((names[k].into(), if marks.beside_points { "skipped" } else { "value" }));
        understood.kinds.push(column.kind.name());
        understood.examples.push(shown.map(|i| cells.text(i).chars().take(80).collect()).collect());
    }
    let mut roles = said(columns, &names, reading)?;
    let given =
        |name: &Option<String>| name.as_deref().filter(|&name| name != NONE).map(|name| find(&names, name)).transpose();
    let label = given(&reading.labels)?;
    let index = names
        .iter()
        .position(|&name| Some(name) == marks.index)
        .filter(|&k| reading.names.is_none() && roles[k].is_none());
    let name = given(&reading.names)?.or(index).filter(|&k| Some(k) != label).inspect(|&k| roles[k] = Some(Role::Name));

    // The labels.
    let open = |roles: &[Option<Role>], test: &dyn Fn(usize) -> bool| {
        (0..roles.len()).filter(|&k| roles[k].is_none() && test(k)).collect::<Vec<_>>()
    };
    let guesses = guesses(columns, &hints);
    let is = |k: usize, kind: Kind| columns[k].kind == kind;
    let is_class = |k: usize| match hints[k] {
        Some(Hint::Label) => true,
        Some(Hint::Class | Hint::Group) if !columns[k].is_quantity() => {
            hints[k] == Some(Hint::Class) || is(k, Kind::Category)
        }
        _ => guesses[k] == Some((Guess::Class, true)),
    };
    let mut classes = open(&roles, &is_class);
    classes.sort_by_key(|&k| hints[k]);
    let repeating = open(&roles, &|k| marks.is_table && is(k, Kind::Category));
    let measured = open(&roles, &|k| columns[k].is_quantity() && !guesses[k].is_some_and(|guess| guess.1));
    let is_outside = |k: usize| {
        reading.numbers_only
            || marks.beside_points
            || measured.iter().all(|&j| j < k)
            || measured.iter().all(|&j| j > k)
    };
    let mut taken = |k: usize, what: &str| {
        understood.notes.push(format!("Column {} {what}.", quoted(names[k])));
        Some(k)
    };
    let label = match (&classes[..], &repeating[..]) {
        _ if reading.labels.is_some() => label,
        (&[_, k, ..], _) if hints[k] == Some(Hint::Label) => {
            fail!("ambiguous", "Row 1, column {} is a second column named label. Say which holds the labels.", k + 1)
        }
        (&[k, ..], _) if hints[k] == Some(Hint::Label) => Some(k),
        (&[k, ..], _) => taken(k, "looks like classes, and was taken as the labels"),
        (_, &[k]) if is_outside(k) && columns.len() > 1 => {
            taken(k, "has text that repeats, and was taken as the labels")
        }
        _ => None,
    };
    label.inspect(|&k| roles[k] = Some(Role::Label));

    // The coordinates. Texts are clustered by their words if there is little else.
    let is_usable = |k: usize| match columns[k].kind {
        _ if marks.beside_points || is_class(k) || guesses[k].is_some_and(|guess| guess.1) => false,
        Kind::Number => true,
        Kind::Words | Kind::Code => false,
        Kind::Category
            if hints[k] == Some(Hint::Identifier) || columns[k].texts().windows(2).all(|pair| pair[0] == pair[1]) =>
        {
            false
        }
        _ => !reading.numbers_only,
    };
    let mut kept = open(&roles, &is_usable);
    let is_alone =
        kept.len() < 2 && !roles.iter().any(|role| matches!(role, Some(Role::Value(kind)) if *kind != Kind::Words));
    let mut texts = open(&roles, &|k| is(k, Kind::Words) && is_alone && !marks.beside_points && !reading.numbers_only);
    if is_alone && (!texts.is_empty() || !reading.words.is_empty()) {
        kept = std::mem::take(&mut texts);
    }
    kept.iter().for_each(|&k| roles[k] = Some(Role::Value(columns[k].kind)));

    // The names.
    let identifies =
        |k: usize| guesses[k] == Some((Guess::Identifier, true)) || k == 0 && hints[k] == Some(Hint::Identifier);
    let is_text = |k: usize| is(k, Kind::Words) || is(k, Kind::Code) || is(k, Kind::Date);
    if name.is_none()
        && reading.names.is_none()
        && hints.first() == Some(&Some(Hint::Identifier))
        && kept.first() == Some(&0)
        && kept.len() > 1
    {
        roles[kept.remove(0)] = None;
    }
    let named =
        open(&roles, &|k| name.is_none() && reading.names.is_none() && !is_class(k) && (identifies(k) || is_text(k)));
    let best = named.iter().find(|&&k| !columns[k].is_quantity()).or(named.first());
    if let Some(&k) = best.or(name.as_ref().filter(|_| reading.names.is_none())) {
        roles[k] = taken(k, "was taken as the points' names").map(|_| Role::Name);
    }
    understood.labels = label.map(|k| names[k].into()).or(understood.labels.take());

    let empty = (0..names.len())
        .filter(|&k| columns[k].is_empty && roles[k] == Some(Role::Skipped) && names[k] != (k + 1).to_string());
    understood.note_of("Empty columns were left out", empty.map(|k| names[k]));
    let unused = open(&roles, &|_| true).into_iter();
    understood.note_of("Columns that look like no coordinates were left out", unused.map(|k| names[k]));
    kept.retain(|&k| is(k, Kind::Number));
    for &k in &kept {
        let fault = match guesses[k] {
            Some((Guess::Identifier, _)) => "may be an identifier",
            Some((Guess::Time, _)) => "may be a time stamp",
            Some(_) if label.is_none() => "may hold the classes",
            _ => continue,
        };
        let message = format!(
            "Column {} was kept as a coordinate, but it {fault}. Leave it out if it is no measurement.",
            quoted(names[k])
        );
        understood.warn("suspect-column", message);
        understood.suspects.push(first + k);
    }

    let roles: Vec<Role> = roles.into_iter().map(|role| role.unwrap_or(Role::Skipped)).collect();
    for (column, role) in understood.columns[first..].iter_mut().zip(&roles) {
        column.1 = match role {
            Role::Value(Kind::Category) => "category",
            Role::Value(Kind::Words) => "words",
            Role::Value(_) => "value",
            Role::Label => "label",
            Role::Name => "name",
            Role::Skipped => "skipped",
        };
    }
    Ok(roles)
}
