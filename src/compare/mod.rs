//! Several methods on the same data, as a table for a paper.

mod cases;
mod contender;
mod plot;
mod report;
mod run;
mod writing;

pub use cases::{Case, Set};
pub use contender::{Contender, Found, contenders};
pub use report::{Report, Style};
pub use run::{Comparison, Entry};
