use std::io::Write;

use tsp_core::*;
use tsp_formats::*;

use crate::support::{self, for_seeds};

const TRIANGLE: &str = "NAME : t\nTYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n7 0 0\n8 3 0\n9 3 4\nEOF\n";

fn read(bytes: &[u8]) -> Result<Instance, ReadError> {
    Reader::new().read(bytes).map(Input::into_instance)
}

#[test]
fn what_is_written_reads_back_the_same() {
    for_seeds(200, |random| {
        let tour = support::shuffled(1 + random.below(12), random);
        let instance = support::maybe_fix(support::any(tour.cities().len(), random), &tour, random);
        let (mut file, mut tour_file) = (Vec::new(), Vec::new());
        tsplib::write_instance(&instance, &mut file).unwrap();
        tsplib::write_tour(&instance, &tour, &mut tour_file).unwrap();
        let again = read(&file).unwrap();
        assert_eq!(Reader::read_tour(&again, &tour_file[..]).unwrap(), tour);
        assert_eq!(again.length(&tour), instance.length(&tour));
        assert_eq!(again.fixed_edges(), instance.fixed_edges());
    });
}

#[test]
fn however_it_was_saved_it_is_the_same_instance() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(TRIANGLE.as_bytes()).unwrap();
    let forms = [
        gzip.finish().unwrap(),
        utf16(&format!("\u{feff}{TRIANGLE}"), u16::to_be_bytes),
        utf16(TRIANGLE, u16::to_le_bytes),
        TRIANGLE.replace('\n', "\r").into(),
        TRIANGLE.replace('\n', " \r\n\r\n").replace(" : ", ":\t").to_lowercase().into(),
        TRIANGLE.replace("EOF\n", "\u{1a}").into(),
        TRIANGLE.replace("TSP", "TSP (a remark)\nEDGE_WEIGHT_FORMAT: FUNCTION\nOPTIMUM: 12").into(),
        TRIANGLE.replace("9 3 4", "9.0 +3.0e0 4. # last").into(),
    ];
    for form in forms {
        let instance = read(&form).unwrap();
        assert_eq!(
            (instance.length(&Tour::in_order(3)), instance.number(2)),
            (Length::Integer(12), 9)
        );
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let faults = [
        (
            "8 3 0",
            "8 3,5 0",
            "line 7: expected a number, found `3,5`; TSPLIB numbers have no commas",
        ),
        ("8 3 0", "7 3 0", "line 7: city number 7 is used twice"),
        ("8 3 0", "8 3", "line 7: expected a city's number and 2 coordinates, found `8 3`"),
        ("8 3 0\n", "", "line 5: DIMENSION is 3, but NODE_COORD_SECTION has 2"),
        ("EOF", "1 1 1", "line 9: DIMENSION is 3, but the section goes on with `1 1 1`"),
        ("EOF", "DIMENSION: 4", "line 9: `DIMENSION` was already given on line 3"),
        ("EOF", "DEMAND_SECTION", "line 9: `DEMAND_SECTION` is not supported here"),
        ("EOF", "FIXED_EDGES_SECTION\n7 1\n-1", "line 10: the instance has no city 1"),
        ("EUC_2D", "XRAY3", "line 4: EDGE_WEIGHT_TYPE `XRAY3` is not supported"),
    ];
    for (old, new, message) in faults {
        assert_eq!(read(TRIANGLE.replace(old, new).as_bytes()).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_tour_must_visit_each_city_once() {
    let instance = read(TRIANGLE.as_bytes()).unwrap();
    let tour = |body: &str| {
        Reader::read_tour(&instance, format!("TOUR_SECTION\n{body}").as_bytes())
            .map_err(|e| e.to_string())
    };
    assert_eq!(tour("9 7\n8 9 -1 -1").unwrap().cities(), [2, 0, 1]);
    assert_eq!(tour("9\n9\n8").unwrap_err(), "line 3: city 9 is visited twice");
    assert_eq!(tour("9 8 -1").unwrap_err(), "the tour visits 2 of 3 cities; city 7 is missing");
    assert_eq!(
        tour("9 8 7 -1\n7 8 9").unwrap_err(),
        "line 3: a second tour begins; give one at a time"
    );
}

#[test]
fn generated_instances_do_not_change() {
    let length = |pattern: Pattern| pattern.generate(200, 1).unwrap().length(&Tour::in_order(200));
    assert_eq!(
        Pattern::ALL.iter().map(|&pattern| length(pattern).to_string()).collect::<Vec<_>>(),
        ["111020326", "93487944", "382069"]
    );
}

#[test]
fn display_data_goes_to_the_city_that_its_number_names() {
    let drawing = |rows: &str| {
        let matrix = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n";
        let file = format!("{matrix}EDGE_WEIGHT_SECTION\n1 2 3\nDISPLAY_DATA_SECTION\n{rows}");
        Reader::new().read(file.as_bytes()).unwrap().drawing()
    };
    let in_order = Some(vec![[1.0, 0.0], [2.0, 0.0], [3.0, 0.0]]);
    assert_eq!(drawing("3 3 0\n1 1 0\n2 2 0"), in_order);
    assert_eq!(drawing("1 2 0\n2 3 0\n0 1 0"), in_order);
    assert_eq!(drawing("1 1 0\n1 2 0\n3 3 0"), None);
}

fn matrix_file(cities: usize, layout: &str, weights: &str) -> String {
    let kind = format!("EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}");
    format!("DIMENSION: {cities}\n{kind}\nEDGE_WEIGHT_SECTION\n{weights}\nEOF\n")
}

#[test]
fn whole_weights_of_any_size_and_spacing_are_read_exactly() {
    const CITIES: usize = 12;
    for_seeds(200, |random| {
        let mut cells = Vec::new();
        let mut weights = String::new();
        for _ in 0..CITIES * CITIES {
            let size = (random.bits() >> 1 >> random.below(63)) as i64;
            let sign = ["", "", "", "", "", "-", "+", "00"][random.below(8)];
            let gap = [" ", " ", " ", " ", "   ", "\t", "\n", "\u{a0}", "# 5 6\n"][random.below(9)];
            cells.push(if sign == "-" { -size } else { size });
            weights += &format!("{sign}{size}{gap}");
        }
        let instance = read(matrix_file(CITIES, "FULL_MATRIX", &weights).as_bytes()).unwrap();
        for (place, &cell) in cells.iter().enumerate().filter(|(it, _)| it % (CITIES + 1) != 0) {
            let leg = instance.leg((place / CITIES) as City, (place % CITIES) as City);
            assert_eq!(leg, Some(Length::Integer(cell)));
        }
    });
}

#[test]
fn a_weight_that_only_begins_with_digits_is_not_cut_short() {
    let file = |odd: &str| matrix_file(3, "UPPER_ROW", &format!("1 {odd} 3             "));
    assert_eq!(read(file("2.5").as_bytes()).unwrap().leg(0, 2), Some(Length::Real(2.5)));
    for odd in ["2x", "2-1", "--2", "-"] {
        let fault = read(file(odd).as_bytes()).unwrap_err().to_string();
        assert!(fault.contains("expected a number") && fault.contains(odd), "{fault}");
    }
}

/// The matrix is compared with its mirror image in bands of rows, of which this has several.
#[test]
fn any_one_cell_makes_a_large_matrix_asymmetric() {
    const CITIES: usize = 131;
    let triangle: Vec<String> = (0..CITIES * (CITIES - 1) / 2).map(|it| it.to_string()).collect();
    let instance = read(matrix_file(CITIES, "UPPER_ROW", &triangle.join(" ")).as_bytes()).unwrap();
    assert!(instance.is_symmetric() && !instance.has_missing_roads());
    let edges_of_bands = [0, 1, 62, 63, 64, 65, 127, 128, 129, 130];
    for from in edges_of_bands {
        for to in edges_of_bands {
            let mut cells = vec![1; CITIES * CITIES];
            cells[from * CITIES + to] = 2;
            assert_eq!(Instance::from_matrix(CITIES, &cells).unwrap().is_symmetric(), from == to);
        }
    }
}

#[test]
fn any_number_of_comments_may_come_first() {
    let remark = "a line of a licence that is long enough to fill several megabytes\n";
    for (mark, lines) in
        [("COMMENT : ", 1000), ("# ", 1000), ("COMMENT: ", 100_000), ("#", 100_000)]
    {
        let file = format!("{mark}{remark}").repeat(lines) + TRIANGLE;
        assert_eq!(read(file.as_bytes()).unwrap().city_count(), 3, "{mark} {lines}");
    }
}

#[test]
fn a_layout_must_agree_with_the_keywords() {
    let read_as = |layout| Reader::new().layout(layout).read(TRIANGLE.as_bytes());
    assert!(read_as(Layout::Points).unwrap().notes()[0].starts_with("points"));
    assert!(read_as(Layout::Matrix).unwrap_err().to_string().contains("the layout `points`"));
}

#[test]
#[cfg(feature = "maps")]
fn the_xml_form_is_a_matrix() {
    let file = r#"<?xml version="1.0"?><travellingSalesmanProblemInstance><name>t</name><graph>
        <vertex><edge cost="7.0e+00">2</edge><edge cost="5.0e+00">1</edge></vertex>
        <vertex><edge cost="6">0</edge><edge cost="9.999e+03">1</edge><edge cost="3">2</edge></vertex>
        <vertex><edge cost="8">0</edge></vertex></graph></travellingSalesmanProblemInstance>"#;
    let instance = read(file.as_bytes()).unwrap();
    assert!(matches!(instance.length(&Tour::in_order(3)), Length::Integer(16)));
    assert_eq!((instance.name(), instance.cost(0, 2), instance.leg(2, 1)), ("t", 7, None));
    for (old, new, cause) in [
        (r#""8">0"#, r#""8">3"#, "an edge leads to vertex 3"),
        (r#""8">0"#, r#""8">20000"#, "limit of 20000"),
        (r#""3">2"#, r#""3">0"#, "line 3: the vertex has two edges"),
        (r#""8""#, r#""far""#, "line 4: expected a number"),
    ] {
        let error = read(file.replace(old, new).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
