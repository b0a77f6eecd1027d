//! The parts of the inside that other crates of this project use.

pub use crate::analysis::{About, Action, Analysis, Record, Saved, Table};
pub use crate::auto::evidence;
pub use crate::base::declared::Declared;
pub use crate::base::labels::by_first_appearance;
pub use crate::base::matrix::Contents;
pub use crate::cli::compare::read_cases;
pub use crate::cli::input::read_paths;
pub use crate::cli::run as command;
pub use crate::compare::{Case, Comparison, Contender, Found, Report, Set, Style, contenders};
pub use crate::pipeline::fit::Solved;
pub use crate::read::{Cells, Field, Reading, Understood, of_fields};
pub use crate::regression::weighted::Weigher;
pub use crate::saving::{Kind, save};
