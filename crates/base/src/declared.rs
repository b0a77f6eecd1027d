//! Options that are declared once.
//!
//! [`declare!`] takes each option's name, type, default, range and help, and makes both the struct that Rust callers
//! fill in and a table of [`Setting`]s. The command's flags, the JavaScript types and checks, and the reference in
//! `docs/options.md` are all made from that table.

use super::error::{Error, Result};
use super::parameters::{Parameter, short};
use serde::Serialize;

/// The type of an option's values.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase", tag = "type", content = "choices")]
pub enum Kind {
    /// A number.
    Number,
    /// A list of whole numbers.
    Numbers,
    /// True or false.
    Flag,
    /// One of these words.
    Choice(Vec<&'static str>),
    /// Any text.
    Text,
    /// A list of texts.
    Texts,
}

/// The description of one option.
#[derive(Clone, Debug)]
pub struct Setting {
    /// The name of the field, the flag and the JavaScript property.
    pub name: &'static str,
    /// What it does, in a sentence or two.
    pub help: String,
    /// The type of its values.
    pub kind: Kind,
    /// The valid numbers.
    pub range: Option<Parameter>,
    /// Whether the word `auto` may stand for a number, which asks for a search.
    pub tunable: bool,
    /// The value when none is given, as text, if there is one.
    pub default: Option<String>,
}

/// A struct of options with its table.
pub trait Declared: Default {
    /// Every option.
    fn settings() -> Vec<Setting>;

    /// Sets an option from its text, as on a command line. A list grows by one item for each call.
    ///
    /// # Errors
    /// If there is no such option, or the text is not of its type. Ranges are checked when the options are used.
    fn set(&mut self, name: &str, text: &str) -> Result<()>;

    /// The names of the options that differ from their defaults.
    fn changed(&self) -> Vec<&'static str>;
}

/// A type that an option can have.
pub trait Value: Sized {
    fn kind() -> Kind;
    fn parse(text: &str) -> Option<Self>;
    fn text(&self) -> Option<String>;

    fn assign(&mut self, text: &str) -> Option<()> {
        Self::parse(text).map(|value| *self = value)
    }

    /// The number that is checked against the option's range.
    fn number(&self) -> Option<f64> {
        None
    }
}

macro_rules! numbers {
    ($($type:ty),+) => {$(
        impl Value for $type {
            fn kind() -> Kind {
                Kind::Number
            }
            fn parse(text: &str) -> Option<Self> {
                text.parse().ok()
            }
            fn text(&self) -> Option<String> {
                self.number().map(short)
            }
            fn number(&self) -> Option<f64> {
                Some(*self as f64)
            }
        }
    )+};
}
numbers!(f64, usize, u32);

impl Value for bool {
    fn kind() -> Kind {
        Kind::Flag
    }
    fn parse(text: &str) -> Option<Self> {
        text.parse().ok()
    }
    fn text(&self) -> Option<String> {
        Some(self.to_string())
    }
}

impl Value for String {
    fn kind() -> Kind {
        Kind::Text
    }
    fn parse(text: &str) -> Option<Self> {
        Some(text.into())
    }
    fn text(&self) -> Option<String> {
        Some(self.clone())
    }
}

impl<T: Value> Value for Option<T> {
    fn kind() -> Kind {
        T::kind()
    }
    fn parse(text: &str) -> Option<Self> {
        T::parse(text).map(Some)
    }
    fn text(&self) -> Option<String> {
        self.as_ref()?.text()
    }
    fn assign(&mut self, text: &str) -> Option<()> {
        match self {
            Some(value) => value.assign(text),
            None => Self::parse(text).map(|value| *self = value),
        }
    }
    fn number(&self) -> Option<f64> {
        self.as_ref()?.number()
    }
}

impl<T: Value> Value for Vec<T> {
    fn kind() -> Kind {
        if T::kind() == Kind::Number { Kind::Numbers } else { Kind::Texts }
    }
    fn parse(text: &str) -> Option<Self> {
        T::parse(text).map(|item| vec![item])
    }
    fn text(&self) -> Option<String> {
        None
    }
    fn assign(&mut self, text: &str) -> Option<()> {
        T::parse(text).map(|item| self.push(item))
    }
}

/// Makes a type an option that is one of some words: `choice!(Type = [(value, "word"), …])`.
#[macro_export]
macro_rules! choice {
    ($type:ty = $pairs:expr) => {
        impl $crate::declared::Value for $type {
            fn kind() -> $crate::declared::Kind {
                $crate::declared::Kind::Choice($pairs.into_iter().map(|pair| pair.1).collect())
            }
            fn parse(text: &str) -> Option<Self> {
                $pairs.into_iter().find(|pair| pair.1 == text).map(|pair| pair.0)
            }
            fn text(&self) -> Option<String> {
                $pairs.into_iter().find(|pair| pair.0 == *self).map(|pair| pair.1.into())
            }
        }
    };
}
pub use crate::choice;

// The one option that is a character is the decimal mark.
choice!(char = [('.', "."), (',', ",")]);

impl Setting {
    pub fn new<T: Value>(name: &'static str, help: &str, default: &T, range: &[Parameter], auto: &[&str]) -> Self {
        let (help, range, tunable) = (help.trim().into(), range.first().copied(), !auto.is_empty());
        Self { name, help, kind: T::kind(), range, tunable, default: default.text() }
    }

