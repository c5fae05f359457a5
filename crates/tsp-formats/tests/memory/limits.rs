//! Large input is streamed, and input past a limit is refused before it is all read.

use std::io::{Cursor, Read};
use std::sync::LazyLock;

use tsp_core::*;
use tsp_formats::*;

use crate::{alone, with_peak};

const MEGABYTE: usize = 1 << 20;

/// A file that is made as it is read, from the text of each of its `pieces`.
fn made(pieces: impl Iterator<Item = String>) -> impl Read {
    struct Made<I>(I, Cursor<String>);
    impl<I: Iterator<Item = String>> Read for Made<I> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            loop {
                let count = self.1.read(buffer)?;
                if count > 0 {
                    return Ok(count);
                }
                let Some(piece) = self.0.next() else { return Ok(0) };
                self.1 = Cursor::new(piece);
            }
        }
    }
    Made(pieces, Cursor::default())
}

fn distance(from: usize, to: usize) -> i64 {
    if from == to { 0 } else { (1000 + 7 * from.min(to) + 3 * from.max(to) % 97) as i64 }
}

/// The tests write millions of cells, so each distance is turned into text only once.
static DIGITS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let longest = 1100 + 7 * Instance::MAX_MATRIX_CITIES;
    (0..longest).map(|distance| distance.to_string()).collect()
});

fn row(from: usize, columns: impl Iterator<Item = usize>, separator: &str) -> String {
    let digits = DIGITS.as_slice();
    let cells: Vec<&str> = columns.map(|to| digits[distance(from, to) as usize].as_str()).collect();
    cells.join(separator)
}

