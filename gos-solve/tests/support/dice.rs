//! Random choices, from a list that a property test or a fuzzer makes.

/// A supply of choices. Once it runs out each is 0, so generators put their simplest case first.
#[derive(Clone, Debug)]
pub(crate) struct Dice(pub(crate) Vec<u16>);

impl Dice {
    pub(crate) fn below(&mut self, count: usize) -> usize {
        usize::from(self.0.pop().unwrap_or(0)) % count
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// From `least` to `most` things.
    pub(crate) fn several<T>(&mut self, least: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..least + self.below(most - least + 1)).map(|_| make(self)).collect()
    }
}
