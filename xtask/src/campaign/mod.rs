//! Runs a suite of experiments and keeps a record of each run.
//!
//! - A *suite* is a file of experiments, and of the tables, plots and claims to make from them.
//! - An *experiment* has instances, a number of seeds, and *axes*, each a list of labelled settings.
//! - A *variant* is one choice from each axis.
//! - A *job* is one variant on one instance with one seed, and its *record* is the result of that run.
//! - A *probe* is what a run does: it solves the instance, or takes one of the papers' measurements.
//! - A *campaign* makes all of a suite's runs at one *size*: quick, default or full.
//! - A *shard* is one machine's share of a campaign.
//!
//! ```text
//! Suite --plan--> jobs --runner, probes--> records --> Store
//! ```

pub mod check;
pub mod instances;
pub mod layout;
pub mod plan;
mod probes;
pub mod record;
pub mod runner;
pub mod shard;
pub mod store;
pub mod suite;
