//! Files whose formats have conventions of their own, and files that come together.

use super::command::{command, result};
use super::support::*;
use proptest::prelude::*;
use subspace_lab::base::column::Values;
use subspace_lab::base::matrix::Contents;
use subspace_lab::read::{Dataset, File, Limits, Missing, Orientation, Reading, Understood};
use subspace_lab::{NO_LABEL, Result};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");

fn bytes(path: &str) -> Vec<u8> {
    std::fs::read(format!("{FIXTURES}/{path}")).unwrap()
}

fn together(files: &[(&str, &[u8])], reading: &Reading) -> (Result<Dataset>, Understood) {
    let (files, mut understood) =
        (files.iter().map(|&(name, bytes)| File { name, bytes }).collect::<Vec<_>>(), Understood::default());
    (examined(&files, reading, &mut understood), understood)
}

fn plainly(files: &[(&str, &[u8])]) -> Dataset {
    together(files, &Reading::default()).0.unwrap()
}

/// Each plain file, and the files that must equal it. `spellings/` has more, in a folder for each.
const EQUAL: [(&str, &str); 9] = [
    (
        "plain.csv",
        "weights.arff comments.arff about-first.xlsx half-precision.h5 latest-gzip.h5 soft-link.h5 zero-padded.csv.gz columns.parquet embeddings.parquet columns.feather",
    ),
    ("plain-unlabelled.csv", "octave.h5 singular-values.npz node2vec.emb embeddings.safetensors base.fvecs envi.zip"),
    (
        "plain-named.csv",
        "chroma.json spatial.h5ad split.json barcodes.h5ad tags.json metrics-key.json merged-index.xlsx projector.zip",
    ),
    ("plain-named-unlabelled.csv", "id-to-vector.json gene-labels.h5ad"),
    ("plain-named-counts.csv", "cells.loom tenx.zip"),
    ("plain-complete-rows.csv", "packed.nc"),
    ("plain-unsure.csv", "unknown-class.arff unknown-label.h5ad"),
    ("plain-png.zip", "float-colour.zip deep-colour.zip pages.zip planar-tiles.zip float-predictor.zip"),
    ("plain-stack.npy", "images-idx3-ubyte"),
];

fn equals_of(plain: &str, names: &str) -> Vec<String> {
    let folder = format!("spellings/{}", plain.split('.').next().unwrap());
    let more = std::fs::read_dir(format!("{FIXTURES}/{folder}")).into_iter().flatten();
    let mut paths: Vec<String> =
        more.map(|entry| format!("{folder}/{}", entry.unwrap().file_name().display())).collect();
    paths.sort();
    names.split(' ').map(|name| format!("containers/{name}")).chain(paths).collect()
}

