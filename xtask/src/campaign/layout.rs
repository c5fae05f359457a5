//! The parts of a suite file that describe its tables, plots and claims.

use serde::{Deserialize, Deserializer};

/// A selection of runs and, optionally, a statistic. It is written `label: tag + tag = statistic`.
///
/// It selects the runs that have all the tags. The label defaults to the list of tags. An empty
/// statistic marks cells that only quote a published figure.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(from = "String")]
pub struct Pick {
    pub label: String,
    pub tags: Vec<String>,
    pub statistic: Option<String>,
}

impl From<String> for Pick {
    fn from(text: String) -> Self {
        let (label, rest) = match text.split_once(':') {
            Some((label, rest)) => (Some(label), rest),
            None => (None, text.as_str()),
        };
        let (tags, statistic) = match rest.split_once('=') {
            Some((tags, statistic)) => (tags, Some(statistic.trim().to_owned())),
            None => (rest, None),
        };
        let tags: Vec<String> =
            tags.split('+').map(str::trim).filter(|tag| !tag.is_empty()).map(Into::into).collect();
        let label = match label {
            Some(label) => label.to_owned(),
            None => tags.join(", "),
        };
        Self { label, tags, statistic }
    }
}

impl Pick {
    /// Selects the runs that have all the `tags`.
    pub fn tagged(tags: &[String]) -> Self {
        Self { label: tags.join(", "), tags: tags.to_vec(), statistic: None }
    }

    /// Selects the runs that both picks select. The statistic of `other` takes precedence.
    pub fn and(&self, other: &Self) -> Self {
        let statistic = other.statistic.clone().or_else(|| self.statistic.clone());
        Self { label: other.label.clone(), tags: [&self.tags[..], &other.tags].concat(), statistic }
    }

    pub fn statistic(&self) -> &str {
        self.statistic.as_deref().unwrap_or("gap")
    }
}

/// A table of results. Each cell covers the runs that `of`, its row and its column all select.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub title: String,
    /// How the runs differ from the paper's.
    #[serde(default)]
    pub protocol: String,
    /// Whether the table only shows alternative interpretations of the paper. Its published figures
    /// are then counted in another table, and not in this one.
    #[serde(default)]
    pub extra: bool,
    #[serde(default)]
    pub of: Pick,
    pub rows: Vec<Pick>,
    pub columns: Vec<Pick>,
    /// The published figures by row and column, with `nan` where there is none.
    #[serde(default)]
    pub published: Vec<Vec<Figure>>,
    pub decimals: Option<usize>,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(untagged)]
pub enum Figure {
    Number(f64),
    Text(String),
}

impl Figure {
    pub fn shown(&self) -> Option<String> {
        match self {
            Self::Number(number) if number.is_nan() => None,
            Self::Number(number) => Some(number.to_string()),
            Self::Text(text) => Some(text.clone()),
        }
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plot {
    pub name: String,
    pub title: String,
    /// The runs to plot. The pick's statistic names the curve.
    #[serde(default)]
    pub of: Pick,
    pub series: Vec<Pick>,
    pub x: String,
    pub y: String,
    #[serde(default)]
    pub log: bool,
    /// For each series, its published points as x and y.
    #[serde(default)]
    pub published: Vec<Vec<[f64; 2]>>,
    #[serde(default)]
    pub caption: String,
}

/// Why some cells are far from the published figures, or what has been ruled out.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reason {
    /// The reason applies to a cell that matches any of these picks: the cell must have all the
    /// pick's tags, and the pick's statistic if it names one.
    pub cells: Vec<Pick>,
    pub text: String,
}

impl Reason {
    pub fn covers(&self, cell: &Pick) -> bool {
        self.cells.iter().any(|own| {
            let has_tags = own.tags.iter().all(|tag| cell.tags.contains(tag));
            has_tags && own.statistic.as_deref().is_none_or(|name| name == cell.statistic())
        })
    }
}

/// A statement to test. It says either that a measure is lower for every pick in `lower` than for
/// every pick in `than`, or that the measure's mean is `at-most` or `at-least` some bound.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Claim {
    pub text: String,
    #[serde(default)]
    pub of: Pick,
    /// The claim must hold separately for each of these picks.
    #[serde(default)]
    pub each: Vec<Pick>,
    #[serde(default, deserialize_with = "one_or_several")]
    pub lower: Vec<Pick>,
    #[serde(default)]
    pub than: Vec<Pick>,
    /// The values of the `than` runs are multiplied by this factor before they are compared.
    pub factor: Option<f64>,
    pub at_most: Option<f64>,
    pub at_least: Option<f64>,
    /// This is false if the paper's data are unavailable, so that our runs use substitute
    /// instances.
    #[serde(default = "yes")]
    pub testable: bool,
    /// An explanation of the verdict.
    #[serde(default)]
    pub reason: String,
}

fn one_or_several<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Pick>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a pick of runs, or a list of them")]
    enum Picks {
        One(Pick),
        Several(Vec<Pick>),
    }
    Ok(match Picks::deserialize(deserializer)? {
        Picks::One(pick) => vec![pick],
        Picks::Several(picks) => picks,
    })
}

fn yes() -> bool {
    true
}
