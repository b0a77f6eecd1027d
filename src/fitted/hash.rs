//! A small hash that is the same in every release. It tells data apart, and is no protection against forgery.

/// The hash after one more word, by the finaliser of SplitMix64.
pub(super) fn mixed(hash: u64, word: u64) -> u64 {
    let x = (hash ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}
