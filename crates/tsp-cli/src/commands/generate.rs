//! `tsp generate`.

use std::path::PathBuf;

use tsp_instance::{Pattern, tsplib};

use crate::failure::Failure;
use crate::output::{OutputFile, print, warn_of_extension};

#[derive(Debug, clap::Args)]
pub struct Generate {
    /// How the cities are placed: uniform, clustered or lattice
    kind: Pattern,
    /// The number of cities
    #[arg(value_name = "N")]
    cities: usize,
    /// The random seed. The same seed always gives the same instance
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write the instance to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Generate {
    pub fn run(self) -> Result<(), Failure> {
        let file = self.output.as_deref().map(OutputFile::new).transpose()?;
        if let Some(path) = &self.output {
            warn_of_extension(path, &["tsp"], "TSPLIB text, the only format that generate writes");
        }
        let instance = self.kind.generate(self.cities, self.seed)?;
        match file {
            Some(file) => file.write(|sink| tsplib::write_instance(&instance, sink)),
            None => print(|sink| tsplib::write_instance(&instance, sink)),
        }
    }
}
