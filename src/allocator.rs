//! The parser allocates for every node, and is markedly faster with mimalloc than with libc.
//!
//! The rest of the program stays with the system's allocator. If it shared mimalloc, its results
//! would outlive each tree and pin the tree's pages, and the next parse would miss the cache.

use libmimalloc_sys::{mi_calloc, mi_free, mi_malloc, mi_realloc};

/// Must run before anything is parsed.
pub fn install_for_parser() {
    let allocator = tree_sitter::Allocator {
        malloc: mi_malloc,
        calloc: mi_calloc,
        realloc: mi_realloc,
        free: mi_free,
    };
    // SAFETY: the four functions are one family with the contracts of libc's, and tree-sitter has
    // allocated nothing yet that it would later free with the wrong one.
    unsafe { tree_sitter::set_allocator(Some(allocator)) }
}
