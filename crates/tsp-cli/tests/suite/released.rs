//! The flags, settings keys and JSON fields of release 9dded15. Later releases keep them all.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::files::with_instance;
use crate::{cases, tsp};

/// Options of `solve` that go together, without their dashes. `--resume` needs the run before it.
const SEARCH_OPTIONS: [&str; 8] = [
    "algorithm=ga seed=3 threads=1 generations=3 evaluations=900 stall=9 target=1 init=greedy \
     local-search=two-opt population=6 children=2 selection=tournament tournament-size=2 \
     mutation=swap mutation-rate=0.5 mutations=2 survival=truncation",
    "algorithm=ga generations=3 crossover=opx representation=ordinal",
    "algorithm=hga generations=3 crossover-share=0.5 two-opt-share=0.25 or-opt-share=0.25",
    "algorithm=cleanup-ga generations=3 cleanup=false",
    "open start=2 end=5 bound prove time-limit=600",
    "output=a.tour trace=a.csv plot=a.svg checkpoint=a.save checkpoint-interval=5",
    "resume=a.save",
    "initial-tour=a.tour",
];

/// The options that say how to read a file, each with a file that they suit.
const INPUT_OPTIONS: [(&str, &str); 4] = [
    ("points.csv", "x-column=a y-column=b z-column=c label-column=who id-column=key"),
    ("points.csv", "lat-column=a lon-column=b metric=haversine header=yes decimal-mark=point"),
    ("edges.csv", "from-column=a to-column=b cost=c directed=no revisit"),
    ("book.xlsx", "sheet=1"),
];

fn with_inputs() -> TempDir {
    let folder = with_instance(12);
    let points = "key,who,a,b,c\n7,Mill,50.1,8.2,1\n8,Pier,50.3,8.4,2\n9,Inn,50.2,8.1,5\n";
    fs::write(folder.path().join("points.csv"), points).unwrap();
    let edges = "a,b,c\nMill,Pier,4\nMill,Inn,3\nMill,Forge,5\n";
    fs::write(folder.path().join("edges.csv"), edges).unwrap();
    fs::copy(cases().join("form-workbook.xlsx"), folder.path().join("book.xlsx")).unwrap();
    folder
}

fn as_flags(options: &str) -> String {
    options.split(' ').map(|option| format!(" --{option}")).collect()
}

/// The lines of a settings file, with `spell` to write each value.
fn as_keys(options: &str, spell: fn(&str) -> String) -> String {
    let line = |option: &str| match option.split_once('=') {
        Some((key, value)) => format!("{key} = {}\n", spell(value)),
        None => format!("{option} = true\n"),
    };
    options.split(' ').map(line).collect()
}

fn quoted(value: &str) -> String {
    format!("{value:?}")
}

fn quoted_if_text(value: &str) -> String {
    if value.parse::<toml::Value>().is_ok() { value.to_owned() } else { quoted(value) }
}

fn assert_same_tour(folder: &TempDir, file: &str, flags: &str, settings: &str) {
    fs::write(folder.path().join("s.toml"), format!("version = 1\n{settings}")).unwrap();
    let [by_flags, by_file] = [flags, "--config s.toml"]
        .map(|options| tsp(folder.path(), &format!("solve {file} --json {options}")).json());
    assert_eq!(by_flags["tour"], by_file["tour"], "{flags}");
    assert_eq!(by_flags["length"], by_file["length"], "{flags}");
}

#[test]
fn every_search_option_is_a_flag_and_a_key() {
    let folder = with_instance(12);
    for options in SEARCH_OPTIONS {
        assert_same_tour(&folder, "a.tsp", &as_flags(options), &as_keys(options, quoted_if_text));
    }
}

