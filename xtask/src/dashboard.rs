//! `dashboard`: one self-contained page of quality and time by commit.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::campaign::record::{self, Record};
use crate::plot::{Chart, Series, escape};
use crate::project;
use crate::regress::{Case, Cases};
use crate::report::results::percent_above;
use crate::report::statistics::mean;

const STYLE: &str = "body{font:15px/1.5 sans-serif;color:#222;max-width:1480px;margin:2em auto;padding:0 1em}\
    svg{max-width:100%}table{border-collapse:collapse}td,th{text-align:left;padding:.25em 1.2em .25em 0;\
    border-bottom:1px solid #ddd}.worse{color:#c00;font-weight:bold}";

#[derive(Debug, clap::Args)]
pub struct Dashboard {
    /// The records that `regress --history` has gathered [default: the baseline alone]
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    /// The page [default: target/dashboard/index.html]
    #[arg(long, value_name = "FILE.html")]
    out: Option<PathBuf>,
}

impl Dashboard {
    pub fn run(self) -> Result<()> {
        let history = self.history.unwrap_or_else(|| project::root().join("data/regress.jsonl"));
        let out = self.out.unwrap_or_else(|| project::root().join("target/dashboard/index.html"));
        let records = record::read(&history)?;
        ensure!(!records.is_empty(), "{} holds no records", history.display());
        project::write_atomically(&std::path::absolute(&out)?, page(&records).as_bytes())?;
        println!("the dashboard is {}", out.display());
        Ok(())
    }
}

/// One commit's newest run.
struct Point<'a> {
    last: &'a Record,
    cases: Cases,
    /// The cases that are worse than at the commit before.
    worse: Vec<String>,
}

fn points(records: &[Record]) -> Vec<Point<'_>> {
    let mut points: Vec<Point<'_>> = Vec::new();
    for run in records.chunk_by(|a, b| a.commit == b.commit) {
        let mut seen = BTreeSet::new();
        let cases = Case::gather(run.iter().rev().filter(|record| seen.insert(record.job.key())));
        let before = |name: &String| points.last()?.cases.get(name);
        let worse = cases
            .iter()
            .filter(|(name, case)| before(name).is_some_and(|before| case.is_worse_than(before)));
        points.push(Point {
            last: &run[run.len() - 1],
            worse: worse.map(|(name, _)| name.clone()).collect(),
            cases,
        });
    }
    points
}

fn page(records: &[Record]) -> String {
    let points = points(records);
    let mut html = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>tsp by commit</title>\n<style>{STYLE}</style>\n<h1>Quality and time by commit</h1>\n\
         <p>Means over fixed seeds on generated instances. A red ring marks a case whose length or work grew past its \
         tolerance since the commit before. Times are shown but not judged, since they depend on the machine.</p>\n"
    );
    let experiments: BTreeSet<&str> =
        records.iter().map(|record| record.job.experiment.as_str()).collect();
    for experiment in experiments {
        html += &format!("<h2>{}</h2>\n", escape(experiment));
        html.extend(charts(&points, experiment).map(|chart| chart.to_svg()));
    }
    html += "<h2>Commits</h2>\n<table>\n<tr><th>commit<th>processor<th>regressions\n";
    for Point { last, worse, .. } in points.iter().rev() {
        let verdict = if worse.is_empty() {
            ">none".to_owned()
        } else {
            format!(" class=\"worse\">{}", escape(&worse.join("; ")))
        };
        html += &format!("<tr><td>{}<td>{}<td{verdict}\n", escape(&last.commit), escape(&last.cpu));
    }
    html + "</table>\n</html>\n"
}

fn charts(points: &[Point<'_>], experiment: &str) -> [Chart; 2] {
    let x_names: Vec<String> =
        points.iter().map(|point| point.last.commit.chars().take(7).collect()).collect();
    let blank = |title: &str, y: &str| Chart {
        title: title.into(),
        x: "commit".into(),
        y: y.into(),
        x_names: x_names.clone(),
        ..Chart::default()
    };
    let (mut quality, mut time) = (
        blank("Length", "% above the best commit"),
        Chart { log_y: true, ..blank("Time", "seconds for one run") },
    );
    let all = points.iter().flat_map(|point| &point.cases);
    for name in all
        .filter(|(_, case)| case.experiment == experiment)
        .map(|(name, _)| name)
        .collect::<BTreeSet<_>>()
    {
        let history =
            || points.iter().enumerate().filter_map(|(x, point)| Some((x, point.cases.get(name)?)));
        let best = history().map(|(_, case)| mean(&case.lengths)).fold(f64::MAX, f64::min);
        let excess =
            |(x, case): (usize, &Case)| (x as f64, percent_above(mean(&case.lengths), best));
        quality.series.push(Series::new(name, history().map(excess)));
        quality
            .alarms
            .extend(history().filter(|&(x, _)| points[x].worse.contains(name)).map(excess));
        time.series
            .push(Series::new(name, history().map(|(x, case)| (x as f64, mean(&case.seconds)))));
    }
    [quality, time]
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
                record.outcome.length *=
                    if record.job.variant == ["eax"] && record.job.instance == "uniform" {
                        factor
                    } else {
                        1.0
                    };
            }
            records
        };
        let history = [at("one", 1.0), at("<two>", 1.01), at("three", 1.01)].concat();
        assert_eq!(
            points(&history).iter().map(|point| point.worse.join("")).collect::<Vec<_>>(),
            ["", "eax uniform", ""]
        );
        let page = page(&history);
        assert!(
            page.matches("stroke=\"#d00\"").count() == 1
                && !page.contains("<two>")
                && !page.contains("src=")
        );
    }
}
