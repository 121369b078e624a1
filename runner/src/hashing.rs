//! The hash functions that tables draw. They follow from a script's setup alone, so the grader
//! computes them for itself and need not believe the child.

/// The output function of SplitMix64: a bijection in which every bit depends on every bit.
#[inline]
pub fn mix(word: u64) -> u64 {
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

/// Word number `index` of the random stream `seed`. Streams with different seeds do not overlap.
#[inline]
pub fn stream(seed: u64, index: u64) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    mix(mix(index.wrapping_add(1).wrapping_mul(GOLDEN)) ^ mix(seed))
}

wire! {
    /// One function that a table drew.
    #[derive(Copy, Eq)]
    pub struct Drawn {
        /// How many functions the table had drawn before.
        pub index: u64,
        /// The size of its range.
        pub cells: u64,
    }
}

wire! {
    /// How some of the functions depart from ideal ones.
    pub enum Rig {
        /// Not at all.
        Ideal,
        /// The draws numbered `from..to` reach only `width` neighbouring cells, which straddle the
        /// end of the table. This forces collisions in whatever order a table draws.
        Narrow { from: u64, to: u64, width: u64 },
        /// Draw i sends the keys in `pins[i]` to the cells beside them.
        Pinned(pins: Vec<Vec<(u64, u64)>>),
    }
}

wire! {
    /// All the functions of one table.
    pub struct Hashing {
        /// Selects the ideal functions.
        pub seed: u64,
        /// The exceptions.
        pub rig: Rig,
    }
}

impl Hashing {
    /// The cell to which `function` sends `key`.
    #[inline]
    pub fn cell(&self, function: Drawn, key: u64) -> u64 {
        let cells = function.cells.max(1);
        let word = stream(stream(self.seed, function.index), key);
        let below = |n: u64| ((u128::from(word) * u128::from(n)) >> 64) as u64;
        match &self.rig {
            Rig::Narrow { from, to, width } if (*from..*to).contains(&function.index) => {
                let width = cells.min(*width);
                let (offset, before_end) = (below(width), width.div_ceil(2));
                if offset < before_end { cells - before_end + offset } else { offset - before_end }
            }
            Rig::Pinned(pins) => pins
                .get(function.index as usize)
                .and_then(|pins| pins.iter().find(|(pinned, _)| *pinned == key))
                .map_or_else(|| below(cells), |(_, cell)| cell % cells),
            _ => below(cells),
        }
    }
}
