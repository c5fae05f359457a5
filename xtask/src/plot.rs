//! Line charts as SVG.

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

// The sizes here are in pixels, and were chosen by eye. The legend is to the right of `RIGHT`.
const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 360.0;
const LEFT: f64 = 70.0;
const RIGHT: f64 = 540.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 310.0;
/// Lines with no more points than this show them.
const MOST_DOTS: usize = 15;
/// A linear axis has about this many steps at most, and names along x as many labels.
const MOST_STEPS: usize = 6;
/// A log axis whose ends are further apart than this ratio has ticks at powers of ten only.
const WIDE_RATIO: f64 = 300.0;

#[derive(Debug, Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// How far the values at one x reach.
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
    /// Points from elsewhere, to compare the line with.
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
    /// Names for the whole numbers along x, in place of figures.
    pub x_names: Vec<String>,
    pub series: Vec<Series>,
    /// Points to ring in red.
    pub alarms: Vec<Point>,
}

/// It runs from its first tick, at `first_pixel`, to its last, at `last_pixel`.
struct Axis {
    is_log: bool,
    ticks: Vec<f64>,
    first_pixel: f64,
    last_pixel: f64,
}

impl Axis {
    fn new(
        values: impl Iterator<Item = f64>,
        is_log: bool,
        first_pixel: f64,
        last_pixel: f64,
    ) -> Self {
        let shown: Vec<f64> =
            values.filter(|&value| value.is_finite() && (!is_log || value > 0.0)).collect();
        let low = shown.iter().copied().reduce(f64::min).unwrap_or(1.0);
        let high = shown.iter().copied().reduce(f64::max).unwrap_or(1.0);
        let ticks = if is_log { log_ticks(low, high) } else { linear_ticks(low, high) };
        Self { is_log, ticks, first_pixel, last_pixel }
    }

    /// On a log scale, zero is drawn at the foot of the axis.
    fn pixel(&self, value: f64) -> f64 {
        let low = self.ticks[0];
        let high = self.ticks[self.ticks.len() - 1];
        let share = if self.is_log {
            (value.max(low) / low).ln() / (high / low).ln()
        } else {
            (value - low) / (high - low)
        };
        self.first_pixel + share * (self.last_pixel - self.first_pixel)
    }
}

/// Each of the `digits` times each power of ten that a chart may need, in rising order.
fn round_numbers(digits: &[f64]) -> Vec<f64> {
    let mut numbers = Vec::new();
    for power in -9..19 {
        numbers.extend(digits.iter().map(|digit| digit * 10f64.powi(power)));
    }
    numbers
}

/// Two or more round numbers that span `low` to `high`.
fn log_ticks(low: f64, high: f64) -> Vec<f64> {
    let all = round_numbers(if high / low > WIDE_RATIO { &[1.0] } else { &[1.0, 2.0, 5.0] });
    let first = all.iter().rposition(|&tick| tick <= low).unwrap_or(0).min(all.len() - 2);
    let last = all.iter().position(|&tick| tick >= high).unwrap_or(0).max(first + 1);
    all[first..=last].to_vec()
}

/// Two or more multiples of a round step that span `low` to `high`.
fn linear_ticks(low: f64, high: f64) -> Vec<f64> {
    let span = if high > low { high - low } else { 1.0 };
    let steps = round_numbers(&[1.0, 2.0, 5.0]);
    let step = steps.into_iter().find(|step| span / step <= MOST_STEPS as f64).unwrap_or(span);
    let first = (low / step).floor() as i64;
    let last = ((high / step).ceil() as i64).max(first + 1);
    (first..=last).map(|tick| tick as f64 * step).collect()
}

fn tick_label(value: f64) -> String {
    let (value, unit) = match value.abs() {
        1e6.. => (value / 1e6, "M"),
        1e3.. => (value / 1e3, "k"),
        _ => (value, ""),
    };
    let digits = format!("{value:.6}");
    format!("{}{unit}", digits.trim_end_matches('0').trim_end_matches('.'))
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#, escape(content))
}

/// A chart's axes, and the elements that have been drawn on them.
struct Canvas {
    x: Axis,
    y: Axis,
    elements: Vec<String>,
}

impl Chart {
    pub fn to_svg(&self) -> String {
        let mut canvas = Canvas::new(self);
        canvas.draw_axes(self);
        let shown = self.series.iter().filter(|series| !series.points.is_empty());
        for (index, series) in shown.enumerate() {
            canvas.draw_series(index, series);
        }
        for &alarm in &self.alarms {
            canvas.draw_ring(alarm);
        }
        canvas.elements.join("\n") + "\n</svg>\n"
    }
}

