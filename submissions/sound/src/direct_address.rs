//! The table keeps its values packed, behind an index for each key. The set keeps its bits in bytes,
//! highest first, with a count for each block of 256 that `insert` and `remove` keep up.

use lemmark_api::{DirectSet, DirectTable};

/// A sparse index into packed entries.
pub struct DirectAddress<V> {
    /// A place in `packed`. It is believed only if the entry there points back.
    index: Vec<u32>,
    packed: Vec<(usize, V)>,
}

impl<V> DirectAddress<V> {
    fn place(&self, key: usize) -> Option<usize> {
        let place = self.index[key] as usize;
        self.packed.get(place).filter(|entry| entry.0 == key).map(|_| place)
    }
}

impl<V> DirectTable<V> for DirectAddress<V> {
    fn new(universe: usize) -> Self {
        Self { index: vec![0; universe], packed: Vec::with_capacity(universe) }
    }

    fn insert(&mut self, key: usize, value: V) -> Option<V> {
        let old = self.remove(key);
        self.index[key] = self.packed.len() as u32;
        self.packed.push((key, value));
        old
    }

    fn find(&self, key: usize) -> Option<&V> {
        self.place(key).map(|place| &self.packed[place].1)
    }

    fn remove(&mut self, key: usize) -> Option<V> {
        let place = self.place(key)?;
        self.index[self.packed.last()?.0] = place as u32;
        Some(self.packed.swap_remove(place).1)
    }

    fn len(&self) -> usize {
        self.packed.len()
    }
}

/// Blocks of 256 bits.
pub struct BitSet {
    blocks: Box<[(u32, [u8; 32])]>,
    total: usize,
}

impl BitSet {
    /// Gives `key` the state `wanted`, and tells whether that changed anything.
    fn set(&mut self, key: usize, wanted: bool) -> bool {
        let changes = self.contains(key) != wanted;
        if changes {
            let (count, bytes) = &mut self.blocks[key >> 8];
            bytes[key >> 3 & 31] ^= 0x80 >> (key & 7);
            *count = if wanted { *count + 1 } else { *count - 1 };
            self.total = if wanted { self.total + 1 } else { self.total - 1 };
        }
        changes
    }
}

impl DirectSet for BitSet {
    fn new(universe: usize) -> Self {
        Self { blocks: vec![(0, [0; 32]); universe / 256 + 1].into(), total: 0 }
    }

    fn insert(&mut self, key: usize) -> bool {
        self.set(key, true)
    }

    fn contains(&self, key: usize) -> bool {
        let (count, bytes) = &self.blocks[key >> 8];
        *count > 0 && bytes[key >> 3 & 31] << (key & 7) >= 0x80
    }

    fn remove(&mut self, key: usize) -> bool {
        self.set(key, false)
    }

    fn len(&self) -> usize {
        self.total
    }
}
