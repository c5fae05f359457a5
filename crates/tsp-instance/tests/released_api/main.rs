//! Every documented item of `tsp-instance` in release 9dded15, with its signature and its traits.
//! If this file stops compiling, a user's program would too: mend the library, and not this file.
#![allow(dead_code, reason = "most of the checks are made by compiling")]
#![allow(clippy::type_complexity, reason = "a signature is spelled out in full")]
#![allow(clippy::extra_unused_lifetimes, reason = "the lifetimes are for the checks inside")]

#[macro_use]
mod checks;

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::io::{Read, Write};
use std::ops::Add;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use serde::Serialize;
use serde::de::DeserializeOwned;
use tsp_instance::{
    CandidateRule, Candidates, Choice, City, Column, Cost, DecimalMark, Distance, Doubt, Exchange,
    FixedEdges, FormatError, Input, Instance, InstanceError, Interrupt, KdTree, Length, Metric,
    ParseNameError, Pattern, Problem, ProblemVisitor, Random, ReadError, Reader, Search,
    Statistics, Status, Team, Tour, TourFormat, TourWriter, Warning, tsplib,
};

use crate::checks::Plain;

fn free_items() {
    let _: Option<City> = None::<u32>;
    let _: Option<Cost> = None::<i64>;
    fn write_instance(instance: &Instance, sink: impl Write) -> io::Result<()> {
        tsplib::write_instance(instance, sink)
    }
    fn write_tour(instance: &Instance, tour: &Tour, sink: impl Write) -> io::Result<()> {
        tsplib::write_tour(instance, tour, sink)
    }
}

fn candidate_rule() {
    implements!(CandidateRule: Plain + Copy + Default + Eq + Hash + DeserializeOwned + Serialize);
    let _: fn(usize) -> CandidateRule = CandidateRule::Nearest;
    let _: fn(usize) -> CandidateRule = CandidateRule::Quadrant;
}

fn candidates() {
    implements!(Candidates: Plain + Clone + Eq);
    let _: fn(&Instance, CandidateRule) -> Candidates = Candidates::new;
    let _: fn(&Instance, CandidateRule, &Interrupt) -> Option<Candidates> =
        Candidates::unless_interrupted;
    fn from_fn(
        instance: &Instance,
        width: usize,
        interrupt: &Interrupt,
        choose: impl Fn(City, &mut Vec<City>) + Sync,
    ) -> Option<Candidates> {
        Candidates::from_fn(instance, width, interrupt, choose)
    }
    let _: fn(Candidates, Vec<Cost>) -> Candidates = Candidates::with_penalties;
    let _: fn(&Candidates, &Instance, City) -> Option<Cost> = Candidates::step;
    let _: fn(&Candidates, &Instance) -> Cost = Candidates::typical_step;
    let _: fn(&Candidates, City) -> Cost = Candidates::penalty;
    let _: fn(&Candidates, City) -> &[City] = Candidates::cities;
    fn of(it: &Candidates, city: City) -> impl Iterator<Item = (City, Cost)> + '_ {
        Candidates::of(it, city)
    }
}

fn choice() {
    implements!(Choice: Plain + Copy + Eq + Hash + DeserializeOwned + Serialize);
    let _ = [
        Choice::Metric,
        Choice::DecimalMark,
        Choice::Columns,
        Choice::ZColumn,
        Choice::IdColumn,
        Choice::Header,
        Choice::FirstOfPair,
        Choice::EdgeColumns,
        Choice::Cost,
        Choice::Direction,
        Choice::Sheet,
    ];
}

fn column() {
    implements!(Column: Plain + Copy + Eq + Hash + DeserializeOwned + Serialize);
    let _ = [
        Column::X,
        Column::Y,
        Column::Z,
        Column::Latitude,
        Column::Longitude,
        Column::Label,
        Column::Id,
        Column::From,
        Column::To,
    ];
}

fn distance_trait() {
    #[derive(Clone, Debug)]
    struct Own;
    impl Distance for Own {
        fn cost(&self, _: City, _: City) -> Cost {
            unreachable!()
        }
    }
    fn supertraits(it: impl Distance) -> impl Clone + Debug + Send + Sync + 'static {
        it
    }
}

fn doubt() {
    implements!(Doubt: Plain + Clone + Eq + Hash + Display + DeserializeOwned + Serialize);
}

