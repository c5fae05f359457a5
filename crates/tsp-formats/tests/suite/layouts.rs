//! What surrounds the data of a table, and the choice between points, a matrix and edges.

use tsp_core::*;
use tsp_formats::*;

use crate::support::for_seeds;
use crate::tables::{read, warnings};

const NAMES: [&str; 6] = ["Depot", "Mill", "Pier", "Abbey", "Forge", "Quarry"];
const COSTS: [[i64; 6]; 6] = [
    [0, 933, 335, 41, 32, 36],
    [930, 0, 912, 400, 712, 231],
    [331, 917, 0, 792, 458, 971],
    [44, 405, 790, 0, 234, 789],
    [38, 716, 450, 239, 0, 948],
    [35, 230, 975, 780, 941, 0],
];
const POINTS: [[f64; 2]; 6] =
    [[14.1, 84.5], [75.8, 25.9], [49.5, 45.1], [64.8, 78.2], [10.1, 3.7], [82.9, 43.4]];

fn lines(line: impl Fn(usize) -> String) -> String {
    (0..6).map(|city| line(city) + "\n").collect()
}

fn costs(city: usize, separator: &str) -> String {
    COSTS[city].map(|cost| cost.to_string()).join(separator)
}

fn point(city: usize, separator: &str) -> String {
    POINTS[city].map(|value| value.to_string()).join(separator)
}

fn edges(edge: impl Fn(usize, usize) -> String) -> String {
    let pairs = (0..6).flat_map(|from| (0..6).map(move |to| (from, to)));
    pairs.filter(|(from, to)| from != to).map(|(from, to)| edge(from, to) + "\n").collect()
}

/// Checks that `text` has the `COSTS`, and returns the second city's label.
fn check_costs(reader: Reader, text: &str) -> Option<String> {
    let input = reader.read(text.as_bytes()).unwrap_or_else(|error| panic!("{text}{error}"));
    let instance = input.instance();
    assert_eq!(instance.city_count(), 6, "{text}");
    for (from, to, leg) in instance.roads() {
        assert_eq!(leg.as_f64(), COSTS[from as usize][to as usize] as f64, "{text}");
    }
    assert!(!instance.has_missing_roads(), "{text}");
    instance.label(1).map(str::to_owned)
}

