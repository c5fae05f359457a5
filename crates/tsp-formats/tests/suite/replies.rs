use tsp_core::*;
use tsp_formats::*;

use crate::tables::{read, warnings};

const GOOGLE: &str = r#"{"destination_addresses": ["a", "b"], "origin_addresses": ["a", "b"], "status": "OK", "rows": [
    {"elements": [{"status": "OK", "duration": {"value": 0}, "distance": {"value": 0}},
                  {"status": "OK", "duration": {"text": "1 min", "value": 60}, "distance": {"value": 900}}]},
    {"elements": [{"status": "ZERO_RESULTS"}, {"status": "OK", "duration": {"value": 0}, "distance": {"value": 0}}]}]}"#;
const ROUTES: &str = r#"[{"originIndex": 1, "destinationIndex": 1, "status": {}, "duration": "0s", "condition": "ROUTE_EXISTS"},
    {"destinationIndex": 1, "status": {}, "distanceMeters": 900, "duration": "60s", "condition": "ROUTE_EXISTS"},
    {"originIndex": 1, "condition": "ROUTE_NOT_FOUND"}, {"duration": "0s", "condition": "ROUTE_EXISTS"}]"#;
const VALHALLA: &str = r#"{"units": "miles", "sources": [[{"lat": 1, "lon": 2}, {"lat": 3, "lon": 4}]], "sources_to_targets": [
    [{"time": 0, "distance": 0}, {"from_index": 0, "to_index": 1, "time": 60, "distance": 900}],
    [{"time": null, "distance": null}, {"time": 0, "distance": 0}]]}"#;

