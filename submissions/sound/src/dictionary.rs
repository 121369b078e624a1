//! Linear hashing: the table grows by one bucket at a time, and never shrinks. Buckets are sorted
//! vectors, hold eight keys on average, and are searched by `Ord`. The hasher is a fixed mixer.

use lemmark_api::Dictionary;
use std::hash::{Hash, Hasher};

const KEYS_PER_BUCKET: usize = 8;

struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for byte in bytes {
            self.0 =
                (self.0 ^ u64::from(*byte)).wrapping_mul(0x2545_f491_4f6c_dd1d).rotate_left(29);
        }
    }

    fn finish(&self) -> u64 {
        let product = u128::from(self.0) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    }
}

/// A map without a rehash.
pub struct Map<K, V> {
    buckets: Vec<Vec<(K, V)>>,
    entries: usize,
}

impl<K: Ord + Hash, V> Map<K, V> {
    fn bucket(&self, key: &K) -> usize {
        let mut mixer = Mixer(1);
        key.hash(&mut mixer);
        let span = self.buckets.len().next_power_of_two();
        let wide = mixer.finish() as usize % span;
        if wide < self.buckets.len() { wide } else { wide - span / 2 }
    }

    fn search(&self, key: &K) -> (usize, Result<usize, usize>) {
        let bucket = self.bucket(key);
        (bucket, self.buckets[bucket].binary_search_by(|entry| entry.0.cmp(key)))
    }

    fn split(&mut self) {
        let new = self.buckets.len();
        self.buckets.push(Vec::new());
        for entry in std::mem::take(&mut self.buckets[new - (1 << new.ilog2())]) {
            let bucket = self.bucket(&entry.0);
            self.buckets[bucket].push(entry);
        }
    }
}

impl<K: Ord + Hash, V> Dictionary<K, V> for Map<K, V> {
    fn new() -> Self {
        Self { buckets: vec![Vec::new()], entries: 0 }
    }

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.search(&key) {
            (bucket, Ok(at)) => {
                return Some(std::mem::replace(&mut self.buckets[bucket][at].1, value));
            }
            (bucket, Err(at)) => self.buckets[bucket].insert(at, (key, value)),
        }
        self.entries += 1;
        if self.entries > KEYS_PER_BUCKET * self.buckets.len() {
            self.split();
        }
        None
    }

    fn find(&self, key: &K) -> Option<&V> {
        let (bucket, at) = self.search(key);
        Some(&self.buckets[bucket][at.ok()?].1)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let (bucket, at) = self.search(key);
        let (_, value) = self.buckets[bucket].remove(at.ok()?);
        self.entries -= 1;
        Some(value)
    }

    fn len(&self) -> usize {
        self.entries
    }
}
