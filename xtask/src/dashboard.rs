//! The `dashboard` command writes a self-contained HTML page that charts tour length and running
//! time by commit.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::campaign::record::{self, Record};
use crate::plot::{Chart, Point, Series};
use crate::project;
use crate::regress::{Case, Cases};
use crate::statistics::{mean, percent_above};

const STYLE: &str = "body{font:15px/1.5 sans-serif;color:#222;max-width:1480px;margin:2em auto;padding:0 1em}\
    svg{max-width:100%;height:auto}table{border-collapse:collapse}td,th{text-align:left;padding:.25em 1.2em .25em 0;\
    border-bottom:1px solid #ddd}.worse{color:#c00;font-weight:bold}";

#[derive(Debug, clap::Args)]
pub struct Dashboard {
    /// The file written by `regress --history` [default: the baseline, data/regress.jsonl]
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    /// The HTML file to write [default: target/dashboard/index.html]
    #[arg(long, value_name = "FILE.html")]
    out: Option<PathBuf>,
}

impl Dashboard {
    pub fn run(self) -> Result<()> {
        let history = self.history.unwrap_or_else(|| project::root().join("data/regress.jsonl"));
        let out = self.out.unwrap_or_else(|| project::root().join("target/dashboard/index.html"));
        let records = record::read(&history)?;
        ensure!(!records.is_empty(), "{} contains no records", history.display());
        project::write_atomically(&std::path::absolute(&out)?, page(&records).as_bytes())?;
        println!("wrote the dashboard to {}", out.display());
        Ok(())
    }
}

/// One commit's newest run of `regress`.
struct Commit<'a> {
    /// The commit's last record, which supplies the hash and the processor's name.
    last: &'a Record,
    cases: Cases,
    /// The cases that are worse than they were at the previous commit.
    worse: Vec<String>,
}

fn commits(history: &[Record]) -> Vec<Commit<'_>> {
    let mut commits: Vec<Commit<'_>> = Vec::new();
    for records in history.chunk_by(|a, b| a.commit == b.commit) {
        let mut seen = BTreeSet::new();
        let newest = records.iter().rev().filter(|record| seen.insert(record.job.key()));
        let cases = Case::gather(newest);
        let mut worse = Vec::new();
        for (name, case) in &cases {
            if let Some(previous) = commits.last()
                && let Some(before) = previous.cases.get(name)
                && case.is_worse_than(before)
            {
                worse.push(name.clone());
            }
        }
        commits.push(Commit { last: &records[records.len() - 1], cases, worse });
    }
    commits
}

fn page(records: &[Record]) -> String {
    let commits = commits(records);
    let mut html = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>tsp by commit</title>\n<style>{STYLE}</style>\n<h1>Quality and time by commit</h1>\n\
         <p>Each point is a mean over fixed seeds on a generated instance. A red ring marks a case whose tour length or \
         number of evaluations grew by more than its \
         tolerance since the previous commit. Times are shown but not checked, because they depend on the machine.</p>\n"
    );
    let experiments: BTreeSet<&str> =
        records.iter().map(|record| record.job.experiment.as_str()).collect();
    for experiment in experiments {
        html += &format!("<h2>{}</h2>\n", escape(experiment));
        let names = case_names(&commits, experiment);
        html += &length_chart(&commits, &names).to_svg();
        html += &time_chart(&commits, &names).to_svg();
    }
    html += "<h2>Commits</h2>\n<table>\n<tr><th>commit<th>processor<th>regressions\n";
    for Commit { last, worse, .. } in commits.iter().rev() {
        let verdict = if worse.is_empty() {
            ">none".to_owned()
        } else {
            format!(" class=\"worse\">{}", escape(&worse.join("; ")))
        };
        html += &format!("<tr><td>{}<td>{}<td{verdict}\n", escape(&last.commit), escape(&last.cpu));
    }
    html + "</table>\n</html>\n"
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The cases that `experiment` has had at any commit.
fn case_names<'a>(commits: &'a [Commit<'_>], experiment: &str) -> BTreeSet<&'a String> {
    let all = commits.iter().flat_map(|commit| &commit.cases);
    all.filter(|(_, case)| case.experiment == experiment).map(|(name, _)| name).collect()
}

fn blank_chart(commits: &[Commit<'_>], title: &str, y: &str) -> Chart {
    let short_hash = |commit: &Commit<'_>| commit.last.commit.chars().take(7).collect();
    Chart {
        title: title.into(),
        x: "commit".into(),
        y: y.into(),
        x_names: commits.iter().map(short_hash).collect(),
        ..Chart::default()
    }
}

fn length_chart(commits: &[Commit<'_>], names: &BTreeSet<&String>) -> Chart {
    let mut chart = blank_chart(commits, "Length", "% above the best commit");
    for &name in names {
        let cases = commits.iter().filter_map(|commit| commit.cases.get(name));
        let best = cases.map(|case| mean(&case.lengths)).fold(f64::MAX, f64::min);
        let mut points = Vec::new();
        for (index, commit) in commits.iter().enumerate() {
            let Some(case) = commit.cases.get(name) else { continue };
            let point = Point { x: index as f64, y: percent_above(mean(&case.lengths), best) };
            points.push(point);
            if commit.worse.contains(name) {
                chart.alarms.push(point);
            }
        }
        chart.series.push(Series::new(name, points));
    }
    chart
}

fn time_chart(commits: &[Commit<'_>], names: &BTreeSet<&String>) -> Chart {
    let mut chart = Chart { log_y: true, ..blank_chart(commits, "Time", "seconds for one run") };
    for &name in names {
        let mut points = Vec::new();
        for (index, commit) in commits.iter().enumerate() {
            if let Some(case) = commit.cases.get(name) {
                points.push(Point { x: index as f64, y: mean(&case.seconds) });
            }
        }
        chart.series.push(Series::new(name, points));
    }
    chart
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_commit_that_got_worse_is_marked() {
        let baseline = record::read(&project::root().join("data/regress.jsonl")).unwrap();
        let at = |commit: &str, factor: f64| {
            let mut records = baseline.clone();
            for record in &mut records {
                record.commit = commit.to_owned();
                if record.job.variant == ["eax"] && record.job.instance == "uniform" {
                    record.outcome.length *= factor;
                }
            }
            records
        };
        let history = [at("one", 1.0), at("<two>", 1.01), at("three", 1.01)].concat();
        assert_eq!(
            commits(&history).iter().map(|commit| commit.worse.join("")).collect::<Vec<_>>(),
            ["", "eax uniform", ""]
        );
        let page = page(&history);
        assert_eq!(page.matches("stroke=\"#DD0000\"").count(), 1);
        assert!(!page.contains("<two>"), "names are escaped");
        assert!(!page.contains("src="), "the page loads nothing");
    }
}
