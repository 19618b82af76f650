//! What the rest of a file declares, read from the headers of its types and members.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::locals::is_integral;
use super::nodes::whole_number;
use crate::language::FIRST;
use crate::language::is_in;
use crate::language::lexer::spellings;
use crate::outline::{Host, Outline};
use crate::text::words;

const MODIFIERS: &str = "public protected private static abstract final native synchronized transient volatile strictfp default";
/// Supertypes whose methods no new name can clash with.
const PLAIN_SUPERTYPES: &str = "java io lang Object Serializable Cloneable Comparable Runnable Closeable AutoCloseable RandomAccess";

#[derive(Default, PartialEq)]
pub struct Declared {
    pub methods: FxHashMap<String, Vec<Signature>>,
    fields: FxHashMap<(Arc<str>, String), Variable>,
    /// Each type by its simple name, and whether it may inherit methods that the file does not show.
    types: FxHashMap<String, bool>,
    /// Whether most parameters are `final`.
    pub has_final_parameters: bool,
    pub uses_lombok: bool,
    /// Whether `@NonNull` is Lombok's, which adds a check to a parameter.
    pub non_null_checks: bool,
    /// Whether one of Lombok's annotations may make fields final.
    has_implicit_finals: bool,
    /// Whether the file marks what may be null with `@Nullable`.
    pub marks_nullable: bool,
}

#[derive(PartialEq)]
pub struct Signature {
    pub container: Arc<str>,
    pub parameters: usize,
    pub is_private: bool,
    pub throws: Vec<String>,
    /// Whether its result is of a whole-number type.
    pub is_integral: bool,
    /// Whether the type of its result is one of its own type parameters.
    pub infers_result: bool,
}

#[derive(PartialEq)]
pub struct Variable {
    pub type_name: String,
    is_final: bool,
    /// If it is a constant of a whole-number type, given as a literal.
    pub value: Option<i64>,
}

impl Declared {
    pub fn of<M>(text: &str, outline: &Outline<M>) -> Declared {
        let has = |needle: &str| memchr::memmem::find(text.as_bytes(), needle.as_bytes()).is_some();
        let uses_lombok = has("lombok.");
        let mut declared = Declared {
            uses_lombok,
            non_null_checks: uses_lombok && (has("lombok.NonNull") || has("lombok.*")),
            has_implicit_finals: uses_lombok
                && ["@Value", "lombok.Value", "FieldDefaults"].into_iter().any(has),
            marks_nullable: has("@Nullable"),
            ..Declared::default()
        };
        for declaration in outline.types.iter().map(|it| it.declaration) {
            let header = header(text.get(declaration.name.end..).unwrap_or_default());
            declared.add_components(&header, declaration.name.of(text));
            let header = without_brackets(&header);
            let mut supertypes =
                header.into_iter().take_while(|&it| it != "permits").flat_map(words);
            *declared.types.entry(declaration.name.of(text).to_owned()).or_default() |= supertypes
                .any(|it| !matches!(it, "extends" | "implements") && !is_in(PLAIN_SUPERTYPES, it));
        }
        let (mut parameters, mut finals) = (0, 0);
        // A member that is being typed still declares what it did, so the other members' hints last.
        let broken = outline
            .broken
            .iter()
            .filter(|it| it.name.is_some())
            .map(|it| (it.span, it.container.as_str().into()));
        let valid = outline
            .members
            .iter()
            .filter(|it| it.host == Host::Class)
            .map(|it| (it.span, it.container.clone()));
        let mut members: Vec<(_, Arc<str>)> = valid.chain(broken).collect();
        members.sort_by_key(|member| member.0);
        for (span, container) in members {
            let tokens = header(span.of(text));
            let flat = without_brackets(&tokens);
            if flat.iter().take_while(|&&it| it != "=").any(|&it| it == "(") {
                parameters += declared.add_method(&tokens, &flat, &container).unwrap_or(0);
                finals +=
                    tokens.iter().skip_while(|&&it| it != "(").filter(|&&it| it == "final").count();
            } else {
                declared.add_fields(&flat, &container);
            }
        }
        Declared { has_final_parameters: 2 * finals > parameters, ..declared }
    }

    pub fn field(&self, container: &str, name: &str) -> Option<&Variable> {
        self.fields.get(&(container.into(), name.to_owned()))
    }

    pub fn is_mutable_field(&self, container: &str, name: &str) -> bool {
        !self.has_implicit_finals && self.field(container, name).is_some_and(|it| !it.is_final)
    }

    pub fn has_type(&self, name: &str) -> bool {
        self.types.contains_key(name)
    }

