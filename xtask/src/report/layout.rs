//! How a suite asks for its tables, plots and claims.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::campaign::plan::plan;
use crate::campaign::suite::{Size, Suite};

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
        let (label, rest) =
            text.split_once(':').map_or((None, &*text), |(label, rest)| (Some(label), rest));
        let (tags, statistic) = rest
            .split_once('=')
            .map_or((rest, None), |(tags, it)| (tags, Some(it.trim().to_owned())));
        let tags: Vec<String> =
            tags.split('+').map(str::trim).filter(|tag| !tag.is_empty()).map(Into::into).collect();
        Self { label: label.map_or_else(|| tags.join(", "), Into::into), tags, statistic }
    }
}

impl Pick {
    /// The runs that both pick, with the statistic of `other` if it has one.
    pub fn and(&self, other: &Self) -> Self {
        let statistic = other.statistic.clone().or_else(|| self.statistic.clone());
        Self { label: other.label.clone(), tags: [&self.tags[..], &other.tags].concat(), statistic }
    }

    pub fn statistic(&self) -> &str {
        self.statistic.as_deref().unwrap_or("gap")
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub title: String,
    /// How the runs differ from the paper's.
    #[serde(default)]
    pub protocol: String,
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
            Self::Number(number) => (!number.is_nan()).then(|| number.to_string()),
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
}

/// That a measure is `lower` for some runs `than` for each set of others, or is `at-most` a bound.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Claim {
    pub text: String,
    #[serde(default)]
    pub of: Pick,
    pub lower: Option<Pick>,
    #[serde(default)]
    pub than: Vec<Pick>,
    pub at_most: Option<f64>,
}

/// Finds slips in the layout before any run is made.
pub fn check(suite: &Suite) -> Result<()> {
    let path = suite.path.display();
    let mut known = BTreeSet::new();
    for size in [Size::Quick, Size::Default, Size::Full] {
        plan(suite, size)?
            .iter()
            .for_each(|planned| known.extend(planned.tags().map(str::to_owned)));
    }
    let in_tables = suite
        .tables
        .iter()
        .flat_map(|table| [&table.of].into_iter().chain(&table.rows).chain(&table.columns));
    let in_plots = suite.plots.iter().flat_map(|plot| [&plot.of].into_iter().chain(&plot.series));
    let in_claims = suite
        .claims
        .iter()
        .flat_map(|claim| [&claim.of].into_iter().chain(&claim.lower).chain(&claim.than));
    for tag in in_tables.chain(in_plots).chain(in_claims).flat_map(|pick| &pick.tags) {
        ensure!(known.contains(tag), "{path}: no run has the tag `{tag}`");
    }
    for Table { title, rows, columns, published, .. } in &suite.tables {
        let fits =
            published.len() == rows.len() && published.iter().all(|row| row.len() == columns.len());
        ensure!(
            fits || published.is_empty(),
            "{path}: the published figures do not fit the table `{title}`"
        );
    }
    for Claim { text, lower, than, at_most, .. } in &suite.claims {
        let is_one_kind =
            lower.is_some() != than.is_empty() && lower.is_some() != at_most.is_some();
        ensure!(
            is_one_kind,
            "{path}: the claim `{text}` needs either `lower` and `than`, or `at-most`"
        );
    }
    for Plot { name, .. } in &suite.plots {
        ensure!(
            name.chars().all(|c| c.is_alphanumeric() || c == '-'),
            "{path}: `{name}` is no plain name for a file"
        );
    }
    Ok(())
}