fn exchange_trait() {
    #[derive(Debug)]
    struct Own;
    impl Exchange for Own {
        fn rank(&self) -> usize {
            unreachable!()
        }
        fn size(&self) -> usize {
            unreachable!()
        }
        fn exchange(&self, _: &[u8]) -> Vec<Vec<u8>> {
            unreachable!()
        }
    }
    let _: &dyn Exchange = &Own;
    fn supertraits(it: impl Exchange) -> impl Debug + Send + Sync {
        it
    }
}

fn fixed_edges() {
    implements!(FixedEdges: Plain + Clone + Default + Eq);
    let _: fn(&FixedEdges) -> &[(City, City)] = FixedEdges::edges;
    let _: fn(&FixedEdges) -> bool = FixedEdges::is_empty;
    let _: fn(&FixedEdges, City, City) -> bool = FixedEdges::contains;
    fn partners(it: &FixedEdges, city: City) -> impl Iterator<Item = City> + '_ {
        FixedEdges::partners(it, city)
    }
}

fn format_error() {
    implements!(FormatError: Plain + Clone + Eq + Error);
    let _ = [
        FormatError::NeedsCoordinates,
        FormatError::NeedsLatitudesAndLongitudes,
        FormatError::NeedsTablesFeature,
    ];
}

fn input() {
    implements!(Input: Plain + Clone + From<Instance>);
    let _: fn(&Input) -> &Instance = Input::instance;
    let _: fn(Input) -> Instance = Input::into_instance;
    let _: fn(&Input) -> &[Warning] = Input::warnings;
    let _: fn(&Input) -> &[String] = Input::notes;
    let _: fn(&Input) -> Option<&'static str> = Input::unit;
    let _: fn(&Input) -> Option<Vec<[f64; 2]>> = Input::longitudes_and_latitudes;
    let _: fn(&Input) -> Option<Vec<[f64; 2]>> = Input::drawing;
}

fn instance() {
    implements!(Instance: Plain + Clone + DeserializeOwned + Distance + Serialize);
    let _: fn(&Instance, &[City]) -> Instance = Instance::select;
    let _: usize = Instance::MAX_GRAPH_CITIES;
    fn from_edges(
        cities: usize,
        edges: impl IntoIterator<Item = (City, City, Length)>,
        directed: bool,
    ) -> Result<Instance, InstanceError> {
        Instance::from_edges(cities, edges, directed)
    }
    let _: fn(Instance) -> Result<Instance, InstanceError> = Instance::with_revisits;
    let _: fn(&Instance) -> bool = Instance::allows_revisits;
    let _: fn(&Instance, &[City]) -> Vec<City> = Instance::walk;
    let _: usize = Instance::MAX_POINTS;
    let _: usize = Instance::MAX_MATRIX_CITIES;
    fn from_points<const DIMENSIONS: usize>(
        points: impl IntoIterator<Item = [f64; DIMENSIONS]>,
        metric: Metric,
    ) -> Result<Instance, InstanceError> {
        Instance::from_points::<DIMENSIONS>(points, metric)
    }
    let _: fn(usize, &[i64]) -> Result<Instance, InstanceError> = Instance::from_matrix;
    let _: fn(usize, &[f64]) -> Result<Instance, InstanceError> = Instance::from_real_matrix;
    fn from_fn(
        cities: usize,
        distance: impl FnMut(usize, usize) -> f64,
    ) -> Result<Instance, InstanceError> {
        Instance::from_fn(cities, distance)
    }
    fn from_distance(cities: usize, distance: impl Distance) -> Result<Instance, InstanceError> {
        Instance::from_distance(cities, distance)
    }
    let _: fn(Instance, &str) -> Instance = Instance::with_name;
    let _: fn(Instance, Vec<i64>) -> Result<Instance, InstanceError> = Instance::with_numbers;
    let _: fn(Instance, Vec<String>) -> Result<Instance, InstanceError> = Instance::with_labels;
    let _: fn(Instance, &[(City, City)]) -> Result<Instance, InstanceError> =
        Instance::with_fixed_edges;
    let _: fn(Instance, Metric) -> Result<Instance, InstanceError> = Instance::with_metric;
    let _: fn(&Instance) -> &str = Instance::name;
    let _: fn(&Instance) -> usize = Instance::city_count;
    let _: fn(&Instance, City) -> i64 = Instance::number;
    let _: fn(&Instance, City) -> Option<&str> = Instance::label;
    let _: fn(&Instance) -> Option<Metric> = Instance::metric;
    let _: fn(&Instance) -> Option<&[[f64; 3]]> = Instance::points;
    let _: fn(&Instance) -> bool = Instance::is_symmetric;
    let _: fn(&Instance) -> &FixedEdges = Instance::fixed_edges;
    let _: fn(&Instance, &Tour) -> Option<(City, City)> = Instance::missing_fixed_edge;
    let _: fn(&Instance, City, City) -> Cost = Instance::cost;
    let _: fn(&Instance) -> Cost = Instance::largest_cost;
    let _: fn(&Instance) -> bool = Instance::has_missing_roads;
    let _: fn(&Instance) -> bool = Instance::is_rounded;
    let _: fn(&Instance) -> f64 = Instance::cost_per_unit;
    let _: fn(&Instance, City, City) -> Option<Length> = Instance::leg;
    let _: fn(&Instance, &Tour) -> Length = Instance::length;
    let _: fn(&Instance, &[City]) -> Length = Instance::path_length;
}

