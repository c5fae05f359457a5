//! Converts errors and warnings for Python, where messages name keywords instead of flags and count
//! cities from 0.

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use tsp_solve::{
    Choice, Instance, InstanceError, ReadError, Settings, SolveError, Unsolved, Warning,
    revisits_would_help,
};

pyo3::import_exception!(tsp_solve._errors, NoTourError);

pub fn invalid(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn instance_error(error: InstanceError) -> PyErr {
    invalid(match error {
        InstanceError::OutOfMemory => return PyMemoryError::new_err(error.to_string()),
        InstanceError::NotFinite(city) => {
            format!("row {city} has NaN, or an infinity where only finite numbers are allowed")
        }
        InstanceError::OffTheGlobe(city) => format!(
            "row {city} has a latitude beyond 90 or a longitude beyond 360 degrees; the latitude \
             comes first"
        ),
        InstanceError::NoSuchCity(city) => format!("there is no city with the index {city}"),
        InstanceError::RepeatedCity(city) => format!("the city with the index {city} is repeated"),
        InstanceError::ImpossibleFixedEdges(city) => {
            format!("no tour can hold all the fixed edges at the city with the index {city}")
        }
        _ => error.to_string(),
    })
}

pub fn read_error(error: ReadError) -> PyErr {
    invalid(format!("{error}{}", how_to_choose(error.choice())))
}

pub fn warning_text(warning: &Warning) -> String {
    format!("{warning}{}", how_to_choose(warning.choice()))
}

fn how_to_choose(choice: Option<Choice>) -> &'static str {
    match choice {
        Some(Choice::Metric) => " with metric=",
        Some(Choice::DecimalMark) => " with read(..., decimal_mark='comma') or 'point'",
        Some(Choice::Columns) => {
            " with read(..., x_column=, y_column=), or lat_column= and lon_column="
        }
        Some(Choice::ZColumn) => " with read(..., z_column=)",
        Some(Choice::IdColumn) => " with read(..., id_column=)",
        Some(Choice::Header) => " with read(..., header=True) or False",
        Some(Choice::FirstOfPair) => " with read(..., lat_column=), lon_column= or x_column=",
        Some(Choice::EdgeColumns) => " with read(..., from_column=, to_column=)",
        Some(Choice::Cost) => " with read(..., cost=)",
        Some(Choice::Direction) => " with read(..., directed=True) or False",
        Some(Choice::Sheet) => " with read(..., sheet=)",
        Some(Choice::Layout) => " with layout='points', 'matrix' or 'edges'",
        _ => "",
    }
}

pub fn solve_error(unsolved: Unsolved, instance: &Instance, settings: &Settings) -> PyErr {
    let mut text = unsolved.to_string();
    let is_proven = unsolved.is_proven();
    match unsolved {
        Unsolved::Other(error) if !is_proven => return settings_error(error),
        Unsolved::NoTourFound => text += "; search for longer with time_limit=",
        _ => {}
    }
    let is_for_lack_of_roads = matches!(unsolved, Unsolved::NoTourExists | Unsolved::NoTourFound);
    if is_for_lack_of_roads && revisits_would_help(instance, settings) {
        text += "; to let it pass through a city more than once, pass revisit=True";
    }
    Python::attach(|py| {
        let error = NoTourError::new_err(text);
        error.value(py).setattr("proven", is_proven).err().unwrap_or(error)
    })
}

pub fn settings_error(error: SolveError) -> PyErr {
    match error {
        SolveError::SettingDoesNotApply { setting, .. }
        | SolveError::InvalidSetting { setting, .. } => {
            invalid(error.to_string().replacen(setting, &setting.replace('-', "_"), 1))
        }
        SolveError::Threads(_) => PyRuntimeError::new_err(error.to_string()),
        _ => invalid(error),
    }
}
