use tsp_core::*;
use tsp_formats::*;

use crate::samples::zip;
use crate::support::{for_seeds, shuffled};
use crate::tables::{read, warnings};

const KML: &str = r#"<?xml version="1.0"?><k:kml xmlns:k="http://www.opengis.net/kml/2.2"><k:Folder><k:name>All</k:name>
    <k:Placemark><k:Point><k:coordinates> 10.5, 59.25,3 </k:coordinates></k:Point><k:name><![CDATA[A & B]]></k:name></k:Placemark>
    <k:Placemark><k:name>Caf&#233;</k:name><k:MultiGeometry><k:Point><k:coordinates>-3,4</k:coordinates></k:Point></k:MultiGeometry></k:Placemark>
    </k:Folder></k:kml>"#;

#[test]
fn two_places_in_each_format() {
    let gpx = |body: &str| {
        format!(r#"<gpx version="1.1"><metadata><name>All</name></metadata>{body}</gpx>"#)
    };
    let points = r#"<wpt lon="10.5" lat="59.25"><name>A &amp; B</name></wpt>
        <wpt lat='4' lon='-3'><link><name>other</name></link><name>Café</name></wpt>"#;
    let route = format!(
        r#"<rte><name>R</name>{}<rtept lat="59.25" lon="10.5"/></rte>"#,
        points.replace("wpt", "rtept")
    );
    let latin = format!(r#"<?xml version="1.0" encoding="ISO-8859-1"?>{}"#, gpx(points));
    let utf16 = format!("\u{feff}<?xml version='1.0' encoding='UTF-16'?>{}", gpx(points));
    for file in [
        gpx(points).into_bytes(),
        gpx(&route).into_bytes(),
        gpx(&format!("{points}{route}")).into_bytes(),
        latin.chars().map(|character| character as u8).collect(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        KML.into(),
        zip(&vec![("icon.png".into(), vec![0]), ("doc.kml".into(), KML.into())]),
    ] {
        let input = Reader::new().read(&file[..]).unwrap();
        assert_eq!(input.longitudes_and_latitudes().unwrap(), [[10.5, 59.25], [-3.0, 4.0]]);
        assert_eq!([0, 1].map(|city| input.instance().label(city).unwrap()), ["A & B", "Café"]);
        assert_eq!((input.unit(), input.warnings()), (Some("km"), &[][..]));
    }
}

#[test]
fn a_written_route_reads_back_as_its_places_and_as_its_tour() {
    for_seeds(100, |random| {
        let cities = 1 + random.below(6);
        let points: Vec<_> = (0..cities)
            .map(|_| [80, 179].map(|most| (random.below(2000 * most) as f64) / 1e3 - most as f64))
            .collect();
        let labels = (0..cities).map(|city| format!("<b>&amp;\"']]>é{city}")).collect();
        let instance = Instance::from_points(points, Metric::Haversine).unwrap();
        let input = Input::from(instance.with_labels(labels).unwrap());
        let tour = shuffled(cities, random);
        for format in [TourFormat::Gpx, TourFormat::Kml] {
            let mut file = Vec::new();
            TourWriter::new(&input, &tour)
                .open(random.chance(0.5))
                .write(format, &mut file)
                .unwrap();
            assert_eq!(Reader::read_tour(input.instance(), &file[..]).unwrap(), tour);
            let copy = Reader::new().read(&file[..]).unwrap().into_instance();
            assert_eq!(copy.length(&Tour::in_order(cities)), input.instance().length(&tour));
            assert_eq!(copy.label(0), input.instance().label(tour.cities()[0]));
        }
    });
}

#[test]
fn what_is_left_out_or_wrong_is_named() {
    let with = |more: &str| KML.replace("</k:Folder>", &format!("{more}</k:Folder>"));
    assert!(
        warnings(&with("<Placemark><name>Pier</name></Placemark>")).contains("`Pier` on line 4")
    );
    assert!(warnings(&with("<Placemark><LineString/></Placemark>")).contains("not points"));
    assert!(warnings(&with("<NetworkLink/>")).contains("not followed"));
    for (text, cause) in [
        ("<gpx><trk/></gpx>", "only a track"),
        ("<gpx>\n<wpt lat='1'/></gpx>", "line 2: the point has no `lon`"),
        ("<gpx>\n\n<wpt lat='91' lon='1'/></gpx>", "line 3"),
        ("<gpx><wpt lat='1' lon='2'/>", "ends before"),
        ("<gpx><wpt lat='1' lon='2'></gpx>", "not valid XML"),
        ("<!DOCTYPE gpx [<!ENTITY e SYSTEM 'file:///e'>]><gpx>&e;</gpx>", "declares entities"),
        ("<gpx>&e;</gpx>", "no entity `e`"),
        (&KML.replace("-3,4", "-3,4 5,6"), "line 3: expected a number for the latitude"),
        ("<osm></osm>", "OpenStreetMap"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}
