//! The algorithms by name, and the settings that each one reads.

tsp_instance::named_enum! {
    /// A way to search for a short tour.
    #[derive(Default)]
    pub enum Algorithm as "algorithm" {
        #[default]
        Auto = "auto": "the fastest method for the instance and the limits given",
        Eax = "eax": "the two-stage GA with edge assembly crossover, after Nagata and Kobayashi 2013",
        Clk = "clk": "chained Lin-Kernighan",
        Exact = "exact": "the proven optimum: dynamic programming up to 22 cities, and then branch and cut",
        Local = "local": "one construction, then one local search",
        Ga = "ga": "the composable GA; by default the winner in Bechberger 2020",
        Hga = "hga": "the heuristic GA of Jog, Suh and Van Gucht 1989",
        BroodGa = "brood-ga": "the simple GA with a brood size of Tsai et al. 2003",
        Hsga = "hsga": "EAX, neighbour-join and heterogeneous pairing, of Tsai et al. 2003",
        GpxGa = "gpx-ga": "partition crossover with Lin-Kernighan, of Whitley, Hains and Howe 2010",
        CleanupGa = "cleanup-ga": "plain crossover with Cleanup repair, of Mitchell et al. 2000",
        Fogel = "fogel": "Fogel's searches by mutation alone: inversion, or swap",
        InverOver = "inver-over": "the inver-over algorithm of Tao and Michalewicz 1998",
    }
}

impl Algorithm {
    /// Whether it is one of the published genetic algorithms.
    pub(crate) fn is_published(self) -> bool {
        !matches!(self, Self::Auto | Self::Eax | Self::Clk | Self::Exact | Self::Local)
    }

    /// Whether it reads a `setting` that not every algorithm does.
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