#[test]
fn every_service_gives_its_durations_or_its_distances() {
    let plain = |time: &str| {
        format!(r#""distances": [[0, 900], [null, 0]], "{time}": [[0, 60], [null, 0]]"#)
    };
    for (reply, unit) in [
        (GOOGLE.to_owned(), "m"),
        (ROUTES.to_owned(), "m"),
        (VALHALLA.to_owned(), "mi"),
        (
            format!(
                r#"{{"sources_to_targets": {{{}}}, "units": "kilometers"}}"#,
                plain("durations")
            ),
            "km",
        ),
        (format!(r#"{{{}, "code": "Ok"}}"#, plain("durations")), "m"),
        (
            format!(
                r#"{{{}, "weights": [[0, 1], [1, 0]], "info": {{"copyrights": []}}}}"#,
                plain("times")
            ),
            "m",
        ),
    ] {
        for (reader, cost, unit) in [
            (Reader::new(), 60, "s"),
            (Reader::new().cost("duration"), 60, "s"),
            (Reader::new().cost("distance"), 900, unit),
        ] {
            let input =
                reader.read(reply.as_bytes()).unwrap_or_else(|error| panic!("{reply}: {error}"));
            let legs = [input.instance().leg(0, 1), input.instance().leg(1, 0)];
            assert_eq!(
                (legs, input.unit()),
                ([Some(Length::Integer(cost)), None], Some(unit)),
                "{reply}"
            );
            assert_eq!(input.warnings(), [], "{reply}");
        }
        assert!(Reader::new().cost("tolls").read(reply.as_bytes()).is_err(), "{reply}");
    }
    assert_eq!(read(GOOGLE).unwrap().instance().label(1), Some("b"));
    assert_eq!(read(VALHALLA).unwrap().longitudes_and_latitudes().unwrap()[1], [4.0, 3.0]);
}

#[test]
fn the_services_keys_mean_nothing_in_other_files() {
    let text = r#"{"distances": [[0, 5], [5, 0]], "times": [3, 4], "rows": 2, "solution": [0, 1], "status": 1}"#;
    assert_eq!(read(text).unwrap().instance().leg(0, 1), Some(Length::Integer(5)));
    let text = r#"{"points": [[0, 0], [3, 4]], "weights": [[0, 9], [9, 0]]}"#;
    assert_eq!(read(text).unwrap().instance().leg(0, 1), Some(Length::Real(5.0)));
}

#[test]
fn faulty_replies_and_other_problems_are_refused_by_name() {
    let with_traffic = GOOGLE.replace(r#""distance":"#, r#""duration_in_traffic":"#);
    assert!(
        warnings(&GOOGLE.replace("ZERO_RESULTS", "NOT_FOUND")).contains("failed for some pairs")
    );
    assert!(
        warnings(r#"{"times": [[0, 1], [1, 0]], "distances": [[0, 7], [7, 0]]}"#)
            .contains("not `distances`")
    );
    assert!(warnings(&with_traffic).contains("not `duration_in_traffic`"));
    for (text, cause) in [
        (GOOGLE.replacen(r#""b""#, r#""c""#, 1).as_str(), "not the same places"),
        (r#"{"rows": [], "status": "REQUEST_DENIED"}"#, "replied `REQUEST_DENIED`"),
        (
            &ROUTES.replace(r#"{"originIndex": 1, "condition": "ROUTE_NOT_FOUND"},"#, ""),
            "3 elements",
        ),
        (&VALHALLA.replace(r#""to_index": 1"#, r#""to_index": 0"#), "out of order"),
        (
            r#"{"vehicles": [{"id": 1}], "jobs": [{"id": 1, "location": [1, 2]}]}"#,
            "vehicle-routing",
        ),
        ("TYPE: CVRP\nDIMENSION: 2\nCAPACITY: 5\n", "vehicle-routing"),
        ("C1\n\nVEHICLE\nNUMBER CAPACITY\n2 9\n\nCUSTOMER\n0 1 2 3\n", "vehicle-routing"),
        ("TYPE: SOP\nDIMENSION: 2\n", "precedence"),
        ("M48\nMETRIC\nT1C0.8\n%\nT1\nX1.5Y2.5\nM30\n", "drill file"),
        ("%\nT01\nX0150Y0250\nX0350Y0250\n", "drill file"),
        ("%PDF-1.7", "PDF"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn an_error_is_quoted_however_it_is_wrapped() {
    for reply in [
        r#"[{"error": {"code": 400, "message": "no key", "status": "INVALID_ARGUMENT"}}]"#,
        r#"{"error": {"code": 498, "message": "no key", "details": []}}"#,
        r#"{"code": "InvalidQuery", "message": "no key"}"#,
        r#"{"rows": [], "status": "REQUEST_DENIED", "error_message": "no key"}"#,
        r#"{"error_code": 154, "error": "no key", "status_code": 400, "status": "Bad Request"}"#,
        r#"{"message": "no key", "hints": [{"message": "other"}]}"#,
        r#"{"errors": [{"title": "no key"}]}"#,
        r#"{"error": "Unauthorized", "error_description": "no key"}"#,
        r#"{"statusCode": 401, "errorDetails": ["no key"], "resourceSets": []}"#,
        r#"{"code": "NoApplicableCode", "description": "no key"}"#,
        r#"{"detail": [{"loc": ["body", 0], "msg": "no key"}]}"#,
        r#"{"response": {"fault": {"faultstring": "no key"}}}"#,
        r#"{"statusCode": 403, "body": "{\"message\": \"no key\"}"}"#,
        r#"{"type": "FeatureCollection", "features": [], "error": "no key"}"#,
    ] {
        assert!(read(reply).unwrap_err().ends_with(r#": "no key""#), "{reply}");
    }
    let with_data = read(r#"{"message": "fine", "matrix": [[0, 1], [1]]}"#);
    assert!(with_data.unwrap_err().contains("must be square"));
}

#[test]
fn a_stop_that_was_moved_far_to_a_road_is_named() {
    let reply = |list: &str, key: &str, metres: f64| {
        let stops = format!(r#"[{{"{key}": 3.1}}, {{"name": "Pier", "{key}": {metres}}}]"#);
        warnings(&format!(r#"{{"durations": [[0, 60], [70, 0]], "{list}": {stops}}}"#))
    };
    for (list, key) in [("sources", "distance"), ("destinations", "snapped_distance")] {
        assert!(reply(list, key, 412e3).contains("moved city 2 (`Pier`) by 412.0 km"));
        assert_eq!(reply(list, key, 350.0), "");
    }
}

#[test]
fn settings_and_data_for_other_solvers_are_refused_by_name() {
    for (text, name) in [
        (
            "# a run\nRUNS = 1\nproblem_file=pr76.tsp\n",
            "LKH, which cannot be read; give its PROBLEM_FILE instead, `pr76.tsp`",
        ),
        ("data;\nparam cost : 1 2 :=\n1 0 5\n2 5 0\n;\n", "AMPL"),
        ("param n := 2;\nparam : E : c :=\n1 2 5\n2 1 5\n;\nend;\n", "GMPL"),
        ("n = 2;\ndist = [| 0, 5\n | 5, 0 |];\n", "MiniZinc"),
        ("/* two */\nn = 2;\ndist = [\n5\n];\n", "OPL"),
    ] {
        assert!(read(text).unwrap_err().contains(name), "{text}");
    }
}
