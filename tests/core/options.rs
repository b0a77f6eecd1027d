//! The table of options, and running with threads, progress and cancelling.

use super::command::{assert_refused, command, result};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use subspace_lab::base::declared::Declared;
use subspace_lab::{Clustering, Method, Model, Options, Running, cluster, cluster_with, generate};

fn ignored(result: &Clustering) -> Vec<&str> {
    result.warnings.iter().filter(|warning| warning.code == "ignored-option").map(|warning| &*warning.message).collect()
}

#[test]
fn an_option_is_warned_of_exactly_when_it_changes_nothing() {
    let points = generate(&Model { sigma: 0.3, ..Model::default() }).unwrap().points;
    let changes = [
        ("sigma", "0.3"),
        ("epsilon", "2"),
        ("lambda", "0.2"),
        ("neighbours", "2"),
        ("normalize", "false"),
        ("l1_ratio", "0.5"),
        ("weights", "1"),
        ("rounds", "3"),
        ("repair", "0.1"),
        ("dim", "1"),
    ];
    for &method in Method::ALL {
        let usual = Options {
            method: Some(method),
            sigma: method.takes("sigma").then_some(0.1),
            coefficients: true,
            ..Options::default()
        };
        let before = cluster(&points, None, &usual).unwrap();
        assert_eq!(ignored(&before), [""; 0]);
        for (name, text) in changes {
            let mut options = usual.clone();
            options.set(name, text).unwrap();
            let after = cluster(&points, None, &options).unwrap();
            let warnings = ignored(&after);
            // These two look at angles, so scaling changes little or nothing.
            if name != "normalize" || ![Method::Tsc, Method::KSubspaces].contains(&method) {
                assert_eq!(
                    after.coefficients == before.coefficients && after.labels == before.labels,
                    warnings.len() == 1,
                    "{method:?} with {name}"
                );
            }
            assert!(warnings.iter().all(|message| message.contains(name) && message.contains(method.name())));
        }
    }
}

#[test]
fn the_command_has_a_flag_for_each_option() {
    let help = String::from_utf8(command("cluster --help", b"").stdout).unwrap();
    for setting in Options::settings() {
        assert!(
            help.contains(&format!("-{}", setting.name.replace('_', "-"))) && help.contains(&setting.help[1..20]),
            "{}",
            setting.name
        );
    }
    let csv = command("generate --dims 2,1 --dims 3", b"").stdout;
    assert_eq!(csv.iter().filter(|&&byte| byte == b'\n').count(), 1 + 5 * (2 + 1 + 3));
    for flags in ["--method tsc --lambda 0.2", "--no-normalize", "--method lasso --sigma auto"] {
        assert_eq!(result(&format!("cluster - {flags}"), &csv)["warnings"][0]["code"], "ignored-option", "{flags}");
    }
    assert_refused("cluster - --lambda much", &csv, "lambda must be a number of at least 0");
    assert_refused("cluster - --clusters 2.5", &csv, "clusters must be a whole number from 1 to 500");
    assert_refused("generate --dims 2,1 --dim 3", b"", "--dim");
}

#[test]
fn threads_give_the_same_result_and_report_progress_to_the_end() {
    let points = generate(&Model { density: 40.0, ..Model::default() }).unwrap().points;
    for sigma in [Some(0.2), None] {
        let options = Options { sigma, coefficients: true, ..Options::default() };
        let alone = cluster(&points, None, &options).unwrap();
        for threads in [1, 0, 3] {
            let shares = Mutex::new(Vec::new());
            let note = |share| shares.lock().unwrap().push(share);
            let running = Running { threads, on_progress: Some(&note), ..Running::default() };
            let shared = cluster_with(points.clone(), None, &options, &running).unwrap();
            assert_eq!((&shared.labels, &shared.coefficients), (&alone.labels, &alone.coefficients));
            let shares = shares.into_inner().unwrap();
            assert!(shares.len() > 2 && shares[0] > 0.0 && shares.last() == Some(&1.0), "{shares:?}");
            assert!(threads != 1 || shares.is_sorted(), "{shares:?}");
        }
    }
}

#[test]
fn cancelling_stops_after_the_parts_that_have_begun() {
    let points = generate(&Model { density: 200.0, ..Model::default() }).unwrap().points;
    for (sigma, threads) in [(Some(0.2), 1), (Some(0.2), 2), (None, 2)] {
        let (cancel, reports) = (AtomicBool::new(false), Mutex::new(0));
        let stop = |_| {
            cancel.store(true, Ordering::Relaxed);
            *reports.lock().unwrap() += 1;
        };
        let running = Running { threads, on_progress: Some(&stop), cancel: Some(&cancel) };
        let error = cluster_with(points.clone(), None, &Options { sigma, ..Options::default() }, &running).unwrap_err();
        assert_eq!(error.code, "cancelled");
        assert!(reports.into_inner().unwrap() <= threads);
    }
}
