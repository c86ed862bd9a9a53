//! What a column counts.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unit {
    Utf8,
    #[default]
    Utf16,
}

impl Unit {
    pub(crate) fn width(self, character: char) -> usize {
        if self == Self::Utf8 { character.len_utf8() } else { character.len_utf16() }
    }

    /// The offset of a column in a line. One past the end means the end, and one inside a character its start.
    pub(crate) fn offset(self, line: impl Iterator<Item = char>, column: u32) -> usize {
        let mut left = column as usize;
        let fits = |&character: &char| {
            !matches!(character, '\n' | '\r')
                && left.checked_sub(self.width(character)).inspect(|&rest| left = rest).is_some()
        };
        line.take_while(fits).map(char::len_utf8).sum()
    }
}
