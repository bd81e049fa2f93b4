//! The known name that is closest to a misspelled one.

use std::collections::BTreeSet;

use crate::algebra::collecting::Collect;

/// Whether a slip of the fingers turns one into the other. A short name that differs by a letter is another name.
fn is_slip(typed: &[char], known: &[char], distance: usize) -> bool {
    let letters = |name: &[char]| name.iter().copied().collect::<BTreeSet<char>>();
    match distance {
        0 => true,
        1 => letters(typed) == letters(known) || typed.len().min(known.len()) > 4 && typed[0] == known[0],
        2 => typed.len() >= 8 && typed[..2] == known[..2],
        _ => false,
    }
}

pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |name: &str| name.to_lowercase().chars().filter(|&c| c != '_').take(40).collect_vec();
    let typed = plain(name);
    let slips = candidates.filter_map(|candidate| {
        let known = plain(candidate);
        let distance = strsim::generic_damerau_levenshtein(&typed, &known);
        is_slip(&typed, &known, distance).then_some((distance, candidate))
    });
    slips.min().map(|(_, candidate)| candidate)
}
