//! A result with its edits, and the file that every door writes and opens.

use super::command::{assert_refused, command};
use super::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};
use subspace_lab::analysis::{About, Action, Analysis, Record, Saved, Table};
use subspace_lab::{Model, NO_LABEL, Options, Points, Running};

const HERE: Running = Running { threads: 1, on_progress: None, cancel: None };

fn record(rows: &[Vec<f64>], truth: &[usize], about: About) -> Record {
    Record::new(Points::from_rows(rows).unwrap().into(), Some(truth.to_vec()), about).unwrap()
}

/// Four subspaces, and further points of them.
fn sample() -> (Analysis, Record) {
    let (rows, truth) =
        draw(&Model { subspaces: 4, dim: 2, ambient: 12, density: 9.0, sigma: 0.05, ..Model::default() });
    let part = |is_new: bool, name: &str, classes: [&str; 4]| {
        let (rows, truth): (Vec<_>, Vec<_>) =
            (0..rows.len()).filter(|i| (i % 6 == 0) == is_new).map(|i| (rows[i].clone(), truth[i])).unzip();
        let class_names = Some(classes.map(String::from).to_vec());
        (record(&rows, &truth, About { name: name.into(), class_names, left_out: vec![1], ..About::default() }), rows)
    };
    let (data, rows) = part(false, "first", ["basalt", "chert", "gneiss", "shale"]);
    let options = Options { coefficients: true, ..Options::default() };
    let analysis = Analysis::new(data, &options, run(&rows, None, &options), &HERE).unwrap();
    (analysis, part(true, "more", ["Basalt", "CHERT", "gneiss", "shale"]).0)
}

fn act(analysis: &mut Analysis, action: Value) -> subspace_lab::Result<Option<String>> {
    analysis.act(serde_json::from_value::<Action>(action).unwrap(), &HERE)
}

fn name(cluster: &str, name: &str) -> Value {
    json!({ "name": { "clusters": [cluster], "names": [name], "typing": false } })
}

fn file_of(analysis: &Analysis) -> Value {
    serde_json::from_str(&analysis.saved().unwrap().text()).unwrap()
}

fn opened(file: &Value) -> Analysis {
    Analysis::open(Saved::read(file.to_string().as_bytes()).unwrap(), &HERE).unwrap()
}

fn seen(analysis: &Analysis) -> (Vec<usize>, Vec<String>) {
    (analysis.labels().to_vec(), analysis.cluster_names())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_edits_survive_saving_and_another_recipe_and_can_be_undone(
        steps in prop::collection::vec((0..8usize, any::<prop::sample::Index>(), any::<prop::sample::Index>()), 1..10),
    ) {
        let (mut analysis, more) = sample();
        let start = seen(&analysis);
        for (kind, one, other) in steps {
            let clusters = json!(analysis.clusters().unwrap());
            let [first, second] = [one, other].map(|pick| pick.get(clusters.as_array().unwrap())["letter"].clone());
            let points = [one.index(60), other.index(60)];
            let before = seen(&analysis);
            let outcome = match kind {
                0 => act(&mut analysis, name(first.as_str().unwrap(), "n/é:!0,")),
                1 => act(&mut analysis, json!({ "merge": { "from": first, "into": second } })),
                2 => act(&mut analysis, json!({ "split": first })),
                3 => act(&mut analysis, json!({ "move": { "points": points, "into": (points[0] % 2 == 0).then_some(second) } })),
                4 => act(&mut analysis, json!({ "aside": points })),
                5 => act(&mut analysis, json!("undo")),
                6 => analysis.add(more.clone(), "", "", &HERE).map(Some),
                _ => {
                    let levels = json!(analysis.levels().unwrap());
                    act(&mut analysis, json!({ "level": one.get(levels.as_array().unwrap())["found"] }))
                }
            };
            prop_assert!(outcome.is_ok() || outcome.unwrap_err().code == "bad-edit" && seen(&analysis) == before);
        }
        act(&mut analysis, json!({ "aside": [0] })).unwrap();
        let mut file = file_of(&analysis);
        prop_assert_eq!(opened(&file).table(Table::Points).unwrap(), analysis.table(Table::Points).unwrap());

        // A later recipe finds other clusters altogether.
        let thirds: Vec<usize> = (0..60).map(|i| i % 3).collect();
        file["found"]["labels"] = json!(thirds);
        file["found"]["levels"] = json!([{ "clusters": 3, "labels": thirds, "stability": 0.5 }]);
        prop_assert_eq!(seen(&opened(&file)), seen(&analysis));

        while act(&mut analysis, json!("undo")).is_ok() {}
        act(&mut analysis, json!({ "level": 0 })).unwrap();
        prop_assert_eq!(seen(&analysis), start);
    }

    #[test]
    fn a_damaged_journal_never_panics(place in any::<prop::sample::Index>(), text in "[a-zA-Z0-9:,/_!]{0,4}") {
        let (mut analysis, _) = sample();
        act(&mut analysis, json!({ "split": "A" })).unwrap();
        act(&mut analysis, json!({ "move": { "points": [3, 40], "into": "B" } })).unwrap();
        let mut journal = analysis.journal();
        journal.insert_str(place.index(journal.len()), &text);
        analysis.follow(&journal, &HERE).unwrap();
        prop_assert!(analysis.table(Table::Svg).unwrap().ends_with("</svg>\n"));
    }
}

