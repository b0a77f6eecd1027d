//! A user's formula for the weights, and further rounds of reweighting.

use super::support::*;
use proptest::prelude::*;
use subspace_lab::regression::Formula;
use subspace_lab::{Method, Model, Options, Points, cluster};

fn with_rule(weights: &str, rounds: usize) -> Options {
    with_clusters(3, Options { weights: Some(weights.into()), rounds, ..raw(Method::Reweighted, 0.2) })
}

#[test]
fn the_papers_formula_gives_the_papers_bits() {
    for density in [5.0, 90.0] {
        let rows = draw(&Model { density, ambient: 30, ..Model::default() }).0;
        let paper = run(&rows, None, &with_clusters(3, raw(Method::Reweighted, 0.2)));
        for text in [Formula::PAPER, "ε/(|c|+ε)"] {
            let own = run(&rows, None, &with_rule(text, 1));
            assert!(own.coefficients == paper.coefficients && own.lambda == paper.lambda && own.labels == paper.labels);
        }
    }
}

#[test]
fn each_round_is_optimal_for_the_weights_of_the_one_before() {
    type Weight = fn(f64) -> f64;
    let rules: [(&str, Weight); 4] = [
        ("exp(-10 * abs(c))", |c| (-10.0 * c.abs()).exp()),
        ("0.5 / (abs(c) + 0.1)", |c| 0.5 / (c.abs() + 0.1)),
        ("max(0, 1 - 5 * abs(c))", |c| (1.0 - 5.0 * c.abs()).max(0.0)),
        ("1 + (c > 0)", |c| 1.0 + f64::from(c > 0.0)),
    ];
    for (density, (text, weight)) in [5.0, 90.0].into_iter().flat_map(|density| rules.map(|rule| (density, rule))) {
        let rows = draw(&Model { density, ambient: 30, ..Model::default() }).0;
        let [before, last] = [2, 3].map(|rounds| run(&rows, None, &with_rule(text, rounds)));
        let (lambdas, [before, last]) =
            (last.lambda.clone().unwrap(), [before, last].map(|own| dense(&own.coefficients, rows.len())));
        for i in (0..rows.len()).step_by(3) {
            let z = residual(&rows, i, &last[i]);
            for (j, &c) in last[i].iter().enumerate().filter(|entry| entry.0 != i) {
                let (slope, threshold) = (dot(&rows[j], &z), lambdas[i].unwrap() * weight(before[i][j]));
                let excess = if c == 0.0 { slope.abs() - threshold } else { (slope - threshold * c.signum()).abs() };
                assert!(excess < 1e-9, "{text}: {i} on {j}: {excess}");
            }
        }
    }
}

#[test]
fn formulas_follow_the_rules_of_arithmetic() {
    let cases = [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("10 - 3 - 2", 5.0),
        ("8 / 4 / 2", 1.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("5 + -2 ** 2", 1.0),
        ("2 ^ -1 * 3", 1.5),
        ("1e-1 + .4 × |c − 1|", 1.3),
        ("(c < 0) + (c >= eps) + min(1 / 0, 3)", 4.0),
        ("sqrt(4) + log(exp(2)) + tanh(0)", 4.0),
    ];
    for (text, expected) in cases {
        assert_close(&[Formula::new(text).unwrap().weight(-2.0, 0.5).unwrap()], [expected]);
    }
}

#[test]
fn a_mistake_is_pointed_at() {
    let points = Points::from_rows(&draw(&Model::default()).0).unwrap();
    let cases = [
        ("exp(-10 * abs(x))", "name is unknown: see character 15 of exp(-10 * abs(▸x))"),
        ("exp(c", "\")\" is missing: see character 6"),
        ("2 c", "a sign is missing: see character 3"),
        ("1 +", "a name is missing"),
        ("", "a name is missing"),
        ("1 / abs(c)", "not finite at c = 0: see character 3"),
        ("1 + sqrt(c)", "of 1 + ▸sqrt(c)"),
        ("1 - 9 * abs(c)", "of 1 ▸- 9"),
        ("abs(c)", "0 at c = 0"),
        ("alert(1)", "name is unknown"),
        (&"(".repeat(5000), "Shorten them to 120"),
    ];
    for (text, words) in cases {
        let error = cluster(&points, None, &with_rule(text, 1)).unwrap_err();
        assert!(error.code == "bad-option" && error.message.contains(words), "{text}: {error}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]
    #[test]
    fn any_text_gives_an_error_or_a_usable_weight(text in r"([-+*/^()|,<=>. 1ceé]|eps|min\(|log\(|1e9){0,30}", c in -2.0..2.0) {
        let weight = Formula::new(&text).and_then(|formula| formula.weight(c, 0.01));
        prop_assert!(weight.map_or_else(|error| error.code == "bad-option", |own| own >= 0.0 && own.is_finite()));
    }
}
