//! Works out from a column's heading what the column holds.

use super::number::whole;
use crate::Column;
use crate::common::quoted;

/// Headings that say "id" in one way or another, alone or at one end of a longer one.
const ID_WORDS: [&str; 7] = ["id", "no", "nr", "number", "node", "index", "idx"];
/// Nouns that make a heading such as `stop_no` a city's id. With other nouns, "number" is as likely
/// to be a house number or a telephone number.
const CITY_NOUNS: [&str; 14] = [
    "city", "town", "stop", "place", "location", "point", "pt", "node", "vertex", "site",
    "customer", "cust", "station", "waypoint",
];
/// Programs give these headings to a column that only counts the rows.
const ROW_COUNTERS: [&str; 13] = [
    "num",
    "nummer",
    "sno",
    "slno",
    "objectid1",
    "origfid",
    "row",
    "rowid",
    "fid",
    "ogcfid",
    "oid",
    "gid",
    "objectid",
];
/// Programs put these prefixes before a number, to name a column that has no name.
const MADE_UP_PREFIXES: [&str; 8] = ["", "v", "x", "var", "col", "column", "field", "unnamed"];

/// Returns the usual headings for `column`. Those for a label are in order of preference.
pub(super) fn names(column: Column) -> &'static [&'static str] {
    match column {
        Column::X => &["x", "xcoord", "easting"],
        Column::Y => &["y", "ycoord", "northing"],
        Column::Z => &["z", "zcoord"],
        Column::Latitude => &["lat", "latitude", "latitud", "breitengrad"],
        Column::Longitude => &["lon", "lng", "long", "longitude", "longitud", "längengrad"],
        Column::Label => {
            &["name", "label", "title", "stop", "place", "city", "location", "address"]
        }
        Column::Id => &ID_WORDS,
        Column::From => &["from", "source", "src", "origin", "orig", "start", "u", "tail", "input"],
        Column::To => &["to", "target", "dst", "tgt", "dest", "destination", "end", "v", "head"],
    }
}

/// How well a heading matches a name. The best match comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Match {
    /// `X`, `x_coord`
    Whole,
    /// `pos_x`, `X (m)`
    Word,
    /// `PosX`
    Part,
}

/// How clearly a heading says that its column has the cities' numbers. The clearest comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum IdSign {
    /// `id`, `No.`
    Alone,
    /// `CityId`, `stop_no`
    OfACity,
    /// `order_id`
    OfAnother,
    /// `city`
    Thing,
    /// `fid`
    RowCounter,
    /// An empty heading or `Unnamed: 0`, as above the index of a data frame
    Index,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Heading {
    pub text: String,
    /// The heading's words, in lower case.
    words: Vec<String>,
    /// The words, split again where a capital follows a small letter.
    parts: Vec<String>,
    joined: String,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        const MAX_CHARS: usize = 200;
        let text: String = text.chars().take(MAX_CHARS).collect();
        let split = |text: &str| -> Vec<String> {
            let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            words.map(str::to_lowercase).collect()
        };
        let mut spaced = String::new();
        for character in text.chars() {
            if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
                spaced.push(' ');
            }
            spaced.push(character);
        }
        let words = split(&text);
        Self { parts: split(&spaced), joined: words.concat(), words, text }
    }

    /// Whether the two differ only in letter case and punctuation.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.words == other.words
    }

    pub(super) fn fit(&self, names: &[&str]) -> Option<Match> {
        let has_one = |words: &[String]| words.iter().any(|word| names.contains(&word.as_str()));
        if names.contains(&self.joined.as_str()) {
            Some(Match::Whole)
        } else if has_one(&self.words) {
            Some(Match::Word)
        } else if has_one(&self.parts) {
            Some(Match::Part)
        } else {
            None
        }
    }

    pub fn mentions(&self, words: &[&str]) -> bool {
        self.fit(words).is_some()
    }

    pub fn is_one_of(&self, names: &[&str]) -> bool {
        self.fit(names) == Some(Match::Whole)
    }

    pub fn may_be_coordinate(&self) -> bool {
        let axes = [Column::X, Column::Y, Column::Z, Column::Latitude, Column::Longitude];
        axes.into_iter().any(|axis| self.fit(names(axis)).is_some())
    }

    /// Whether it says anything of what its column is for.
    pub fn has_meaning(&self) -> bool {
        self.may_be_coordinate()
            || self.fit(names(Column::Label)).is_some()
            || self.id_sign().is_some()
    }

    /// Returns whether this is the heading `x` with a z in place of the x, as `pos_z` is for
    /// `pos_x`.
    pub(super) fn is_z_beside(&self, x: &Self) -> bool {
        let as_z = |part: &'_ String| match part.as_str() {
            "x" | "easting" => "z".to_owned(),
            "xcoord" => "zcoord".to_owned(),
            _ => part.clone(),
        };
        x.parts.iter().map(as_z).eq(self.parts.iter().cloned())
    }

    /// If the heading names a pair, as `Lat, Lon` and `lnglat` do, returns the coordinate that
    /// comes first.
    pub(super) fn first_of_pair(&self) -> Option<Column> {
        let place = |words: &[&str]| words.iter().filter_map(|word| self.joined.find(word)).min();
        if let (Some(north), Some(east)) = (place(&["lat"]), place(&["lon", "lng"])) {
            return Some(if north < east { Column::Latitude } else { Column::Longitude });
        }
        self.is_one_of(&["xy"]).then_some(Column::X)
    }

    /// Returns the heading's words, except for the given ones.
    pub(super) fn without(&self, words: &[&str]) -> impl Iterator<Item = &String> {
        self.parts.iter().filter(|part| !words.contains(&part.as_str()))
    }

    /// Whether it is `cost` with one of the `words` for the way back, as `reverse_cost` is.
    pub(super) fn is_reverse_of(&self, cost: &Self, words: &[&str]) -> bool {
        self.mentions(words)
            && (self.without(words).eq(&cost.parts) || self.joined == format!("r{}", cost.joined))
    }

    /// Returns whether the heading says that its numbers are lengths, and therefore not degrees.
    pub(super) fn is_a_length(&self) -> bool {
        let signs = ["m", "mm", "cm", "km", "ft", "mi", "px", "easting", "northing"];
        self.fit(&signs).is_some()
    }

    /// Returns whether the heading says "id" so clearly that a repeated number in its column is a
    /// mistake.
    pub(super) fn is_surely_of_ids(&self) -> bool {
        self.joined == "id" || self.id_sign() == Some(IdSign::OfACity)
    }

    pub fn id_sign(&self) -> Option<IdSign> {
        let joined = self.joined.as_str();
        let is_of_a_city = CITY_NOUNS.iter().any(|thing| {
            let rest = joined.strip_prefix(thing).or(joined.strip_suffix(thing));
            rest.is_some_and(|rest| ID_WORDS.contains(&rest) || rest == "num")
        });
        let has_id_at_end =
            [self.parts.first(), self.parts.last()].into_iter().flatten().any(|part| part == "id");
        if ID_WORDS.contains(&joined) {
            Some(IdSign::Alone)
        } else if is_of_a_city {
            Some(IdSign::OfACity)
        } else if ROW_COUNTERS.contains(&joined) {
            Some(IdSign::RowCounter)
        } else if ["", "unnamed0"].contains(&joined) {
            Some(IdSign::Index)
        } else if has_id_at_end || joined == "osmid" {
            Some(IdSign::OfAnother)
        } else if CITY_NOUNS.contains(&joined) {
            Some(IdSign::Thing)
        } else {
            None
        }
    }
}