#[test]
fn scores_leave_out_points_that_are_set_aside_and_match_added_classes_whatever_their_case() {
    let (mut analysis, more) = sample();
    act(&mut analysis, json!({ "aside": [0, 20, 40] })).unwrap();
    assert_eq!(analysis.add(more.clone(), "", "", &HERE).unwrap(), "12 points were added.");
    assert_eq!(analysis.shown().unwrap().scores, Some([1.0; 3]));
    assert!(analysis.add(more, "", "", &HERE).unwrap_err().message.contains("here already"));
    let table = analysis.table(Table::Labels).unwrap();
    let names: Vec<&str> = table.lines().map(|line| line.split(',').next().unwrap()).collect();
    assert_eq!([&names[..3], &names[60..63]].concat(), ["point", "1", "3", "61", "more 1", "more 3"]);
    assert_eq!(analysis.labels()[20], NO_LABEL);
}

#[test]
fn an_edited_level_has_its_own_heading_and_no_stability_and_undo_goes_there() {
    let (mut analysis, _) = sample();
    act(&mut analysis, json!({ "merge": { "from": "B", "into": "A" } })).unwrap();
    let table = analysis.table(Table::Points).unwrap();
    let mut headings: Vec<&str> = table.lines().next().unwrap().split(',').collect();
    assert!(headings.contains(&"level_4_edited") && analysis.shown().unwrap().stability.is_none());
    let count = headings.len();
    headings.dedup();
    assert_eq!(headings.len(), count);

    let levels = json!(analysis.levels().unwrap());
    let other = levels.as_array().unwrap().iter().find(|level| level["found"] != 4).unwrap();
    act(&mut analysis, json!({ "level": other["found"] })).unwrap();
    assert!(act(&mut analysis, json!("undo")).unwrap().unwrap().contains("level of 4 clusters"));
    assert_eq!(analysis.clusters().unwrap().len(), 4);
}

#[test]
fn the_map_tags_every_cluster_where_no_point_is() {
    let (mut analysis, _) = sample();
    for (letter, text) in
        [("A", "<a & b>"), ("B", "a name that is far too long for any map to show"), ("C", "银行密码")]
    {
        act(&mut analysis, name(letter, text)).unwrap();
    }
    let svg = analysis.table(Table::Svg).unwrap();
    let group = |id: &str| svg.split(&format!("<g id=\"{id}\">\n")).nth(1).unwrap().split("</g>").next().unwrap();
    let place = |line: &str| {
        let mut numbers = line.split(['"', ',', ' ']).filter_map(|text| text.parse::<f64>().ok());
        [numbers.next().unwrap(), numbers.next().unwrap()]
    };
    let tags: Vec<&str> = group("tags").lines().filter(|line| line.starts_with("<text")).collect();
    assert_eq!((tags.len(), group("points").lines().count()), (4, 60));
    for tag in tags {
        let letters = tag.split('>').nth(1).unwrap().replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
        let half = 0.25 * 13.0 * (letters.chars().count() - "</text".len()) as f64;
        let [x, baseline] = place(tag);
        let is_under =
            |[at, height]: [f64; 2]| (at - x).abs() < half && (baseline - 11.0..baseline + 2.0).contains(&height);
        assert!(!group("points").lines().map(place).any(is_under), "{tag}");
    }
    assert!(group("key").contains("A &lt;a &amp; b&gt; (15)"));
}

#[test]
fn the_command_opens_what_the_page_of_each_release_exported() {
    let path = |name: &str| format!("{}/tests/fixtures/{name}.json", env!("CARGO_MANIFEST_DIR"));
    let shown = |name: &str, format: &str| {
        let output = command(&format!("show {} --format {format}", path(name)), b"");
        assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let edited: Value = serde_json::from_str(&fixture("6c17f72/edited.json")).unwrap();
    for (name, work) in [("6c17f72/result-digits", "digits"), ("6c17f72/result", "carried")] {
        let points = shown(name, "points");
        let rows: Vec<String> =
            points.lines().skip(1).map(|line| line.split(',').take(2).collect::<Vec<_>>().join(",")).collect();
        assert_eq!(rows.join(";"), edited[work]["points"]);
        assert!(shown(name, "clusters").contains(",first/é:!,"));
    }
    assert!(shown("8a36312/result", "clusters").contains("A,first,"));
    for name in ["245c07b/result-left", "245c07b/result-right"] {
        let stored: Value = serde_json::from_str(&std::fs::read_to_string(path(name)).unwrap()).unwrap();
        let labels: Vec<usize> =
            shown(name, "csv").lines().skip(1).map(|line| line.rsplit(',').next().unwrap().parse().unwrap()).collect();
        assert_eq!(json!(labels), stored["result"]["labels"]);
    }
}

#[test]
fn the_command_saves_a_result_edits_it_and_makes_its_model() {
    let folder = tempfile::tempdir().unwrap();
    let [result, model] = ["result.json", "my.model"].map(|name| folder.path().join(name).display().to_string());
    let points = command("generate", b"").stdout;
    let labels = command(&format!("cluster - --format csv --save {result}"), &points).stdout;
    assert_eq!(command(&format!("show {result} --format csv"), b"").stdout, labels);
    let edits = "--edit name\u{a0}B\u{a0}cards --edit merge\u{a0}B\u{a0}C";
    assert!(command(&format!("show {result} {edits} --save {result} --save-model {model}"), b"").status.success());
    assert!(String::from_utf8(command(&format!("show {result}"), b"").stdout).unwrap().contains("\nC,cards,40,"));
    let placed: Value = serde_json::from_slice(&command(&format!("predict {model} -"), &points).stdout).unwrap();
    assert_eq!((&placed["labels"][20], &placed["cluster_names"][2]), (&json!(2), &json!("cards")));
    assert_refused(&format!("show {result} --edit split\u{a0}Z"), b"", "The clusters are A, C");
    assert_refused(&format!("show {model}"), b"", "no saved result");
    assert_refused(&format!("cluster - --save {model}"), &points, "would overwrite");
}
