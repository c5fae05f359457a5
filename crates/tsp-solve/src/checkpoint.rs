//! A search saved so that it can go on later.

use tsp_instance::{City, Snapshot};

use crate::{Instance, Settings, Tour};

const MAGIC: &[u8; 8] = b"TSPCHECK";
const VERSION: u64 = 1;

/// Why a checkpoint cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The bytes are something else.
    #[error("this is not a checkpoint")]
    NotACheckpoint,
    /// Its checksum or its contents are wrong.
    #[error("the checkpoint is damaged")]
    Damaged,
    /// A later release wrote it.
    #[error("the checkpoint has version {0}, and this release reads version {VERSION}")]
    Version(u64),
    /// It was saved for other cities or distances.
    #[error("the checkpoint belongs to another instance, or to another metric")]
    OtherInstance,
    /// It was saved with another value of this setting.
    #[error("the checkpoint was saved with another `{0}`; leave that setting out to use its own")]
    OtherSetting(String),
}

/// A search saved so that it can go on later, to the same tour that it would have reached.
///
/// ```
/// use tsp_instance::Pattern;
/// use tsp_solve::{Algorithm, Checkpoint, Settings, Solver, solve};
///
/// let (instance, ga) = (Pattern::Uniform.generate(50, 0)?, Settings::new().algorithm(Algorithm::Ga));
/// let mut bytes = Vec::new();
/// Solver::new(&instance, &ga.clone().generations(5))
///     .on_checkpoint(std::time::Duration::from_secs(60), |saved| bytes = saved.to_bytes())
///     .run()?;
///
/// let further = Settings::new().generations(9);
/// let resumed = Solver::new(&instance, &further).resume(Checkpoint::from_bytes(&bytes)?).run()?;
/// assert_eq!(resumed.tour(), solve(&instance, &ga.generations(9))?.tour());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Checkpoint {
    pub(crate) fingerprint: u64,
    pub(crate) settings: Settings,
    /// The tour that the user gave to start from.
    pub(crate) initial: Option<Tour>,
    /// The best answer so far, for a resumed run that is stopped before it is ready.
    pub(crate) best: Tour,
    /// The search's own snapshot, unless it had not begun.
    pub(crate) state: Option<Vec<u8>>,
}

impl Checkpoint {
    /// The checkpoint as a file holds it: versioned, and with a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Snapshot::default();
        body.push(VERSION);
        body.push(self.fingerprint);
        body.push_bytes(&serde_json::to_vec(&self.settings).expect("settings are plain data"));
        body.push(self.best.city_count() as u64);
        body.push_cities(self.best.cities());
        body.push_lists(self.initial.iter().map(Tour::cities));
        self.state.iter().for_each(|state| body.push_bytes(state));
        [MAGIC, body.as_bytes(), &crc32fast::hash(body.as_bytes()).to_le_bytes()].concat()
    }

    /// Reads what [`Checkpoint::to_bytes`] wrote.
    ///
    /// # Errors
    /// If the bytes are no checkpoint, are damaged, or are of a later version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CheckpointError> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(CheckpointError::NotACheckpoint)?;
        let checked = rest
            .split_last_chunk()
            .filter(|(body, sum)| crc32fast::hash(body) == u32::from_le_bytes(**sum));
        let mut reader = Snapshot::read(checked.ok_or(CheckpointError::Damaged)?.0);
        if let Some(version) = reader.number().filter(|&version| version != VERSION) {
            return Err(CheckpointError::Version(version));
        }
        let mut read = || {
            let (fingerprint, settings) =
                (reader.number()?, serde_json::from_slice(reader.bytes()?).ok()?);
            let cities = reader.count(Instance::MAX_POINTS)?;
            let (best, initial) = (reader.tour(cities)?, reader.tours(cities)?.pop());
            Some(Self {
                fingerprint,
                settings,
                initial,
                best,
                state: reader.bytes().map(<[u8]>::to_vec),
            })
        };
        read().ok_or(CheckpointError::Damaged)
    }

    /// The saved settings, with the threads and any stop rules of `given`, which must otherwise agree.
    pub(crate) fn settings_with(&self, given: &Settings) -> Result<Settings, CheckpointError> {
        let as_map = |settings: &Settings| {
            let search = Settings {
                time_limit: None,
                target: None,
                generations: None,
                evaluations: None,
                threads: None,
                ..settings.clone()
            };
            serde_json::to_value(search).expect("settings are plain data")
        };
        let defaults = Settings::new()
            .algorithm(self.settings.chosen_algorithm())
            .seed(self.settings.chosen_seed());
        let (saved, defaults, asked) = (
            as_map(&self.settings),
            as_map(&defaults.open(self.settings.is_open())),
            as_map(given),
        );
        let differs = |(key, value): &(&String, &serde_json::Value)| {
            saved.get(key).or(defaults.get(key)) != Some(value)
        };
        if let Some((key, _)) = asked.as_object().into_iter().flatten().find(differs) {
            return Err(CheckpointError::OtherSetting(key.clone()));
        }
        let has_own_end =
            given.target.is_some() || given.generations.is_some() || given.evaluations.is_some();
        let &Settings { target, generations, evaluations, .. } =
            if has_own_end { given } else { &self.settings };
        Ok(Settings {
            time_limit: given.time_limit,
            threads: given.threads,
            target,
            generations,
            evaluations,
            ..self.settings.clone()
        })
    }
}

/// A hash of all that decides a tour's cost: FNV-1a, over whole numbers and not bytes.
pub(crate) fn fingerprint(instance: &Instance) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    let mut add =
        |number: u64| hash = (hash.rotate_left(29) ^ number).wrapping_mul(0x0000_0100_0000_01b3);
    let cities = instance.city_count() as City;
    add(cities.into());
    add(instance.cost_per_unit().to_bits());
    match instance.points().zip(instance.metric()) {
        Some((points, metric)) => {
            metric.name().bytes().for_each(|byte| add(byte.into()));
            points.iter().flatten().for_each(|value| add(value.to_bits()));
        }
        None => (0..cities).for_each(|from| {
            (0..cities).for_each(|to| add(instance.cost(from, to).cast_unsigned()))
        }),
    }
    instance
        .fixed_edges()
        .edges()
        .iter()
        .for_each(|&(a, b)| add(u64::from(a) << 32 | u64::from(b)));
    hash
}
