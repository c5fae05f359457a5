use tsp_core::*;
use tsp_formats::*;

use crate::support::for_seeds;
use crate::tables::{read, warnings};

fn places(reader: Reader, text: &str) -> Vec<[f64; 2]> {
    let input = reader.read(text.as_bytes()).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    input.longitudes_and_latitudes().unwrap_or_else(|| panic!("{text:?}: {:?}", input.notes()))
}

#[test]
fn random_places_read_back_from_every_spelling() {
    for_seeds(1500, |random| {
        let style = random.below(7);
        let spell = |seconds: i64, letters: [char; 2]| {
            let (d, m, s) = (seconds.abs() / 3600, seconds.abs() / 60 % 60, seconds.abs() % 60);
            let letter = letters[usize::from(seconds < 0)];
            match style {
                0 => format!("{d}°{m:02}'{s:02}\"{letter}"),
                1 => format!("{d}° {m}′ {s}.0″ {letter}"),
                2 => format!("{letter}{d}°{:.7}'", m as f64 + s as f64 / 60.0),
                3 => format!("{letter} {d} {m} {s}"),
                4 => format!("{d}d{m}m{s}s {letter}"),
                5 => format!("{d}:{m:02}:{s:02}{letter}"),
                _ => format!("{:.9}°{letter}", seconds.abs() as f64 / 3600.0),
            }
        };
        let separator = [",", ";", "\t"][random.below(3)];
        let (layout, has_header) = (random.below(4), random.chance(0.7));
        let headings: &[&str] =
            [&["lat", "lon"][..], &["Länge", "Breite"], &["GPS"], &["geom"]][layout];
        let mut rows =
            vec![[&["name"], headings].concat().join(separator); usize::from(has_header)];
        let mut expected = Vec::new();
        for city in 0..2 + random.below(5) {
            let [north, east] =
                [90, 180].map(|most| random.below(2 * most * 3600) as i64 - most as i64 * 3600);
            let (latitude, longitude) = (spell(north, ['N', 'S']), spell(east, ['E', 'W']));
            let [x, y] = [east, north].map(|seconds| seconds as f64 / 3600.0);
            let cells = match layout {
                0 => format!("{latitude}{separator}{longitude}"),
                1 => format!("{longitude}{separator}{latitude}"),
                2 => format!("{latitude} {longitude}"),
                _ => format!("\"SRID=4326;POINT({x} {y})\""),
            };
            rows.push(format!("stop {}{separator}{cells}", char::from(b'a' + city as u8)));
            expected.push([x, y]);
        }
        let text = rows.join("\n");
        let found = places(Reader::new(), &text);
        assert_eq!(found.len(), expected.len(), "{text}");
        let errors =
            found.as_flattened().iter().zip(expected.as_flattened()).map(|(a, b)| (a - b).abs());
        assert!(errors.fold(0.0, f64::max) < 1e-8, "{text}");
    });
}

#[test]
fn the_order_of_a_pair_comes_from_its_heading_or_the_user_or_else_is_doubted() {
    let table = |heading: &str| {
        format!("name;{heading}\na;59.8361, 10.6274\nb;59.9102, 10.8553\nc;59.9861, 10.6097")
    };
    let first = |reader: Reader, heading: &str| places(reader, &table(heading))[0];
    assert_eq!(first(Reader::new(), "Lat, Lon"), [10.6274, 59.8361]);
    assert_eq!(first(Reader::new(), "lnglat"), [59.8361, 10.6274]);
    assert_eq!(first(Reader::new(), "where"), [10.6274, 59.8361]);
    assert_eq!(
        first(Reader::new().column(Column::Longitude, "where"), "where"),
        [59.8361, 10.6274]
    );
    assert!(warnings(&table("where")).contains("taken for latitude and longitude"));
    assert_eq!(warnings(&table("Lat, Lon")), "");
    let capitals = "name;GPS\nParis;48.86, 2.35\nLondon;51.51, -0.13\nRome;41.9, 12.5";
    assert_eq!(places(Reader::new(), capitals)[1], [-0.13, 51.51]);
    let aisles = read("A 1N 3E 1 2\nB 4N 5E 40 5\nC 2N 9E 7 7\n").unwrap();
    assert_eq!(aisles.instance().metric(), Some(Metric::Euclidean));
}

#[test]
fn well_known_text_is_x_and_y() {
    let text = "POINT (10.6274 59.8361)\npoint(10.8553 59.9102)\nPOINT Z (10.6097 59.9861 12)\n";
    assert_eq!(read(text).unwrap().instance().points().unwrap()[2], [10.6097, 59.9861, 12.0]);
    assert!(warnings(text).contains("look like degrees"));
    assert_eq!(places(Reader::new().metric(Metric::Haversine), text)[2], [10.6097, 59.9861]);
}

#[test]
fn signs_without_letters_and_faults() {
    assert_eq!(places(Reader::new(), "lat,lon\n-0°30',1:15:00\n2,3\n")[0], [1.25, -0.5]);
    for (text, cause) in [
        ("lat,lon\n10°30'E,20°N\n1,2\n", "line 2: expected a number for the latitude"),
        ("lat,lon\n10°75'N,20°E\n1,2\n", "line 2"),
        ("lat,lon\n-10°30'S,20°E\n1,2\n", "line 2"),
        ("lat,lon\n10°30\"N,20°E\n1,2\n", "line 2"),
        ("a,unknown,unknown\nb,10°N,20°E\nc,11°N,21°E\n", "line 1: expected a number"),
        ("name,WKT\na,\nb,POINT (1 2)\nc,POINT (3 4)\n", "line 2: the point is missing"),
        ("name,WKT\na,POINT EMPTY\nb,POINT (1 2)\nc,POINT (3 4)\n", "line 2: expected a point"),
        ("a,b\nPOINT (1 2),POINT (3 4)\nPOINT (5 6),POINT (7 8)\n", "several columns"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn a_route_gives_the_table_back_in_visiting_order() {
    let input =
        read("Name,City,Lon,Lat,kg,note\na,Oslo,10,59,-5,=1+1\nb,Ås,11,60,7,\"x,y\"\n").unwrap();
    let mut file = Vec::new();
    TourWriter::new(&input, &Tour::new(vec![1, 0]).unwrap())
        .open(true)
        .write(TourFormat::Csv, &mut file)
        .unwrap();
    assert_eq!(
        String::from_utf8(file).unwrap(),
        "\u{feff}order,label,leg,total,city,Lat,Lon,Name,input_City,kg,note\n\
         1,b,124.693632,124.693632,2,60,11,b,Ås,7,\"x,y\"\n\
         2,a,0,124.693632,1,59,10,a,Oslo,-5,'=1+1\n"
    );
}
