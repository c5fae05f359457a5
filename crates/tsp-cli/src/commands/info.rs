//! `tsp info`.

use std::path::PathBuf;

use crate::failure::Failure;
use crate::input::{InputOptions, write_notes};
use crate::output::{print, print_json, printable};

#[derive(Debug, clap::Args)]
pub struct Info {
    /// The file with the instance, or `-` for standard input
    file: PathBuf,
    /// Print the description as a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputOptions,
}

impl Info {
    pub fn run(self) -> Result<(), Failure> {
        let input = self.input.read(&self.file)?;
        let instance = input.instance();
        let metric = instance.metric().map_or("EXPLICIT", |metric| metric.name());
        let fixed_edges = instance.fixed_edges().edges().len();
        if self.json {
            return print_json(&serde_json::json!({
                "name": instance.name(),
                "cities": instance.city_count(),
                "metric": metric,
                "symmetric": instance.is_symmetric(),
                "fixed_edges": fixed_edges,
                "notes": input.notes(),
            }));
        }
        let meaning = instance.metric().map_or("a table of distances", |metric| metric.summary());
        print(|sink| {
            if !instance.name().is_empty() {
                writeln!(sink, "name         {}", printable(instance.name()))?;
            }
            writeln!(sink, "cities       {}", instance.city_count())?;
            writeln!(sink, "metric       {metric} ({meaning})")?;
            writeln!(sink, "symmetric    {}", if instance.is_symmetric() { "yes" } else { "no" })?;
            writeln!(sink, "fixed edges  {fixed_edges}")?;
            write_notes(&input, "fixed edges  ".len(), sink)
        })
    }
}
