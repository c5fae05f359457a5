use tsp_instance::*;

fn read(text: &str) -> Result<Input, String> {
    Reader::new().read(text.as_bytes()).map_err(|error| error.to_string())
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
        ("from,to,km\n1,2,3\n2,1,4\n", "line 1: no columns are called x and y"),
        ("x,y\n#DIV/0!,1\n2,3\n", "line 2: expected a number for x, found `#DIV/0!`"),
        ("name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4: this row is the total"),
        ("// a note\n[[0, 1]]", "line 1: this is not valid JSON"),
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
