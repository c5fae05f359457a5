//! The instances of a race.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tsp_instance::{Instance, Pattern, Reader, tsplib};

use super::source::{Source, split_length};
use crate::tsplib::{HOW_TO_SUPPLY, Library, Sources, manifest};

/// As n grows, the optimal tour length for n uniform points in an area A tends to this constant
/// times √(nA) (Johnson, McGeoch and Rothberg 1996).
const UNIFORM_CONSTANT: f64 = 0.7124;
/// The generators fill a square of side 1,000,000.
const GENERATED_AREA: f64 = 1e12;

/// An instance in a file that every solver can read.
#[derive(Debug)]
pub struct RaceInstance {
    pub name: String,
    pub path: PathBuf,
    pub cities: usize,
    pub is_symmetric: bool,
    pub optimum: Option<i64>,
    /// Whether `optimum` is only the best length that the user knows, which a run may beat.
    pub may_be_beaten: bool,
    is_uniform: bool,
}

impl RaceInstance {
    /// Finds the instance that a command-line `argument` names. A generated instance is written
    /// into the folder `scratch`.
    pub fn new(argument: &str, sources: &Sources, scratch: &Path) -> Result<Self> {
        let (name, best_known) = split_length(argument)?;
        let mut instance = match Source::parse(name)? {
            Source::Tsplib(name) => Self::from_tsplib(name, sources)?,
            Source::File(path) => Self::from_file(&path)?,
            Source::Points { pattern, cities, seed } => Self {
                is_uniform: pattern == Pattern::Uniform,
                ..Self::written(name, &pattern.generate(cities, seed)?, scratch)?
            },
            Source::Matrix { kind, cities, seed } => {
                Self::written(name, &kind.generate(cities, seed)?.with_name(name), scratch)?
            }
        };
        if best_known.is_some() {
            instance.optimum = best_known;
            instance.may_be_beaten = true;
        }
        Ok(instance)
    }

    fn from_tsplib(name: String, sources: &Sources) -> Result<Self> {
        let library = Library::locate();
        let entry = manifest::instance(&name)?;
        let missing = library.provide(vec![entry], sources)?;
        ensure!(missing.is_empty(), "{name} is missing. {HOW_TO_SUPPLY}");
        Ok(Self {
            name,
            path: std::path::absolute(library.path(entry))?,
            cities: entry.cities,
            is_symmetric: entry.file.ends_with(".tsp"),
            optimum: Some(entry.optimum),
            may_be_beaten: false,
            is_uniform: false,
        })
    }

    fn from_file(path: &Path) -> Result<Self> {
        let instance = Reader::new().read_file(path)?.into_instance();
        let is_whole = instance.is_whole();
        ensure!(is_whole, "{} has fractional distances, but a race needs integers", path.display());
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Self::at(path, &name, &instance)
    }

    fn written(name: &str, instance: &Instance, scratch: &Path) -> Result<Self> {
        let path = scratch.join(format!("{}.tsp", name.replace(':', "-")));
        tsplib::write_instance(instance, std::fs::File::create(&path)?)?;
        Self::at(&path, name, instance)
    }

    fn at(path: &Path, name: &str, instance: &Instance) -> Result<Self> {
        Ok(Self {
            name: name.to_owned(),
            path: std::path::absolute(path)?,
            cities: instance.city_count(),
            is_symmetric: instance.is_symmetric(),
            optimum: None,
            may_be_beaten: false,
            is_uniform: false,
        })
    }

    pub fn optimum(&self) -> Result<i64> {
        self.optimum.with_context(|| format!("{} has no known optimum", self.name))
    }

    /// Returns the percentage by which `length` exceeds the optimum. For uniform points with no
    /// known optimum, an estimate of the optimum is used.
    pub fn gap(&self, length: f64) -> Option<f64> {
        let reference = match self.optimum {
            Some(optimum) => optimum as f64,
            None if self.is_uniform => {
                UNIFORM_CONSTANT * (self.cities as f64 * GENERATED_AREA).sqrt()
            }
            None => return None,
        };
        Some(100.0 * (length / reference - 1.0))
    }

    /// Formats `length` as a gap if that is possible, and otherwise as a plain number.
    pub fn describe(&self, length: f64) -> String {
        match self.gap(length) {
            Some(gap) => format!("{gap:+.4}%"),
            None => format!("{length:.0}"),
        }
    }
}