    /// What a valid value is, to end the sentence "It must be …".
    pub fn expected(&self) -> String {
        match &self.kind {
            Kind::Number => {
                let number = self.range.map_or_else(|| "a number".into(), |range| range.expected());
                if self.tunable { format!("{number}, or \"auto\"") } else { number }
            }
            Kind::Numbers => "a list of whole numbers above 0".into(),
            Kind::Flag => "true or false".into(),
            Kind::Choice(words) if words.len() == 2 => format!("\"{}\" or \"{}\"", words[0], words[1]),
            Kind::Choice(words) => format!("one of {}", words.join(", ")),
            Kind::Text => "a string".into(),
            Kind::Texts => "a list of strings".into(),
        }
    }
}

/// The error for a text that [`Declared::set`] cannot use.
pub fn refusal(settings: &[Setting], name: &str, text: &str) -> Error {
    let message = match settings.iter().find(|setting| setting.name == name) {
        Some(setting) => format!("{name} must be {}, not \"{text}\".", setting.expected()),
        None => format!("There is no option \"{name}\"."),
    };
    Error::new("bad-option", message)
}

/// Declares a struct of options. Each is written `name: Type = default;` under its help.
///
/// `, in RANGE` names the [`Parameter`] that bounds a number. `, or field` lets the word `auto` stand for the number,
/// and adds the field that says so. Fields in a closing `also { … }` are for Rust callers alone, and are not in the table.
#[macro_export]
macro_rules! declare {
    (
        $(#[$meta:meta])*
        pub struct $name:ident {
            $($(#[doc = $help:literal])+ $field:ident: $type:ty = $default:expr $(, in $range:ident)? $(, or $auto:ident)?;)+
        }
        $(also { $($(#[$other_meta:meta])+ $other:ident: $other_type:ty = $other_default:expr;)+ })?
    ) => {
        $(#[$meta])*
        pub struct $name {
            $(
                $(#[doc = $help])+
                pub $field: $type,
                $(
                    #[doc = concat!("Choose `", stringify!($field), "` without labels, in place of the value given.")]
                    pub $auto: bool,
                )?
            )+
            $($($(#[$other_meta])+ pub $other: $other_type,)+)?
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default, $($auto: false,)?)+ $($($other: $other_default,)+)? }
            }
        }

        impl $name {
            /// Checks each number against its range.
            pub(crate) fn check_ranges(&self) -> $crate::Result<()> {
                $($($crate::declared::Value::number(&self.$field).map_or(Ok(()), |value| $range.check(value))?;)?)+
                Ok(())
            }
        }

        #[allow(dead_code, reason = "only some structs of options need these")]
        impl $name {
            /// Each option that has a value, with that value as text.
            pub(crate) fn texts(&self) -> Vec<(&'static str, String)> {
                let all = [$((stringify!($field), $crate::declared::Value::text(&self.$field))),+];
                all.into_iter().filter_map(|(name, text)| Some((name, text?))).collect()
            }

            /// The same with every option that fails the test at its default.
            pub(crate) fn keeping(&self, test: impl Fn(&str) -> bool) -> Self {
                let (mut kept, usual) = (self.clone(), Self::default());
                $(if !test(stringify!($field)) {
                    kept.$field = usual.$field;
                    $(kept.$auto = false;)?
                })+
                kept
            }
        }

        impl $crate::declared::Declared for $name {
            fn settings() -> Vec<$crate::declared::Setting> {
                let usual = Self::default();
                vec![$($crate::declared::Setting::new(
                    stringify!($field),
                    concat!($($help),+),
                    &usual.$field,
                    &[$($range)?],
                    &[$(stringify!($auto))?],
                )),+]
            }

            fn set(&mut self, name: &str, text: &str) -> $crate::Result<()> {
                let outcome = match name {
                    $(stringify!($field) => {
                        $(
                            self.$auto = text == "auto";
                            if self.$auto {
                                return Ok(());
                            }
                        )?
                        $crate::declared::Value::assign(&mut self.$field, text)
                    })+
                    _ => None,
                };
                outcome.ok_or_else(|| $crate::declared::refusal(&Self::settings(), name, text))
            }

            fn changed(&self) -> Vec<&'static str> {
                let usual = Self::default();
                let all = [$((stringify!($field), self.$field != usual.$field $(|| self.$auto)?)),+];
                all.into_iter().filter(|option| option.1).map(|option| option.0).collect()
            }
        }
    };
}
pub use crate::declare;
