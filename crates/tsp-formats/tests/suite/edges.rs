use tsp_formats::*;

use crate::support::for_seeds;
use crate::tables::{read, warnings};

/// Each road, by its cities' labels or numbers.
fn roads(input: &Input) -> String {
    let instance = input.instance();
    let name = |city| instance.label(city).map_or(instance.number(city).to_string(), Into::into);
    let mut roads: Vec<_> = instance
        .roads()
        .map(|(a, b, leg)| format!("{}{}:{}", name(a), name(b), leg.as_f64()))
        .collect();
    roads.sort();
    roads.join(" ")
}

fn read_with(reader: Reader, text: &str) -> Input {
    reader.read(text.as_bytes()).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

#[test]
fn one_triangle_however_its_edges_are_written() {
    for form in [
        "from,to,km\na,b,5\nb,c,6.5\nc,a,7\n",
        "a b 5\nb c 6.5\nc a 7\n",
        "# source target weight\na b 5\nb c 6.5\nc a 7\n",
        "Roads from north to south\nKm;Origin;Destination\n5;a;b\n6,5;b;c\n7;c;a\n",
        ",source,target,weight\n0,a,b,5\n1,b,c,6.5\n2,c,a,7\n",
        "one,other,toll\na,b,5\nb,c,6.5\nc,a,7\n",
        "from_name,from_id,to_id,to_name,edge_weight\na,1,2,b,5\nb,2,3,c,6.5\nc,3,1,a,7\n",
        "a,b,5\nb,c,6.5\nc,c,9999\nc,a,7\na,b,5\n",
        "5,a,b\n6.5,b,c\n7,c,a\n",
        "InputID,TargetID,Distance\na,a,0\na,b,5\nb,c,6.5\nc,a,7\n",
        "from,to,from_lat,from_lon,to_lat,to_lon,km\na,b,1,2,3,4,5\nb,c,3,4,5,6,6.5\nc,a,5,6,1,2,7\n",
        " source | target | cost\n--------+--------+------\n a | b | 5\n b | c | 6.5\n c | a | 7\n(3 rows)\n",
        "+---+---+---+\n| src | dst | cost |\n+---+---+---+\n| a | b | 5 |\n| b | c | 6.5 |\n| c | a | 7 |\n+---+---+---+\n",
        "a b {'weight': 5}\nb c {'name': 'x, y', 'weight': np.float64(6.5)}\nc a {'weight': 7}\n",
        r#"[{"from": "a", "to": "b", "cost": 5}, {"from": "b", "to": "c", "cost": 6.5}, {"cost": 7, "to": "a", "from": "c"}]"#,
        r#"{"edges": [["a", "b", 5], ["b", "c", 6.5], ["c", "a", 7]]}"#,
        r#"{"nodes": [{}, {}, {}], "links": [{"weight": 5, "source": "a", "target": "b"}, {"weight": 6.5, "source": "b", "target": "c"}, {"weight": 7, "source": "c", "target": "a"}], "directed": false}"#,
    ] {
        let input = read_with(Reader::new(), form);
        assert_eq!(roads(&input), "ab:5 ac:7 ba:5 bc:6.5 ca:7 cb:6.5", "{form:?}");
    }
}

#[test]
fn a_random_graph_reads_back_as_itself() {
    for_seeds(600, |random| {
        let cities = 5 + random.below(8);
        let (is_directed, has_names, has_header) =
            (random.chance(0.5), random.chance(0.5), random.chance(0.5));
        let first = random.below(2);
        let name =
            |city: usize| if has_names { format!("n{city}") } else { (city + first).to_string() };
        let mut edges = vec![(0, 1, 7)];
        for (a, b) in (0..cities).flat_map(|a| (0..a).map(move |b| (a, b))).skip(1) {
            if a == b + 1 || random.chance(0.6) {
                let (a, b) = if random.chance(0.5) { (a, b) } else { (b, a) };
                edges.push((a, b, 1 + random.below(500)));
            }
        }
        edges.extend(is_directed.then_some((1, 0, 9)));
        random.shuffle(&mut edges);
        let separator = [",", " ", "\t", ";"][random.below(4)];
        let mut rows =
            vec![["source", "target", "weight"].join(separator); usize::from(has_header)];
        rows.extend(
            edges.iter().map(|&(a, b, cost)| [name(a), name(b), cost.to_string()].join(separator)),
        );

        let back = edges.iter().filter(|_| !is_directed).map(|&(a, b, cost)| (b, a, cost));
        let all = edges.iter().copied().chain(back);
        let mut expected: Vec<_> =
            all.map(|(a, b, cost)| format!("{}{}:{cost}", name(a), name(b))).collect();
        expected.sort();
        let text = rows.join("\n");
        if !has_header && !has_names {
            // These may be points too, so a doubt or a refusal will do.
            let is_silent = read(&text).is_ok_and(|input| input.warnings().is_empty());
            assert!(!is_silent || roads(&read(&text).unwrap()) == expected.join(" "), "{text}");
        }
        let reader = if has_header || has_names { Reader::new() } else { Reader::new().cost("3") };
        assert_eq!(roads(&read_with(reader, &text)), expected.join(" "), "{text}");
    });
}

#[test]
fn direction_is_guessed_with_a_word_and_can_be_overruled() {
    let once = "from,to,cost\n1,2,5\n2,3,6\n";
    assert!(warnings(once).contains("each edge holds both ways"));
    let directed = read_with(Reader::new().directed(true), once);
    assert_eq!((roads(&directed).as_str(), directed.warnings()), ("12:5 23:6", &[][..]));

    let mixed = "from,to,cost\n1,2,5\n2,1,4\n2,3,6\n";
    assert_eq!(roads(&read(mixed).unwrap()), "12:5 21:4 23:6");
    assert!(warnings(mixed).contains("such as 2 to 3, are one-way"));
    assert_eq!(roads(&read_with(Reader::new().directed(false), mixed)), "12:4 21:4 23:6 32:6");
    assert_eq!(warnings("from,to,cost\n1,2,5\n2,1,NULL\n"), "");

    let pgrouting = "id,source,target,cost,reverse_cost\n1,10,20,5,-1\n2,20,30,6,7\n3,10,30,-1,8\n";
    assert_eq!(roads(&read(pgrouting).unwrap()), "1020:5 2030:6 3010:8 3020:7");
    assert_eq!(warnings(pgrouting), "");
}

#[test]
fn the_cost_is_chosen_or_named() {
    let both = "from,to,Distance (km),time,lanes\na,b,5,60,2\nb,a,6,70,2\n";
    assert!(warnings(both).contains("the cost is `time`, and not `Distance (km)`"));
    for name in ["distance", "Distance (km)", "3"] {
        assert_eq!(roads(&read_with(Reader::new().cost(name), both)), "ab:5 ba:6");
    }
    assert_eq!(roads(&read("from,to\na,b\nb,a\n").unwrap()), "ab:1 ba:1");
    assert_eq!(roads(&read("a b\nb c\nc a\n").unwrap()), "ab:1 ac:1 ba:1 bc:1 ca:1 cb:1");
    assert_eq!(roads(&read("from,to,time\na,b,1:00:30\nb,a,0:02:00\n").unwrap()), "ab:3630 ba:120");
    let named = Reader::new().column(Column::From, "3").column(Column::To, "1");
    assert_eq!(roads(&read_with(named.directed(true), "1 5 2\n2 6 3\n")), "21:5 32:6");
}

#[test]
fn doubts_and_faults_are_named() {
    for (text, doubt) in [
        ("from,to,km\na,b,5\na,b,4\n", "the least cost counts"),
        ("from,to,km\na,b,5\nB,c,4\n", "`b` and `B` are taken for two cities"),
        ("from,to,km\na,b,5\nb,c,-1\n", "the only negative cost is -1"),
        ("from,to,km,oneway\na,b,5,1\n", "`oneway` is not used"),
        ("from,to,km\na,b,5\n#3,a,4\n", "left out as a comment"),
        ("source,target,length,reverse_cost\n1,2,5,-1\n", "`reverse_cost` is not used"),
        ("from,to,km,lat,lon\na,b,5,1,2\nb,a,6,3,4\n", "may be edges"),
        ("2 1 50\n3 1 70\n4 2 30\n5 2 40\n6 3 60\n", "may be edges"),
        ("from,to,drive\na,b,5 min\n", "each edge costs 1"),
    ] {
        assert!(warnings(text).contains(doubt), "{text:?}: {}", warnings(text));
    }
    for (text, cause) in [
        ("from,to,km\na,b,5\nb,c,far\n", "line 3: expected a cost, found `far`"),
        ("from,to,km\na,b,5\nb,c\n", "line 3: the cost is missing"),
        ("from,to,km\na,b,5\n,c,6\n", "line 3: an end of the edge is missing"),
        ("from,to,km\na,b,5\nb,c,6,,toll\n", "line 3: the row has 5 cells"),
        ("Hub,a,5\nHub,b,7\nHub,c,3\n", "for edges, name the columns"),
        ("p sp 3 2\na 1 2 5\na 2 3 6\n", "DIMACS"),
        ("a b 3 5\nb c 4 1\nc a 9 2\n", "could be any of column 3, column 4"),
        (r#"{"nodes": [1, 2, 3], "edges": [{"source": 1, "target": 2}]}"#, "3 nodes"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    for reader in [
        Reader::new().cost("km"),
        Reader::new().directed(true),
        Reader::new().sheet("1"),
        Reader::new().revisit(true),
    ] {
        assert!(reader.read("x,y,km\n1.5,2,3\n4,5,6\n7,9,9\n".as_bytes()).is_err(), "{reader:?}");
    }
}

#[test]
fn words_for_the_ends_in_titles_and_names_make_no_edges() {
    for matrix in [
        "# origin by destination\n0 5 9\n5 0 4\n9 4 0\n",
        "Start,Mill,End\n0,5,9\n5,0,4\n9,4,0\n",
        "U,V,a,b,c\n0,5,1,2,3\n5,0,4,5,6\n1,4,0,7,8\n2,5,7,0,9\n3,6,8,9,0\n",
        "# Start to finish\nA 1 2\nB 4 6\nC 9 1\nD 4 4\n",
    ] {
        let instance = read(matrix).unwrap().into_instance();
        assert!(
            !instance.has_missing_roads() && instance.leg(0, 1).unwrap().as_f64() == 5.0,
            "{matrix}"
        );
    }
    assert!(roads(&read("Start,End\nStart,a\nEnd,a\n").unwrap()).contains("StartEnd:1"));
}

#[test]
fn hamiltonian_cycle_problems_in_both_forms() {
    let file = |format: &str, data: &str| {
        format!(
            "TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: {format}\nEDGE_DATA_SECTION\n{data}\nEOF"
        )
    };
    for text in [file("EDGE_LIST", "1 2\n3 2\n-1"), file("ADJ_LIST", "2 1 3 -1\n-1")] {
        assert_eq!(roads(&read(&text).unwrap()), "12:1 21:1 23:1 32:1");
    }
    let fixed = read(&file("EDGE_LIST", "1 2\n3 2\n-1\nFIXED_EDGES :\n2 3\n-1")).unwrap();
    assert_eq!(fixed.instance().fixed_edges().edges(), [(1, 2)]);
    for (data, cause) in
        [("1 2 3\n2 3 1", "no weight"), ("1 4", "no city 4"), ("1 2\n-1\n2 3", "go on")]
    {
        assert!(read(&file("EDGE_LIST", data)).unwrap_err().contains(cause), "{data}");
    }
}
