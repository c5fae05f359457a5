//! The file formats in which a tour can be written.

use serde_json::{Value, json};

use crate::{cases, tsp};

/// Solves a case with `flags`, and returns the answer and the file `name`.
fn written(case: &str, flags: &str, name: &str) -> (Value, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(cases().join(case), folder.path().join(case)).unwrap();
    let answer = tsp(folder.path(), &format!("solve {case} --json {flags} {name}")).json();
    if !name.ends_with(".svg") {
        let open = if flags.contains("--open") { "--open" } else { "" };
        assert_eq!(
            tsp(folder.path(), &format!("eval {case} {name} --json {open}")).json()["length"],
            answer["length"]
        );
    }
    (answer, std::fs::read_to_string(folder.path().join(name)).unwrap())
}

#[test]
fn every_format_reads_back_as_the_same_tour() {
    for name in ["a.tour", "a.tsv", "a.json", "a.geojson"] {
        let (answer, _) = written("table-lat-lon.csv", "--open -o", name);
        assert_eq!(answer["labels"].as_array().unwrap().len(), 9);
    }
}

#[test]
fn labels_stay_text_in_a_spreadsheet_and_in_a_picture() {
    insta::assert_snapshot!(written("table-closed-roads.csv", "-o", "a.csv").1);
    let picture = written("table-spreadsheet.csv", "--plot", "a.svg").1;
    assert!(
        picture.contains(">&lt;b&gt;&amp;Co<")
            && picture.contains(">Mühle<")
            && !picture.contains("<b>")
    );
}

#[test]
fn a_route_is_cut_at_the_date_line() {
    let map: Value =
        serde_json::from_str(&written("table-date-line.csv", "-o", "a.geojson").1).unwrap();
    let route = &map["features"][0]["geometry"];
    assert_eq!(route["type"], json!("MultiLineString"));
    let lines: Vec<Vec<[f64; 2]>> = serde_json::from_value(route["coordinates"].clone()).unwrap();
    assert!(
        lines
            .iter()
            .flat_map(|line| line.windows(2))
            .all(|leg| (leg[0][0] - leg[1][0]).abs() < 10.0)
    );
}

#[test]
fn what_the_input_cannot_give_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (case, flags) in [
        ("table-xy.csv", "-o a.geojson"),
        ("table-mileage-chart.csv", "--plot a.svg"),
        ("table-xy.csv", "--plot a.png"),
    ] {
        std::fs::copy(cases().join(case), folder.path().join("in.csv")).unwrap();
        assert_eq!(tsp(folder.path(), &format!("solve in.csv {flags}")).code, Some(2));
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