#[test]
fn each_container_equals_its_plain_file() {
    let (mut faults, reading) = (Vec::new(), Reading { missing: Some(Missing::Drop), ..Reading::default() });
    for (name, others) in EQUAL {
        let plain = plainly(&[(name, &bytes(&format!("containers/{name}")))]);
        for path in equals_of(name, others) {
            let (found, said) = together(&[(&path, &bytes(&path))], &reading);
            let parts = |found: &Dataset| {
                [
                    found.points == plain.points,
                    found.labels == plain.labels,
                    found.names == plain.names || !name.contains("named"),
                ]
            };
            match found.as_ref().map(parts) {
                Ok([true, true, true]) if said.warnings.is_empty() => {}
                found => faults.push(format!("{path}: {found:?} {:?} {:?}", said.notes, said.warnings)),
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn unknown_labels_are_clustered_and_not_scored() {
    let (found, said) = together(&[("", &bytes("containers/plain-unsure.csv"))], &Reading::default());
    let (truth, text) = (found.unwrap().labels.unwrap(), fixture("containers/plain-unsure.csv"));
    assert!(truth.iter().map(|&label| label == NO_LABEL).eq(text.lines().skip(1).map(|line| line.ends_with(','))));
    assert!(said.notes.concat().contains("have no label"));
    let found = result("cluster - --sigma 0.05 --clusters 2", text.as_bytes());
    let labels = found["labels"].as_array().unwrap().iter().map(|label| label.as_u64().unwrap() as usize);
    let (labels, known): (Vec<usize>, Vec<usize>) = labels.zip(truth).filter(|pair| pair.1 != NO_LABEL).unzip();
    assert_eq!(found["metrics"]["ccr"], subspace_lab::metrics::ccr(&labels, &known));
    assert_eq!((found["labels"].as_array().unwrap().len(), found["connectivity"].as_array().unwrap().len()), (48, 3));
}

#[test]
fn counts_get_a_note_and_can_be_logged() {
    let content = bytes("containers/tenx.zip");
    let (raw, said) = together(&[("", &content)], &Reading::default());
    assert!(said.counts && said.notes.concat().contains("raw counts"));
    let logged = together(&[("", &content)], &Reading { log_counts: true, ..Reading::default() }).0.unwrap();
    for (raw, logged) in raw.unwrap().points.as_points().rows().zip(logged.points.as_points().rows()) {
        assert_close(logged, raw.iter().map(|x| (1.0 + 1e4 * x / raw.iter().sum::<f64>()).ln()));
    }
    let stored = subspace_lab::read::examine(
        &[File { name: "", bytes: &content }],
        &Reading::default(),
        &mut Understood::default(),
    );
    assert!(matches!(stored.unwrap().points.contents(), Contents::Sparse(_)));
}

#[test]
fn a_bare_matrix_says_which_way_it_was_read() {
    let matrix =
        |comment: &str| format!("%%MatrixMarket matrix coordinate integer general\n{comment}\n2 3 2\n1 1 4\n2 3 5\n");
    let (found, said) = together(&[("matrix.mtx", matrix("%").as_bytes())], &Reading::default());
    assert!(found.unwrap().points.count() == 2 && said.warnings[0].code == "unsure-axis");
    let (found, said) = together(&[("matrix.mtx", matrix("%metadata_json: {}").as_bytes())], &Reading::default());
    assert!(found.unwrap().points.count() == 3 && said.notes.concat().contains("one point a column"));
    let content = bytes("containers/id-to-vector.json");
    let turned = together(&[("", &content)], &Reading { points: Some(Orientation::Rows), ..Reading::default() });
    assert_eq!(turned.0.unwrap().points.count(), 10);
}

#[test]
fn texts_name_the_points_even_if_some_repeat() {
    let data = fixture("containers/plain-unlabelled.csv");
    let texts: Vec<String> =
        (0..48).map(|i| format!("Where is card {}{}?", i.min(44), [", please", "; \"now\"", ""][i % 3])).collect();
    let (list, classes) = (texts.join("\n"), "a\nb\n".repeat(24));
    let found = plainly(&[("questions.txt", list.as_bytes()), ("emb.csv", data.as_bytes())]);
    assert_eq!((found.names.as_ref(), found.labels), (Some(&texts), None));
    let found = plainly(&[("1.txt", classes.as_bytes()), ("2.txt", list.as_bytes()), ("3.csv", data.as_bytes())]);
    assert_eq!((found.names.as_ref(), found.labels), (Some(&texts), Some([0, 1].repeat(24))));
    let said = Reading { names: Some("1.txt".into()), ..Reading::default() };
    let found = together(&[("1.txt", classes.as_bytes()), ("3.csv", data.as_bytes())], &said).0.unwrap();
    assert_eq!((&found.names.unwrap()[1][..], found.labels), ("b", None));

    let line = |(i, line): (usize, &str)| {
        format!("{},{line}\n", if i == 0 { "text".into() } else { format!("note {}", i.min(47)) })
    };
    let found = plainly(&[("", data.lines().enumerate().map(line).collect::<String>().as_bytes())]);
    assert_eq!((&found.names.unwrap()[47][..], found.labels), ("note 47", None));
}

#[test]
fn files_that_do_not_fit_say_what_each_was_taken_for() {
    let data = bytes("containers/plain-unlabelled.csv");
    for (other, cause) in [(&b"a\nb\n"[..], "2 rows for 48 points"), (&data, "looks like data too")] {
        let message = together(&[("a.csv", &data), ("b.txt", other)], &Reading::default()).0.unwrap_err().message;
        assert!(message.contains(cause) && message.contains("\"a.csv\" for the points, and \"b.txt\""), "{message}");
    }
    let reading = Reading { skip: vec!["b.txt".into()], ..Reading::default() };
    assert_eq!(together(&[("a.csv", &data), ("b.txt", &data)], &reading).0.unwrap().points.count(), 48);
}

#[test]
fn other_columns_follow_their_points_when_rows_are_dropped() {
    let text = "x1,x2,x3,label,city\n1,2,3,a,Oslo\n4,NA,6,a,Rome\n7,8,9.5,b,Oslo\n2,2,1,b,Rome\n5,1,1,b,Oslo\n";
    let found =
        together(&[("", text.as_bytes())], &Reading { missing: Some(Missing::Drop), ..Reading::default() }).0.unwrap();
    assert_eq!((found.left_out, found.others[0].kind), (vec![1], Values::Classes));
    assert_eq!(found.others[0].values, ["Oslo", "Oslo", "Rome", "Oslo"]);
    let line = "cluster - --missing drop --sigma 0.1 --clusters 2";
    assert_eq!(result(line, text.as_bytes())["left_out"], serde_json::json!([1]));
    let table = String::from_utf8(command(&format!("{line} --format csv"), text.as_bytes()).stdout).unwrap();
    assert!(table.lines().map(|line| line.split(',').next().unwrap()).eq(["point", "1", "3", "4", "5"]));
}

#[test]
fn one_column_is_data_and_a_million_columns_are_the_limit() {
    for content in [&b"1.5\n2\n7\n"[..], b"depth\n1.5\n2\n7\n", b"[1.5, 2, 7]"] {
        let found = plainly(&[("", content)]).points;
        assert_eq!((found.as_points().values(), found.dimension()), (&[1.5, 2.0, 7.0][..], 1));
    }
    assert_eq!(plainly(&[("", &bytes("formats/labels.npy"))]).points.count(), 4);
    let wide = format!("{}1\n", "1,".repeat(1_000_000)).repeat(2);
    assert_eq!(together(&[("", wide.as_bytes())], &Reading::default()).0.unwrap_err().code, "too-large");
}

#[test]
fn control_characters_are_read_and_never_printed() {
    let text = "name,x,y\n\x1b[2Jann,1,2\nbo\x01b,2,4.5\n-5,3,1\n-cy,4,0\n";
    let table =
        String::from_utf8(command("cluster - --sigma 0.1 --clusters 1 --format csv", text.as_bytes()).stdout).unwrap();
    assert_eq!(table, "point,cluster\n\\x1b[2Jann,0\nbo\\x01b,0\n-5,0\n'-cy,0\n");
}

proptest! {
    #![proptest_config(seeded(6000))]

    /// A panic would become an error of its own, which none of our parsers may give.
    #[test]
    fn our_parsers_never_panic(
        path in prop::sample::select(vec![
            "containers/weights.arff", "containers/comments.arff", "containers/node2vec.emb", "containers/base.fvecs",
            "containers/images-idx3-ubyte", "containers/chroma.json", "containers/split.json", "containers/tags.json",
            "containers/id-to-vector.json", "containers/envi.zip", "containers/tenx.zip", "containers/projector.zip",
            "spellings/plain-named/pandas-columns.json", "spellings/plain-named/qdrant.json", "spellings/plain-named/three_files.zip",
            "spellings/plain-named/shuffled_metadata.zip", "spellings/plain-named-counts/prefixed.zip",
            "spellings/plain-named-unlabelled/word2vec.bin",
        ]),
        changes in prop::collection::vec((any::<prop::sample::Index>(), any::<bool>(), prop_oneof![any::<u8>(), prop::sample::select(&b"019,\t\n\"{}[] -"[..])]), 0..4),
        (victim, cut) in (any::<prop::sample::Index>(), prop::option::weighted(0.3, any::<prop::sample::Index>())),
    ) {
        let mut files = unpacked(path);
        let content = &mut victim.get_mut(&mut files).1;
        for (place, is_early, byte) in changes {
            let end = if is_early { content.len().min(160) } else { content.len() };
            *place.get_mut(&mut content[..end]) = byte;
        }
        content.truncate(cut.map_or(usize::MAX, |cut| cut.index(content.len())));
        let files: Vec<(&str, &[u8])> = files.iter().map(|file| (file.0.as_str(), &file.1[..])).collect();
        let limits = Limits { values: 100_000, bytes: 10_000_000 };
        match together(&files, &Reading { limits, missing: Some(Missing::Drop), ..Reading::default() }).0 {
            Ok(found) => {
                let count = found.points.count();
                prop_assert!(count > 0 && found.points.as_points().values().len() <= limits.values && found.points.as_points().values().iter().all(|x| x.is_finite()));
                prop_assert!(found.names.iter().chain(found.others.iter().map(|column| &column.values)).all(|texts| texts.len() == count));
            }
            Err(error) => prop_assert!(is_refusal(&error), "{}", error.message),
        }
    }
}

/// A file, or the files in a zip, so that a change reaches their parsers and not only the zip's checksum.
fn unpacked(path: &str) -> Vec<(String, Vec<u8>)> {
    let Ok(mut archive) = zip::ZipArchive::new(std::io::Cursor::new(bytes(path))) else {
        return vec![(path.into(), bytes(path))];
    };
    let entry = |k: usize| {
        let (mut file, mut content) = (archive.by_index(k).unwrap(), Vec::new());
        std::io::copy(&mut file, &mut content).unwrap();
        (String::from_utf8_lossy(file.name_raw()).into(), content)
    };
    (0..zip::ZipArchive::new(std::io::Cursor::new(bytes(path))).unwrap().len()).map(entry).collect()
}

#[test]
fn a_gap_or_a_quoted_number_does_not_turn_vectors_by_id() {
    let reading = Reading { missing: Some(Missing::Drop), ..Reading::default() };
    for (first, count) in [("0.5", 4), ("\"0.5\"", 4), ("null", 3), ("NaN", 3)] {
        let text = format!(r#"{{"a": [{first}, 1], "b": [2, 3], "c": [4, 5], "d": [6, 7]}}"#);
        let found = together(&[("vectors.json", text.as_bytes())], &reading).0.unwrap();
        assert_eq!(
            (found.points.count(), found.points.as_points().row(count - 1)),
            (count, &[6.0, 7.0][..]),
            "{first}"
        );
    }
    assert_eq!(plainly(&[("words.vec", b"3 2\na 1 2\nb 3 4\nc 5 6\n  \n")]).points.count(), 3);
}

#[test]
fn json_is_read_inside_a_markdown_fence_and_after_a_comment_and_printed_vectors_are_not_json() {
    for json in ["[[1, 2], [3, 4], [5, 6]]", "[1, 2]\n[3, 4]\n[5, 6]", r#"{"x": [1, 3, 5], "y": [2, 4, 6]}"#] {
        for text in [format!("```json\r\n{json}\r\n```\r\n"), format!("// From the survey, 2024\n{json}")] {
            assert_eq!(
                plainly(&[("a.json", text.as_bytes())]).points.as_points().values(),
                [1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
                "{text}"
            );
        }
    }
    assert_eq!(
        plainly(&[("a.txt", b"[1 2]\n[3 4]\n[5 6]")]).points.as_points().values(),
        [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
    );
    let broken = together(&[("a.json", b"```\n[[1, 2],\n[3 4]]\n```")], &Reading::default()).0.unwrap_err();
    assert!(broken.message.contains("line 3"), "{broken}");
}
