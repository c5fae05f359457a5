//! Damaged files give an error or an instance: never a panic, a hang or runaway memory.
//!
//! `FUZZ_RUNS` sets how many are tried.

use tsp_core::*;
use tsp_formats::*;

use crate::samples::{npy, ods_members, xlsx_members, zip};
use crate::support::damage;
use crate::{alone, with_peak};

const SAMPLES: &[&str] = &[
    "NAME: a\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 3.5 0\n3 3 4\nFIXED_EDGES_SECTION\n1 2\n-1\nEOF\n",
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2.5\n3\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 2 2\n",
    "TYPE: TOUR\nDIMENSION: 3\nTOUR_SECTION\n1\n3 2\n-1\nEOF\n",
    "Title;;\r\n\r\nName;Lat;Lng\r\n\"a;\"\"b\";49,1;0,2\r\nb;1;2\r\n# note\r\nc;-3;4\r\n",
    "# x y\n0.5 1\n2 3\n4 5e1\n",
    "3\n1\t5\t6\n2\t7\t8\n3\t1\t2\n",
    ",a,b,c\na,0,1,\nb,2,0,3\nc,4,5,0\n",
    "0 1 2 3\n1 0 3 4\n2 3 0 5\n3 4 5 0\n",
    "order,label,city\n1,a,1\n2,b,3\n3,c,2\n",
    r#"{"points": [[0, 1], [2, 3], [4, 5]], "labels": ["a", "b", "c"], "tour": [1, 3, 2]}"#,
    r#"[{"lat": 1, "lon": 2, "name": "a"}, {"lat": 3, "lon": 4, "name": "b"}]"#,
    r#"{"code": "Ok", "durations": [[0, null], [1.5, 0]], "sources": [{"name": "a", "location": [1, 2]}, {"location": [3, 4]}]}"#,
    r#"{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "a"}, "geometry": {"type": "Point", "coordinates": [1, 2]}}]}"#,
    "sep=|\nid|x|y|z\n7|1|2|3\n8|4|5|6\n",
    "inf,1.5,NA,4,5\n1.5,inf,3,,5\n2,3,inf,9223372036854775807,1e15\n4,4,5,inf,0\n1,2,3,4,inf\n",
    "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,2\n\"2\",3,0,4\n\"3\",5,6,0\n",
    "to c a b\na 2 - 1\nb 3 1 -\nc - 2 3\n",
    "5\n3 4\n6 7 8\n9 1 2 3\n",
    "a 0 1 2 3\nb 0 4 5\nc 0 6\nd 0\n",
    "Depot\nMill 5\nPier 3 4\nAbbey 6 7 8\n",
    ",0,1\n0,1.5,2.5\n1,3.5,4.5\n2,5.5,0.5\n7,1,1\n",
    "## mm\n# columns: Ref PosX (mm) PosY\n\"# 1\" 1.5 2\n#2 3 4\n# 3 4\nC4 5 6 # end\n",
    "4 0\n10.62748 59.83616\n10.85538 59.91021\n10.60974 59.98619\n10.62114 59.98871\n",
    "a b 5 7\nb c 6 1\nc a 2 2\n1 2 3\n",
    "{\"x\": 1, \"y\": 2}\n{\"Y\": 3, \"x\": 4, \"CityId\": 7, \"tags\": {\"a\": [1]}}\n",
    "[[0, 1, 2], [1, null, 3], [2, 3, 0]]",
    r#"{"cities": ["a", "b"], "ids": [4, 5], "distances": [[0, -1], [2, 0]], "matrix": [[0, 1e308], ["3", 0]], "jobs": [{}], "fallback_speed_cells": [[0, 1]]}"#,
    r#"{"crs": {"properties": {"name": "EPSG:3857"}}, "features": [{"id": 4, "geometry": {"coordinates": [[1, 2], [300, 400]], "type": "MultiPoint"}, "type": "Feature"}, {"type": "Feature", "properties": {"fid": 1}, "geometry": {"type": "GeometryCollection", "geometries": [{"type": "Point", "coordinates": [5, 6]}, {"coordinates": [[[1, 2]]], "type": "Polygon"}]}}], "type": "FeatureCollection"}"#,
    "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 9223372036854775807\n-5 0\n",
    "id,source,target,cost,reverse_cost,km\n1,1,2,3.5,-1,2\n2,2,3,4,4,1\n3,3,1,,5,7\n",
    " from | to | time\n------+----+-----\n a | b | 5\n b | c | 6\n c | a | 7\n(3 rows)\n",
    "a b {'weight': 3, 'name': 'x, y'}\nb c {'weight': np.float64(4.5)}\nc a {'weight': 1}\n",
    "a b\nb c\nc a\na d\n",
    "4 4\n0 1 5\n1 2 6\n3 2 7\n0 3 8\n",
    "3 3\n0 1 5\n1 2 6\n2 0 7\n",
    r#"{"directed": false, "nodes": [1, 2, 3], "links": [{"source": 1, "target": 2, "weight": 4}, {"source": 2, "target": 3, "weight": 5}]}"#,
    "name,Lat,Lon\na,33°39'53\"S,71°22'26\"W\nb,S 33 53.4,70d36m38sW\nc,-33:01:04,70.5°E\n",
    "WKT,name\n\"POINT (10.6 59.8)\",a\nSRID=4326;POINT Z (1 2 3),b\nPOINT(5 6),c\n",
    "name;gps\na;59.83616, 10.62748\nb;(59.91021, 10.85538)\nc;59°59'N 10°36'E\n",
    r#"{"status": "OK", "origin_addresses": ["a", "b"], "rows": [{"elements": [{"duration": {"value": 0}}, {"status": "ZERO_RESULTS"}]}, {"elements": [{"duration": {"value": 5}}, {"duration": {"value": 0}}]}]}"#,
    r#"[{"originIndex": 1, "duration": "3.5s"}, {"destinationIndex": 1, "condition": "ROUTE_NOT_FOUND"}, {}, {"originIndex": 1, "destinationIndex": 1}]"#,
    r#"{"sources": [[{"lat": 1, "lon": 2}, {"lat": 3, "lon": 4}]], "sources_to_targets": [[{"time": 0}, {"time": 4, "to_index": 1}], [{"time": null}, {"time": 0}]]}"#,
    r#"{"solution": {"times": [[0, 1], [2, 0]], "weights": [[0, 3], [4, 0]]}}"#,
    "TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 3 -1\n-1\nFIXED_EDGES :\n1 2\n-1\n",
    "DIMENSION: 2\nSCALE: 10\nGRID_SIZE: 9\nEDGE_WEIGHT_TYPE: TOR_2D\nNODE_COORD_SECTION\n1 0 0\n2 8 4\nTOUR_SECTION\n0 1 2 -1\n",
    r#"<?xml version="1.0"?><gpx><wpt lat="1" lon="2"><name>a &amp; &#98;</name></wpt><rte><rtept lat="3" lon="4"/></rte><trk/></gpx>"#,
    r#"<kml><Placemark><name><![CDATA[a]]></name><Data name="city"><value>1</value></Data><Point><coordinates>1,2,0</coordinates></Point></Placemark></kml>"#,
];

