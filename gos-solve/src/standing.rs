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

impl Standing {
    pub(crate) fn cost_name(&self) -> &'static str {
        if self.maximizes { "value" } else { "cost" }
    }

    pub(crate) fn gap(&self) -> Option<String> {
        let (best, bound) = self.best.zip(self.bound).filter(|(best, bound)| best != bound)?;
        let gap = 100.0 * best.abs_diff(bound) as f64 / best.unsigned_abs().max(bound.unsigned_abs()) as f64;
        Some(if gap < 0.1 { "under 0.1%".into() } else { format!("{gap:.*}%", usize::from(gap < 10.0)) })
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.best {
            Some(best) => write!(f, "best {}", grouped(best))?,
            None => write!(f, "no solution yet")?,
        }
        let Some(bound) = self.bound else { return Ok(()) };
        write!(f, ", {} {}", if self.maximizes { "at most" } else { "at least" }, grouped(bound))?;
        self.gap().map_or(Ok(()), |gap| write!(f, " (gap {gap})"))
    }
}
