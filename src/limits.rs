//! The sizes past which input is refused. `docs/limits.md` lists them for users.

/// The largest source file, in bytes.
pub const FILE_BYTES: usize = 8 << 20;

/// The largest settings or ignore file, in bytes.
pub const SETTINGS_BYTES: usize = 1 << 20;

/// The most settings files that extend one another.
pub const SETTINGS_FILES: usize = 16;

/// The largest baseline or graph file, in bytes.
pub const DATA_BYTES: usize = 64 << 20;

/// The most that the cache holds, in bytes.
pub const CACHE_BYTES: u64 = 512 << 20;

/// The deepest nesting of brackets, statements or expressions.
pub const NESTING: usize = 1000;

/// The most `<` that may be open at once. The grammar needs quadratic time and memory to
/// decide whether they are comparisons or type arguments, and cannot be interrupted.
pub const OPEN_ANGLES: usize = 64;

/// The largest LSP message, in bytes.
pub const MESSAGE_BYTES: usize = 64 << 20;

/// Runs one level of a recursion over nested code, on a fresh stack if this one is nearly full.
pub fn recurse<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}

/// The stack of worker threads: enough to clone or drop code nested [`NESTING`] deep.
pub const STACK_BYTES: usize = 16 << 20;

pub fn too_large(limit: usize) -> String {
    format!("the file is larger than the limit of {} MiB", limit >> 20)
}
