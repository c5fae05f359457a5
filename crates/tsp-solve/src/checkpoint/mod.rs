//! Checkpoints, which save a search so that it can be resumed.
//!
//! Both file versions have the same outer layout: the instance's fingerprint, the settings, the
//! best and the initial tour in the user's numbering, and then the *state*. The state is parsed
//! only when a run resumes, so an unreadable state does not lose the other fields. In version 2,
//! the state holds the search's city numbering, followed by the search's own snapshot.

mod fingerprint;
mod v1;

use std::borrow::Cow;

use tsp_instance::{Search, Snapshot, SnapshotReader};

pub(crate) use self::fingerprint::fingerprint;
use crate::reduce::{Numbering, SearchForm};
use crate::{Algorithm, Instance, Interrupt, Settings, Tour};

const MAGIC: &[u8; 8] = b"TSPCHECK";
const VERSION: u64 = 2;

/// Why a checkpoint cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The bytes are not a checkpoint.
    #[error("this is not a checkpoint")]
    NotACheckpoint,
    /// Its checksum or its contents are wrong.
    #[error("the checkpoint is damaged")]
    Damaged,
    /// A later release wrote it.
    #[error("the checkpoint has version {0}, and this release reads up to version {VERSION}")]
    Version(u64),
    /// It was saved for other cities or distances.
    #[error("the checkpoint belongs to another instance, or to another metric")]
    OtherInstance,
    /// It was saved with another value of this setting.
    #[error(
        "the checkpoint was saved with another `{0}`; leave that setting out to use the saved value"
    )]
    OtherSetting(String),
}

/// A saved search. Resuming it leads to the same tour as an uninterrupted run.
///
/// ```
/// use tsp_solve::{Algorithm, Checkpoint, Pattern, Settings, Solver, solve};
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
    /// The file version, which determines how to interpret the fingerprint and the state.
    version: u64,
    fingerprint: u64,
    pub(crate) settings: Settings,
    /// The tour that the user gave to start from.
    pub(crate) initial: Option<Tour>,
    /// The best answer so far. A resumed run returns it if it is stopped during its set-up.
    pub(crate) best: Tour,
    /// This is `None` if the search had not started.
    state: Option<Vec<u8>>,
}

