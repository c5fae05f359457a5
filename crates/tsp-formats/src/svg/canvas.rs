//! Where each city is in the picture.

use crate::{City, Input};

// These sizes are in pixels. They were chosen for their looks, and are not tuned.
/// The longer side of the drawing.
const SIDE: f64 = 900.0;
/// The least width of the drawing, so that the caption has room.
const MIN_WIDTH: f64 = 440.0;
pub(super) const MARGIN: f64 = 40.0;
const CAPTION_HEIGHT: f64 = 34.0;

#[derive(Debug)]
pub(super) struct Canvas {
    pub width: f64,
    pub height: f64,
    /// Each city's x and y, from the top left corner.
    pub points: Vec<[f64; 2]>,
    /// How wide the whole globe would be. It is infinite on a plane.
    globe_width: f64,
}

impl Canvas {
    /// Returns `None` if the input has no coordinates.
    pub fn of(input: &Input) -> Option<Self> {
        match input.longitudes_and_latitudes() {
            Some(places) => Some(Self::map(&places)),
            None => Some(Self::fit(&input.drawing()?, f64::INFINITY)),
        }
    }

    /// An equirectangular map that is true to scale at its middle latitude.
    fn map(places: &[[f64; 2]]) -> Self {
        let cut = middle_of_widest_gap(places);
        let latitudes = Extent::of(places, 1);
        let middle = (latitudes.low + latitudes.high) / 2.0;
        // At a pole the map would have no width at all.
        let narrowing = middle.to_radians().cos().max(0.1);
        let project = |&[longitude, latitude]: &[f64; 2]| {
            [(longitude - cut).rem_euclid(360.0) * narrowing, latitude]
        };
        let points: Vec<[f64; 2]> = places.iter().map(project).collect();
        Self::fit(&points, 360.0 * narrowing)
    }

    /// Scales and centres `points`, whose y runs upwards.
    fn fit(points: &[[f64; 2]], globe_width: f64) -> Self {
        let across = Extent::of(points, 0);
        let up = Extent::of(points, 1);
        let mut scale = SIDE / across.size().max(up.size());
        if !scale.is_finite() {
            // All the cities are at one point.
            scale = 0.0;
        }
        let width = (across.size() * scale).max(MIN_WIDTH);
        let indent = MARGIN + (width - across.size() * scale) / 2.0;
        let place = |&[x, y]: &[f64; 2]| {
            [indent + (x - across.low) * scale, MARGIN + (up.high - y) * scale]
        };
        Self {
            width: width + 2.0 * MARGIN,
            height: up.size() * scale + 2.0 * MARGIN + CAPTION_HEIGHT,
            points: points.iter().map(place).collect(),
            globe_width: globe_width * scale,
        }
    }

    pub fn point(&self, city: City) -> [f64; 2] {
        self.points[city as usize]
    }

    /// The lines through `stops`. A leg round the back of the globe leaves the map at one side and
    /// comes in at the other.
    pub fn lines_through(&self, stops: impl Iterator<Item = City>) -> Vec<Vec<[f64; 2]>> {
        let mut lines = Vec::new();
        let mut line: Vec<[f64; 2]> = Vec::new();
        for city in stops {
            let [x, y] = self.point(city);
            if let Some(&[last_x, last_y]) = line.last()
                && (x - last_x).abs() > self.globe_width / 2.0
            {
                let turn = self.globe_width.copysign(x - last_x);
                line.push([x - turn, y]);
                lines.push(line);
                line = vec![[last_x + turn, last_y]];
            }
            line.push([x, y]);
        }
        lines.push(line);
        lines
    }
}

/// The longitude that is furthest from any of the `places`, where the map is best cut.
fn middle_of_widest_gap(places: &[[f64; 2]]) -> f64 {
    let mut longitudes: Vec<f64> = places.iter().map(|place| place[0].rem_euclid(360.0)).collect();
    longitudes.sort_unstable_by(f64::total_cmp);
    longitudes.push(longitudes[0] + 360.0);
    let gap = longitudes.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    gap.map_or(0.0, |gap| (gap[0] + gap[1]) / 2.0)
}

/// The range of one coordinate.
struct Extent {
    low: f64,
    high: f64,
}

impl Extent {
    fn of(points: &[[f64; 2]], axis: usize) -> Self {
        let mut extent = Self { low: f64::MAX, high: f64::MIN };
        for point in points {
            extent.low = extent.low.min(point[axis]);
            extent.high = extent.high.max(point[axis]);
        }
        extent
    }

    fn size(&self) -> f64 {
        self.high - self.low
    }
}

#[cfg(test)]
mod tests {
    use super::Canvas;

    #[test]
    fn a_leg_round_the_back_of_the_globe_leaves_the_map() {
        let stops = [[10.0, 0.0], [180.0, 1.0], [350.0, 2.0], [10.0, 0.0]];
        let map = Canvas { width: 360.0, height: 2.0, points: stops.to_vec(), globe_width: 360.0 };
        let lines = map.lines_through(0..4);
        assert_eq!(lines[0], [[10.0, 0.0], [180.0, 1.0], [350.0, 2.0], [370.0, 0.0]]);
        assert_eq!(lines[1..], [[[-10.0, 2.0], [10.0, 0.0]]]);
        let plane = Canvas { globe_width: f64::INFINITY, ..map };
        assert_eq!(plane.lines_through(0..4), [stops]);
    }
}
