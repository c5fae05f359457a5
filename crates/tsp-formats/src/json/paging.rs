//! Detects that a service has sent only one page of its results.

use serde_json::Value;

use super::values::{member, number};
use crate::Warning;
use crate::common::quoted;

/// These members are true if there are more results. ArcGIS uses the first of them.
const FLAGS: [&str; 3] = ["exceededTransferLimit", "has_more", "hasMore"];
/// OGC's API and GeoServer give the total number of results under these keys.
const TOTALS: [&str; 3] = ["numberMatched", "totalFeatures", "matched"];
const TOKENS: [&str; 3] = ["nextPageToken", "next_page_token", "@odata.nextLink"];
/// Services may nest any of the members above in an object with one of these keys.
const WRAPPERS: [&str; 6] = ["properties", "context", "meta", "metadata", "paging", "pagination"];

#[derive(Debug, Default)]
pub(super) struct Paging {
    flag: Option<&'static str>,
    total: Option<(&'static str, f64)>,
    link: Option<&'static str>,
}

fn find(keys: &[&'static str], key: &str) -> Option<&'static str> {
    keys.iter().copied().find(|known| known.eq_ignore_ascii_case(key))
}

impl Paging {
    /// Returns whether a member with this key can indicate paging by itself.
    pub fn is_key(key: &str) -> bool {
        find(&FLAGS, key).or_else(|| find(&TOTALS, key)).is_some()
    }

    pub fn add_member(&mut self, key: &str, value: &Value) {
        let is_next = |link: &Value| member(link, "rel").is_some_and(|rel| rel == "next");

        if let Some(key) = find(&FLAGS, key).filter(|_| value == true || value == "true") {
            self.flag = Some(key);
        } else if let Some(key) = find(&TOTALS, key) {
            self.total = number(value).map(|total| (key, total)).or(self.total);
        } else if let Some(key) = find(&TOKENS, key).filter(|_| value.is_string() && value != "") {
            self.link = Some(key);
        } else if key == "next" && value.as_str().is_some_and(|link| !link.is_empty())
            || key == "links" && value.as_array().is_some_and(|links| links.iter().any(is_next))
        {
            self.link = Some("next");
        } else if key == "links" || find(&WRAPPERS, key).is_some() {
            for (key, value) in value.as_object().into_iter().flatten() {
                self.add_member(key, value);
            }
        }
    }

    /// Returns a warning if there are more results than the `results` in this file.
    pub fn warning(&self, results: usize) -> Option<Warning> {
        let sign = match (self.flag, self.total) {
            (Some(key), _) => format!("{} is true", quoted(key)),
            (_, Some((key, total))) if total > results as f64 => {
                format!("it has {results}, but {} is {total}", quoted(key))
            }
            // Some services link to a next page even from the last.
            (_, Some(_)) => return None,
            (None, None) => format!("it has a link {}", quoted(self.link?)),
        };
        Some(Warning::doubt(format!(
            "the file is only one page of the results ({sign}), so the tour leaves out the places \
             on the other pages"
        )))
    }
}
