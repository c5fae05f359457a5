use tsp_core::*;
use tsp_formats::*;

pub fn read(text: &str) -> Result<Input, String> {
    Reader::new().read(text.as_bytes()).map_err(|error| error.to_string())
}

pub fn warnings(text: &str) -> String {
    let input = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    input.warnings().iter().map(Warning::to_string).collect::<Vec<_>>().join("\n")
}

fn length(input: &Input) -> f64 {
    input.instance().length(&Tour::in_order(input.instance().city_count())).as_f64()
}

#[test]
fn one_triangle_however_it_is_written() {
    let forms = [
        "x,y\n0,0\n1.5,0\n1.5,2\n",
        "0 0\n1.5 0 # a corner\n\n1.5   2",
        "0,0 0,0\n1,5 0,0\n1,5 2,0\n",
        "3\n1 0 0\n2 1.5 0\n3 1.5 2\n",
        "# x y\n0 0\n1.5 0\n1.5 2\n",
        "#,x,y\n1,0,0\n2,1.5,0\n3,1.5,2\n",
        "\"Yard 7\" 0 0\nb 1.5 0\nc 1.5 2\n",
        "Plan of x, y\n\nWeight;Y (m);X (m)\n9;0;0\n9;0;1,5\n# gone;;\n9;2;1,5\n;;\n",
        "sep=|\npos_x|pos_y|note\n0|0|\"two\nlines\"\n1.5|0\n1.5|2|\n",
        "x,y\n\"1.000,0\",\"\u{2212}1\"\n\"1.001,5\",-1\n\"1 001,5\",1\n",
        "name\tx\ty\nYard 7\t0\t0\nb\t1.5\t0\nc\t1.5\t2\n",
        "name,x,y\nZip 1234567 a,0,0\nZip 7654321 b,1.5,0\nc,1.5,2\n",
        "x\ty\tz\n0\t5\t0\n1.5\t5\t0\n1.5\t5\t2\n",
        "0,1.5,2.5\n1.5,0,2\n2.5,2,0\n,,\n",
        ",x,y,z\nx,0,1.5,2.5\ny,1.5,0,2\nz,2.5,2,0\n",
        "to;c;a;b\na;2,5;-;1,5\nb;2;1,5;-\nc;-;2,5;2\n",
        ",a,b,c\na\nb,1.5\nc,2.5,2\n",
        "# Tuesday\n# columns: x (m), y (m)\n0 0\n1.5 0\n1.5 2\n",
        "# x y coordinates of cities\n1 0 0\n2 1.5 0\n3 1.5 2\n",
        "\"# a note, saved by a spreadsheet\",\nx,y\n0,0\n1.5,0\n1.5,2\n",
        "\"x\" \"y\"\n\"1\" 0 0\n\"2\" 1.5 0\n\"3\" 1.5 2\n",
        "x y\nDepot 0 0\nMill 1.5 0\nPier 1.5 2\n",
        "a,b,c\n,1.5,2.5\n1.5,,2\n2.5,2,\n",
        "x,y,z_score\n0,0,1\n1.5,0,7\n1.5,2,3\n",
        ",1.5,2.5\n1.5,,2\n2.5,2,\n",
        ",1.5,2.5\n,,2\n,,\n",
        "\"\",\"New.York\",\"X7\",\"c\"\n\"New York\",0,1.5,2.5\n\"7\",1.5,0,2\n\"c\",2.5,2,0\n",
        "[[0, 0], [1.5, 0], [1.5, 2]]",
        "{\"Points\": [[0, 5, 0], [1.5, 5, 0], [\"1.5\", 5, 2]]}",
        "{\"x\": 0, \"y\": 0, \"name\": \"#1\"}\n{\"y\": 0, \"x\": 1.5}\n{\"x\": 1.5, \"y\": 2}\n",
        "{\"matrix\": [[null, 1.5, null], [7, 0, 2], [2.5, 7, 0]]}",
    ];
    for form in forms {
        let input = read(form).unwrap_or_else(|error| panic!("{form:?}: {error}"));
        assert_eq!((input.instance().city_count(), length(&input)), (3, 6.0), "{form:?}");
    }
}

