//! Line charts as SVG.

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const SIZE: [f64; 2] = [720.0, 360.0];
const LEFT: f64 = 70.0;
const RIGHT: f64 = 540.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 310.0;
/// Lines with no more points than this show them.
const MOST_DOTS: usize = 15;

#[derive(Debug, Clone, Default)]
pub struct Series {
    label: String,
    points: Vec<(f64, f64)>,
}

impl Series {
    pub fn new(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { label: label.to_owned(), points: points.into_iter().collect() }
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
    pub alarms: Vec<(f64, f64)>,
}

struct Axis {
    is_log: bool,
    ticks: Vec<f64>,
    pixels: [f64; 2],
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>, is_log: bool, pixels: [f64; 2]) -> Self {
        let shown = values.filter(|&value| value.is_finite() && (!is_log || value > 0.0));
        let (low, high) = shown
            .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let (low, high) = if low > high { (1.0, 1.0) } else { (low, high) };
        let round_numbers = |digits: &'static [f64]| {
            (-9..19).flat_map(move |power| digits.iter().map(move |d| d * 10f64.powi(power)))
        };
        let ticks = if is_log {
            let all: Vec<f64> =
                round_numbers(if high / low > 300.0 { &[1.0] } else { &[1.0, 2.0, 5.0] }).collect();
            let first = all.iter().rposition(|&tick| tick <= low).unwrap_or(0).min(all.len() - 2);
            all[first..=all.iter().position(|&tick| tick >= high).unwrap_or(0).max(first + 1)]
                .to_vec()
        } else {
            let span = if high > low { high - low } else { 1.0 };
            let step =
                round_numbers(&[1.0, 2.0, 5.0]).find(|step| span / step <= 6.0).unwrap_or(span);
            let first = (low / step).floor() as i64;
            (first..=((high / step).ceil() as i64).max(first + 1))
                .map(|tick| tick as f64 * step)
                .collect()
        };
        Self { is_log, ticks, pixels }
    }

    /// On a log scale, zero is drawn at the foot of the axis.
    fn pixel(&self, value: f64) -> f64 {
        let (low, high) = (self.ticks[0], self.ticks[self.ticks.len() - 1]);
        let share = if self.is_log {
            (value.max(low) / low).ln() / (high / low).ln()
        } else {
            (value - low) / (high - low)
        };
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }
}

fn tick_label(value: f64) -> String {
    let (value, unit) = [(1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|(size, _)| value.abs() >= *size)
        .map_or((value, ""), |(size, unit)| (value / size, unit));
    format!("{}{unit}", format!("{value:.6}").trim_end_matches('0').trim_end_matches('.'))
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#, escape(content))
}

impl Chart {
    pub fn to_svg(&self) -> String {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let mut x = Axis::new(points().map(|point| point.0), self.log_x, [LEFT, RIGHT]);
        let y = Axis::new(points().map(|point| point.1), self.log_y, [BOTTOM, TOP]);
        if !self.x_names.is_empty() {
            x.ticks = vec![-0.3, self.x_names.len() as f64 - 0.7];
        }
        let [width, height] = SIZE;
        let mut svg = vec![
            format!(
                r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" font-family="sans-serif" font-size="12" fill="#222">"##
            ),
            r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
            text(LEFT, 22.0, r#"font-size="14" font-weight="bold""#, &self.title),
        ];
        self.draw_axes(&x, &y, &mut svg);
        for (index, Series { label, points }) in
            self.series.iter().filter(|series| !series.points.is_empty()).enumerate()
        {
            let (colour, dashes) = (
                COLOURS[index % COLOURS.len()],
                if index < COLOURS.len() { "none" } else { "5 3" },
            );
            let stroke = format!(
                r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#
            );
            let placed: Vec<_> =
                points.iter().map(|point| (x.pixel(point.0), y.pixel(point.1))).collect();
            let path: Vec<String> = placed.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            svg.push(format!(r#"<polyline points="{}" {stroke}/>"#, path.join(" ")));
            let dots = placed.iter().filter(|_| placed.len() <= MOST_DOTS);
            svg.extend(dots.map(|(x, y)| {
                format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#)
            }));
            let row = TOP + 6.0 + 20.0 * index as f64;
            svg.push(format!(r#"<path d="M{} {row}h22" {stroke}/>"#, RIGHT + 16.0));
            svg.push(text(RIGHT + 44.0, row + 4.0, "", label));
        }
        for (x, y) in self.alarms.iter().map(|point| (x.pixel(point.0), y.pixel(point.1))) {
            svg.push(format!(r##"<circle cx="{x:.1}" cy="{y:.1}" r="8" fill="none" stroke="#d00" stroke-width="2.5"/>"##));
        }
        svg.join("\n") + "\n</svg>\n"
    }

    fn draw_axes(&self, x: &Axis, y: &Axis, svg: &mut Vec<String>) {
        const CENTRED: &str = r#"text-anchor="middle""#;
        let x_ticks: Vec<(f64, String)> = match self.x_names.len() {
            0 => x.ticks.iter().map(|&tick| (tick, tick_label(tick))).collect(),
            count => (0..count)
                .step_by(count.div_ceil(6))
                .map(|index| (index as f64, self.x_names[index].clone()))
                .collect(),
        };
        for (tick, label) in x_ticks {
            svg.push(format!(
                r##"<path d="M{:.1} {TOP}V{BOTTOM}" stroke="#e4e4e4"/>"##,
                x.pixel(tick)
            ));
            svg.push(text(x.pixel(tick), BOTTOM + 17.0, CENTRED, &label));
        }
        for &tick in &y.ticks {
            svg.push(format!(
                r##"<path d="M{LEFT} {:.1}H{RIGHT}" stroke="#e4e4e4"/>"##,
                y.pixel(tick)
            ));
            svg.push(text(
                LEFT - 7.0,
                y.pixel(tick) + 4.0,
                r#"text-anchor="end""#,
                &tick_label(tick),
            ));
        }
        svg.push(text((LEFT + RIGHT) / 2.0, BOTTOM + 38.0, CENTRED, &self.x));
        svg.push(text(
            -(TOP + BOTTOM) / 2.0,
            18.0,
            &format!(r#"{CENTRED} transform="rotate(-90)""#),
            &self.y,
        ));
    }
}
