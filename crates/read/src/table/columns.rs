//! Decides what each column is: a coordinate, the labels, the names, or none of these.

use super::profile::Guess;
use super::sheet::PART;
use super::survey::Survey;
use crate::base::error::{Error, Result, fail};
use crate::names::{Hint, hint};
use crate::{NONE, Reading, Understood, listed, quoted};
use std::collections::HashMap;

/// A column gets a warning if its sum of squares is over this many times that of all the others together.
const OUTWEIGHS: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Value,
    Label,
    Name,
    Skipped,
}

/// What is known about the columns apart from their values.
pub(crate) struct Headings<'a> {
    pub(crate) names: Vec<String>,
    pub(crate) hints: Vec<Option<Hint>>,
    /// The column that the format marks as the points' names.
    pub(crate) index: Option<&'a str>,
    /// Whether the only text that repeats may be taken for the labels.
    pub(crate) is_table: bool,
    /// Whether the coordinates are elsewhere, so that these columns only describe the points.
    pub(crate) beside_points: bool,
}

impl Headings<'_> {
    /// `class` is the column that the file's format marks as the labels, if any.
    pub(super) fn of_header(header: Option<&[String]>, width: usize, class: Option<&str>) -> Self {
        let own = |k: usize| header.and_then(|names| names.get(k)).map(String::as_str);
        let hint_of = |k: usize| match own(k) {
            Some(name) if name.contains(PART) || name.is_empty() && k > 0 => None,
            Some(name) if Some(name) == class => Some(hint(name).unwrap_or(Hint::Class).min(Hint::Class)),
            name => name.and_then(hint),
        };
        let name = |k: usize| own(k).filter(|name| !name.is_empty()).map_or((k + 1).to_string(), Into::into);
        Self {
            names: (0..width).map(name).collect(),
            hints: (0..width).map(hint_of).collect(),
            index: None,
            is_table: true,
            beside_points: false,
        }
    }

    /// A column by its name, with or without its file or group, or by its number from 1.
    fn find(&self, wanted: &str) -> Result<usize> {
        let ends_so = |name: &String| name.ends_with(&format!(": {wanted}")) || wanted.ends_with(&format!("/{name}"));
        let by_name = [
            &(|name: &String| name == wanted) as &dyn Fn(&String) -> bool,
            &|name| name.eq_ignore_ascii_case(wanted),
            &ends_so,
        ];
        let by_place =
            wanted.parse::<usize>().ok().filter(|place| (1..=self.names.len()).contains(place)).map(|place| place - 1);
        by_name.iter().find_map(|test| self.names.iter().position(test)).or(by_place).ok_or_else(|| {
            let menu = listed(self.names.iter().map(String::as_str));
            let remedy = if menu.is_empty() { "Check its name.".into() } else { format!("The columns are {menu}.") };
            Error::new("bad-option", format!("There is no column or file {}. {remedy}", quoted(wanted)))
        })
    }

    /// For each column, whether it stands beside a vector that is the point. A vector far shorter than another does too.
    fn asides(&self) -> Vec<bool> {
        let vectors: Vec<Option<&str>> =
            self.names.iter().map(|name| name.split_once(PART).map(|parts| parts.0)).collect();
        let mut lengths = HashMap::new();
        vectors.iter().flatten().for_each(|&vector| *lengths.entry(vector).or_insert(0) += 1);
        let longest = lengths.values().max().copied().unwrap_or(0);
        vectors
            .iter()
            .map(|vector| self.beside_points || 8 * vector.map_or(0, |name| lengths[name]) < longest)
            .collect()
    }
}

impl Survey {
    /// For each numeric column that may not be a coordinate: what it seems to be, and whether we are sure.
    fn guesses(&self, hints: &[Option<Hint>]) -> Vec<Option<(Guess, bool)>> {
        let numeric: Vec<usize> =
            (0..hints.len()).filter(|&k| self.tallies[k].numbers > 0 && !self.tallies[k].is_text()).collect();
        let profile = |k: usize| &self.tallies[k].profile;
        let is_odd = 2 * numeric.iter().filter(|&&k| profile(k).is_whole()).count() < numeric.len();
        let total: f64 = numeric.iter().map(|&k| profile(k).squares).sum();
        let mut guesses = vec![None; hints.len()];
        for &k in numeric.iter().filter(|&&k| numeric.len() > 2 || hints[k].is_some()) {
            let is_edge = Some(&k) == numeric.first() || Some(&k) == numeric.last();
            guesses[k] =
                profile(k).guess(hints[k], is_edge, is_odd, profile(k).squares / (total - profile(k).squares).max(0.0));
        }
        guesses
    }

