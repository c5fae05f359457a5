//! Parses the command-line arguments that name instances.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use tsp_instance::Pattern;

use super::matrices::Kind;

/// Where an instance comes from.
#[derive(Debug, Clone, PartialEq)]
pub enum Source {
    Tsplib(String),
    File(PathBuf),
    Points { pattern: Pattern, cities: usize, seed: u64 },
    Matrix { kind: Kind, cities: usize, seed: u64 },
}

/// Splits `NAME=LENGTH` into the name and the best known length.
pub fn split_length(argument: &str) -> Result<(&str, Option<i64>)> {
    match argument.rsplit_once('=') {
        // An equals sign may also be part of a folder's name.
        Some((name, length)) if !length.contains(['/', '\\']) => {
            let fault = || format!("the length in {argument} must be a whole number");
            Ok((name, Some(length.parse().with_context(fault)?)))
        }
        _ => Ok((argument, None)),
    }
}

impl Source {
    /// A name that contains a path separator or a dot is a file, since no other kind of name has
    /// one.
    pub fn parse(name: &str) -> Result<Self> {
        if name.contains(['/', '\\', '.']) {
            return Ok(Self::File(name.into()));
        }
        let Some((kind, numbers)) = name.split_once(':') else {
            return Ok(Self::Tsplib(name.to_owned()));
        };
        let (cities, seed) = numbers.split_once(':').unwrap_or((numbers, "0"));
        let fault = || format!("expected KIND:CITIES or KIND:CITIES:SEED, found {name}");
        let cities = cities.parse().with_context(fault)?;
        let seed = seed.parse().with_context(fault)?;
        if let Ok(kind) = Kind::from_str(kind, true) {
            return Ok(Self::Matrix { kind, cities, seed });
        }
        match kind.parse() {
            Ok(pattern) => Ok(Self::Points { pattern, cities, seed }),
            Err(fault) => bail!("{fault}; the kinds of distance matrix are {}", kinds_of_table()),
        }
    }
}

fn kinds_of_table() -> String {
    let values = Kind::value_variants().iter().filter_map(Kind::to_possible_value);
    values.map(|value| value.get_name().to_owned()).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_of_name_is_told_apart() {
        let cases = [
            ("att532", Source::Tsplib("att532".to_owned())),
            ("C10k.0", Source::File("C10k.0".into())),
            ("maps/a:1", Source::File("maps/a:1".into())),
            ("uniform:100", Source::Points { pattern: Pattern::Uniform, cities: 100, seed: 0 }),
            ("flow-shop:500", Source::Matrix { kind: Kind::FlowShop, cities: 500, seed: 0 }),
            ("noisy:30:7", Source::Matrix { kind: Kind::Noisy, cities: 30, seed: 7 }),
        ];
        for (name, source) in cases {
            assert_eq!(Source::parse(name).unwrap(), source);
        }
        for name in ["crane:", "crane:ten", "crane:10:", "crane:10:1:2", "cranes:10"] {
            assert!(Source::parse(name).is_err(), "{name}");
        }
    }

    #[test]
    fn a_length_follows_the_last_equals_sign() {
        assert_eq!(split_length("a.tsp=7542").unwrap(), ("a.tsp", Some(7542)));
        assert_eq!(split_length("n=5/a.tsp=-3").unwrap(), ("n=5/a.tsp", Some(-3)));
        assert_eq!(split_length("n=5/a.tsp").unwrap(), ("n=5/a.tsp", None));
        assert!(split_length("a.tsp=75.5").is_err());
    }
}
