//! Serialises an instance with serde, by way of a plain data structure.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Instance;
use crate::{City, InstanceError, Length, Metric};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Plain {
    #[serde(default)]
    name: String,
    distances: Distances,
    numbers: Option<Vec<i64>>,
    labels: Option<Vec<String>>,
    #[serde(default)]
    fixed_edges: Vec<(City, City)>,
}

/// The serialised distances. A matrix is stored row by row, and `None` in a real matrix means that
/// there is no road.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Distances {
    Points { metric: Metric, points: Vec<[f64; 3]> },
    Matrix(Vec<i64>),
    RealMatrix(Vec<Option<f64>>),
    Edges { cities: usize, edges: Vec<(City, City, i64)> },
    RealEdges { cities: usize, edges: Vec<(City, City, f64)> },
    ShortestPaths(Box<Distances>),
}

impl Distances {
    fn of(instance: &Instance) -> Self {
        if let Some(revisits) = &instance.revisits {
            return Self::ShortestPaths(Box::new(Self::of(&revisits.direct)));
        }
        if instance.sparse_road_count().is_some() {
            return Self::of_graph(instance);
        }
        let cities = instance.city_count() as City;
        let pairs = (0..cities).flat_map(|from| (0..cities).map(move |to| (from, to)));
        let whole = |(from, to): (City, City)| match instance.leg(from, to) {
            Some(Length::Integer(distance)) => Some(distance),
            _ => None,
        };
        if let Some((points, metric)) = &instance.coordinates {
            return Self::Points { metric: *metric, points: points.to_vec() };
        }
        if let Some(cells) = pairs.clone().map(whole).collect() {
            return Self::Matrix(cells);
        }
        let real = |(from, to): (City, City)| instance.leg(from, to).map(Length::as_f64);
        Self::RealMatrix(pairs.map(real).collect())
    }

    fn of_graph(instance: &Instance) -> Self {
        let cities = instance.city_count();
        let whole = |(from, to, length): (City, City, Length)| match length {
            Length::Integer(distance) => Some((from, to, distance)),
            Length::Real(_) => None,
        };
        if let Some(edges) = instance.roads().map(whole).collect() {
            return Self::Edges { cities, edges };
        }
        let edges = instance.roads().map(|(from, to, length)| (from, to, length.as_f64()));
        Self::RealEdges { cities, edges: edges.collect() }
    }

    fn into_instance(self) -> Result<Instance, InstanceError> {
        match self {
            Self::Points { metric, points } => Instance::from_points(points, metric),
            Self::Matrix(cells) => Instance::from_matrix(cells.len().isqrt(), &cells),
            Self::RealMatrix(cells) => {
                let cells: Vec<f64> =
                    cells.into_iter().map(|cell| cell.unwrap_or(f64::INFINITY)).collect();
                Instance::from_real_matrix(cells.len().isqrt(), &cells)
            }
            Self::Edges { cities, edges } => {
                let edges = edges.into_iter().map(|(a, b, whole)| (a, b, Length::Integer(whole)));
                Instance::from_edges(cities, edges, true)
            }
            Self::RealEdges { cities, edges } => {
                let edges = edges.into_iter().map(|(a, b, real)| (a, b, Length::Real(real)));
                Instance::from_edges(cities, edges, true)
            }
            Self::ShortestPaths(direct) => direct.into_instance()?.with_revisits(),
        }
    }
}

impl Plain {
    fn into_instance(self) -> Result<Instance, InstanceError> {
        let instance = self.distances.into_instance()?;
        let mut instance = instance.with_name(&self.name).with_fixed_edges(&self.fixed_edges)?;
        if let Some(numbers) = self.numbers {
            instance = instance.with_numbers(numbers)?;
        }
        if let Some(labels) = self.labels {
            instance = instance.with_labels(labels)?;
        }
        Ok(instance)
    }
}

impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let plain = Plain {
            name: self.name().to_owned(),
            distances: Distances::of(self),
            numbers: self.numbers.as_deref().map(<[i64]>::to_vec),
            labels: self.labels.as_deref().map(<[String]>::to_vec),
            fixed_edges: self.fixed_edges.edges().to_vec(),
        };
        plain.serialize(serializer)
    }
}

/// Deserialising makes the same checks as the constructors.
impl<'de> Deserialize<'de> for Instance {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Plain::deserialize(deserializer)?.into_instance().map_err(serde::de::Error::custom)
    }
}