#[test]
fn places_keep_their_order_of_axes_labels_and_numbers() {
    let point = r#"{"type": "Feature", "properties": {"Name": "Depot"}, "geometry": {"type": "Point", "coordinates": [120.5, -8]}}"#;
    let geojson = format!(
        r#"{{"type": "FeatureCollection", "features": [{point}, {{"type": "Feature", "geometry": null}}]}}"#
    );
    let osrm = r#"{"code": "Ok", "durations": [[0]], "sources": [{"name": "Depot", "location": [120.5, -8]}]}"#;
    for form in [
        "stop_id,stop_lon,stop_lat,stop_name\n1,120.5,-8,Depot",
        "Ort;Lat;Lng\nDepot;-8,000;120,500",
        &geojson,
        osrm,
    ] {
        let input = read(form).unwrap();
        assert_eq!(
            (input.longitudes_and_latitudes(), input.instance().label(0)),
            (Some(vec![[120.5, -8.0]]), Some("Depot")),
            "{form}"
        );
    }
    assert_eq!(read(&geojson).unwrap().warnings(), [Warning::IgnoredShapes(1)]);
    assert_eq!(read(osrm).unwrap().unit(), Some("s"));
    let numbered = read("id,x,y\n70,0,0\n30,1,1").unwrap().into_instance();
    assert_eq!((numbered.number(1), numbered.label(1)), (30, None));
    assert_eq!(
        read("name,x,y\n#1 Depot,0,0\nb,1,1").unwrap().warnings(),
        [Warning::CommentReadAsCity(2)]
    );
}

#[test]
fn what_is_unclear_or_wrong_is_refused_with_its_cause() {
    let faults = [
        (
            "x,y,lat,lon\n1,2,3,4\n",
            "line 1: the coordinates could be any of `x`, `y`, `lat`, `lon`",
        ),
        ("from_lat,to_lat,lon\n1,2,3\n", "line 1: the coordinates could be any of"),
        ("a,b,km\n1,2,3\n2,1,4\n", "line 1: no columns are called x and y"),
        ("4\n1.5 2\n3 4\n5 6\n", "line 1: this row seems to count 4 cities, but 3 follow"),
        ("name,x,y\n\"Joe,1,2\nb,3,4\n\"c\",5,6\n", "line 2: a quotation mark is never closed"),
        (",a,b\na,0,1\nc,1,0\n", "line 2: a matrix needs the same names"),
        (
            "0 1 2 3 4 5 6\n1 0 2 3 4 5 6\n1 2 0 3 4 5 6\n1 2 3 0 4 5 6\n1 2 3 4 0 5 6\n",
            "line 1: a matrix must be square",
        ),
        ("x,y\n#DIV/0!,1\n2,3\n", "line 2: expected a number for x, found `#DIV/0!`"),
        ("name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4: this row is the total"),
        ("// a note\n{\"points\": [[0, 1]]}", "line 1: this is not valid JSON"),
        ("10 1 2\n20 3 4\n30 5 6\n", "line 1: there is no header"),
        ("x\ty\n1,234\t5\n", "line 2: the comma in `1,234` may mark decimals or thousands"),
        ("x;y\n1,5;2\n\n3;4.25\n", "line 4: expected a number for y, found `4.25`"),
        ("name,x,y\nSmith,7,1,2\n", "line 2: the row has 4 cells, but the table has 3 columns"),
        ("x,y,note\n1,2,\"open\n3,4,b\n", "line 2: a quotation mark is never closed"),
        ("0.5x 1\n2 3\n4 5\n", "line 1: expected a number for x, found `0.5x`"),
        (",a,b\na,0,far\nb,1,0\n", "line 2: expected a distance or an empty cell, found `far`"),
        (
            "{\"matrix\": [[0, 1], [1]]}",
            "`matrix` must be square: it has 2 rows, but row 2 has 1 entries",
        ),
        ("{\"points\": [[0, 1], [1, null]]}", "item 2: y is missing"),
        ("{\"code\": \"TooBig\", \"message\": \"\"}", "the routing service replied `TooBig`"),
        ("{\n\"points\": [,]}", "line 2: this is not valid JSON"),
    ];
    for (text, message) in faults {
        let error = read(text).map(|input| input.instance().city_count()).expect_err(text);
        assert!(error.starts_with(message), "{text:?}: {error}");
    }
}

#[test]
fn rows_that_are_all_one_cell_too_wide_may_lack_a_heading() {
    let advice = "the first column may lack a heading";
    assert!(read("name,x,y\n17,a,1,2\n4,b,3,5\n9,c,4,4\n").unwrap_err().contains(advice));
    assert!(!read("name,x,y\nSmith,7,1,2\nb,3,5\n").unwrap_err().contains(advice));
}

#[test]
fn labels_survive_a_code_page_and_a_stray_byte() {
    for bytes in
        [&b"name,x,y\nM\xfchle,0,0\n"[..], b"name,x,y\nM\xc3\xbchle,0,0\n\xc3\xa9\xff,1,1\n"]
    {
        assert_eq!(Reader::new().read(bytes).unwrap().instance().label(0), Some("Mühle"));
    }
}

