//! Which local variables cross the border of code that moves into a method.

use std::ops::RangeInclusive;

use super::events::{Event, LocalId};
use super::facts::Facts;
use super::locals::{Local, LocalKind};
use crate::rewrite::refusal::{Hazard, Refusal};

/// The code that moves, in terms of events.
pub struct Border {
    pub events: RangeInclusive<usize>,
    /// The events after which the function goes on behind the moved code.
    pub exits: Vec<usize>,
    pub handler: Option<usize>,
}

/// Whether a declaration above the code can move into the new method.
#[derive(Clone, Copy, PartialEq)]
pub enum Movable {
    No,
    /// Only the code uses it, but a loop runs that code again and again.
    WithoutValue,
    /// Only the code uses it.
    Whole,
    /// The code is the first to use it, and the call can declare it for what follows.
    AsResult,
}

#[derive(Default)]
pub struct Variables<'f, 's> {
    pub parameters: Vec<Typed<'f, 's>>,
    /// Declared outside, but the moved code never reads what they held before it.
    pub scratch: Vec<Typed<'f, 's>>,
    /// Declared outside with a value, and now declared so in the new method.
    pub initialized: Vec<&'f Local<'s>>,
    /// Those of the last two that the function no longer declares where it did.
    pub brought: Vec<&'f Local<'s>>,
    pub result: Option<Typed<'f, 's>>,
    /// Whether the call declares the result.
    pub declares_result: bool,
    pub writes_outer: bool,
}

#[derive(Clone, Copy)]
pub struct Typed<'f, 's> {
    pub id: LocalId,
    pub local: &'f Local<'s>,
    pub name: &'s str,
    pub type_name: &'f str,
    pub is_written: bool,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    inside: bool,
    written: bool,
    outside: bool,
}

impl<'f, 's> Variables<'f, 's> {
    pub fn crossing(
        facts: &'f Facts<'s>,
        border: &Border,
        movable: impl Fn(LocalId) -> Movable,
    ) -> Result<Self, Refusal> {
        let mut uses = vec![Uses::default(); facts.locals.len()];
        for (at, event) in facts.events.events.iter().enumerate() {
            match (*event, border.events.contains(&at)) {
                (Event::Read(id), true) => uses[id].inside = true,
                (Event::Write(id), true) => (uses[id].inside, uses[id].written) = (true, true),
                (Event::Read(id) | Event::Write(id), false) => uses[id].outside = true,
                _ => {}
            }
        }
        let mut variables = Variables::default();
        for (id, (local, uses)) in facts.locals.iter().zip(uses).enumerate() {
            match border.events.contains(&local.declared_at) {
                true if uses.outside => variables.declared_inside(facts, border, id)?,
                false if uses.written => {
                    variables.written_inside(facts, border, id, movable(id))?
                }
                false if uses.inside && movable(id) == Movable::Whole => {
                    variables.bring_with_value(local)
                }
                false if uses.inside => variables.pass(facts, border, id, false)?,
                _ => {}
            }
        }
        Ok(variables)
    }

    fn declared_inside(
        &mut self,
        facts: &'f Facts<'s>,
        border: &Border,
        id: LocalId,
    ) -> Result<(), Refusal> {
        let local = &facts.locals[id];
        if local.kind == LocalKind::Pattern {
            return Err(Refusal::PatternUsedOutside);
        }
        let unassigned = facts.events.reached(id, &[local.declared_at], &border.events);
        if border.exits.is_empty() || border.exits.iter().any(|&exit| unassigned.contains(exit)) {
            return Err(Refusal::DeclaresForLater);
        }
        self.declares_result = true;
        self.give_back(facts, id)
    }

    fn written_inside(
        &mut self,
        facts: &'f Facts<'s>,
        border: &Border,
        id: LocalId,
        movable: Movable,
    ) -> Result<(), Refusal> {
        let (local, events) = (&facts.locals[id], &facts.events);
        self.writes_outer = true;
        if border.handler.is_some_and(|handler| events.is_live(id, &[handler])) {
            return Err(Hazard::HandlerSeesWork.into());
        }
        // Assigning a catch parameter changes what rethrowing it throws.
        if local.kind == LocalKind::Caught {
            return Err(Refusal::AssignsCatchParameter);
        }
        let is_result = events.is_live(id, &border.exits);
        if is_result {
            self.give_back(facts, id)?;
        }
        let unchanged = events.reached(id, &[*border.events.start()], &border.events);
        let needs_value = events.reads(id, &unchanged)
            || is_result && border.exits.iter().any(|&it| unchanged.contains(it));
        let is_brought = match movable {
            Movable::No => false,
            Movable::WithoutValue => !needs_value && !is_result,
            Movable::Whole => !is_result,
            Movable::AsResult => is_result,
        } && (!needs_value || local.has_value());
        self.declares_result |= is_brought && is_result;
        match (needs_value, is_brought) {
            (true, true) => self.bring_with_value(local),
            (true, false) => self.pass(facts, border, id, true)?,
            (false, _) => {
                self.scratch.push(typed(facts, id, true)?);
                self.brought.extend(is_brought.then_some(local));
            }
        }
        Ok(())
    }

    fn bring_with_value(&mut self, local: &'f Local<'s>) {
        self.initialized.push(local);
        self.brought.push(local);
    }

    fn pass(
        &mut self,
        facts: &'f Facts<'s>,
        border: &Border,
        id: LocalId,
        is_written: bool,
    ) -> Result<(), Refusal> {
        let local = &facts.locals[id];
        if local.kind == LocalKind::Variable {
            // A switch can jump over a declaration, so the function's start counts too.
            let unassigned = facts.events.reached(id, &[0, local.declared_at], &facts.events.all());
            if unassigned.contains(*border.events.start()) {
                return Err(Refusal::MaybeUnassigned);
            }
        }
        self.parameters.push(typed(facts, id, is_written)?);
        Ok(())
    }

    fn give_back(&mut self, facts: &'f Facts<'s>, id: LocalId) -> Result<(), Refusal> {
        match self.result.replace(typed(facts, id, true)?) {
            Some(_) => Err(Refusal::SeveralResults),
            None => Ok(()),
        }
    }
}

fn typed<'f, 's>(
    facts: &'f Facts<'s>,
    id: LocalId,
    is_written: bool,
) -> Result<Typed<'f, 's>, Refusal> {
    let local = &facts.locals[id];
    if local.may_be_constant {
        return Err(Refusal::LocalConstant);
    }
    let type_name = local.declared_type.as_deref().ok_or(Refusal::UnwrittenType)?;
    Ok(Typed { id, local, name: local.name, type_name, is_written })
}
