//! Why one extraction is better than another. `docs/fixes.md` lists the reasons for users, and
//! `benches/authors` measures them against the cuts that authors made.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// A whole branch or switch arm.
    WholeBranch,
    /// A whole loop, loop body, `try`, `if` or switch.
    WholeConstruct,

    /// The code beside it is only calls, so the function would read at one level.
    AmongCalls,
    /// Its variables, by their number, leave the function with it.
    HidesLocals(usize),
    /// The share that it takes off the warned figure.
    Gain(f64),
    /// The variables that it needs from outside, by their number.
    Parameters(usize),
    /// It is not nested, so taking it out flattens nothing.
    Outermost,
    /// A variable has to be declared anew.
    DisplacesVariable,
    /// A `break` or `continue` would turn into a `return`.
    DisguisesJump,
    /// It stops short of the `return` that it leads up to.
    LeavesItsEnd,
    /// One of several heavy branches.
    HasHeavySibling,
    /// Several statements, which start or end in the middle of a paragraph.
    Ragged,
    /// Statements that share no variable, or a declaration that the others only read.
    Unrelated,
    /// Several statements that have in common only that they come last.
    RestOfFunction,
}

impl Reason {
    fn points(self) -> f64 {
        match self {
            Reason::WholeBranch => 1.5,
            Reason::WholeConstruct | Reason::AmongCalls => 0.7,
            Reason::HidesLocals(count) => 1.1 * (count as f64).ln_1p(),
            Reason::Gain(share) => 4.0 * share,
            Reason::Parameters(count) => -0.8 * count as f64,
            Reason::Ragged => 0.0,
            Reason::DisplacesVariable | Reason::Unrelated => -0.3,
            Reason::HasHeavySibling | Reason::LeavesItsEnd => -1.0,
            Reason::Outermost | Reason::DisguisesJump | Reason::RestOfFunction => -1.5,
        }
    }

    /// Whether a cut with this reason is an alternative at most, and never the advice.
    pub fn bars_from_leading(self) -> bool {
        matches!(
            self,
            Reason::HasHeavySibling | Reason::Ragged | Reason::Unrelated | Reason::RestOfFunction
        )
    }
}

pub fn score(reasons: &[Reason]) -> f64 {
    reasons.iter().map(|reason| reason.points()).sum()
}
