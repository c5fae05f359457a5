//! Solving one problem or many.

use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::exceptions::{PyBaseException, PyStopIteration};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use tsp_solve::{
    City, Instance, Length, NoBound, Progress, Settings, Solution, Solver, Tour, Trace, Unsolved,
    solve_many_until,
};

use crate::errors::{instance_error, solve_error};
use crate::problem::Problem;
use crate::{settings, workers};

/// Up to this many cities, the default search is the exact method. It uses one thread, and finishes
/// too quickly to need Ctrl-C handling.
const MAX_CITIES_ON_CALLING_THREAD: usize = 16;
/// As in the command, a default search of up to this many cities is too short to benefit from more
/// threads.
const MAX_CITIES_FOR_ONE_THREAD: usize = 50;
/// Reports are rate-limited, because each one acquires the GIL and copies the tour.
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

type Exception = Py<PyBaseException>;

/// A solution and the history of its search.
#[pyclass(frozen, module = "tsp_solve._native")]
#[derive(Debug)]
pub struct Outcome {
    solution: Solution,
    trace: Trace,
}

#[pymethods]
impl Outcome {
    /// The fields of a `Result`, by their names.
    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let solution = &self.solution;
        let fields = PyDict::new(py);
        fields.set_item("tour", indices(py, solution.tour()))?;
        fields.set_item("length", number(py, solution.length())?)?;
        fields.set_item("open", solution.is_open())?;
        let bound = solution.lower_bound().ok().map(|bound| number(py, bound));
        fields.set_item("lower_bound", bound.transpose()?)?;
        fields.set_item("tolerance", solution.tolerance())?;
        fields.set_item("stop_reason", solution.stop_reason().name())?;
        fields.set_item("algorithm", solution.algorithm().name())?;
        fields.set_item("seed", solution.seed())?;
        fields.set_item("seconds", solution.elapsed().as_secs_f64())?;
        fields.set_item("generations", solution.generations())?;
        fields.set_item("evaluations", solution.evaluations())?;
        fields.set_item("_trace", self.trace_rows(py)?)?;
        Ok(fields)
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<_> =
            self.solution.warnings().iter().map(ToString::to_string).collect();
        if let Err(reason) = self.solution.lower_bound()
            && reason != NoBound::NotAsked
        {
            warnings.push(format!("there is no lower bound: {reason}"));
        }
        warnings
    }
}

impl Outcome {
    fn without_trace(solution: Solution) -> Self {
        Self { solution, trace: Trace::default() }
    }

    fn trace_rows<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyArray2<f64>>>> {
        let rows = self.trace.rows();
        if rows.is_empty() {
            return Ok(None);
        }
        let cells = rows.iter().flat_map(|row| {
            let [mean, diversity] = [row.mean, row.diversity].map(|it| it.unwrap_or(f64::NAN));
            [row.generation as f64, row.evaluations as f64, row.seconds, row.best, mean, diversity]
        });
        PyArray1::from_iter(py, cells).reshape([rows.len(), 6]).map(Some)
    }
}

fn indices<'py>(py: Python<'py>, tour: &Tour) -> Bound<'py, PyArray1<i64>> {
    PyArray1::from_iter(py, tour.cities().iter().copied().map(i64::from))
}

