//! The result of a run, and the formats in which it can be written.

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use tsp_instance::{FormatError, Input, TourFormat, TourWriter};
use tsp_solve::Solution;

use crate::failure::Failure;
use crate::output::escaping;

pub const OUTPUT_EXTENSIONS: &str = ".tour, .csv, .tsv, .json, .geojson, .gpx or .kml";
/// `--output` rejects these extensions, because they suggest a format that it cannot write.
const REFUSED_EXTENSIONS: [&str; 6] = ["svg", "png", "pdf", "xls", "xlsx", "gz"];

/// A solution, with the input that it is for.
#[derive(Debug, Clone, Copy)]
pub struct Answer<'a> {
    pub input: &'a Input,
    pub solution: &'a Solution,
    pub started: Instant,
}

impl Answer<'_> {
    pub fn write(&self, format: TourFormat, sink: &mut dyn Write) -> io::Result<()> {
        let writer = self.writer();
        match format {
            // CSV and TSV have no escape syntax, so labels are written verbatim to keep them
            // intact.
            TourFormat::Csv | TourFormat::Tsv => writer.write(format, sink),
            _ => escaping(sink, |sink| writer.write(format, sink)),
        }
    }

    fn writer(&self) -> TourWriter<'_> {
        let solution = self.solution;
        let mut writer = TourWriter::new(self.input, solution.tour()).open(solution.is_open());
        if let Ok(bound) = solution.lower_bound() {
            writer = writer.json_field("lower_bound", bound);
        }
        if solution.tolerance() > 0.0 {
            writer = writer.json_field("tolerance", solution.tolerance());
        }
        writer
            .json_field("seconds", self.started.elapsed().as_secs_f64())
            .json_field("stop_reason", solution.stop_reason())
            .json_field("algorithm", solution.algorithm())
            .json_field("seed", solution.seed())
            .json_field("generations", solution.generations())
            .json_field("evaluations", solution.evaluations())
    }
}

/// Returns the format for the `--output` file, chosen by its extension. The default is TSPLIB.
pub fn output_format(path: &Path) -> Result<TourFormat, Failure> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if REFUSED_EXTENSIONS.contains(&extension.as_str()) {
        let known = format!("--output writes {OUTPUT_EXTENSIONS}, and --plot writes .svg");
        return Err(Failure::BadInput(format!("cannot write {}: {known}", path.display())));
    }
    Ok(TourFormat::from_path(path).unwrap_or(TourFormat::Tsplib))
}

/// Checks that `input` has the coordinates that `format` needs. The error names the command's
/// flags.
pub fn check_format(format: TourFormat, input: &Input) -> Result<(), Failure> {
    let Err(error) = format.check(input) else { return Ok(()) };
    let need = match (format, &error) {
        (TourFormat::Svg, FormatError::NeedsCoordinates) => "--plot needs coordinates",
        (TourFormat::GeoJson, FormatError::NeedsLatitudesAndLongitudes) => {
            "GeoJSON needs latitudes and longitudes"
        }
        (TourFormat::Gpx | TourFormat::Kml, FormatError::NeedsLatitudesAndLongitudes) => {
            "GPX and KML need latitudes and longitudes"
        }
        _ => return Err(Failure::BadInput(error.to_string())),
    };
    Err(Failure::BadInput(format!("{need}, and the input has none")))
}
