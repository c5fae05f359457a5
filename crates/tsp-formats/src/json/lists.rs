//! Lists with an item for each city, such as labels.

use serde::de::{self, MapAccess, SeqAccess};
use serde_json::Value;

use super::stream::{Node, Small, skip_members};
use super::values::{not_a_list, shown};
use crate::{Instance, ReadError, memory};

/// A list whose items are reduced by `convert` as they are read, to save memory.
#[derive(Debug)]
pub(super) struct List<T> {
    what: &'static str,
    convert: fn(Value) -> T,
    /// This is `None` if the member is absent or null.
    items: Option<Result<Vec<T>, ReadError>>,
}

impl<T> List<T> {
    pub fn new(what: &'static str, convert: fn(Value) -> T) -> Self {
        Self { what, convert, items: None }
    }

    pub fn is_given(&self) -> bool {
        self.items.is_some()
    }

    pub fn take(&mut self) -> Result<Option<Vec<T>>, ReadError> {
        self.items.take().transpose()
    }
}

impl<T> Node for &mut List<T> {
    fn scalar(self, value: Value) {
        if !value.is_null() {
            self.items = Some(Err(not_a_list(self.what, &shown(&value))));
        }
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let mut kept = Vec::new();
        while let Some(Small(item)) = items.next_element()? {
            // One extra item is allowed, because a tour may repeat its first city at the end.
            if kept.len() > Instance::MAX_POINTS {
                let limit = Instance::MAX_POINTS;
                let cause =
                    format!("{}: there are more than the limit of {limit} cities", self.what);
                return Err(de::Error::custom(cause));
            }
            memory::push(&mut kept, (self.convert)(item)).map_err(de::Error::custom)?;
        }
        self.items = Some(Ok(kept));
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        self.items = Some(Err(not_a_list(self.what, "an object")));
        skip_members(members)
    }
}

/// Passes a value to a node that is created only if the value is not null.
pub(super) struct UnlessNull<'a, N, F>(pub &'a mut Option<N>, pub F);

impl<N, F: FnOnce() -> N> Node for UnlessNull<'_, N, F>
where
    for<'n> &'n mut N: Node,
{
    fn scalar(self, value: Value) {
        if !value.is_null() {
            self.0.insert(self.1()).scalar(value);
        }
    }

    fn list<'de, A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        self.0.insert(self.1()).list(items)
    }

    fn object<'de, A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        self.0.insert(self.1()).object(members)
    }
}
