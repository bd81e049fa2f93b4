//! Collecting an iterator outside the inner loops.
//!
//! The standard `collect` is compiled anew for each iterator, at hundreds of lines a time. These share one loop for
//! each type of item, and cost one indirect call for each item.

/// An iterator with `next` alone. Behind a pointer it needs far less code than `dyn Iterator` does.
pub trait Source<T> {
    fn pull(&mut self) -> Option<T>;
}

impl<I: Iterator> Source<I::Item> for I {
    fn pull(&mut self) -> Option<I::Item> {
        self.next()
    }
}

impl<T> Iterator for dyn Source<T> + '_ {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.pull()
    }
}

#[inline(never)]
pub fn drained<T>(source: &mut dyn Source<T>) -> Vec<T> {
    let mut items = Vec::new();
    while let Some(item) = source.pull() {
        items.push(item);
    }
    items
}

#[inline(never)]
fn drained_until_none<T>(source: &mut dyn Source<Option<T>>) -> Option<Vec<T>> {
    let mut items = Vec::new();
    while let Some(item) = source.pull() {
        items.push(item?);
    }
    Some(items)
}

#[inline(never)]
fn drained_until_error<T, E>(source: &mut dyn Source<Result<T, E>>) -> Result<Vec<T>, E> {
    let mut items = Vec::new();
    while let Some(item) = source.pull() {
        items.push(item?);
    }
    Ok(items)
}

pub trait Collect: Iterator + Sized {
    fn collect_vec(mut self) -> Vec<Self::Item> {
        drained(&mut self)
    }

    /// All the values, or `None` as soon as one is missing.
    fn collect_some<T>(mut self) -> Option<Vec<T>>
    where
        Self: Iterator<Item = Option<T>>,
    {
        drained_until_none(&mut self)
    }

    /// All the values, or the first error.
    fn collect_ok<T, E>(mut self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        drained_until_error(&mut self)
    }
}

impl<I: Iterator> Collect for I {}

#[cfg(test)]
mod tests {
    use super::Collect;

    #[test]
    fn it_stops_at_the_first_failure() {
        assert_eq!((1..4).collect_vec(), [1, 2, 3]);
        assert_eq!((1..4).map(Some).collect_some(), Some(vec![1, 2, 3]));
        assert_eq!((1u8..).map(|k| 3u8.checked_sub(k)).collect_some(), None);
        assert_eq!((1..).map(|k| if k < 3 { Ok(k) } else { Err(k) }).collect_ok(), Err(3));
    }
}
