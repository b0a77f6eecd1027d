//! A user's rule for the weights, such as `exp(-10 * abs(c))`. It is read as arithmetic, and never run as code.

use crate::base::error::{Error, Result, fail};
use crate::base::parameters::short;
use std::sync::Arc;

/// The most characters of a formula. This also bounds how deeply it can nest.
const LONGEST: usize = 120;

const NAMES: &str = "The names are c and eps, and the functions abs, exp, log, sqrt, tanh, min and max.";

/// A formula in the coefficient `c` and the constant `eps`, as the steps that work it out.
#[derive(Clone, Debug)]
pub struct Formula {
    /// In ASCII.
    text: Arc<str>,
    /// In postfix order, each with its place in the text.
    steps: Arc<[(usize, Step)]>,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Number(f64),
    Coefficient,
    Epsilon,
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

/// What a formula gave, and the places that explain a result that cannot be a weight.
#[derive(Default)]
struct Evaluation {
    value: f64,
    first_undefined: Option<usize>,
    last_turned_negative: usize,
}

impl Formula {
    /// The paper's weight (1.4).
    pub const PAPER: &str = "eps / (abs(c) + eps)";

    /// Reads a formula of numbers, names, brackets and the signs + − * / ^ < >. A comparison gives 1 or 0.
    ///
    /// # Errors
    /// If it is too long or has a mistake. The message points at the place.
    pub fn new(text: &str) -> Result<Self> {
        let plain = |letter: char| match letter {
            'ε' => "eps".into(),
            '−' => "-".into(),
            '×' | '·' => "*".into(),
            _ if letter.is_whitespace() => " ".into(),
            _ if letter.is_ascii_graphic() => letter.to_string(),
            _ => "?".into(),
        };
        let text: String = text.trim().chars().map(plain).collect();
        if text.len() > LONGEST {
            fail!("bad-option", "The weights have {} characters. Shorten them to {LONGEST}.", text.len());
        }
        let mut parser = Parser { text: &text, at: 0, steps: Vec::new() };
        parser.operations(0)?;
        match parser.peek() {
            None => Ok(Self { steps: parser.steps.into(), text: text.into() }),
            Some(b')') => Err(mistake(&text, parser.at, "a bracket closes that was never opened", "Remove it.")),
            Some(_) => Err(mistake(&text, parser.at, "a sign is missing", "The signs are + - * / ^ < >, as in 2 * c.")),
        }
    }

    /// The weight for the coefficient `c`.
    ///
    /// # Errors
    /// If it is negative or not finite, or if it is 0 for c = 0, where it would make all other points free.
    pub fn weight(&self, c: f64, epsilon: f64) -> Result<f64> {
        let Evaluation { value: weight, first_undefined, last_turned_negative } = self.evaluate(c, epsilon);
        let at = || format!("at c = {}", short(c));
        match weight {
            _ if !weight.is_finite() => {
                let remedy = "Keep what you divide by, or take the log or root of, above 0, as in abs(c) + eps.";
                Err(mistake(
                    &self.text,
                    first_undefined.unwrap_or(0),
                    &format!("the result is not finite {}", at()),
                    remedy,
                ))
            }
            _ if weight < 0.0 => {
                let remedy = "A weight is a price, and c may have either sign. Use abs(c), or max(0, …).";
                Err(mistake(&self.text, last_turned_negative, &format!("the result turns negative {}", at()), remedy))
            }
            _ if weight == 0.0 && c == 0.0 => {
                let remedy = "Every point that the step before left out would be free. Add a constant, such as eps.";
                Err(mistake(&self.text, 0, "the result is 0 at c = 0", remedy))
            }
            _ => Ok(weight),
        }
    }

