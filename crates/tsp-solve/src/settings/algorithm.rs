//! The algorithms by name, and the settings that each one reads.

tsp_instance::named_enum! {
    /// A way to search for a short tour.
    #[derive(Default)]
    pub enum Algorithm as "algorithm" {
        #[default]
        Auto = "auto": "chooses a method to suit the instance and the limits (the default)",
        Eax = "eax": "two-stage genetic algorithm (GA) with edge assembly crossover (Nagata and Kobayashi 2013)",
        Clk = "clk": "chained Lin-Kernighan local search",
        Exact = "exact": "finds a proven optimum: by dynamic programming up to 22 cities, and by branch and cut above that",
        Local = "local": "builds one tour and improves it with one local search",
        Ga = "ga": "GA with operators of your choice; the defaults are the best combination in Bechberger 2020",
        Hga = "hga": "GA with heuristic crossover, 2-opt and Or-opt (Jog, Suh and Van Gucht 1989)",
        BroodGa = "brood-ga": "simple GA in which each pair of parents has several children (Tsai et al. 2003)",
        Hsga = "hsga": "GA with edge assembly crossover, neighbour-join mutation and heterogeneous pairing (Tsai et al. 2003)",
        GpxGa = "gpx-ga": "GA with partition crossover and Lin-Kernighan (Whitley, Hains and Howe 2010)",
        CleanupGa = "cleanup-ga": "GA that repairs invalid children with the Cleanup operator (Mitchell et al. 2000)",
        Fogel = "fogel": "Fogel's evolutionary search, which uses only mutation (inversion or swap)",
        InverOver = "inver-over": "the inver-over evolutionary algorithm (Tao and Michalewicz 1998)",
    }
}

impl Algorithm {
    /// Whether it is one of the published genetic algorithms.
    pub(crate) fn is_published(self) -> bool {
        !matches!(self, Self::Auto | Self::Eax | Self::Clk | Self::Exact | Self::Local)
    }

    /// Whether this algorithm uses `setting`, which is one of the algorithm-specific settings.
    pub(crate) fn reads(self, setting: &str) -> bool {
        let own: &[&str] = match self {
            Self::Auto | Self::Exact => &[],
            Self::Eax => &["population", "children", "generations", "evaluations"],
            Self::Clk => &["init", "local-search", "evaluations"],
            Self::Local => &["init", "local-search"],
            Self::Ga | Self::BroodGa | Self::Hsga => &[
                "selection",
                "tournament-size",
                "crossover",
                "representation",
                "children",
                "mutation",
                "mutation-rate",
                "mutations",
                "local-search",
                "survival",
            ],
            Self::Hga => &["crossover-share", "two-opt-share", "or-opt-share"],
            Self::GpxGa => &["local-search", "mutation", "survival"],
            Self::CleanupGa => &["cleanup", "mutation-rate"],
            Self::Fogel => &["mutation"],
            Self::InverOver => &["mutation-rate"],
        };
        let shared = ["population", "init", "generations", "evaluations", "stall"];
        own.contains(&setting) || self.is_published() && shared.contains(&setting)
    }
}
