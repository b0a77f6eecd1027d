//! Turns the notes of all points' regressions into warnings, one for each kind of note.

use super::{Fit, Notes};
use crate::Warning;

const REPORTS: [(u8, &str, &str, &str); 5] = [
    (
        Notes::WITHIN_TOLERANCE,
        "sigma-too-large",
        "No longer than τ = 2σ, so step one needs no neighbour",
        "Lower σ; at unit length it must be below 0.5.",
    ),
    (
        Notes::UNREACHABLE,
        "sigma-too-small",
        "No combination comes within τ = 2σ, so step one ends at least squares",
        "Raise σ, or reduce the dimension with PCA.",
    ),
    (
        Notes::TIED,
        "tied-correlations",
        "Candidates were exactly tied",
        "The earlier point was taken; the result is optimal, but others may be too.",
    ),
    (
        Notes::EXHAUSTED,
        "step-limit",
        "The solver reached its bound on steps and stopped at a larger λ",
        "Raise σ or λ, or remove points that nearly repeat others.",
    ),
    (
        Notes::SELF_EXPLAINED,
        "lambda-too-small",
        "So many directions were kept that a point explains itself alone",
        "Raise λ, until the directions that hold only noise are left out.",
    ),
];

pub(crate) fn warnings(fits: &[Fit]) -> impl Iterator<Item = Warning> {
    REPORTS.into_iter().filter_map(|(bit, code, what, remedy)| {
        let points: Vec<usize> = (0..fits.len()).filter(|&i| fits[i].notes.0 & bit != 0).collect();
        Warning::about(code, &points, what, remedy)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reached_bound_becomes_a_warning_that_names_the_point() {
        let fits = [Fit::default(), Fit { notes: Notes(Notes::EXHAUSTED), ..Fit::default() }];
        let found: Vec<Warning> = warnings(&fits).collect();
        assert_eq!(found.len(), 1);
        assert_eq!(found[0].code, "step-limit");
        assert!(found[0].message.contains("point 2"));
    }
}
