//! Our own notifications, for a client that shows results itself.

use lsp_types::notification::Notification;
use serde_json::Value;

macro_rules! notifications {
    ($($name:ident = $method:literal,)*) => {$(
        pub(super) enum $name {}

        impl Notification for $name {
            type Params = Value;
            const METHOD: &'static str = $method;
        }
    )*};
}

notifications! {
    Solving = "gos/solving",
    Advance = "gos/progress",
    Improved = "gos/improved",
    Outcome = "gos/result",
    Stale = "gos/stale",
    DataFile = "gos/data",
    Show = "gos/show",
}
