//! The views of a solution, as SVG and as text. It is unstable.

mod axis;
mod boxes;
mod canvas;
mod gantt;
mod graph;
mod grid;
mod labels;
mod layout;
mod palette;
mod terminal;
mod tree;

use canvas::Canvas;
use gos_sema::views::{View, ViewKind};
pub(crate) use labels::escaped;

/// Why a view is not drawn.
type Drawn<T = ()> = Result<T, String>;

fn has_marks(view: &View) -> Drawn {
    match &view.note {
        _ if !view.marks.is_empty() => Ok(()),
        Some(note) => Err(note.clone()),
        None => Err("This view has no marks.".into()),
    }
}

/// One `svg` element. Within a page, its text and lines take the colour of the page's text.
///
/// Each mark is a `g` element with the class `mark`, its position in `data-mark`, and a `title`.
pub fn svg(view: &View) -> String {
    let mut canvas = Canvas::new(view);
    let drawn = has_marks(view).and_then(|()| match view.kind {
        ViewKind::Grid => grid::draw(view, &mut canvas),
        ViewKind::Gantt => gantt::draw(view, &mut canvas),
        ViewKind::Boxes => boxes::draw(view, &mut canvas),
        ViewKind::Graph => graph::draw(view, &mut canvas),
        ViewKind::Tree => tree::draw(view, &mut canvas),
    });
    canvas.finish(&view.title, drawn.err().as_ref().or(view.note.as_ref()).map(String::as_str))
}

/// The title, and then lines for a font of fixed width. They have no control characters.
pub fn text(view: &View) -> String {
    let drawn = has_marks(view).and_then(|()| match view.kind {
        ViewKind::Grid => grid::lines(view),
        ViewKind::Gantt => Ok(gantt::lines(view)),
        ViewKind::Boxes => Ok(boxes::lines(view)),
        ViewKind::Graph => Ok(graph::lines(view)),
        ViewKind::Tree => Ok(tree::lines(view)),
    });
    let lines = match drawn {
        Ok(lines) => lines.into_iter().chain(view.note.as_deref().map(labels::printable)).collect(),
        Err(why) => vec![labels::printable(&why)],
    };
    let title = labels::printable(&view.title);
    [title].iter().chain(&lines).flat_map(|line| [line.trim_end(), "\n"]).collect()
}
