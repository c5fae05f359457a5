//! `tsp list`.

use std::collections::BTreeMap;

use tsp_solve::{
    Algorithm, Construction, CrossoverKind, LocalSearch, Metric, MutationKind, Representation,
    SelectionKind, Survival,
};

use crate::failure::Failure;
use crate::output::{print, print_json};

#[derive(Debug, clap::Args)]
pub struct List {
    /// Print the lists as a JSON object
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Entry {
    name: &'static str,
    summary: &'static str,
}

macro_rules! entries {
    ($type:ty) => {
        <$type>::ALL.iter().map(|it| Entry { name: it.name(), summary: it.summary() }).collect()
    };
}

impl List {
    pub fn run(self) -> Result<(), Failure> {
        let groups: [(&str, &str, Vec<Entry>); _] = [
            ("algorithms", "--algorithm", entries!(Algorithm)),
            ("constructions", "--init", entries!(Construction)),
            ("local_searches", "--local-search", entries!(LocalSearch)),
            ("crossovers", "--crossover", entries!(CrossoverKind)),
            ("mutations", "--mutation", entries!(MutationKind)),
            ("selections", "--selection", entries!(SelectionKind)),
            ("survivals", "--survival", entries!(Survival)),
            ("representations", "--representation", entries!(Representation)),
            ("metrics", "--metric", entries!(Metric)),
        ];
        if self.json {
            return print_json(&BTreeMap::from(groups.map(|(key, _, entries)| (key, entries))));
        }
        print(|sink| {
            for (index, (key, flag, entries)) in groups.iter().enumerate() {
                let gap = if index == 0 { "" } else { "\n" };
                writeln!(sink, "{gap}{} ({flag})", key.replace('_', " "))?;
                let width = entries.iter().map(|entry| entry.name.len()).max().unwrap_or(0);
                for Entry { name, summary } in entries {
                    writeln!(sink, "  {name:width$}  {summary}")?;
                }
            }
            Ok(())
        })
    }
}
