//! The front door.

use tsp_instance::{Instance, Interrupt, Length, Tour};

use crate::graph::Graph;
use crate::tree::{Effort, MOST_BYTES, News, Tree};
use crate::units::{Survey, Units};

/// Why a proof cannot begin.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    /// The instance has more than [`Prover::MAX_CITIES`].
    #[error("a proof takes {most} cities at most, not {0}", most = Prover::MAX_CITIES)]
    TooManyCities(usize),
    /// The initial tour has another number of cities than the instance.
    #[error("the initial tour has another number of cities than the instance")]
    OtherInstance,
}

/// What is known of an instance's shortest tour.
#[derive(Debug, Clone, PartialEq)]
pub struct Proof {
    tour: Option<Tour>,
    lower_bound: Option<Length>,
    is_complete: bool,
    tolerance: f64,
}

impl Proof {
    /// The shortest tour known. It has every fixed edge, and takes no missing road.
    pub fn tour(&self) -> Option<&Tour> {
        self.tour.as_ref()
    }

    /// A length that no tour is below, once one is known. For a complete proof it is the tour's length.
    pub fn lower_bound(&self) -> Option<Length> {
        self.lower_bound
    }

    /// Whether the tour is proven optimal, within the [tolerance](Self::tolerance).
    /// If there is no tour, it is proven that none exists.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// No tour is shorter than that of a complete proof by more than this length. It is 0 for whole
    /// distances that fit in 64 bits.
    ///
    /// Otherwise it is at most 10⁻⁹ of the tour's length. If some distances are negative, it is that share of
    /// the sum of the sizes of the tour's legs, or of the size of the most negative distance if that is more.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    fn complete(self, instance: &Instance) -> Self {
        let lower_bound = self.tour.as_ref().map(|tour| instance.length(tour));
        Self { lower_bound, is_complete: true, ..self }
    }

    fn learn(&mut self, news: &News<'_>, units: &Units) {
        if let Some(tour) = news.tour {
            self.tour = Some(tour.clone());
        }
        let bound = news.bound.map(|bound| units.least_length(bound));
        if bound > self.lower_bound {
            self.lower_bound = bound;
        }
    }
}

type Observer<'a> = Box<dyn FnMut(&Proof) + 'a>;

/// One attempt at a proof. It uses the current rayon pool, and gives the same tour on any number of threads.
pub struct Prover<'a> {
    instance: &'a Instance,
    initial_tour: Option<Tour>,
    interrupt: Interrupt,
    observer: Observer<'a>,
    effort: Effort,
}

impl<'a> Prover<'a> {
    /// The most cities that it takes.
    pub const MAX_CITIES: usize = 40_000;

    /// An attempt that has not begun.
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            initial_tour: None,
            interrupt: Interrupt::new(),
            observer: Box::new(|_| {}),
            effort: Effort { branches: true, most_work: u64::MAX, most_bytes: MOST_BYTES },
        }
    }

    /// Starts from `tour`, unless it takes a missing road or lacks a fixed edge.
    #[must_use]
    pub fn initial_tour(self, tour: Tour) -> Self {
        Self { initial_tour: Some(tour), ..self }
    }

    /// Ends the attempt, with what it has proven so far, soon after `interrupt` is due.
    #[must_use]
    pub fn interrupt(self, interrupt: Interrupt) -> Self {
        Self { interrupt, ..self }
    }

    /// Calls `observer` whenever the bound may have risen, or the tour become shorter.
    #[must_use]
    pub fn on_progress(self, observer: impl FnMut(&Proof) + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Ends the attempt where it would have to branch.
    #[doc(hidden)]
    #[must_use]
    pub fn without_branching(self) -> Self {
        Self { effort: Effort { branches: false, ..self.effort }, ..self }
    }

    /// Ends the attempt soon after this much work. A unit is about 3 ns, but no clock is read.
    #[doc(hidden)]
    #[must_use]
    pub fn most_work(self, most_work: u64) -> Self {
        Self { effort: Effort { most_work, ..self.effort }, ..self }
    }

    /// The memory of the open branches above which the search goes depth first.
    #[doc(hidden)]
    #[must_use]
    pub fn most_bytes(self, most_bytes: usize) -> Self {
        Self { effort: Effort { most_bytes, ..self.effort }, ..self }
    }

    /// Searches until the proof is complete, or it is interrupted.
    ///
    /// # Errors
    /// If the instance is too large, or the initial tour is for another one.
    pub fn run(mut self) -> Result<Proof, ProveError> {
        let instance = self.instance;
        let cities = instance.city_count();
        if cities > Self::MAX_CITIES {
            return Err(ProveError::TooManyCities(cities));
        }
        if self.initial_tour.as_ref().is_some_and(|tour| tour.city_count() != cities) {
            return Err(ProveError::OtherInstance);
        }
        // The second is the only tour of fewer than three cities.
        let mut tours = self.initial_tour.take().into_iter().chain([Tour::in_order(cities)]);
        let tour = tours.find(|tour| is_allowed(instance, tour));
        let mut proof = Proof { tour, lower_bound: None, is_complete: false, tolerance: 0.0 };
        if cities < 3 {
            return Ok(proof.complete(instance));
        }
        let is_complete = match Survey::of(instance, &self.interrupt) {
            Some(survey) => self.search(survey, &mut proof),
            None => !self.interrupt.is_due(),
        };
        Ok(if is_complete { proof.complete(instance) } else { proof })
    }

    /// Returns whether every branch has been closed.
    fn search(&mut self, survey: Survey, proof: &mut Proof) -> bool {
        let instance = self.instance;
        'with_finer_units: loop {
            let graph = &Graph::new(instance, Units::new(instance, survey, proof.tour()));
            proof.tolerance = graph.units.tolerance();
            let Some(mut tree) = Tree::new(graph, proof.tour(), self.effort, &self.interrupt)
            else {
                return false;
            };
            while tree.can_go_on() {
                tree.step(&mut |news| {
                    proof.learn(&news, &graph.units);
                    (self.observer)(proof);
                });
                if proof.tour().is_some_and(|tour| !graph.units.suits(instance, tour)) {
                    continue 'with_finer_units;
                }
            }
            return tree.is_exhausted();
        }
    }
}

fn is_allowed(instance: &Instance, tour: &Tour) -> bool {
    instance.missing_fixed_edge(tour).is_none()
        && tour.edges().all(|(from, to)| instance.leg(from, to).is_some())
}

impl std::fmt::Debug for Prover<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Prover").field("effort", &self.effort).finish_non_exhaustive()
    }
}
