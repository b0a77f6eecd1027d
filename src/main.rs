//! The command `subspace-lab`. Its source is in `cli/`, where the Python package finds it too.

fn main() -> std::process::ExitCode {
    subspace_lab::doors::command(std::env::args_os()).into()
}
