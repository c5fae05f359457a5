//! NumPy's `.npy`: an array of points, a matrix, or a list of edges.

mod header;

use self::header::Header;
use super::common::{Bytes, Cells, MAX_EDGES, Options, tour_of};
use super::table::{Grid, Origin, RowStart, Table};
use crate::{
    Choice, DecimalMark, Input, Instance, InstanceError, Layout, Length, Metric, ReadError, Tour,
    Warning, memory,
};
use tsp_core::internal::check_size;

/// This many numbers are read at once.
const NUMBERS_IN_PIECE: usize = 1 << 16;

pub(super) fn read(mut bytes: Bytes<'_>, options: &Options) -> Result<Input, ReadError> {
    let header = Header::read(&mut bytes)?;
    // An array of shape (1, rows, columns) is a batch of one instance, and is read as that
    // instance.
    let ([rows, columns] | [1, rows, columns]) = header.shape[..] else {
        return Err(wrong_shape(&header.shape, options.layout));
    };
    let mut array = Array { bytes, header, rows, columns };
    let is_square = rows == columns;
    match options.layout {
        Some(Layout::Edges) if (2..=3).contains(&columns) => read_edges(&mut array, options),
        Some(Layout::Matrix) if is_square => read_matrix(&mut array, options),
        None if is_square && (2..=3).contains(&rows) => read_small_square(&mut array, options),
        None if is_square => read_matrix(&mut array, options),
        None | Some(Layout::Points) if (2..=3).contains(&columns) => {
            points(array.points(false)?, options)
        }
        None | Some(Layout::Points) if (2..=3).contains(&rows) => {
            let mut input = points(array.points(true)?, options)?;
            let text = format!("the array has {rows} rows, so each column is taken for a point");
            input.warnings.push(Warning::doubt(text));
            Ok(input)
        }
        layout => Err(wrong_shape(&[rows, columns], layout)),
    }
}

fn read_matrix(array: &mut Array<'_>, options: &Options) -> Result<Input, ReadError> {
    if options.metric.is_some() {
        return Err(InstanceError::NoCoordinates.into());
    }
    check_size(array.rows, Instance::MAX_MATRIX_CITIES)?;
    let mut cells = Cells::default();
    array.for_each(|_, _, number| cells.push(distance(number)))?;
    if array.header.is_fortran_order {
        cells.transpose(array.rows);
    }
    matrix(cells, array.rows)
}

/// Reads the rows as a table, so that the same rules apply to directions and repeated edges.
fn read_edges(array: &mut Array<'_>, options: &Options) -> Result<Input, ReadError> {
    let (rows, columns) = (array.rows, array.columns);
    if rows > MAX_EDGES {
        return Err(ReadError::new(format!(
            "the array has more than the limit of {MAX_EDGES} rows"
        )));
    }
    let mut by_column = vec![Vec::new(); columns];
    array.for_each(|_, column, number| memory::push(&mut by_column[column], number.to_whole()))?;
    let options = Options { decimal_mark: Some(DecimalMark::Point), ..options.clone() };
    let mut table = Table::new(Origin::Objects, &options);
    let mut header = Grid::default();
    for heading in &["from", "to", "cost"][..columns] {
        header.push_cell(0, heading)?;
    }
    header.end_row(0, RowStart::Plain)?;
    for row in 0..rows {
        for (column, numbers) in by_column.iter().enumerate() {
            let cell = match numbers[row] {
                Length::Integer(whole) => whole.to_string(),
                Length::Real(real) if column == 2 => real.to_string(),
                Length::Real(real) => {
                    let cause = format!("expected a city's number, found {real}");
                    return Err(ReadError::at(row + 1, cause).line_as_item());
                }
            };
            table.grid.push_cell(row + 1, &cell)?;
        }
        table.grid.end_row(row + 1, RowStart::Plain)?;
    }
    drop(by_column);
    let mut input = table.finish(Some(&header)).map_err(ReadError::line_as_item)?;
    input.warnings = input.warnings.into_iter().map(Warning::line_as_item).collect();
    input.notes.insert(0, "a NumPy array with a row for each edge".to_owned());
    Ok(input)
}

/// A tour from an array of one dimension.
pub(super) fn read_tour(instance: &Instance, mut bytes: Bytes<'_>) -> Result<Tour, ReadError> {
    let header = Header::read(&mut bytes)?;
    let [rows @ ..=Instance::MAX_POINTS] = header.shape[..] else {
        return Err(ReadError::new("the array is not a list of cities"));
    };
    let mut numbers = Vec::new();
    let mut array = Array { bytes, header, rows, columns: 1 };
    array.for_each(|_, _, number| memory::push(&mut numbers, number.to_whole()))?;
    let visits = (1..).zip(numbers).map(|(item, number)| match number {
        Length::Integer(number) => Ok((number, item)),
        Length::Real(_) => Err(ReadError::at(item, format!("expected a city, found {number}"))),
    });
    tour_of(instance, visits).map_err(ReadError::line_as_item)
}

struct Array<'a> {
    bytes: Bytes<'a>,
    header: Header,
    rows: usize,
    columns: usize,
}