/// A matrix's text before its rows, each row, and the text after them.
type Form = (String, Box<dyn Fn(usize) -> String>, &'static str);

fn matrix_forms(cities: usize) -> Vec<Form> {
    let full = move |from, separator| row(from, 0..cities, separator);
    let in_list = move |from| format!("{}[{}]", if from > 0 { "," } else { "" }, full(from, ","));
    let numbers: Vec<String> = (0..cities).map(|city| city.to_string()).collect();
    let backwards: String = (0..cities).rev().map(|city| format!(",#{city}")).collect();
    let tsplib = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION";
    vec![
        (String::new(), Box::new(move |from| full(from, ",") + "\r\n"), ""),
        (numbers.join(",") + "\n", Box::new(move |from| full(from, ",") + "\n"), ""),
        (
            format!(",{}\n", numbers.join(",")),
            Box::new(move |from| format!("{from},{}\n", full(from, ","))),
            "# the end\n",
        ),
        (
            backwards + "\n",
            Box::new(move |from| format!("#{from},{}\n", row(from, (0..cities).rev(), ","))),
            "",
        ),
        (format!("{cities}\n"), Box::new(move |from| row(from, from + 1..cities, " ") + "\n"), ""),
        ("{\"matrix\": [".to_owned(), Box::new(in_list), "]}"),
        ("[".to_owned(), Box::new(in_list), "]"),
        (
            format!("DIMENSION: {cities}\n{tsplib}\n"),
            Box::new(move |from| full(from, " ") + "\n"),
            "",
        ),
    ]
}

fn read(cities: usize, (before, row, after): Form) -> (Result<Input, ReadError>, usize) {
    // Now, so that it is not counted as the reader's memory.
    LazyLock::force(&DIGITS);
    let pieces = [before].into_iter().chain((0..cities).map(row)).chain([after.to_owned()]);
    with_peak(|| Reader::new().read(made(pieces)))
}

#[test]
fn a_large_matrix_is_judged_by_its_first_rows_and_read_right() {
    let _turn = alone();
    let cities = 1600;
    let mut forms = matrix_forms(cities);
    forms.push((String::new(), Box::new(|from| row(from, 0..from, " ") + "\n"), ""));
    for (number, form) in forms.into_iter().enumerate() {
        let (input, peak) = read(cities, form);
        let instance =
            input.unwrap_or_else(|error| panic!("form {number}: {error}")).into_instance();
        assert_eq!(instance.city_count(), cities, "form {number}");
        for (from, to) in (0..cities).flat_map(|from| [(from, 0), (from, 7 * from % cities)]) {
            assert_eq!(
                instance.cost(from as City, to as City),
                distance(from, to),
                "form {number}"
            );
        }
        // Eight bytes for a cell as it is read and four for its cost, and the first rows as text.
        assert!(peak < 13 * cities * cities + 40 * MEGABYTE, "form {number}: {peak}");
    }
}

#[test]
fn a_matrix_past_the_limit_is_refused_by_its_first_rows() {
    let _turn = alone();
    let cities = Instance::MAX_MATRIX_CITIES + 1;
    for (number, form) in matrix_forms(cities).into_iter().enumerate() {
        let (input, peak) = read(cities, form);
        assert!(input.unwrap_err().to_string().contains("20000"), "form {number}");
        assert!(peak < 40 * MEGABYTE, "form {number}: {peak}");
    }
}

#[test]
fn an_endless_row_or_string_is_refused() {
    let _turn = alone();
    let forms = [
        ("x,y\n", ",", "longer than the limit"),
        ("[[", "1,", "more than 20002 cells"),
        ("{\"matrix\": [[", "1,", "limit of 20000 cities"),
        ("{\"name\": \"", "a", "a string is longer"),
        ("[[0.", "1", "a number is longer"),
        ("{\"matrix\": [[", "1", "a number is longer"),
        ("TYPE: HCP\nEDGE_DATA_SECTION\n", "1 2 3 4\n", "limit of 10000000 edges"),
    ];
    for (start, repeated, cause) in forms {
        let pieces = std::iter::repeat_with(|| repeated.repeat(MEGABYTE));
        let file = made([start.to_owned()].into_iter().chain(pieces));
        let (input, peak) = with_peak(|| Reader::new().read(file));
        assert!(input.unwrap_err().to_string().contains(cause), "{start}");
        assert!(peak < 250 * MEGABYTE, "{start}: {peak}");
    }
}

#[test]
fn geojson_takes_memory_for_its_points_and_not_for_its_text() {
    let _turn = alone();
    let cities = 100_000;
    let feature = |city: usize| {
        let properties =
            format!(r#"{{"fid": {city}, "name": "Café {city}", "a": [1, 2, {{"b": 3}}]}}"#);
        let geometry =
            format!(r#"{{"coordinates": [{}, {}], "type": "Point"}}"#, city % 100, city % 89);
        let comma = if city > 0 { "," } else { "" };
        format!(
            r#"{comma}{{"geometry": {geometry}, "properties": {properties}, "type": "Feature"}}"#
        )
    };
    let (start, end) =
        (r#"{"features": ["#.to_owned(), r#"], "type": "FeatureCollection"}"#.to_owned());
    let file = made([start].into_iter().chain((0..cities).map(feature)).chain([end]));
    let (input, peak) = with_peak(|| Reader::new().read(file));
    let instance = input.unwrap().into_instance();
    assert_eq!(instance.city_count(), cities);
    for city in 0..cities as City {
        assert_eq!(instance.label(city), Some(&*format!("Café {city}")));
        assert_eq!(instance.number(city), i64::from(city));
    }
    assert!(peak < 200 * cities + 20 * MEGABYTE, "{peak}");
}

#[test]
fn a_large_sparse_graph_takes_memory_for_its_edges_alone() {
    let _turn = alone();
    let cities = 50_000;
    let edges = (0..cities).map(|city| format!("{city},{},{}\n", (city + 7) % cities, city % 90));
    let file = made(std::iter::once("from,to,cost\n".to_owned()).chain(edges));
    let (input, peak) = with_peak(|| Reader::new().read(file).unwrap());
    assert_eq!(input.instance().city_count(), cities);
    assert_eq!(input.instance().leg(12, 5), Some(Length::Integer(5)));
    assert!(peak < 30 * MEGABYTE, "{peak}");
}

#[test]
fn xml_and_archives_are_held_to_the_limits() {
    use crate::samples::{edited, ods_members, xlsx_members, zip};
    let _turn = alone();
    let refusal = |file: &mut dyn Read| {
        let (outcome, peak) = with_peak(|| Reader::new().read(file));
        assert!(peak < 300 * MEGABYTE, "{peak}");
        outcome.unwrap_err().to_string()
    };
    let endless = |piece: String| {
        made(
            std::iter::once("<?xml version='1.0'?><gpx>".to_owned())
                .chain(std::iter::repeat(piece)),
        )
    };
    assert!(refusal(&mut endless("<a>".repeat(1000))).contains("deeper than the limit"));
    assert!(refusal(&mut endless("text".repeat(MEGABYTE))).contains("longer than the limit"));
    let long_tag = format!("<a b='{}'>", "c".repeat(20 * MEGABYTE));
    assert!(refusal(&mut endless(long_tag)).contains("nested tags are longer than the limit"));

    let repeated = |cell: &str, rows: usize, columns: usize| {
        let row = format!(r#"<table:table-row table:number-rows-repeated="{rows}""#);
        let column = format!(r#"<table:table-cell table:number-columns-repeated="{columns}""#);
        edited(
            ods_members(&[("Stops", cell)]),
            &[("<table:table-row", &row), ("<table:table-cell", &column)],
        )
    };
    let long_text = "a".repeat(32_000);
    let with_part = |name: &str, xml: String| {
        let rows = "777\n".repeat(20_000);
        let mut members =
            edited(xlsx_members(&[("Stops", &rows)]), &[("<c><v>777", r#"<c t="s"><v>0"#)]);
        members.push((format!("xl/{name}.xml"), xml.into()));
        members
    };
    let font = format!(r#"<fonts><font><name val="{long_text}"/></font></fonts>"#);
    let styles = r#"<xf fontId="0"/>"#.repeat(100_000);
    let far_apart = r#"<row><c><v>1</v></c><c r="XFD1"><v>1</v></c></row>"#;
    for (members, cause) in [
        (repeated("1", 5000, 5000), "repeats more than the limit"),
        (repeated("1", 1, 1_000_000), "limit of 20002 columns"),
        (repeated(&long_text, 100_000, 1), "MiB of text"),
        (
            with_part("sharedStrings", format!("<sst><si><t>{long_text}</t></si></sst>")),
            "MiB of text",
        ),
        (
            with_part(
                "styles",
                format!("<styleSheet>{font}<cellXfs>{styles}</cellXfs></styleSheet>"),
            ),
            "styles take more",
        ),
        (
            edited(
                xlsx_members(&[("Stops", &"1\n".repeat(30_000))]),
                &[("<sheetData>", &format!("<sheetData>{far_apart}"))],
            ),
            "reach to XFD",
        ),
    ] {
        let error = refusal(&mut &zip(&members)[..]);
        assert!(error.contains(cause), "{error}");
    }
}
