//! `subspace-lab compare`, against single runs of `cluster`.

use super::command::{assert_refused, command, result};
use super::support::*;
use std::collections::HashMap;

fn rows(line: &str, input: &[u8]) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(&command(line, input).stdout[..]).deserialize().map(Result::unwrap).collect()
}

fn error(flags: &str, csv: &[u8]) -> f64 {
    1.0 - result(&format!("cluster - {flags}"), csv)["metrics"]["ccr"].as_f64().unwrap()
}

fn numbers<const N: usize>(row: &HashMap<String, String>, names: [&str; N]) -> [f64; N] {
    names.map(|name| row[name].parse().unwrap())
}

#[test]
fn it_gives_the_mean_and_deviation_of_single_runs() {
    let csv = command("generate --affinity 0.9 --sigma 0.4", b"").stdout;
    let table = rows("compare - --methods k-means,lsr,two-step --seeds 3 --lambda 0.3", &csv);
    let each = [1, 2, 3].map(|seed| 1.0 - error(&format!("--method k-means --clusters 3 --seed {seed}"), &csv));
    let mean = each.iter().sum::<f64>() / 3.0;
    let deviation = (each.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>() / 2.0).sqrt();
    assert_close(&numbers(&table[0], ["ccr_mean", "ccr_sd"]), [mean, deviation]);
    assert_eq!([&table[0]["settings"], &table[1]["settings"]], ["clusters 3", "lambda 0.3, clusters 3"]);
    assert!(table[2]["settings"].contains("(auto)") && table[0]["tdr_mean"].is_empty());

    // The σ of `reweighted` does not stop `omp`.
    let beside = rows("compare - --methods reweighted,omp --sigma 0.4 --seeds 1", &csv);
    assert_close(&numbers(&beside[1], ["error_mean"]), [error("--method omp --clusters 3", &csv)]);
}

#[test]
fn each_row_has_its_own_settings() {
    let texts = ["lasso lambda=0.2", "lasso", "reweighted weights=exp(-10 * abs(c)) name=my rule"].map(String::from);
    let shared = vec![("lambda".into(), "0.1".into()), ("sigma".into(), "0.3".into())];
    let all = subspace_lab::compare::contenders(&texts, &shared, None).unwrap();
    assert_eq!([all[0].options.lambda, all[1].options.lambda], [0.2, 0.1]);
    assert_ne!(all[0].name, all[1].name);
    assert_eq!((all[2].name.as_str(), all[2].options.weights.as_deref()), ("my rule", Some("exp(-10 * abs(c))")));
    assert!(subspace_lab::compare::contenders(&["tsc lambda=1".into()], &shared, None).is_err());
}

#[test]
fn a_sweep_says_which_value_the_labels_favour() {
    let csv = command("generate --affinity 0.9 --sigma 0.4", b"").stdout;
    let line = "compare - --methods lasso,tsc --seeds 1 --sweep lambda=0.9,0.1";
    let table = rows(line, &csv);
    assert_eq!(
        table.iter().map(|row| &row["method"]).collect::<Vec<_>>(),
        ["lasso, lambda 0.9", "lasso, lambda 0.1", "tsc"]
    );
    assert_close(&numbers(&table[0], ["error_mean"]), [error("--method lasso --lambda 0.9 --clusters 3", &csv)]);
    assert_eq!([0, 1, 2].map(|k| table[k]["settings"].contains("by the true labels")), [false, true, false]);
    assert_eq!(
        String::from_utf8(command(&format!("{line} --format svg"), &csv).stdout).unwrap().matches("<polyline").count(),
        1
    );
    assert_refused("compare - --methods tsc --sweep lambda=1,2", &csv, "None of these methods");
}

#[test]
fn a_folder_is_summarised_by_its_numbers_of_classes() {
    let folder = format!("{}/α-данные_1", scratch_folder());
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(format!("{folder}/notes.txt"), "No points here.").unwrap();
    let errors = [(2, 1), (3, 2), (3, 3)].map(|(count, seed)| {
        let csv =
            command(&format!("generate --subspaces {count} --affinity 0.95 --sigma 0.6 --seed {seed}"), b"").stdout;
        std::fs::write(format!("{folder}/{seed}.csv"), &csv).unwrap();
        ["tsc", "lsr"].map(|method| error(&format!("--method {method} --clusters {count}"), &csv))
    });
    let line = format!("compare {folder} --methods tsc,lsr");
    let table = rows(&line, b"");
    assert_eq!(table[..3].iter().map(|row| &row["group"]).collect::<Vec<_>>(), ["2 classes", "3 classes", "all"]);
    let mut own = errors.map(|pair| pair[1]);
    own.sort_by(f64::total_cmp);
    let difference = errors.iter().map(|pair| pair[1] - pair[0]).sum::<f64>() / 3.0;
    let expected = [own.iter().sum::<f64>() / 3.0, own[1], difference];
    assert_close(&numbers(&table[5], ["error_mean", "error_median", "difference"]), expected);

    let output = command(&format!("{line} --format latex"), b"");
    assert_eq!(String::from_utf8(output.stderr).unwrap().matches("notes.txt is left out").count(), 1);
    let latex = String::from_utf8(output.stdout).unwrap();
    assert!(latex.is_ascii() && latex.contains("$\\alpha$-") && latex.contains("all (3)"), "{latex}");
}

#[test]
fn groups_of_classes_are_taken_within_blocks_of_ten() {
    let csv = command("generate --subspaces 13 --dim 2", b"").stdout;
    let table = rows("compare - --methods tsc --classes 2,10 --groups 100", &csv);
    assert_eq!([&table[0]["cases"], &table[1]["cases"], &table[1]["clusters_mean"]], ["48", "1", "10"]);
    let markdown =
        String::from_utf8(command("compare - --methods tsc,lsr --lambda 0 --format markdown", &csv).stdout).unwrap();
    assert!(markdown.contains("not run: ") && markdown.contains("over 5 seeds"), "{markdown}");
}
