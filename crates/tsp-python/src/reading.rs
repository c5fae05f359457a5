//! Reading a file, or the bytes of one.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use tsp_solve::{Column, Reader};

use crate::errors::{invalid, read_error};
use crate::problem::Problem;
use crate::workers;

#[derive(FromPyObject)]
pub enum Source {
    Bytes(PyBackedBytes),
    Path(PathBuf),
}

#[pyfunction]
pub fn read(py: Python<'_>, source: Source, options: &Bound<'_, PyDict>) -> PyResult<Problem> {
    let mut reader = Reader::new();
    for (keyword, value) in options.iter().filter(|(_, value)| !value.is_none()) {
        reader = with_option(reader, &keyword.to_string(), &value)?;
    }
    let input = workers::finish(py, || match &source {
        Source::Bytes(bytes) => reader.read(&bytes[..]),
        Source::Path(path) => reader.read_file(path),
    })?;
    Ok(Problem { input: input.map_err(read_error)? })
}

fn with_option(reader: Reader, keyword: &str, value: &Bound<'_, PyAny>) -> PyResult<Reader> {
    let text = &value.to_string();
    let is_true =
        || value.extract().map_err(|_| invalid(format!("{keyword} must be True or False")));
    Ok(match keyword {
        "metric" => reader.metric(text.parse().map_err(invalid)?),
        "layout" => reader.layout(text.parse().map_err(invalid)?),
        "decimal_mark" => reader.decimal_mark(text.parse().map_err(invalid)?),
        "header" => reader.header(is_true()?),
        "directed" => reader.directed(is_true()?),
        "cost" => reader.cost(text),
        "sheet" => reader.sheet(text),
        "x_column" => reader.column(Column::X, text),
        "y_column" => reader.column(Column::Y, text),
        "z_column" => reader.column(Column::Z, text),
        "lat_column" => reader.column(Column::Latitude, text),
        "lon_column" => reader.column(Column::Longitude, text),
        "label_column" => reader.column(Column::Label, text),
        "id_column" => reader.column(Column::Id, text),
        "from_column" => reader.column(Column::From, text),
        "to_column" => reader.column(Column::To, text),
        _ => return Err(invalid(format!("there is no option {keyword}"))),
    })
}