#[test]
fn every_input_option_is_a_key_and_a_flag_of_each_command_that_reads() {
    let folder = with_inputs();
    for (file, options) in INPUT_OPTIONS {
        let flags = as_flags(options);
        assert_same_tour(&folder, file, &flags, &format!("[input]\n{}", as_keys(options, quoted)));
        let run = |command: &str| tsp(folder.path(), &format!("{command} --json {flags}")).json();
        let length = run(&format!("solve {file} -o a.tour"))["length"].clone();
        let measured = run(&format!("eval {file} a.tour"));
        assert_eq!(measured["length"], length, "{flags}");
        assert_eq!(run(&format!("info {file}"))["cities"], measured["cities"], "{flags}");
    }
}

/// `cluster.rs` has `--mpi`.
#[test]
fn the_other_flags_and_commands_are_accepted() {
    let folder = with_inputs();
    let shells = ["bash", "elvish", "fish", "powershell", "zsh"];
    let completions = shells.map(|shell| format!("completions {shell}"));
    let others = [
        "--help",
        "-h",
        "--version",
        "-V",
        "help solve",
        "-v list --verbose",
        "generate clustered 9 --seed 2 --output b.tsp",
        "generate lattice 9 -o b.tsp",
        "solve b.tsp --open -vv -o b.tour",
        "eval b.tsp b.tour --open",
        "info edges.csv --from-column 1 --to-column 2 --cost c --directed",
    ];
    for arguments in others.into_iter().chain(completions.iter().map(String::as_str)) {
        let outcome = tsp(folder.path(), arguments);
        assert_eq!(outcome.code, Some(0), "{arguments}: {}", outcome.stderr);
    }
}

/// `fields` has the path to each field, by the kind of value that it holds.
fn assert_fields(object: &Value, fields: &[(&str, &str)]) {
    for (kind, paths) in fields {
        for path in paths.split(' ') {
            let found = match object.pointer(&format!("/{path}")) {
                Some(Value::Number(_)) => "number",
                Some(Value::String(_)) => "text",
                Some(Value::Bool(_)) => "bool",
                Some(Value::Array(_)) => "list",
                _ => "nothing",
            };
            assert_eq!(found, *kind, "{path} in {object}");
        }
    }
}

#[test]
fn every_json_field_is_there_with_its_type() {
    let folder = with_inputs();
    let run = |arguments: &str| tsp(folder.path(), &format!("{arguments} --json")).json();
    let read = |file: &str| -> Value {
        serde_json::from_slice(&fs::read(folder.path().join(file)).unwrap()).unwrap()
    };
    let places = "points.csv --lat-column a --lon-column b --label-column who --id-column key";
    for answer in [run(&format!("solve {places} --bound -o a.json")), read("a.json")] {
        let numbers = "length lower_bound seconds seed generations evaluations tour/0";
        let texts = "unit stop_reason algorithm labels/0";
        assert_fields(&answer, &[("number", numbers), ("text", texts), ("bool", "open")]);
    }
    let walk = run(&format!("solve edges.csv {}", as_flags(INPUT_OPTIONS[2].1)));
    assert_fields(&walk, &[("number", "walk/0"), ("text", "walk_labels/0")]);
    let proof = tsp(with_instance(30).path(), "solve a.tsp --metric euclidean --prove --json");
    assert_fields(&proof.json(), &[("number", "tolerance")]);

    run(&format!("solve {places} -o a.geojson"));
    let map = read("a.geojson");
    assert_fields(&map, &[("number", "tour/0")]);
    assert_fields(&map["features"][0]["properties"], &[("number", "length"), ("text", "unit")]);
    let stop = &map["features"][1]["properties"];
    assert_fields(stop, &[("number", "city order"), ("text", "label")]);

    assert_fields(&run(&format!("eval {places} a.json")), &[("number", "length cities")]);
    let info = run("info a.tsp");
    assert_fields(&info, &[("number", "cities fixed_edges"), ("text", "name metric")]);
    assert_fields(&info, &[("bool", "symmetric"), ("list", "notes")]);

    let list = run("list");
    let groups = "algorithms constructions local_searches crossovers mutations selections \
                  survivals representations metrics";
    for group in groups.split(' ') {
        assert_fields(&list[group][0], &[("text", "name summary")]);
    }
}
