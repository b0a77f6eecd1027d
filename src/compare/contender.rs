//! The rows of a table: each is a method with its own settings.

use crate::base::declared::Declared;
use crate::base::error::{Result, fail};
use crate::pipeline::Triplets;
use crate::{Matrix, Method, Options};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Options as a command line has them: each a name and a text.
pub type Texts = Vec<(String, String)>;

/// What a user's own method gives.
pub enum Found {
    Labels(Vec<usize>),
    /// The weights of a graph, which we cut.
    Graph(Triplets),
}

/// It gets the points, the number of clusters if that is told, and a seed.
type Own = Arc<dyn Fn(&Arc<Matrix>, Option<usize>, u32) -> Result<Found> + Send + Sync>;

#[derive(Clone, Serialize, Deserialize)]
pub struct Contender {
    pub name: String,
    pub options: Options,
    /// The option that is swept, and its value in this row.
    #[serde(default)]
    pub swept: Option<(String, String)>,
    /// If there is one, only the number of clusters and the seed of the options count.
    #[serde(skip)]
    pub own: Option<Own>,
}

/// Each of the `rows` is a method and its own options, as in "reweighted name=mine weights=exp(-10 * abs(c))". Of the
/// `shared` options it gets those that it takes. A `sweep`, as in "lambda=0.01,0.1", repeats each row that takes that option.
///
/// # Errors
/// If a method or an option is unknown, or a value is out of range.
pub fn contenders(rows: &[String], shared: &Texts, sweep: Option<&str>) -> Result<Vec<Contender>> {
    Options::from_texts(shared)?.check_ranges()?;
    let (swept, values) = sweep.map_or(("", ""), |sweep| sweep.split_once('=').unwrap_or((sweep, "")));
    let swept = swept.trim().replace('-', "_");
    let mut all: Vec<Contender> = Vec::new();
    for row in rows {
        let (method, mut own) = parse(row)?;
        let named = own.iter().position(|option| option.0 == "name").map(|place| own.remove(place).1);
        let mut name = named.unwrap_or(method.name().into());
        if all.iter().any(|earlier| earlier.name == name) {
            name =
                format!("{name} ({})", 1 + all.iter().filter(|earlier| earlier.options.method == Some(method)).count());
        }
        // A σ is meant for the methods that need one. It would stop `omp` early.
        let is_meant = |option: &str| if option == "sigma" { method.needs_sigma() } else { method.takes(option) };
        let mut texts: Texts = shared.iter().filter(|option| is_meant(&option.0)).cloned().collect();
        texts.push(("method".into(), method.name().into()));
        texts.extend(own);
        let is_swept = sweep.is_some() && is_meant(&swept);
        for value in if is_swept { values.split(',').map(|value| Some(value.trim())).collect() } else { vec![None] } {
            let swept = value.map(|value| (swept.clone(), value.to_string()));
            let mut options = Options::from_texts(&[&texts, swept.as_slice()].concat())?;
            options.auto_sigma |= method.needs_sigma() && options.sigma.is_none();
            options.rule()?;
            all.push(Contender { name: name.clone(), options, swept, own: None });
        }
    }
    if sweep.is_some() && all.iter().all(|contender| contender.swept.is_none()) {
        fail!(
            "bad-option",
            "None of these methods takes {swept}. Sweep one of their options, as in lambda=0.01,0.1,1."
        );
    }
    Ok(all)
}

fn parse(row: &str) -> Result<(Method, Texts)> {
    let mut words = row.split_whitespace();
    let method: Method = words.next().unwrap_or_default().parse()?;
    let mut options = Texts::new();
    for word in words {
        match (word.split_once('='), options.last_mut()) {
            (Some((name, text)), _) => options.push((name.replace('-', "_"), text.into())),
            (None, Some((name, text))) if name == "weights" || name == "name" => *text += &format!(" {word}"),
            _ => fail!("bad-option", "Write each setting of {} as option=value, and not as \"{word}\".", method.name()),
        }
    }
    let is_known = |name: &str| Options::settings().iter().any(|setting| setting.name == name);
    if let Some((name, _)) = options.iter().find(|option| is_known(&option.0) && !method.takes(&option.0)) {
        fail!("bad-option", "The method {} does not take {name}. Leave it out of that row.", method.name());
    }
    Ok((method, options))
}
