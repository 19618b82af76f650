//! The grammar's node kinds and fields as enums, so that a test costs no string comparison.

use std::sync::LazyLock;

use tree_sitter::Language;

pub fn language() -> Language {
    tree_sitter_java_orchard::LANGUAGE.into()
}

macro_rules! named_enum {
    ($name:ident, $table:ident: $($variant:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($variant,)* }
        const $table: &[($name, &str)] = &[$(($name::$variant, $text),)*];
    };
}

named_enum! { Kind, KINDS:
    AnnotationTypeDeclaration "annotation_type_declaration"
    ArgumentList "argument_list"
    ArrayAccess "array_access"
    ArrayCreationExpression "array_creation_expression"
    ArrayInitializer "array_initializer"
    AssertStatement "assert_statement"
    AssignmentExpression "assignment_expression"
    BinaryExpression "binary_expression"
    Block "block"
    BreakStatement "break_statement"
    CastExpression "cast_expression"
    CatchClause "catch_clause"
    CatchFormalParameter "catch_formal_parameter"
    CatchType "catch_type"
    CharacterLiteral "character_literal"
    ClassBody "class_body"
    ClassDeclaration "class_declaration"
    CompactConstructorDeclaration "compact_constructor_declaration"
    ConstantDeclaration "constant_declaration"
    ConstructorBody "constructor_body"
    ConstructorDeclaration "constructor_declaration"
    ContinueStatement "continue_statement"
    DecimalIntegerLiteral "decimal_integer_literal"
    DoStatement "do_statement"
    EnhancedForStatement "enhanced_for_statement"
    EnumBodyDeclarations "enum_body_declarations"
    EnumConstant "enum_constant"
    EnumDeclaration "enum_declaration"
    ExplicitConstructorInvocation "explicit_constructor_invocation"
    ExpressionStatement "expression_statement"
    False "false"
    FieldAccess "field_access"
    FieldDeclaration "field_declaration"
    FinallyClause "finally_clause"
    ForStatement "for_statement"
    FormalParameter "formal_parameter"
    Guard "guard"
    HexIntegerLiteral "hex_integer_literal"
    Identifier "identifier"
    IfStatement "if_statement"
    ImportDeclaration "import_declaration"
    InstanceofExpression "instanceof_expression"
    InterfaceDeclaration "interface_declaration"
    LabeledStatement "labeled_statement"
    LambdaExpression "lambda_expression"
    LocalVariableDeclaration "local_variable_declaration"
    MethodDeclaration "method_declaration"
    MethodInvocation "method_invocation"
    MethodReference "method_reference"
    Modifiers "modifiers"
    ModuleDeclaration "module_declaration"
    NullLiteral "null_literal"
    ObjectCreationExpression "object_creation_expression"
    PackageDeclaration "package_declaration"
    ParenthesizedExpression "parenthesized_expression"
    Pattern "pattern"
    RecordDeclaration "record_declaration"
    RecordPattern "record_pattern"
    RecordPatternComponent "record_pattern_component"
    Resource "resource"
    ReturnStatement "return_statement"
    SpreadParameter "spread_parameter"
    StaticInitializer "static_initializer"
    StringLiteral "string_literal"
    SwitchBlockStatementGroup "switch_block_statement_group"
    SwitchExpression "switch_expression"
    SwitchLabel "switch_label"
    SwitchRule "switch_rule"
    SynchronizedStatement "synchronized_statement"
    TernaryExpression "ternary_expression"
    This "this"
    ThrowStatement "throw_statement"
    Throws "throws"
    True "true"
    TryStatement "try_statement"
    TryWithResourcesStatement "try_with_resources_statement"
    TypeArguments "type_arguments"
    TypeIdentifier "type_identifier"
    TypePattern "type_pattern"
    UnaryExpression "unary_expression"
    UpdateExpression "update_expression"
    VariableDeclarator "variable_declarator"
    WhileStatement "while_statement"
    YieldStatement "yield_statement"
    Other ""
}

named_enum! { Field, FIELDS:
    Alternative "alternative"
    Arguments "arguments"
    Array "array"
    Body "body"
    Condition "condition"
    Consequence "consequence"
    Dimensions "dimensions"
    Member "field"
    Init "init"
    Left "left"
    Name "name"
    Object "object"
    Operand "operand"
    Operator "operator"
    Parameters "parameters"
    Resources "resources"
    Right "right"
    Type "type"
    TypeParameters "type_parameters"
    Update "update"
    Value "value"
}

impl Kind {
    pub(super) fn of(id: u16) -> Kind {
        static BY_ID: LazyLock<Vec<Kind>> = LazyLock::new(|| {
            let language = language();
            let kind = |id| {
                let name =
                    language.node_kind_for_id(id).filter(|_| language.node_kind_is_named(id));
                KINDS.iter().find(|kind| Some(kind.1) == name).map_or(Kind::Other, |kind| kind.0)
            };
            (0..=u16::MAX).take(language.node_kind_count()).map(kind).collect()
        });
        BY_ID.get(usize::from(id)).copied().unwrap_or(Kind::Other)
    }

    pub fn declares_type(self) -> bool {
        matches!(
            self,
            Kind::ClassDeclaration
                | Kind::InterfaceDeclaration
                | Kind::EnumDeclaration
                | Kind::RecordDeclaration
                | Kind::AnnotationTypeDeclaration
        )
    }
}

impl Field {
    pub(super) fn id(self) -> u16 {
        static IDS: LazyLock<Vec<u16>> = LazyLock::new(|| {
            let language = language();
            let id = |name| language.field_id_for_name(name).map_or(0, u16::from);
            FIELDS.iter().map(|field| id(field.1)).collect()
        });
        IDS[self as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grammar_has_every_name() {
        for &(kind, name) in KINDS.iter().filter(|kind| kind.0 != Kind::Other) {
            assert_eq!(Kind::of(language().id_for_node_kind(name, true)), kind);
        }
        for &(field, name) in FIELDS {
            assert_ne!(field.id(), 0, "{name}");
        }
    }
}
