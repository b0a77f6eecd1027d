//! What the columns of any table hold, and what each is used for.

mod profile;
mod quantity;
mod roles;
mod typed;

pub(crate) use roles::{Marks, Role, roles};
pub(crate) use typed::{Typed, is_wordy};
