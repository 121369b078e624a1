//! A multiplicative hash in the manner of FxHash.

pub mod universal_family;
