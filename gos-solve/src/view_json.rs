//! Views as JSON.

use gos_sema::views::{Caption, Figure, View, step_text};
use serde_json::{Value, json};

pub(crate) fn view(view: &View) -> Value {
    let marks = Vec::from_iter(view.marks.iter().map(|mark| figure(&mark.figure)));
    let mut object = json!({"title": view.title, "kind": view.kind.name(), "marks": marks});
    if let Some(note) = &view.note {
        object["note"] = note.as_str().into();
    }
    object
}

fn caption(caption: &Caption) -> Value {
    match caption {
        Caption::Bool(value) => (*value).into(),
        Caption::Int(value) => (*value).into(),
        other => other.to_string().into(),
    }
}

fn figure(figure: &Figure) -> Value {
    match figure {
        Figure::Cell { row, column, value } => {
            json!({"row": caption(row), "column": caption(column), "value": caption(value)})
        }
        Figure::Bar { row, start, length, value } => {
            json!({"row": caption(row), "start": start, "length": length, "value": caption(value)})
        }
        Figure::Box { x, y, width, height, value } => {
            json!({"x": x, "y": y, "width": width, "height": height, "value": caption(value)})
        }
        Figure::Node { name, value, position: None } => json!({"name": caption(name), "value": caption(value)}),
        Figure::Node { name, value, position: Some((x, y)) } => {
            json!({"name": caption(name), "value": caption(value), "x": x, "y": y})
        }
        Figure::Link { from, to, is_directed: false } => json!({"from": caption(from), "to": caption(to)}),
        Figure::Link { from, to, is_directed: true } => {
            json!({"from": caption(from), "to": caption(to), "arrow": true})
        }
        Figure::Step { parent, name, attributes: None, start, length } => {
            json!({"parent": parent, "start": start, "length": length, "value": caption(name)})
        }
        Figure::Step { parent, name, attributes: Some(attributes), start, length } => json!({
            "parent": parent,
            "start": start,
            "length": length,
            "value": step_text(name, Some(attributes)),
            "rule": caption(name),
            "attributes": Vec::from_iter(attributes.iter().map(caption)),
        }),
    }
}
