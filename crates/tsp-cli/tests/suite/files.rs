//! What the command reads and writes, and that it loses nothing.

use std::fs;

use tempfile::TempDir;

use crate::{command, tsp, tsp_with_input};

pub fn with_instance(cities: usize) -> TempDir {
    let folder = TempDir::new().unwrap();
    assert_eq!(
        tsp(folder.path(), &format!("generate uniform {cities} --output a.tsp")).code,
        Some(0)
    );
    folder
}

#[test]
fn a_written_tour_has_the_reported_length_and_can_be_started_from() {
    let folder = with_instance(60);
    let run = |arguments: &str| tsp(folder.path(), arguments).json()["length"].clone();
    let length = run("solve a.tsp --json --output a.tour");
    assert_eq!(run("eval a.tsp a.tour --json"), length);
    assert_eq!(
        run(
            "solve a.tsp --json --algorithm local --local-search none --initial-tour a.tour -o a.tour"
        ),
        length
    );
    let piped = tsp_with_input(
        folder.path(),
        "solve - --json",
        &fs::read_to_string(folder.path().join("a.tsp")).unwrap(),
    );
    assert_eq!(piped.json()["length"], length);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn flags_win_over_the_settings_file_and_the_trace_has_each_generation() {
    let folder = with_instance(30);
    let settings = "version = 1\nalgorithm = \"ga\"\ncrossover = \"ox\"\ngenerations = 9\nseed = 3\nstart = 4\ntrace = \"t.csv\"\n[input]\nmetric = \"euclidean\"";
    fs::write(folder.path().join("s.toml"), settings).unwrap();
    let answer = tsp(folder.path(), "solve a.tsp --json --config s.toml --generations 5").json();
    let flags = "solve a.tsp --json --algorithm ga --crossover ox --generations 5 --seed 3 --start 4 --metric euclidean";
    assert_eq!(answer["tour"], tsp(folder.path(), flags).json()["tour"]);
    assert!(answer["length"].is_f64());
    let trace = fs::read_to_string(folder.path().join("t.csv")).unwrap();
    let rows: Vec<Vec<f64>> = trace
        .lines()
        .skip(1)
        .map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    assert_eq!(rows.iter().map(|row| row[0]).collect::<Vec<_>>(), [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]);
    assert!(rows.iter().all(|row| row[3] < row[4]) && rows[5][5] < rows[0][5]);
}

#[test]
fn an_output_never_replaces_the_input_and_is_checked_before_the_search() {
    let folder = with_instance(30);
    let before = fs::read(folder.path().join("a.tsp")).unwrap();
    // The target is out of reach, so a search would never end.
    for outputs in [
        "-o a.tsp",
        "-o ./a.tsp",
        "--trace a.tsp",
        "-o x.csv --trace x.csv",
        "-o absent/a.tour",
        "-o .",
    ] {
        assert_eq!(
            tsp(folder.path(), &format!("solve a.tsp --target 1 {outputs}")).code,
            Some(2),
            "{outputs}"
        );
    }
    assert_eq!(fs::read(folder.path().join("a.tsp")).unwrap(), before);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = command(&std::env::temp_dir(), "generate uniform 100000").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn a_dash_is_standard_output_and_has_it_alone() {
    let folder = with_instance(30);
    let run = |arguments: &str| tsp(folder.path(), arguments);
    let instance = fs::read_to_string(folder.path().join("a.tsp")).unwrap();
    assert_eq!(run("generate uniform 30 -o -").stdout, instance);

    let tour = run("solve a.tsp -o -");
    assert!(tour.stdout.starts_with("NAME") && tour.stdout.ends_with("EOF\n"));
    assert!(tour.stderr.contains("written to standard output"), "{}", tour.stderr);
    let measured = tsp_with_input(folder.path(), "eval a.tsp - --json", &tour.stdout);
    assert_eq!(measured.json()["length"], run("solve a.tsp -o - --json").json()["length"]);
    assert!(run("solve a.tsp --plot -").stdout.ends_with("</svg>\n"));
    let trace = run("solve a.tsp --trace -").stdout;
    assert!(trace.lines().count() > 1 && trace.lines().all(|row| row.split(',').count() == 6));

    for outputs in ["-o - --trace -", "--plot - --json"] {
        assert_eq!(run(&format!("solve a.tsp {outputs}")).code, Some(2), "{outputs}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn the_input_is_known_on_standard_input_and_under_another_name() {
    let folder = with_instance(30);
    let instance = folder.path().join("a.tsp");
    let before = fs::read(&instance).unwrap();
    fs::hard_link(&instance, folder.path().join("b.tsp")).unwrap();
    for arguments in ["solve - -o a.tsp", "solve - --checkpoint b.tsp", "solve a.tsp -o b.tsp"] {
        let mut command = command(folder.path(), arguments);
        let output = command.stdin(fs::File::open(&instance).unwrap()).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{arguments}");
    }
    assert_eq!(fs::read(&instance).unwrap(), before);
}

#[test]
fn a_doubt_about_a_table_names_the_flag_that_settles_it() {
    let folder = TempDir::new().unwrap();
    for (table, flags) in [
        ("x\ty\n1,234\t5\n0\t0\n", "--decimal-mark point"),
        ("a,b\n1,2\n3,4\n5,7\n", "--x-column a --y-column b"),
    ] {
        let refused = tsp_with_input(folder.path(), "info -", table);
        assert_eq!(refused.code, Some(2));
        assert!(refused.stderr.contains(flags.split(' ').next().unwrap()), "{}", refused.stderr);
        assert_eq!(tsp_with_input(folder.path(), &format!("info - {flags}"), table).code, Some(0));
    }
}

#[test]
fn a_city_with_no_road_out_and_an_empty_label_is_named_by_its_number() {
    let table = r#"{"matrix": [[0, null, null], [1, 0, 1], [1, 1, 0]], "labels": ["", "b", "c"]}"#;
    let refused = tsp_with_input(TempDir::new().unwrap().path(), "solve -", table);
    assert_eq!(refused.stderr, "error: there is no tour: no road leads from city 1\n");
}

#[test]
fn a_repeated_command_keeps_each_earlier_checkpoint() {
    let folder = with_instance(30);
    let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
    let solve =
        |flags: &str| tsp(folder.path(), &format!("solve a.tsp --json --checkpoint {flags}"));
    let mut saved = Vec::new();
    for seed in 0..3 {
        let outcome = solve(&format!("a.save --seed {seed}"));
        assert_eq!(outcome.json()["seed"], seed);
        assert_eq!(outcome.stderr.contains(&format!("kept as a.save.{seed};")), seed > 0);
        saved.push(read("a.save"));
    }
    assert_eq!([read("a.save.1"), read("a.save.2")], saved[..2]);

    // A run that goes on from the checkpoint loses nothing by replacing it.
    assert_eq!(solve("a.save --resume ./a.save").stderr, "");
    // Several failing runs make only one backup between them, and it does not take the name of
    // another output.
    let latest = read("a.save");
    for _ in 0..2 {
        let failed = solve("a.save --resume a.save.1 --seed 7 -o a.save.3");
        assert_eq!(failed.code, Some(2));
        assert!(failed.stderr.contains("kept as a.save.4;"), "{}", failed.stderr);
    }
    assert_eq!(solve("a.save --resume a.save.1").json()["seed"], 0);
    assert_eq!(read("a.save.4"), latest);
}

#[test]
#[cfg(unix)]
fn a_checkpoint_that_cannot_be_kept_is_not_replaced() {
    let folder = with_instance(30);
    // This is the longest name that a file may have, so no number can be added to it.
    let name = "a".repeat(255);
    let arguments = format!("solve a.tsp --checkpoint {name} -o a.tour");
    fs::write(folder.path().join(&name), "earlier").unwrap();
    let outcome = tsp(folder.path(), &arguments);
    assert_eq!(outcome.code, Some(1), "{}", outcome.stderr);
    assert_eq!(fs::read(folder.path().join(&name)).unwrap(), b"earlier");
    assert!(folder.path().join("a.tour").exists());
}

#[test]
fn an_extension_that_does_not_fit_the_content_gets_a_warning() {
    let folder = with_instance(5);
    let said = |arguments: &str| {
        let outcome = tsp(folder.path(), arguments);
        assert_eq!(outcome.code, Some(0), "{}", outcome.stderr);
        outcome.stderr
    };
    assert!(said("solve a.tsp -o a.sol").contains("a.sol ends in .sol, but gets a TSPLIB tour"));
    assert_eq!(said("eval a.tsp a.sol"), "");
    assert!(said("solve a.tsp --trace a.json").contains("gets CSV"));
    assert!(said("generate uniform 5 -o b.csv").contains("gets TSPLIB"));
    for output in ["a.TOUR", "a.csv", "plain", "-"] {
        assert!(!said(&format!("solve a.tsp -o {output}")).contains("warning"), "{output}");
    }
}

#[test]
fn a_label_in_another_column_is_pointed_out() {
    let folder = TempDir::new().unwrap();
    let rows = "A1,Depot,Depot,0,0\nB2,Depot,Mill,3,0\nC3,Mill,Pier,3,4\n";
    for (header, column) in [("name,area,site,x,y\n", "site"), ("", "3")] {
        fs::write(folder.path().join("a.csv"), format!("{header}{rows}")).unwrap();
        let solve = "solve a.csv --json --x-column 4 --y-column 5 --start depot --end Depot";
        let refusal = tsp(folder.path(), solve).stderr.replace('`', "");
        assert!(refusal.contains(&format!("column {column} has it")), "{refusal}");
        assert!(refusal.contains("--label-column"), "{refusal}");
        let answer = tsp(folder.path(), &format!("{solve} --label-column {column}")).json();
        assert_eq!((&answer["open"], &answer["length"]), (&false.into(), &12.0.into()));
    }
}

#[test]
fn a_saved_route_outlives_the_sorting_of_its_sheet_and_says_that_it_is_open() {
    let folder = tempfile::tempdir().unwrap();
    let write = |rows: &str| fs::write(folder.path().join("a.csv"), format!("name,x,y\n{rows}"));
    write("c,0,0\na,300,0\nd,300,400\nb,600,400\n").unwrap();
    let run = |arguments: &str| tsp(folder.path(), arguments);
    assert_eq!(run("solve a.csv --open --json -o route.csv").json()["length"], 1000.0);
    write("a,300,0\nb,600,400\nc,0,0\nd,300,400\n").unwrap();
    for arguments in [
        "eval a.csv route.csv --open --json",
        "solve a.csv --open --json --algorithm local --local-search none --initial-tour route.csv",
    ] {
        let outcome = run(arguments);
        assert_eq!(outcome.json()["length"], 1000.0);
        assert!(outcome.stderr.contains("sorted") && !outcome.stderr.contains("add --open"));
    }
    assert!(run("eval a.csv route.csv").stderr.contains("add --open"));
}
