//! The check that every instance gets, whatever it came from.

use tsp_core::*;
use tsp_formats::*;

use crate::samples::npy;

const OSLO: [[f64; 2]; 6] = [
    [59.836, 10.627],
    [59.910, 10.855],
    [59.986, 10.610],
    [59.951, 10.684],
    [59.854, 10.839],
    [59.837, 10.687],
];

fn said(input: &Input) -> String {
    input.warnings().iter().map(|warning| format!("{warning}\n")).collect()
}

fn read(file: impl AsRef<[u8]>) -> Input {
    Reader::new().read(file.as_ref()).unwrap()
}

/// The same matrix as a table, JSON, TSPLIB, a NumPy file and a caller's array.
fn matrix_in_every_form(cell: impl Fn(usize, usize) -> f64) -> Vec<Input> {
    const CITIES: usize = 6;
    let rows: Vec<Vec<f64>> =
        (0..CITIES).map(|from| (0..CITIES).map(|to| cell(from, to)).collect()).collect();
    let cells = rows.concat();
    let line = |row: &Vec<f64>| row.iter().map(|it| format!(" {it}")).collect::<String>() + "\n";
    let plain: String = rows.iter().map(line).collect();
    let named: String = ('a'..).zip(&rows).map(|(it, row)| format!("{it}{}", line(row))).collect();
    let bytes: Vec<u8> = cells.iter().flat_map(|cell| cell.to_le_bytes()).collect();
    let keywords = "TYPE: TSP\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX";
    vec![
        read(format!("city a b c d e f\n{named}")),
        read(format!(r#"{{"matrix": {rows:?}}}"#)),
        read(format!("DIMENSION: {CITIES}\n{keywords}\nEDGE_WEIGHT_SECTION\n{plain}")),
        read(npy("<f8", false, "(6, 6)", &bytes)),
        Input::checked(Instance::from_real_matrix(CITIES, &cells).unwrap(), false).unwrap(),
    ]
}

fn distance(from: usize, to: usize) -> f64 {
    (300 + 41 * (from + to) + 7 * from * to) as f64
}

fn with_diagonal(scale: f64, diagonal: impl Fn(usize) -> f64) -> Vec<Input> {
    matrix_in_every_form(|a, b| if a == b { diagonal(a) } else { distance(a, b) * scale })
}

fn of_places(places: &[[f64; 2]], metric: Metric) -> String {
    let instance = Instance::from_points(places.iter().copied(), metric).unwrap();
    said(&Input::checked(instance, true).unwrap())
}

#[test]
fn a_diagonal_that_is_not_zero_is_explained() {
    for (inputs, words) in [
        (with_diagonal(0.001, |_| 1.0), "more alike"),
        (with_diagonal(0.0001, |_| 1.0), "more alike"),
        (with_diagonal(0.1, |_| 100.0), "more alike"),
        (with_diagonal(1.0, |city| 900.0 + city as f64), "more alike"),
        (with_diagonal(1.0, |city| distance(city, city)), "a tile of a larger matrix"),
        (with_diagonal(1.0, |city| if city == 2 { 77.0 } else { 0.0 }), "1 of 6 rows: from city 3"),
    ] {
        for text in inputs.iter().map(said) {
            assert!(text.contains("diagonal") && text.contains(words), "{words}: {text}");
        }
    }
}

#[test]
fn the_loops_of_a_list_of_edges_are_a_diagonal_if_every_city_has_one() {
    let edges = "from,to,cost\na,b,0.2\nb,a,0.2\na,c,0.7\nc,a,0.7\nb,c,0.4\nc,b,0.4\na,a,1\n";
    assert_eq!(said(&read(edges)), "");
    assert!(said(&read(format!("{edges}b,b,1\nc,c,1\n"))).contains("more alike"));
}

#[test]
fn marks_and_noise_on_the_diagonal_are_quiet() {
    for mark in [0.0, 1e-9, 1.0, -1.0, 999.0, 1000.0, 9999.0, 1e8] {
        // TSPLIB's own ftv33 ends its diagonal with a zero.
        for input in with_diagonal(1.0, |city| if city == 5 { 0.0 } else { mark }) {
            assert_eq!(said(&input), "", "{mark}");
        }
    }
}

#[test]
fn a_triangle_of_zeros_is_mirrored() {
    for is_upper in [true, false] {
        let cell = |a, b| if a != b && (a < b) == is_upper { distance(a, b) } else { 0.0 };
        for input in matrix_in_every_form(cell) {
            assert_eq!(input.warnings(), [Warning::MirroredTriangle]);
            let legs = [(1, 4), (4, 1)].map(|(a, b)| input.instance().leg(a, b).unwrap().as_f64());
            assert_eq!(legs, [distance(1, 4); 2]);
        }
    }
    assert_eq!(read(",a,b,c\na,0,5,7\nb,0,0,9\nc,0,0,0\n").instance().label(2), Some("c"));
    let one_way = read(
        "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n\
         EDGE_WEIGHT_SECTION\n0 5 7 0 0 9 0 0 0",
    );
    assert!(said(&one_way).contains("lower triangle") && !one_way.instance().is_symmetric());
}

#[test]
fn stray_places_are_named_with_their_likely_slip() {
    for (strays, words) in [
        (&[[0.0, 0.0]][..], "city 7 at 0, 0, which often means"),
        (&[[10.7, 59.9]], "city 7 at 10.7, 59.9, whose coordinates may be swapped"),
        (&[[59.9, -10.7]], "a wrong sign"),
        (&[[45.1, -93.2]], "one place is far from all the others: city 7 at 45.1, -93.2"),
        (&[[0.0, 0.0], [-59.9, 10.7], [10.7, 59.9]], "3 places are"),
        (&[[0.0, 0.0]; 5], "and 2 more"),
    ] {
        let text = of_places(&[&OSLO[..], strays].concat(), Metric::Haversine);
        assert!(text.contains(words), "{words}: {text}");
    }
    let world = [[51.5, -0.1], [35.7, 139.7], [-35.3, 149.1], [38.9, -77.0], [0.0, 0.0]];
    assert!(of_places(&world, Metric::Haversine).contains("city 5 at 0, 0"));
    let grid = OSLO.map(|[north, east]| [east * 56e3, north * 111e3]);
    assert!(of_places(&[&grid[..], &[[0.0; 2]]].concat(), Metric::Euclidean).contains("city 7"));

    let rows: String = OSLO.iter().map(|[north, east]| format!("a,{north},{east}\n")).collect();
    assert!(said(&read(format!("name,lat,lon\n{rows}Forge,0,0\n"))).contains("city 7 (`Forge`)"));
}

#[test]
fn a_reply_shows_a_stray_by_its_places_or_by_its_durations() {
    let reply = |detour: usize, places: &str| {
        let time = |a: usize, b: usize| if a.max(b) == 3 { detour } else { 600 + a + b };
        let row = |a| (0..4).map(|b| if a == b { 0 } else { time(a, b) }).collect::<Vec<_>>();
        let rows: Vec<_> = (0..4).map(row).collect();
        said(&read(format!(r#"{{"code": "Ok", "durations": {rows:?}{places}}}"#)))
    };
    let sources = [OSLO[0], OSLO[1], OSLO[2], [0.0; 2]]
        .map(|[north, east]| format!(r#"{{"location": [{east}, {north}]}}"#));
    assert!(reply(700, &format!(r#", "sources": [{}]"#, sources.join(","))).contains("city 4"));
    assert!(reply(90_000, "").contains("far from all the others: city 4"));
    assert_eq!(reply(7000, ""), "");
}

#[test]
fn places_that_are_only_remote_are_quiet() {
    let town = [[59.911, 10.751], [59.913, 10.757], [59.915, 10.749], [59.909, 10.755]];
    let nordic = [[59.91, 10.75], [59.33, 18.07], [55.68, 12.57], [60.17, 24.94], [64.15, -21.94]];
    let states = [
        [42.36, -71.06],
        [33.75, -84.39],
        [39.8, -89.65],
        [30.27, -97.74],
        [39.74, -104.99],
        [38.58, -121.49],
        [58.3, -134.42],
        [21.31, -157.86],
    ];
    let date_line = [[-16.8, 179.9], [-16.7, -179.9], [-16.9, 179.8], [-16.5, 179.4]];
    let two_towns = [&OSLO[..], &town.map(|[north, east]| [north + 0.5, east - 5.4])].concat();
    let with_depot = [&town[..], &[[60.19, 10.9]]].concat();
    for places in [&with_depot[..], &nordic, &states, &date_line, &two_towns] {
        assert_eq!(of_places(places, Metric::Haversine), "", "{places:?}");
    }
    let in_metres: Vec<_> = with_depot.iter().map(|[y, x]| [x * 56e3, y * 111e3]).collect();
    assert_eq!(of_places(&in_metres, Metric::Euclidean), "");
}

#[test]
fn degrees_off_the_globe_are_named() {
    let text = of_places(&[[10.0, 20.0], [900.0, 30.0], [95.3, 1.0]], Metric::Geo);
    assert!(text.starts_with("city 2 has the latitude 900") && text.contains("1 more"), "{text}");
}
