//! The annotations that go with moved code, because a build depends on them.

use super::locals::{Local, LocalKind, can_be_constant};
use super::nodes::annotations;
use super::refactorer::Refactorer;
use crate::language::is_in;
use crate::language::lexer::spellings;
use crate::language::{FIRST, Node};
use crate::rewrite::refusal::{Hazard, Refusal};
use crate::text::{Span, words};

const NULLABLE: &str =
    "Nullable CheckForNull NullableDecl NullAllowed PolyNull MonotonicNonNull ParametricNullness";
const NON_NULL: &str = "NonNull Nonnull NotNull";
/// What allows or assumes something in a method's body, so that a part of the body needs it too.
const ABOUT_THE_BODY: &str = "SuppressWarnings Deprecated SuppressFBWarnings SuppressLint SuppressForbidden TargetApi \
    RequiresApi RequiresPermission GuardedBy NullMarked NullUnmarked ParametersAreNonnullByDefault IgnoreJRERequirement \
    UiThread MainThread WorkerThread";

impl<'s> Refactorer<'s> {
    /// The function's annotations that a method with the text `code` needs, as lines.
    pub(super) fn carried_annotations(&self, code: &str, may_throw: bool) -> String {
        let mut lines = String::new();
        for (name, node) in annotations(self.function) {
            let written = self.source(node.span());
            let carried = match name {
                // With a list of exceptions, the new method declares those instead.
                "SneakyThrows" => {
                    (may_throw && self.sneaky_exceptions().is_empty()).then(|| written.to_owned())
                }
                "SuppressWarnings" => suppression_for(written, code),
                _ => is_in(ABOUT_THE_BODY, name).then(|| written.to_owned()),
            };
            lines.extend(
                carried.map(|text| [self.layout.indent, &text, self.layout.newline].concat()),
            );
        }
        lines
    }

    /// The exceptions that the function's `@SneakyThrows` lists.
    pub(super) fn sneaky_exceptions(&self) -> Vec<String> {
        let sneaky = annotations(self.function).into_iter().filter(|it| it.0 == "SneakyThrows");
        let items = sneaky.flat_map(|(_, node)| node.text().split(['(', ')', '{', '}', ',', '=']));
        items.filter_map(|it| Some(it.trim().strip_suffix(".class")?.to_owned())).collect()
    }

    /// What stands before the function's own result type to tell whether it may be null.
    pub(super) fn result_nullness(&self) -> String {
        self.nullness(self.function, |_| true)
    }

    /// The same for `local` as a parameter of the code at `moved`.
    pub(super) fn parameter_nullness(
        &self,
        local: &Local<'s>,
        moved: Span,
    ) -> Result<String, Refusal> {
        let (inside, before) =
            (self.uses(local, moved), self.uses(local, Span::new(0, moved.start)));
        // A checker knows from a test further up what it would not know in the new method.
        let is_known = before.tested && inside.dereferenced && !inside.tested;
        let adds_check = |name: &str| name == "NonNull" && self.file.non_null_checks;
        let written = self.nullness(local.declaration, |name| {
            !(adds_check(name) || is_known && is_in(NULLABLE, name))
        });
        self.or_inferred(local, written, inside.tested)
    }

    /// The same for `local` as the result of the code at `moved`.
    pub(super) fn returned_nullness(
        &self,
        local: &Local<'s>,
        moved: Span,
    ) -> Result<String, Refusal> {
        let later = self.uses(local, Span::new(moved.end, self.subject.member_text.len()));
        let may_be_null = self.uses(local, moved).cleared || later.tested;
        self.or_inferred(local, self.nullness(local.declaration, |_| true), may_be_null)
    }

    /// Refuses to change where the scope of a variable with Lombok's `@Cleanup` ends.
    pub(super) fn check_cleanup(
        &self,
        statements: &[Node],
        keeps_scope: bool,
    ) -> Result<(), Refusal> {
        let cleans_up = |it: &Node| annotations(*it).iter().any(|it| it.0 == "Cleanup");
        match !keeps_scope && statements.iter().any(cleans_up) {
            true => Err(Hazard::CleanupMoves.into()),
            false => Ok(()),
        }
    }

