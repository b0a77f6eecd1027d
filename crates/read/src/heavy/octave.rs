//! What Octave's `save -hdf5` writes. Each variable is a group with a `type` and a `value`, whose axes are in reverse order.

use crate::base::error::Result;
use crate::elements::cut_short;
use crate::sparse;
use crate::variable::{Budget, Content, Variable};
use std::collections::BTreeMap;

type Parts = BTreeMap<String, Variable>;

pub(super) fn variables(all: Vec<Variable>, budget: &mut Budget) -> Vec<Variable> {
    let mut parts: Parts = all.into_iter().map(|variable| (variable.name.clone(), variable)).collect();
    within(&mut parts, "", &|own, _| own.into(), budget)
}

/// The variables in the group that has this path. `named` makes a full name from a variable's own name and its number.
fn within(parts: &mut Parts, group: &str, named: &dyn Fn(&str, usize) -> String, budget: &mut Budget) -> Vec<Variable> {
    let own = |path: &String| {
        path.strip_prefix(group)?.strip_suffix("/type").filter(|own| !own.contains('/')).map(String::from)
    };
    let names: Vec<String> = parts
        .range(group.to_string()..)
        .take_while(|part| part.0.starts_with(group))
        .filter_map(|part| own(part.0))
        .collect();
    let mut one = |(own, k): (&String, usize)| {
        variable(parts, &format!("{group}{own}"), named(own, k), budget)
            .unwrap_or_else(|error| vec![Variable::unreadable(named(own, k), error)])
    };
    names.iter().zip(1..).flat_map(&mut one).collect()
}

fn variable(parts: &mut Parts, path: &str, name: String, budget: &mut Budget) -> Result<Vec<Variable>> {
    let (kind, inner) = (parts[&format!("{path}/type")].as_word().unwrap_or_default(), format!("{path}/value/"));
    if kind == "scalar struct" {
        return Ok(within(parts, &inner, &|own, _| format!("{name}.{own}"), budget));
    }
    if kind == "cell" {
        let cells = within(parts, &inner, &|_, k| format!("{name}{{{k}}}"), budget);
        return Ok(Variable::of_cells(name, cells));
    }
    if kind.starts_with("sparse") && !kind.contains("complex") {
        let part = |own: &str| {
            parts.get(&format!("{inner}{own}")).and_then(|part| part.content.doubles()).ok_or_else(cut_short)
        };
        let shape = [part("nr")?[0] as usize, part("nc")?[0] as usize];
        return Ok(vec![sparse::variable(name, shape, budget, || {
            sparse::expand(&part("cidx")?, &part("ridx")?, &part("data")?, false)
        })?]);
    }
    let Some(mut value) = parts.remove(&format!("{path}/value")) else {
        let content = Content::unusable("not a plain array of real numbers", "Save full(double(A)) instead.");
        return Ok(vec![Variable { name, shape: Vec::new(), column_major: true, content }]);
    };
    value.shape.reverse();
    Ok(vec![match value.content.doubles() {
        Some(codes) if kind.ends_with("string") => {
            Variable::of_characters(name, *value.shape.first().unwrap_or(&1), &codes)
        }
        _ => Variable { name, column_major: true, ..value },
    }])
}