#[test]
fn a_matrix_is_found_whatever_surrounds_it() {
    let bare = lines(|city| costs(city, " "));
    let names = lines(|city| NAMES[city].to_owned());
    let top = NAMES.join(",");
    let forms = [
        (format!("round\n6\n{bare}1650\n"), None),
        (format!("n = 6\n{bare}EOF\n"), None),
        (format!("{bare}1650\nFound by branch and bound\n"), None),
        (format!("Number of cities: 6\n{bare}\nOptimal tour: 1650\n-1\n"), None),
        (format!("6\n{names}{bare}"), Some("Mill")),
        (
            format!("round\n6\nCities:\n{}Costs:\n{bare}", names.replace("Mill", "Mill End")),
            Some("Mill End"),
        ),
        (
            lines(|city| format!("{},{city} High St,{}", NAMES[city], costs(city, ","))),
            Some("Mill"),
        ),
        (lines(|city| format!("{},{}", costs(city, ","), NAMES[city])), Some("Mill")),
        (
            format!(
                "id,name,{top}\n{}",
                lines(|it| format!("{it},{},{}", NAMES[it], costs(it, ",")))
            ),
            Some("Mill"),
        ),
        (
            lines(|city| {
                format!("{} {}", NAMES[city].replace("Mill", "Mill End"), costs(city, " "))
            }),
            Some("Mill End"),
        ),
        (format!("U,V,W,X,Y,Z\n{}", lines(|city| costs(city, ","))), Some("V")),
        (format!("from,to,lat,lon,a,b\n{}", lines(|city| costs(city, ","))), Some("to")),
        (
            format!(
                "||{}|\n|---|---|\n{}",
                NAMES.join("|"),
                lines(|it| format!("|{}|{}|", NAMES[it], costs(it, "|")))
            ),
            Some("Mill"),
        ),
        (
            format!(
                "[{}]",
                lines(|city| format!(
                    "[{} {}]",
                    COSTS[city][0],
                    COSTS[city][1..].iter().map(|it| format!("\n {it}")).collect::<String>()
                ))
            ),
            None,
        ),
        (
            format!(
                "int d[6][6] = {{\n{}}};",
                lines(|city| format!("{{{}}}, // a row", costs(city, ", ")))
            ),
            None,
        ),
        (
            format!(
                "array([{}], dtype=int32)",
                lines(|city| format!("[{}.],", costs(city, "., ")))
            ),
            None,
        ),
        (format!("D = [{}];", lines(|city| costs(city, " ") + ";").replace('\n', " ")), None),
        (format!("D = [\n{bare}]"), None),
        (
            format!("int n = 6;\n{{{}}}", lines(|city| format!("{{{}f}},", costs(city, "f, "))))
                .replace("{0f", "{INT_MAX"),
            None,
        ),
        (
            format!("[{}]", lines(|city| format!("[{}],", costs(city, ", "))))
                .replace("[0,", "[float('inf'),"),
            None,
        ),
        (
            format!(
                "[,1] [,2] [,3] [,4] [,5] [,6]\n{}",
                lines(|it| format!("[{},] {}", it + 1, costs(it, " ")))
            ),
            Some("[2,]"),
        ),
        (format!("6\n{}{bare}", lines(|city| format!("{city} {}", NAMES[city]))), Some("1 Mill")),
        (
            lines(|city| format!("{},{},{}", NAMES[city], 10_115 + 7 * city, costs(city, ","))),
            Some("Mill"),
        ),
        (lines(|city| costs(city, ",")) + "1650,,,,,\n", None),
        (format!("{bare}Tour: 0 1 2 3 4 5 0\n"), None),
        (format!("{bare}EOF\n1650\n"), None),
    ];
    for (text, label) in forms {
        assert_eq!(check_costs(Reader::new(), &text).as_deref(), label, "{text}");
        assert_eq!(warnings(&text), "", "{text}");
    }
}

#[test]
fn coordinates_beside_a_matrix_do_not_hide_it() {
    let top = "d0,d1,d2,d3,d4,d5";
    for text in [
        format!(
            "id,x,y,{top}\n{}",
            lines(|it| format!("{it},{},{}", point(it, ","), costs(it, ",")))
        ),
        format!(
            "{top},lat,lon,kg\n{}",
            lines(|it| format!("{},{},7", costs(it, ","), point(it, ",")))
        ),
    ] {
        check_costs(Reader::new(), &text);
        let input = read(&text).unwrap();
        assert_eq!(input.warnings()[0].choice(), Some(Choice::Layout), "{text}");
        let as_points = Reader::new().layout(Layout::Points).read(text.as_bytes()).unwrap();
        assert_eq!(as_points.instance().points().unwrap()[1][..2], POINTS[1]);
    }
}

#[test]
fn edges_are_found_whatever_surrounds_them() {
    let named = edges(|from, to| format!("{} {} {}", NAMES[from], NAMES[to], COSTS[from][to]));
    let numbered = edges(|from, to| format!("{from} {to} {}", COSTS[from][to]));
    let region = |city: usize| ["Upland", "Fenland"][city % 2];
    let with_regions = edges(|from, to| {
        format!("{},{},{},{},{}", NAMES[from], region(from), NAMES[to], region(to), COSTS[from][to])
    });
    for text in [
        format!("6\n{named}"),
        format!("30\n{named}END\n"),
        format!("6 30\n{named}"),
        format!("Towns 6\n{numbered}"),
        format!("6\n30\n{numbered}-1\n"),
        format!("6 30 1\n{numbered}"),
        format!("6 6 30\n{numbered}"),
        format!("6 30\n{numbered}-1 -1 -1\n"),
        format!("6,30\n{}END OF INPUT\n", named.replace(' ', ",")),
        format!(
            "from_state,from_city,to_state,to_city,km\n{}",
            edges(|from, to| format!(
                "{},{},{},{},{}",
                region(from),
                NAMES[from],
                region(to),
                NAMES[to],
                COSTS[from][to]
            ))
        ),
        with_regions,
    ] {
        check_costs(Reader::new(), &text);
    }
    assert!(warnings(&format!("6 31\n{named}")).contains("count 31 edges, but 30 follow"));
    assert!(read(&format!("7 30\n{named}")).unwrap_err().contains("count 7 cities, but 6 follow"));
}

