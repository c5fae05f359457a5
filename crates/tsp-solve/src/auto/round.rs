//! The stages of `auto`, and the stored form of a round.

use serde::{Deserialize, Serialize};
use tsp_instance::{Instance, Snapshot, SnapshotReader};

use super::partition::MIN_REGION_CITIES;

/// No saved population is larger. The limit belongs to the checkpoint format, so it may only grow.
const MAX_SAVED_POPULATION: usize = 1_000_000;
/// A smaller instance cannot be coarsened, so a checkpoint that asks for it is damaged.
const MIN_COARSE_STAGE_CITIES: usize = 100;

// A round of `Evolve` is stored as its population and its regions. Any other is stored as 0 and one of
// these tags, and the last three tags are followed by a population.
const DESCENT: usize = 0;
const KICKS: usize = 1;
const COARSE: usize = 2;
const BEAM: usize = 3;
const MEAN_COSTS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Stage {
    /// Local search down to a local optimum.
    Descent,
    /// Solves a coarse instance, and descends from a tour that visits the clusters in the same order.
    Coarse,
    /// A descent with a narrow beam, which shows whether the lower bound is tight.
    BeamDescent,
    /// Beam search for about as long as the population takes. It does nothing unless the bound is tight.
    Beam,
    /// A population on the mean costs of the two directions.
    MeanCosts,
    /// A population for each region. One region is the whole instance.
    Evolve,
    /// Chained local search, which fills time that is too short for a population.
    Kicks,
}

/// The size of a population, and the number of regions that each get one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Size {
    /// Under a time limit this is the maximum, and the clock decides.
    pub population: usize,
    pub regions: usize,
}

impl Size {
    pub const fn whole(population: usize) -> Self {
        Self { population, regions: 1 }
    }

    pub fn save(self, snapshot: &mut Snapshot) {
        snapshot.push(self.population as u64);
        snapshot.push(self.regions as u64);
    }

    pub fn restore(reader: &mut SnapshotReader<'_>) -> Option<Self> {
        let population = reader.count(MAX_SAVED_POPULATION)?;
        Some(Self { population, regions: reader.count(Instance::MAX_POINTS)? })
    }
}

/// One run of one stage.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Round {
    pub stage: Stage,
    pub size: Size,
}

impl Round {
    /// A round of a stage that has no population.
    pub const fn without_population(stage: Stage) -> Self {
        Self { stage, size: Size::whole(0) }
    }

    pub fn save(self, snapshot: &mut Snapshot) {
        let Size { population, regions } = self.size;
        let numbers: &[usize] = match self.stage {
            Stage::Descent => &[0, DESCENT],
            Stage::Kicks => &[0, KICKS],
            Stage::Coarse => &[0, COARSE, population],
            Stage::BeamDescent => &[0, BEAM, 0],
            Stage::Beam => &[0, BEAM, population],
            Stage::MeanCosts => &[0, MEAN_COSTS, population],
            Stage::Evolve => &[population, regions],
        };
        for &number in numbers {
            snapshot.push(number as u64);
        }
    }

    pub fn restore(reader: &mut SnapshotReader<'_>, instance: &Instance) -> Option<Self> {
        let (cities, has_points) = (instance.city_count(), instance.points().is_some());
        let max_regions = if has_points { cities / MIN_REGION_CITIES } else { 1 };
        let size = Size::restore(reader)?;
        let stage = match (size.population, size.regions) {
            (_, DESCENT) => return Some(Self::without_population(Stage::Descent)),
            (0, KICKS) => return Some(Self::without_population(Stage::Kicks)),
            (0, COARSE) if has_points && cities >= MIN_COARSE_STAGE_CITIES => Stage::Coarse,
            (0, BEAM) => Stage::Beam,
            (0, MEAN_COSTS) if !has_points && cities.is_multiple_of(2) => Stage::MeanCosts,
            (1.., regions) if regions <= max_regions => {
                return Some(Self { stage: Stage::Evolve, size });
            }
            _ => return None,
        };
        Some(match (stage, reader.count(MAX_SAVED_POPULATION)?) {
            (Stage::Beam, 0) => Self::without_population(Stage::BeamDescent),
            (_, population) => Self { stage, size: Size::whole(population) },
        })
    }
}