impl Array<'_> {
    /// Calls `visit` with the row, the column and the number, in the file's order.
    fn for_each(
        &mut self,
        mut visit: impl FnMut(usize, usize, Length) -> Result<(), InstanceError>,
    ) -> Result<(), ReadError> {
        let Header { element, is_fortran_order, .. } = self.header;
        let count = self.rows * self.columns;
        let mut piece = Vec::new();
        for first in (0..count).step_by(NUMBERS_IN_PIECE) {
            let wanted = (count - first).min(NUMBERS_IN_PIECE) * element.size;
            piece.clear();
            if self.bytes.read(wanted as u64, &mut piece)? < wanted {
                return Err(ReadError::new("the file ends before the array does"));
            }
            for (index, bytes) in (first..).zip(piece.chunks(element.size)) {
                let (row, column) = if is_fortran_order {
                    (index % self.rows, index / self.rows)
                } else {
                    (index / self.columns, index % self.columns)
                };
                visit(row, column, element.number(bytes))?;
            }
        }
        if self.bytes.read(1, &mut piece)? > 0 {
            return Err(ReadError::new("the file goes on after the array; give one at a time"));
        }
        Ok(())
    }

    fn points(&mut self, are_columns: bool) -> Result<Vec<[f64; 3]>, ReadError> {
        check_size(if are_columns { self.columns } else { self.rows }, Instance::MAX_POINTS)?;
        let mut points: Vec<[f64; 3]> = Vec::new();
        self.for_each(|row, column, number| {
            let (city, axis) = if are_columns { (column, row) } else { (row, column) };
            if city == points.len() {
                memory::push(&mut points, [0.0; 3])?;
            }
            points[city][axis] = number.as_f64();
            Ok(())
        })?;
        Ok(points)
    }
}

/// Reads a 2 x 2 or 3 x 3 array. It is a matrix if its diagonal is zero or missing, and otherwise
/// points.
fn read_small_square(array: &mut Array<'_>, options: &Options) -> Result<Input, ReadError> {
    let cities = array.rows;
    let mut numbers = vec![Length::Integer(0); cities * cities];
    array.for_each(|row, column, number| {
        numbers[row * cities + column] = number;
        Ok(())
    })?;
    let is_blank = |&number: &Length| distance(number).is_none_or(|it| it.as_f64() == 0.0);
    if options.metric.is_some() || !numbers.iter().step_by(cities + 1).all(is_blank) {
        let point =
            |row: &[Length]| [0, 1, 2].map(|axis| row.get(axis).map_or(0.0, |it| it.as_f64()));
        return points(numbers.chunks(cities).map(point).collect(), options);
    }
    let mut cells = Cells::default();
    numbers.into_iter().try_for_each(|number| cells.push(distance(number)))?;
    let mut input = matrix(cells, cities)?;
    let text = "the array is taken for a matrix, but may be points; choose a layout";
    input.warnings.push(Warning::doubt(text).asking_for(Choice::Layout));
    Ok(input)
}

/// As in a table, NaN and infinity stand for a missing road.
fn distance(number: Length) -> Option<Length> {
    (number.as_f64() < f64::INFINITY).then_some(number)
}

fn matrix(mut cells: Cells, cities: usize) -> Result<Input, ReadError> {
    let is_mirrored = cities > 2 && cells.mirror_triangle(cities);
    let mut input = Input::new(cells.into_instance(cities)?);
    input.notes.push("a NumPy matrix, with a row for each city to leave from".to_owned());
    input.warnings.extend(is_mirrored.then_some(Warning::MirroredTriangle));
    Ok(input)
}

fn points(points: Vec<[f64; 3]>, options: &Options) -> Result<Input, ReadError> {
    let doubt = doubt_three_columns(&points, options);
    let metric = options.metric.unwrap_or(Metric::Euclidean);
    let mut input =
        Input::of_array(Instance::from_points(points, metric)?, options.metric.is_some());
    let order = if metric.is_on_globe() { "latitude and longitude" } else { "points" };
    input.notes.push(format!("a NumPy array of {order}, numbered from 1"));
    input.warnings.extend(doubt);
    Ok(input)
}

/// Warns if three columns that were read as x, y and z may be an id, x and y, or an edge. An array
/// has no headings to settle that.
fn doubt_three_columns(points: &[[f64; 3]], options: &Options) -> Option<Warning> {
    let is_city = |value: f64| value.fract() == 0.0 && (0.0..=points.len() as f64).contains(&value);
    let is_settled = options.metric.is_some() || options.layout.is_some();
    if is_settled || points.len() < 4 || points.iter().all(|point| point[2] == 0.0) {
        None
    } else if points.iter().all(|&[from, to, _]| is_city(from) && is_city(to) && from != to) {
        let text = "the columns are taken for x, y and z, but may be edges: from, to and a cost; \
                    choose a layout";
        Some(Warning::doubt(text).asking_for(Choice::Layout))
    } else {
        let text =
            "the columns are taken for x, y and z; if they are an id, x and y, save them as CSV";
        points.windows(2).all(|pair| pair[1][0] == pair[0][0] + 1.0).then(|| Warning::doubt(text))
    }
}

fn wrong_shape(shape: &[usize], layout: Option<Layout>) -> ReadError {
    let sizes: Vec<String> = shape.iter().take(8).map(usize::to_string).collect();
    let expected = match layout {
        None => "n x 2 or n x 3 points, or an n x n matrix",
        Some(Layout::Points) => "n x 2 or n x 3 for points",
        Some(Layout::Matrix) => "n x n for a matrix",
        Some(Layout::Edges) => "n x 2 or n x 3 for edges",
    };
    ReadError::new(format!("the array's shape is ({}); expected {expected}", sizes.join(", ")))
}
