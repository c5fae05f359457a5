//! The one way in for files.

mod decode;
mod error;
mod warning;

use std::io::Read;
use std::path::Path;

pub(crate) use decode::{open, read_text};
pub use error::ReadError;
pub(crate) use error::quoted;
pub use warning::Warning;

use crate::{Instance, Metric, tsplib};

/// Reads an instance from a TSPLIB file, gzipped or not, in any common text encoding.
///
/// ```
/// use tsp_instance::Reader;
///
/// let file = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n";
/// let instance = Reader::new().read(file.as_bytes())?.into_instance();
/// assert_eq!(instance.cost(0, 1), 5);
/// # Ok::<(), tsp_instance::ReadError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Reader {
    metric: Option<Metric>,
}

impl Reader {
    /// A reader that takes everything from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses `metric` in place of the file's.
    #[must_use]
    pub fn metric(mut self, metric: Metric) -> Self {
        self.metric = Some(metric);
        self
    }

    /// Reads the file at `path`.
    ///
    /// # Errors
    /// If it cannot be opened or does not describe an instance.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Input, ReadError> {
        let path = path.as_ref();
        open(path).and_then(|file| self.read(file)).map_err(|error| error.in_file(path))
    }

    /// Reads `source` to its end.
    ///
    /// # Errors
    /// If it fails or does not describe an instance.
    pub fn read(&self, source: impl Read) -> Result<Input, ReadError> {
        let mut input = tsplib::parse_instance(&read_text(source)?, self.metric)?;
        input.warnings.extend(warning::check_rounding(&input.instance));
        Ok(input)
    }
}

/// An instance that has been read, with what was noticed on the way.
#[derive(Debug, Clone)]
pub struct Input {
    pub(crate) instance: Instance,
    pub(crate) warnings: Vec<Warning>,
}

impl Input {
    /// The instance.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The instance alone.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// What the user should be told.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
