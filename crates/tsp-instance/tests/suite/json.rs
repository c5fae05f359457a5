use tsp_instance::*;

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
