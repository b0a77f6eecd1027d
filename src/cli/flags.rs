//! Flags that are made from the library's tables of options.

use super::console::say;
use crate::base::declared::{Declared, Kind, Setting};
use crate::{Method, Result};
use clap::builder::{BoolishValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use std::marker::PhantomData;

/// One flag for each option of `T`, and what was given for them.
#[derive(Default)]
pub struct Flags<T> {
    pub given: Vec<(&'static str, String)>,
    options: PhantomData<T>,
}

impl<T: Declared> Flags<T> {
    /// The defaults, changed by the flags that were given.
    pub fn get(&self) -> Result<T> {
        self.over(T::default())
    }

    /// The same from other defaults.
    pub fn over(&self, mut options: T) -> Result<T> {
        self.given.iter().try_for_each(|(name, text)| options.set(name, text))?;
        Ok(options)
    }
}

/// The value that a flag without an argument gives. An option that is on by default has the flag `--no-NAME`.
fn switch(setting: &Setting) -> Option<bool> {
    setting.default.as_ref().filter(|_| setting.kind == Kind::Flag).map(|default| default == "false")
}

fn flag(setting: &Setting) -> Arg {
    let (name, mut help) = (setting.name, setting.help.clone());
    let flag = Arg::new(name).long(name.replace('_', "-"));
    let flag = match (&setting.kind, switch(setting)) {
        (_, Some(true)) => flag.action(ArgAction::SetTrue),
        (_, Some(false)) => {
            help = format!("Do not {}{}", help[..1].to_lowercase(), &help[1..]);
            flag.long(format!("no-{name}")).action(ArgAction::SetTrue)
        }
        (Kind::Flag, None) => {
            let words = BoolishValueParser::new().map(|value| value.to_string());
            flag.value_name("yes|no").value_parser(words).hide_possible_values(true)
        }
        (Kind::Number, _) if name == "seed" => flag.value_name("NUMBER|random").value_parser(seed),
        (Kind::Number, _) => flag.value_name(if setting.tunable { "NUMBER|auto" } else { "NUMBER" }),
        (Kind::Numbers, _) => flag.value_name("A,B,…").value_delimiter(',').action(ArgAction::Append),
        (Kind::Choice(words), _) => flag.value_parser(words.clone()),
        (Kind::Texts, _) => {
            help += " Repeat the flag for each.";
            flag.value_name("TEXT").action(ArgAction::Append)
        }
        _ => flag.value_name("TEXT").allow_hyphen_values(name == "weights"),
    };
    if let Some(default) = setting.default.as_ref().filter(|_| switch(setting).is_none()) {
        help += &format!(" [default: {default}]");
    }
    flag.help(help)
}

/// Draws a seed for the word `random`, and says which.
fn seed(text: &str) -> std::result::Result<String, String> {
    if text != "random" {
        let refusal = format!("give a whole number from 0 to {}, or random", u32::MAX);
        return text.parse::<u32>().map(|_| text.into()).or(Err(refusal));
    }
    let seed = crate::system::fresh_seed().map_err(|error| error.message)?;
    say(&format!("note: The seed is {seed}. Give --seed {seed} to repeat this."));
    Ok(seed.to_string())
}

/// The end of `cluster --help`: each method, with the flags that only some methods take.
pub fn methods() -> String {
    let is_special = |name: &&str| 2 * Method::taking(name).count() < Method::ALL.len() + 4;
    let entry = |method: &Method| {
        let options: Vec<_> = method.options::<crate::Options>().into_iter().filter(is_special).collect();
        let takes = if options.is_empty() {
            String::new()
        } else {
            format!(" [takes: {}]", options.join(", ").replace('_', "-"))
        };
        format!("\n  {:13}{}{takes}", method.name(), method.help())
    };
    format!("Methods:{}", Method::ALL.iter().map(entry).collect::<String>())
}

impl<T: Declared> Args for Flags<T> {
    fn augment_args(command: Command) -> Command {
        command.args(T::settings().iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: Declared> FromArgMatches for Flags<T> {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let mut given = Vec::new();
        for setting in T::settings() {
            let name = setting.name;
            match switch(&setting) {
                Some(value) => given.extend(matches.get_flag(name).then(|| (name, value.to_string()))),
                None => given.extend(matches.get_many(name).into_iter().flatten().cloned().map(|text| (name, text))),
            }
        }
        Ok(Self { given, options: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> std::result::Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
