//! An edit of one member, and how it is fitted into its file.

use rustc_hash::FxHashSet;

use crate::text::{self, Difference, Edit, Span, line_end, line_start, words};

#[derive(Clone, Debug)]
pub struct Fix {
    /// In order.
    changes: Vec<Change>,
}

#[derive(Clone, Debug)]
struct Change {
    edit: Edit,
    /// The method that the new text calls, and the offset in that text where its name goes.
    call: Option<(usize, NewMethod)>,
}

#[derive(Clone, Debug)]
pub(super) struct NewMethod {
    /// The end of the function that it follows.
    pub after: usize,
    /// Its text before and after its name.
    pub text: [String; 2],
    /// `None` if nothing in the code tells what it does.
    pub name: Option<String>,
}

/// A fix as edits of a file.
pub struct Located {
    pub edits: Vec<Edit>,
    /// Each new method's name, in the call and in the declaration, once the edits are applied.
    pub names: Vec<[Span; 2]>,
}

impl Fix {
    /// The new methods' name in [`applied_to`](Self::applied_to).
    pub const TRIAL_NAME: &str = "extracted$$";
    pub(super) const PLACEHOLDER: &str = "extracted";

    pub(super) fn replacing(span: Span, text: String) -> Fix {
        Fix { changes: vec![Change { edit: Edit::new(span, text), call: None }] }
    }

    /// Puts a call of `method` at `span`, with its name between the two texts.
    pub(super) fn calling(span: Span, [before, after]: [&str; 2], method: NewMethod) -> Fix {
        let edit = Edit::new(span, [before, after].concat());
        Fix { changes: vec![Change { edit, call: Some((before.len(), method)) }] }
    }

    /// The fix that makes `new` of `old`, in whole lines.
    pub fn between(old: &str, new: &str) -> Fix {
        let Difference { start, old_end, .. } = Difference::between(old, new);
        let old_end = line_end(old, old_end);
        let cuts_line_ending = old[..old_end].ends_with('\r') && old[old_end..].starts_with('\n');
        let span = Span::new(line_start(old, start), old_end + usize::from(cuts_line_ending));
        Fix::replacing(
            span,
            Span::new(span.start, new.len() + span.end - old.len()).of(new).to_owned(),
        )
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

    /// The member's text after the fix.
    pub fn applied_to(&self, member_text: &str) -> String {
        let names: Vec<String> = self.methods().map(|_| Fix::TRIAL_NAME.to_owned()).collect();
        let after = self.methods().next().map_or(0, |method| method.after);
        text::apply(member_text, &self.with_names(0, after, &names).edits)
    }

    /// Fits the fix into `file`, where its member starts at `origin`.
    pub fn locate(&self, file: &str, origin: usize) -> Located {
        let Some(method) = self.methods().next() else { return self.with_names(origin, 0, &[]) };
        let end = origin + method.after;
        let rest_of_line = Span::new(end, line_end(file, end));
        let rest = rest_of_line.of(file).trim();
        let closed_comment = rest.starts_with("/*") && rest.find("*/") == Some(rest.len() - 2);
        let ends_line = rest.is_empty() || rest.starts_with("//") || closed_comment;

        // A name that the file does not use at all neither clashes with another nor hides one.
        let used: FxHashSet<&str> = words(file).collect();
        let mut names: Vec<String> = Vec::new();
        for method in self.methods() {
            let numbered = (2..).map(|number| format!("{}{number}", Fix::PLACEHOLDER));
            let mut choices =
                method.name.iter().cloned().chain([Fix::PLACEHOLDER.to_owned()]).chain(numbered);
            let is_shared = |name: &String| {
                self.methods().filter(|it| it.name.as_ref() == Some(name)).count() > 1
            };
            names.extend(
                choices.find(|it| {
                    !used.contains(it.as_str()) && !names.contains(it) && !is_shared(it)
                }),
            );
        }
        self.with_names(origin, if ends_line { rest_of_line.end } else { end }, &names)
    }

    fn methods(&self) -> impl Iterator<Item = &NewMethod> {
        self.changes.iter().filter_map(|change| Some(&change.call.as_ref()?.1))
    }

    fn with_names(&self, origin: usize, methods_at: usize, names: &[String]) -> Located {
        let (mut edits, mut places) = (Vec::new(), Vec::new());
        let (mut added, mut removed, mut methods) = (0, 0, String::new());
        for Change { edit, call } in &self.changes {
            let mut edit = Edit::new(edit.span.shifted(origin), edit.text.clone());
            if let Some(((offset, method), name)) = call.as_ref().zip(names.get(places.len())) {
                edit.text.insert_str(*offset, name);
                let starts = [
                    edit.span.start + added - removed + offset,
                    methods.len() + method.text[0].len(),
                ];
                places.push(starts.map(|start| Span::new(start, start + name.len())));
                methods += &method.text.join(name);
            }
            (added, removed) = (added + edit.text.len(), removed + edit.span.len());
            edits.push(edit);
        }
        places
            .iter_mut()
            .for_each(|[_, declared]| *declared = declared.shifted(methods_at + added - removed));
        edits.extend((!methods.is_empty()).then(|| Edit::new(Span::at(methods_at), methods)));
        Located { edits, names: places }
    }
}
