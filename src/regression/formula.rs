//! A user's rule for the weights, such as `exp(-10 * abs(c))`. It is read as arithmetic, and never run as code.

use crate::base::error::{Error, Result, fail};
use crate::base::parameters::short;

/// The most characters of a formula. This also bounds how deeply it can nest.
const LONGEST: usize = 120;

const NAMES: &str = "The names are c and eps, and the functions abs, exp, log, sqrt, tanh, min and max.";

/// A formula in the coefficient `c` and the constant `eps`, whose spelling has been checked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formula {
    /// In ASCII, and filled up with spaces.
    text: [u8; LONGEST],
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
        let formula = Self { text: std::array::from_fn(|k| text.as_bytes().get(k).copied().unwrap_or(b' ')) };
        formula.value(0.0, 1.0).map(|_| formula)
    }

    /// The weight for the coefficient `c`.
    ///
    /// # Errors
    /// If it is negative or not finite, or if it is 0 for c = 0, where it would make all other points free.
    pub fn weight(&self, c: f64, epsilon: f64) -> Result<f64> {
        let (weight, Reader { undefined, negative, .. }) = self.value(c, epsilon)?;
        let at = || format!("at c = {}", short(c));
        match weight {
            _ if !weight.is_finite() => {
                let remedy = "Keep what you divide by, or take the log or root of, above 0, as in abs(c) + eps.";
                Err(self.mistake(undefined.unwrap_or(0), &format!("the result is not finite {}", at()), remedy))
            }
            _ if weight < 0.0 => {
                let remedy = "A weight is a price, and c may have either sign. Use abs(c), or max(0, …).";
                Err(self.mistake(negative, &format!("the result turns negative {}", at()), remedy))
            }
            _ if weight == 0.0 && c == 0.0 => {
                let remedy = "Every point that the step before left out would be free. Add a constant, such as eps.";
                Err(self.mistake(0, "the result is 0 at c = 0", remedy))
            }
            _ => Ok(weight),
        }
    }

    fn value(&self, c: f64, epsilon: f64) -> Result<(f64, Reader<'_>)> {
        let mut reader = Reader { formula: self, at: 0, c, epsilon, undefined: None, negative: 0 };
        let value = reader.operations(0)?;
        match reader.peek() {
            None => Ok((value, reader)),
            Some(b')') => Err(self.mistake(reader.at, "a bracket closes that was never opened", "Remove it.")),
            Some(_) => Err(self.mistake(reader.at, "a sign is missing", "The signs are + - * / ^ < >, as in 2 * c.")),
        }
    }

    fn mistake(&self, at: usize, cause: &str, remedy: &str) -> Error {
        let text = String::from_utf8_lossy(self.text.trim_ascii_end());
        let (before, after) = text.split_at(at.min(text.len()));
        let place = before.len() + 1;
        Error::new(
            "bad-option",
            format!("In the weights, {cause}: see character {place} of {before}▸{after}. {remedy}"),
        )
    }
}

/// Works a formula out as it reads it. That is quick enough, since a point has few neighbours.
struct Reader<'a> {
    formula: &'a Formula,
    at: usize,
    c: f64,
    epsilon: f64,
    /// Where a value first was not finite, and where one last turned negative.
    undefined: Option<usize>,
    negative: usize,
}