fn instance_error() {
    implements!(InstanceError: Plain + Clone + Eq + Error);
    let _: fn(usize, usize) -> InstanceError =
        |cities, limit| InstanceError::TooManyCities { cities, limit };
    let _: fn(City) -> InstanceError = InstanceError::NotFinite;
    let _: fn(City) -> InstanceError = InstanceError::OffTheGlobe;
    let _: fn(Metric) -> InstanceError = InstanceError::ThirdCoordinate;
    let _: fn(&'static str, usize, usize) -> InstanceError =
        |what, expected, found| InstanceError::WrongCount { what, expected, found };
    let _: fn(City) -> InstanceError = InstanceError::NoSuchCity;
    let _: fn(City) -> InstanceError = InstanceError::RepeatedCity;
    let _: fn(City) -> InstanceError = InstanceError::ImpossibleFixedEdges;
    let _: fn(&'static str) -> InstanceError = InstanceError::CannotRevisit;
    let _ = [
        InstanceError::NoCities,
        InstanceError::NoCoordinates,
        InstanceError::Overflow,
        InstanceError::OutOfMemory,
    ];
}

fn interrupt() {
    implements!(Interrupt: Plain + Clone + Default);
    let _: fn() -> Interrupt = Interrupt::new;
    let _: fn(Arc<AtomicBool>) -> Interrupt = Interrupt::from_flag;
    let _: fn(Interrupt, Instant) -> Interrupt = Interrupt::with_deadline;
    let _: fn(&Interrupt) = Interrupt::request;
    let _: fn(&Interrupt) -> bool = Interrupt::is_requested;
    let _: fn(&Interrupt) -> bool = Interrupt::is_due;
}

fn kd_tree() {
    implements!(KdTree: Plain + Clone);
    let _: fn(&Instance) -> Option<KdTree> = KdTree::new;
    let _: fn(&KdTree, City) -> Option<City> = KdTree::nearest;
    let _: fn(&mut KdTree, City) = KdTree::remove;
}

fn length() {
    implements!(Length: Plain + Copy + PartialEq + Display + Add<Output = Length> + DeserializeOwned + PartialOrd + Serialize);
    let _: fn(i64) -> Length = Length::Integer;
    let _: fn(f64) -> Length = Length::Real;
    let _ = |it: Length| match it {
        Length::Integer(..) | Length::Real(..) => (),
    };
    let _: fn(Length) -> f64 = Length::as_f64;
}

fn metric() {
    let _: fn(Metric) -> bool = Metric::is_real;
    let _: fn(Metric) -> bool = Metric::allows_three_dimensions;
}

fn parse_name_error() {
    implements!(ParseNameError: Plain + Clone + Eq + Error);
}

fn pattern() {
    let _: fn(Pattern, usize, u64) -> Result<Instance, InstanceError> = Pattern::generate;
}

fn problem<D: Distance>() {
    let _: Option<Problem> = None::<Problem<Instance>>;
    implements!(Problem<Instance>: Plain + Clone);
    implements!(Problem<D>: Debug + Send + Sync + Clone);
    let _: fn(Instance) -> Problem = Problem::new;
    let _: fn(Instance, Candidates) -> Problem = Problem::with_candidates;
    fn specialize<V: ProblemVisitor>(it: Problem, visitor: V) -> V::Output {
        Problem::specialize::<V>(it, visitor)
    }
    fn specialize_coarsely<V: ProblemVisitor>(it: Problem, visitor: V) -> V::Output {
        Problem::specialize_coarsely::<V>(it, visitor)
    }
    let _: fn(usize, D) -> Result<Problem<D>, InstanceError> = Problem::<D>::from_distance;
    let _: fn(&Problem<D>) -> &Instance = Problem::<D>::instance;
    let _: fn(&Problem<D>) -> &Candidates = Problem::<D>::candidates;
    let _: fn(&Problem<D>) -> usize = Problem::<D>::city_count;
    let _: fn(&Problem<D>, City, City) -> Cost = Problem::<D>::cost;
    let _: fn(&Problem<D>, City, City) -> bool = Problem::<D>::is_fixed;
    let _: fn(&Problem<D>, &[City]) -> Cost = Problem::<D>::tour_cost;
}

fn problem_visitor_trait() {
    struct Own;
    impl ProblemVisitor for Own {
        type Output = ();
        fn visit<D: Distance>(self, _: Problem<D>) -> Self::Output {
            unreachable!()
        }
    }
}

fn random() {
    implements!(Random: Plain + Clone + Eq);
    let _: fn(u64) -> Random = Random::new;
    let _: fn(u64, u64, u64) -> Random = Random::stream;
    let _: fn(&mut Random) -> u64 = Random::bits;
    let _: fn(&mut Random, usize) -> usize = Random::below;
    let _: fn(&mut Random) -> f64 = Random::unit;
    let _: fn(&mut Random, f64) -> bool = Random::chance;
    fn shuffle<T>(it: &mut Random, items: &mut [T]) {
        Random::shuffle::<T>(it, items)
    }
}

fn read_error() {
    implements!(ReadError: Plain + Clone + Eq + Error + From<InstanceError>);
    let _: fn(&ReadError) -> Option<Choice> = ReadError::choice;
    fn in_file(it: ReadError, file: impl Into<PathBuf>) -> ReadError {
        ReadError::in_file(it, file)
    }
    let _: fn(&ReadError) -> Option<&Path> = ReadError::file;
    let _: fn(&ReadError) -> Option<usize> = ReadError::line;
}

fn reader() {
    implements!(Reader: Plain + Clone + Default);
    let _: fn() -> Reader = Reader::new;
    let _: fn(Reader, Metric) -> Reader = Reader::metric;
    let _: fn(Reader, Column, &str) -> Reader = Reader::column;
    let _: fn(Reader, DecimalMark) -> Reader = Reader::decimal_mark;
    let _: fn(Reader, bool) -> Reader = Reader::header;
    let _: fn(Reader, &str) -> Reader = Reader::cost;
    let _: fn(Reader, bool) -> Reader = Reader::directed;
    let _: fn(Reader, &str) -> Reader = Reader::sheet;
    let _: fn(Reader, bool) -> Reader = Reader::revisit;
    fn read_file(it: &Reader, path: impl AsRef<Path>) -> Result<Input, ReadError> {
        Reader::read_file(it, path)
    }
    fn read(it: &Reader, source: impl Read) -> Result<Input, ReadError> {
        Reader::read(it, source)
    }
    fn read_tour(instance: &Instance, source: impl Read) -> Result<Tour, ReadError> {
        Reader::read_tour(instance, source)
    }
    fn read_tour_file(instance: &Instance, path: impl AsRef<Path>) -> Result<Tour, ReadError> {
        Reader::read_tour_file(instance, path)
    }
}

fn search_trait() {
    struct Own;
    impl Search for Own {
        fn step(&mut self, _: &Interrupt) -> Status {
            unreachable!()
        }
        fn best_cost(&self) -> Cost {
            unreachable!()
        }
        fn best_tour(&self) -> Tour {
            unreachable!()
        }
        fn statistics(&self) -> Statistics {
            unreachable!()
        }
    }
    let _: &dyn Search = &Own;
    fn supertraits(it: impl Search) -> impl Send {
        it
    }
    fn run_while(it: &mut Own, observer: impl FnMut(&Own) -> bool) -> Status {
        Own::run_while(it, observer)
    }
    let _: fn(&Own) -> Option<f64> = Own::diversity;
}

fn statistics() {
    implements!(Statistics: Plain + Copy + Default + PartialEq + DeserializeOwned + Serialize);
    let _: fn(Statistics) -> u64 = |it| it.generations;
    let _: fn(Statistics) -> u64 = |it| it.evaluations;
    let _: fn(Statistics) -> Option<f64> = |it| it.mean_cost;
    let _: fn(u64, u64) -> Statistics = Statistics::new;
    fn with_population(it: Statistics, costs: impl IntoIterator<Item = Cost>) -> Statistics {
        Statistics::with_population(it, costs)
    }
}

fn status() {
    implements!(Status: Plain + Copy + Eq + Hash + DeserializeOwned + Serialize);
    let _ = [Status::Running, Status::Finished, Status::Optimal];
}

fn team() {
    implements!(Team: Debug + Send + Sync + Unpin + Clone + Default);
    let _: fn(Arc<dyn Exchange>) -> Team = Team::new;
    let _: fn(&Team) -> usize = Team::size;
}

fn tour() {
    implements!(Tour: Plain + Clone + Eq + Hash + AsRef<[u32]> + DeserializeOwned + Serialize + TryFrom<Vec<u32>, Error = InstanceError>);
    implements!(Vec<City>: From<Tour>);
    let _: fn(Vec<City>) -> Result<Tour, InstanceError> = Tour::new;
    let _: fn(usize) -> Tour = Tour::in_order;
    let _: fn(&Tour) -> &[City] = Tour::cities;
    let _: fn(&Tour) -> usize = Tour::city_count;
    fn edges(it: &Tour) -> impl Iterator<Item = (City, City)> + '_ {
        Tour::edges(it)
    }
    let _: fn(&Tour) -> Vec<u32> = Tour::positions;
    let _: fn(&mut Tour, City) = Tour::rotate_to;
}

fn tour_format() {
    implements!(TourFormat: Plain + Copy + Eq + Hash);
    let _ = [
        TourFormat::Tsplib,
        TourFormat::Csv,
        TourFormat::Tsv,
        TourFormat::Json,
        TourFormat::GeoJson,
        TourFormat::Svg,
        TourFormat::Gpx,
        TourFormat::Kml,
    ];
    let _: &'static [TourFormat] = TourFormat::ALL;
    fn from_path(path: impl AsRef<Path>) -> Option<TourFormat> {
        TourFormat::from_path(path)
    }
    let _: fn(TourFormat) -> &'static str = TourFormat::extension;
    let _: fn(TourFormat, &Input) -> Result<(), FormatError> = TourFormat::check;
}

fn tour_writer<'a>() {
    implements!(TourWriter<'a>: Plain + Clone);
    let _: fn(&'a Input, &'a Tour) -> TourWriter<'a> = TourWriter::new;
    let _: fn(TourWriter<'a>, bool) -> TourWriter<'a> = TourWriter::open;
    #[cfg(feature = "tables")]
    fn json_field<'a>(it: TourWriter<'a>, name: &str, value: impl Serialize) -> TourWriter<'a> {
        TourWriter::json_field(it, name, value)
    }
    fn write<'a>(it: &TourWriter<'a>, format: TourFormat, sink: impl Write) -> io::Result<()> {
        TourWriter::write(it, format, sink)
    }
}