    /// Checkers infer the nullness of a local, but not that of a parameter or a result.
    fn or_inferred(
        &self,
        local: &Local,
        written: String,
        may_be_null: bool,
    ) -> Result<String, Refusal> {
        let is_known = |name| {
            is_in(NULLABLE, name)
                || is_in(NON_NULL, name)
                || is_in("SuppressWarnings Cleanup Var", name)
        };
        let is_local = local.kind == LocalKind::Variable;
        if is_local && !annotations(local.declaration).iter().all(|it| is_known(it.0)) {
            return Err(Refusal::UnfitAnnotation);
        }
        let is_plain_object = local.declared_type.as_deref().is_some_and(|it| {
            (it == "String" || !can_be_constant(it)) && !it.contains(['.', '[', '@'])
        });
        let is_inferred = written.is_empty()
            && is_local
            && may_be_null
            && is_plain_object
            && self.file.marks_nullable;
        Ok(if is_inferred { "@Nullable ".to_owned() } else { written })
    }

    fn nullness(&self, declaration: Node, keep: impl Fn(&str) -> bool) -> String {
        let marks = annotations(declaration)
            .into_iter()
            .filter(|it| is_in(NULLABLE, it.0) || is_in(NON_NULL, it.0));
        marks
            .filter(|it| keep(it.0))
            .map(|(_, node)| format!("{} ", self.source(node.span())))
            .collect()
    }

    fn uses(&self, local: &Local, span: Span) -> Uses {
        let is_relevant = self.file.marks_nullable || !annotations(local.declaration).is_empty();
        let text = if is_relevant { self.source(span) } else { "" };
        let tokens = spellings(text, FIRST.lexicon());
        let tokens: Vec<&str> = tokens.chain(["", "", ""]).collect();
        let mut uses = Uses::default();
        for window in tokens.windows(4) {
            match *window {
                [name, "==" | "!=", "null", _] | ["null", "==" | "!=", name, _] => {
                    uses.tested |= name == local.name
                }
                [name, "=", "null", _] => uses.cleared |= name == local.name,
                [name, "." | "[", ..] | [":", name, ")", _] => {
                    uses.dereferenced |= name == local.name
                }
                _ => {}
            }
        }
        uses
    }

    /// Whether the type of `condition` may be inferred from where it stands, as `<T> T get()` is.
    pub(super) fn may_infer_its_type(&self, condition: Node) -> bool {
        let condition = condition.without_parentheses();
        let overloads = self.file.methods.get(condition.field_text("name"));
        match condition.kind() {
            "method_invocation" => overloads.is_some_and(|it| it.iter().any(|it| it.infers_result)),
            "ternary_expression" => condition
                .children()
                .into_iter()
                .skip(1)
                .any(|it| crate::limits::recurse(|| self.may_infer_its_type(it))),
            "switch_expression" => true,
            _ => false,
        }
    }
}

/// `written` with only the warnings that `code` could get, if there are any.
fn suppression_for(written: &str, code: &str) -> Option<String> {
    let warnings: Vec<&str> = written.split('"').skip(1).step_by(2).collect();
    let kept: Vec<String> = warnings
        .iter()
        .filter(|warning| may_arise(warning, code))
        .map(|it| format!("\"{it}\""))
        .collect();
    match &kept[..] {
        _ if kept.len() == warnings.len() => Some(written.to_owned()),
        [] => None,
        [only] => Some(format!("@SuppressWarnings({only})")),
        _ => Some(format!("@SuppressWarnings({{{}}})", kept.join(", "))),
    }
}

/// Only the compiler knows what is raw or deprecated, and a build may fail on its warning, so those stay.
fn may_arise(warning: &str, code: &str) -> bool {
    let has = |wanted: &str| words(code).any(|word| word == wanted);
    let is_about_size =
        ["Complexity", "MethodLength", "NCSS", "ParameterNumber", "S3776", "S138", "S107"];
    match warning {
        "fallthrough" => has("switch"),
        "try" | "resource" => has("try") || has("new"),
        "serial" => has("new") || has("class"),
        "overrides" | "static-method" | "unused" | "varargs" | "this-escape" => false,
        _ => !is_about_size.iter().any(|part| warning.contains(part)),
    }
}

#[derive(Default)]
struct Uses {
    tested: bool,
    cleared: bool,
    dereferenced: bool,
}
