//! Direct addressing: when keys are small numbers, a key is its own index.
//!
//! Write two types. `DirectAddress<V>` is a `DirectTable`: an array with one cell for each key of the
//! universe. `BitSet` is a `DirectSet`: an array with one bit for each. The universe may be empty, and
//! its size need not be a multiple of anything.
//!
//! Promises:
//!
//! - Every operation but `new` takes constant time in the worst case, `len` too.
//! - The table takes space linear in the size of the universe. It keeps no value that was removed or
//!   replaced, and may hold 100,000.
//! - The set takes about one bit for each key of the universe: at most 1.25 bits, plus 128 bytes.
//!
//! Left free: the size of the words that hold the bits, and their order.
