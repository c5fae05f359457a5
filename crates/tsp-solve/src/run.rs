//! One run, from the user's problem to the checked answer.

use std::time::{Duration, Instant};

use tsp_instance::{Search, Snapshot, Team};

use crate::checkpoint::fingerprint;
use crate::closed::Closed;
use crate::driver::Driver;
use crate::published::with_default_budget;
use crate::strategy::Strategy;
use crate::{
    Checkpoint, CheckpointError, Instance, Interrupt, Length, NoBound, Progress, Settings,
    Solution, SolveError, StopReason, Tour, bound,
};

type Observer<'a> = Box<dyn FnMut(&Progress<'_>) + Send + 'a>;
type Keeper<'a> = Box<dyn FnMut(&Checkpoint) + Send + 'a>;

#[derive(Default)]
pub(crate) struct Listeners<'a> {
    pub progress: Option<Observer<'a>>,
    pub checkpoint: Option<(Duration, Keeper<'a>)>,
}

pub(crate) struct Run<'a> {
    pub instance: &'a Instance,
    pub settings: &'a Settings,
    pub initial_tour: Option<Tour>,
    pub resumed: Option<Checkpoint>,
    pub interrupt: Interrupt,
    pub team: Team,
    pub started: Instant,
}

impl Run<'_> {
    pub fn finish(mut self, mut listeners: Listeners<'_>) -> Result<Solution, SolveError> {
        let settings = &with_default_budget(self.settings, self.instance);
        let deadline = settings
            .time_limit
            .and_then(|limit| self.started.checked_add(Duration::from_secs_f64(limit)));
        let interrupt =
            &deadline.into_iter().fold(self.interrupt.clone(), Interrupt::with_deadline);
        let has_checkpoints = self.resumed.is_some() || listeners.checkpoint.is_some();
        let fingerprint = if has_checkpoints { fingerprint(self.instance) } else { 0 };
        self.take_up_checkpoint(fingerprint)?;

        let closed = &Closed::new(self.instance, settings)?;
        let strategy = Strategy::new(closed.instance(), settings, deadline, &self.team)?;
        let reduction = &strategy.reduce(closed.instance());
        let initial = self.initial_tour.as_ref().map(|tour| closed.close(tour)).transpose()?;
        let start = initial.as_ref().map(|tour| reduction.reduce(tour));
        let mut search = strategy.search(reduction, start.as_ref(), interrupt)?;
        if let (Some(search), Some(state)) = (&mut search, self.saved_state()) {
            search.restore(&mut Snapshot::read(state)).ok_or(CheckpointError::Damaged)?;
        }
        let bound = if settings.bound == Some(true) && self.team.owns(0) {
            bound::compute(closed.instance(), interrupt, deadline)
        } else {
            Err(NoBound::NotAsked)
        };
        let driver = &Driver {
            closed,
            reduction,
            settings,
            interrupt,
            team: &self.team,
            started: self.started,
            bound: bound.ok(),
        };

        let saved_best = self.resumed.as_ref().map(|saved| saved.best.clone());
        let earlier: Vec<Tour> =
            initial.map(|tour| closed.answer(tour)).into_iter().chain(saved_best).collect();

        let at_once = self.reason_not_to_start(driver, search.as_deref(), &earlier);
        let (at_once, saves) = driver.agree(at_once, listeners.checkpoint.is_some());
        // A team saves together, so it has a search only if every process has one.
        let all_have_one = self.team.all(search.is_some());
        let mut search = search.filter(|_| all_have_one);
        let (interval, mut keep) =
            listeners.checkpoint.unwrap_or((Duration::MAX, Box::new(|_: &Checkpoint| ())));
        let mut save = |search: Option<&dyn Search>, reason: Option<StopReason>| {
            keep(&self.checkpoint(
                fingerprint,
                shortest(driver, search, &earlier).1,
                search,
                reason,
            ));
        };
        let stop_reason = match (at_once, &mut search) {
            (None, Some(search)) => {
                let mut observe = |progress: &Progress<'_>| {
                    listeners.progress.iter_mut().for_each(|it| it(progress))
                };
                driver.run(search.as_mut(), &mut observe, interval, &mut |search| {
                    save(Some(search), None)
                })
            }
            (reason, _) => reason.unwrap_or_else(|| driver.why_interrupted()),
        };
        let search = search.as_deref();
        if saves {
            save(search, Some(stop_reason));
        }

        let (length, tour) = shortest(driver, search, &earlier);
        if !length.as_f64().is_finite() {
            return Err(SolveError::NoTour);
        }
        tracing::info!(%length, %stop_reason, "the search has ended");
        let is_proven = stop_reason == StopReason::Optimal && bound != Err(NoBound::NotAsked);
        let statistics = search.map(Search::statistics).unwrap_or_default();
        Ok(Solution {
            tour,
            is_open: settings.is_open(),
            length,
            lower_bound: if is_proven { Ok(length) } else { bound },
            stop_reason,
            algorithm: settings.chosen_algorithm(),
            seed: settings.chosen_seed(),
            elapsed: self.started.elapsed(),
            generations: statistics.generations,
            evaluations: statistics.evaluations,
        })
    }

    fn reason_not_to_start(
        &self,
        driver: &Driver<'_>,
        search: Option<&dyn Search>,
        earlier: &[Tour],
    ) -> Option<StopReason> {
        if earlier.iter().any(|tour| driver.meets_target(tour)) {
            return Some(StopReason::Target);
        }
        let Some(search) = search else { return Some(driver.why_interrupted()) };
        // A checkpoint may have been saved just as its run reached a limit.
        self.saved_state().and_then(|_| driver.count_reached(search.statistics()))
    }

    fn take_up_checkpoint(&mut self, fingerprint: u64) -> Result<(), CheckpointError> {
        let Some(saved) = &self.resumed else { return Ok(()) };
        if saved.fingerprint != fingerprint || saved.best.city_count() != self.instance.city_count()
        {
            return Err(CheckpointError::OtherInstance);
        }
        if self.initial_tour.is_some() && self.initial_tour != saved.initial {
            return Err(CheckpointError::OtherSetting("initial-tour".to_owned()));
        }
        self.initial_tour.clone_from(&saved.initial);
        Ok(())
    }

    fn saved_state(&self) -> Option<&[u8]> {
        self.resumed.as_ref()?.state.as_deref()
    }

    fn checkpoint(
        &self,
        fingerprint: u64,
        best: Tour,
        search: Option<&dyn Search>,
        reason: Option<StopReason>,
    ) -> Checkpoint {
        let mut settings = Settings { time_limit: None, threads: None, ..self.settings.clone() };
        // A limit that has been reached would end the resumed run at once.
        match reason {
            Some(StopReason::Target) => settings.target = None,
            Some(StopReason::Generations) => settings.generations = None,
            Some(StopReason::Evaluations) => settings.evaluations = None,
            _ => {}
        }
        let mut snapshot = Snapshot::default();
        let state = match search.inspect(|search| search.save(&mut snapshot)) {
            Some(_) => Some(snapshot.into()),
            None => self.saved_state().map(<[u8]>::to_vec),
        };
        Checkpoint { fingerprint, settings, initial: self.initial_tour.clone(), best, state }
    }
}

/// The shortest of the search's answer and the `earlier` ones, with its true length.
fn shortest(driver: &Driver<'_>, search: Option<&dyn Search>, earlier: &[Tour]) -> (Length, Tour) {
    let found =
        driver.answer(search.map_or_else(|| driver.reduction.quickest_tour(), Search::best_tour));
    let measure = |tour: &Tour| (driver.closed.length(tour), tour.clone());
    earlier
        .iter()
        .map(measure)
        .fold(measure(&found), |best, it| if it.0 < best.0 { it } else { best })
}
