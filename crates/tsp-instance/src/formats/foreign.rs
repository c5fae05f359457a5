//! Formats that are not read, and are known well enough to say so by name.

use crate::ReadError;

const AS_CSV: &str = "save it as CSV";

/// How a binary file begins, what it is, and what to do.
const MARKS: [(&[u8], &str, &str); 9] = [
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

/// The refusal of a binary file that begins with `start`, if it is of a known kind.
pub(super) fn refuse_bytes(start: &[u8]) -> Result<(), ReadError> {
    match MARKS.iter().find(|(mark, ..)| start.starts_with(mark)) {
        Some((_, what, advice)) => Err(refusal(what, advice)),
        None => Ok(()),
    }
}

/// The same for a text that would pass for a table.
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
        Ok(())
    }
}

/// `sign` says what shows it to be one.
pub(super) fn vehicle_routing(sign: &str) -> ReadError {
    let what = format!("a vehicle-routing request ({sign})");
    refusal(&what, "for one tour with no capacities or time windows, give the places alone")
}

pub(super) fn precedence(sign: &str) -> ReadError {
    let what = format!("a problem with precedence constraints ({sign})");
    refusal(&what, "only the first and the last city can be chosen")
}

/// As `X012.5Y-0340`.
fn is_drill_hole(line: &str) -> bool {
    let is_number = |text: &str| text.parse::<f64>().is_ok();
    let parts = line.strip_prefix('X').and_then(|rest| rest.split_once('Y'));
    parts.is_some_and(|(x, y)| is_number(x) && is_number(y))
}

/// As `G01 X12.5 Y34`.
fn is_machine_move(line: &str) -> bool {
    ["G0 X", "G1 X", "G00 X", "G01 X", "G81 X"].iter().any(|start| line.starts_with(start))
}
