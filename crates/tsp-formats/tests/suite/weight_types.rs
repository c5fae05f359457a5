//! The weight types and the tour files of LKH and Concorde.

use tsp_core::*;
use tsp_formats::*;

/// The lengths are those that LKH 3.0.9 reports for these three cities.
#[test]
fn each_type_measures_as_lkh_does() {
    let flat = "1 59.83616 10.42748\n2 -33.51021 151.15538\n3 40.2 -74.0";
    let spatial = "1 359.5 10.42748 3\n2 3.51021 51.15538 -7.25\n3 140.2 74.0 12";
    for (kind, points, length) in [
        ("GEOM", flat, 37_895_351),
        ("GEO_MEEUS", flat, 37_841),
        ("GEOM_MEEUS", flat, 37_857_218),
        ("FLOOR_2D", flat, 490),
        ("EXACT_2D", flat, 492_467),
        ("EUC_2D\nSCALE: 100", flat, 49_246),
        ("TOR_2D\nGRID_SIZE: 300", flat, 361),
        ("CEIL_3D", spatial, 728),
        ("FLOOR_3D", spatial, 725),
        ("EXACT_3D", spatial, 726_881),
        ("TOR_3D\nGRID_SIZE: 400", spatial, 393),
        ("XRAY1", spatial, 31_812),
        ("XRAY2", spatial, 24_906),
    ] {
        let file =
            format!("DIMENSION: 3\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{points}\nEOF");
        let instance = Reader::new().read(file.as_bytes()).unwrap().into_instance();
        assert_eq!(instance.length(&Tour::in_order(3)), Length::Integer(length), "{kind}");
    }
}

#[test]
fn opposite_and_equal_places_on_the_flattened_earth() {
    let places = [[0.0, 0.0], [0.0, 180.0], [90.0, 0.0], [-90.0, 0.0], [0.0, 0.0]];
    let instance = Instance::from_points(places, Metric::GeoMeeus).unwrap();
    assert_eq!([(0, 1), (2, 3), (0, 4)].map(|(a, b)| instance.cost(a, b)), [20_038, 20_004, 0]);
}

#[test]
#[cfg(feature = "tables")]
fn tours_from_other_programs() {
    let file = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 5\n3 4 4\n4 7 0\n\
                TOUR_SECTION\n1 3 2 4\n-1\nEOF";
    let instance = Reader::new().read(file.as_bytes()).unwrap().into_instance();
    let read = |tour: &[u8]| Reader::read_tour(&instance, tour).map(Vec::from);
    for tour in [
        file,
        "4\n0 2 1\n3\n",
        "4 4\n0 2 6\n2 1 3\n1 3 8\n3 0 7\n",
        "0 2 1 3 0",
        "[0, 2, 1, 3]",
        "TOUR_SECTION\n0 2 1 3 -1",
    ] {
        assert_eq!(read(tour.as_bytes()).unwrap(), [0, 2, 1, 3], "{tour}");
    }
    assert_eq!(
        read(&crate::samples::npy("|u1", false, "(4,)", &[0, 2, 1, 3])).unwrap(),
        [0, 2, 1, 3]
    );
    assert_eq!(read(b"4\n1\n3\n2\n4\n").unwrap(), [3, 0, 2, 1]);
    for tour in ["0 2 1 4", "4 4\n0 2 6\n1 2 3\n3 1 8\n2 0 7\n", "4\n0 2 1\n"] {
        assert!(read(tour.as_bytes()).is_err(), "{tour}");
    }
}

#[test]
fn scale_does_not_multiply_a_diffractometers_times() {
    let file =
        "DIMENSION: 2\nEDGE_WEIGHT_TYPE: XRAY1\nSCALE: 10\nNODE_COORD_SECTION\n1 0 0 0\n2 1 2 3";
    let input = Reader::new().read(file.as_bytes()).unwrap();
    assert_eq!(input.instance().cost(0, 1), 300);
    assert!(input.warnings()[0].to_string().starts_with("SCALE is not applied"));
}
