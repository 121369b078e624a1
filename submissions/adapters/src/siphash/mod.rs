//! A keyed SipHash.

pub mod universal_family;
