//! Line charts, drawn as SVG with `plotters`.

mod axis;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use self::axis::Axis;

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    BLACK,
];
const TEXT_COLOUR: RGBColor = RGBColor(34, 34, 34);
const GRID_COLOUR: RGBColor = RGBColor(228, 228, 228);
const ALARM_COLOUR: RGBColor = RGBColor(221, 0, 0);

/// The number of drawing units in a pixel. `plotters` rounds coordinates to whole units, which would
/// make shallow curves jagged, so the chart is drawn larger and then scaled down.
const PX: u32 = 5;
const WIDTH: u32 = 720 * PX;
const HEIGHT: u32 = 360 * PX;
const LEGEND_WIDTH: u32 = 180 * PX;
/// A line with at most this many points gets a dot on each.
const MAX_DOTS: usize = 15;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type PlotArea<'a> = DrawingArea<SVGBackend<'a>, Cartesian2d<Axis, Axis>>;

#[derive(Debug, Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// The range of the values at one x.
#[derive(Debug, Clone, Copy)]
pub struct Spread {
    pub x: f64,
    pub low: f64,
    pub high: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Series {
    label: String,
    points: Vec<Point>,
    /// The outline of the band around the line.
    band: Vec<Point>,
    /// Reference points, such as published figures, which are drawn as rings.
    marks: Vec<Point>,
}

impl Series {
    pub fn new(label: &str, points: Vec<Point>) -> Self {
        Self { label: label.to_owned(), points, ..Self::default() }
    }

    pub fn with_band(self, spreads: Vec<Spread>) -> Self {
        let top = spreads.iter().map(|spread| Point { x: spread.x, y: spread.high });
        let bottom = spreads.iter().map(|spread| Point { x: spread.x, y: spread.low });
        Self { band: top.chain(bottom.rev()).collect(), ..self }
    }

    pub fn with_marks(self, marks: Vec<Point>) -> Self {
        Self { marks, ..self }
    }

    fn all_points(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().chain(&self.band).chain(&self.marks)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Chart {
    pub title: String,
    pub x: String,
    pub y: String,
    pub log_x: bool,
    pub log_y: bool,
    /// Labels to show at x = 0, 1, 2 and so on, instead of numbers.
    pub x_names: Vec<String>,
    pub series: Vec<Series>,
    /// Points to highlight with a red ring.
    pub alarms: Vec<Point>,
}

impl Chart {
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        self.draw(SVGBackend::with_string(&mut svg, (WIDTH, HEIGHT)).into_drawing_area())
            .expect("drawing into a string cannot fail");
        // The `viewBox` stays in drawing units, so a smaller size scales the whole chart down.
        let size = |unit| format!(r#"width="{}" height="{}""#, WIDTH / unit, HEIGHT / unit);
        svg.replacen(&size(1), &size(PX), 1)
    }

    fn draw(&self, page: Area<'_>) -> anyhow::Result<()> {
        // An opaque background keeps the chart readable on a dark page.
        page.fill(&WHITE)?;
        let title_font = font(14).style(FontStyle::Bold).color(&TEXT_COLOUR);
        page.draw_text(&self.title, &title_font, at(70, 12))?;
        let (left, legend) = page.split_horizontally(WIDTH - LEGEND_WIDTH);
        let plot = self.draw_axes(&left)?;
        let shown = self.series.iter().filter(|series| !series.points.is_empty());
        for (index, series) in shown.enumerate() {
            draw_series(&plot, index, series)?;
            draw_legend_row(&legend, index, &series.label)?;
        }
        for &Point { x, y } in &self.alarms {
            plot.draw(&Circle::new((x, y), 8 * PX, ALARM_COLOUR.stroke_width(5 * PX / 2)))?;
        }
        Ok(page.present()?)
    }

    /// Draws the grid and its labels, and returns the area inside the axes.
    fn draw_axes<'a>(&self, area: &Area<'a>) -> anyhow::Result<PlotArea<'a>> {
        let points = || self.series.iter().flat_map(Series::all_points);
        let x = if self.x_names.is_empty() {
            Axis::numeric(points().map(|point| point.x), self.log_x)
        } else {
            Axis::categorical(&self.x_names)
        };
        let y = Axis::numeric(points().map(|point| point.y), self.log_y);
        let mut chart = ChartBuilder::on(area)
            .margin_top(40 * PX)
            .margin_left(8 * PX)
            .margin_bottom(8 * PX)
            .x_label_area_size(42 * PX)
            .y_label_area_size(62 * PX)
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .bold_line_style(GRID_COLOUR.stroke_width(PX))
            .axis_style(GRID_COLOUR.stroke_width(PX))
            .set_all_tick_mark_size(4 * PX)
            .label_style(font(12).color(&TEXT_COLOUR))
            .x_desc(&self.x)
            .y_desc(&self.y)
            .draw()?;
        Ok(chart.plotting_area().clone())
    }
}

fn draw_series(plot: &PlotArea<'_>, index: usize, series: &Series) -> anyhow::Result<()> {
    let colour = colour(index);
    if !series.band.is_empty() {
        plot.draw(&Polygon::new(coordinates(&series.band), colour.mix(0.15)))?;
    }
    plot.draw(&line(index, coordinates(&series.points)))?;
    for mark in coordinates(&series.marks) {
        plot.draw(&Circle::new(mark, 5 * PX, colour.stroke_width(2 * PX)))?;
    }
    if series.points.len() <= MAX_DOTS {
        for point in coordinates(&series.points) {
            plot.draw(&Circle::new(point, 3 * PX, colour.filled()))?;
        }
    }
    Ok(())
}

/// The legend that `plotters` provides can only go inside the axes, where it would hide the lines.
fn draw_legend_row(legend: &Area<'_>, index: usize, label: &str) -> anyhow::Result<()> {
    let y = 46 + 20 * index as i32;
    legend.draw(&line(index, vec![at(16, y), at(38, y)]))?;
    let style = font(12).color(&TEXT_COLOUR).pos(Pos::new(HPos::Left, VPos::Center));
    Ok(legend.draw_text(label, &style, at(44, y))?)
}

/// The line of the series with this `index`. It is dashed if an earlier series has the same colour.
fn line<'a, C: Clone + 'static>(
    index: usize,
    points: Vec<C>,
) -> DynElement<'static, SVGBackend<'a>, C> {
    let style = colour(index).stroke_width(2 * PX);
    if index < COLOURS.len() {
        PathElement::new(points, style).into_dyn()
    } else {
        DashedPathElement::new(points, 5 * PX, 3 * PX, style).into_dyn()
    }
}

fn colour(index: usize) -> RGBColor {
    COLOURS[index % COLOURS.len()]
}

fn font(pixels: u32) -> FontDesc<'static> {
    // The SVG backend divides every font size by 1.24.
    ("sans-serif", 1.24 * f64::from(pixels * PX)).into_font()
}

/// Converts a position in pixels to drawing units.
fn at(x: i32, y: i32) -> (i32, i32) {
    (x * PX as i32, y * PX as i32)
}

fn coordinates(points: &[Point]) -> Vec<(f64, f64)> {
    points.iter().map(|point| (point.x, point.y)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chart_is_scaled_to_its_size_in_pixels_and_escapes_its_text() {
        let series = vec![Series::new("a < b", vec![Point { x: 0.0, y: 0.0 }])];
        let svg = Chart { series, log_y: true, ..Chart::default() }.to_svg();
        assert!(svg.starts_with(r#"<svg width="720" height="360" viewBox="0 0 3600 1800""#));
        assert!(svg.contains("a &lt; b") && svg.ends_with("</svg>\n"), "{svg}");
    }
}
