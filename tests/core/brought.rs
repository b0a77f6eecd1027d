//! Files as users bring them. None may be misread in silence.

use super::support::*;
use proptest::prelude::*;
use subspace_lab::read::{Dataset, File, Limits, Missing, Reading, Understood};
use subspace_lab::{Model, Result, generate};

fn bytes(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn with(bytes: &[u8], reading: &Reading) -> (Result<Dataset>, Understood) {
    let mut understood = Understood::default();
    (examined(&[File { name: "", bytes }], reading, &mut understood), understood)
}

fn open(path: &str) -> Dataset {
    with(&bytes(path), &Reading::default()).0.unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn refusal(bytes: &[u8]) -> String {
    with(bytes, &Reading::default()).0.unwrap_err().message
}

const BROUGHT: &str = "class-column.csv target-column.csv numeric-class.arff patient-id.csv two-indexes.csv \
    quoted-percent.csv label-case.csv cell-labels.mat one-hot.mat truth-named-gt.mat hidden-sheet.xlsx \
    chart-sheet-first.xlsx records.jsonl points.libsvm octave-text.mat vector-in-a-cell.csv struct.mat version-7-3.mat \
    plain.csv.gz";
const PROGRAMS: &str = "sparse-4.mat characters.mat cells-7-3.mat from-zero.svm groups.h5 dense.h5ad csr.h5ad csc.h5ad \
    records.json columns.json split.json arrays.json printed-vectors.csv octave-struct.txt octave-struct.mat \
    octave-characters.mat octave-integers.gz";
const UNLABELLED: &str = "triplets.mtx wavelengths.csv scipy-sparse.npz word-vectors.txt starts-with-p1.tsv";

fn within(folder: &str, names: &str) -> Vec<String> {
    names.split_whitespace().map(|name| format!("{folder}/{name}")).collect()
}

/// The cells below a plain file's header, without our reader. One that is no number is NaN.
fn cells(path: &str) -> Vec<Vec<f64>> {
    let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
    fixture(path).lines().skip(1).map(row).collect()
}

/// The other files are compared with these, which shows nothing if both are misread alike.
#[test]
fn the_plain_files_give_their_cells() {
    let (rows, plain) = (cells("brought/plain.csv"), open("brought/plain.csv"));
    assert_eq!(
        plain.points.as_points().rows().collect::<Vec<_>>(),
        rows.iter().map(|row| &row[..10]).collect::<Vec<_>>()
    );
    let names = plain.class_names.unwrap();
    assert_close(
        &rows.iter().map(|row| row[10]).collect::<Vec<_>>(),
        plain.labels.unwrap().iter().map(|&k| names[k].parse().unwrap()),
    );
    let bare = open("brought/plain-unlabelled.csv");
    assert_eq!((bare.points, bare.labels), (plain.points, None));
}

#[test]
fn each_equals_its_plain_file() {
    let mut faults = Vec::new();
    for (plain, brought, written) in [
        ("plain.csv", BROUGHT, PROGRAMS),
        ("plain-unlabelled.csv", UNLABELLED, "unlabelled-csc.npz unlabelled-coo.npz unlabelled-array.mtx"),
        (
            "plain-png.zip",
            "notebook-leftovers.zip gbk-folders.zip transparent.zip tiff.zip",
            "images-bmp.zip images-gif.zip images-tiff.zip",
        ),
        ("plain-jpeg.zip", "motion-photos.zip", ""),
        ("plain-frames.zip", "unpadded-frames.zip", ""),
    ] {
        let plain = open(&format!("brought/{plain}"));
        for path in [within("brought", brought), within("programs", written)].concat() {
            match with(&bytes(&path), &Reading::default()) {
                (Ok(found), said)
                    if (&found.points, &found.labels) == (&plain.points, &plain.labels) && said.warnings.is_empty() => {
                }
                (found, said) => faults.push((path, found.err(), said.notes, said.warnings)),
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn labels_are_matched_by_name_and_a_map_labels_its_cube() {
    let contents = ["named-points.csv", "names-and-labels.csv"].map(|name| (name, bytes(&format!("brought/{name}"))));
    let files = contents.each_ref().map(|(name, bytes)| File { name, bytes });
    let found = read(&files, &Reading { labels: Some(files[1].name.into()), ..Reading::default() });
    let plain = open("brought/plain.csv");
    assert_eq!(found.unwrap().labels, plain.labels);

    let cube = open("brought/cube.mat");
    let named = |&[row, column]: &[usize; 2]| format!("row {}, column {}", row + 1, column + 1);
    assert_eq!(Some(cube.pixels.as_ref().unwrap().iter().map(named).collect()), cube.names);
    let place = |point: &[f64]| plain.points.as_points().rows().position(|row| row == point).unwrap();
    let truth: Vec<usize> =
        cube.points.as_points().rows().map(|point| plain.labels.as_ref().unwrap()[place(point)]).collect();
    assert_eq!((truth.len(), subspace_lab::metrics::ccr(&truth, &cube.labels.unwrap())), (48, 1.0));
    let bare = with(&bytes("brought/cube.mat"), &Reading { labels: Some("none".into()), ..Reading::default() });
    assert_eq!(bare.0.unwrap().points, cube.points);
    let cells = open("programs/csr.h5ad");
    assert_eq!((&cells.names.unwrap()[1][..], &cells.class_names.unwrap()[0][..]), ("c1", "oak"));
}

/// `plain-unlabelled.csv` with one more column in front.
fn with_column(name: &str, value: impl Fn(usize) -> String) -> String {
    let line = |(k, line): (usize, &str)| format!("{},{line}\n", if k == 0 { name.into() } else { value(k) });
    fixture("brought/plain-unlabelled.csv").lines().enumerate().map(line).collect()
}

#[test]
fn a_column_that_is_no_coordinate_is_set_aside_or_warned_of() {
    let (scattered, few) = (|k: usize| (k * 7919 % 1009 * 977).to_string(), |k: usize| (k % 3).to_string());
    let plain = open("brought/plain-unlabelled.csv").points;
    for (name, text, is_clear) in [
        ("Sample code number", with_column("Sample code number", scattered), true),
        ("subjectID", with_column("subjectID", few), true),
        ("q", with_column("q", scattered), true),
        ("q", with_column("q", |k| (k + 100).to_string()), true),
        ("q", with_column("q", |k| (1_700_000_000 + 60 * k).to_string()), true),
        ("Time (s)", with_column("Time (s)", |k| format!("{k}.5")), true),
        ("Class_ID", with_column("Class_ID", few), true),
        ("target", with_column("target", |k| format!("0.{}", k * 37 % 101)), true),
        ("q", with_column("q", few), false),
        ("patient", with_column("patient", few), false),
    ] {
        let (found, said) = with(text.as_bytes(), &Reading::default());
        let told = if is_clear { said.notes.concat() } else { said.warnings.iter().map(|w| &*w.message).collect() };
        let (found, extra) = (found.unwrap().points, usize::from(!is_clear));
        assert!(found.as_points().rows().map(|row| &row[extra..]).eq(plain.as_points().rows()), "{name}: {said:?}");
        assert!(told.contains(&format!("\"{name}\"")), "{name}: {said:?}");
        let (kept, said) = with(text.as_bytes(), &Reading { keep: vec![name.into()], ..Reading::default() });
        assert!(kept.unwrap().points.dimension() == 11 && said.warnings.is_empty(), "{name}");
    }
    let (found, said) =
        with(with_column("refractive index", |k| format!("1.{}", k * 37 % 101)).as_bytes(), &Reading::default());
    assert!(found.unwrap().points.dimension() == 11 && said.warnings.is_empty());
}

#[test]
fn numbers_labels_and_totals_as_people_write_them() {
    let text =
        "name,a,b,label\np,(0.476),１２.５,Café\nq,1,2,Cafe\u{301}\nr,3,4,ＣＡＦÉ\ns,5,6,Café.\nTotal,8.5,24.5,\n";
    let (found, said) = with(text.as_bytes(), &Reading::default());
    let found = found.unwrap();
    assert_eq!(
        (&found.points.as_points().values()[..2], found.labels.unwrap()),
        (&[-0.476, 12.5][..], vec![0, 0, 0, 1])
    );
    assert!(said.notes.concat().contains("Total") && said.warnings[0].code == "similar-labels");
    assert_eq!(with(&bytes("programs/dates.xlsx"), &Reading::default()).1.examples[0][0], "2024-01-01");
}

#[test]
fn missing_values_are_counted_and_then_filled_or_dropped() {
    let content = bytes("brought/missing-cells.csv");
    let printed = String::from_utf8(super::command::command("cluster -", &content).stderr).unwrap();
    assert!(printed.contains("3 missing value"), "{printed}");
    let [filled, dropped] = [Missing::Fill, Missing::Drop]
        .map(|missing| with(&content, &Reading { missing: Some(missing), ..Reading::default() }).0.unwrap());
    let (rows, plain) = (cells("brought/missing-cells.csv"), open("brought/plain.csv"));
    let whole: Vec<usize> = (0..48).filter(|&i| !rows[i].iter().any(|x| x.is_nan())).collect();
    assert_eq!(whole.len(), 45);
    assert!(dropped.points.as_points().rows().eq(whole.iter().map(|&i| &rows[i][..10])));
    assert_eq!(dropped.labels.unwrap(), whole.iter().map(|&i| plain.labels.as_ref().unwrap()[i]).collect::<Vec<_>>());
    assert_eq!(filled.labels, plain.labels);
    for (i, row) in rows.iter().enumerate() {
        assert!(
            filled
                .points
                .as_points()
                .row(i)
                .iter()
                .zip(row)
                .all(|(x, cell)| x == cell || cell.is_nan() && x.is_finite())
        );
    }
    let notes = with(&bytes("programs/refused-formulas.xlsx"), &Reading::default()).1.notes;
    assert!(notes.concat().contains("Empty columns were left out: \"x10\""), "{notes:?}");
}

#[test]
fn filling_beats_the_means_of_the_columns() {
    let rows = draw(&Model::default()).0;
    let is_gap = |i: usize, j: usize| (i * 7919 + j * j * 31 + i * j) % 101 < 20;
    let cell = |i: usize, j: usize| if is_gap(i, j) { "NA".into() } else { rows[i][j].to_string() };
    let text: String = (0..60).map(|i| (0..100).map(|j| cell(i, j)).collect::<Vec<_>>().join(",") + "\n").collect();
    let filled =
        with(text.as_bytes(), &Reading { missing: Some(Missing::Fill), ..Reading::default() }).0.unwrap().points;
    let (mut ours, mut means) = (0.0, 0.0);
    for j in 0..100 {
        let known: Vec<f64> = (0..60).filter(|&i| !is_gap(i, j)).map(|i| rows[i][j]).collect();
        for (i, row) in rows.iter().enumerate() {
            ours += (filled.as_points().row(i)[j] - row[j]).powi(2);
            means += f64::from(is_gap(i, j)) * (known.iter().sum::<f64>() / known.len() as f64 - row[j]).powi(2);
        }
    }
    assert!(ours < 0.25 * means, "{ours} against {means}");
}

#[test]
fn a_format_that_names_itself_is_refused_by_its_name() {
    for (content, name) in [
        (&b"PAR1\x15\x04"[..], "Parquet"),
        (b"<!DOCTYPE html>\n1,2\n3,4\n", "web page"),
        (b"%%MatrixMarket matrix coordinate real general\n4 3 2\n1 1 5\n", "Matrix Market"),
        (b"{\"a\": [[1, 2], [3, 4]", "JSON"),
        (b"v\n\"[1. 2. ... 3.]\"\n\"[1. 2. ... 4.]\"\n", "printed with ..."),
    ] {
        assert!(refusal(content).contains(name), "{}", refusal(content));
    }
}

#[test]
fn what_would_take_long_is_refused_or_quick() {
    let far = (0..600).flat_map(|i| [f64::from(i % 7) + 0.5, 1.5]);
    assert_close(open("programs/far-columns.xlsx").points.as_points().values(), far);
    assert!(refusal(("1,".repeat(3_000_000) + "\n").repeat(2).as_bytes()).contains("columns"));
    assert!(
        refusal(b"%%MatrixMarket matrix coordinate real general\n1000000 3 1\n1 1 5\n")
            .contains("nearly all of it is empty")
    );
    let dims = Some([vec![200], vec![1; 49]].concat());
    assert_eq!(generate(&Model { dims, ambient: 10_000, ..Model::default() }).unwrap_err().code, "too-large");
    // The unused matrix has as many values as the limit, which the one in use needs too.
    let limited = |values| {
        let limits = Limits { values, ..Limits::default() };
        with(&bytes("programs/octave-characters.mat"), &Reading { limits, ..Reading::default() }).0
    };
    assert_eq!(limited(480).unwrap().points, open("brought/plain.csv").points);
    assert_eq!(limited(479).unwrap_err().code, "too-large");
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn cut_and_altered_files_give_whole_points_or_an_error(
        path in prop::sample::select([within("brought", BROUGHT), within("brought", UNLABELLED), within("programs", PROGRAMS), within("brought", "cube.mat missing-cells.csv")].concat()),
        changes in prop::collection::vec((any::<prop::sample::Index>(), any::<bool>(), prop_oneof![prop::sample::select(&b"09-e,:\n \"{["[..]), any::<u8>()]), 0..5),
        cut in prop::option::weighted(0.3, any::<prop::sample::Index>()),
    ) {
        let mut content = bytes(&path);
        for (place, is_early, byte) in changes {
            let end = if is_early { content.len().min(200) } else { content.len() };
            *place.get_mut(&mut content[..end]) = byte;
        }
        content.truncate(cut.map_or(usize::MAX, |cut| cut.index(content.len())));
        let limits = Limits { values: 100_000, bytes: 10_000_000 };
        match with(&content, &Reading { limits, missing: Some(Missing::Fill), ..Reading::default() }).0 {
            Ok(found) => prop_assert!(found.points.count() > 0 && found.points.as_points().values().iter().all(|x| x.is_finite())),
            Err(error) => prop_assert!(is_refusal(&error), "{}", error.message),
        }
    }
}