    /// Decides the role of each column, and lists them in `understood`.
    pub(crate) fn roles(
        &self,
        mut headings: Headings,
        reading: &Reading,
        understood: &mut Understood,
    ) -> Result<Vec<Role>> {
        // A column named y usually holds the labels, but not if there is also one named x.
        if let [Some(_), Some(y)] =
            ["x", "y"].map(|axis| headings.names.iter().position(|name| name.eq_ignore_ascii_case(axis)))
        {
            headings.hints[y] = None;
        }
        let (Headings { names, hints, .. }, first) = (&headings, understood.columns.len());
        understood
            .columns
            .extend(names.iter().map(|name| (name.clone(), if headings.beside_points { "skipped" } else { "value" })));
        understood.examples.extend(self.tallies.iter().map(|tally| tally.examples.clone()));
        let mut roles: Vec<Option<Role>> =
            self.tallies.iter().map(|tally| (tally.filled == 0).then_some(Role::Skipped)).collect();
        let places: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..names.len()).rev().collect();
        for (listed, role) in [(&reading.skip, Role::Skipped), (&reading.keep, Role::Value)] {
            for name in listed {
                roles[places.get(name.as_str()).map_or_else(|| headings.find(name), |&k| Ok(k))?] = Some(role);
            }
        }
        let said = |name: &Option<String>| {
            name.as_deref().filter(|&name| name != NONE).map(|name| headings.find(name)).transpose()
        };
        let (label, name) = (said(&reading.labels)?, said(&reading.names)?);
        let index = headings
            .index
            .and_then(|index| places.get(index))
            .filter(|&&k| reading.names.is_none() && roles[k].is_none());
        let name = name.or(index.copied()).filter(|&k| Some(k) != label).inspect(|&k| roles[k] = Some(Role::Name));

        let open = |roles: &[Option<Role>], test: &dyn Fn(usize) -> bool| {
            (0..roles.len()).filter(|&k| roles[k].is_none() && test(k)).collect::<Vec<_>>()
        };
        let (guesses, is_text, repeats) =
            (self.guesses(hints), |k: usize| self.tallies[k].is_text(), |k: usize| self.tallies[k].repeats());
        let is_class = |k: usize| match hints[k] {
            Some(Hint::Label) => true,
            Some(Hint::Class | Hint::Group) if is_text(k) => hints[k] == Some(Hint::Class) || repeats(k),
            _ => guesses[k] == Some((Guess::Class, true)),
        };
        let mut classes = open(&roles, &is_class);
        classes.sort_by_key(|&k| hints[k]);
        let repeating =
            open(&roles, &|k| headings.is_table && is_text(k) && repeats(k) && !self.tallies[k].has_dates());
        let mut taken = |k: usize, what: &str| {
            understood.notes.push(format!("Column {} {what}.", quoted(&names[k])));
            Some(k)
        };
        let label = match (&classes[..], &repeating[..]) {
            _ if reading.labels.is_some() => label,
            (&[_, k, ..], _) if hints[k] == Some(Hint::Label) => {
                fail!(
                    "ambiguous",
                    "Row 1, column {} is a second column named label. Say which holds the labels.",
                    k + 1
                )
            }
            (&[k, ..], _) if hints[k] == Some(Hint::Label) => Some(k),
            (&[k, ..], _) => taken(k, "looks like classes, and was taken as the labels"),
            (_, &[k]) => taken(k, "has text that repeats, and was taken as the labels"),
            _ => None,
        };
        label.inspect(|&k| roles[k] = Some(Role::Label));
        let identifies =
            |k: usize| guesses[k] == Some((Guess::Identifier, true)) || k == 0 && hints[k] == Some(Hint::Identifier);
        let named = open(&roles, &|k| {
            name.is_none() && reading.names.is_none() && !is_class(k) && (identifies(k) || is_text(k) && !repeats(k))
        });
        if let Some(&k) =
            named.iter().find(|&&k| is_text(k)).or(named.first()).or(name.as_ref().filter(|_| reading.names.is_none()))
        {
            roles[k] = taken(k, "was taken as the points' names").map(|_| Role::Name);
        }
        understood.labels = label.map(|k| names[k].clone()).or(understood.labels.take());

        let asides = headings.asides();
        let unused =
            open(&roles, &|k| is_text(k) || is_class(k) || asides[k] || guesses[k].is_some_and(|guess| guess.1));
        unused.iter().for_each(|&k| roles[k] = Some(Role::Skipped));
        let kept = open(&roles, &|_| true);
        let total: f64 = kept.iter().map(|&k| self.tallies[k].profile.squares).sum();
        for &k in &kept {
            let squares = self.tallies[k].profile.squares;
            let fault = match guesses[k] {
                Some((Guess::Identifier, _)) => "may be an identifier",
                Some((Guess::Time, _)) => "may be a time stamp",
                Some(_) if label.is_none() => "may hold the classes",
                _ if kept.len() > 2 && squares > OUTWEIGHS * (total - squares) => "outweighs all the others",
                _ => continue,
            };
            let message = format!(
                "Column {} was kept as a coordinate, but it {fault}. Leave it out if it is no measurement.",
                quoted(&names[k])
            );
            understood.warn("suspect-column", message);
            understood.suspects.push(first + k);
        }
        let empty = (0..names.len()).filter(|&k| self.tallies[k].filled == 0 && names[k] != (k + 1).to_string());
        understood.note_of(
            "Columns that look like no coordinates were left out",
            unused.iter().copied().chain(empty).map(|k| names[k].as_str()),
        );

        let roles: Vec<Role> = roles.into_iter().map(|role| role.unwrap_or(Role::Value)).collect();
        for (column, &role) in understood.columns[first..].iter_mut().zip(&roles) {
            column.1 = ["value", "label", "name", "skipped"][role as usize];
        }
        Ok(roles)
    }
}
