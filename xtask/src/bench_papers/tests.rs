use std::fs;
use std::path::Path;

use clap::Parser;

use super::BenchPapers;
use crate::campaign::check::check;
use crate::campaign::plan::plan;
use crate::campaign::record;
use crate::campaign::store::Store;
use crate::campaign::suite::{PAPERS, Size, Suite};
use crate::report;

const SUITE: &str = r#"
version = 1
title = "Two starts"
summary = "A built start is better."
instances.small = { pattern = "uniform", cities = 30 }
instances.grid = { pattern = "lattice", cities = 36, optimum = 36000 }

[[experiment]]
name = "starts"
instances = ["small", "grid"]
runs = 5
settings = { algorithm = "ga", population = 10, evaluations-per-city = 10 }
checkpoints = [10, 100, 300]
axes = [[{ label = "random" }, { label = "built", init = "farthest-insertion" }]]

[[table]]
title = "Gap"
protocol = "Ten tours."
rows = ["small", "grid"]
columns = ["random", "built", "quoted: = "]
published = [[9.5, 1, 2.25], [nan, 0, nan]]

[[plot]]
name = "course"
title = "Gap by evaluations"
x = "evaluations"
y = "% above the best"
series = ["random", "built"]
published = [[[100, 150.0]], []]
caption = "The ring is made up."

[[claim]]
text = "A built start helps."
lower = "built"
than = ["random"]

[[claim]]
text = "A random start helps."
lower = "random"
than = ["built"]

[[claim]]
text = "A built start ends within 50%."
of = "built"
at-most = 50

[[claim]]
text = "On each instance, a built start ends at under a tenth of the gap."
each = ["small", "grid"]
lower = "built"
than = ["random"]
factor = 0.1
reason = "Ten tours are few."

[[claim]]
text = "A random start is often optimal."
of = "random = optimal"
at-least = 0.5

[[claim]]
text = "A built start beats one that was never published."
testable = false
lower = ["built"]
than = ["random"]

[[reason]]
cells = ["small + random"]
text = "The budget is short."
"#;

fn bench(folder: &Path, out: &str, flags: &[&str]) {
    fs::write(folder.join("mine.toml"), SUITE).unwrap();
    let [suite, out] = ["mine.toml", out].map(|name| folder.join(name).display().to_string());
    BenchPapers::parse_from(["bench-papers", "--suite", &suite, "--out", &out].iter().chain(flags))
        .run()
        .unwrap();
}

fn lengths(out: &Path) -> Vec<f64> {
    Store::new(out)
        .records("mine", Size::Default)
        .unwrap()
        .values()
        .map(|record| record.outcome.length)
        .collect()
}

#[test]
fn every_paper_plans_at_every_size_and_its_tables_name_runs_that_exist() {
    for name in PAPERS {
        let suite = Suite::read(&Suite::built_in_path(name)).unwrap();
        check(&suite).unwrap();
        let [quick, default, full] = Size::ALL.map(|size| plan(&suite, size).unwrap().len());
        assert!(0 < quick && quick < default && default <= full, "{name}");
    }
}

#[test]
fn a_campaign_resumes_after_a_partial_line_and_its_page_comes_from_the_records() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    let file = out.join("records/mine.default.jsonl");
    bench(folder.path(), "out", &[]);
    let whole = fs::read_to_string(&file).unwrap();
    let expected = lengths(&out);
    assert_eq!(expected.len(), 20);

    // Keep seven complete lines and the start of the eighth.
    let kept = whole.match_indices('\n').nth(6).unwrap().0 + 1;
    fs::write(&file, &whole[..kept + 25]).unwrap();
    report::write(&out, None).unwrap();
    assert!(fs::read_to_string(out.join("mine.md")).unwrap().contains("13 of 20 runs are missing"));
    bench(folder.path(), "out", &[]);
    assert_eq!(lengths(&out), expected);
    assert!(fs::read_to_string(&file).unwrap().starts_with(&whole[..kept]));

    let pages = || {
        ["mine.md", "mine-course.svg", "README.md"]
            .map(|name| fs::read_to_string(out.join(name)).unwrap())
    };
    let written = pages();
    fs::remove_file(out.join("mine.md")).unwrap();
    fs::remove_file(folder.path().join("mine.toml")).unwrap();
    report::write(&out, None).unwrap();
    assert_eq!(pages(), written);
    insta::assert_snapshot!(written[0].rsplit_once("## Records").unwrap().0);
}

#[test]
fn three_shards_give_the_lengths_of_one_run() {
    let folder = tempfile::tempdir().unwrap();
    bench(folder.path(), "whole", &[]);
    for shard in ["1/3", "2/3", "3/3"] {
        bench(folder.path(), "shards", &["--shard", shard]);
    }
    let files = Store::new(&folder.path().join("shards")).contents().into_values().flatten();
    let mut counts: Vec<_> =
        files.map(|file| fs::read_to_string(file).unwrap().lines().count()).collect();
    counts.sort_unstable();
    assert_eq!(counts, [6, 7, 7]);
    assert_eq!(lengths(&folder.path().join("shards")), lengths(&folder.path().join("whole")));
}

#[test]
fn a_damaged_or_newer_record_is_an_error_that_names_its_line() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (text, message) in [
        ("\n{\"version\":2}\n", "line 2: this release reads records of version 1 only"),
        ("{oops\n", "line 1"),
    ] {
        fs::write(&file, text).unwrap();
        assert!(format!("{:#}", record::read(file.path()).unwrap_err()).contains(message));
    }
}

#[test]
fn a_claim_shows_its_weakest_test_and_the_index_counts_the_cells() {
    const CLAIMS: &str = r#"
version = 1
groups.all = ["a"]
group-settings.all = { evaluations = 200 }
instances.a = { pattern = "uniform", cities = 40 }

[[experiment]]
name = "starts"
instances = ["all"]
runs = { quick = 1, default = 8, full = 32 }
settings = { algorithm = "ga", population = 10 }
axes = [[
  { label = "searched", local-search = "lk" },
  { label = "random" },
  { label = "some", local-search = "two-opt", evaluations = 10 },
]]

[[claim]]
text = "A local search helps."
lower = ["searched", "some"]
than = ["random", "some"]

[[table]]
title = "Evaluations"
rows = ["searched", "random"]
columns = ["= generations", "= gap"]
published = [[19, 50], [100, 0]]

[[reason]]
cells = ["random = gap"]
text = "It has no local search."
"#;
    let folder = tempfile::tempdir().unwrap();
    let [suite, out] = ["mine.toml", "out"].map(|name| folder.path().join(name));
    fs::write(&suite, CLAIMS).unwrap();
    let arguments = [Path::new("bench-papers"), "--suite".as_ref(), &suite, "--out".as_ref(), &out];
    BenchPapers::parse_from(arguments).run().unwrap();

    // The last of the claim's tests compares `some` with itself, so it cannot hold.
    let page = fs::read_to_string(out.join("mine.md")).unwrap();
    let claim = page.lines().find(|line| line.contains("A local search helps.")).unwrap();
    assert!(claim.contains("**undecided**") && claim.ends_with("p = 1.000 |"), "{claim}");
    let index = fs::read_to_string(out.join("README.md")).unwrap();
    assert!(index.contains("| 24 of 96 (25%) | 4 of 4 (100%) | 1 | 1 | 2 |"), "{index}");
}
