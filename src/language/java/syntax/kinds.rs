//! The names of the grammar's node kinds and fields, in tables that are quick to ask.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use tree_sitter::Language;

static LANGUAGE: LazyLock<Language> = LazyLock::new(language);

pub fn language() -> Language {
    tree_sitter_java_orchard::LANGUAGE.into()
}

pub fn kind_name(id: u16) -> &'static str {
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let ids = (0..=u16::MAX).take(LANGUAGE.node_kind_count());
        ids.map(|id| LANGUAGE.node_kind_for_id(id).unwrap_or_default()).collect()
    });
    NAMES.get(usize::from(id)).copied().unwrap_or_default()
}

pub fn field_id(name: &str) -> u16 {
    static IDS: LazyLock<FxHashMap<&str, u16>> = LazyLock::new(|| {
        let ids = (1..=u16::MAX).take(LANGUAGE.field_count());
        ids.filter_map(|id| Some((LANGUAGE.field_name_for_id(id)?, id))).collect()
    });
    IDS.get(name).copied().unwrap_or(0)
}

pub fn declares_type(kind: &str) -> bool {
    matches!(
        kind,
        "class_declaration"
            | "interface_declaration"
            | "enum_declaration"
            | "record_declaration"
            | "annotation_type_declaration"
    )
}
