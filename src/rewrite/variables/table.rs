//! What names do, for a language whose grammar can say that in a table.

use super::mentions::{Effect, Mention};
use crate::language::{Node, is_in};
use crate::text::Span;

/// Each list holds node kinds, separated by blanks.
pub struct MentionTable {
    pub declarations: &'static [Declaration],
    /// The nodes between a declaration or an assignment and its names, such as a tuple.
    pub patterns: &'static str,
    /// Their first child is the target.
    pub assignments: &'static str,
    pub increments: &'static str,
    /// A kind and its field, for the names that are members and no variables.
    pub members: &'static [[&'static str; 2]],
    /// The nodes at whose end a declaration's scope ends.
    pub scopes: &'static str,
}

pub struct Declaration {
    pub kinds: &'static str,
    /// The field that holds the names. If it is empty, any child does.
    pub field: &'static str,
    pub scope: Scope,
}

#[derive(Clone, Copy)]
pub enum Scope {
    /// From the end of the declaration to the end of the scope around it.
    Rest,
    /// The same, with a value that is given anew as a body is entered.
    Entered,
}

impl MentionTable {
    /// For the name at the end of `path`.
    pub fn mention(&self, path: &[Node]) -> Option<Mention> {
        let &[.., parent, name] = path else { return None };
        let is_member = |[kind, field]: &[&str; 2]| {
            parent.kind() == *kind && (field.is_empty() || parent.field(field) == Some(name))
        };
        if self.members.iter().any(is_member) {
            return None;
        }
        let index =
            path[..path.len() - 1].iter().rposition(|it| !is_in(self.patterns, it.kind()))?;
        let holder = path[index];
        let target = path[index + 1];
        // A pattern also names constants and variants, which are capitalized.
        let is_constant = target != name && name.written().starts_with(char::is_uppercase);
        if let Some(declaration) = self.declaration(holder, target).filter(|_| !is_constant) {
            return Some(self.declared(&path[..=index], name, declaration.scope));
        }
        if is_in(self.increments, holder.kind())
            && ["++", "--"].iter().any(|it| holder.child(it).is_some())
        {
            return Some(Mention::new(Effect::Update));
        }
        if !is_in(self.assignments, holder.kind()) || holder.first_child() != Some(target) {
            return Some(Mention::new(Effect::Read));
        }
        let effect = if holder.child("=").is_some() { Effect::Write } else { Effect::Update };
        Some(Mention::new(effect).at_end_of(holder))
    }

    fn declaration(&self, holder: Node, target: Node) -> Option<&Declaration> {
        self.declarations.iter().find(|declaration| {
            let holds_target = || {
                declaration.field.is_empty() || holder.fields(declaration.field).contains(&target)
            };
            is_in(declaration.kinds, holder.kind()) && holds_target()
        })
    }

    /// `path` ends with the declaration of `name`.
    fn declared(&self, path: &[Node], name: Node, scope: Scope) -> Mention {
        let holder = path[path.len() - 1];
        let around = path.iter().rfind(|node| is_in(self.scopes, node.kind())).unwrap_or(&path[0]);
        let start = if *around == holder { name.span().end } else { holder.span().end };
        let parent = path.iter().nth_back(1);
        let written_type = holder.field("type").or_else(|| parent?.field("type"));
        let value = holder.field("value").or(holder.field("right"));
        let mention = match scope {
            Scope::Entered => Mention::new(Effect::Bind),
            Scope::Rest => Mention::new(Effect::Write).at_end_of(holder),
        };
        mention.declaring(Span::new(start, around.span().end)).with_type(written_type, value)
    }
}