    fn evaluate(&self, c: f64, epsilon: f64) -> Evaluation {
        let mut evaluation = Evaluation::default();
        let mut stack = [0.0; LONGEST];
        let mut height = 0;
        for &(at, step) in self.steps.iter() {
            let (operands, value) = match step {
                Step::Number(value) => (0, value),
                Step::Coefficient => (0, c),
                Step::Epsilon => (0, epsilon),
                Step::Unary(apply) => (1, apply(stack[height - 1])),
                Step::Binary(apply) => (2, apply(stack[height - 2], stack[height - 1])),
            };
            if !value.is_finite() {
                evaluation.first_undefined.get_or_insert(at);
            }
            if value < 0.0 && stack[height - operands..height].iter().all(|&operand| operand >= 0.0) {
                evaluation.last_turned_negative = at;
            }
            height = height - operands + 1;
            stack[height - 1] = value;
        }
        Evaluation { value: stack[0], ..evaluation }
    }
}

fn mistake(text: &str, at: usize, cause: &str, remedy: &str) -> Error {
    let (before, after) = text.split_at(at.min(text.len()));
    let place = before.len() + 1;
    Error::new("bad-option", format!("In the weights, {cause}: see character {place} of {before}▸{after}. {remedy}"))
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    steps: Vec<(usize, Step)>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn peek(&mut self) -> Option<u8> {
        self.at += self.rest().iter().position(|&letter| letter != b' ')?;
        Some(self.rest()[0])
    }

    fn expect(&mut self, sign: u8) -> Result<()> {
        if self.peek() != Some(sign) {
            return Err(mistake(self.text, self.at, &format!("\"{}\" is missing", char::from(sign)), "Add it."));
        }
        self.at += 1;
        Ok(())
    }

    /// Reads operands and the signs between them, as long as those bind more tightly than `looser`.
    fn operations(&mut self, looser: u8) -> Result<()> {
        self.operand()?;
        while self.peek().is_some() {
            let (binding, length, apply): (u8, usize, fn(f64, f64) -> f64) = match self.rest() {
                [b'<', b'=', ..] => (1, 2, |a, b| f64::from(a <= b)),
                [b'>', b'=', ..] => (1, 2, |a, b| f64::from(a >= b)),
                [b'<', ..] => (1, 1, |a, b| f64::from(a < b)),
                [b'>', ..] => (1, 1, |a, b| f64::from(a > b)),
                [b'+', ..] => (2, 1, |a, b| a + b),
                [b'-', ..] => (2, 1, |a, b| a - b),
                [b'*', b'*', ..] => (4, 2, libm::pow),
                [b'^', ..] => (4, 1, libm::pow),
                [b'*', ..] => (3, 1, |a, b| a * b),
                [b'/', ..] => (3, 1, |a, b| a / b),
                _ => break,
            };
            if binding <= looser {
                break;
            }
            let at = self.at;
            self.at += length;
            // Powers are worked out from the right.
            self.operations(binding.min(3))?;
            self.steps.push((at, Step::Binary(apply)));
        }
        Ok(())
    }

    fn operand(&mut self) -> Result<()> {
        let first = self.peek();
        let at = self.at;
        let step = match first {
            Some(b'0'..=b'9' | b'.') => Step::Number(self.number()?),
            Some(letter) if letter.is_ascii_alphabetic() => self.named()?,
            Some(sign @ (b'-' | b'+')) => {
                self.at += 1;
                self.operations(3)?;
                Step::Unary(if sign == b'-' { |x| -x } else { |x| x })
            }
            Some(opening @ (b'(' | b'|')) => {
                self.at += 1;
                self.operations(0)?;
                self.expect(if opening == b'(' { b')' } else { b'|' })?;
                Step::Unary(if opening == b'(' { |x| x } else { f64::abs })
            }
            _ => return Err(mistake(self.text, at, "a number or a name is missing", NAMES)),
        };
        self.steps.push((at, step));
        Ok(())
    }

    fn number(&mut self) -> Result<f64> {
        let start = self.at;
        let goes_on = |pair: &&[u8]| matches!(pair, [_, b'0'..=b'9' | b'.' | b'e' | b'E'] | [b'e' | b'E', b'-' | b'+']);
        self.at += 1 + self.rest().windows(2).take_while(goes_on).count();
        let number = self.text[start..self.at].parse();
        number.map_err(|_| mistake(self.text, start, "this is no number", "Write it as in 0.5 or 1e-3, or 2 * eps."))
    }

    /// Reads a name, with its arguments if it is a function.
    fn named(&mut self) -> Result<Step> {
        let start = self.at;
        self.at += self.rest().iter().take_while(|letter| letter.is_ascii_alphanumeric()).count();
        let step = match &self.text[start..self.at] {
            "c" => return Ok(Step::Coefficient),
            "eps" | "epsilon" => return Ok(Step::Epsilon),
            "abs" => Step::Unary(f64::abs),
            "exp" => Step::Unary(libm::exp),
            "log" => Step::Unary(libm::log),
            "sqrt" => Step::Unary(f64::sqrt),
            "tanh" => Step::Unary(libm::tanh),
            // Rust's own `min` and `max` would hide a NaN.
            "min" => Step::Binary(|a, b| if a < b || a.is_nan() { a } else { b }),
            "max" => Step::Binary(|a, b| if a > b || a.is_nan() { a } else { b }),
            _ => return Err(mistake(self.text, start, "this name is unknown", NAMES)),
        };
        self.expect(b'(')?;
        self.operations(0)?;
        if matches!(step, Step::Binary(_)) {
            self.expect(b',')?;
            self.operations(0)?;
        }
        self.expect(b')').map(|()| step)
    }
}
