//! Text in columns of fixed width.

use unicode_width::UnicodeWidthStr;

use super::axis::Scale;
use super::labels::cut;

/// A name or a value takes no more columns.
pub(super) const WIDEST: usize = 24;

pub(super) fn columns(text: &str) -> usize {
    text.width()
}

pub(super) fn widest<'a>(texts: impl IntoIterator<Item = &'a String>) -> usize {
    texts.into_iter().map(|text| columns(text)).max().unwrap_or(0).min(WIDEST)
}

pub(super) fn shortened(text: &str, room: usize) -> String {
    cut(text, room as f64, |text| columns(text) as f64)
}

/// Exactly `room` columns.
pub(super) fn padded(text: &str, room: usize, filling: &str) -> String {
    let text = shortened(text, room);
    let rest = filling.repeat(room.saturating_sub(columns(&text)));
    text + &rest
}

pub(super) fn right_aligned(text: &str, room: usize) -> String {
    let text = shortened(text, room);
    " ".repeat(room.saturating_sub(columns(&text))) + &text
}

/// The numbers of a scale whose units are columns, each starting at its place.
pub(super) fn ruler(scale: Scale) -> String {
    let mut line = String::new();
    for tick in scale.ticks(scale.digits() as f64 + 3.0) {
        line += &" ".repeat((scale.place(tick).round() as usize).saturating_sub(line.len()));
        line += &tick.to_string();
    }
    line
}
