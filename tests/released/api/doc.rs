//! The released items of `gos_doc`.

use gos_doc::latex;
use gos_sema::Analysis;

const _: fn(&Analysis) -> Option<String> = latex;