#[test]
fn points_are_found_whatever_surrounds_them() {
    let spaced = |city: usize| NAMES[city].replace("Mill", "Old Mill End");
    let bare = lines(|city| point(city, " "));
    let forms = [
        (format!("{bare}EOF\n"), None),
        (format!("Stops of the week\n6\n{bare}245.8\n"), None),
        (format!("{bare}Best known: 245.8\n"), None),
        (format!("6\n{bare}-1 -1\n"), None),
        (format!("Stops 2024\nx y\n{bare}"), None),
        (format!("[{}]", lines(|city| format!("({}),", point(city, ", ")))), None),
        (lines(|city| format!("{} {}", spaced(city), point(city, " "))), Some("Old Mill End")),
        (
            lines(|city| format!("{city} {} {}", point(city, " "), spaced(city))),
            Some("Old Mill End"),
        ),
        (
            format!("name x y\n{}", lines(|it| format!("{} Road {}", NAMES[it], point(it, " ")))),
            Some("Mill Road"),
        ),
    ];
    for (text, label) in forms {
        assert_eq!(warnings(&text), "", "{text}");
        let instance = read(&text).unwrap().into_instance();
        assert_eq!(instance.points().unwrap(), POINTS.map(|[x, y]| [x, y, 0.0]), "{text}");
        assert_eq!(instance.label(1), label, "{text}");
    }
    assert!(warnings(&format!("{bare}245.8\n")).contains("line 7: this number is left out"));
    assert!(
        warnings("Depot 1.5 2.5\nPier 39 3.5 4.5\n").contains("`Pier 39` is taken for one name")
    );
}

#[test]
fn an_end_mark_of_several_numbers_is_no_city() {
    for text in [
        lines(|it| format!("{} {}", it + 1, point(it, " "))) + "0 0 0",
        lines(|it| point(it, " ")) + "-1 -1",
    ] {
        assert_eq!(read(&text).unwrap().instance().city_count(), 6);
        assert!(warnings(&text).contains("line 7: this row is left out as an end mark"));
    }
    let with_origin = lines(|city| point(city, " ")) + "0 0";
    assert_eq!(read(&with_origin).unwrap().instance().city_count(), 7);
}

#[test]
fn sorted_rows_find_their_columns() {
    let names = [
        "0,1,2,3,4,5",
        "dist0,dist1,dist2,dist3,dist4,dist5",
        "to_Depot,to_Mill,to_Pier,to_Abbey,to_Forge,to_Quarry",
    ];
    for top in names {
        let row = |city: usize| {
            format!("{city},{},{},{}", NAMES[city], point(city, ","), costs(city, ","))
        };
        let text = format!("id,name,x,y,{top}\n{}", lines(|place| row(5 - place)));
        let instance = Reader::new().header(true).read(text.as_bytes()).unwrap().into_instance();
        assert_eq!((instance.number(0), instance.label(0)), (5, Some("Quarry")), "{text}");
        assert_eq!(instance.cost(0, 4), COSTS[5][1], "{text}");
    }
    let three = read("x,y,d0,d1,d2\n1,2,0,5,7\n4,4,5,0,9\n8,1,7,9,0\n").unwrap();
    assert_eq!(three.instance().cost(1, 2), 9);
}

