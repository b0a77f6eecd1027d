//! Tables as people save them. Each must give what the clean file gives, or say where it is wrong.

use super::support::*;
use proptest::prelude::*;
use subspace_lab::export::{labels_csv, matrix_market};
use subspace_lab::read::{Dataset, File, Limits, Orientation, Reading, Understood};
use subspace_lab::{Error, Result};

const CLEAN: &str = "a,b,c,label\n1.5,0,-2,x\n3,4.25,0,x\n0,5,1200,é\n7,0.5,8,é\n";
const VALUES: [f64; 12] = [1.5, 0.0, -2.0, 3.0, 4.25, 0.0, 0.0, 5.0, 1200.0, 7.0, 0.5, 8.0];
const BARE: &str = "1.5,0,-2\n3,4.25,0\n0,5,1200\n7,0.5,8\n";

pub fn one(bytes: &[u8], reading: &Reading) -> Result<Dataset> {
    read(&[File { name: "data", bytes }], reading)
}

fn refusal(text: &str) -> Error {
    one(text.as_bytes(), &Reading::default()).map(|_| ()).expect_err(text)
}

fn each_line(text: &str, change: impl Fn(usize, &str) -> String) -> String {
    text.lines().enumerate().map(|(k, line)| change(k, line) + "\n").collect()
}

fn indexed(header: &str, name: impl Fn(usize) -> String) -> String {
    each_line(CLEAN, |k, line| format!("{}{line}", if k == 0 { header.into() } else { name(k) + "," }))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_to_save_gives_the_clean_result() {
    let german = CLEAN.replace(',', ";").replace('.', ",");
    let texts = [
        CLEAN.into(),
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim().into(),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "   "),
        CLEAN.replace(',', " , "),
        CLEAN.replace(',', "|"),
        german.replace("1200", "1.200"),
        german.replace(';', " "),
        format!("sep=;\n{german}"),
        each_line(&german, |_, line| format!("\"{}\"", line.replace(';', "\", \""))),
        CLEAN.replace("1200", "\"1,200\"").replace('-', "−"),
        format!("Results, 3 May\n\n# made by hand\n{CLEAN}"),
        format!("# {CLEAN}"),
        CLEAN.replace('\n', "\n\n,,,\n"),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace("label", "LABEL"),
        CLEAN.replace("label\n", "label\nmm,mm,kg\n"),
        format!("```\n{CLEAN}```"),
        CLEAN.replace("label", "kind"),
        CLEAN.replace("a,b,c", "0,1,2"),
        CLEAN.replace("a,b,c,label\n", ""),
        indexed(",", |k| (k - 1).to_string()),
        indexed("Unnamed: 0,", |k| (7 * k).to_string()),
        indexed("\"\",", |k| format!("\"{k}\"")),
        indexed("", |k| format!("\"{k}\"")),
        indexed("sample,", |k| format!("\"no. {k}, \"\"raw\"\"\"")),
        indexed("sample,", |k| format!("#{k}")),
    ];
    let encoded = [
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let shown = String::from_utf8_lossy(&bytes);
        let found = one(&bytes, &Reading::default()).unwrap_or_else(|error| panic!("{shown}: {error}"));
        assert_eq!((found.points.as_points().values(), found.labels), (&VALUES[..], Some(vec![0, 0, 1, 1])), "{shown}");
        assert_eq!(found.class_names.unwrap(), ["x", "é"], "{shown}");
    }
}

#[test]
fn what_is_wrong_or_ambiguous_is_named_by_row_and_column() {
    for (text, place) in [
        (CLEAN.replace("4.25", "1e999"), "Row 3, column 2"),
        (CLEAN.replace("8,é", "8,é,9"), "Row 5, column 5"),
        (CLEAN.replace("-2,x", "-2,x,1"), "Row 2, column 5"),
        (BARE.replace("1.5,0,-2", "1.5,0"), "Row 1, column 3"),
        (BARE.replace("1.5,0,", "1.5,O,"), "Row 1, column 2"),
        (BARE.replace(',', "\t").replace("4.25", "4,25"), "row 2, column 2"),
        ("1,234\t5\n6\t7\n".into(), "Row 1, column 1"),
        ("0,1,2\n5,5,1\n7,0,3\n".into(), "Row 1, from column 1"),
    ] {
        assert!(refusal(&text).message.contains(place), "{text}: {}", refusal(&text));
    }
    let dimension = |text: &str, reading| one(text.as_bytes(), &reading).unwrap().points.as_points().values().to_vec();
    assert_eq!(dimension("1,234\t5\n6\t7\n", Reading { decimal: Some('.'), ..Reading::default() })[0], 1234.0);
    assert_eq!(dimension("0,1,2\n5,5,1\n7,0,3\n", Reading { header: Some(true), ..Reading::default() })[0], 5.0);
}