/// A file of a few hundred bytes needs only the buffers of the decoder and of gzip.
const MAX_BYTES: usize = 1 << 20;

fn some_reader(random: &mut Random) -> Reader {
    let place = ["1", "2", "3", "x", "name"][random.below(5)];
    match random.below(26) {
        0 => Reader::new().header(true),
        1 => Reader::new().header(false),
        2 => Reader::new().column(Column::Id, place),
        3 => Reader::new().column(Column::Label, place),
        4 => Reader::new().column(Column::X, place).column(Column::Y, "2"),
        5 => Reader::new().column(Column::Z, place),
        6 => Reader::new().metric(Metric::ALL[random.below(Metric::ALL.len())]),
        7 => Reader::new().decimal_mark(DecimalMark::Comma),
        8 => Reader::new().column(Column::From, place).column(Column::To, "2"),
        9 => Reader::new().cost(["distance", "3", "km"][random.below(3)]),
        10 => Reader::new().directed(random.chance(0.5)),
        11 => Reader::new().column(Column::Latitude, place),
        12 => Reader::new().revisit(true),
        _ => Reader::new(),
    }
}

/// Returns whether the bytes were read as an instance.
fn try_reading(reader: &Reader, bytes: &[u8], three: &Instance) -> bool {
    let (outcome, peak) = with_peak(|| reader.read(bytes));
    // A graph's few bytes may name many cities.
    let max_bytes = if bytes.starts_with(b"TYPE: HCP") { 200 * MAX_BYTES } else { MAX_BYTES };
    assert!(peak < max_bytes, "{peak} bytes for an instance");
    if let Ok(input) = &outcome {
        let cities = input.instance().city_count();
        let tour = Tour::in_order(cities.min(100));
        for &format in TourFormat::ALL.iter().filter(|it| cities <= 100 && it.check(input).is_ok())
        {
            TourWriter::new(input, &tour).write(format, std::io::sink()).unwrap();
        }
        assert!(!input.instance().length(&Tour::in_order(cities)).as_f64().is_nan());
        assert!(input.drawing().is_none_or(|points| points.len() == cities));
    }
    let (tour, peak) = with_peak(|| Reader::read_tour(three, bytes));
    assert!(peak < MAX_BYTES, "{peak} bytes for a tour");
    assert!(tour.ok().is_none_or(|tour| tour.cities().len() == 3));
    outcome.is_ok()
}

