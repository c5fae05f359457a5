//! Survival rules, which choose the tours of the next generation.

mod steady_state;

#[doc(hidden)]
pub use self::steady_state::SteadyState;
use crate::Individual;
use crate::measures::EdgeFrequencies;

tsp_core::named_enum! {
    /// A way to make the next generation from as many children as there are members.
    #[derive(Default)]
    pub enum Survival as "survival rule" {
        #[default]
        Elitism = "elitism": "the children, with the best member in place of the worst child",
        Family = "family": "family competition: each child replaces its family's member, unless it is longer",
        Truncation = "truncation": "the shortest among members and children",
        Diversity = "diversity": "the shortest tour, and those with the rarest edges",
        SteadyState = "steady-state": "each child immediately replaces its longer parent, unless it duplicates a member",
    }
}

/// Applies a survival rule, and holds the scratch memory for doing so.
///
/// ```
/// use tsp_operators::Individual;
/// use tsp_operators::survival::{Survival, Survivors};
///
/// let tours = |costs: [i64; 3]| costs.map(|cost| Individual::new(&[0, 1, 2], cost)).to_vec();
/// let (mut members, mut children) = (tours([5, 1, 7]), tours([4, 9, 8]));
/// Survivors::default().replace(Survival::Family, &mut members, &mut children);
/// assert_eq!(members, tours([4, 1, 7]));
/// ```
#[derive(Debug, Clone, Default)]
pub struct Survivors {
    frequencies: EdgeFrequencies,
    scores: Vec<f64>,
    ranking: Vec<usize>,
    steady_state: SteadyState,
}

impl Survivors {
    /// Replaces `members` by the next generation. The tours that do not survive end up in
    /// `children`.
    ///
    /// [`Survival::SteadyState`] needs to know each child's parents. This method assumes that the
    /// parents of child `i` are members `i` and `i + 1`. The GA in `tsp-ga` uses the real parents,
    /// and lets each child become a parent immediately.
    pub fn replace(
        &mut self,
        rule: Survival,
        members: &mut Vec<Individual>,
        children: &mut Vec<Individual>,
    ) {
        let size = members.len();
        match rule {
            Survival::Elitism => {
                // From here on, `members` holds the children, and `children` the old members.
                std::mem::swap(members, children);
                let best = children.iter_mut().min_by_key(|member| member.cost());
                let worst = members.iter_mut().max_by_key(|child| child.cost());
                if let (Some(best), Some(worst)) = (best, worst) {
                    std::mem::swap(best, worst);
                }
            }
            Survival::Family => {
                for (member, child) in members.iter_mut().zip(children) {
                    if child.cost() <= member.cost() {
                        std::mem::swap(member, child);
                    }
                }
            }
            Survival::Truncation => {
                members.append(children);
                members.sort_by_key(Individual::cost);
                children.extend(members.drain(size..));
            }
            Survival::SteadyState => {
                self.steady_state.prepare(members);
                for (family, child) in children.iter_mut().enumerate() {
                    self.steady_state.admit(members, [family % size, (family + 1) % size], child);
                }
            }
            Survival::Diversity => {
                members.append(children);
                self.sort_by_diversity(members);
                let best = (0..members.len()).min_by_key(|&member| members[member].cost());
                if let Some(best) = best {
                    // The shortest tour goes to the front, however common its edges are.
                    members[..=best].rotate_right(1);
                }
                children.extend(members.drain(size..));
            }
        }
    }

    /// Sorts the `tours` for diversity selection (Whitley, Hains and Howe 2010). Each edge scores 1
    /// / the number of tours that have it, and the tours with the highest total come first. It
    /// takes O(tours × cities).
    pub fn sort_by_diversity(&mut self, tours: &mut [Individual]) {
        self.frequencies.sum_over_edges(tours, |count| 1.0 / f64::from(count), &mut self.scores);
        self.ranking.clear();
        self.ranking.extend(0..tours.len());
        self.ranking.sort_by(|&a, &b| self.scores[b].total_cmp(&self.scores[a]));
        for place in 0..tours.len() {
            // A tour that an earlier swap has moved is found by following those swaps.
            let mut source = self.ranking[place];
            while source < place {
                source = self.ranking[source];
            }
            self.ranking[place] = source;
            tours.swap(place, source);
        }
    }
}