impl Canvas {
    fn new(chart: &Chart) -> Self {
        let points = || chart.series.iter().flat_map(Series::all_points);
        let mut x = Axis::new(points().map(|point| point.x), chart.log_x, LEFT, RIGHT);
        let y = Axis::new(points().map(|point| point.y), chart.log_y, BOTTOM, TOP);
        if !chart.x_names.is_empty() {
            // A margin of 0.3 before the first name, at 0, and after the last.
            x.ticks = vec![-0.3, chart.x_names.len() as f64 - 0.7];
        }
        let elements = vec![
            format!(
                r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" font-family="sans-serif" font-size="12" fill="#222">"##
            ),
            r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
            text(LEFT, 22.0, r#"font-size="14" font-weight="bold""#, &chart.title),
        ];
        Self { x, y, elements }
    }

    fn place(&self, point: Point) -> Point {
        Point { x: self.x.pixel(point.x), y: self.y.pixel(point.y) }
    }

    fn path_through(&self, points: &[Point]) -> String {
        let placed = points.iter().map(|&point| self.place(point));
        Vec::from_iter(placed.map(|Point { x, y }| format!("{x:.1},{y:.1}"))).join(" ")
    }

    fn draw_axes(&mut self, chart: &Chart) {
        const CENTRED: &str = r#"text-anchor="middle""#;
        let x_ticks: Vec<(f64, String)> = match chart.x_names.len() {
            0 => self.x.ticks.iter().map(|&tick| (tick, tick_label(tick))).collect(),
            count => (0..count)
                .step_by(count.div_ceil(MOST_STEPS))
                .map(|index| (index as f64, chart.x_names[index].clone()))
                .collect(),
        };
        let svg = &mut self.elements;
        for (tick, label) in x_ticks {
            let x = self.x.pixel(tick);
            svg.push(format!(r##"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="#e4e4e4"/>"##));
            svg.push(text(x, BOTTOM + 17.0, CENTRED, &label));
        }
        for &tick in &self.y.ticks {
            let y = self.y.pixel(tick);
            svg.push(format!(r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#e4e4e4"/>"##));
            svg.push(text(LEFT - 7.0, y + 4.0, r#"text-anchor="end""#, &tick_label(tick)));
        }
        svg.push(text((LEFT + RIGHT) / 2.0, BOTTOM + 38.0, CENTRED, &chart.x));
        let upright = format!(r#"{CENTRED} transform="rotate(-90)""#);
        svg.push(text(-(TOP + BOTTOM) / 2.0, 18.0, &upright, &chart.y));
    }

    /// Draws the line and its row of the legend. When the colours run out, lines are dashed.
    fn draw_series(&mut self, index: usize, series: &Series) {
        let colour = COLOURS[index % COLOURS.len()];
        let dashes = if index < COLOURS.len() { "none" } else { "5 3" };
        let stroke = format!(
            r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#
        );
        let (line, band) = (self.path_through(&series.points), self.path_through(&series.band));
        let placed: Vec<Point> = series.points.iter().map(|&point| self.place(point)).collect();
        let marks: Vec<Point> = series.marks.iter().map(|&point| self.place(point)).collect();
        let svg = &mut self.elements;
        if !band.is_empty() {
            svg.push(format!(r#"<polygon points="{band}" fill="{colour}" opacity="0.15"/>"#));
        }
        svg.push(format!(r#"<polyline points="{line}" {stroke}/>"#));
        for Point { x, y } in marks {
            svg.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="5" {stroke}/>"#));
        }
        if placed.len() <= MOST_DOTS {
            for Point { x, y } in placed {
                svg.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#));
            }
        }
        let row = TOP + 6.0 + 20.0 * index as f64;
        svg.push(format!(r#"<path d="M{} {row}h22" {stroke}/>"#, RIGHT + 16.0));
        svg.push(text(RIGHT + 44.0, row + 4.0, "", &series.label));
    }

    fn draw_ring(&mut self, point: Point) {
        let Point { x, y } = self.place(point);
        self.elements.push(format!(
            r##"<circle cx="{x:.1}" cy="{y:.1}" r="8" fill="none" stroke="#d00" stroke-width="2.5"/>"##
        ));
    }
}
