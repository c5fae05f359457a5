//! Finding the city that `--start` or `--end` names.

use tsp_instance::{City, Input, Instance};

use crate::failure::Failure;
use crate::output::warn;

/// A city as the user names it: by number or by label.
#[derive(Debug, Clone, serde::Deserialize)]
#[serde(untagged)]
pub enum CityName {
    Number(i64),
    Text(String),
}

impl From<&str> for CityName {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl CityName {
    /// Finds the city. A matching number wins, then an exact label, then a label in any letter
    /// case.
    pub fn find(&self, flag: &str, input: &Input) -> Result<City, Failure> {
        let instance = input.instance();
        let text = match self {
            Self::Number(number) => &number.to_string(),
            Self::Text(text) => text,
        };
        let mut matches = labelled(instance, |label| label == text);
        if let Some(city) = numbered(instance, text) {
            if !matches.is_empty() && !matches.contains(&city) {
                let other = instance.number(matches[0]);
                warn(format_args!(
                    "--{flag} {text} is read as a city's number; to choose the city with that label, pass {other}"
                ));
            }
            return Ok(city);
        }
        if matches.is_empty() {
            let plain = text.trim().to_lowercase();
            matches = labelled(instance, |label| label.trim().to_lowercase() == plain);
        }
        match matches[..] {
            [city] => Ok(city),
            [] => {
                let mut cause = format!("--{flag}: there is no city `{text}`");
                if let Some(advice) = input.suggest_label_column(text) {
                    cause += &format!("; {advice} with --label-column");
                }
                Err(Failure::BadInput(cause))
            }
            [one, other, ..] => {
                let [one, other] = [one, other].map(|city| instance.number(city));
                Err(Failure::BadInput(format!(
                    "--{flag}: cities {one} and {other} are both `{text}`; pass the city's number instead"
                )))
            }
        }
    }
}

fn numbered(instance: &Instance, text: &str) -> Option<City> {
    let number: i64 = text.parse().ok()?;
    (0..instance.city_count() as City).find(|&city| instance.number(city) == number)
}

fn labelled(instance: &Instance, is_wanted: impl Fn(&str) -> bool) -> Vec<City> {
    let cities = 0..instance.city_count() as City;
    cities.filter(|&city| instance.label(city).is_some_and(&is_wanted)).collect()
}
