//! Asking for memory so that a refusal is an error, where a plain allocation would abort.

use crate::InstanceError;

/// Checks that `bytes` can be had, before an allocation that has no way to fail.
#[doc(hidden)]
pub fn check_available(bytes: usize) -> Result<(), InstanceError> {
    let mut trial: Vec<u8> = Vec::new();
    trial.try_reserve_exact(bytes).map_err(|_| InstanceError::OutOfMemory)?;
    // Or the optimiser would remove an allocation that nothing uses.
    std::hint::black_box(&trial);
    Ok(())
}

/// Makes room for `more` items. It grows by an eighth, since a cap on memory counts spare room too.
#[inline]
#[doc(hidden)]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), InstanceError> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    items.try_reserve_exact(more + items.len() / 8).map_err(|_| InstanceError::OutOfMemory)
}

/// Appends `item`, or returns an error if memory runs out.
#[inline]
#[doc(hidden)]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), InstanceError> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}
