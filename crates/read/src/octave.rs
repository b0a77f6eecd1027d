//! Octave's own text format, which its `save` writes unless told otherwise.

use super::elements::cut_short;
use super::format::{Format, Opened};
use super::variable::{Content, Variable, size_of, stored};
use super::{Limits, sparse};
use crate::base::error::Result;
use std::iter::Peekable;
use std::str::Lines;

pub(super) const FORMAT: Format = Format {
    name: "Octave text file",
    is: |input| is_octave(input.head()),
    open: |input, _| Ok(Opened::Variables(read(input.text, input.reading.limits)?, true)),
};
const DEEPEST: usize = 8;

fn is_octave(head: &str) -> bool {
    let mut lines = head.lines().skip_while(|line| line.starts_with("# Created by"));
    lines.next().is_some_and(|line| line.starts_with("# name: "))
        && lines.next().is_some_and(|line| line.starts_with("# type: "))
}

struct Parser<'a>(Peekable<Lines<'a>>);

impl<'a> Parser<'a> {
    /// The value on the next line, if that is `# key: value`.
    fn field(&mut self, key: &str) -> Option<&'a str> {
        while self.0.next_if(|line| line.trim().is_empty()).is_some() {}
        let value = self.0.peek()?.strip_prefix("# ")?.strip_prefix(key)?.strip_prefix(':')?.trim();
        self.0.next();
        Some(value)
    }

    fn size(&mut self, key: &str) -> Option<usize> {
        self.field(key)?.parse().ok()
    }

    /// The words up to the next header.
    fn words(&mut self) -> impl Iterator<Item = &'a str> {
        std::iter::from_fn(|| self.0.next_if(|line| !line.starts_with('#'))).flat_map(str::split_whitespace)
    }

    fn numbers(&mut self) -> Result<Vec<f64>> {
        self.words()
            .map(|word| if word == "NA" { Ok(f64::NAN) } else { word.parse().map_err(|_| cut_short()) })
            .collect()
    }

    /// The shape, and whether the values lie column after column.
    fn shape(&mut self) -> Result<(Vec<usize>, bool)> {
        if self.size("ndims").is_some() {
            let sizes = self
                .0
                .next()
                .unwrap_or_default()
                .split_whitespace()
                .take(32)
                .map(|size| size.parse().map_err(|_| cut_short()));
            return Ok((sizes.collect::<Result<_>>()?, true));
        }
        Ok((vec![self.size("rows").unwrap_or(1), self.size("columns").unwrap_or(1)], false))
    }

    /// Reads the next variable, or each part of a struct or cell array. `named` turns its own name into the full one,
    /// such as `S.X`.
    fn variable(
        &mut self,
        named: &dyn Fn(&str) -> String,
        depth: usize,
        limits: Limits,
    ) -> Result<Vec<Variable<'static>>> {
        let name = named(self.field("name").filter(|_| depth < DEEPEST).ok_or_else(cut_short)?);
        let kind = self.field("type").ok_or_else(cut_short)?.trim_start_matches("global ");
        if kind.ends_with("string") && self.0.peek().is_some_and(|line| line.starts_with("# elements")) {
            let count = self.size("elements").ok_or_else(cut_short)?;
            let word = |_| self.size("length").and_then(|_| self.0.next()).map(|line| line.trim_end().into());
            return Ok(vec![Variable::words(name, (0..count).map(word).collect::<Option<_>>().ok_or_else(cut_short)?)]);
        }
        self.size("nnz");
        let (shape, column_major) = self.shape()?;
        let content = match kind {
            "scalar struct" | "cell" => {
                let (is_cell, mut parts) = (kind == "cell", Vec::new());
                for k in
                    1..=if is_cell { size_of(&shape) as usize } else { self.size("length").ok_or_else(cut_short)? }
                {
                    let named = |own: &str| if is_cell { format!("{name}{{{k}}}") } else { format!("{name}.{own}") };
                    parts.extend(self.variable(&named, depth + 1, limits)?);
                }
                return Ok(if is_cell { Variable::of_cells(name, parts) } else { parts });
            }
            "sparse matrix" | "sparse bool matrix" if shape.len() == 2 => {
                let numbers = self.numbers()?;
                let entry = |&[row, column, value]: &[f64; 3]| [row - 1.0, column - 1.0, value];
                let entries = move || Ok(numbers.as_chunks().0.iter().map(entry).collect());
                return Ok(vec![sparse::variable(name, [shape[0], shape[1]], limits, entries)]);
            }
            _ if ["complex", "diagonal", "permutation"].iter().all(|word| !kind.contains(word))
                && ["matrix", "scalar", "bool"].iter().any(|word| kind.ends_with(word)) =>
            {
                let values = self.numbers()?;
                if values.len() as f64 != size_of(&shape) {
                    return Err(cut_short());
                }
                Content::later(size_of(&shape), limits, move || stored(values.len() as f64, values.iter().copied()))
            }
            _ => {
                while self.0.next_if(|line| !line.starts_with("# name: ")).is_some() {}
                Content::unusable("not a plain array of real numbers", "Save full(double(A)) instead.")
            }
        };
        Ok(vec![Variable { name, shape, column_major, content }])
    }
}

fn read(text: &str, limits: Limits) -> Result<Vec<Variable<'static>>> {
    let (mut parser, mut variables) = (Parser(text.lines().peekable()), Vec::new());
    loop {
        while parser.0.next_if(|line| !line.starts_with("# name: ")).is_some() {}
        if parser.0.peek().is_none() {
            return Ok(variables);
        }
        variables.extend(parser.variable(&|name| name.into(), 0, limits)?);
    }
}