impl Reader<'_> {
    fn peek(&mut self) -> Option<u8> {
        let spaces = self.formula.text[self.at..].iter().position(|&letter| letter != b' ')?;
        self.at += spaces;
        Some(self.formula.text[self.at])
    }

    fn expect(&mut self, sign: u8) -> Result<()> {
        if self.peek() != Some(sign) {
            return Err(self.formula.mistake(self.at, &format!("\"{}\" is missing", char::from(sign)), "Add it."));
        }
        self.at += 1;
        Ok(())
    }

    /// Notes where a result that came from these operands went wrong.
    fn watched(&mut self, at: usize, operands: [f64; 2], result: f64) -> f64 {
        self.undefined = self.undefined.or((!result.is_finite()).then_some(at));
        if result < 0.0 && operands.iter().all(|&operand| operand >= 0.0) {
            self.negative = at;
        }
        result
    }

    /// Reads operands and the signs between them, as long as those bind more tightly than `looser`.
    fn operations(&mut self, looser: u8) -> Result<f64> {
        let mut left = self.operand()?;
        while let Some(sign) = self.peek() {
            let (at, next) = (self.at, self.formula.text.get(self.at + 1).copied());
            let (binding, length, apply): (u8, usize, fn(f64, f64) -> f64) = match (sign, next) {
                (b'<', Some(b'=')) => (1, 2, |a, b| f64::from(a <= b)),
                (b'>', Some(b'=')) => (1, 2, |a, b| f64::from(a >= b)),
                (b'<', _) => (1, 1, |a, b| f64::from(a < b)),
                (b'>', _) => (1, 1, |a, b| f64::from(a > b)),
                (b'+', _) => (2, 1, |a, b| a + b),
                (b'-', _) => (2, 1, |a, b| a - b),
                (b'*', Some(b'*')) => (4, 2, libm::pow),
                (b'^', _) => (4, 1, libm::pow),
                (b'*', _) => (3, 1, |a, b| a * b),
                (b'/', _) => (3, 1, |a, b| a / b),
                _ => break,
            };
            if binding <= looser {
                break;
            }
            self.at += length;
            // Powers are worked out from the right.
            let right = self.operations(binding.min(3))?;
            left = self.watched(at, [left, right], apply(left, right));
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<f64> {
        let (first, at) = (self.peek(), self.at);
        let (operands, value) = match first {
            Some(b'0'..=b'9' | b'.') => ([0.0; 2], self.number()?),
            Some(letter) if letter.is_ascii_alphabetic() => self.named()?,
            Some(sign @ (b'-' | b'+')) => {
                self.at += 1;
                self.operations(3).map(|x| ([x; 2], if sign == b'-' { -x } else { x }))?
            }
            Some(opening @ (b'(' | b'|')) => {
                self.at += 1;
                let x = self.operations(0)?;
                self.expect(if opening == b'(' { b')' } else { b'|' })?;
                ([x; 2], if opening == b'(' { x } else { x.abs() })
            }
            _ => return Err(self.formula.mistake(at, "a number or a name is missing", NAMES)),
        };
        Ok(self.watched(at, operands, value))
    }

    fn number(&mut self) -> Result<f64> {
        let (start, text) = (self.at, &self.formula.text);
        let goes_on = |&k: &usize| {
            matches!((text[k], text[k - 1]), (b'0'..=b'9' | b'.' | b'e' | b'E', _) | (b'-' | b'+', b'e' | b'E'))
        };
        self.at += 1 + (start + 1..LONGEST).take_while(goes_on).count();
        let number = String::from_utf8_lossy(&text[start..self.at]).parse();
        number.map_err(|_| self.formula.mistake(start, "this is no number", "Write it as in 0.5 or 1e-3, or 2 * eps."))
    }

    /// The value of a name, with its arguments if it is a function.
    fn named(&mut self) -> Result<([f64; 2], f64)> {
        let (start, text) = (self.at, &self.formula.text);
        self.at += text[start..].iter().take_while(|letter| letter.is_ascii_alphanumeric()).count();
        let (arguments, apply): (usize, fn(f64, f64) -> f64) = match &text[start..self.at] {
            b"c" => return Ok(([0.0; 2], self.c)),
            b"eps" | b"epsilon" => return Ok(([0.0; 2], self.epsilon)),
            b"abs" => (1, |x, _| x.abs()),
            b"exp" => (1, |x, _| libm::exp(x)),
            b"log" => (1, |x, _| libm::log(x)),
            b"sqrt" => (1, |x, _| x.sqrt()),
            b"tanh" => (1, |x, _| libm::tanh(x)),
            // Rust's own `min` and `max` would hide a NaN.
            b"min" => (2, |a, b| if a < b || a.is_nan() { a } else { b }),
            b"max" => (2, |a, b| if a > b || a.is_nan() { a } else { b }),
            _ => return Err(self.formula.mistake(start, "this name is unknown", NAMES)),
        };
        let mut values = [0.0; 2];
        for (value, &before) in values.iter_mut().zip(b"(,").take(arguments) {
            self.expect(before)?;
            *value = self.operations(0)?;
        }
        self.expect(b')').map(|()| (values, apply(values[0], values[1])))
    }
}
