//! An edit of one member, and how it is fitted into its file.

use rustc_hash::FxHashSet;

use super::placement::{File, Placement};
use crate::text::{self, Difference, Edit, Span, line_end, line_start, words};

#[derive(Clone, Debug)]
pub struct Fix {
    /// In order.
    changes: Vec<Change>,
}

#[derive(Clone, Debug)]
struct Change {
    edit: Edit,
    /// The function that the new text calls, and the offset in that text where its name goes.
    call: Option<(usize, NewFunction)>,
}

#[derive(Clone, Debug)]
pub(super) struct NewFunction {
    pub placement: Placement,
    /// Its text before and after its name, with the blank lines that set it apart.
    pub text: [String; 2],
    /// `None` if nothing in the code tells what it does.
    pub name: Option<String>,
    pub placeholder: String,
}

/// A fix as edits of a file.
pub struct Located {
    /// In order.
    pub edits: Vec<Edit>,
    /// Each new function's name, in the call and in the declaration, once the edits are applied.
    pub names: Vec<[Span; 2]>,
}

/// An edit, and where in its text the name of which new function stands.
struct NamingEdit {
    edit: Edit,
    name: Option<NamePlace>,
}

struct NamePlace {
    function: usize,
    is_declaration: bool,
    span: Span,
}

impl Fix {
    pub(super) const PLACEHOLDER: &str = "extracted";

    pub(super) fn replacing(span: Span, text: String) -> Fix {
        Fix { changes: vec![Change { edit: Edit::new(span, text), call: None }] }
    }

    /// Puts a call of `function` at `span`, with its name between the two texts.
    pub(super) fn calling(span: Span, [before, after]: [&str; 2], function: NewFunction) -> Fix {
        let edit = Edit::new(span, [before, after].concat());
        Fix { changes: vec![Change { edit, call: Some((before.len(), function)) }] }
    }

    /// The fix that makes `new` of `old`, in whole lines.
    pub fn between(old: &str, new: &str) -> Fix {
        let Difference { start, old_end, .. } = Difference::between(old, new);
        let old_end = line_end(old, old_end);
        let cuts_line_ending = old[..old_end].ends_with('\r') && old[old_end..].starts_with('\n');
        let span = Span::new(line_start(old, start), old_end + usize::from(cuts_line_ending));
        let replacement = Span::new(span.start, new.len() + span.end - old.len());
        Fix::replacing(span, replacement.of(new).to_owned())
    }

    /// All of `fixes` at once, unless two of them change the same code.
    pub fn joined(fixes: impl IntoIterator<Item = Fix>) -> Option<Fix> {
        let mut changes: Vec<Change> = fixes.into_iter().flat_map(|fix| fix.changes).collect();
        changes.sort_by_key(|change| change.edit.span);
        let are_apart = changes.windows(2).all(|it| it[0].edit.span.end <= it[1].edit.span.start);
        are_apart.then_some(Fix { changes })
    }

    /// The code of `member_text` from the first change to the last, without blanks around it.
    pub fn span(&self, member_text: &str) -> Span {
        let ends = self.changes.first().zip(self.changes.last());
        let span = ends.map_or(Span::default(), |(first, last)| first.edit.span.to(last.edit.span));
        let code = span.of(member_text);
        Span::new(span.end - code.trim_start().len(), span.start + code.trim_end().len())
    }

    /// The member's text after the fix, without the new functions.
    pub fn applied_to(&self, member_text: &str) -> String {
        let edits = self.changes.iter().map(|Change { edit, call }| {
            let mut edit = edit.clone();
            if let Some((offset, function)) = call {
                edit.text.insert_str(*offset, &function.placeholder);
            }
            edit
        });
        text::apply(member_text, &edits.collect::<Vec<_>>())
    }

    /// The text of each new function.
    pub fn new_functions(&self) -> impl Iterator<Item = String> {
        self.functions().map(|function| function.text.join(&function.placeholder))
    }

    /// Fits the fix into `file`, where its member starts at `origin`.
    pub fn locate(&self, file: &File, origin: usize) -> Located {
        let names = self.names(file.text);
        let mut edits = self.naming_edits(file, origin, &names);
        edits.sort_by_key(|it| it.edit.span);

        let mut located =
            Located { edits: Vec::new(), names: vec![Default::default(); names.len()] };
        let mut added = 0;
        let mut removed = 0;
        for NamingEdit { edit, name } in edits {
            if let Some(NamePlace { function, is_declaration, span }) = name {
                let start = edit.span.start + added - removed;
                located.names[function][usize::from(is_declaration)] = span.shifted(start);
            }
            added += edit.text.len();
            removed += edit.span.len();
            // Clients differ in the order that they give to several insertions at one place.
            match located.edits.last_mut() {
                Some(last) if last.span == edit.span => last.text += &edit.text,
                _ => located.edits.push(edit),
            }
        }
        located
    }

    fn functions(&self) -> impl Iterator<Item = &NewFunction> {
        self.changes.iter().filter_map(|change| Some(&change.call.as_ref()?.1))
    }

    /// A name that the file does not use at all neither clashes with another nor hides one.
    fn names(&self, file: &str) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        if self.functions().next().is_none() {
            return names;
        }
        let used: FxHashSet<&str> = words(file).collect();
        for function in self.functions() {
            let namesakes = self.functions().filter(|other| other.name == function.name).count();
            let own_name = function.name.clone().filter(|_| namesakes == 1);
            let numbered = (2..).map(|number| format!("{}{number}", function.placeholder));
            let mut choices =
                own_name.into_iter().chain([function.placeholder.clone()]).chain(numbered);
            names.extend(
                choices.find(|name| !used.contains(name.as_str()) && !names.contains(name)),
            );
        }
        names
    }

    fn naming_edits(&self, file: &File, origin: usize, names: &[String]) -> Vec<NamingEdit> {
        let mut edits = Vec::new();
        let mut names = names.iter().enumerate();
        for Change { edit, call } in &self.changes {
            let mut edit = Edit::new(edit.span.shifted(origin), edit.text.clone());
            let named_call = call.as_ref().and_then(|call| Some((call, names.next()?)));
            let Some(((offset, function), (index, name))) = named_call else {
                edits.push(NamingEdit { edit, name: None });
                continue;
            };
            let name_at = |start: usize, is_declaration| {
                let span = Span::new(start, start + name.len());
                Some(NamePlace { function: index, is_declaration, span })
            };
            edit.text.insert_str(*offset, name);
            edits.push(NamingEdit { edit, name: name_at(*offset, false) });
            let place = Span::at(function.placement.offset(file, origin));
            let declaration = Edit::new(place, function.text.join(name));
            edits.push(NamingEdit {
                edit: declaration,
                name: name_at(function.text[0].len(), true),
            });
        }
        edits
    }
}