#[test]
fn damaged_files_never_panic_or_take_much_memory() {
    let _turn = alone();
    let runs: u64 = std::env::var("FUZZ_RUNS").map_or(20_000, |runs| runs.parse().unwrap());
    let three = Pattern::Uniform.generate(3, 0).unwrap();
    let mut read = 0;
    for seed in 0..runs {
        let random = &mut Random::new(seed);
        let bytes = damaged_sample(random);
        let reader = some_reader(random);
        let outcome = std::panic::catch_unwind(|| try_reading(&reader, &bytes, &three));
        let text = String::from_utf8_lossy(&bytes);
        read +=
            u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}: {reader:?} on {text:?}")));
    }
    assert!((runs / 20..runs - runs / 20).contains(&read), "{read} of {runs} were read");
}

#[test]
fn depth_and_truncated_gzip_are_refused() {
    let _turn = alone();
    for bytes in [
        "[".repeat(100_000).as_bytes(),
        b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x01",
        format!("{{\"a\": {}", "[".repeat(100_000)).as_bytes(),
        b"PK\x03\x04..",
        b"1 2\n\0\0\0\x01",
    ] {
        assert!(Reader::new().read(bytes).is_err());
    }
}

/// A sample with a few faults, and perhaps with a piece of another in it.
fn damaged_sample(random: &mut Random) -> Vec<u8> {
    if random.chance(0.08) {
        return damaged_binary(random);
    }
    let [one, other] = [(); 2].map(|()| SAMPLES[random.below(SAMPLES.len())].as_bytes());
    let mut bytes = one.to_vec();
    if random.chance(0.2) {
        let place = random.below(bytes.len());
        let piece = other[random.below(other.len())..].iter().take(random.below(40));
        bytes.splice(place..place, piece.copied());
    }
    damage(&bytes, random)
}

/// An array, or an archive whose own bytes or whose members are damaged.
fn damaged_binary(random: &mut Random) -> Vec<u8> {
    let sheets = [("Stops", "name,x,y\na,1,2\nb,3.5,4\nc,5,6"), ("Notes", "none")];
    let mut members = match random.below(5) {
        0 => return damage(&npy("<i2", false, "(4, 4)", &[3; 32]), random),
        1 => return damage(&npy(">f4", true, "(5, 2)", &[64; 40]), random),
        2 => xlsx_members(&sheets),
        3 => ods_members(&sheets),
        _ => vec![("doc.kml".to_owned(), SAMPLES[SAMPLES.len() - 1].into())],
    };
    if random.chance(0.3) {
        return damage(&zip(&members), random);
    }
    let member = random.below(members.len());
    members[member].1 = damage(&members[member].1, random);
    zip(&members)
}