    /// True also for local and anonymous classes, whose headers are not read.
    pub fn inherits(&self, container: &str) -> bool {
        container
            .rsplit('.')
            .next()
            .is_some_and(|name| *self.types.get(name).unwrap_or(&!name.is_empty()))
    }

    /// Returns the number of its parameters.
    fn add_method(
        &mut self,
        tokens: &[&str],
        flat: &[&str],
        container: &Arc<str>,
    ) -> Option<usize> {
        let open = tokens.iter().position(|&it| it == "(")?;
        let (name, before) = tokens[..open].split_last()?;
        let list = without_brackets(&tokens[open + 1..]);
        let list = &list[..list.iter().position(|&it| it == ")")?];
        let parameters = list.split(|&it| it == ",").filter(|it| !it.is_empty()).count();
        let signature = &before[before.iter().take_while(|it| is_in(MODIFIERS, it)).count()..];
        let thrown = flat.splitn(2, |&it| it == "throws").nth(1).unwrap_or_default();
        self.methods.entry((*name).to_owned()).or_default().push(Signature {
            container: container.clone(),
            parameters,
            is_private: before.contains(&"private"), is_integral: before.last().is_some_and(|it| is_integral(it)),
            throws: thrown.split(|&it| it == ",").map(<[_]>::concat).filter(|it| !it.is_empty()).collect(),
            infers_result: matches!(signature, ["<", own @ .., ">", result] if own.contains(result)),
        });
        Some(parameters)
    }

    /// The accessors of a record, whose header is given from after its name.
    fn add_components(&mut self, header: &[&str], record: &str) {
        let list = without_brackets(header.splitn(2, |&it| it == "(").nth(1).unwrap_or_default());
        for component in
            list.split(|&it| it == ")").next().unwrap_or_default().split(|&it| it == ",")
        {
            let [.., type_name, name] = component else { continue };
            let (container, is_integral) = (record.into(), is_integral(type_name));
            let accessor = Signature {
                container,
                parameters: 0,
                is_private: false,
                throws: Vec::new(),
                is_integral,
                infers_result: false,
            };
            self.methods.entry((*name).to_owned()).or_default().push(accessor);
        }
    }

    fn add_fields(&mut self, flat: &[&str], container: &Arc<str>) {
        let (modifiers, rest) =
            flat.split_at(flat.iter().take_while(|it| is_in(MODIFIERS, it)).count());
        let (is_final, mut type_name) = (modifiers.contains(&"final"), None);
        for declarator in rest.split(|&it| it == ",") {
            let mut sides = declarator.splitn(2, |&it| it == "=");
            let Some((name, before)) = sides.next().and_then(<[_]>::split_last) else { continue };
            let type_name: &String = type_name.get_or_insert_with(|| before.concat());
            let is_constant = is_final && is_in("int char short byte", type_name);
            let value =
                sides.next().filter(|_| is_constant).and_then(|it| whole_number(&it.concat()));
            let variable = Variable { type_name: type_name.clone(), is_final, value };
            self.fields.insert((container.clone(), (*name).to_owned()), variable);
        }
    }
}

/// The tokens before the first `{` or `;`, without annotations.
fn header(text: &str) -> Vec<&str> {
    let tokens = spellings(text, FIRST.lexicon());
    let (mut tokens, mut header) = (tokens.peekable(), Vec::new());
    while let Some(token) = tokens.next_if(|it| !matches!(*it, "{" | ";")) {
        if token != "@" {
            header.push(token);
            continue;
        }
        while tokens.next().is_some() && tokens.next_if_eq(&".").is_some() {}
        let mut depth = usize::from(tokens.next_if_eq(&"(").is_some());
        while depth > 0
            && let Some(token) = tokens.next()
        {
            depth = depth + usize::from(token == "(") - usize::from(token == ")");
        }
    }
    header
}

/// Without type arguments, and with `(` alone for each pair of parentheses.
fn without_brackets<'t>(tokens: &[&'t str]) -> Vec<&'t str> {
    let (mut flat, mut depth, mut in_value) = (Vec::new(), 0, false);
    for (index, &token) in tokens.iter().enumerate() {
        // In a value, `<` after a constant or a number is an operator.
        let follows_type = index > 0
            && tokens[index - 1].starts_with(char::is_uppercase)
            && tokens[index - 1].contains(char::is_lowercase);
        in_value |= token == "=";
        match token {
            "(" => {
                flat.extend((depth == 0).then_some(token));
                depth += 1;
            }
            "<" if !in_value || follows_type => depth += 1,
            ")" | ">" if depth > 0 => depth -= 1,
            _ if depth == 0 => flat.push(token),
            _ => {}
        }
    }
    flat
}