#[test]
fn a_count_tells_ids_from_the_first_column_of_a_triangle() {
    let instance = read("4\n1011\n1048 50\n1085 70 52\n1021 47 90 30\n").unwrap().into_instance();
    assert_eq!((instance.city_count(), instance.number(1), instance.cost(1, 2)), (4, 1048, 52));
}

#[test]
fn odd_diagonals_do_not_change_the_layout() {
    for text in [
        "INF,5,7,9\n5,INF,3,8\n7,3,INT_MAX,2\n9,8,2,INF\n",
        "1 5 9 7 8\n7 1 2 5 2\n2 7 1 10 7\n2 3 6 1 4\n2 8 9 4 1\n",
    ] {
        let instance = read(text).unwrap().into_instance();
        assert_eq!(
            (instance.city_count(), instance.cost(0, 1)),
            (text.lines().count(), 5),
            "{text}"
        );
    }
}

#[test]
fn a_row_that_is_cut_short_is_no_footer() {
    let named = lines(|city| format!("{},{}", NAMES[city], point(city, ",")));
    for text in [
        format!("x,y\n{}64.8", lines(|city| point(city, ","))),
        format!("name,x,y\n{named}Tower"),
        format!("name,x,y\n{named}End,,"),
    ] {
        assert!(read(&text).unwrap_err().starts_with("line 8: "), "{text}");
    }
}

#[test]
fn a_matrix_that_has_lost_a_row_is_refused_as_one() {
    let rows = |row: &dyn Fn(usize) -> String, lost: usize| -> String {
        (0..6).filter(|&city| city != lost).map(|city| row(city) + "\n").collect()
    };
    for lost in 0..6 {
        let bare = rows(&|city| costs(city, ","), lost);
        let named = rows(&|city| format!("{},{}", NAMES[city], costs(city, ",")), lost);
        let top = NAMES.join(",");
        for text in [format!(",{top}\n{named}"), named, format!("6\n{bare}")] {
            let error = read(&text).map(|input| input.notes().to_vec()).expect_err(&text);
            assert!(error.contains("row") && !error.contains("coordinates"), "{text}{error}");
        }
        for text in [format!("U,V,W,X,Y,Z\n{bare}"), bare] {
            match read(&text) {
                Ok(_) => {
                    assert!(lost == 0 && warnings(&text).contains("lost its first row"), "{text}")
                }
                Err(error) => assert!(error.contains("5 rows of 6 numbers"), "{error}"),
            }
        }
    }
}

#[test]
fn the_closest_layout_gives_the_reason() {
    let wrapped = lines(|city| costs(city, " ").replacen(' ', "\n", 1));
    for (text, reason) in [
        (format!("6\n{wrapped}"), "each of its rows must be on one line"),
        (
            lines(|it| costs(it, " ") + if it == 2 { " 7" } else { "" }),
            "line 3: the row has 7 numbers",
        ),
        ("a,x1,5\nb,x2,6\nc,x3,7\n".to_owned(), "no two columns have the same cities"),
        (
            "W,X,Y,Z,V\n0,5,7,9,4\n5,0,3,8,6\n9,8,2,0,7\n4,6,5,7,0\n".to_owned(),
            "line 4: a matrix must be square",
        ),
        ("0 5 7 9\n5 0 3 8\n9 8 2 0\n".to_owned(), "3 rows of 4 numbers"),
        ("4,6\nA,B,1\nA,C,2\nA,D,3\nB,C,4\nB,D,5\nC,D\n".to_owned(), "line 7: "),
        ("east,north\n1,2\n3,4\n".to_owned(), "no columns are called x and y"),
        ("name,kg\na,1\nb,2\n".to_owned(), "points need two columns of numbers"),
        ("[[0 5 2 ... 7]\n [5 0 1 ... 3]]".to_owned(), "in place of some numbers"),
        ("{{0, 5}, {5, 0}".to_owned(), "never closed"),
    ] {
        let error = read(&text).map(|input| input.notes().to_vec()).expect_err(&text);
        assert!(error.contains(reason), "{text}{error}");
    }
}

