//! Runs a loop with the widest SIMD instructions that the processor has.
//!
//! Only the choice of instructions changes. The compiler fuses no multiply-add and reorders no sum, so the result has
//! the same bits on every processor.

/// Runs `work`, which must be an `#[inline(always)]` closure for this to have any effect.
#[inline(always)]
pub fn wide<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl")]
        fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if is_x86_feature_detected!("avx512vl") && is_x86_feature_detected!("avx512dq") {
            // SAFETY: the processor has these features, and either of them implies avx512f.
            return unsafe { with_avx512(work) };
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has this feature.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}
