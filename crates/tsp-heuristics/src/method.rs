//! The names of the constructions.

tsp_core::named_enum! {
    /// A heuristic that builds a tour from scratch.
    ///
    /// The insertion heuristics take O(n²) time. The others take about O(n log n) if the instance
    /// has coordinates.
    pub enum Construction as "construction" {
        Random = "random": "the cities in a random order",
        NearestNeighbor = "nearest-neighbor": "start at a random city, and always go to the nearest unvisited one",
        DoubleNearestNeighbor = "double-nearest-neighbor": "like nearest-neighbor, but extend whichever end has the nearer city",
        NearestInsertion = "nearest-insertion": "insert the city nearest to the tour, where it adds the least length",
        FarthestInsertion = "farthest-insertion": "insert the city farthest from the tour, where it adds the least length",
        Mixed = "mixed": "one of the four above, chosen at random",
        Savings = "savings": "merge round trips from a random hub, the largest saving first",
        Greedy = "greedy": "take the shortest edges first, as long as they fit into one tour",
        Hilbert = "hilbert": "the order along a space-filling curve; needs coordinates",
    }
}
