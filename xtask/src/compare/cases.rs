//! The list of cases, which is `data/compare.tsv`.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use clap::ValueEnum;

const LIST: &str = include_str!("../../../data/compare.tsv");

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Half {
    /// The cases on which constants and designs may be chosen
    Tuning,
    /// The cases that decide whether a change stays
    Judging,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Run to the best known length. Without one, the target is what the old build reaches with no flags.
    Target,
    /// Run with no flags.
    Default,
    /// Run for this long.
    Limit(Duration),
}

#[derive(Debug, Clone, Copy)]
pub struct Case {
    pub line: &'static str,
    pub half: Half,
    pub kind: &'static str,
    /// The instance, as `bench-peers` names one.
    pub instance: &'static str,
    pub task: Task,
    /// Flags for `tsp solve`, which follow the task in its cell.
    pub flags: &'static str,
}

impl Task {
    pub fn name(self) -> &'static str {
        match self {
            Self::Target => "target",
            Self::Default => "default",
            Self::Limit(_) => "limit",
        }
    }
}

impl Case {
    fn parse(line: &'static str) -> Result<Self> {
        let cells: Vec<&str> = line.split('\t').collect();
        let [half, kind, instance, task] = cells[..] else { bail!("expected four cells") };
        let (task, flags) = task.split_once(' ').unwrap_or((task, ""));
        let task = match task.split_once('=') {
            None if task == "target" => Task::Target,
            None if task == "default" => Task::Default,
            Some(("limit", seconds)) => Task::Limit(Duration::try_from_secs_f64(seconds.parse()?)?),
            _ => bail!("expected `target`, `default` or `limit=SECONDS`"),
        };
        let half = Half::from_str(half, false).map_err(|error| anyhow!(error))?;
        Ok(Self { line, half, kind, instance, task, flags })
    }

    pub fn has_words(&self, words: &[String]) -> bool {
        let cells = || self.line.split('\t');
        let is_in_line = |word: &String| {
            cells().chain(cells().flat_map(|it| it.split(['=', ':']))).any(|it| it == word)
        };
        words.iter().all(is_in_line)
    }

    /// The instance's name, with the `folder` before it if it is a file.
    pub fn locate(&self, folder: &Path) -> String {
        let is_file = self.instance.contains('.');
        if is_file {
            folder.join(self.instance).display().to_string()
        } else {
            self.instance.to_owned()
        }
    }
}

pub fn all() -> Result<Vec<Case>> {
    let lines = LIST.lines().filter(|line| !line.starts_with('#')).skip(1);
    lines.map(|line| Case::parse(line).with_context(|| format!("in the case `{line}`"))).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_halves_have_the_same_kinds_and_tasks_but_no_instance_in_common() {
        let cases = all().unwrap();
        let of = |half: Half| cases.iter().filter(move |case| case.half == half);
        let kinds =
            |half| of(half).map(|case| (case.kind, case.task.name())).collect::<BTreeSet<_>>();
        let names =
            |half| of(half).map(|it| it.instance.split('=').next()).collect::<BTreeSet<_>>();
        assert!(kinds(Half::Tuning).len() > 10);
        assert_eq!(kinds(Half::Tuning), kinds(Half::Judging));
        assert!(names(Half::Tuning).is_disjoint(&names(Half::Judging)));
    }
}
