//! A random instance is written in one of many ways, and must read back as itself. If a spelling is
//! ambiguous, the reader may get it wrong or refuse it, but only while asking for an option that
//! then gives the right instance. A spelling that is not ambiguous must get no warning at all.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use tsp_core::*;
use tsp_formats::*;

fn config() -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(3000, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Numbers {
    /// `14`
    Whole,
    /// `14.168`
    Decimal,
    /// `1.416800000000000000e+01`, for ids too
    Savetxt,
}

#[derive(Debug, Clone)]
struct Style {
    separator: &'static str,
    numbers: Numbers,
    quotes_all_text: bool,
    has_decimal_comma: bool,
    preamble: &'static str,
    line_end: &'static str,
}

fn style() -> impl Strategy<Value = Style> {
    let separators = select(&[",", ";", "\t", " ", "|", ", ", "  "][..]);
    let numbers = select(&[Numbers::Decimal, Numbers::Whole, Numbers::Savetxt][..]);
    let preambles = select(&["", "\u{feff}", "# made by hand\n", "Tuesday\n\n"][..]);
    (separators, numbers, any::<bool>(), any::<bool>(), preambles, select(&["\n", "\r\n"][..]))
        .prop_map(|(separator, numbers, quotes_all_text, comma, preamble, line_end)| Style {
            separator,
            numbers,
            quotes_all_text,
            has_decimal_comma: comma && separator == ";",
            preamble,
            line_end,
        })
}

impl Style {
    fn is_spaced(&self) -> bool {
        self.separator.trim_matches(' ').is_empty()
    }

    /// The value that `thousandths` stands for. A real one is never whole.
    fn value(&self, thousandths: u32) -> f64 {
        if self.numbers == Numbers::Whole {
            thousandths.into()
        } else {
            f64::from(thousandths | 1) / 1e3
        }
    }

    fn number(&self, value: f64) -> String {
        let text = if self.numbers == Numbers::Savetxt {
            format!("{value:.18e}")
        } else {
            value.to_string()
        };
        if self.has_decimal_comma { text.replace('.', ",") } else { text }
    }

    fn text(&self, text: &str) -> String {
        let is_plain = !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_bare = !self.quotes_all_text && (is_plain || text.is_empty() && !self.is_spaced());
        if is_bare { text.to_owned() } else { format!("\"{}\"", text.replace('"', "\"\"")) }
    }

    fn file(&self, rows: &[Vec<String>]) -> String {
        let lines = rows.iter().map(|row| row.join(self.separator) + self.line_end);
        self.preamble.to_owned() + &lines.collect::<String>()
    }
}

/// Different labels, with all that makes one hard to read.
fn labels(cities: usize) -> impl Strategy<Value = Vec<String>> {
    let starts = [
        "Mill",
        "# 1 Depot",
        "#12 High St",
        "The \"Ship\"",
        "Smith, J; K|L",
        " Café ",
        "//a",
        "7 Dials",
        "x",
        "two\nlines",
    ];
    let numbered = |starts: Vec<&str>| {
        starts.iter().zip('a'..).map(|(start, end)| format!("{start}{end}")).collect()
    };
    vec(select(starts.to_vec()), cities).prop_map(numbered)
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Ids {
    None,
    CountFrom(i64),
    /// Neither in order nor a range.
    Scattered,
}

impl Ids {
    fn any() -> impl Strategy<Value = Self> {
        select(
            &[
                Self::None,
                Self::CountFrom(0),
                Self::CountFrom(1),
                Self::CountFrom(101),
                Self::Scattered,
            ][..],
        )
    }

    fn of(self, city: usize) -> i64 {
        match self {
            Self::None => city as i64 + 1,
            Self::CountFrom(first) => first + city as i64,
            Self::Scattered => 1000 + (city as i64 * 37 + 11) % 101,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Header {
    Names,
    Commented,
    None,
    /// `0,1`
    Pandas,
    /// `V1,V2`
    R,
    /// `9`
    Count,
    /// `9 0`
    CountAndZero,
}

/// Checks that `file` reads as the instance that `is_same` accepts.
///
/// If the file `may_be_ambiguous`, the reader may ask for an option. `answer` then returns a reader
/// with that option set as the file's author would set it, or `None` if there is no true answer.
fn check(
    file: &str,
    may_be_ambiguous: bool,
    answer: impl Fn(Choice) -> Option<Reader>,
    is_same: impl Fn(&Instance) -> bool,
) -> Result<(), TestCaseError> {
    let outcome = Reader::new().read(file.as_bytes());
    let mut messages: Vec<(String, Option<Choice>)> = match &outcome {
        Ok(input) => {
            let warnings = input.warnings().iter().filter(|it| **it != Warning::MirroredTriangle);
            warnings.map(|warning| (warning.to_string(), warning.choice())).collect()
        }
        Err(error) => vec![(error.to_string(), error.choice())],
    };
    // A few random points may happen to look like places.
    messages.retain(|(text, _)| !text.contains("like degrees"));
    prop_assert!(may_be_ambiguous || messages.is_empty(), "{messages:?} for\n{file}");

    let is_right = |outcome: Result<Input, _>| outcome.is_ok_and(|input| is_same(input.instance()));
    let mut readers = messages.iter().filter_map(|&(_, choice)| answer(choice?));
    prop_assert!(
        is_right(outcome) || readers.any(|reader| is_right(reader.read(file.as_bytes()))),
        "the file is misread or refused, and no answer to {messages:?} settles it:\n{file}"
    );
    Ok(())
}

fn has_names(instance: &Instance, ids: Ids, labels: Option<&[String]>) -> bool {
    (0..instance.city_count()).all(|city| {
        instance.number(city as City) == ids.of(city)
            && instance.label(city as City) == labels.map(|labels| labels[city].as_str())
    })
}

fn has_points(instance: &Instance, points: &[[f64; 3]]) -> bool {
    instance.points() == Some(points)
}

fn cities() -> impl Strategy<Value = (Vec<[u32; 3]>, Vec<String>)> {
    (5usize..14).prop_flat_map(|cities| {
        (vec([3u32..900_000, 3..900_000, 3..900_000], cities), labels(cities))
    })
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Top {
    None,
    Names,
    ShuffledNames,
    Pandas,
    R,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Half {
    Both,
    Lower,
    Upper,
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_table_of_points(
        (raw, labels) in cities(),
        style in style(),
        header in select(&[Header::Names, Header::Commented, Header::None, Header::Pandas, Header::R, Header::Count, Header::CountAndZero][..]),
        ids in Ids::any(),
        id_heading in select(&["id", "CityId", "city_id", "fid", "No", "node"][..]),
        axis_headings in select(&[["x", "y", "z"], ["X", "Y", "Z"], ["PosX", "PosY", "PosZ"], ["x_m", "y_m", "z_m"]][..]),
        order in Just(vec![0, 1, 2, 3, 4, 5]).prop_shuffle(),
        [has_z, has_labels, has_index] in any::<[bool; 3]>(),
    ) {
        let point = |raw: &[u32; 3]| [0, 1, 2].map(|axis| if axis < 2 || has_z { style.value(raw[axis]) } else { 0.0 });
        let points: Vec<[f64; 3]> = raw.iter().map(point).collect();
        let is_named = matches!(header, Header::Names | Header::Commented);
        let mut columns: Vec<(String, Vec<String>)> = Vec::new();
        for part in if is_named { order } else { vec![0, 1, 2, 3, 4] } {
            let column = |cell: &dyn Fn(usize) -> String| (0..points.len()).map(cell).collect();
            let (heading, cells) = match part {
                0 if ids != Ids::None => (id_heading, column(&|city| style.number(ids.of(city) as f64))),
                1 if has_labels => ("name", column(&|city| style.text(&labels[city]))),
                2..=4 if part < 4 || has_z => (axis_headings[part - 2], column(&|city| style.number(points[city][part - 2]))),
                5 => ("demand", column(&|city| (raw[city][0] % 7).to_string())),
                _ => continue,
            };
            columns.push((heading.to_owned(), cells));
        }
        let roles = [(Column::Id, id_heading), (Column::Label, "name"), (Column::X, axis_headings[0]), (Column::Y, axis_headings[1]), (Column::Z, axis_headings[2])];
        let mut places: Vec<(Column, usize)> = roles.into_iter()
            .filter_map(|(role, heading)| Some((role, 1 + columns.iter().position(|it| it.0 == heading)?)))
            .collect();
        for (place, (heading, _)) in columns.iter_mut().enumerate() {
            *heading = match header {
                Header::Pandas => place.to_string(),
                Header::R => style.text(&format!("V{}", place + 1)),
                _ => style.text(heading),
            };
        }
        let mut ids = ids;
        if has_index && matches!(header, Header::Names | Header::Pandas) && !style.is_spaced() {
            columns.insert(0, (String::new(), (0..points.len()).map(|city| city.to_string()).collect()));
            places.iter_mut().for_each(|(_, place)| *place += 1);
            if ids == Ids::None {
                ids = Ids::CountFrom(0);
                places.push((Column::Id, 1));
            }
        }
        let mut rows: Vec<Vec<String>> = (0..points.len()).map(|city| columns.iter().map(|(_, cells)| cells[city].clone()).collect()).collect();
        let mut headings: Vec<String> = columns.into_iter().map(|(heading, _)| heading).collect();
        match header {
            Header::None => headings.clear(),
            Header::Commented => headings[0].insert_str(0, "# "),
            Header::Count => headings = vec![points.len().to_string()],
            Header::CountAndZero => headings = vec![points.len().to_string(), "0".to_owned()],
            _ => {}
        }
        rows.insert(0, headings);

        let is_plain = style.numbers == Numbers::Decimal && matches!(header, Header::None | Header::Count | Header::R) && ids != Ids::Scattered;
        let answer = |choice| match choice {
            Choice::Header => Some(Reader::new().header(header != Header::None)),
            Choice::Layout => Some(Reader::new().layout(Layout::Points)),
            Choice::Columns => Some(places.iter().fold(Reader::new(), |reader, (role, place)| reader.column(*role, &place.to_string()))),
            _ => None,
        };
        let labels = has_labels.then_some(&labels[..]);
        check(&style.file(&rows), !is_named && !is_plain, answer, |it| has_points(it, &points) && has_names(it, ids, labels))?;
    }

    #[test]
    fn a_matrix(
        (raw, labels) in (5usize..10).prop_flat_map(|n| (vec(vec(prop::option::weighted(0.9, 20u32..900_000), n), n), labels(n))),
        style in style(),
        top in select(&[Top::None, Top::Names, Top::ShuffledNames, Top::Pandas, Top::R][..]),
        ids in Ids::any(),
        half in select(&[Half::Both, Half::Both, Half::Lower, Half::Upper][..]),
        diagonal in select(&["0", "0e0", "inf", "NA", "nan", "-", "", "99999999"][..]),
        no_road in select(&["inf", "NA", "-", ""][..]),
        [is_symmetric, has_side, has_corner, has_count] in any::<[bool; 4]>(),
    ) {
        let cities = raw.len();
        // With no header, a column of such ids gives the same text as a larger triangle with no ids.
        let is_a_larger_triangle = top == Top::None && has_side && half == Half::Lower && diagonal.is_empty() && ids == Ids::Scattered && style.numbers == Numbers::Whole;
        // A quoted name with nothing after it is the same text as a comment that a spreadsheet has
        // saved. The reader tells them apart only if the header has that name too.
        let has_labels_only_at_side = has_side && ids == Ids::None && !matches!(top, Top::Names | Top::ShuffledNames);
        let is_a_comment = has_labels_only_at_side && diagonal.is_empty() && match half {
            Half::Both => false,
            Half::Lower => labels[0].starts_with(['#', '/']),
            Half::Upper => labels[cities - 1].starts_with(['#', '/']),
        };
        if is_a_larger_triangle || is_a_comment {
            return Ok(());
        }
        let is_symmetric = is_symmetric || half != Half::Both;
        let distance = |from: usize, to: usize| {
            let (from, to) = if is_symmetric { (from.max(to), from.min(to)) } else { (from, to) };
            // A ring of roads, so that there is a tour.
            let is_in_ring = [1, cities - 1].contains(&from.abs_diff(to));
            raw[from][to].or(is_in_ring.then_some(500 + from as u32)).map(|raw| style.value(raw))
        };
        let mark = |mark: &str| if mark.is_empty() && style.is_spaced() { "-".to_owned() } else { mark.to_owned() };
        let has_side = has_side || top == Top::ShuffledNames;
        let has_names_of_own = has_side || top == Top::Names;
        let name = |city: usize| if ids == Ids::None { style.text(&labels[city]) } else { ids.of(city).to_string() };
        let mut order: Vec<usize> = (0..cities).collect();
        if top == Top::ShuffledNames && half == Half::Both {
            order.rotate_left(2);
        }
        let mut rows = Vec::new();
        for from in 0..cities {
            let cell = |&to: &usize| match half {
                _ if from == to => Some(mark(diagonal)),
                Half::Lower if to > from => None,
                Half::Upper if to < from => (!style.is_spaced()).then(String::new),
                _ => Some(distance(from, to).map_or(mark(no_road), |it| style.number(it))),
            };
            rows.push(has_side.then(|| name(from)).into_iter().chain(order.iter().filter_map(cell)).collect());
        }
        let heading = |&city: &usize| match top {
            Top::Pandas => city.to_string(),
            Top::R => style.text(&format!("V{}", city + 1)),
            _ => name(city),
        };
        if top != Top::None {
            let corner = (has_side && has_corner).then(|| style.text(""));
            rows.insert(0, corner.into_iter().chain(order.iter().map(heading)).collect());
        } else if has_count {
            rows.insert(0, vec![cities.to_string()]);
        }

        let made_up: Vec<String> = (1..=cities).map(|city| format!("V{city}")).collect();
        let (numbers, labels) = match top {
            Top::R if !has_side || ids == Ids::CountFrom(0) => (Ids::None, Some(&made_up[..])),
            Top::Pandas if !has_side => (Ids::CountFrom(0), None),
            _ if !has_names_of_own => (Ids::None, None),
            _ => (ids, (ids == Ids::None).then_some(&labels[..])),
        };
        // With nothing in the corner, ids and distances look alike.
        let may_be_ambiguous = diagonal.is_empty() && (is_symmetric || top != Top::None);
        let answer = |choice| match choice {
            Choice::Header => Some(Reader::new().header(top != Top::None)),
            Choice::Layout => Some(Reader::new().layout(Layout::Matrix)),
            Choice::IdColumn if has_side => Some(Reader::new().column(Column::Id, "1")),
            _ => None,
        };
        let has_distances = |instance: &Instance| {
            let pairs = (0..cities).flat_map(|from| (0..cities).map(move |to| (from, to)));
            instance.city_count() == cities && pairs.filter(|(from, to)| from != to).all(|(from, to)| {
                instance.leg(from as City, to as City).map(Length::as_f64) == distance(from, to)
            })
        };
        check(&style.file(&rows), may_be_ambiguous, answer, |it| has_distances(it) && has_names(it, numbers, labels))?;
    }

    #[test]
    fn json_objects_with_their_keys_in_any_order(
        (raw, mut labels) in cities(),
        ids in Ids::any(),
        orders in vec(Just(vec![0, 1, 2, 3, 4]).prop_shuffle(), 14),
        unnamed in 0usize..5,
        other_keys in select(&[0, 3, 150][..]),
        form in select(&["list", "lines", "points", "geojson"][..]),
    ) {
        labels[unnamed].clear();
        let points: Vec<[f64; 3]> = raw.iter().map(|raw| [f64::from(raw[0]) / 1e4, f64::from(raw[1]) / 1e4, 0.0]).collect();
        let object = |members: Vec<String>| format!("{{{}}}", members.join(", "));
        let item = |(city, [x, y, _]): (usize, &[f64; 3])| {
            let mut members = Vec::new();
            for part in &orders[city] {
                match part {
                    0 if ids != Ids::None => members.push(format!("\"city_id\": {}", ids.of(city))),
                    1 if city != unnamed => members.push(format!("\"name\": {:?}", labels[city])),
                    2 => members.push(format!("\"x\": {x}")),
                    3 => members.push(format!("\"{}\": {y}", if city % 2 == 0 { "y" } else { "Y" })),
                    4 => members.extend((0..other_keys).map(|key| format!("\"a{key}\": {city}"))),
                    _ => {}
                }
            }
            if form != "geojson" {
                return object(members);
            }
            let mut geometry = vec!["\"type\": \"Point\"".to_owned(), format!("\"coordinates\": [{x}, {y}]")];
            geometry.rotate_left(city % 2);
            let parts = [
                "\"type\": \"Feature\"".to_owned(),
                format!("\"properties\": {}", object(members)),
                format!("\"geometry\": {}", object(geometry)),
            ];
            object(orders[city].iter().filter_map(|&part| parts.get(part).cloned()).collect())
        };
        let items: Vec<String> = points.iter().enumerate().map(item).collect();
        let list = items.join(",\n");
        let file = match form {
            "list" => format!("[{list}]"),
            "lines" => items.join("\n"),
            "points" => format!("{{\"stops\": [{list}], \"date\": 7}}"),
            _ => format!(r#"{{"features": [{list}], "crs": {{"properties": {{"name": "EPSG:27700"}}}}, "type": "FeatureCollection"}}"#),
        };
        check(&file, false, |_| None, |it| has_points(it, &points) && has_names(it, ids, Some(&labels)))?;
    }
}
