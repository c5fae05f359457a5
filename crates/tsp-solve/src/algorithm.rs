//! The algorithms by name, and the settings that each one reads.

tsp_instance::named_enum! {
    /// A way to search for a short tour.
    #[derive(Default)]
    pub enum Algorithm as "algorithm" {
        #[default]
        Auto = "auto": "the fastest method for the instance and the limits given",
        Eax = "eax": "the two-stage GA with edge assembly crossover, after Nagata and Kobayashi 2013",
        Clk = "clk": "chained Lin-Kernighan",
        Exact = "exact": "dynamic programming: the proven optimum, up to 22 cities",
        Local = "local": "one construction, then one local search",
    }
}

impl Algorithm {
    /// The settings that it reads, beyond those that every algorithm does.
    pub(crate) fn own_settings(self) -> &'static [&'static str] {
        match self {
            Self::Auto | Self::Exact => &[],
            Self::Eax => &["population", "children", "generations", "evaluations"],
            Self::Clk => &["init", "evaluations"],
            Self::Local => &["init", "local-search"],
        }
    }
}
