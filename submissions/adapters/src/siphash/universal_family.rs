//! The standard library's SipHash-2-4 over byte strings, with a random key.

#![allow(deprecated, reason = "no other hasher of the standard library takes a key")]

use lemmark_api::tasks::universal_family::Params;
use lemmark_api::{HashFamily, Random};
use std::hash::{Hasher, SipHasher};

/// SipHash under one key, reduced by its low bits.
pub struct UniversalFamily {
    keyed: SipHasher,
    m: u64,
}

impl HashFamily for UniversalFamily {
    type Params = Params;
    type Key = [u8];

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        Self { keyed: SipHasher::new_with_keys(random.word(), random.word()), m: params.m }
    }

    fn hash(&self, key: &[u8]) -> u64 {
        let mut hasher = self.keyed.clone();
        hasher.write(key);
        hasher.finish() % self.m
    }
}
