use tsp_core::*;
use tsp_formats::*;

use crate::samples::npy;

fn read(file: &[u8]) -> Result<Input, String> {
    Reader::new().read(file).map_err(|error| error.to_string())
}

fn encode(kind: &str, value: i8) -> Vec<u8> {
    let mut bytes = match &kind[1..] {
        "f8" => f64::from(value).to_le_bytes().to_vec(),
        "f4" => f32::from(value).to_le_bytes().to_vec(),
        code => i64::from(value).to_le_bytes()[..code[1..].parse().unwrap()].to_vec(),
    };
    if kind.starts_with('>') {
        bytes.reverse();
    }
    bytes
}

#[test]
fn every_type_in_either_order_gives_the_same_numbers() {
    for kind in ["<f8", ">f8", "<f4", "<i8", ">i4", "<i2", "|i1", "|u1", ">u2", "<u4", "<u8"] {
        let sign = if kind.contains('u') { 1 } else { -1 };
        let value = |row: usize, column: usize| sign * (10 * row + column + 2) as i8;
        for (rows, columns, is_fortran) in
            [(5, 2, false), (5, 3, true), (4, 4, false), (4, 4, true), (2, 5, true)]
        {
            let place =
                |at| if is_fortran { (at % rows, at / rows) } else { (at / columns, at % columns) };
            let data: Vec<u8> = (0..rows * columns)
                .map(place)
                .flat_map(|(r, c)| encode(kind, value(r, c)))
                .collect();
            let file = npy(kind, is_fortran, &format!("({rows}, {columns})"), &data);
            let instance = read(&file).unwrap().into_instance();
            let (found, expected) = match instance.points() {
                Some(points) if rows == 2 => (points[3][1], value(1, 3)),
                Some(points) => (points[3][columns - 1], value(3, columns - 1)),
                None => (instance.leg(3, 1).unwrap().as_f64(), value(3, 1)),
            };
            assert_eq!(found, f64::from(expected), "{kind} {rows} x {columns}");
        }
    }
}

#[test]
fn half_precision_and_missing_roads() {
    // 0, 1.5, infinity; NaN, 0, the least above zero; -2, 65504, 0.
    let bits: [u16; 9] = [0, 0x3e00, 0x7c00, 0x7e00, 0, 1, 0xc000, 0x7bff, 0];
    let input =
        read(&npy("<f2", false, "(3, 3)", bits.map(u16::to_le_bytes).as_flattened())).unwrap();
    let legs = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];
    assert_eq!(
        legs.map(|(from, to)| input.instance().leg(from, to).map(Length::as_f64)),
        [Some(1.5), None, None, Some(2f64.powi(-24)), Some(-2.0), Some(65504.0)]
    );
    assert!(input.warnings().iter().any(|it| it.to_string().contains("may be points")));
}

#[test]
fn other_arrays_are_refused() {
    for (file, cause) in [
        (npy("<i8", false, "(6,)", &[0; 48]), "shape is (6)"),
        (npy("<i8", false, "(5, 4)", &[0; 160]), "shape is (5, 4)"),
        (npy("|O", false, "(5, 2)", &[]), "type is `|O`"),
        (npy("<i8", false, "(5, 2)", &[0; 79]), "ends before"),
        (npy("<i8", false, "(5, 2)", &[0; 81]), "goes on"),
        (npy("<f8", false, "(30000, 30000)", &[]), "limit of 20000"),
    ] {
        let error = read(&file).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_layout_says_what_an_array_is() {
    let read_as = |layout, shape, data: &[u8]| {
        Reader::new().layout(layout).read(&npy("|u1", false, shape, data)[..])
    };
    let square = [0, 3, 4, 3, 0, 8, 4, 8, 0];
    for (layout, leg) in [(Layout::Matrix, 3.0), (Layout::Points, 34f64.sqrt())] {
        let input = read_as(layout, "(3, 3)", &square).unwrap();
        assert_eq!(
            (input.instance().leg(0, 1).unwrap().as_f64(), input.warnings()),
            (leg, &[][..])
        );
    }
    let ring = [0, 1, 50, 1, 2, 60, 2, 3, 70, 3, 0, 80];
    let guessed = read(&npy("|u1", false, "(4, 3)", &ring)).unwrap();
    assert_eq!(guessed.warnings()[0].choice(), Some(Choice::Layout));
    let graph = read_as(Layout::Edges, "(4, 3)", &ring).unwrap().into_instance();
    assert_eq!((graph.length(&Tour::in_order(4)), graph.leg(0, 2)), (Length::Integer(260), None));
    let error = read_as(Layout::Matrix, "(4, 3)", &ring).unwrap_err();
    assert!(error.to_string().ends_with("expected n x n for a matrix"));
}