impl Checkpoint {
    /// Serialises the checkpoint, with a version number and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Snapshot::default();
        body.push(self.version);
        body.push(self.fingerprint);
        body.push_bytes(&serde_json::to_vec(&self.settings).expect("settings are plain data"));
        body.push(self.best.city_count() as u64);
        body.push_cities(self.best.cities());
        body.push_lists(self.initial.iter().map(Tour::cities));
        if let Some(state) = &self.state {
            body.push_bytes(state);
        }
        [MAGIC, body.as_bytes(), &crc32fast::hash(body.as_bytes()).to_le_bytes()].concat()
    }

    /// Reads what [`Checkpoint::to_bytes`] wrote.
    ///
    /// # Errors
    /// Fails if the bytes are not a checkpoint, are damaged, or were written in a later version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CheckpointError> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(CheckpointError::NotACheckpoint)?;
        let (body, checksum) = rest.split_last_chunk().ok_or(CheckpointError::Damaged)?;
        if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
            return Err(CheckpointError::Damaged);
        }
        let mut reader = Snapshot::read(body);
        let version = reader.number().ok_or(CheckpointError::Damaged)?;
        if !(1..=VERSION).contains(&version) {
            return Err(CheckpointError::Version(version));
        }
        Self::read(version, &mut reader).ok_or(CheckpointError::Damaged)
    }

    /// Reads what follows the `version`.
    fn read(version: u64, reader: &mut SnapshotReader<'_>) -> Option<Self> {
        let fingerprint = reader.number()?;
        let mut settings = serde_json::from_slice(reader.bytes()?).ok()?;
        if version == 1 {
            settings = v1::with_defaults(settings);
        }
        let cities = reader.count(Instance::MAX_POINTS)?;
        let best = reader.tour(cities)?;
        let initial = reader.tours(cities)?.pop();
        // A truncated state is kept as an empty one, so that the resumed run warns that it could
        // not restore the search.
        let has_state = !reader.rest().is_empty();
        let state = has_state.then(|| reader.bytes().unwrap_or_default().to_vec());
        Some(Self { version, fingerprint, settings, initial, best, state })
    }

    /// A checkpoint of a search that has not begun.
    pub(crate) fn new(
        fingerprint: u64,
        settings: Settings,
        initial: Option<Tour>,
        best: Tour,
    ) -> Self {
        Self { version: VERSION, fingerprint, settings, initial, best, state: None }
    }

    /// Stores the state of `search`, which runs on `form`. Every rank must call this.
    pub(crate) fn store(&mut self, form: &SearchForm, search: &dyn Search) {
        let mut state = Snapshot::default();
        form.save(&mut state);
        search.save(&mut state);
        self.state = Some(state.into());
    }

    pub(crate) fn belongs_to(&self, instance: &Instance) -> bool {
        let own = || match self.version {
            1 => v1::fingerprint(instance),
            _ => Some(fingerprint(instance)),
        };
        self.best.city_count() == instance.city_count() && own() == Some(self.fingerprint)
    }

    pub(crate) fn has_search(&self) -> bool {
        self.state.is_some()
    }

    /// Returns the form of the `closed` problem that was searched, and the search's snapshot as it
    /// was saved.
    pub(crate) fn open(&self, closed: &Instance) -> Option<(SearchForm, &[u8])> {
        let mut reader = Snapshot::read(self.state.as_ref()?);
        let numbering = match self.version {
            1 => v1::numbering(closed, self.settings.chosen_algorithm()),
            _ => Numbering::restore(&mut reader, closed.city_count())?,
        };
        Some((SearchForm::as_saved(closed, numbering)?, reader.rest()))
    }

    /// Converts a `snapshot` from [`Checkpoint::open`] to the current version.
    pub(crate) fn upgrade<'a>(
        &self,
        snapshot: &'a [u8],
        reduced: &Instance,
        interrupt: &Interrupt,
    ) -> Option<Cow<'a, [u8]>> {
        if self.version == 1 && self.settings.chosen_algorithm() == Algorithm::Auto {
            let seed = self.settings.chosen_seed();
            return v1::upgrade_auto(snapshot, reduced, seed, interrupt).map(Cow::Owned);
        }
        Some(Cow::Borrowed(snapshot))
    }

    /// Returns the saved settings, with the threads, `prove` and any stop rules taken from `given`.
    /// Fails if another setting in `given` differs from the saved one.
    pub(crate) fn settings_with(&self, given: &Settings) -> Result<Settings, CheckpointError> {
        let saved = search_settings(&self.settings);
        let defaults = Settings::new()
            .algorithm(self.settings.chosen_algorithm())
            .seed(self.settings.chosen_seed())
            .open(self.settings.is_open());
        let defaults = search_settings(&defaults);
        for (key, value) in search_settings(given) {
            if saved.get(&key).or(defaults.get(&key)) != Some(&value) {
                return Err(CheckpointError::OtherSetting(key));
            }
        }
        let has_own_end =
            given.target.is_some() || given.generations.is_some() || given.evaluations.is_some();
        let &Settings { target, generations, evaluations, .. } =
            if has_own_end { given } else { &self.settings };
        Ok(Settings {
            time_limit: given.time_limit,
            threads: given.threads,
            prove: given.prove.or(self.settings.prove),
            target,
            generations,
            evaluations,
            ..self.settings.clone()
        })
    }
}

/// The settings that decide which steps a search takes, by name.
fn search_settings(settings: &Settings) -> serde_json::Map<String, serde_json::Value> {
    let search = Settings {
        time_limit: None,
        target: None,
        generations: None,
        evaluations: None,
        threads: None,
        prove: None,
        ..settings.clone()
    };
    match serde_json::to_value(search) {
        Ok(serde_json::Value::Object(map)) => map,
        _ => unreachable!("settings are a struct of plain data"),
    }
}
