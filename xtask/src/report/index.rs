//! Writes the index page, which summarizes all suites.

use super::agreement::Agreement;
use super::claims::Verdict;
use crate::markdown::Table;

/// The index's summary of one suite.
pub struct Entry {
    pub link: String,
    pub is_comparison: bool,
    pub size: &'static str,
    pub runs_made: usize,
    pub runs_planned: usize,
    pub verdicts: Vec<Verdict>,
    pub agreement: Agreement,
    pub protocol: ProtocolShare,
}

/// How many of the runs in the paper's own protocol we have made.
pub struct ProtocolShare {
    pub made: usize,
    pub in_paper: usize,
}

pub fn render(entries: &[Entry]) -> String {
    let mut text =
        "# Results\n\n`cargo xtask tables` generates these pages from the recorded runs in the folder `records`.\n\
         The page `docs/experiments.md` defines the terms and explains how claims are tested.\n"
            .to_owned();
    let (comparisons, reproductions): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| entry.is_comparison);
    if !reproductions.is_empty() {
        text += &claims(&reproductions);
        text += &figures(&reproductions);
    }
    if !comparisons.is_empty() {
        text += "\n## Comparisons\n\nThese suites compare algorithms with each other, and do not reproduce a paper.\n\n";
        for Entry { link, size, runs_made, runs_planned, .. } in comparisons {
            text += &format!("- {link}: {runs_made} of {runs_planned} runs at the {size} size.\n");
        }
    }
    text
}

fn claims(entries: &[&Entry]) -> String {
    let headings = ["suite", "size", "runs"].into_iter().chain(Verdict::ALL.map(Verdict::name));
    let mut table = Table::new(headings);
    for Entry { link, size, runs_made, runs_planned, verdicts, .. } in entries {
        let counts = Verdict::ALL
            .map(|verdict| verdicts.iter().filter(|&&own| own == verdict).count().to_string());
        let runs = format!("{runs_made} of {runs_planned}");
        table.row([link.clone(), size.to_string(), runs].into_iter().chain(counts));
    }
    format!("\n## Claims\n\n{table}")
}

fn figures(entries: &[&Entry]) -> String {
    let mut table = Table::new([
        "suite",
        "runs of the paper's protocol made",
        "published figures rerun",
        "near",
        "far, explained",
        "far, unexplained",
    ]);
    for Entry { link, agreement, protocol, .. } in entries {
        table.row([
            link.clone(),
            share(protocol.made, protocol.in_paper),
            share(agreement.run(), agreement.run() + agreement.not_run),
            agreement.near.to_string(),
            agreement.explained.to_string(),
            agreement.unexplained.to_string(),
        ]);
    }
    format!(
        "\n## Figures\n\n{table}\n\
         Our figure is *near* if it is within a factor of two of the published figure, or within one point of a\n\
         published percentage. Otherwise it is *far*. Times, budgets and counts of optimal runs are not compared.\n\
         The paper's protocol consists of the runs at the full size, without the experiments that we added.\n\
         Where our runs are shorter than the paper's, the suite's page says so.\n"
    )
}

fn share(part: usize, whole: usize) -> String {
    match (100 * part).checked_div(whole) {
        Some(percent) => format!("{part} of {whole} ({percent}%)"),
        None => "none published".to_owned(),
    }
}