#[test]
fn naming_the_columns_settles_it() {
    let read = |reader: Reader, text: &str| length(&reader.read(text.as_bytes()).unwrap());
    let pair = |x, y| Reader::new().column(Column::X, x).column(Column::Y, y);
    assert_eq!(read(pair("A", "lat"), "a,y,lat,lon\n0,9,0,9\n3,1,4,1\n"), 10.0);
    assert_eq!(read(pair("2", "3"), "10 0 0\n20 3 4\n"), 10.0);
    assert_eq!(read(pair("3", "1"), "b,c,d\n0,7,0\n3,9,4\n"), 10.0);
    assert_eq!(
        read(Reader::new().decimal_mark(DecimalMark::Point), "x\ty\n0\t0\n1,234\t0\n"),
        2468.0
    );
}

#[test]
fn a_triangle_with_no_diagonal_keeps_its_first_city() {
    for form in [
        "1\n2 4\n8 16 32\n",
        "1 2 8\n4 16\n32\n",
        "a\nb 1\nc 2 4\nd 8 16 32\n",
        "3\n2 4\n6 16 32\n",
    ] {
        let input = read(form).unwrap_or_else(|error| panic!("{form:?}: {error}"));
        assert_eq!((input.instance().city_count(), length(&input)), (4, 45.0), "{form:?}");
    }
}

#[test]
fn the_plainest_column_of_ids_numbers_the_cities() {
    let forms = [
        ("fid,stop_id,x,y\n1,70,0,0\n2,30,1,1\n3,50,2,5\n", 30),
        ("route_id,order_id,x,y\n1,70,0,0\n1,30,1,1\n1,50,2,5\n", 30),
        ("city,x,y\n0,0,0\n1,1,1\n2,2,5\n", 1),
        ("Nummer,x,y\n0,0,0\n1,1,1\n2,2,5\n", 1),
        ("# 0 1 2\n0 5 7\n5 0 3\n7 3 0\n", 1),
        ("# lat lon of the stops\n0 5.5 3.5\n1 0.5 7.5\n2 3.5 5.5\n", 1),
        (",x,y\n4,0,0\n9,1,1\n11,2,5\n", 9),
        ("house_number,x,y\n70,0,0\n30,1,1\n50,2,5\n", 2),
    ];
    for (form, second) in forms {
        assert_eq!(
            (read(form).unwrap().instance().number(1), warnings(form).as_str()),
            (second, ""),
            "{form:?}"
        );
    }
    let by = |name, text: &str| Reader::new().column(Column::Id, name).read(text.as_bytes());
    assert_eq!(by("house number", forms[7].0).unwrap().instance().number(1), 30);
    assert_eq!(by("route_id", forms[1].0).unwrap_err().to_string(), "line 3: id 1 is used twice");
    assert_eq!(
        by("1", "10 1 2\n20 3 4\n30 5 6\n").unwrap().instance().points().unwrap()[1],
        [3.0, 4.0, 0.0]
    );
    assert_eq!(read("id,x,y\n007,0,0\n8,1,1\n").unwrap().instance().label(0), Some("007"));
}

#[test]
fn saying_whether_there_is_a_header_settles_it() {
    let with_ids = "0,1,2,3,4,5\n1,0,7,7,7,7\n2,7,0,7,7,7\n3,7,7,0,7,7\n4,7,7,7,0,7\n5,7,7,7,7,0\n";
    let forms = [("0,1\n5,7\n9,2\n4,4\n", 3), ("3 0\n5.5 7\n9.5 2\n4.5 4\n", 3), (with_ids, 5)];
    for (form, below) in forms {
        assert!(warnings(form).ends_with("say whether there is a header"), "{form:?}");
        for (has_header, cities) in [(true, below), (false, below + 1)] {
            let input = Reader::new().header(has_header).read(form.as_bytes()).unwrap();
            assert_eq!(
                (input.instance().city_count(), input.warnings()),
                (cities, &[][..]),
                "{form:?}"
            );
        }
    }
}

