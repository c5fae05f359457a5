//! The ways to write a tour as a string of genes.

use tsp_instance::{City, Random};

/// One place in a chromosome. What it means depends on the [`Representation`].
pub type Gene = u32;

tsp_instance::named_enum! {
    /// A way to write a tour as a string of genes, one for each city.
    #[derive(Default)]
    pub enum Representation as "representation" {
        #[default]
        Path = "path": "the cities in the order of their visits",
        Ordinal = "ordinal": "each city's rank among those not yet visited (Grefenstette et al. 1985)",
        Adjacency = "adjacency": "for each city, the one that follows it (Grefenstette et al. 1985)",
        RandomKey = "random-key": "for each city, a key by which the cities are sorted (Bean 1994)",
    }
}

/// Converts between tours and genes, in O(n), or O(n log n) for ranks and keys.
///
/// ```
/// use tsp_instance::Random;
/// use tsp_operators::{Codec, Representation};
///
/// let (mut codec, mut genes, mut tour) = (Codec::new(Representation::Ordinal), [0; 5], [0; 5]);
/// codec.encode(&[0, 1, 4, 3, 2], &mut genes, &mut Random::new(0));
/// assert_eq!(genes, [0, 0, 2, 1, 0]);
/// codec.decode(&genes, &mut tour);
/// assert_eq!(tour, [0, 1, 4, 3, 2]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Codec {
    representation: Representation,
    /// A Fenwick tree that counts the cities not yet visited.
    unvisited: Vec<u32>,
}

impl Codec {
    /// The codec for `representation`.
    pub fn new(representation: Representation) -> Self {
        Self { representation, unvisited: Vec::new() }
    }

    /// Writes the `genes` of `tour`. Keys are fractions of 2³², and the i-th city's is drawn from
    /// the i-th of n equal intervals; nothing else is random.
    pub fn encode(&mut self, tour: &[City], genes: &mut [Gene], random: &mut Random) {
        match self.representation {
            Representation::Path => genes.copy_from_slice(tour),
            Representation::Ordinal => {
                self.unvisit_all(tour.len());
                for (gene, &city) in genes.iter_mut().zip(tour) {
                    *gene = self.rank_of(city);
                    self.visit(city);
                }
            }
            Representation::Adjacency => {
                let following = tour.iter().skip(1).chain(tour.first());
                tour.iter().zip(following).for_each(|(&city, &next)| genes[city as usize] = next);
            }
            Representation::RandomKey => {
                let interval = Gene::MAX as usize / tour.len().max(1);
                for (place, &city) in tour.iter().enumerate() {
                    genes[city as usize] = (place * interval + random.below(interval)) as Gene;
                }
            }
        }
    }

    /// Writes the `tour` of `genes`. From adjacency, it starts at city 0.
    pub fn decode(&mut self, genes: &[Gene], tour: &mut [City]) {
        match self.representation {
            Representation::Path => tour.copy_from_slice(genes),
            Representation::Ordinal => {
                self.unvisit_all(genes.len());
                for (city, &rank) in tour.iter_mut().zip(genes) {
                    *city = self.with_rank(rank);
                    self.visit(*city);
                }
            }
            Representation::Adjacency => {
                let mut next = 0;
                for city in tour {
                    (*city, next) = (next, genes[next as usize]);
                }
            }
            Representation::RandomKey => {
                tour.iter_mut().zip(0..).for_each(|(city, number)| *city = number);
                tour.sort_unstable_by_key(|&city| (genes[city as usize], city));
            }
        }
    }

    fn unvisit_all(&mut self, cities: usize) {
        self.unvisited.clear();
        let size = cities.next_power_of_two() as u32;
        self.unvisited.extend((0..size).map(|node| node & node.wrapping_neg()));
    }

    fn visit(&mut self, city: City) {
        let mut node = city as usize + 1;
        while let Some(count) = self.unvisited.get_mut(node) {
            *count -= 1;
            node += node & node.wrapping_neg();
        }
    }

    fn rank_of(&self, city: City) -> u32 {
        let (mut node, mut rank) = (city as usize, 0);
        while node > 0 {
            rank += self.unvisited[node];
            node &= node - 1;
        }
        rank
    }

    fn with_rank(&self, mut rank: u32) -> City {
        let (mut city, mut step) = (0, self.unvisited.len() / 2);
        while step > 0 {
            let skipped = self.unvisited[city + step];
            let skips = usize::from(skipped <= rank);
            (city, rank, step) = (city + skips * step, rank - skips as u32 * skipped, step / 2);
        }
        city as City
    }
}
