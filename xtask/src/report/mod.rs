//! `tables`: pages and plots from records.

mod claims;
pub mod layout;
pub mod results;
pub mod statistics;
mod tables;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use self::claims::Verdict;
use self::results::Results;
use crate::campaign::plan::plan;
use crate::campaign::store::Store;
use crate::campaign::suite::{PAPERS, Size, Suite};
use crate::markdown::Table;
use crate::plot::{Chart, Series};
use crate::project::{self, write_atomically};

const MOST_MISSING_NAMED: usize = 50;

#[derive(Debug, clap::Args)]
pub struct Tables {
    /// The folder that holds `records`, and gets the pages [default: docs/results]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Tables {
    pub fn run(self) -> Result<()> {
        write(&self.out.unwrap_or_else(|| project::root().join("docs/results")), None)
    }
}

/// Writes a page for each suite that has records in `out`, from its largest size, and an index.
pub fn write(out: &Path, just_run: Option<Size>) -> Result<()> {
    let store = Store::new(out);
    let largest: BTreeMap<String, Size> = store.contents().into_keys().collect();
    let mut suites: Vec<_> = largest.into_iter().collect();
    ensure!(!suites.is_empty(), "there are no records in {}", out.join("records").display());
    suites.sort_by_key(|(name, _)| PAPERS.iter().position(|paper| paper == name));
    let mut index = Table::new([
        "suite",
        "size",
        "runs",
        "claims reproduced",
        "not reproduced",
        "inconclusive",
    ]);
    for (name, size) in suites {
        if just_run.is_some_and(|just_run| just_run != size) {
            eprintln!(
                "{name}: the page shows the {} size, whose records are here too",
                size.name()
            );
        }
        let suite = store.suite(&name)?;
        layout::check(&suite)?;
        let (planned, records) = (plan(&suite, size)?, store.records(&name, size)?);
        let results = Results::new(&planned, &records);
        let verdicts = write_page(&suite, size, &results, out)?;
        let made = results.runs.iter().filter(|(_, record)| record.is_some()).count();
        let counts = [Verdict::Reproduced, Verdict::NotReproduced, Verdict::Inconclusive]
            .map(|verdict| verdicts.iter().filter(|&&other| other == verdict).count().to_string());
        let link = format!("[{}]({name}.md)", title(&suite));
        index.row(
            [link, size.name().to_owned(), format!("{made} of {}", planned.len())]
                .into_iter()
                .chain(counts),
        );
    }
    let page = format!(
        "# Results\n\n`cargo xtask tables` writes these pages from the files in `records`.\n\n{index}"
    );
    write_atomically(&out.join("README.md"), page.as_bytes())?;
    println!("the pages are in {}", out.display());
    Ok(())
}

fn title(suite: &Suite) -> &str {
    if suite.title.is_empty() { &suite.name } else { &suite.title }
}

fn write_page(
    suite: &Suite,
    size: Size,
    results: &Results<'_>,
    out: &Path,
) -> Result<Vec<Verdict>> {
    let mut page = format!("# {}\n", title(suite));
    let judged: Vec<_> = suite.claims.iter().map(|claim| claims::judge(claim, results)).collect();
    if !judged.is_empty() {
        page += "\n## Claims\n\n| claim | verdict | evidence |\n| --- | --- | --- |\n";
        for (claim, (verdict, evidence)) in suite.claims.iter().zip(&judged) {
            writeln!(page, "| {} | **{}** | {evidence} |", claim.text, verdict.name())?;
        }
        page += "\nComparisons use a two-sided rank-sum test within each instance, at 5%. Where a claim has several,\n\
                 the weakest is shown. A gap is in percent above the optimum.\n";
    }
    page += "\n## Tables\n\n";
    if !suite.about.is_empty() {
        writeln!(page, "{}\n", suite.about.trim())?;
    }
    page += "Each cell has our mean ± one standard deviation, then any published figure *(in brackets)*.\n";
    let tables =
        if suite.tables.is_empty() { tables::plain_tables(results) } else { suite.tables.clone() };
    for table in &tables {
        write!(page, "\n{}", tables::render(table, results)?)?;
    }
    page += if suite.plots.is_empty() {
        ""
    } else {
        "\n## Plots\n\nEach line is the mean of its runs.\n"
    };
    for plot in &suite.plots {
        let file = format!("{}-{}.svg", suite.name, plot.name);
        write_atomically(&out.join(&file), chart(plot, results).to_svg().as_bytes())?;
        writeln!(page, "\n![{}]({file})", plot.title)?;
    }
    page += &provenance(suite, size, results);
    write_atomically(&out.join(format!("{}.md", suite.name)), page.as_bytes())?;
    Ok(judged.into_iter().map(|(verdict, _)| verdict).collect())
}

fn chart(plot: &layout::Plot, results: &Results<'_>) -> Chart {
    let mut instances = BTreeSet::new();
    let series = plot.series.iter().map(|series| {
        let (pick, mut values) = (plot.of.and(series), BTreeMap::<u64, Vec<f64>>::new());
        for record in results.records(&pick) {
            instances.insert(record.job.instance.as_str());
            results
                .curve(record, pick.statistic())
                .into_iter()
                .for_each(|(x, y)| values.entry(x).or_default().push(y));
        }
        let runs = values.values().map(Vec::len).max().unwrap_or(0);
        let complete = values.iter().filter(|(_, values)| values.len() == runs);
        Series::new(
            &series.label,
            complete.map(|(&x, values)| (x as f64, statistics::mean(values))),
        )
    });
    let series = series.collect();
    let title = format!("{} ({})", plot.title, Vec::from_iter(instances).join(", "));
    Chart {
        title,
        x: plot.x.clone(),
        y: plot.y.clone(),
        log_y: plot.log,
        series,
        ..Chart::default()
    }
}

/// Where the records come from, and which are missing.
fn provenance(suite: &Suite, size: Size, results: &Results<'_>) -> String {
    let records = || results.runs.iter().filter_map(|&(_, record)| record);
    let list = |values: BTreeSet<&str>| Vec::from_iter(values).join(", ");
    let (commits, processors) =
        (list(records().map(|r| &*r.commit).collect()), list(records().map(|r| &*r.cpu).collect()));
    let (count, seconds) =
        (records().count(), records().fold(0.0, |sum, record| sum + record.seconds));
    let mut text = format!(
        "\n## Records\n\n{count} runs of the {} size took {seconds:.0} s, each on one core.\n",
        size.name()
    );
    text += &format!("Commit: {commits}. Processor: {processors}.\n");
    let missing: Vec<_> = results
        .runs
        .iter()
        .filter(|(_, record)| record.is_none())
        .map(|(planned, _)| planned.job.name())
        .collect();
    if !missing.is_empty() {
        let mut list = format!("{} of {} runs are missing:\n\n", missing.len(), results.runs.len());
        missing.iter().take(MOST_MISSING_NAMED).for_each(|name| list += &format!("- {name}\n"));
        list += if missing.len() > MOST_MISSING_NAMED { "- and more\n" } else { "" };
        eprintln!("{}: {list}", suite.name);
        text += &format!(
            "\n{list}\nRun the campaign again to make them. {}\n",
            crate::tsplib::HOW_TO_SUPPLY
        );
    }
    text
}
