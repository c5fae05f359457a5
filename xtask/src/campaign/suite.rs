//! A suite file says which runs to make and how to present them. `docs/experiments.md` describes
//! the format.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::layout::{Claim, Plot, Reason, Table};

const VERSION: u32 = 1;

/// The suites in `data/suites`, in the order of their pages.
pub const PAPERS: [&str; 6] = ["jog", "mitchell", "tsai", "whitley", "bechberger", "ours"];

pub type Values = serde_json::Map<String, serde_json::Value>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Size {
    Quick,
    Default,
    Full,
}

impl Size {
    pub const ALL: [Self; 3] = [Self::Quick, Self::Default, Self::Full];

    pub fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Default => "default",
            Self::Full => "full",
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Suite {
    version: u32,
    /// The file's stem, which names the records and the page.
    #[serde(skip)]
    pub name: String,
    #[serde(skip)]
    pub path: PathBuf,
    #[serde(default)]
    title: String,
    /// The opening paragraph of the page, which says which claims hold.
    #[serde(default)]
    pub summary: String,
    #[serde(default)]
    pub about: String,
    /// Whether the suite only compares algorithms, instead of reproducing a paper.
    #[serde(default)]
    pub comparison: bool,
    /// Named lists of instances. A group's name is also a tag of the runs on its instances.
    #[serde(default)]
    pub groups: BTreeMap<String, BySize<Vec<String>>>,
    /// Default settings for the runs on a group's instances. An experiment's settings override
    /// them.
    #[serde(default, rename = "group-settings")]
    pub group_settings: BTreeMap<String, Values>,
    /// Instances that are not in TSPLIB.
    #[serde(default)]
    pub instances: BTreeMap<String, OwnInstance>,
    #[serde(rename = "experiment")]
    pub experiments: Vec<Experiment>,
    #[serde(default, rename = "table")]
    pub tables: Vec<Table>,
    #[serde(default, rename = "plot")]
    pub plots: Vec<Plot>,
    #[serde(default, rename = "claim")]
    pub claims: Vec<Claim>,
    #[serde(default, rename = "reason")]
    pub reasons: Vec<Reason>,
}

/// One value, or one for each size.
#[derive(Debug, Clone, Deserialize)]
#[serde(untagged)]
pub enum BySize<T> {
    Each { quick: T, default: T, full: T },
    Same(T),
}

impl<T> BySize<T> {
    pub fn at(&self, size: Size) -> &T {
        match self {
            Self::Each { quick, default, full } => match size {
                Size::Quick => quick,
                Size::Default => default,
                Size::Full => full,
            },
            Self::Same(value) => value,
        }
    }
}

/// An instance that is read from a `file`, or generated from a `pattern` and a number of `cities`.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OwnInstance {
    /// The path is relative to the suite's folder.
    pub file: Option<PathBuf>,
    pub pattern: Option<tsp_instance::Pattern>,
    pub cities: Option<usize>,
    #[serde(default)]
    pub seed: u64,
    pub metric: Option<tsp_instance::Metric>,
    pub optimum: Option<f64>,
}

/// What a run does.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Probe {
    /// Solves the instance.
    #[default]
    Solve,
    /// Finds the best tour of the four constructions in Bechberger (2020).
    Constructions,
    /// Runs the composable GA, starting from all the distinct tours of those constructions.
    FromConstructions,
    /// Counts the edges of an optimal tour that children add and preserve.
    GoodEdges,
    /// Counts the parts into which GPX cuts two random local optima.
    Parts,
    /// Looks for an optimal tour's edges in the population of `gpx-ga`.
    GlobalEdges,
}

/// An experiment runs every variant on every instance with every seed.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Experiment {
    pub name: String,
    #[serde(default)]
    pub probe: Probe,
    /// Whether we added this experiment, so that it is not part of the paper's protocol.
    #[serde(default)]
    pub extra: bool,
    pub instances: BySize<Vec<String>>,
    pub runs: BySize<u64>,
    #[serde(default)]
    pub settings: Values,
    /// Settings for particular sizes. They override all other settings.
    #[serde(default)]
    pub sizes: BTreeMap<Size, Values>,
    /// Each choice is a `label` and some settings.
    #[serde(default)]
    pub axes: Vec<Vec<Values>>,
    #[serde(default)]
    pub stop_at_optimum: bool,
    /// The evaluation counts at which to record the best length.
    #[serde(default)]
    pub checkpoints: Vec<u64>,
    /// Whether to record the best length each time that it has fallen by 1%.
    #[serde(default)]
    pub improvements: bool,
}

impl Suite {
    pub fn built_in_path(name: &str) -> PathBuf {
        crate::project::root().join(format!("data/suites/{name}.toml"))
    }

    pub fn title(&self) -> &str {
        if self.title.is_empty() { &self.name } else { &self.title }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let parse = || -> Result<Self> {
            let suite: Self = toml::from_str(&std::fs::read_to_string(path)?)?;
            ensure!(
                suite.version == VERSION,
                "this release reads suites of version {VERSION} only"
            );
            let name = path.file_stem().unwrap_or_default().to_string_lossy().replace('.', "-");
            Ok(Self { name, path: path.to_owned(), ..suite })
        };
        parse().with_context(|| format!("cannot read the suite {}", path.display()))
    }
}
