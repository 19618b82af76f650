//! Which names a new method can safely have.

use super::refactorer::Refactorer;
use super::variables::Variables;
use crate::language::{Node, is_in};
use crate::rewrite::naming::Name;

/// Every class has these, or serialization calls them.
const TAKEN: &str = "getClass getDeclaringClass compareTo readObject readObjectNoData readResolve \
    writeObject writeReplace readExternal writeExternal";

impl Refactorer<'_> {
    /// Inherited methods and those that Lombok writes cannot be seen, so a class that may have some
    /// gets no name that such a method is likely to have.
    pub(super) fn usable_name(&self, name: Option<&Name>, variables: &Variables) -> Option<String> {
        let name = name?;
        // A superclass that dispatches as this function does has hooks with this function's parameters.
        let own = self.function.field("parameters").map(Node::span);
        let takes_own = variables
            .parameters
            .iter()
            .all(|it| own.is_some_and(|own| own.contains(it.local.span)));
        let is_hook =
            takes_own && !self.function.has_modifier("private") && name.verb() == "handle";
        let is_common = takes_own && variables.parameters.len() < 2 && name.words.len() < 3;
        let may_be_inherited = self.file.inherits(self.subject.container) && (is_common || is_hook);
        let may_be_generated = self.file.uses_lombok && is_in("get set is with", name.verb());
        let written = name.camel_case();
        (!may_be_inherited && !may_be_generated && !is_in(TAKEN, &written)).then_some(written)
    }
}
