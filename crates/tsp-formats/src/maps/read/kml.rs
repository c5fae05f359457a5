//! Reads the points of KML placemarks, in folders of any depth.

use super::{Place, Places, degrees};
use crate::common::{Tag, Xml, quoted};
use crate::{ReadError, Warning, memory};

const OTHER_SHAPES: [&str; 4] = ["LineString", "Polygon", "Track", "Model"];

#[derive(Debug, Default)]
struct Placemark {
    place: Place,
    points: Vec<[f64; 2]>,
    has_other_shape: bool,
}

pub(super) fn read(mut xml: Xml<'_>) -> Result<Places, ReadError> {
    let mut places = Places::default();
    let mut mark = Placemark::default();
    let mut data_name = None;
    let mut other_shapes = 0;
    let mut links = 0;
    let mut unplaced = Vec::new();
    while let Some(tag) = xml.next_tag()? {
        match (tag, xml.ancestor(1), xml.name()) {
            (Tag::Start, _, "Placemark") => {
                mark = Placemark::default();
                mark.place.line = xml.line();
            }
            (Tag::Start, _, "Data") => data_name = xml.attribute("name")?,
            (Tag::End, "Data", "value") => match data_name.as_deref() {
                Some("city") => mark.place.city = xml.text().parse().ok(),
                Some("order") => mark.place.order = xml.text().parse().ok(),
                _ => {}
            },
            (Tag::End, "LineString", "coordinates") => {
                let mut points = xml.text().split_whitespace();
                places.is_open = points.next() != points.next_back();
            }
            (Tag::End, "Placemark", "name") => xml.text().clone_into(&mut mark.place.name),
            (Tag::End, "Placemark", "description") => {
                xml.text().clone_into(&mut mark.place.description);
            }
            (Tag::End, "Point", "coordinates") if xml.ancestor(2) != "PhotoOverlay" => {
                memory::push(&mut mark.points, point(&xml)?)?;
            }
            (Tag::End, _, shape) if OTHER_SHAPES.contains(&shape) => {
                mark.has_other_shape = true;
                other_shapes += 1;
            }
            (Tag::End, _, "NetworkLink") => links += 1,
            (Tag::End, _, "Placemark") => {
                let Placemark { place, points, has_other_shape } = std::mem::take(&mut mark);
                for &point in &points {
                    places.push(Place { point, ..place.clone() })?;
                }
                if points.is_empty() && !has_other_shape {
                    places.make_room(&place, unplaced.len())?;
                    memory::push(&mut unplaced, place)?;
                }
            }
            _ => {}
        }
    }
    finish(places, other_shapes, links, &unplaced)
}

fn finish(
    mut places: Places,
    other_shapes: usize,
    links: usize,
    unplaced: &[Place],
) -> Result<Places, ReadError> {
    let mut doubts = Vec::new();
    if let Some(first) = unplaced.first() {
        doubts.push(format!(
            "placemarks with no coordinates are left out ({}), such as {} on line {}",
            unplaced.len(),
            quoted(&first.name),
            first.line
        ));
    }
    if links > 0 {
        doubts.push(format!("links to other files are not followed ({links})"));
    }
    if places.places.is_empty() {
        doubts.insert(0, "the KML has no placemark with a point".to_owned());
        return Err(ReadError::new(doubts.join("; ")));
    }
    places.notes.push("KML placemarks".to_owned());
    places.warnings.extend(doubts.into_iter().map(Warning::doubt));
    if other_shapes > 0 {
        places.warnings.push(Warning::IgnoredShapes(other_shapes));
    }
    Ok(places)
}

/// Parses `longitude,latitude`, which a height may follow.
fn point(xml: &Xml<'_>) -> Result<[f64; 2], ReadError> {
    let parts: Vec<&str> = xml.text().split(',').take(4).collect();
    let ([longitude, latitude] | [longitude, latitude, _]) = parts[..] else {
        let found = quoted(xml.text());
        return Err(xml.error(format!("expected a point's longitude and latitude, found {found}")));
    };
    Ok([degrees(latitude, "the latitude", xml)?, degrees(longitude, "the longitude", xml)?])
}
