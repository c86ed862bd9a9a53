//! The order of rows and columns, and the ticks of a scale.

use std::collections::{HashMap, HashSet};

use gos_sema::views::Caption;

use super::labels;

/// Ints that are further apart than this stand without those between them.
const WIDEST_FILLED: u64 = 1000;

/// Ints and members are in their own order, and texts in that of their first marks.
pub(super) struct Categories {
    pub(super) names: Vec<String>,
    positions: HashMap<Caption, usize>,
    /// They are ints with no gap, so not each needs its name.
    pub(super) are_consecutive: bool,
}

impl Categories {
    pub(super) fn of<'a>(captions: impl Iterator<Item = &'a Caption>, fills_gaps: bool) -> Self {
        let mut seen = HashSet::new();
        let mut all = Vec::from_iter(captions.filter(|&caption| seen.insert(caption)).cloned());
        let is_text = |caption: &Caption| matches!(caption, Caption::Text(_));
        all.sort_by_cached_key(|caption| (is_text(caption), (!is_text(caption)).then(|| caption.clone())));
        let mut are_consecutive = false;
        if let (Some(&Caption::Int(first)), Some(&Caption::Int(last))) = (all.first(), all.last()) {
            are_consecutive =
                first.abs_diff(last) < all.len() as u64 || (fills_gaps && first.abs_diff(last) < WIDEST_FILLED);
            if are_consecutive {
                all = (first..=last).map(Caption::Int).collect();
            }
        }
        Self {
            names: all.iter().map(labels::name).collect(),
            positions: all.into_iter().zip(0..).collect(),
            are_consecutive,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.names.len()
    }

    pub(super) fn position(&self, caption: &Caption) -> usize {
        self.positions[caption]
    }

    /// Those to write, if each takes the room of `needed` others.
    pub(super) fn shown(&self, needed: f64) -> impl Iterator<Item = (usize, &str)> {
        let step = if self.are_consecutive { round_step(needed) } else { 1 };
        let is_round = move |name: &str| step == 1 || name.parse().is_ok_and(|number: i128| number % step == 0);
        self.names.iter().map(String::as_str).enumerate().filter(move |(_, name)| is_round(name))
    }
}

/// The least of 1, 2, 5, 10, 20 and so on that is at least this.
fn round_step(least: f64) -> i128 {
    let mut steps = (0..30).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i128.pow(power)));
    steps.find(|&step| step as f64 >= least).unwrap_or(i128::MAX)
}

/// From ints to places.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) first: i128,
    pub(super) last: i128,
    /// The room of one unit.
    pub(super) unit: f64,
}

impl Scale {
    /// It is at least one unit long, and has units of 1.
    pub(super) fn covering(values: impl Iterator<Item = i128>) -> Self {
        let (first, last) =
            values.fold((i128::MAX, i128::MIN), |(first, last), value| (first.min(value), last.max(value)));
        Self { first, last: last.max(first.saturating_add(1)), unit: 1.0 }
    }

    pub(super) fn units(self) -> f64 {
        (self.last - self.first) as f64
    }

    pub(super) fn place(self, value: i128) -> f64 {
        (value - self.first) as f64 * self.unit
    }

    pub(super) fn length(self) -> f64 {
        self.place(self.last)
    }

    /// The characters of the longest number on it.
    pub(super) fn digits(self) -> usize {
        self.first.to_string().len().max(self.last.to_string().len())
    }

    /// Round numbers and the last, with at least `room` between any two.
    pub(super) fn ticks(self, room: f64) -> Vec<i128> {
        let step = round_step(room / self.unit);
        let first = (self.first + step - 1).div_euclid(step) * step;
        let round = std::iter::successors(Some(first), |tick| Some(tick + step));
        round.take_while(|&tick| self.place(tick) + room <= self.length() + 1e-6).chain([self.last]).collect()
    }
}
