//! A whole model to start from, in an empty file.

use super::{Item, Kind};

/// It needs no data, so it solves as it is.
const MODEL: &str = "viewpoint:
\tparam int n := 4;
\tvar x[n];

constraints:
\tEO(x);$0

output:
\tx;
";

pub(super) fn model() -> Item {
    Item {
        detail: Some("a model with a param, variables and an output".into()),
        snippet: Some(MODEL.into()),
        insertion: Some(MODEL.replace("$0", "")),
        ..Item::new("model", Kind::Keyword)
    }
}
