//! Damaged files give an error or an instance: never a panic or a hang.

use tsp_instance::*;

use crate::support::{damage, for_seeds};

const SAMPLES: [&str; 14] = [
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
];

#[test]
fn damaged_files_never_panic() {
    let three = Pattern::Uniform.generate(3, 0).unwrap();
    let (read, refused) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_seeds(4000, |random| {
        let bytes = damage(SAMPLES[random.below(SAMPLES.len())].as_bytes(), random);
        let outcome = Reader::new().read(&bytes[..]);
        if let Ok(input) = &outcome {
            let cities = input.instance().city_count();
            assert!(!input.instance().length(&Tour::in_order(cities)).as_f64().is_nan());
            assert!(input.drawing().is_none_or(|points| points.len() == cities));
        }
        if outcome.is_ok() { &read } else { &refused }.update(|count| count + 1);
        assert!(
            Reader::read_tour(&three, &bytes[..]).ok().is_none_or(|tour| tour.cities().len() == 3)
        );
    });
    assert!(read.get() > 100 && refused.get() > 100);
}

#[test]
fn depth_and_truncated_gzip_are_refused() {
    for bytes in [
        "[".repeat(100_000).as_bytes(),
        b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x01",
        b"PK\x03\x04..",
        b"1 2\n\0\0\0\x01",
    ] {
        assert!(Reader::new().read(bytes).is_err());
    }
}
