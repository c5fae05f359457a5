//! The minimum 1-tree over all edges, in exact arithmetic.

use tsp_instance::{City, Cost, Distance, Interrupt, Problem, ProblemVisitor};

use super::one_tree::SPECIAL;

/// Penalties are kept to this fraction of a cost, if there is room.
const FINEST: Cost = 1024;
/// No weight is larger than a few times this.
const ROOM: Cost = 1 << 59;

/// Prim's method, in O(n²) time and O(n) memory. It gives the bound and the tree's edges.
pub(super) struct DenseOneTree<'a> {
    pub penalties: &'a [f32],
    pub interrupt: &'a Interrupt,
}

impl ProblemVisitor for DenseOneTree<'_> {
    type Output = Option<(Cost, Vec<(City, City)>)>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        let scale = (ROOM / problem.instance().largest_cost().max(1)).clamp(1, FINEST);
        let scaled =
            |&penalty: &f32| ((f64::from(penalty) * scale as f64) as Cost).clamp(-ROOM, ROOM);
        let penalties: Vec<Cost> = self.penalties.iter().map(scaled).collect();
        let weight = |a: City, b: City| {
            problem.cost(a, b) * scale + penalties[a as usize] + penalties[b as usize]
        };
        let rank = |a: City, b: City| if problem.is_fixed(a, b) { Cost::MIN } else { weight(a, b) };

        let others = SPECIAL + 1..problem.city_count() as City;
        let mut at_special: Vec<_> =
            others.clone().map(|city| (rank(SPECIAL, city), city)).collect();
        at_special.sort_unstable();
        let mut edges: Vec<_> = at_special[..2].iter().map(|&(_, city)| (SPECIAL, city)).collect();

        let mut newest = others.start;
        let mut outside: Vec<(Cost, City, City)> =
            others.skip(1).map(|city| (Cost::MAX, city, city)).collect();
        while !outside.is_empty() {
            let mut cheapest = (Cost::MAX, 0);
            for (index, (best, city, from)) in outside.iter_mut().enumerate() {
                let offer = rank(newest, *city);
                if offer < *best {
                    (*best, *from) = (offer, newest);
                }
                cheapest = if *best < cheapest.0 { (*best, index) } else { cheapest };
            }
            let (_, city, from) = outside.swap_remove(cheapest.1);
            edges.push((from, city));
            newest = city;
            (!self.interrupt.is_due()).then_some(())?;
        }
        let total = edges.iter().map(|&(a, b)| i128::from(weight(a, b))).sum::<i128>()
            - 2 * penalties.iter().map(|&penalty| i128::from(penalty)).sum::<i128>();
        // A tour's cost is whole, so the bound may be rounded up.
        let bound = -(-total).div_euclid(scale.into());
        Some((Cost::try_from(bound).unwrap_or(Cost::MIN), edges))
    }
}
