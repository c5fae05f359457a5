//! One run, from the user's problem to the checked answer.

use std::cell::Cell;
use std::time::{Duration, Instant};

use tsp_instance::{Search, Snapshot, Team};

use crate::checkpoint::fingerprint;
use crate::driver::Driver;
use crate::published::with_default_budget;
use crate::reduction::Closed;
use crate::strategy::Strategy;
use crate::{
    Checkpoint, CheckpointError, Instance, Interrupt, NoBound, Progress, Settings, Solution,
    SolveError, StopReason, Tour, bound,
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

        let earlier: Vec<Tour> = initial
            .map(|tour| closed.answer(tour))
            .into_iter()
            .chain(self.resumed.as_ref().map(|saved| saved.best.clone()))
            .collect();
        let best_of = |search: Option<&dyn Search>| {
            let found =
                driver.answer(search.map_or_else(|| reduction.quickest_tour(), Search::best_tour));
            let measured = [found]
                .into_iter()
                .chain(earlier.iter().cloned())
                .map(|tour| (closed.length(&tour), tour));
            measured.reduce(|a, b| if b.0 < a.0 { b } else { a }).expect("there is one at least")
        };
        let checkpoint = |search: Option<&dyn Search>, reason: Option<StopReason>| {
            self.checkpoint(fingerprint, best_of(search).1, search, reason)
        };

        let at_once = if earlier.iter().any(|tour| driver.meets_target(tour)) {
            Some(StopReason::Target)
        } else {
            match &search {
                None => Some(driver.why_interrupted()),
                // A checkpoint may have been saved just as its run reached a limit.
                Some(search) => {
                    self.saved_state().and_then(|_| driver.count_reached(search.statistics()))
                }
            }
        };
        let (at_once, saves) = driver.agree(at_once, listeners.checkpoint.is_some());
        let (interval, mut keep) =
            listeners.checkpoint.unwrap_or((Duration::MAX, Box::new(|_: &Checkpoint| ())));
        // A team saves together, so it has a search only if every process has one.
        if self
            .team
            .gather(|message| message.push(search.is_some().into()))
            .iter()
            .any(|has_one| has_one[0] == 0)
        {
            search = None;
        }
        let stop_reason = match (at_once, &mut search) {
            (None, Some(search)) => {
                let saved_at = Cell::new(Instant::now());
                let mut observe = |progress: &Progress<'_>| {
                    listeners.progress.iter_mut().for_each(|observer| observer(progress));
                    saves && saved_at.get().elapsed() >= interval
                };
                driver.run(search.as_mut(), &mut observe, &mut |search| {
                    keep(&checkpoint(Some(search), None));
                    saved_at.set(Instant::now());
                })
            }
            (reason, _) => reason.unwrap_or_else(|| driver.why_interrupted()),
        };
        let search = search.as_deref();
        if saves {
            keep(&checkpoint(search, Some(stop_reason)));
        }

        let (length, tour) = Some(best_of(search))
            .filter(|(length, _)| length.as_f64().is_finite())
            .ok_or(SolveError::NoTour)?;
        tracing::info!(%length, %stop_reason, "the search has ended");
        let is_proven = stop_reason == StopReason::Optimal && bound != Err(NoBound::NotAsked);
        let statistics = search.map(Search::statistics).unwrap_or_default();
        Ok(Solution {
            tour,
            is_path: settings.is_path(),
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

    fn take_up_checkpoint(&mut self, fingerprint: u64) -> Result<(), CheckpointError> {
        let Some(saved) = &self.resumed else { return Ok(()) };
        if saved.fingerprint != fingerprint
            || saved.best.cities().len() != self.instance.city_count()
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