#[test]
fn nothing_is_left_out_without_a_note() {
    let text = format!(
        "Title\n{}# the end\n",
        each_line(&indexed("id,", |k| format!("p{k}")), |_, line| format!("{line},same"))
    );
    let mut understood = Understood::default();
    let found = examined(&[File { name: "", bytes: text.as_bytes() }], &Reading::default(), &mut understood).unwrap();
    assert_eq!(found.names.unwrap(), ["p1", "p2", "p3", "p4"]);
    assert!(
        ["Title", "\"id\"", "\"same\"", "row 7"].iter().all(|word| understood.notes.concat().contains(word)),
        "{understood:?}"
    );
}

#[test]
fn labels_come_from_a_file_or_from_a_row() {
    for labels in [
        "1\n1\n2\n2\n",
        "class\r\na b\r\na b\r\nc\r\nc",
        ",0\n0,1.0\n1,1\n2,2\n3,2\n",
        "1 1 2 2",
        "Label,id\n1,a\n1,b\n2,c\n2,d",
    ] {
        let files = [File { name: "y", bytes: labels.as_bytes() }, File { name: "x", bytes: BARE.as_bytes() }];
        let found = read(&files, &Reading { labels: Some("y".into()), ..Reading::default() });
        assert_eq!(found.unwrap().labels, Some(vec![0, 0, 1, 1]), "{labels}");
    }
    let files = [File { name: "y", bytes: b"1\n1\n1\n2\n2\n" }, File { name: "x", bytes: BARE.as_bytes() }];
    assert_eq!(
        read(&files, &Reading { labels: Some("y".into()), ..Reading::default() }).unwrap_err().code,
        "label-count"
    );

    let columns = "gene,p,q,r,s\nlabel,x,x,y,y\na,1.5,3,0,7\nb,0,4.25,5,0.5\nc,-2,0,1200,8\n";
    let found = one(columns.as_bytes(), &Reading { points: Some(Orientation::Columns), ..Reading::default() }).unwrap();
    assert_eq!((found.points.as_points().values(), found.labels), (&VALUES[..], Some(vec![0, 0, 1, 1])));
    assert_eq!(found.names.unwrap(), ["p", "q", "r", "s"]);
}

#[test]
fn limits_hold() {
    for limits in [Limits { values: 11, ..Limits::default() }, Limits { bytes: 20, ..Limits::default() }] {
        assert_eq!(one(BARE.as_bytes(), &Reading { limits, ..Reading::default() }).unwrap_err().code, "too-large");
    }
}

#[test]
fn exports_are_safe_in_a_spreadsheet() {
    let names = ["=1+1", " @x", "a,\"b\"", "é;"].map(String::from);
    assert_eq!(
        labels_csv(&[0, 0, 1, 1], Some(&names), &[]),
        "\u{feff}point,cluster\n'=1+1,0\n' @x,0\n\"a,\"\"b\"\"\",1\n\"é;\",1\n"
    );
    assert_eq!(
        matrix_market(2, &[(0, 1, -0.5)], &[]),
        "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -0.5\n"
    );
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn any_text_gives_points_or_an_error(text in "([0-9,;. \t\n\"#é-]|label|\n1,2,3|\r){0,50}", transposed: bool) {
        let reading = Reading { points: transposed.then_some(Orientation::Columns), ..Reading::default() };
        match one(text.as_bytes(), &reading) {
            Ok(found) => {
                prop_assert!(found.points.count() > 0 && found.points.all(|x| !x.is_infinite()));
                prop_assert!(found.labels.is_none_or(|labels| labels.len() == found.points.count()));
            }
            Err(error) => prop_assert!(is_refusal(&error), "{}", error.message),
        }
    }
}
