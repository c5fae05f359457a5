//! Writes the page of one suite.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;

use super::agreement::Agreement;
use super::claims::Finding;
use super::results::Results;
use super::{charts, tables};
use crate::campaign::suite::{Size, Suite};
use crate::project::write_atomically;
use crate::tsplib::HOW_TO_SUPPLY;

/// The list of missing runs is cut off after about one screen.
const MAX_MISSING_RUNS_LISTED: usize = 50;

pub struct Page<'a> {
    pub suite: &'a Suite,
    pub size: Size,
    pub results: &'a Results<'a>,
    /// The finding for each of the suite's claims, in order.
    pub findings: &'a [Finding],
}

impl Page<'_> {
    /// Writes the page and its plots into the folder `out`. Returns how well its tables agree with
    /// the published figures.
    pub fn write(&self, out: &Path) -> Result<Agreement> {
        let mut text = format!("# {}\n", self.suite.title());
        text += &paragraph(&self.suite.summary);
        text += &self.claims();
        text += &self.reasons();
        let agreement = self.add_tables(&mut text)?;
        text += &self.write_plots(out)?;
        text += &self.provenance();
        if let Some(missing) = self.missing_runs() {
            eprintln!("{}: {missing}", self.suite.name);
            text += &format!("\n{missing}\nRun the campaign again to make them. {HOW_TO_SUPPLY}\n");
        }
        write_atomically(&out.join(format!("{}.md", self.suite.name)), text.as_bytes())?;
        Ok(agreement)
    }

    fn claims(&self) -> String {
        if self.findings.is_empty() {
            return String::new();
        }
        let mut text =
            "\n## Claims\n\n| claim | verdict | evidence |\n| --- | --- | --- |\n".to_owned();
        for (claim, Finding { verdict, evidence }) in self.suite.claims.iter().zip(self.findings) {
            text += &format!("| {} | **{}** | {evidence} |\n", claim.text, verdict.name());
        }
        text += "\nEach comparison is a two-sided rank-sum test at the 5% level. It compares only runs that have the same instance\n\
                 and the same other settings. A claim is reproduced only if all its tests hold. A gap is the percentage by\n\
                 which a tour is longer than the optimum.\n";
        for claim in self.suite.claims.iter().filter(|claim| !claim.reason.is_empty()) {
            text += &paragraph(&format!("**{}**\n{}", claim.text, claim.reason));
        }
        text
    }

    fn reasons(&self) -> String {
        if self.suite.reasons.is_empty() {
            return String::new();
        }
        let mut text = "\n## Where the figures differ\n".to_owned();
        for (number, reason) in (1..).zip(&self.suite.reasons) {
            text += &paragraph(&format!("**[{number}]** {}", reason.text.trim()));
        }
        text
    }

    fn add_tables(&self, text: &mut String) -> Result<Agreement> {
        let own = &self.suite.tables;
        let shown = if own.is_empty() { &tables::plain_tables(self.results) } else { own };
        let mut agreement = Agreement::default();
        let mut body = String::new();
        for table in shown {
            let rendered = tables::render(table, &self.suite.reasons, self.results)?;
            agreement += rendered.agreement;
            body += &format!("\n{}", rendered.text);
        }
        *text += "\n## Tables\n";
        *text += &paragraph(&self.suite.about);
        *text += "\nEach cell shows our mean ± one standard deviation, followed by the published figure *(in brackets)* if there is one.\n";
        if agreement.near < agreement.run() {
            *text += "A cell is marked if our figure is neither within a factor of two of the published one nor, for a percentage,\n\
                      within one point of it. The mark is the number of the explanation above, or **[?]** if we know of none.\n";
        }
        *text += &body;
        Ok(agreement)
    }

    /// Writes each plot's file, and returns the section that shows them.
    fn write_plots(&self, out: &Path) -> Result<String> {
        if self.suite.plots.is_empty() {
            return Ok(String::new());
        }
        let mut text = format!("\n## Plots\n\n{}\n", charts::LEGEND);
        for plot in &self.suite.plots {
            let file = format!("{}-{}.svg", self.suite.name, plot.name);
            let chart = charts::chart(plot, self.results);
            write_atomically(&out.join(&file), chart.to_svg().as_bytes())?;
            text += &format!("\n![{}]({file})\n", plot.title);
            text += &paragraph(&plot.caption);
        }
        Ok(text)
    }

    /// Returns the section that says where the records come from.
    fn provenance(&self) -> String {
        let mut commits = BTreeSet::new();
        let mut processors = BTreeSet::new();
        let mut seconds = 0.0;
        for record in self.results.all_records() {
            commits.insert(record.commit.as_str());
            processors.insert(record.cpu.as_str());
            seconds += record.seconds;
        }
        format!(
            "\n## Records\n\n{} runs at the {} size took {seconds:.0} s, each on one core.\n\
             Commit: {}. Processor: {}.\n",
            self.results.all_records().count(),
            self.size.name(),
            list(commits),
            list(processors),
        )
    }

    /// Lists the runs that have no record, or returns `None` if there are none.
    fn missing_runs(&self) -> Option<String> {
        let runs = &self.results.runs;
        let missing: Vec<_> = runs.iter().filter(|run| run.record.is_none()).collect();
        if missing.is_empty() {
            return None;
        }
        let mut text = format!("{} of {} runs are missing:\n\n", missing.len(), runs.len());
        for run in missing.iter().take(MAX_MISSING_RUNS_LISTED) {
            text += &format!("- {}\n", run.planned.job.name());
        }
        if missing.len() > MAX_MISSING_RUNS_LISTED {
            text += "- and more\n";
        }
        Some(text)
    }
}

/// Returns the `text` preceded by an empty line, or nothing if the text is empty.
fn paragraph(text: &str) -> String {
    match text.trim() {
        "" => String::new(),
        text => format!("\n{text}\n"),
    }
}

fn list(names: BTreeSet<&str>) -> String {
    Vec::from_iter(names).join(", ")
}
