//! Where a new function of Python's goes, and how it is declared and called.

use super::Python;
use crate::language::{Node, is_in};
use crate::outline::Host;
use crate::rewrite::extract::{listed, names};
use crate::rewrite::fix::{Fix, NewFunction};
use crate::rewrite::naming::Name;
use crate::rewrite::placement::Placement;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::variables::Variable;
use crate::text::{Span, words};

/// The types that an annotation can name anywhere in a file.
const EVER_PRESENT: &str = "int float str bytes bool list dict set tuple frozenset object type None \
    Any Optional Union List Dict Set Tuple Callable Iterable Iterator Sequence Mapping typing t";
/// A protocol would come to demand a new method, and an alias would look for it in its origin.
const CLOSED_BASES: &str = "Protocol GenericAlias";

/// The place of a new function.
pub struct Home<'s> {
    placement: Placement,
    pub indent: &'s str,
    /// `self` or `cls`, if it is a method.
    receiver: Option<&'s str>,
    is_class_method: bool,
    /// Whether it stands beside the function, where all annotations of that one can be evaluated.
    is_sibling: bool,
}

/// A new function, and the text around its call.
pub struct Call<'a, 's> {
    pub replaced: Span,
    pub before: String,
    pub after: String,
    pub inputs: &'a [&'a Variable<'s>],
    pub result_type: Option<String>,
    /// Whole lines, each after its line ending.
    pub body: String,
    pub is_async: bool,
    pub name: Option<Name>,
}

