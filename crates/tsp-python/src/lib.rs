//! The module `tsp_solve._native`. The Python code in `python/tsp_solve` turns what users pass into
//! plain arrays, and this hands those to `tsp-solve`.

mod errors;
mod problem;
mod reading;
mod search;
mod settings;
mod workers;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `tsp` command, and gives its exit code.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| tsp_cli::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<problem::Problem>()?;
    module.add_class::<search::Outcome>()?;
    module.add_function(wrap_pyfunction!(reading::read, module)?)?;
    module.add_function(wrap_pyfunction!(search::solve, module)?)?;
    module.add_function(wrap_pyfunction!(search::solve_many, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
