//! Recognises unsupported formats, so that the error can name them.

use super::common::quoted;
use crate::ReadError;

const AS_CSV: &str = "save it as CSV";

/// Each binary format's magic number, its name, and advice for the user.
const MAGIC_NUMBERS: [(&[u8], &str, &str); 9] = [
    (b"\xd0\xcf\x11\xe0", "an old or an encrypted workbook", "save it as xlsx, ods or CSV"),
    (b"\0\0\x27\x0a", "a shapefile", "save it as GeoJSON or CSV"),
    (b"SQLite format 3", "an SQLite database or a GeoPackage", AS_CSV),
    (b"PAR1\x15", "a Parquet file", AS_CSV),
    (b"ARROW1\0", "an Arrow file", AS_CSV),
    (b"\x89HDF", "an HDF5 file", "save it as .npy or CSV"),
    (b"MATLAB 5.0 MAT", "a MATLAB file", AS_CSV),
    (b"\x80\x04\x95", "a Python pickle", "save it as .npy or CSV"),
    (b"%PDF-", "a PDF document", "save its table as CSV"),
];

pub(super) fn refusal(what: &str, advice: &str) -> ReadError {
    ReadError::new(format!("this is {what}, which cannot be read; {advice}"))
}

/// Fails if `start` is the beginning of a known binary format that is not supported.
pub(super) fn refuse_bytes(start: &[u8]) -> Result<(), ReadError> {
    match MAGIC_NUMBERS.iter().find(|(mark, ..)| start.starts_with(mark)) {
        Some((_, what, advice)) => Err(refusal(what, advice)),
        None => Ok(()),
    }
}

/// Fails if `head` is the beginning of a known text format that would be mistaken for a table.
pub(super) fn refuse_text(head: &str) -> Result<(), ReadError> {
    const LINES: usize = 100;
    const AS_POINTS: &str = "export the positions as a table of x and y";
    const AS_EDGES: &str = "write its edges as rows of from, to and cost";
    let lines = || head.lines().take(LINES).map(str::trim);
    let has_line = |wanted: &str| lines().any(|line| line == wanted);
    if lines().any(|line| line.starts_with("%FS") || line.starts_with("%MO")) {
        Err(refusal("a Gerber file", AS_POINTS))
    } else if has_line("M48") || lines().filter(|line| is_drill_hole(line)).count() > 1 {
        Err(refusal("an Excellon drill file", AS_POINTS))
    } else if lines().filter(|line| is_machine_move(line)).count() > 1 {
        Err(refusal("G-code", AS_POINTS))
    } else if lines().any(|line| line.starts_with("p sp ") || line.starts_with("p edge ")) {
        Err(refusal("a DIMACS graph", AS_EDGES))
    } else if head.starts_with("%%MatrixMarket") {
        Err(refusal("a Matrix Market file", AS_EDGES))
    } else if has_line("VEHICLE") && lines().any(|line| line.starts_with("CUST")) {
        Err(vehicle_routing("Solomon's format"))
    } else {
        refuse_statements(head)
    }
}

/// Fails if the text consists of assignments, as a solver's settings and a model's data files do.
fn refuse_statements(head: &str) -> Result<(), ReadError> {
    const LINES: usize = 200;
    const LKH_KEYS: [&str; 5] =
        ["PROBLEM_FILE", "TOUR_FILE", "OUTPUT_TOUR_FILE", "MAX_TRIALS", "MOVE_TYPE"];
    const AS_TABLE: &str = "copy its matrix or its coordinates alone into a text file";
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with(['#', '%', '/', '*']);
    let lines = || head.lines().map(str::trim).filter(is_code).take(LINES);
    let assignments = || lines().filter_map(assignment);
    let setting = |key: &str| assignments().find(|(name, _)| name.eq_ignore_ascii_case(key));
    let is_ampl = |line: &str| {
        let word = line.split([' ', '\t', ':']).next().unwrap_or_default();
        line == "data;"
            || word == "param" && line.contains(':')
            || word == "set" && line.contains(":=")
    };
    let is_minizinc =
        |(_, value): (&str, &str)| value.starts_with("[|") || value.starts_with("array2d");
    let is_statement = |(_, value): (&str, &str)| {
        value.ends_with(';')
            || (value.is_empty() || value.starts_with(['[', '{'])) && head.trim_end().ends_with(';')
    };
    if LKH_KEYS.into_iter().any(|key| setting(key).is_some()) {
        let file =
            setting("PROBLEM_FILE").map_or(String::new(), |(_, it)| format!(", {}", quoted(it)));
        Err(refusal("a parameter file of LKH", &format!("give its PROBLEM_FILE instead{file}")))
    } else if lines().any(is_ampl) {
        Err(refusal("an AMPL or GMPL data file", AS_TABLE))
    } else if assignments().any(is_minizinc) {
        Err(refusal("a MiniZinc data file", AS_TABLE))
    } else if assignments().filter(|&it| is_statement(it)).count() > 1 {
        Err(refusal("a data file of a modelling language such as OPL or MiniZinc", AS_TABLE))
    } else {
        Ok(())
    }
}

/// Splits `name = value` into its two sides.
fn assignment(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.split_once('=')?;
    let name = name.trim_end();
    let is_name = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_name.then_some((name, value.trim_start()))
}

/// Returns the error for a vehicle-routing problem. `sign` is the evidence that it is one.
pub(super) fn vehicle_routing(sign: &str) -> ReadError {
    let what = format!("a vehicle-routing request ({sign})");
    refusal(&what, "for one tour with no capacities or time windows, give the places alone")
}

pub(super) fn precedence(sign: &str) -> ReadError {
    let what = format!("a problem with precedence constraints ({sign})");
    refusal(&what, "only the first and the last city can be chosen")
}

/// Recognises a line such as `X012.5Y-0340`.
fn is_drill_hole(line: &str) -> bool {
    let is_number = |text: &str| text.parse::<f64>().is_ok();
    let parts = line.strip_prefix('X').and_then(|rest| rest.split_once('Y'));
    parts.is_some_and(|(x, y)| is_number(x) && is_number(y))
}

/// Recognises a line such as `G01 X12.5 Y34`.
fn is_machine_move(line: &str) -> bool {
    ["G0 X", "G1 X", "G00 X", "G01 X", "G81 X"].iter().any(|start| line.starts_with(start))
}
