//! `tsp eval`.

use std::path::PathBuf;

use tsp_instance::Reader;

use crate::failure::Failure;
use crate::input::InputOptions;
use crate::output::{print, print_json, warn};

#[derive(Debug, clap::Args)]
pub struct Eval {
    /// The file with the instance, or `-` for standard input
    file: PathBuf,
    /// The file with the tour, or `-` for standard input
    tour: PathBuf,
    /// Measure an open path: leave out the leg from the last city back to the first
    #[arg(long)]
    open: bool,
    /// Print the result as a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputOptions,
}

impl Eval {
    pub fn run(self) -> Result<(), Failure> {
        let input = &self.input.read(&self.file)?;
        let instance = input.instance();
        let route = if self.tour == *"-" {
            let route = Reader::read_route(input, std::io::stdin().lock());
            route.map_err(|error| error.in_file("standard input"))?
        } else {
            Reader::read_route_file(input, &self.tour)?
        };
        route.warnings.iter().for_each(warn);
        if route.is_open && !self.open {
            warn(
                "the route was saved as open, but this length includes the return to its first stop; \
                 to leave that out, add --open",
            );
        }
        let tour = route.tour;
        let mut legs = tour.edges().take(instance.city_count() - usize::from(self.open));
        if let Some((from, to)) = legs.find(|&(from, to)| instance.leg(from, to).is_none()) {
            let (from, to) = (instance.number(from), instance.number(to));
            let mut cause = format!("there is no road from city {from} to city {to}");
            if instance.could_allow_revisits() {
                cause += "; if the tour may pass through other cities, add --revisit";
            }
            return Err(Failure::BadInput(cause));
        }
        if let Some((a, b)) = instance.missing_fixed_edge(&tour) {
            let (a, b) = (instance.number(a), instance.number(b));
            warn(format_args!("the tour lacks the fixed edge from city {a} to city {b}"));
        }
        let length =
            if self.open { instance.path_length(tour.cities()) } else { instance.length(&tour) };
        if self.json {
            print_json(&serde_json::json!({ "length": length, "cities": instance.city_count() }))
        } else {
            print(|sink| writeln!(sink, "{length}"))
        }
    }
}
