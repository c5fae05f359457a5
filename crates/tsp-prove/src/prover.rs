//! The public interface: [`Prover`] runs branch and cut, and returns a [`Proof`].

use tsp_core::{Instance, Interrupt, Length, Tour};

use crate::graph::Graph;
use crate::tree::{Effort, MAX_BYTES, Progress, Tree};
use crate::units::{DistanceStats, Units};

/// The reason why a proof cannot begin.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    /// The instance has more than [`Prover::MAX_CITIES`] cities.
    #[error("a proof takes {most} cities at most, not {0}", most = Prover::MAX_CITIES)]
    TooManyCities(usize),
    /// The initial tour and the instance have different numbers of cities.
    #[error("the initial tour and the instance have different numbers of cities")]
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

    /// A lower bound on the length of every tour, or `None` if none is known yet. For a complete
    /// proof it is the tour's length.
    pub fn lower_bound(&self) -> Option<Length> {
        self.lower_bound
    }

    /// Whether the tour is proven optimal, within the [tolerance](Self::tolerance). A complete
    /// proof without a tour shows that no tour exists.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The most by which any tour can be shorter than the tour of a complete proof. It is 0 for
    /// integer distances that fit in 64 bits.
    ///
    /// Otherwise it is at most 10⁻⁹ times the tour's length. If some distances are negative, it is
    /// at most 10⁻⁹ times the larger of two numbers: the sum of the absolute values of the tour's
    /// legs, and the absolute value of the most negative distance.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    fn complete(self, instance: &Instance) -> Self {
        let lower_bound = self.tour.as_ref().map(|tour| instance.length(tour));
        Self { lower_bound, is_complete: true, ..self }
    }

    fn update(&mut self, progress: &Progress<'_>, units: &Units) {
        if let Some(tour) = progress.tour {
            self.tour = Some(tour.clone());
        }
        let bound = progress.bound.map(|bound| units.min_length(bound));
        if bound > self.lower_bound {
            self.lower_bound = bound;
        }
    }
}

type Observer<'a> = Box<dyn FnMut(&Proof) + 'a>;

/// One attempt at a proof. It uses the current rayon pool, and gives the same tour on any number of
/// threads.
pub struct Prover<'a> {
    instance: &'a Instance,
    initial_tour: Option<Tour>,
    interrupt: Interrupt,
    observer: Observer<'a>,
    effort: Effort,
}

impl<'a> Prover<'a> {
    /// The maximum number of cities in an instance.
    pub const MAX_CITIES: usize = 40_000;

    /// Prepares an attempt on `instance`. No work is done until [`Prover::run`] is called.
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            initial_tour: None,
            interrupt: Interrupt::new(),
            observer: Box::new(|_| {}),
            effort: Effort { branches: true, max_work: u64::MAX, max_bytes: MAX_BYTES },
        }
    }

    /// Starts from `tour`. The tour is ignored if it takes a missing road or lacks a fixed edge.
    #[must_use]
    pub fn initial_tour(self, tour: Tour) -> Self {
        Self { initial_tour: Some(tour), ..self }
    }

    /// Ends the attempt, with what it has proven so far, soon after `interrupt` is due.
    #[must_use]
    pub fn interrupt(self, interrupt: Interrupt) -> Self {
        Self { interrupt, ..self }
    }

    /// Calls `observer` whenever the bound may have risen, or the tour may have become shorter.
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

    /// Ends the attempt soon after this much work. A unit of work takes about 3 ns, but it is
    /// counted and not timed, so the result is reproducible.
    #[doc(hidden)]
    #[must_use]
    pub fn max_work(self, max_work: u64) -> Self {
        Self { effort: Effort { max_work, ..self.effort }, ..self }
    }

    /// Sets how much memory the open branches may take before the search switches to depth-first
    /// order.
    #[doc(hidden)]
    #[must_use]
    pub fn max_bytes(self, max_bytes: usize) -> Self {
        Self { effort: Effort { max_bytes, ..self.effort }, ..self }
    }

    /// Searches until the proof is complete, or it is interrupted.
    ///
    /// # Errors
    /// Returns an error if the instance is too large, or if it and the initial tour have different
    /// numbers of cities.
    pub fn run(mut self) -> Result<Proof, ProveError> {
        let instance = self.instance;
        let cities = instance.city_count();
        if cities > Self::MAX_CITIES {
            return Err(ProveError::TooManyCities(cities));
        }
        if self.initial_tour.as_ref().is_some_and(|tour| tour.city_count() != cities) {
            return Err(ProveError::OtherInstance);
        }
        // The fallback is the cities in order, which is the only tour if there are fewer than
        // three.
        let mut tours = self.initial_tour.take().into_iter().chain([Tour::in_order(cities)]);
        let tour = tours.find(|tour| is_allowed(instance, tour));
        let mut proof = Proof { tour, lower_bound: None, is_complete: false, tolerance: 0.0 };
        if cities < 3 {
            return Ok(proof.complete(instance));
        }
        let is_complete = match DistanceStats::of(instance, &self.interrupt) {
            Some(stats) => self.search(stats, &mut proof),
            None => !self.interrupt.is_due(),
        };
        Ok(if is_complete { proof.complete(instance) } else { proof })
    }

    /// Returns whether every branch has been closed.
    fn search(&mut self, stats: DistanceStats, proof: &mut Proof) -> bool {
        let instance = self.instance;
        'with_finer_units: loop {
            let graph = &Graph::new(instance, Units::new(instance, stats, proof.tour()));
            proof.tolerance = graph.units.tolerance();
            let Some(mut tree) = Tree::new(graph, proof.tour(), self.effort, &self.interrupt)
            else {
                return false;
            };
            while tree.can_continue() {
                tree.step(&mut |progress| {
                    proof.update(&progress, &graph.units);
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
