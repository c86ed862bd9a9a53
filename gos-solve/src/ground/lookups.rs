//! The values of known lists, for looking one up.

use rustc_hash::FxHashMap;

pub(super) enum Set {
    /// A bit for each int from `least` on. Most sets are so small, and need no allocation.
    Small {
        least: i64,
        words: [u64; 2],
    },
    Bits {
        least: i64,
        words: Box<[u64]>,
    },
    Sorted(Box<[i64]>),
}

impl Set {
    pub(super) fn new(mut values: Vec<i64>) -> Self {
        let (least, most) =
            values.iter().fold((i64::MAX, i64::MIN), |(least, most), &value| (least.min(value), most.max(value)));
        match most.abs_diff(least) / 64 + 1 {
            ..=2 => Self::Small { least, words: with_bits([0; 2], &values, least) },
            count if count <= values.len() as u64 => {
                Self::Bits { least, words: with_bits(vec![0; count as usize].into(), &values, least) }
            }
            _ => {
                values.sort_unstable();
                Self::Sorted(values.into())
            }
        }
    }

    #[inline(always)]
    pub(super) fn contains(&self, value: i64) -> bool {
        let (least, words) = match self {
            Self::Small { least, words } => (*least, &words[..]),
            Self::Bits { least, words } => (*least, &words[..]),
            Self::Sorted(values) => return values.binary_search(&value).is_ok(),
        };
        // Below `least`, this wraps to an offset beyond the last bit that is set.
        let offset = value.wrapping_sub(least) as u64;
        let word = usize::try_from(offset / 64).ok().and_then(|at| words.get(at));
        word.is_some_and(|word| word >> (offset % 64) & 1 == 1)
    }
}

fn with_bits<Words: AsMut<[u64]>>(mut words: Words, values: &[i64], least: i64) -> Words {
    for offset in values.iter().map(|value| value.abs_diff(least)) {
        words.as_mut()[(offset / 64) as usize] |= 1 << (offset % 64);
    }
    words
}

#[derive(Default)]
pub(super) struct Sets {
    /// By the first cell, the stride and the length of a part of an array of params.
    pub(super) of_params: FxHashMap<[i64; 3], Set>,
    /// By memo: that of a list which is computed once for a whole loop.
    pub(super) of_memos: FxHashMap<usize, Set>,
}
