//! What Octave's `save -hdf5` writes. Each variable is a group with a `type` and a `value`, whose axes are in reverse order.

use crate::base::error::Result;
use crate::elements::cut_short;
use crate::variable::{Content, Variable};
use crate::{Limits, sparse};
use std::collections::BTreeMap;

type Parts = BTreeMap<String, Variable<'static>>;

pub(super) fn variables(all: Vec<Variable<'static>>, limits: Limits) -> Vec<Variable<'static>> {
    let mut parts: Parts = all.into_iter().map(|variable| (variable.name.clone(), variable)).collect();
    within(&mut parts, "", &|own, _| own.into(), limits)
}

/// The variables in the group that has this path. `named` makes a full name from a variable's own name and its number.
fn within(
    parts: &mut Parts,
    group: &str,
    named: &dyn Fn(&str, usize) -> String,
    limits: Limits,
) -> Vec<Variable<'static>> {
    let own = |path: &String| {
        path.strip_prefix(group)?.strip_suffix("/type").filter(|own| !own.contains('/')).map(String::from)
    };
    let names: Vec<String> = parts
        .range(group.to_string()..)
        .take_while(|part| part.0.starts_with(group))
        .filter_map(|part| own(part.0))
        .collect();
    let mut one = |(own, k): (&String, usize)| {
        variable(parts, &format!("{group}{own}"), named(own, k), limits)
            .unwrap_or_else(|error| vec![Variable::unreadable(named(own, k), error)])
    };
    names.iter().zip(1..).flat_map(&mut one).collect()
}

fn variable(parts: &mut Parts, path: &str, name: String, limits: Limits) -> Result<Vec<Variable<'static>>> {
    let (kind, inner) = (parts[&format!("{path}/type")].as_word().unwrap_or_default(), format!("{path}/value/"));
    if kind == "scalar struct" {
        return Ok(within(parts, &inner, &|own, _| format!("{name}.{own}"), limits));
    }
    if kind == "cell" {
        let cells = within(parts, &inner, &|_, k| format!("{name}{{{k}}}"), limits);
        return Ok(Variable::of_cells(name, cells));
    }
    if kind.starts_with("sparse") && !kind.contains("complex") {
        let part = |own: &str| parts.get(&format!("{inner}{own}")).ok_or_else(cut_short)?.doubles();
        let shape = [part("nr")?[0] as usize, part("nc")?[0] as usize];
        let entries = sparse::expand(&part("cidx")?, &part("ridx")?, &part("data")?, false);
        return Ok(vec![sparse::variable(name, shape, limits, move || entries.clone())]);
    }
    let Some(mut value) = parts.remove(&format!("{path}/value")) else {
        let content = Content::unusable("not a plain array of real numbers", "Save full(double(A)) instead.");
        return Ok(vec![Variable { name, shape: Vec::new(), column_major: true, content }]);
    };
    value.shape.reverse();
    Ok(vec![match value.is_numbers() && kind.ends_with("string") {
        true => Variable::of_characters(name, *value.shape.first().unwrap_or(&1), &value.doubles()?),
        false => Variable { name, column_major: true, ..value },
    }])
}