impl<'s> Python<'s> {
    /// A method if the code at `span` needs its object or its class, and else a function.
    pub(super) fn home(&self, span: Span) -> Result<Home<'s>, Refusal> {
        let code = self.code;
        let Some(class_depth) = self.outermost_class() else {
            if code.tokens.has_any(span, "super") {
                return Err(Refusal::NeedsReceiver);
            }
            return Ok(self.before(code.ancestors.len(), code.function));
        };
        let needs_class = code.tokens.within(span).iter().any(|token| needs_class(token.text));
        let is_needed =
            |receiver: &&Variable| needs_class || receiver.inside(span).next().is_some();
        if let Some(receiver) = self.receiver().filter(is_needed) {
            return Ok(Home {
                placement: Placement::After(code.layout.end_of_indented(&code.flow)),
                indent: code.layout.indent,
                receiver: Some(receiver.name),
                is_class_method: self.has_decorator("classmethod"),
                is_sibling: true,
            });
        }
        let is_generic =
            code.subject.outer_headers.iter().any(|header| has_type_parameters(header));
        if needs_class || is_generic {
            return Err(Refusal::NeedsReceiver);
        }
        let home = self.before(class_depth, code.ancestors[class_depth]);
        let around_class = &code.ancestors[..class_depth];
        let is_in_function = around_class.iter().any(|node| node.kind() == "function_definition");
        if !is_in_function && code.subject.host == Host::Class {
            return Ok(Home { placement: Placement::BeforeOutermost, indent: "", ..home });
        }
        Ok(home)
    }

    /// As a function above `definition`, which has `depth` ancestors.
    fn before(&self, depth: usize, definition: Node<'s>) -> Home<'s> {
        let start = self.with_decorators(depth, definition).span().start;
        Home {
            placement: Placement::Before(start),
            indent: self.code.layout.indent_at(start),
            receiver: None,
            is_class_method: false,
            is_sibling: definition == self.code.function,
        }
    }

    /// The index of the outermost class among the ancestors that has no function in between.
    fn outermost_class(&self) -> Option<usize> {
        let ancestors = self.code.ancestors.iter().enumerate().rev();
        let in_same_scope = ancestors.take_while(|(_, node)| node.kind() != "function_definition");
        let classes = in_same_scope.filter(|(_, node)| node.kind() == "class_definition");
        classes.last().map(|(index, _)| index)
    }

    pub(super) fn call(&self, home: &Home, call: Call<'_, 's>) -> Fix {
        let code = self.code;
        let layout = &code.layout;
        let mut inputs = call.inputs.to_vec();
        inputs.retain(|input| Some(input.name) != home.receiver);
        let placeholder = self.placeholder(home);
        let may_override = home.receiver.is_some()
            && self.inheriting_class().is_some_and(|class| {
                code.calls_overridden() || class.to_lowercase().contains("mixin")
            });
        let name =
            call.name.filter(|_| !may_override).map(|name| format!("_{}", name.snake_case()));
        let name_length = name.as_ref().unwrap_or(&placeholder).len();

        let keyword = if call.is_async { "async def " } else { "def " };
        let parameters = inputs.iter().map(|input| self.parameter(home, input, call.replaced));
        let parameters: Vec<String> =
            home.receiver.map(str::to_owned).into_iter().chain(parameters).collect();
        let arrow = call.result_type.map(|written| format!(" -> {written}")).unwrap_or_default();
        let column = home.indent.len() + keyword.len() + name_length + arrow.len();
        let signature = listed(code, &parameters, column, home.indent);
        let decorator = if home.is_class_method {
            format!("@classmethod{}", layout.new_line(home.indent))
        } else {
            String::new()
        };
        let mut text = [
            format!("{}{decorator}{keyword}", home.indent),
            format!("{signature}{arrow}:{}", call.body),
        ];
        let gap = layout.newline.repeat(if home.indent.is_empty() { 3 } else { 2 });
        match home.placement {
            Placement::After(_) => text[0].insert_str(0, &gap),
            _ => text[1] += &gap,
        }

        let awaiting = if call.is_async { "await " } else { "" };
        let receiver = home.receiver.map(|name| format!("{name}.")).unwrap_or_default();
        let before = [&call.before, awaiting, &receiver].concat();
        let column = layout.column(call.replaced.start) + before.len() + name_length;
        let arguments =
            listed(code, &names(&inputs), column, layout.indent_at(call.replaced.start));
        let function = NewFunction { placement: home.placement, text, name, placeholder };
        Fix::calling(call.replaced, [&before, &(arguments + &call.after)], function)
    }

    /// A class with bases may inherit a placeholder from another file, which its own must not override.
    fn placeholder(&self, home: &Home) -> String {
        match self.inheriting_class().filter(|_| home.receiver.is_some()) {
            Some(class) => {
                format!("_{}_in_{}", Fix::PLACEHOLDER, class.trim_matches('_').to_lowercase())
            }
            None => format!("_{}", Fix::PLACEHOLDER),
        }
    }

    /// The name of the function's class, if that has bases or is made to be mixed with others.
    fn inheriting_class(&self) -> Option<&'s str> {
        let header = self.class_header().strip_prefix("class ")?;
        let name = words(header).next()?;
        let has_bases =
            header.split_once('(').is_some_and(|(_, rest)| !rest.starts_with("object)"));
        let is_mixin = name.to_lowercase().contains("mixin");
        (has_bases || is_mixin).then_some(name)
    }

    /// The first line of the function's class, or nothing.
    fn class_header(&self) -> &'s str {
        let code = self.code;
        let outer = code.subject.outer_headers.iter().copied();
        let classes = code.ancestors.iter().filter(|node| node.kind() == "class_definition");
        // The class in which a member is parsed is not written anywhere, and starts with no `class`.
        let mut headers = outer.chain(classes.filter_map(|class| class.written().lines().next()));
        headers.rfind(|header| header.starts_with("class ")).unwrap_or_default()
    }

    /// The first parameter, if it is the object or the class and stays so.
    fn receiver(&self) -> Option<&'s Variable<'s>> {
        let code = self.code;
        let first = code.function.field("parameters")?.first_child()?;
        let variable = code.variables.named_at(first.span().start)?;
        let writes = variable.accesses.iter().filter(|access| access.effect.writes()).count();
        let expected = if self.has_decorator("classmethod") { "cls" } else { "self" };
        let is_plain = !self.has_decorator("staticmethod") && self.class_takes_methods();
        (is_plain && variable.name == expected && writes == 1).then_some(variable)
    }

    fn class_takes_methods(&self) -> bool {
        let is_closed = words(self.class_header()).any(|word| is_in(CLOSED_BASES, word));
        !is_closed && !self.module.intercepts_attributes
    }

    fn has_decorator(&self, name: &str) -> bool {
        let definition = self.with_decorators(self.code.ancestors.len(), self.code.function);
        definition
            .children_of("decorator")
            .iter()
            .any(|it| words(it.written()).any(|word| word == name))
    }

    /// `definition` has `depth` ancestors.
    fn with_decorators(&self, depth: usize, definition: Node<'s>) -> Node<'s> {
        let parent = self.code.ancestors[..depth].last().copied();
        parent.filter(|parent| parent.kind() == "decorated_definition").unwrap_or(definition)
    }

    fn parameter(&self, home: &Home, variable: &Variable, moved: Span) -> String {
        let written = variable.written_type.map(|written| self.code.source(written));
        // After `x = x or []` a parameter's annotation is wider than its value.
        let is_reassigned = variable.is_parameter
            && variable.accesses.iter().filter(|it| it.effect.writes()).count() > 1;
        let narrowed = self.narrowings(moved).into_iter().rfind(|narrowing| {
            narrowing.value == variable.name && !narrowing.class.starts_with('(')
        });
        let annotation = match narrowed {
            Some(narrowing) => self.annotation(home, narrowing.class, false),
            None => written
                .filter(|_| !is_reassigned)
                .and_then(|written| self.annotation(home, written, variable.is_parameter)),
        };
        match annotation {
            Some(annotation) => format!("{}: {annotation}", variable.name),
            None => variable.name.to_owned(),
        }
    }

    /// `written` in a form that cannot fail as the `def` runs. That of a local is never evaluated.
    pub(super) fn annotation(
        &self,
        home: &Home,
        written: &str,
        was_evaluated: bool,
    ) -> Option<String> {
        let type_parameters = self.code.function.field("type_parameters").map_or("", Node::written);
        let is_local = |word: &str| word == "Final" || words(type_parameters).any(|it| it == word);
        if written.contains(['\n', '\r']) || words(written).any(is_local) {
            return None;
        }
        // Where it was not evaluated, `list[int]` or `Any` may be unknown to the running Python.
        let is_bare_builtin = written.chars().all(char::is_lowercase);
        let is_known_anywhere = words(written).all(|word| is_in(EVER_PRESENT, word))
            && (was_evaluated || is_bare_builtin);
        let is_known_here = was_evaluated && home.is_sibling;
        let is_quoted = written.starts_with(['"', '\'']);
        if self.module.postpones_annotations || is_known_anywhere || is_known_here || is_quoted {
            return Some(written.to_owned());
        }
        let can_be_quoted = !written.contains(['"', '\'']);
        can_be_quoted.then(|| format!("\"{written}\""))
    }
}

/// A name such as `__size` is another one in each class.
fn needs_class(word: &str) -> bool {
    is_in("super __class__", word) || word.starts_with("__") && !word.ends_with("__")
}

fn has_type_parameters(header: &str) -> bool {
    header.split('(').next().is_some_and(|name| name.starts_with("class ") && name.contains('['))
}
