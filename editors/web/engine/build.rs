//! Sizes the module's memory.

/// The browser's own stack, which holds the return addresses, runs out long before this one.
const STACK_BYTES: u64 = 16 << 20;
/// Past this an allocation fails, which the page can report. A browser would rather close the tab.
const MEMORY_BYTES: u64 = 1 << 30;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=-zstack-size={STACK_BYTES}");
        println!("cargo::rustc-link-arg=--max-memory={MEMORY_BYTES}");
    }
}
