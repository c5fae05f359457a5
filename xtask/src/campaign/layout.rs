//! How a suite asks for its tables, plots and claims.

use serde::{Deserialize, Deserializer};

/// Some runs and perhaps a statistic of them, written `label: tag + tag = statistic`.
///
/// The runs are those with all the tags. Without a label, the tags are the label. An empty statistic
/// marks figures that are only quoted.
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
    /// The runs with all the `tags`.
    pub fn tagged(tags: &[String]) -> Self {
        Self { label: tags.join(", "), tags: tags.to_vec(), statistic: None }
    }

    /// The runs that both pick, with the statistic of `other` if it has one.
    pub fn and(&self, other: &Self) -> Self {
        let statistic = other.statistic.clone().or_else(|| self.statistic.clone());
        Self { label: other.label.clone(), tags: [&self.tags[..], &other.tags].concat(), statistic }
    }

    pub fn statistic(&self) -> &str {
        self.statistic.as_deref().unwrap_or("gap")
    }
}

/// A cell has the runs that `of`, its row and its column all pick.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub title: String,
    /// How the runs differ from the paper's.
    #[serde(default)]
    pub protocol: String,
    /// Whether it shows other readings beside published figures that another table is judged by.
    #[serde(default)]
    pub extra: bool,
    #[serde(default)]
    pub of: Pick,
    pub rows: Vec<Pick>,
    pub columns: Vec<Pick>,
    /// By row and column, with `nan` where there is none.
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
    /// Its statistic names the curve.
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
    /// It holds for a cell that has all the tags of one of these, and its statistic if it has one.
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

/// That a measure is `lower` for each set of runs `than` for each set of others, or is `at-most` or
/// `at-least` a bound.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Claim {
    pub text: String,
    #[serde(default)]
    pub of: Pick,
    /// It must hold for each of these by itself.
    #[serde(default)]
    pub each: Vec<Pick>,
    #[serde(default, deserialize_with = "one_or_several")]
    pub lower: Vec<Pick>,
    #[serde(default)]
    pub than: Vec<Pick>,
    /// What the others' values are multiplied by.
    pub factor: Option<f64>,
    pub at_most: Option<f64>,
    pub at_least: Option<f64>,
    /// False if the paper's data are not to be had, so that the runs only stand in for them.
    #[serde(default = "yes")]
    pub testable: bool,
    /// What lies behind the verdict.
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
