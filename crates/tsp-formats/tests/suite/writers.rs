use std::io::{self, ErrorKind, Write};

use tsp_core::*;
use tsp_formats::*;

/// A right-angled triangle, with sides of 3, 4 and 5.
fn triangle() -> Input {
    let instance = Instance::from_points([[0.0, 0.0], [3.0, 0.0], [3.0, 4.0]], Metric::Euc2d);
    let labels = ["Depot", "=1+1", "a, <b>"].map(str::to_owned).to_vec();
    instance.unwrap().with_numbers(vec![10, 20, 30]).unwrap().with_labels(labels).unwrap().into()
}

fn places() -> Input {
    let points = [[10.0, 170.0], [20.0, 190.0], [0.0, 175.0]];
    Instance::from_points(points, Metric::Haversine).unwrap().into()
}

fn text(writer: &TourWriter<'_>, format: TourFormat) -> String {
    let mut file = Vec::new();
    writer.write(format, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

fn refusal(writer: &TourWriter<'_>, format: TourFormat) -> String {
    let mut file = Vec::new();
    let error = writer.write(format, &mut file).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    assert!(file.is_empty());
    error.to_string()
}

fn formats_of_this_build() -> &'static [TourFormat] {
    if cfg!(feature = "tables") { TourFormat::ALL } else { &[TourFormat::Tsplib, TourFormat::Svg] }
}

#[test]
fn the_extension_tells_the_format() {
    for &format in TourFormat::ALL {
        let name = format!("a.b/c.{}", format.extension().to_uppercase());
        assert_eq!(TourFormat::from_path(name), Some(format));
    }
    for name in ["csv", "a.txt", "a.csv.gz"] {
        assert_eq!(TourFormat::from_path(name), None);
    }
}

#[test]
fn every_format_but_a_picture_reads_back() {
    let input = places();
    let tour = Tour::new(vec![1, 0, 2]).unwrap();
    for &format in formats_of_this_build().iter().filter(|&&it| it != TourFormat::Svg) {
        for is_open in [false, true] {
            let file = text(&TourWriter::new(&input, &tour).open(is_open), format);
            assert_eq!(Reader::read_tour(input.instance(), file.as_bytes()).unwrap(), tour);
        }
    }
}

#[test]
fn a_picture_marks_both_ends_of_a_path() {
    let input = triangle();
    let tour = Tour::in_order(3);
    for (is_open, ends, caption) in [(false, 1, "length 12<"), (true, 2, "length 7<")] {
        let picture = text(&TourWriter::new(&input, &tour).open(is_open), TourFormat::Svg);
        assert_eq!(picture.matches("<circle").count(), ends);
        assert!(picture.contains(caption) && picture.contains(">a, &lt;b&gt;<"), "{picture}");
    }
}

#[test]
fn what_a_format_lacks_is_known_beforehand() {
    let matrix = Input::from(Instance::from_matrix(2, &[0, 1, 1, 0]).unwrap());
    assert_eq!(TourFormat::Svg.check(&matrix), Err(FormatError::NeedsCoordinates));
    let tour = Tour::in_order(2);
    assert!(refusal(&TourWriter::new(&matrix, &tour), TourFormat::Svg).contains("coordinates"));
    let lack = if cfg!(feature = "tables") {
        FormatError::NeedsLatitudesAndLongitudes
    } else {
        FormatError::NeedsTablesFeature
    };
    assert_eq!(TourFormat::GeoJson.check(&triangle()), Err(lack));
}

#[test]
fn a_tour_of_another_instance_is_refused() {
    let input = places();
    let tour = Tour::in_order(4);
    for &format in formats_of_this_build() {
        let cause = refusal(&TourWriter::new(&input, &tour), format);
        assert_eq!(cause, "the tour has 4 cities, but the instance has 3");
    }
}

#[test]
fn a_failure_of_the_sink_keeps_its_kind() {
    struct Gone;
    impl Write for Gone {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(ErrorKind::BrokenPipe.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    // The few fail at the last flush, and the many on the way.
    for cities in [3, 5000] {
        let points = (0..cities).map(|city| [0.0, city as f64 / 100.0]).collect::<Vec<_>>();
        let input = Input::from(Instance::from_points(points, Metric::Haversine).unwrap());
        let tour = Tour::in_order(cities);
        for &format in formats_of_this_build() {
            let error = TourWriter::new(&input, &tour).write(format, Gone).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::BrokenPipe, "{format:?}");
        }
    }
}

#[cfg(feature = "tables")]
mod with_tables {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn a_table_has_the_leg_that_leaves_each_stop() {
        let input = triangle();
        let tour = Tour::in_order(3);
        let writer = TourWriter::new(&input, &tour);
        assert_eq!(
            text(&writer, TourFormat::Csv),
            "order,label,leg,total,city,x,y\n1,Depot,3,3,10,0,0\n2,'=1+1,4,7,20,3,0\n3,\"a, <b>\",5,12,30,3,4\n"
        );
        assert!(
            text(&writer.open(true), TourFormat::Tsv).ends_with("\n3\ta, <b>\t0\t7\t30\t3\t4\n")
        );
    }

    #[test]
    fn a_missing_road_is_not_free() {
        let input = Reader::new().read(&br#"{"matrix": [[0, 1], [null, 0]]}"#[..]).unwrap();
        let tour = Tour::in_order(2);
        let writer = TourWriter::new(&input, &tour);
        assert!(text(&writer, TourFormat::Csv).ends_with("\n2,2,inf,inf,2\n"));
        assert!(text(&writer, TourFormat::Json).starts_with(r#"{"length":null,"#));
    }

    #[test]
    fn added_json_fields_keep_their_order() {
        let input = triangle();
        let tour = Tour::in_order(3);
        let writer = TourWriter::new(&input, &tour).json_field("z", "\"").json_field("a\n", [1.5]);
        assert_eq!(
            text(&writer.open(true), TourFormat::Json).trim_end(),
            r#"{"length":7,"z":"\"","a\n":[1.5],"open":true,"tour":[10,20,30],"labels":["Depot","=1+1","a, <b>"]}"#
        );
    }

    #[test]
    fn a_field_that_would_spoil_the_json_is_refused() {
        let input = triangle();
        let tour = Tour::in_order(3);
        let writer = || TourWriter::new(&input, &tour).json_field("seed", 1);
        for name in ["seed", "tour"] {
            assert!(refusal(&writer().json_field(name, 2), TourFormat::Json).contains("is taken"));
        }
        let keyed_by_pairs = writer().json_field("legs", BTreeMap::from([((1, 2), 3)]));
        assert!(refusal(&keyed_by_pairs, TourFormat::Json).contains("`legs`"));
    }

    #[test]
    fn a_route_on_a_map_is_cut_at_the_date_line() {
        let input = places();
        let tour = Tour::in_order(3);
        let map = text(&TourWriter::new(&input, &tour).open(true), TourFormat::GeoJson);
        assert!(
            map.contains("[[[170.0,10.0],[180.0,15.0]],[[-180.0,15.0],[-170.0,20.0],"),
            "{map}"
        );
    }
}
