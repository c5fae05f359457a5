//! Allocation that returns an error when memory runs out, where a normal allocation would abort.

use tsp_core::InstanceError;
pub(crate) use tsp_core::internal::push;
#[cfg(feature = "tables")]
pub(crate) use tsp_core::internal::{check_available, reserve};

/// Appends `more` to `text`, which grows by an eighth at a time, as a vector does in [`push`].
#[inline]
pub(crate) fn push_str(text: &mut String, more: &str) -> Result<(), InstanceError> {
    if text.capacity() - text.len() < more.len() {
        let room = more.len() + text.len() / 8;
        text.try_reserve_exact(room).map_err(|_| InstanceError::OutOfMemory)?;
    }
    text.push_str(more);
    Ok(())
}