fn number(py: Python<'_>, length: Length) -> PyResult<Bound<'_, PyAny>> {
    Ok(match length {
        Length::Integer(whole) => whole.into_pyobject(py)?.into_any(),
        Length::Real(real) => real.into_pyobject(py)?.into_any(),
    })
}

fn threads(keywords: &Bound<'_, PyDict>) -> PyResult<Option<usize>> {
    keywords.get_item("threads")?.map_or(Ok(None), |threads| threads.extract())
}

/// The values passed to a progress callback.
struct Report {
    tour: Tour,
    length: f64,
    seconds: f64,
    generations: u64,
    evaluations: u64,
}

struct Reporter {
    sender: SyncSender<Report>,
    next: Instant,
}

impl Reporter {
    fn report(&mut self, progress: &Progress<'_>) {
        if Instant::now() < self.next {
            return;
        }
        let report = Report {
            tour: progress.best_tour(),
            length: progress.best_length(),
            seconds: progress.elapsed().as_secs_f64(),
            generations: progress.generations(),
            evaluations: progress.evaluations(),
        };
        self.sender.send(report).expect("the caller listens until the search has ended");
        self.next = Instant::now() + REPORT_INTERVAL;
    }
}

/// Returns the outcome and any exception that stopped the search early. The outcome is `None` if
/// there was no tour yet. The `spent` seconds count towards the time limit.
#[pyfunction]
pub fn solve(
    py: Python<'_>,
    problem: &Problem,
    keywords: &Bound<'_, PyDict>,
    initial_tour: Option<Vec<City>>,
    callback: Option<Py<PyAny>>,
    spent: f64,
) -> PyResult<(Option<Outcome>, Option<Exception>)> {
    let now = Instant::now();
    let started = Duration::try_from_secs_f64(spent).ok().and_then(|it| now.checked_sub(it));
    let instance = problem.input.instance();
    let settings = &settings::from_keywords(keywords)?;
    let mut solver = Solver::new(instance, settings).started_at(started.unwrap_or(now));
    if let Some(tour) = initial_tour {
        solver = solver.initial_tour(Tour::new(tour).map_err(instance_error)?);
    }
    let explain = |unsolved: Unsolved| solve_error(unsolved, instance, settings);
    let is_default = is_default_search(keywords)?;
    // Handling missing roads runs in parallel, so it needs a thread pool.
    let is_tiny =
        instance.city_count() <= MAX_CITIES_ON_CALLING_THREAD && !instance.has_missing_roads();
    if is_default && is_tiny && callback.is_none() {
        let solution = py.detach(|| solver.run_with_verdict()).map_err(explain)?;
        return Ok((Some(Outcome::without_trace(solution)), None));
    }

    let search = |interrupt: &tsp_solve::Interrupt, sender| {
        let mut trace = Trace::default();
        let mut reporter = callback.is_some().then_some(Reporter { sender, next: now });
        let solver = solver.interrupt(interrupt.clone()).on_progress(|progress| {
            trace.record(progress);
            if let Some(reporter) = &mut reporter {
                reporter.report(progress);
            }
        });
        let solution = solver.run_with_verdict()?;
        Ok(Outcome { solution, trace })
    };
    let on_message = |py: Python<'_>, report: Report| {
        let Report { tour, length, seconds, generations, evaluations } = report;
        let arguments = (indices(py, &tour), length, seconds, generations, evaluations);
        callback.as_ref().map_or(Ok(()), |callback| callback.call1(py, arguments).map(drop))
    };
    let is_brief = is_default
        && instance.city_count() <= MAX_CITIES_FOR_ONE_THREAD
        && !keywords.contains("time_limit")?;
    match workers::run(py, threads(keywords)?.or(is_brief.then_some(1)), search, on_message)? {
        (Ok(outcome), exception) => Ok((Some(outcome), exception.map(|it| it.into_value(py)))),
        (Err(_), Some(exception)) if !exception.is_instance_of::<PyStopIteration>(py) => {
            Ok((None, Some(exception.into_value(py))))
        }
        (Err(unsolved), _) => Err(explain(unsolved)),
    }
}

/// Whether the search is `auto`, with no bound and no proof.
fn is_default_search(keywords: &Bound<'_, PyDict>) -> PyResult<bool> {
    let is_auto = keywords.get_item("algorithm")?.is_none_or(|name| name.to_string() == "auto");
    let is_on = |keyword| keywords.get_item(keyword)?.map_or(Ok(false), |value| value.is_truthy());
    Ok(is_auto && !is_on("bound")? && !is_on("prove")?)
}

/// Returns an outcome or an exception for each problem that was started, and any exception that
/// stopped the batch early.
#[pyfunction]
pub fn solve_many(
    py: Python<'_>,
    problems: Vec<PyRef<'_, Problem>>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<(Vec<Py<PyAny>>, Option<Exception>)> {
    let settings: &Settings = &settings::from_keywords(keywords)?;
    let instances: Vec<Instance> = problems.iter().map(|it| it.input.instance().clone()).collect();
    let search = |interrupt: &_, _| solve_many_until(&instances, settings, interrupt);
    let (outcomes, exception) = workers::run(py, threads(keywords)?, search, |_, ()| Ok(()))?;
    let outcomes = outcomes.into_iter().zip(&instances).map(|(outcome, instance)| match outcome {
        Ok(solution) => Ok(Py::new(py, Outcome::without_trace(solution))?.into_any()),
        Err(error) => Ok(solve_error(error, instance, settings).into_value(py).into_any()),
    });
    Ok((outcomes.collect::<PyResult<_>>()?, exception.map(|it| it.into_value(py))))
}
