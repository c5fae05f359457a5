//! Running a loop with the processor's wider vector instructions, if it has them.
//!
//! A plain build may use only what every x86-64 has. A loop that is passed to [`vectorized`] is compiled
//! a second time for AVX2, and the choice is made at run time. Both copies come from one source, and
//! Rust never reorders or fuses floating-point operations, so they give the same result.

/// Does `work`, with AVX2 if there is any. Mark the closure and what it calls `#[inline(always)]`, or
/// they stay plain.
#[inline(always)]
#[allow(unsafe_code)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has just been found to have AVX2.
        return unsafe { with_avx2(work) };
    }
    work()
}