/// Names the column at index `place` for a message.
pub(super) fn column_name(headings: &[Heading], place: usize) -> String {
    match headings.get(place) {
        Some(heading) if heading.text.contains(char::is_alphabetic) => quoted(&heading.text),
        _ => format!("column {}", place + 1),
    }
}

/// Finds the column that the user calls `name`, which is its heading or its position in `order`,
/// counted from 1.
pub(super) fn find_column(name: &str, headings: &[Heading], order: &[usize]) -> Option<usize> {
    // If the headings are just numbers, `name` is taken as a position, since it could otherwise
    // mean either.
    let are_names = headings.iter().any(|heading| heading.text.contains(char::is_alphabetic));
    let wanted = Heading::new(name);
    let exact = headings.iter().position(|heading| heading.text == name);
    let by_heading = exact.or_else(|| headings.iter().position(|it| it.is_same_as(&wanted)));
    let by_place = || order.get(name.parse::<usize>().ok()?.checked_sub(1)?).copied();
    by_heading.filter(|_| are_names).or_else(by_place)
}

/// If the `cells` are consecutive integers, returns the first of them.
pub(super) fn start_of_run<'a>(mut cells: impl Iterator<Item = &'a str>) -> Option<i64> {
    let first = whole(cells.next()?)?;
    let follows = |(step, cell): (i64, &str)| {
        whole(cell).is_some_and(|it| Some(it) == first.checked_add(step))
    };
    (1..).zip(cells).all(follows).then_some(first)
}

/// Whether the `cells` count from 0 or from 1.
pub(super) fn count_up<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    matches!(start_of_run(cells), Some(0 | 1))
}

/// Whether a program made these names up, as pandas does with `0, 1, 2` and R with `V1, V2, V3`.
pub(super) fn are_made_up<'a>(names: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_prefix = |c: char| !c.is_ascii_digit();
    let has_known_prefix = |name: &str| {
        let prefix: String = name.chars().take_while(|&c| is_prefix(c)).collect();
        MADE_UP_PREFIXES.contains(&Heading::new(&prefix).joined.as_str())
    };
    count_up(names.clone().map(|name| name.trim_start_matches(is_prefix)))
        && names.into_iter().all(has_known_prefix)
}
