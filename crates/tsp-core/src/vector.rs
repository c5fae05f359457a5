//! Runs a loop with the processor's wider vector instructions, if it has them.
//!
//! A default build may use only the instructions that every x86-64 processor has. A loop that is
//! passed to [`vectorized`] is compiled a second time for AVX2, and one copy is chosen at run time.
//! Both copies come from the same source, and Rust never reorders or fuses floating-point
//! operations, so they give the same result.

/// Runs `work` with AVX2 if the processor supports it. Mark the closure and the functions that it
/// calls `#[inline(always)]`, or they will not be compiled for AVX2.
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
