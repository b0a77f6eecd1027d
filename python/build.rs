//! On macOS the module must leave Python's symbols undefined. maturin says so itself, but a plain `cargo build` does not.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}
