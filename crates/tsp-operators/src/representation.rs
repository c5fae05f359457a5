//! The ways to write a tour as a string of genes.

use tsp_core::{City, Random};

/// One element of a chromosome. Its meaning depends on the [`Representation`].
pub type Gene = u32;

tsp_core::named_enum! {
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

/// Converts between tours and genes. A conversion takes O(n), or O(n log n) for ordinal and
/// random-key genes.
///
/// ```
/// use tsp_core::Random;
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
    /// Scratch memory for ordinal genes.
    unvisited: RankTree,
}

impl Codec {
    /// Creates the codec for `representation`.
    pub fn new(representation: Representation) -> Self {
        Self { representation, unvisited: RankTree::default() }
    }

    /// Writes the `genes` of `tour`. Only random keys use `random`: a key is a fraction of 2³², and
    /// the key of the i-th city is drawn from the i-th of n equal intervals.
    pub fn encode(&mut self, tour: &[City], genes: &mut [Gene], random: &mut Random) {
        match self.representation {
            Representation::Path => genes.copy_from_slice(tour),
            Representation::Ordinal => {
                self.unvisited.fill(tour.len());
                for (gene, &city) in genes.iter_mut().zip(tour) {
                    *gene = self.unvisited.remove_city(city);
                }
            }
            Representation::Adjacency => {
                let following = tour.iter().skip(1).chain(tour.first());
                for (&city, &next) in tour.iter().zip(following) {
                    genes[city as usize] = next;
                }
            }
            Representation::RandomKey => {
                let interval = Gene::MAX as usize / tour.len().max(1);
                for (place, &city) in tour.iter().enumerate() {
                    genes[city as usize] = (place * interval + random.below(interval)) as Gene;
                }
            }
        }
    }

    /// Writes the `tour` that `genes` encode. A tour decoded from adjacency genes starts at city 0.
    pub fn decode(&mut self, genes: &[Gene], tour: &mut [City]) {
        match self.representation {
            Representation::Path => tour.copy_from_slice(genes),
            Representation::Ordinal => {
                self.unvisited.fill(genes.len());
                for (city, &rank) in tour.iter_mut().zip(genes) {
                    *city = self.unvisited.remove_rank(rank);
                }
            }
            Representation::Adjacency => {
                let mut next = 0;
                for city in tour {
                    *city = next;
                    next = genes[next as usize];
                }
            }
            Representation::RandomKey => {
                for (city, number) in tour.iter_mut().zip(0..) {
                    *city = number;
                }
                tour.sort_unstable_by_key(|&city| (genes[city as usize], city));
            }
        }
    }
}

/// A set of cities that finds a city's rank in it, or the city of a rank, in O(log n).
///
/// The set is a complete binary tree whose leaves are the cities, padded to a power of two. Node 1
/// is the root, and node i has the children 2i and 2i + 1. Each node counts the cities that remain
/// in its left subtree.
#[derive(Debug, Clone, Default)]
struct RankTree(Vec<u32>);

impl RankTree {
    /// Resets the set to contain all of this many `cities`.
    fn fill(&mut self, cities: usize) {
        self.0.clear();
        let size = cities.next_power_of_two() as u32;
        // A node's depth is the logarithm of its number, and each level halves the count.
        self.0.extend((0..size).map(|node| (size / 2) >> node.max(1).ilog2()));
    }

    /// Removes `city`, and returns the rank that it had.
    #[inline(always)]
    fn remove_city(&mut self, city: City) -> u32 {
        // The bits of a city's number, from the highest down, give the path to its leaf.
        let (_, rank) = self.remove(|half, _, _| city & half != 0);
        rank
    }

    /// Removes the city of this `rank`, and returns it.
    #[inline(always)]
    fn remove_rank(&mut self, rank: u32) -> City {
        let (city, _) = self.remove(|_, passed, on_left| passed + on_left <= rank);
        city
    }

    /// Descends the tree to a city, removes it, and returns it with its rank. At each node,
    /// `goes_right` receives the number of leaves in a subtree, the number of cities passed so far,
    /// and the number of cities in the left subtree.
    #[inline(always)]
    fn remove(&mut self, goes_right: impl Fn(u32, u32, u32) -> bool) -> (City, u32) {
        let size = self.0.len() as u32;
        let mut node = 1;
        let mut half = size / 2;
        let mut passed = 0;
        while half > 0 {
            let on_left = &mut self.0[node as usize];
            // Arithmetic replaces a branch that could not be predicted.
            let right = u32::from(goes_right(half, passed, *on_left));
            passed += right * *on_left;
            *on_left -= 1 - right;
            node = 2 * node + right;
            half /= 2;
        }
        (node - size, passed)
    }
}
