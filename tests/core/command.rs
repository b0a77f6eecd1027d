//! The command line, run as a user runs it.

use super::support::*;
use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Output, Stdio};
use subspace_lab::{Method, Model};

pub fn command(arguments: &str, input: &[u8]) -> Output {
    // Cargo puts the command one folder above the tests.
    let program = std::env::current_exe().unwrap().parent().unwrap().with_file_name("subspace-lab");
    let mut child = Command::new(program)
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its arguments does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    child.wait_with_output().unwrap()
}

pub fn result(arguments: &str, input: &[u8]) -> Value {
    let output = command(arguments, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(result["seconds"]["total"].as_f64() >= result["seconds"]["regression"].as_f64());
    result["seconds"].take();
    result
}

pub fn assert_refused(arguments: &str, input: &[u8], words: &str) {
    let output = command(arguments, input);
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && output.stdout.is_empty() && message.contains(words), "{message}");
}

#[test]
fn generate_piped_to_cluster_is_the_library_to_the_bit() {
    let csv =
        command("generate --subspaces 3 --dim 4 --ambient 100 --density 5 --affinity 0.5 --sigma 0.2 --seed 1", b"");
    assert!(csv.stdout.starts_with(b"x1,x2,"));
    let found = result("cluster - --sigma 0.2 --clusters 3 --no-normalize --coefficients --format json", &csv.stdout);
    let (rows, truth) = draw(&Model::default());
    let mut expected = json!(run(&rows, Some(&truth), &with_clusters(3, raw(Method::Reweighted, 0.2))));
    expected["seconds"].take();
    assert_eq!(found, expected);
}

#[test]
fn threads_do_not_change_the_result() {
    let csv = command("generate --density 40", b"").stdout;
    let with = |threads: usize| result(&format!("cluster - --sigma 0.2 --coefficients --threads {threads}"), &csv);
    assert_eq!(with(1), with(3));
}

#[test]
fn without_truth_the_metrics_that_need_it_are_null() {
    let csv = b"1,0\n1,0.1\n0,1\n0.1,1\n";
    let found = result("cluster - --sigma 0.2", csv);
    assert_eq!(found["labels"], json!([0, 0, 1, 1]));
    assert_eq!(found["metrics"], json!({"ccr": null, "dcr": 1.0 / 3.0, "tdr": null, "ari": null, "nmi": null}));
    assert!(found.get("coefficients").is_none());
    assert_eq!(found, result("cluster - --sigma 0.2 --points columns", b"1,1,0,0.1\n0,0.1,1,1\n"));
    assert_eq!(command("cluster - --sigma 0.2 --format csv", csv).stdout, b"point,cluster\n1,0\n2,0\n3,1\n4,1\n");
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    assert_refused("cluster - --sigma 0.1", b"", "empty");
    assert_refused("cluster - --sigma 0.1", b"1,2\n3,inf\n", "Row 2, column 2");
    assert_refused("cluster - --sigma 0.1", b"1,2\n3\n4,5\n", "Row 2");
    assert_refused("cluster - --sigma -1", b"1,2\n3,4\n", "sigma");
    assert_refused("cluster - --method two-step", b"1,2\n3,4\n", "sigma");
    assert_refused("cluster - --method best", b"", "reweighted");
    assert_refused("cluster no-such-file.csv --sigma 0.1", b"", "no-such-file.csv");
    assert_refused("generate --affinity 2", b"", "affinity");
}

#[test]
fn a_random_seed_is_shown_and_repeats() {
    let drawn: Vec<Output> = (0..3).map(|_| command("generate --seed random", b"")).collect();
    let note = String::from_utf8_lossy(&drawn[0].stderr);
    let seed = note.split("--seed ").nth(1).unwrap().split(' ').next().unwrap();
    assert_eq!(command(&format!("generate --seed {seed}"), b"").stdout, drawn[0].stdout);
    assert!(drawn.iter().any(|other| other.stdout != drawn[0].stdout));
    assert_refused("generate --seed any", b"", "or random");
}

#[test]
fn a_model_replaces_only_another_model() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let files = [("a.csv", "1,0\n1,0.1\n0,1\n0.1,1\n"), ("b.csv", "1,2\n3,4\n"), ("labels.txt", "a\na\nb\nb\n")];
    files.iter().for_each(|(name, text)| std::fs::write(path(name), text).unwrap());
    let saving =
        |name: &str| format!("cluster {} --labels {} --save-model {}", path("a.csv"), path("labels.txt"), path(name));
    for (name, text) in files {
        assert_refused(&saving(name), b"", "no saved model");
        assert_eq!(std::fs::read_to_string(path(name)).unwrap(), text);
    }
    result(&saving("my.model"), b"");
    #[cfg(unix)]
    {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let mode = |name: &str| std::fs::metadata(path(name)).unwrap().permissions().mode() & 0o777;
        assert_eq!(mode("my.model"), mode("a.csv"));
        std::fs::set_permissions(path("my.model"), PermissionsExt::from_mode(0o600)).unwrap();
        symlink(path("my.model"), path("link")).unwrap();
        result(&saving("link"), b"");
        assert_eq!(mode("my.model"), 0o600);
        assert!(std::fs::symlink_metadata(path("link")).unwrap().is_symlink());
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 5);
    }
}
