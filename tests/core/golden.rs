//! A link gives the same data and result for good. These values may never change.

use super::support::*;
use subspace_lab::{Model, Options, base::parameters};

fn digest(values: impl IntoIterator<Item = f64>) -> u64 {
    values.into_iter().fold(0, |hash, value| (hash ^ value.to_bits()).wrapping_mul(0x100_0000_01b3).rotate_left(29))
}

#[test]
fn the_generator_is_pinned_to_the_bit() {
    let models = [
        Model::default(),
        Model {
            subspaces: 5,
            dim: 3,
            ambient: 31,
            density: 2.5,
            affinity: 0.86,
            sigma: 0.4,
            seed: u32::MAX,
            dims: None,
        },
        Model { dims: Some(vec![2, 1, 1]), ambient: 3, seed: 0, ..Model::default() },
    ];
    assert_eq!(
        models.map(|model| digest(draw(&model).0.concat())),
        [2552286025888461650, 3486006857873612245, 8601317822898854139]
    );
}

#[test]
fn the_defaults_are_pinned() {
    let defaults: Vec<String> = parameters::ALL.iter().map(|p| format!("{}={}", p.name, p.default)).collect();
    let pinned = "subspaces=3 dim=4 ambient=100 density=5 affinity=0.5 sigma=0.2 epsilon=0.01 lambda=0.05 \
                  clusters=3 pca=10 seed=1 neighbours=5 trials=100 kt=2 kf=0 corruption=0 people=3 rank=9";
    assert!(pinned.split(' ').all(|entry| defaults.iter().any(|found| found == entry)), "{defaults:?}");
    let options = Options::default();
    assert!(options.normalize && options.clusters.is_none() && options.pca.is_none() && !options.coefficients);
}