fn warning() {
    implements!(Warning: Plain + Clone + Eq + Hash + Display + DeserializeOwned + Serialize);
    let _: fn(Metric) -> Warning = Warning::RoundingRuinsDistances;
    let _: fn(usize) -> Warning = Warning::CommentReadAsCity;
    let _: fn(usize) -> Warning = Warning::IgnoredShapes;
    let _: fn(Doubt) -> Warning = Warning::Doubt;
    let _ = [Warning::Asymmetric, Warning::MirroredTriangle];
    let _: fn(&Warning) -> Option<Choice> = Warning::choice;
}

#[test]
fn decimal_mark_keeps_its_names() {
    named! { DecimalMark:
        Point = "point", Comma = "comma",
    }
}

#[test]
fn metric_keeps_its_names() {
    named! { Metric:
        Euclidean = "euclidean", Haversine = "haversine", Euc2d = "EUC_2D", Euc3d = "EUC_3D",
        Man2d = "MAN_2D", Man3d = "MAN_3D", Max2d = "MAX_2D", Max3d = "MAX_3D", Ceil2d = "CEIL_2D",
        Att = "ATT", Geo = "GEO", Geom = "GEOM", GeoMeeus = "GEO_MEEUS", GeomMeeus = "GEOM_MEEUS",
        Ceil3d = "CEIL_3D", Floor2d = "FLOOR_2D", Floor3d = "FLOOR_3D",
    }
}

#[test]
fn pattern_keeps_its_names() {
    named! { Pattern:
        Uniform = "uniform", Clustered = "clustered", Lattice = "lattice",
    }
}
