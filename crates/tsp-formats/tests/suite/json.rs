use tsp_core::*;
use tsp_formats::*;

use crate::tables::{read, warnings};

const MATRIX: &str = "[[0, 5, 7], [5, 0, 3], [7, 3, 0]]";

fn feature_collection(crs: &str, points: [[f64; 2]; 2]) -> String {
    let features = points.map(|point| {
        format!(
            r#"{{"type": "Feature", "geometry": {{"type": "Point", "coordinates": {point:?}}}}}"#
        )
    });
    let crs = format!(r#"{{"type": "name", "properties": {{"name": "{crs}"}}}}"#);
    format!(
        r#"{{"type": "FeatureCollection", "features": [{}], "crs": {crs}}}"#,
        features.join(",")
    )
}

#[test]
fn the_crs_decides_between_the_globe_and_a_plane() {
    let (small, large) = ([[0.0, 0.0], [3.0, 4.0]], [[5e5, 6e6], [500_003.0, 6_000_004.0]]);
    let forms = [
        ("urn:ogc:def:crs:OGC:1.3:CRS84", small, Metric::Haversine),
        ("EPSG:4326", small, Metric::Haversine),
        ("urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", small, Metric::Haversine),
        ("urn:ogc:def:crs:EPSG::4269", small, Metric::Haversine),
        ("http://www.opengis.net/def/crs/EPSG/0/7844", small, Metric::Haversine),
        ("urn:ogc:def:crs:EPSG::27700", small, Metric::Euclidean),
        ("urn:ogc:def:crs:EPSG::32632", large, Metric::Euclidean),
        ("EPSG:4647", large, Metric::Euclidean),
    ];
    for (crs, points, metric) in forms {
        let input = read(&feature_collection(crs, points)).unwrap();
        assert_eq!(input.instance().metric(), Some(metric), "{crs}");
        assert_eq!(input.drawing().unwrap(), points, "{crs}");
        assert_eq!(
            input.longitudes_and_latitudes().is_some(),
            metric == Metric::Haversine,
            "{crs}"
        );
        assert_eq!(input.warnings(), [], "{crs}");
    }
    assert!(warnings(&feature_collection("EPSG:3857", large)).contains("not true metres"));
    assert!(warnings(&feature_collection("EPSG:9999", small)).contains("haversine"));
    assert!(read(&feature_collection("EPSG:4326", large)).unwrap_err().contains("latitude"));
}

#[test]
fn shapes_are_told_apart_whichever_member_comes_first() {
    let shapes = [
        r#"{"coordinates": [[1, 2], [3, 4]], "type": "LineString"}"#,
        r#"{"coordinates": [[5, 6], [7, 8, 100]], "type": "MultiPoint"}"#,
        r#"{"coordinates": [[[1, 2], [3, 4]]], "type": "Polygon"}"#,
    ];
    let input =
        read(&format!(r#"{{"geometries": [{}], "type": "GeometryCollection"}}"#, shapes.join(",")))
            .unwrap();
    assert_eq!(input.longitudes_and_latitudes().unwrap(), [[5.0, 6.0], [7.0, 8.0]]);
    assert_eq!(input.warnings(), [Warning::IgnoredShapes(2)]);
    for coordinates in ["[]", "[1]", "[[1, 2]]", "[1, null]", "7", "[{}]"] {
        let error =
            read(&format!(r#"{{"type": "Point", "coordinates": {coordinates}}}"#)).unwrap_err();
        assert!(error.starts_with("point 1: expected a longitude"), "{coordinates}: {error}");
    }
}

#[test]
fn a_matrix_takes_its_names_from_the_keys_beside_it() {
    let text = format!(
        r#"{{"cities": [" a", "b", "c"], "distances": [1], "Matrix": {MATRIX}, "ids": [7, 8, 0]}}"#
    );
    let input = read(&text).unwrap();
    let instance = input.instance();
    assert_eq!((instance.cost(0, 2), instance.label(0), instance.number(2)), (7, Some(" a"), 0));
    assert_eq!(
        (input.warnings(), input.notes().last().unwrap().as_str()),
        (&[][..], "keys not used: `distances`")
    );
}

#[test]
fn keys_that_would_change_the_answer_get_a_warning() {
    let forms = [
        (r#""jobs": [{"id": 1}]"#, "takes no account of `jobs`"),
        (r#""timeWindows": [[0, 9]], "depot": 0"#, "`timeWindows`, `depot`"),
        (r#""stops": [0, 2], "problem": {"jobs": [1]}"#, "`problem`, `stops`"),
        (r#""fallback_speed_cells": [[0, 1]]"#, "its guesses are used"),
    ];
    for (members, warning) in forms {
        assert!(
            warnings(&format!(r#"{{"matrix": {MATRIX}, {members}}}"#)).contains(warning),
            "{members}"
        );
    }
    assert_eq!(warnings(&format!(r#"{{"matrix": {MATRIX}, "jobs": [], "author": "a"}}"#)), "");
    assert!(warnings(r#"{"durations": [[0, -4], [3, 0]]}"#).contains("negative"));
    assert!(
        warnings(r#"{"stops": [[0, 1]], "locations": [[2, 3]]}"#)
            .contains("`locations` is left out")
    );
    let with_ids = r#"{"points": [[1, 0.5, 2.5], [2, 1.5, 0.5], [3, 4.5, 1.5], [4, 0.1, 0.2]]}"#;
    assert!(warnings(with_ids).contains("may be its id"));
}

#[test]
fn what_is_wrong_is_refused_with_its_item() {
    let faults = [
        (r#"[{"x": 0, "y": 0}, {"x": 1, "y": 1, "z": 5}]"#, "item 1: z is missing"),
        (r#"[{"x": 0, "y": 0}, {"x": 1, "X": 2, "y": 1}]"#, "item 2: `X` is given twice"),
        (r#"[{"x": 0, "y": 0}, [1, 1]]"#, "item 2: expected a point"),
        (r#"[{"x": 0, "y": 0}, {}]"#, "item 2: expected a point"),
        (r#"{"code": "NoTable"}"#, "the routing service replied `NoTable`"),
        (
            r#"{"towns": [{"id": 1}]}"#,
            "expected `points`, `matrix`, `edges`, a routing service's matrix or GeoJSON, but found only `towns`",
        ),
        (
            r#"{"durations": [[0, 1], [1, 0]], "sources": [0, 1], "destinations": [2, 3]}"#,
            "the table's sources and",
        ),
    ];
    for (text, message) in faults {
        let error = read(text).map(|input| input.instance().city_count()).expect_err(text);
        assert!(error.starts_with(message), "{text}: {error}");
    }
}

fn read_as(layout: Layout, text: &str) -> Result<Input, String> {
    Reader::new().layout(layout).read(text.as_bytes()).map_err(|error| error.to_string())
}

#[test]
fn points_may_be_keyed_by_name() {
    let lists = r#"{"Depot": [0, 0], "Name": [3, 4], "Type": [9, 1]}"#;
    let objects =
        r#"{"Depot": {"x": 0, "y": 0, "kind": "a"}, "Name": {"x": 3, "y": 4, "kind": "b"}}"#;
    for text in [lists, objects, &format!(r#"{{"cities": {lists}}}"#)] {
        let input = read(text).unwrap();
        let instance = input.instance();
        assert_eq!(
            (instance.label(1), instance.leg(0, 1)),
            (Some("Name"), Some(Length::Real(5.0)))
        );
        assert_eq!(input.warnings(), [], "{text}");
    }
    let by_id =
        r#"{"7": {"name": "a", "lat": 1.5, "lon": 2}, "3": {"name": "b", "lat": 1, "lon": 2}}"#;
    let instance = read(by_id).unwrap().into_instance();
    assert_eq!((instance.number(1), instance.label(1)), (3, Some("b")));
    assert_eq!(instance.metric(), Some(Metric::Haversine));
    assert!(read(r#"{"a": [0, 1], "b": null, "c": [2, 3]}"#).unwrap_err().contains("`b`"));
    // These are columns, and no cities.
    assert!(read(r#"{"id": [1, 2, 3], "x": [5, 1, 7], "y": [2, 8, 4]}"#).is_err());
    assert!(read(r#"{"x": {"0": 5, "1": 7}, "y": {"0": 2, "1": 8}}"#).is_err());
}

#[test]
fn a_matrix_may_be_keyed_by_name() {
    let full = r#"{"X": {"Z": 7, "Y": 5}, "Y": {"X": 6, "Y": 0, "Z": 3}, "Z": {"Y": 4, "X": 8}}"#;
    for (text, back) in [
        (full, 8),
        (&format!(r#"{{"distances": {full}, "cities": [3, 2, 1]}}"#), 8),
        (r#"{"X": [0, 5, 7], "Y": [6, 0, 3], "Z": [8, 4, 0]}"#, 8),
        (r#"{"X": {"Y": {"weight": 5}, "Z": {"weight": 7}}, "Y": {"Z": {"weight": 3}}}"#, 7),
    ] {
        let instance = read(text).unwrap().into_instance();
        let costs = [(0, 1), (0, 2), (1, 2), (2, 0)].map(|(from, to)| instance.cost(from, to));
        assert_eq!((costs, instance.label(2), instance.number(2)), ([5, 7, 3, back], Some("Z"), 3));
    }
    for (text, cause) in [
        (r#"{"matrix": {"a": {"b": 1, "c": 2}}}"#, "no row for it"),
        (r#"{"matrix": {"a": {"b": 1}, "a": {"b": 2}}}"#, "two rows for `a`"),
        (r#"{"matrix": {"a": {"b": 1}, "b": [1, 0]}}"#, "a list among objects"),
        (r#"{"matrix": {"a": [0, 1], "b": {"a": 1}}}"#, "the row `b` must be a list"),
    ] {
        assert!(read(text).unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn the_data_of_or_tools_is_read_if_it_has_one_vehicle() {
    let data = |more: &str| format!(r#"{{"distance_matrix": {MATRIX}, {more}}}"#);
    let plain = read(&data(r#""num_vehicles": 1, "depot": 0"#)).unwrap();
    assert_eq!((plain.instance().cost(0, 2), plain.warnings()), (7, &[][..]));
    assert!(warnings(&data(r#""num_vehicles": 1, "depot": 2"#)).contains("`depot` is city 3"));
    assert!(warnings(&data(r#""num_vehicles": 1, "demands": [1]"#)).contains("`demands`"));
    assert!(read(&data(r#""num_vehicles": 4"#)).unwrap_err().contains("vehicle-routing"));
    let both = data(r#""timeMatrix": [[0, 1, 2], [1, 0, 3], [2, 3, 0]]"#);
    assert!(warnings(&both).contains("not `distance_matrix`"));
    let chosen = Reader::new().cost("distance").read(both.as_bytes()).unwrap();
    assert_eq!((chosen.instance().cost(0, 2), chosen.warnings()), (7, &[][..]));
}

#[test]
fn the_layout_picks_among_the_members_of_a_document() {
    let points = r#""points": [[0, 0], [3, 4], [9, 9]]"#;
    let edges = r#""edges": [{"from": 1, "to": 2, "cost": 8}, {"from": 2, "to": 3, "cost": 1}]"#;
    let all = format!(r#"{{{points}, "matrix": [[0, 6, 7], [6, 0, 3], [7, 3, 0]], {edges}}}"#);
    for (layout, leg) in [(Layout::Points, 5.0), (Layout::Matrix, 6.0), (Layout::Edges, 8.0)] {
        assert_eq!(read_as(layout, &all).unwrap().instance().leg(0, 1).unwrap().as_f64(), leg);
    }
    assert!(warnings(&format!(r#"{{{points}, "weights": {MATRIX}}}"#)).contains("choose a layout"));
    assert!(read_as(Layout::Matrix, &format!("{{{points}}}")).unwrap_err().contains("`matrix`"));
    let map = feature_collection("EPSG:4326", [[1.0, 2.0], [3.0, 4.0]]);
    assert!(read_as(Layout::Edges, &map).unwrap_err().contains("the layout `points`"));
}

#[test]
fn one_page_of_many_gets_a_warning() {
    let map = feature_collection("EPSG:4326", [[1.0, 2.0], [3.0, 4.0]]);
    let with = |members: &str| warnings(&map.replacen('{', &format!("{{{members},"), 1));
    for (members, sign) in [
        (r#""exceededTransferLimit": true"#, "`exceededTransferLimit` is true"),
        (r#""properties": {"exceededTransferLimit": true}"#, "`exceededTransferLimit` is true"),
        (r#""numberMatched": 90, "numberReturned": 2"#, "it has 2, but `numberMatched` is 90"),
        (r#""totalFeatures": 3"#, "`totalFeatures` is 3"),
        (r#""totalFeatures": "unknown", "links": [{"rel": "next", "href": "?o=2"}]"#, "`next`"),
    ] {
        assert!(with(members).contains(sign), "{members}");
    }
    assert_eq!(with(r#""exceededTransferLimit": false, "links": [{"rel": "self"}]"#), "");
    assert_eq!(with(r#""numberMatched": 2, "links": [{"rel": "next"}]"#), "");
    assert!(
        warnings(r#"{"next": "/stops?page=2", "stops": [[0, 1], [2, 3]]}"#).contains("one page")
    );
}

#[test]
fn a_point_with_empty_coordinates_is_left_out() {
    let features = [("a", "[1, 2]"), ("b", "[]"), ("c", "[3, 4]")].map(|(name, position)| {
        let geometry = format!(r#"{{"type": "Point", "coordinates": {position}}}"#);
        format!(
            r#"{{"type": "Feature", "properties": {{"name": "{name}"}}, "geometry": {geometry}}}"#
        )
    });
    let map = format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(","));
    assert_eq!(read(&map).unwrap().instance().label(1), Some("c"));
    assert!(warnings(&map).ends_with("left out: 1, of which the first is feature 2"));
}
