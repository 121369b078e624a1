//! The part of lemmark that is linked with a submission. It runs scripts and reports what happened
//! and what it cost. It judges nothing: the answers, the models and the points stay in the grader.
//!
//! The grader compiles these sources on the user's machine, offline, so they use no other crate than
//! the api. This is an internal crate of lemmark, with no stable interface.

#[macro_use]
pub mod wire;

#[cfg(feature = "child")]
pub mod child;
pub mod hashing;
pub mod protocol;
