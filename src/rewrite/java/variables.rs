//! Which local variables cross the border of code that moves into a method.

use std::ops::RangeInclusive;

use super::Refusal;
use super::events::{Event, LocalId};
use super::facts::Facts;
use super::locals::{Local, LocalKind};

/// The code that moves, in terms of events.
pub struct Border {
    pub events: RangeInclusive<usize>,
    /// The events after which the function goes on behind the moved code.
    pub exits: Vec<usize>,
    pub handler: Option<usize>,
}

#[derive(Default)]
pub struct Variables<'f> {
    pub parameters: Vec<Typed<'f>>,
    /// Declared outside, but the moved code never reads what they held before it.
    pub scratch: Vec<Typed<'f>>,
    pub result: Option<Typed<'f>>,
    /// Whether the result's declaration moves with the code.
    pub declares_result: bool,
    pub writes_outer: bool,
}

#[derive(Clone, Copy)]
pub struct Typed<'f> {
    pub name: &'f str,
    pub type_name: &'f str,
    pub is_final: bool,
}

impl<'f> Variables<'f> {
    pub fn crossing(facts: &'f Facts, border: &Border) -> Result<Variables<'f>, Refusal> {
        // For each local: whether it is used inside, written inside, and used outside.
        let mut uses = vec![(false, false, false); facts.locals.len()];
        for (at, event) in facts.events.events.iter().enumerate() {
            match (*event, border.events.contains(&at)) {
                (Event::Read(id), true) => uses[id].0 = true,
                (Event::Write(id), true) => (uses[id].0, uses[id].1) = (true, true),
                (Event::Read(id) | Event::Write(id), false) => uses[id].2 = true,
                _ => {}
            }
        }
        let mut variables = Variables::default();
        for (id, (local, (inside, written, outside))) in facts.locals.iter().zip(uses).enumerate() {
            match border.events.contains(&local.declared_at) {
                true if outside => variables.declared_inside(facts, border, id)?,
                false if written => variables.written_inside(facts, border, id)?,
                false if inside => variables.pass(facts, border, id)?,
                _ => {}
            }
        }
        Ok(variables)
    }

    fn declared_inside(
        &mut self,
        facts: &'f Facts,
        border: &Border,
        id: LocalId,
    ) -> Result<(), Refusal> {
        let local = &facts.locals[id];
        if local.kind == LocalKind::Pattern {
            return Err("a pattern variable is used outside it");
        }
        let unassigned = facts.events.reached(id, &[local.declared_at], &border.events);
        if border.exits.is_empty() || border.exits.iter().any(|&exit| unassigned.contains(exit)) {
            return Err("it declares a variable that is assigned later");
        }
        self.declares_result = true;
        self.give_back(local)
    }

    fn written_inside(
        &mut self,
        facts: &'f Facts,
        border: &Border,
        id: LocalId,
    ) -> Result<(), Refusal> {
        let (local, events) = (&facts.locals[id], &facts.events);
        self.writes_outer = true;
        if border.handler.is_some_and(|handler| events.is_live(id, &[handler])) {
            return Err("a catch or finally may see a variable that it assigns");
        }
        // Assigning a catch parameter changes what rethrowing it throws.
        if local.kind == LocalKind::Caught {
            return Err("it assigns a catch parameter");
        }
        let is_result = events.is_live(id, &border.exits);
        if is_result {
            self.give_back(local)?;
        }
        let unchanged = events.reached(id, &[*border.events.start()], &border.events);
        if events.reads(id, &unchanged)
            || is_result && border.exits.iter().any(|&it| unchanged.contains(it))
        {
            return self.pass(facts, border, id);
        }
        self.scratch.push(typed(local)?);
        Ok(())
    }

    fn pass(&mut self, facts: &'f Facts, border: &Border, id: LocalId) -> Result<(), Refusal> {
        let local = &facts.locals[id];
        if local.kind == LocalKind::Variable {
            // A switch can jump over a declaration, so the function's start counts too.
            let unassigned = facts.events.reached(id, &[0, local.declared_at], &facts.events.all());
            if unassigned.contains(*border.events.start()) {
                return Err("it uses a variable that may not be assigned yet");
            }
        }
        self.parameters.push(typed(local)?);
        Ok(())
    }

    fn give_back(&mut self, local: &'f Local) -> Result<(), Refusal> {
        match self.result.replace(typed(local)?) {
            Some(_) => Err("it has more than one result"),
            None => Ok(()),
        }
    }
}

fn typed<'f>(local: &'f Local) -> Result<Typed<'f>, Refusal> {
    if local.may_be_constant {
        return Err("a local constant would stop being one");
    }
    let type_name = local.declared_type.as_deref().ok_or("a variable's type is not written out")?;
    Ok(Typed { name: local.name, type_name, is_final: local.is_final })
}
