//! The parser allocates for every node, and is markedly faster with mimalloc than with libc.
//!
//! The rest of the program stays with the system's allocator. If it shared mimalloc, its results
//! would outlive each tree and pin the tree's pages, and the next parse would miss the cache.

use std::cell::Cell;
use std::ffi::c_void;

use libmimalloc_sys::{mi_calloc, mi_free, mi_malloc, mi_realloc};

thread_local! {
    static GROWN: Cell<usize> = const { Cell::new(0) };
}

/// Must run before anything is parsed.
pub fn install_for_parser() {
    let allocator = tree_sitter::Allocator {
        malloc: mi_malloc,
        calloc: mi_calloc,
        realloc: counting_realloc,
        free: mi_free,
    };
    // SAFETY: the four functions are one family with the contracts of libc's, and tree-sitter has
    // allocated nothing yet that it would later free with the wrong one.
    unsafe { tree_sitter::set_allocator(Some(allocator)) }
}

/// The bytes to which the parser has grown its lists on this thread, wrapping round. One step of
/// its error recovery can copy the whole stack, and no other count shows that work.
pub fn grown_bytes() -> usize {
    GROWN.get()
}

unsafe extern "C" fn counting_realloc(block: *mut c_void, size: usize) -> *mut c_void {
    GROWN.set(GROWN.get().wrapping_add(size));
    // SAFETY: the caller keeps the contract of `realloc`.
    unsafe { mi_realloc(block, size) }
}
