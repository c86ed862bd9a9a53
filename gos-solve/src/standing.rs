//! How far an optimisation has come, in words.

use std::fmt;

/// Displays as "best 1,022, at least 808 (gap 21%)".
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    pub(crate) best: Option<i64>,
    pub(crate) bound: Option<i64>,
    pub(crate) maximizes: bool,
}

fn grouped(number: i64) -> String {
    let digits = number.unsigned_abs().to_string();
    let mut text = String::from(if number < 0 { "-" } else { "" });
    for (at, digit) in digits.char_indices() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.best {
            Some(best) => write!(f, "best {}", grouped(best))?,
            None => write!(f, "no solution yet")?,
        }
        let Some(bound) = self.bound else { return Ok(()) };
        write!(f, ", {} {}", if self.maximizes { "at most" } else { "at least" }, grouped(bound))?;
        let Some(best) = self.best.filter(|&best| best != bound) else { return Ok(()) };
        let gap = 100.0 * best.abs_diff(bound) as f64 / best.unsigned_abs().max(bound.unsigned_abs()) as f64;
        if gap < 0.1 { write!(f, " (gap under 0.1%)") } else { write!(f, " (gap {gap:.*}%)", usize::from(gap < 10.0)) }
    }
}
