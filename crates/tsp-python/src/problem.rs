//! Builds a problem from arrays that the Python code has already converted to a standard type and
//! layout.

use std::borrow::Cow;

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tsp_solve::{
    City, Input, Instance, InstanceError, Length, Metric, Tour, TourFormat, TourWriter,
};

use crate::errors::{instance_error, invalid, read_error, warning_text};
use crate::workers;

#[pyclass(frozen, module = "tsp_solve._native")]
#[derive(Debug)]
pub struct Problem {
    pub input: Input,
}

#[derive(FromPyObject)]
enum Numbers<'py> {
    Whole(PyReadonlyArray1<'py, i64>),
    Real(PyReadonlyArray1<'py, f64>),
}

/// Numbers the cities from 0, so that messages and files agree with Python's indices. The `labels`
/// are attached before the input is checked, so that warnings can use them.
fn named(mut instance: Instance, labels: Option<Vec<String>>) -> Result<Instance, InstanceError> {
    if let Some(labels) = labels {
        instance = instance.with_labels(labels)?;
    }
    let numbers = (0..instance.city_count() as i64).collect();
    instance.with_numbers(numbers)
}

impl Problem {
    fn of_array(
        instance: Instance,
        labels: Option<Vec<String>>,
        is_metric_chosen: bool,
    ) -> Result<Self, InstanceError> {
        Ok(Self { input: Input::checked(named(instance, labels)?, is_metric_chosen)? })
    }

    fn with(&self, instance: Result<Instance, InstanceError>) -> PyResult<Self> {
        Ok(Self { input: self.input.with_instance(instance.map_err(instance_error)?) })
    }

    fn instance(&self) -> &Instance {
        self.input.instance()
    }
}

#[pymethods]
impl Problem {
    #[staticmethod]
    fn of_points(
        py: Python<'_>,
        points: PyReadonlyArray2<'_, f64>,
        metric: Option<&str>,
        labels: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let chosen = metric.map(str::parse::<Metric>).transpose().map_err(invalid)?;
        let metric = chosen.unwrap_or(Metric::Euclidean);
        let values = points.as_slice()?;
        let is_flat = points.shape()[1] == 2;
        let build = || {
            let instance = if is_flat {
                Instance::from_points(values.as_chunks::<2>().0.iter().copied(), metric)?
            } else {
                Instance::from_points(values.as_chunks::<3>().0.iter().copied(), metric)?
            };
            Self::of_array(instance, labels, chosen.is_some())
        };
        // Checking a metric that rounds runs in parallel, so it needs a thread pool.
        if metric.is_real() { build() } else { workers::finish(py, build)? }.map_err(instance_error)
    }

    #[staticmethod]
    fn of_matrix(
        py: Python<'_>,
        cities: usize,
        cells: Numbers<'_>,
        labels: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let problem = match cells {
            Numbers::Whole(cells) => {
                let cells = cells.as_slice()?;
                py.detach(|| Self::of_array(Instance::from_matrix(cities, cells)?, labels, true))
            }
            Numbers::Real(cells) => {
                let cells = cells.as_slice()?;
                py.detach(|| {
                    Self::of_array(Instance::from_real_matrix(cities, cells)?, labels, true)
                })
            }
        };
        problem.map_err(instance_error)
    }

    /// If `is_matrix` is true, the edges are the cells of a matrix, in which a zero may be a
    /// mistake.
    #[staticmethod]
    fn of_edges(
        py: Python<'_>,
        cities: usize,
        ends: PyReadonlyArray2<'_, City>,
        costs: Numbers<'_>,
        directed: bool,
        is_matrix: bool,
        labels: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let costs: Vec<Length> = match costs {
            Numbers::Whole(costs) => {
                costs.as_slice()?.iter().copied().map(Length::Integer).collect()
            }
            Numbers::Real(costs) => costs.as_slice()?.iter().copied().map(Length::Real).collect(),
        };
        let ends = ends.as_slice()?.as_chunks::<2>().0;
        let edges = ends.iter().zip(costs).map(|(&[from, to], cost)| (from, to, cost));
        let build = || {
            let graph = named(Instance::from_edges(cities, edges, directed)?, labels)?;
            if is_matrix { Input::checked(graph, true) } else { Input::checked_edges(graph) }
        };
        Ok(Self { input: py.detach(build).map_err(instance_error)? })
    }

    #[staticmethod]
    fn from_json(py: Python<'_>, json: &[u8]) -> PyResult<Self> {
        Ok(Self { input: workers::finish(py, || Input::from_json(json))?.map_err(read_error)? })
    }

    fn to_json(&self, py: Python<'_>) -> Cow<'static, [u8]> {
        py.detach(|| self.input.to_json()).into()
    }

    /// Adds fixed edges to any that the file already has.
    fn with_fixed_edges(&self, mut edges: Vec<(City, City)>) -> PyResult<Self> {
        edges.extend(self.instance().fixed_edges().edges());
        self.with(self.instance().clone().with_fixed_edges(&edges))
    }

    fn with_revisits(&self, py: Python<'_>) -> PyResult<Self> {
        let find_paths =
            |interrupt: &_, _| self.instance().clone().with_revisits_unless_interrupted(interrupt);
        match workers::run(py, None, find_paths, |_, ()| Ok(()))? {
            (_, Some(exception)) => Err(exception),
            (found, None) => self.with(found.map(|it| it.expect("only an exception interrupts"))),
        }
    }

    fn __len__(&self) -> usize {
        self.instance().city_count()
    }

    fn has_points(&self) -> bool {
        self.instance().points().is_some()
    }

    fn has_labels(&self) -> bool {
        self.instance().label(0).is_some()
    }

    /// Each city's label, or else its number.
    fn names(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        let name = |city: City| match self.instance().label(city) {
            Some(label) => Ok(label.into_pyobject(py)?.into_any().unbind()),
            None => Ok(self.instance().number(city).into_pyobject(py)?.into_any().unbind()),
        };
        (0..self.instance().city_count() as City).map(name).collect()
    }

    fn suggest_label_column(&self, label: &str) -> Option<String> {
        self.input.suggest_label_column(label)
    }

    fn warnings(&self) -> Vec<String> {
        self.input.warnings().iter().map(warning_text).collect()
    }

    fn notes(&self) -> &[String] {
        self.input.notes()
    }

    fn unit(&self) -> Option<&'static str> {
        self.input.unit()
    }

    fn walk(&self, py: Python<'_>, stops: Vec<City>) -> PyResult<Vec<City>> {
        if let Some(&city) = stops.iter().find(|&&city| city as usize >= self.__len__()) {
            return Err(instance_error(InstanceError::NoSuchCity(city)));
        }
        Ok(py.detach(|| self.instance().walk(&stops)))
    }

    /// Returns the contents of a tour file. The extension of `name` selects the format.
    fn file(
        &self,
        py: Python<'_>,
        name: &str,
        tour: Vec<City>,
        is_open: bool,
    ) -> PyResult<Cow<'static, [u8]>> {
        let format = TourFormat::from_path(name).ok_or_else(|| {
            let known: Vec<&str> = TourFormat::ALL.iter().map(|it| it.extension()).collect();
            invalid(format!(
                "cannot write {name}: its extension must be one of {}",
                known.join(", ")
            ))
        })?;
        let tour = Tour::new(tour).map_err(instance_error)?;
        let mut file = Vec::new();
        let writer = TourWriter::new(&self.input, &tour).open(is_open);
        py.detach(|| writer.write(format, &mut file))
            .map_err(|error| invalid(format!("cannot write {name}: {error}")))?;
        Ok(file.into())
    }
}
