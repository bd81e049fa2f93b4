//! The known name that is closest to a misspelled one.

pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |name: &str| name.to_lowercase().replace('_', "");
    let distance = |candidate: &str| {
        if name.len() > 40 { usize::MAX } else { strsim::damerau_levenshtein(&plain(name), &plain(candidate)) }
    };
    candidates
        .map(|candidate| (distance(candidate), candidate))
        .filter(|(distance, _)| *distance <= name.len() / 3)
        .min()
        .map(|(_, candidate)| candidate)
}