#[test]
fn a_likely_slip_gets_a_warning() {
    let slips = [
        ("X,Y\n10.62748,59.83616\n10.85538,59.91021\n10.60974,59.98619\n", "look like degrees"),
        ("59.91 10.75\n60.39 10.32\n59.43 10.39\n", "(the latitude first)"),
        ("0,9,0,40\n9,0,25,7\n0,25,0,60\n40,7,60,0\n", "from city 1 to city 3 is zero"),
        ("0,9,30,40\n0,0,25,7\n0,0,0,60\n0,0,0,0\n", "triangle"),
        (",a,b,c\na,,0.9,-0.4\nb,0.9,,-0.7\nc,-0.4,-0.7,\n", "as correlations do"),
        (r#"{"1": [2, 3], "2": [1, 4], "3": [1, 4], "4": [2, 3]}"#, "each city's neighbours"),
        (r#"{"points": [[0, 1], [2, 3]], "next": "p2"}"#, "only one page"),
        (r#"{"points": [[0, 1], [2, 3]], "context": {"matched": 60}}"#, "only one page"),
        ("0,9,-1\n9,0,25\n-1,25,0\n", "only negative distance is -1"),
        ("0,9,3,4\n9,0,2,7\n3,2,0,6\n4,7\n", "line 4: the row has 2 cells for 4 cities"),
        (
            "name,x,y\n# 1 Depot,0,0\nb,1,1\n",
            "line 2: this row has numbers as the others do, but is left out",
        ),
        (
            "#1,0,0\nb,1,1\nc,2,5\n",
            "line 1: this row has numbers as the others do, but is left out",
        ),
        ("name,x,y\nb,1,1\n\"# 1 Depot\",,\n", "line 3: this row is taken for a comment"),
        ("x;y\n584;7.968\n1.516;812\n", "line 2: the point in `7.968` is taken to mark decimals"),
        (",5,7,4\n5,,9,3\n7,8,,6\n4,3,6,\n", "taken for distances, but may be ids"),
        ("0,101,102,107\n101,0,12,30\n102,12,0,9\n107,30,9,0\n", "but may be ids"),
        ("0,1,0,2\n1,0,3,0\n0,3,0,4\n2,0,4,0\n", "is zero"),
        ("x y places\n1 12.5 3.5\n2 40.5 7.5\n3 33.5 5.5\n4 5.5 44.5\n", "`x` counts the rows"),
        ("903.0,10.0,40.0\n684.0,35.0,62.0\n230.0,61.0,5.0\n261.0,72.0,88.0\n", "may be ids"),
        ("CityId,x,y\n0,0,0\n,1,1\n2,2,5\n", "`CityId` is not a whole number in every row"),
        ("9.5,1,2\n3.5,1,3\n7.5,2,3\n", "may be edges"),
        ("Depot,,\nb,1,1\nc,2,5\n", "line 1: this row is taken for a title"),
        ("id x y demand\n1 5 6 7\n2 8 9\n3 1 2 3\n", "line 3: the row has 3 cells under 4"),
        ("id,x,y\n1,0,0\n1,1,1\n", "`id` has 1 twice"),
        ("index,id,x,y\n0,7,0,0\n1,5,1,1\n", "numbered by `index`, not by `id`"),
        ("0.5 1.5 1\n2.5 3.5 2\n4.5 0.5 3\n1.5 1.5 4\n", "column 3 is taken for ids"),
        ("0.5 1.5 9\n2.5 3.5 2\n4.5 0.5 2\n1.5 1.5 4\n", "column 3 is taken for z"),
        ("1 2 50\n2 3 70\n3 4 20\n4 1 90\n", "may be edges"),
    ];
    for (form, warning) in slips {
        assert!(warnings(form).contains(warning), "{form:?}: {}", warnings(form));
    }
}

#[test]
fn clean_files_are_quiet() {
    let forms = [
        "x (m),y (m)\n10.62748,59.83616\n10.85538,59.91021\n10.60974,59.98619\n",
        "x,y\n0.12345,0.98765\n0.54321,0.87654\n0.33333,0.77777\n",
        // Two stops at one address, a free way home, and cities in a line.
        "0,0,30,40\n0,0,30,40\n30,30,0,60\n40,40,60,0\n",
        "0,9,30,40\n0,0,25,7\n0,25,0,60\n0,7,60,0\n",
        "0 1 2 3 4 5\n1 0 1 2 3 4\n2 1 0 1 2 3\n3 2 1 0 1 2\n4 3 2 1 0 1\n5 4 3 2 1 0\n",
        "A,B,C,D\n,5,7,4\n5,,9,3\n7,8,,6\n4,3,6,\n",
        "0,0,P00\n0,1,P01\n1,0,P10\n1,1,P11\n",
        "name,x,y,note\na,0,0\nb,1,1,ring twice\n",
    ];
    for form in forms {
        assert_eq!(warnings(form), "", "{form:?}");
    }
}

#[test]
fn the_notes_say_which_columns_and_rows_were_used() {
    let input =
        read("Tuesday\n# draft\nRef;Lat;Lon;kg;id\nA;1;2;3;8\n# gone\nB;4;5;6;9\n").unwrap();
    let notes = [
        "points, with latitude from `Lat`, longitude from `Lon`",
        "numbers from `id`, labels from `Ref`",
        "not used: `kg`",
        "the header is line 3; passed over as titles or comments: lines 1, 2, 5",
    ];
    assert_eq!(input.notes(), notes);
}