#[test]
fn the_layout_settles_what_the_cells_leave_open() {
    let text = "0,1,4\n1,0,2\n4,2,0\n";
    let read_as = |layout| Reader::new().layout(layout).read(text.as_bytes()).unwrap();
    assert_eq!(read_as(Layout::Points).instance().points().unwrap()[2], [4.0, 2.0, 0.0]);
    assert_eq!(read_as(Layout::Matrix).instance().cost(1, 2), 2);
    assert_eq!(read_as(Layout::Edges).instance().city_count(), 4);
    for (layout, note) in
        [(Layout::Points, "points"), (Layout::Matrix, "a matrix"), (Layout::Edges, "edges")]
    {
        assert!(read_as(layout).notes()[0].starts_with(note));
    }

    let headed = format!("x,y,z\n{text}");
    assert!(warnings(&headed).contains("taken for a matrix, but may be points"));
    let stated = Reader::new().layout(Layout::Matrix).read(headed.as_bytes()).unwrap();
    assert_eq!((stated.instance().label(2), stated.warnings()), (Some("z"), &[][..]));
    let clash = Reader::new().layout(Layout::Matrix).column(Column::X, "x").read(headed.as_bytes());
    assert!(clash.unwrap_err().to_string().contains("both a matrix and points"));
}

#[test]
fn a_matrix_of_durations_counts_in_seconds() {
    let text = ",a,b,c\na,0:00:00,1:05:30,0:02:00\nb,1:05:00,0:00:00,26:00:01\nc,0:02:10,0:00:09,0:00:00\n";
    let instance = read(text).unwrap().into_instance();
    assert_eq!([instance.cost(0, 1), instance.cost(1, 2)], [3930, 93_601]);
}

#[test]
fn a_large_matrix_is_read_as_a_small_one_is() {
    const CITIES: usize = 1100;
    let cost = |from: usize, to: usize| if from == to { 0 } else { 3 + (from * 7 + to * 13) % 89 };
    let row = |from: usize| {
        (0..CITIES).map(|to| cost(from, to).to_string()).collect::<Vec<_>>().join(",")
    };
    let rows: String =
        (0..CITIES).map(|from| format!("s{from}a,{from} High St,{}\n", row(from))).collect();
    let instance = read(&format!("{CITIES}\n{rows}4711\nEOF\n")).unwrap().into_instance();
    assert_eq!((instance.city_count(), instance.label(1099)), (CITIES, Some("s1099a")));
    assert_eq!(instance.cost(1099, 1098), cost(1099, 1098) as Cost);
}

#[test]
fn no_table_of_scraps_makes_a_layout_panic() {
    let scraps = [
        "0", "0", "1", "2", "3", "7.5", "", "-", "x", "y", "from", "to", "a", "#a", "EOF", "n",
        "-1", "1:00:00", "1.5 2.5",
    ];
    for_seeds(20_000, |random| {
        let separator = [",", " "][random.below(2)];
        let widest = 1 + random.below(6);
        let mut text = String::new();
        for _ in 0..=random.below(6) {
            let width = if random.chance(0.7) { widest } else { 1 + random.below(widest) };
            let cells: Vec<&str> = (0..width).map(|_| scraps[random.below(scraps.len())]).collect();
            text += &(cells.join(separator) + "\n");
        }
        let reader =
            Layout::ALL.get(random.below(6)).map_or(Reader::new(), |&it| Reader::new().layout(it));
        let reader = if random.chance(0.2) { reader.header(random.chance(0.5)) } else { reader };
        if let Ok(input) = reader.read(text.as_bytes()) {
            assert!(input.instance().city_count() <= 2 * text.lines().count() + 1, "{text}");
        }
    });
}
