//! What the worker provides.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = gosHost)]
extern "C" {
    /// Passes JSON to the page, while a request is still being answered.
    pub(crate) fn tell(news: &str);

    #[wasm_bindgen(js_name = isStopped)]
    pub(crate) fn is_stopped() -> bool;

    /// The module traps next. A trap without this call means that memory or the stack ran out.
    pub(crate) fn panicked(message: &str);
}
