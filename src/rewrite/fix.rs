//! An edit of one member, and how it is fitted into its file.

use super::java::words;
use crate::outline::{ANONYMOUS, Declaration};
use crate::text::{self, Edit, Span, line_end};

#[derive(Clone, Debug)]
pub struct Fix {
    pub(super) replaced: Span,
    /// The replacement, cut where the new method's name goes.
    pub(super) replacement: Vec<String>,
    pub(super) method: Option<NewMethod>,
    /// The parameters of the new method, and other things that a reader would count against it.
    pub awkwardness: usize,
}

#[derive(Clone, Debug)]
pub(super) struct NewMethod {
    /// The end of the function that it follows.
    pub after: usize,
    /// Its text before and after its name.
    pub text: [String; 2],
    pub parameters: usize,
    pub name: String,
    /// A longer name, for when the short one may be taken.
    pub specific_name: String,
}

/// A fix as edits of a file.
pub struct Located {
    pub edits: Vec<Edit>,
    /// Where the new method's name stands in the call, once the edits are applied.
    pub name_offset: Option<usize>,
}

impl Fix {
    /// The new method's name in [`applied_to`](Self::applied_to).
    pub const TRIAL_NAME: &str = "extracted$$";

    /// The member's text after the fix.
    pub fn applied_to(&self, member_text: &str) -> String {
        let after = self.method.as_ref().map_or(0, |method| method.after);
        text::apply(member_text, &self.edits(0, after, Fix::TRIAL_NAME))
    }

    /// Fits the fix into `file`, where its member starts at `origin` inside `container`.
    pub fn locate(
        &self,
        file: &str,
        origin: usize,
        container: &str,
        types: &[Declaration],
    ) -> Located {
        let Some(method) = &self.method else {
            return Located { edits: self.edits(origin, 0, ""), name_offset: None };
        };
        let end = origin + method.after;
        let rest_of_line = Span::new(end, line_end(file, end));
        let rest = rest_of_line.of(file).trim();
        let closed_comment = rest.starts_with("/*") && rest.find("*/") == Some(rest.len() - 2);
        let after = if rest.is_empty() || rest.starts_with("//") || closed_comment {
            rest_of_line.end
        } else {
            end
        };

        let innermost = types
            .iter()
            .filter(|it| it.span.contains(Span::at(end)))
            .min_by_key(|it| it.span.len());
        let header =
            innermost.and_then(|it| file.get(it.name.end..)?.split('{').next()).unwrap_or_default();
        let inherits = container.contains(ANONYMOUS) || words(header).any(|word| word == "extends");
        let name = method.free_name(file, inherits);
        let name_offset =
            Some(origin + self.replaced.start + self.replacement.first().map_or(0, String::len));
        Located { edits: self.edits(origin, after, &name), name_offset }
    }

    fn edits(&self, origin: usize, method_offset: usize, name: &str) -> Vec<Edit> {
        let replacement = Edit::new(self.replaced.shifted(origin), self.replacement.join(name));
        let method = self
            .method
            .iter()
            .map(|method| Edit::new(Span::at(method_offset), method.text.join(name)));
        std::iter::once(replacement).chain(method).collect()
    }
}

impl NewMethod {
    /// A name that the file does not use at all, so that it neither clashes with nor hides another.
    /// Inherited methods cannot be seen, so a class that has some gets no common signature.
    fn free_name(&self, file: &str, inherits: bool) -> String {
        let is_generic = inherits
            && self.parameters < 2
            && self.name.chars().filter(char::is_ascii_uppercase).count() < 2;
        let short = (!is_generic).then(|| self.name.clone());
        let numbered = (2..).map(|number| format!("{}{number}", self.specific_name));
        let used: rustc_hash::FxHashSet<&str> = words(file).collect();
        let mut names = short.into_iter().chain([self.specific_name.clone()]).chain(numbered);
        names.find(|name| !used.contains(name.as_str())).unwrap_or_default()
    }
}
