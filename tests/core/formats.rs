//! Binary formats, as written by NumPy, SciPy, openpyxl and Pillow.

use super::command::result;
use super::support::*;
use super::tables::one;
use proptest::prelude::*;
use subspace_lab::read::{Dataset, File, Limits, Reading};

const VALUES: [f64; 12] = [1.0, 0.0, 2.0, 3.0, 4.0, 0.0, 0.0, 5.0, 6.0, 7.0, 0.0, 8.0];
const LABELLED: [&str; 7] =
    ["fea.mat", "compressed.mat", "level4.mat", "sparse.mat", "people.mat", "named.npz", "book.xlsx"];

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/formats/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn variable(file: &str, name: &str) -> subspace_lab::Result<Dataset> {
    one(&bytes(file), &Reading { variable: Some(name.into()), ..Reading::default() })
}

#[test]
fn every_format_gives_the_same_points_and_labels() {
    for name in LABELLED {
        let found = one(&bytes(name), &Reading::default()).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!((found.points.as_points().values(), found.labels), (&VALUES[..], Some(vec![0, 0, 1, 1])), "{name}");
    }
    let from_files =
        result("cluster tests/fixtures/formats/points.npy --labels tests/fixtures/formats/labels.npy --sigma 0.1", b"");
    assert_eq!(from_files, result("cluster - --sigma 0.1", &bytes("fea.mat")));
}

#[test]
fn numpy_arrays_of_every_real_type_and_order() {
    for kind in ["<f8", ">f8", "<f4", ">f4", "<f2", "g", "i1", ">i2", "<i4", ">i8", "u1", "<u2", ">u4", "<u8"] {
        for order in ["C", "F"] {
            assert_eq!(
                variable("types.npz", &format!("{kind}{order}")).unwrap().points.as_points().values(),
                VALUES,
                "{kind}"
            );
        }
    }
    assert_eq!(variable("types.npz", "flags").unwrap().points.as_points().values(), VALUES.map(|x| f64::from(x > 2.0)));
    assert_eq!(variable("types.npz", "signed").unwrap().points.as_points().values(), VALUES.map(|x| -x));
    assert_eq!(variable("types.npz", "half").unwrap().points.as_points().values(), VALUES.map(|x| x / -8.0));
}

#[test]
fn motion_tracks_are_x_and_y_frame_by_frame() {
    let found = one(&bytes("motion.mat"), &Reading::default()).unwrap();
    assert!(found.tracks && found.labels == Some(vec![0, 0, 1, 1]));
    assert_eq!(found.points.as_points().row(1), [2.0, 10.0, 3.0, 11.0]);
}

#[test]
fn what_cannot_be_read_is_named_with_a_remedy() {
    for (file, name, words) in [
        ("others.npz", "complex", "complex array. Save"),
        ("others.npz", "object", "objects. Save"),
        ("others.npz", "record", "record array. Save"),
        ("several.mat", "Z", "complex array. Save"),
        ("fea.mat", "nothing", "Choose from \"fea\""),
    ] {
        assert!(variable(file, name).unwrap_err().message.contains(words), "{name}");
    }
    assert_eq!(one(&bytes("several.mat"), &Reading::default()).unwrap_err().code, "ambiguous");
    assert_eq!(variable("several.mat", "A").unwrap().points.as_points().values(), VALUES);
    assert!(one(b"MATLAB 7.3 MAT-file\0\x02IM", &Reading::default()).unwrap_err().message.contains("-v7"));
}

#[test]
fn images_stand_upright_with_their_folders_as_labels() {
    let found = one(&bytes("images.zip"), &Reading { size: Some(12), ..Reading::default() }).unwrap();
    assert_eq!(found.image.map(|image| (image.width, image.height)), Some((12, 8)));
    assert_eq!(
        (found.class_names.unwrap(), found.labels.unwrap()),
        (vec!["ann".into(), "bob".into()], vec![0, 0, 1, 1])
    );
    for line in found.points.as_points().values().chunks(12) {
        assert!(
            line[..5].iter().all(|&level| level < 2.0) && line[7..].iter().all(|level| (level - 200.0).abs() < 2.0)
        );
    }
}

#[test]
fn claims_beyond_the_file_or_the_limits_are_refused() {
    let npy = bytes("points.npy");
    let at = npy.windows(6).position(|window| window == b"(4, 3)").unwrap();
    let claim = [&npy[..at], b"(999999999999, 3), }", &npy[at + 20..]].concat();
    assert!(one(&claim, &Reading::default()).unwrap_err().message.contains("less than its header claims"));
    let files = [File { name: "a", bytes: b"P5 7000 7000 255 ab" }; 2];
    assert!(read(&files, &Reading::default()).unwrap_err().message.contains("less than its header claims"));
    for name in LABELLED {
        let limits = Limits { values: 11, ..Limits::default() };
        assert_eq!(
            one(&bytes(name), &Reading { limits, ..Reading::default() }).unwrap_err().code,
            "too-large",
            "{name}"
        );
    }
    let limits = Limits { bytes: bytes("book.xlsx").len(), ..Limits::default() };
    assert_eq!(one(&bytes("book.xlsx"), &Reading { limits, ..Reading::default() }).unwrap_err().code, "too-large");
}

proptest! {
    #![proptest_config(seeded(8000))]

    #[test]
    fn cut_and_mutated_files_give_whole_points_or_an_error(
        name in prop::sample::select([&LABELLED[..], &["points.npy", "motion.mat", "several.mat", "images.zip", "image.pgm", "image.png", "image.jpg"]].concat()),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![Just(0u8), Just(255u8), any::<u8>()]), 0..5),
        cut in prop::option::weighted(0.3, any::<prop::sample::Index>()),
    ) {
        let mut content = bytes(name);
        changes.iter().for_each(|(place, byte)| *place.get_mut(&mut content) = *byte);
        content.truncate(cut.map_or(usize::MAX, |cut| cut.index(content.len())));
        let files = [File { name, bytes: &content }; 2];
        let limits = Limits { values: 1_000_000, bytes: 10_000_000 };
        match read(&files[..if name.starts_with("image.") { 2 } else { 1 }], &Reading { limits, ..Reading::default() }) {
            Ok(found) => prop_assert!(found.points.count() > 0 && found.points.as_points().values().iter().all(|x| x.is_finite())),
            Err(error) => prop_assert!(is_refusal(&error), "{}", error.message),
        }
    }
}
