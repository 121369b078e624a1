//! Names the bug behind wrong values, where one of the usual ones explains them all.

use super::formula::Formula;
use super::params::modulus;
use crate::text::thousands;
use lemmark_runner::protocol::family::{Key, Params};

/// What a slip is, as the end of "a formula in which ...", and the value that it gives.
pub(crate) type Slip = (&'static str, u64);

/// One call of `hash`.
pub(super) struct Call<'a> {
    pub params: &'a Params,
    pub coefficients: &'a [u64],
    pub key: &'a Key,
    pub seen: u64,
}

/// The task's own slips, and then those that any formula invites.
fn slips<F: Formula>(&Call { params, coefficients, key, .. }: &Call<'_>) -> Vec<Slip> {
    let mut slips = F::slips(params, coefficients, key);
    let with_modulus = |change: fn(u64) -> u64| {
        let mut params = params.clone();
        modulus(&mut params).into_iter().for_each(|p| *p = change(*p));
        F::value(&params, coefficients, key)
    };
    slips.extend([
        (
            "the modulus is a power of two, and not the prime p",
            with_modulus(u64::next_power_of_two),
        ),
        ("the modulus is p + 1, and not the prime p", with_modulus(|p| p + 1)),
        ("the modulus is p - 1, and not the prime p", with_modulus(|p| p - 1)),
    ]);
    if let Key::Integer(integer) = key {
        let cut = F::value(params, coefficients, &Key::Integer(u64::from(*integer as u32)));
        slips.push(("the key is cut to its low 32 bits", cut));
    }
    slips
}

/// A sentence on what the wrong values among `calls` have in common.
pub(super) fn explain<F: Formula>(calls: &[Call<'_>]) -> Option<String> {
    let is_wrong =
        |call: &&Call<'_>| call.seen != F::value(call.params, call.coefficients, call.key);
    let mut fitting = slips::<F>(calls.iter().find(is_wrong)?);
    for call in calls {
        let here = slips::<F>(call);
        fitting.retain(|(slip, _)| here.contains(&(slip, call.seen)));
    }
    if let Some((slip, _)) = fitting.first() {
        let all = thousands(calls.len() as u64);
        return Some(format!("All {all} values that were seen fit a formula in which {slip}."));
    }
    let is_wide = |call: &Call<'_>| modulus(&mut call.params.clone()).is_some_and(|p| *p > 1 << 32);
    calls.iter().filter(is_wrong).all(is_wide).then(|| {
        "Values are wrong only for p above 2^32, where a product can overflow 64 bits.".into()
    })
}
