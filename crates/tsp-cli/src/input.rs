//! Reading the instance that a command names.

use std::path::Path;

use tsp_instance::{Input, Instance, Metric, Reader};

use crate::failure::Failure;
use crate::output::warn;

/// How to read an instance, where the file does not say or is to be overruled.
#[derive(Debug, Clone, Default, clap::Args, serde::Deserialize)]
#[command(next_help_heading = "Input")]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct InputOptions {
    /// Use this metric, not the file's: euclidean (not rounded), haversine, or a TSPLIB type
    #[arg(long, value_name = "NAME")]
    pub metric: Option<Metric>,
}

impl InputOptions {
    /// These options, with `defaults` for what they leave out.
    pub fn or(self, defaults: Self) -> Self {
        Self { metric: self.metric.or(defaults.metric) }
    }

    /// Reads `file`, or standard input for `-`, and passes on the warnings.
    pub fn read(&self, file: &Path) -> Result<Input, Failure> {
        let reader = self.metric.into_iter().fold(Reader::new(), Reader::metric);
        let input = if file == "-" {
            reader.read(std::io::stdin().lock()).map_err(|error| error.in_file("standard input"))?
        } else {
            reader.read_file(file)?
        };
        input.warnings().iter().for_each(warn);
        tracing::info!(cities = input.instance().city_count(), "read the instance");
        Ok(input)
    }
}

/// One line that says what was read.
pub fn describe(instance: &Instance) -> String {
    let name: String = instance.name().chars().filter(|c| !c.is_control()).collect();
    let mut parts = vec![count(instance.city_count(), "city", "cities")];
    parts.push(match instance.metric() {
        Some(metric) => metric.to_string(),
        None if instance.is_symmetric() => "symmetric table".to_owned(),
        None => "asymmetric table".to_owned(),
    });
    if !instance.fixed_edges().is_empty() {
        parts.push(count(instance.fixed_edges().edges().len(), "fixed edge", "fixed edges"));
    }
    if name.is_empty() { parts.join(", ") } else { format!("{name}: {}", parts.join(", ")) }
}

fn count(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
