//! A function as a baseline, a revision or a fingerprint knows it.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::analysis::{Analysis, Digest, Function, Pair, Rule};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub kind: RecordKind,
    /// Its name, after the classes, functions and calls around it: `Cart.load > then(…)`.
    pub place: String,
    /// Its parameter types, in a language that has overloads.
    pub parameters: Option<String>,
    /// Those of the functions around it.
    pub outer_parameters: String,
    /// Whether another function has its place, with other parameters.
    pub is_overloaded: bool,
    pub twins: Twins,
    /// Only a warned function has one, and code that cannot be read.
    pub body: Option<Digest>,
    /// What a baseline of version 1 calls it.
    pub former_identity: String,
    pub figures: Figures,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum RecordKind {
    Function,
    /// An entry of version 1, which tells only `former_identity` and the figures.
    Former,
    Unreadable,
}

/// The functions that share a place and parameters, as callbacks may.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Twins {
    /// Of this one, in source order.
    pub index: usize,
    pub count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Figures {
    pub pair: Pair,
    pub folded_nu: u64,
    /// Those that were warned about.
    pub drift: Option<u64>,
    pub nesting: Option<u64>,
    pub is_nu_warned: bool,
    /// Whether those warnings only informed.
    pub is_advisory: bool,
}

impl Twins {
    pub const ALONE: Twins = Twins { index: 0, count: 1 };
}

impl Record {
    /// One for each function, in their order, and then one for each error that can be accepted.
    pub fn all(analysis: &Analysis) -> Vec<Record> {
        let mut records: Vec<Record> =
            analysis.functions.iter().map(|function| Record::of(analysis, function)).collect();
        let mut by_place: FxHashMap<&str, usize> = FxHashMap::default();
        let mut by_signature: FxHashMap<_, usize> = FxHashMap::default();
        let mut indices = Vec::with_capacity(records.len());
        for record in &records {
            *by_place.entry(&record.place).or_default() += 1;
            let count = by_signature.entry((&record.place, record.signature())).or_default();
            indices.push(*count);
            *count += 1;
        }
        let counts = records.iter().map(|record| {
            (by_place[record.place.as_str()], by_signature[&(&record.place, record.signature())])
        });
        let counts: Vec<(usize, usize)> = counts.collect();
        for ((record, index), (namesakes, count)) in records.iter_mut().zip(indices).zip(counts) {
            record.twins = Twins { index, count };
            record.is_overloaded = namesakes > count;
        }
        let unreadable = analysis.errors.iter().filter_map(|error| error.unreadable.as_ref());
        records.extend(unreadable.map(|code| Record::unreadable(code.name.clone(), code.text)));
        records
    }

    pub fn unreadable(name: String, text: Digest) -> Record {
        let figures = Figures {
            pair: Pair { nu: 0, omega: 0, exact: true },
            folded_nu: 0,
            drift: None,
            nesting: None,
            is_nu_warned: false,
            is_advisory: false,
        };
        Record { body: Some(text), ..Record::new(RecordKind::Unreadable, name, figures) }
    }

    pub fn new(kind: RecordKind, place: String, figures: Figures) -> Record {
        Record {
            kind,
            place,
            parameters: None,
            outer_parameters: String::new(),
            is_overloaded: false,
            twins: Twins::ALONE,
            body: None,
            former_identity: String::new(),
            figures,
        }
    }

    fn of(analysis: &Analysis, function: &Function) -> Record {
        let warned =
            |rule| function.warnings.iter().find(|it| it.rule == rule).map(|it| it.figure.value);
        let figures = Figures {
            pair: function.pair(),
            folded_nu: function.measure.folded_nu,
            drift: warned(Rule::Drift),
            nesting: warned(Rule::Nesting),
            is_nu_warned: warned(Rule::Nu).is_some(),
            is_advisory: function.is_advisory,
        };
        let mut record = Record::new(RecordKind::Function, function.title(), figures);
        record.parameters = function.parameters().map(str::to_owned);
        record.outer_parameters = function.definition().outer_parameters.clone();
        if !function.warnings.is_empty() {
            record.body = function.body_digest(&analysis.text);
            record.former_identity = function.identity();
        }
        record
    }

    /// Whether `check` lists it, unless it is accepted.
    pub fn is_flagged(&self) -> bool {
        let Figures { drift, nesting, is_nu_warned, .. } = self.figures;
        self.kind == RecordKind::Unreadable || drift.is_some() || nesting.is_some() || is_nu_warned
    }

    pub fn signature(&self) -> (&str, &str) {
        (&self.outer_parameters, self.parameters.as_deref().unwrap_or_default())
    }

    /// Such as `Sort.bubble(int[])`.
    pub fn name(&self) -> String {
        self.parameters
            .as_ref()
            .map_or(self.place.clone(), |parameters| format!("{}({parameters})", self.place))
    }

    /// What its fingerprints are made of. It stays while the function is edited or moves in its
    /// file. Only where nothing else tells it from another that may come does its body count.
    pub fn key(&self) -> String {
        let own = self.place.rsplit(" > ").next().unwrap_or_default();
        let is_nameless = own.ends_with("(lambda)") || own.ends_with("(…)") && !own.contains(" = ");
        let mut key = match &self.parameters {
            Some(_) if !self.is_overloaded => format!("{}()", self.place),
            _ => self.name(),
        };
        if self.is_overloaded && !self.outer_parameters.is_empty() {
            key += &format!(" in ({})", self.outer_parameters);
        }
        if is_nameless || self.twins.count > 1 {
            key.extend(self.body.map(String::from));
        }
        key
    }
}

impl Figures {
    /// Whether `now` is no worse: no figure is higher or newly warned, and it has no more decisions
    /// unless a figure fell. A new loop can leave both figures as they were.
    pub fn covers(&self, now: &Figures) -> bool {
        let are_same = (now.drift, now.nesting) == (self.drift, self.nesting);
        let has_grown = are_same && now.folded_nu > self.folded_nu;
        // Every record holds ν, so one from before the limit was set still accepts its function.
        let has_nu_risen = now.is_nu_warned && now.pair.nu > self.pair.nu;
        // Plain code in its branches can make a function tangled, and moves neither figure.
        let has_become_tangled = self.is_advisory && !now.is_advisory && !now.is_nu_warned;
        let is_worse = has_grown || has_nu_risen || has_become_tangled;
        now.drift <= self.drift && now.nesting <= self.nesting && !is_worse
    }

    pub fn size(&self) -> (u64, u64) {
        (self.drift.unwrap_or(0).saturating_add(self.nesting.unwrap_or(0)), self.folded_nu)
    }
}
