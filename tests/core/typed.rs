//! Tables with words, amounts, dates and gaps, and the models that are fitted on them.

use super::command::command;
use super::floors::blobs;
use super::model::{csv, output, result, scratch};
use super::tables::one;
use subspace_lab::read::{Dataset, Reading};

fn table(text: &str) -> Dataset {
    one(text.as_bytes(), &Reading::default()).unwrap()
}

fn repeated(header: &str, rows: &[&str]) -> String {
    format!("{header}\n{}", (rows.join("\n") + "\n").repeat(4))
}

fn input(name: &str) -> String {
    format!("{}/tests/fixtures/inputs/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn each_kind_of_column_gives_its_coordinates() {
    let found = table(&repeated(
        "income,plan,share,joined,wait,mood,owns,size",
        &[
            "\"$1,200.50\",family,12.5%,1970-01-11,1:30:00,Agree,yes,1.5-",
            "$80.00,basic.,3%,1970-03-01,2 min,Strongly disagree,no,2",
            "$9.00,ｆａｍｉｌｙ,0%,1970-01-02,0:00:05,Neutral,no,3",
            "$7.00,pro,1%,1970-01-21,1h,Agree,yes,",
        ],
    ));
    let names = "income|plan: basic|plan: family|plan: pro|share|joined|wait|mood|owns: yes|size";
    assert_eq!(found.columns.unwrap().join("|"), names);
    let points = found.points.as_points();
    assert_eq!(points.row(0), [1200.5, 0.0, 1.0, 0.0, 12.5, 10.0, 5400.0, 6.0, 1.0, -1.5]);
    assert_eq!(points.row(1), [80.0, 1.0, 0.0, 0.0, 3.0, 59.0, 120.0, 1.0, 0.0, 2.0]);
    assert!(points.row(2)[2] == 1.0 && points.row(3)[9].is_nan());
}

#[test]
fn names_in_older_encodings_are_not_garbled() {
    let cases: [(&[u8], &str); 3] = [
        (b"\x93\x8c\x8b\x9e\x82\xcc\x82\xdd\x82\xb9", "東京のみせ"),
        (b"\xb1\xb1\xbe\xa9\xca\xd0\xb5\xc4\xc9\xcc\xb5\xea", "北京市的商店"),
        (b"\xcc\xee\xf1\xea\xe2\xe0 \xe3\xee\xf0\xee\xe4", "Москва город"),
    ];
    for (name, expected) in cases {
        let row = |k: usize| [name, format!("{k},{}.5,{}.25\n", k * k % 7, k % 5).as_bytes()].concat();
        let bytes = [b"name,a,b\n".to_vec(), (0..12).flat_map(row).collect()].concat();
        assert_eq!(one(&bytes, &Reading::default()).unwrap().names.unwrap()[0], format!("{expected}0"));
    }
}

#[test]
fn no_row_is_dropped_on_a_guess() {
    for name in ["total", "mean", "all", "sum", "%"] {
        for text in [
            format!("id,a,b\np,1,2.5\nq,3,1\nr,2,7\n{name},5,4\n"),
            format!("id,a,b\np,1,2.5\n{name},5,4\nq,3,1\nr,2,7\n"),
        ] {
            assert_eq!(table(&text).points.count(), 4, "{text}");
        }
    }
    assert_eq!(table("id,a,b\np,1,2.5\nq,3,1\nr,2,7\ntotal,6,10.5\n").points.count(), 3);
}

#[test]
fn files_of_other_programs_give_all_their_points_and_classes() {
    let names = "shards_text shards hive hf_disk textvec.parquet hf_classlabel.parquet spark_sparse.parquet \
        timedelta_s.parquet intcat.parquet int8_bbox.parquet df_to_xarray.nc obsm_frame.h5ad age_group.h5ad";
    for name in names.split_whitespace() {
        let found = result(&format!("cluster {} --clusters 3", input(name)), b"");
        assert_eq!((found["labels"].as_array().unwrap().len(), &found["metrics"]["ccr"]), (60, &1.0.into()), "{name}");
    }
    let links = |name: &str| output(&format!("cluster {} --method lasso --format mtx", input(name)), b"");
    assert_eq!(links("gaps_default.nc"), links("gaps_explicit.nc"));
    assert_eq!(links("textvec.parquet"), links("textvec.csv"));
    for (name, said) in [
        ("spark1", "_SUCCESS"),
        ("spark_dense.parquet", "(60 × 12)"),
        ("tenx.h5", "(60 × 15)"),
        ("slash.h5ad", "CD4/CD8"),
        ("new_compat014.h5ad", "\"cell_type\""),
        ("envi_aux", "(6 × 10 × 12)"),
    ] {
        let found = command(&format!("cluster {}", input(name)), b"");
        assert!(found.status.success() && String::from_utf8_lossy(&found.stderr).contains(said), "{name}");
    }
}

#[test]
fn plain_texts_are_clustered_by_their_words_in_any_script() {
    let topics = [
        ["card", "lost", "bank", "stolen", "blocked", "wallet"],
        ["поезд", "билет", "вокзал", "вагон", "место", "время"],
        ["天气", "下雨", "温度", "晴天", "台风", "预报"],
    ];
    let text = |i: usize| {
        (0..6)
            .filter(|k| (i / 3 * 7 + 15) >> k & 1 == 1 || *k == i / 3 % 6)
            .map(|k| topics[i % 3][k])
            .collect::<Vec<_>>()
    };
    let lines = csv("text,label", (0..90).map(|i| format!("the {} {i},{}", text(i).join(" "), i % 3)));
    assert_eq!(result("cluster - --clusters 3", &lines)["metrics"]["ccr"], 1.0);
}

#[test]
fn short_texts_go_by_their_topic_and_not_by_a_word_that_all_topics_use() {
    let draws = super::support::anywhere(1200, 6, 1);
    let title = |(i, draw): (usize, &Vec<f64>)| {
        let pick = |k: usize, among: u64| (draw[k].to_bits() >> 8) % among;
        let topic = i % 8;
        let name = if pick(0, 5) > 0 { format!("name{topic}") } else { String::new() };
        let [first, second] = [1, 2].map(|k| format!("term{topic}x{}", pick(k, 60)));
        format!("{name} {first} {second} any{} any{} any{},{topic}", pick(3, 30), pick(4, 30), pick(5, 90))
    };
    let lines = csv("text,label", draws.iter().enumerate().map(title));
    let ccr = result("cluster - --clusters 8", &lines)["metrics"]["ccr"].as_f64().unwrap();
    assert!(ccr > 0.97, "{ccr}");
}

#[test]
fn a_rows_label_depends_on_the_model_and_that_row_alone() {
    let (rows, truth) = blobs(&[40; 3], 4, 5);
    let line = |i: usize| {
        let cell = |j: usize| if (i + 3 * j).is_multiple_of(11) { String::new() } else { format!("{:.2}", rows[i][j]) };
        format!("A/{i},{},{},{},${:.2}", cell(0), ["basic", "family", "pro"][truth[i]], cell(1), 100.0 * rows[i][2])
    };
    let header = "ticket,a,plan,b,income";
    let model = scratch("typed.model", b"");
    let found = result(&format!("cluster - --save-model {model}"), &csv(header, (0..120).map(line)));
    assert_eq!(found["clusters"], 3);
    let predict = |lines: Vec<String>| result(&format!("predict {model} -"), &csv(header, lines.into_iter()));
    let together = predict((0..120).map(line).collect());
    assert_eq!(together["labels"], found["labels"]);
    for i in (0..120).step_by(11) {
        let alone = predict(vec![line(i)]);
        assert!(["labels", "confidence", "novelty"].iter().all(|key| alone[key][0] == together[key][i]), "row {i}");
    }
}

#[test]
fn a_model_remembers_the_logarithms_of_counts() {
    let (rows, _) = blobs(&[40; 3], 6, 2);
    let counts = |(i, row): (usize, &Vec<f64>)| {
        row.iter().map(|x| (x * x * (1 + i % 7) as f64).round().to_string()).collect::<Vec<_>>().join(",")
    };
    let table = csv("a,b,c,d,e,f", rows.iter().enumerate().map(counts));
    let model = scratch("counts.model", b"");
    let found = result(&format!("cluster - --log-counts --clusters 3 --save-model {model}"), &table);
    let placed = result(&format!("predict {model} -"), &table);
    assert!(placed["labels"] == found["labels"] && placed["outliers"].as_array().unwrap().len() < 6);
}

#[test]
fn a_vector_in_json_may_have_numbers_in_quotes_and_words_for_gaps() {
    let vectors = [r#"["1.5", "2"]"#, r#"["NA", 4.5]"#, "[5, null]"];
    let records = vectors.map(|vector| format!(r#"{{"size": 7, "embedding": {vector}}}"#)).join("\n");
    let lists = format!(r#"{{"ids": ["a", "b", "c"], "embeddings": [{}]}}"#, vectors.join(","));
    for text in [records, lists] {
        assert_eq!(format!("{:?}", table(&text).points.into_points().values()), "[1.5, 2.0, NaN, 4.5, 5.0, NaN]");
    }
}

#[test]
fn an_array_that_is_read_in_batches_is_read_as_a_whole_one() {
    use subspace_lab::read::{File, Orientation, Understood, examine, large_array};
    // Twelve tracks, with x and y in five frames.
    let values = (0..120).map(|k| [100.0, 900.0][k % 2] + f64::from(k as u8 / 10) * 30.0 + (k % 10 / 2) as f64);
    let mut bytes = b"\x93NUMPY\x01\0\x3c\0{'descr': '<f8', 'fortran_order': False, 'shape': (12, 10)}\n".to_vec();
    bytes.extend(values.flat_map(f64::to_le_bytes));
    for points in [None, Some(Orientation::Columns)] {
        let reading = Reading { points, ..Reading::default() };
        let whole = examine(&[File { name: "a.npy", bytes: &bytes }], &reading, &mut Understood::default()).unwrap();
        let batched = large_array(&bytes[..], &[], &reading, &mut Understood::default()).unwrap().unwrap();
        assert_eq!((whole.tracks, batched.tracks), (points.is_none(), points.is_none()));
        assert_eq!(whole.points.into_points(), batched.points.into_points());
    }
}
