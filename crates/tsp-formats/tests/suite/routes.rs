//! Saved routes, and what becomes of them when a sheet or the route itself is edited.

use tsp_core::*;
use tsp_formats::*;

use crate::support::{for_seeds, shuffled};

const STOPS: &str = "name,lat,lon\nDepot,59.83616,10.62748\nOld Mill,59.91021,10.85538\n\
                     \"Pier 4, East\",59.98619,10.60974\n=Abbey,59.95871,10.72115\n";
const FORMATS: [TourFormat; 6] = {
    use TourFormat::*;
    [Csv, Tsv, Json, GeoJson, Gpx, Kml]
};

fn input(text: &str) -> Input {
    Reader::new().read(text.as_bytes()).unwrap()
}

fn written(input: &Input, tour: &Tour, format: TourFormat, is_open: bool) -> String {
    let mut file = Vec::new();
    TourWriter::new(input, tour).open(is_open).write(format, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

fn saved(sheet: &str, format: TourFormat) -> String {
    written(&input(sheet), &Tour::new(vec![2, 0, 3, 1]).unwrap(), format, false)
}

fn read(sheet: &str, route: &str) -> Result<Vec<City>, String> {
    let tour = Reader::read_tour(input(sheet).instance(), route.as_bytes());
    tour.map(Vec::from).map_err(|error| error.to_string())
}

/// The header, and then the other lines from the last to the first.
fn upside_down(table: &str) -> String {
    let lines = table.lines().take(1).chain(table.lines().rev().take(table.lines().count() - 1));
    lines.map(|line| format!("{line}\n")).collect()
}

#[test]
fn a_route_keeps_its_length_when_the_sheet_is_sorted() {
    let labels = ["", "a", "A", "=1+1", "'=2", " b\tc ", "0070", "20", "é, \"d\"", "#e", "-1"];
    for_seeds(300, |random| {
        let cities = 1 + random.below(7);
        let has_labels = random.chance(0.7);
        let rows: Vec<([f64; 2], &str)> = (0..cities)
            .map(|_| {
                let point = [random.below(3) as f64 * 0.7, [0.7, 180.0, 190.1][random.below(3)]];
                (point, labels[random.below(labels.len())])
            })
            .collect();
        let sheet = |order: &Tour| {
            let rows = || order.cities().iter().map(|&row| rows[row as usize]);
            let instance =
                Instance::from_points(rows().map(|row| row.0), Metric::Haversine).unwrap();
            let labels = rows().map(|row| row.1.to_owned()).collect();
            Input::from(if has_labels { instance.with_labels(labels).unwrap() } else { instance })
        };
        let [before, after] =
            [Tour::in_order(cities), shuffled(cities, random)].map(|it| sheet(&it));
        let tour = shuffled(cities, random);
        for format in FORMATS {
            let file = written(&before, &tour, format, random.chance(0.5));
            assert_eq!(Reader::read_tour(before.instance(), file.as_bytes()).unwrap(), tour);
            let points = |input: &Input, tour: &Tour| -> Vec<[f64; 3]> {
                let points = input.instance().points().unwrap();
                tour.cities().iter().map(|&city| points[city as usize]).collect()
            };
            // JSON has no coordinates to tell repeated labels apart by.
            if format != TourFormat::Json {
                let again = Reader::read_tour(after.instance(), file.as_bytes()).unwrap();
                assert_eq!(points(&after, &again), points(&before, &tour), "{file}");
            }
        }
    });
}

#[test]
fn a_sorted_sheet_gets_a_warning_and_a_changed_one_is_refused() {
    for format in FORMATS {
        let route = saved(STOPS, format);
        let warnings =
            |sheet: &str| Reader::read_route(&input(sheet), route.as_bytes()).unwrap().warnings;
        assert_eq!(warnings(STOPS), []);
        assert!(warnings(&upside_down(STOPS))[0].to_string().contains("sorted"));
        assert_eq!(read(&upside_down(STOPS), &route).unwrap(), [1, 3, 0, 2]);
        let refusal = |sheet: &str| read(sheet, &route).unwrap_err();
        assert!(refusal(&STOPS.replace("Old", "New")).contains("`Old Mill` is not in"));
        assert!(refusal(&format!("{STOPS}Forge,59.9,10.7")).contains("(`Forge`) is missing"));
        if format != TourFormat::Json {
            assert!(refusal(&STOPS.replace("59.91021", "59.91121")).contains("`Old Mill` is at"));
        }
    }
}

#[test]
fn coordinates_in_any_columns_or_system_find_the_stops() {
    let east_north = Reader::new().column(Column::X, "p").column(Column::Y, "q");
    for (reader, sheet) in [
        (Reader::new(), "x,y,z\n1,2,3\n1,2,4\n1,2,5\n7,8,9"),
        (Reader::new().metric(Metric::Haversine), "x,y\n1,2\n3,5\n8,4\n7,9"),
        (Reader::new().metric(Metric::Geo), "lat,lon\n1.24,2.1\n3.5,5.2\n8.11,4\n7,9.59"),
        (east_north, "x,y,p,q\n0,1,1,2\n0,2,3,5\n0,3,8,4\n0,4,7,9"),
    ] {
        let [before, after] =
            [sheet, &upside_down(sheet)].map(|it| reader.read(it.as_bytes()).unwrap());
        let is_possible = |it: &TourFormat| *it != TourFormat::Json && it.check(&before).is_ok();
        for format in FORMATS.into_iter().filter(is_possible) {
            let file = written(&before, &Tour::new(vec![2, 0, 3, 1]).unwrap(), format, false);
            let tour = Reader::read_tour(after.instance(), file.as_bytes()).unwrap();
            assert_eq!(tour.cities(), [1, 3, 0, 2], "{file}");
            assert_eq!(Reader::read_route(&after, file.as_bytes()).unwrap().tour, tour);
        }
    }
}

#[test]
fn a_spreadsheet_may_round_the_route_or_the_sheet() {
    let exact = "x,y\n1.23456,100.12345\n2.5,7.65432\n2.52345,7.7\n9.87654,0.00004\n";
    let rounded = "x,y\n1.23,100.1\n2.5,7.654\n2.52,7.7\n9.88,0\n";
    for (route, sheet) in [(exact, rounded), (rounded, exact)] {
        let route = saved(route, TourFormat::Csv);
        assert_eq!(read(sheet, &route).unwrap(), [2, 0, 3, 1]);
        let with_commas = route.replace(',', ";").replace('.', ",");
        assert_eq!(read(&upside_down(sheet), &with_commas).unwrap(), [1, 3, 0, 2]);
    }
    let coarse = "city,x,y\n3,2.5,8\n1,1.2,100\n4,9.9,0\n2,2.5,8\n";
    assert_eq!(read(exact, coarse).unwrap(), [2, 0, 3, 1]);
    assert!(read(&upside_down(exact), coarse).unwrap_err().contains("could be city"));
}

#[test]
fn repeated_labels_need_numbers_that_fit() {
    let sheet = "name,x,y\nShop,0,0\nShop,5,1\nMill,2,7\nPier,9,9\n";
    let route = saved(sheet, TourFormat::Json);
    assert_eq!(read(sheet, &route).unwrap(), [2, 0, 3, 1]);
    let error = read(&upside_down(sheet), &route).unwrap_err();
    assert!(error.contains("item 2: the stop `Shop` could be city 3 or city 4"), "{error}");
}

#[test]
fn labels_from_another_column_leave_it_to_the_coordinates() {
    let [one, other] =
        ["a", "b"].map(|it| format!("name,x,y\n{it}p,0,0\n{it}q,5,1\n{it}r,2,7\n{it}s,9,9"));
    assert_eq!(read(&upside_down(&other), &saved(&one, TourFormat::Csv)).unwrap(), [1, 3, 0, 2]);
    assert!(read(&other, &saved(&one, TourFormat::Json)).unwrap_err().contains("`ar`"));
}

#[test]
fn a_route_whose_own_stops_were_sorted_keeps_its_order() {
    let table = upside_down(&saved(STOPS, TourFormat::Csv));
    let route = Reader::read_route(&input(STOPS), table.as_bytes()).unwrap();
    assert_eq!(route.tour.cities(), [2, 0, 3, 1]);
    assert!(route.warnings[0].to_string().contains("`order`"));
    assert!(read(STOPS, &table.replace("\n3,", "\n2,")).unwrap_err().contains("same `order`"));
    for (format, first_stop) in
        [(TourFormat::Gpx, 2), (TourFormat::Kml, 10), (TourFormat::GeoJson, 2)]
    {
        let file = saved(STOPS, format);
        let mut lines: Vec<&str> = file.lines().collect();
        assert!(lines[first_stop].contains("Pier"), "{file}");
        lines.swap(first_stop, first_stop + 2);
        assert_eq!(read(STOPS, &lines.join("\n")).unwrap(), [2, 0, 3, 1]);
    }
}

#[test]
fn a_route_shows_whether_it_is_open() {
    let input = input(STOPS);
    for format in FORMATS {
        for is_open in [false, true] {
            let file = written(&input, &Tour::in_order(4), format, is_open);
            assert_eq!(Reader::read_route(&input, file.as_bytes()).unwrap().is_open, is_open);
        }
    }
}

#[test]
fn lists_may_have_labels_a_heading_and_an_end_mark() {
    for route in [
        "index\n2\n0\n3\n1\n",
        "node\n3\n1\n4\n2\n3\n-1\nEOF\n",
        "Best tour\n3 1\n4 2 -1",
        "tour: 3 1 4 2",
        "3,1,4,2,-1",
        "0\n2\n0\n3\n1\n",
        "4\n3\n1\n4\n2\n-1\n",
        ",0\n0,2\n1,0\n2,3\n3,1\n",
        "index,node\n1,3\n2,1\n3,4\n4,2\nEOF",
        "id,order\n1,2\n2,4\n3,1\n4,3\n",
        "Pier 4, East\ndepot\n=Abbey\nOld Mill\n",
        "stop\n\"Pier 4, East\"\nDepot\n'=Abbey\nOld Mill\n\"Pier 4, East\"\nEND\n",
        "\"Pier 4, East\",Depot,=Abbey,Old Mill",
        "step,city\n1,\"Pier 4, East\"\n2,Depot\n3,=Abbey\n4,Old Mill\n",
        "lon,lat\n10.61,59.99\n10.63,59.84\n10.72,59.96\n10.86,59.91\n",
        r#"["Pier 4, East", "Depot", "=Abbey", "Old Mill"]"#,
        r#"{"labels": ["Depot", "Old Mill", "Pier 4, East", "=Abbey"], "tour": [2, 0, 3, 1]}"#,
        r#"{"labels": ["Pier 4, East", "Depot", "=Abbey", "Old Mill"]}"#,
        r#"[{"name": "Pier 4, East"}, {"name": "Depot"}, {"name": "=Abbey"}, {"name": "Old Mill"}]"#,
        r#"<gpx><rte><rtept lat="59.99" lon="10.61"/><rtept lat="59.84" lon="10.63"/>
           <rtept lat="59.96" lon="10.72"/><rtept lat="59.91" lon="10.86"/></rte></gpx>"#,
    ] {
        assert_eq!(read(STOPS, route), Ok(vec![2, 0, 3, 1]), "{route}");
    }
    for (route, cause) in [
        ("Dpot\nOld Mill\n=Abbey\nPier 4, East", "line 1: the stop `Dpot` is not in"),
        ("Depot\nOld Mill\nDepot\n=Abbey", "line 3: the stop `Depot` is visited twice"),
        ("3 1 -1 4 2", "no city -1"),
        ("index,a,b\n1,3,4\n2,1,3\n3,4,2\n4,2,1\n", "which column"),
    ] {
        let error = read(STOPS, route).unwrap_err();
        assert!(error.contains(cause), "{route}: {error}");
    }
}
