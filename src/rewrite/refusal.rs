//! Why a move has no edit.

use std::fmt;

/// Its text completes "No automatic fix: …".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The move would be wrong or harmful also if made by hand, so it is not even advice.
    Hazard(Hazard),

    LeftToEditor,
    /// A bug of cyclens.
    Failure,
    UnknownSyntax,
    UnknownFlow,
    NoPlaceForFunction,
    OnlyMethodsSplit,
    NotWholeStatements,

    // Rewrites of an `if`.
    UnfitPlace,
    NoPlainOpposite,
    NameClash,
    PatternDeclaredTwice,
    InferredCondition,
    LosesComment,
    BetweenMarkers,
    SharesLine,
    ConditionalCompilation,
    NeedsTypes,
    NeedsNewerVersion,
    RepeatedLabel,
    ChangesBreak,

    // The variables of an extraction.
    TooManyParameters,
    SeveralResults,
    TooManyResults,
    MaybeUnassigned,
    AssignsVariable,
    AssignsInFinally,
    AssignsCatchParameter,
    AssignsFinalField,
    DeclaresForLater,
    SharedDeclaration,
    PatternUsedOutside,
    ChangesScope,
    UnwrittenType,
    LosesNarrowing,
    LocalType,
    LocalConstant,
    ConstantExpression,
    UnfitAnnotation,

    // How extracted code ends, and what it can see.
    NeverEnds,
    MaybeEndless,
    FinallyChangesResult,
    Rethrows,
    CatchRethrows,
    UninferredException,
    BeforeConstruction,
    SeesItsFunction,
    NeedsReceiver,
    ChangesStrictness,
    AwaitsOnSomePaths,
    HoldsDocstring,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hazard {
    JumpsOut,
    Yields,
    Defers,
    CallsHook,
    HandlerSeesWork,
    SharedWithClosure,
    ChangesLifetime,
    CleanupMoves,
    BindsInCondition,
    /// The construct has no such form, as a lambda of Kotlin's has no bare `return`.
    NoSuchForm,
}

impl Refusal {
    pub fn is_hazard(self) -> bool {
        matches!(self, Refusal::Hazard(_))
    }
}

impl From<Hazard> for Refusal {
    fn from(hazard: Hazard) -> Refusal {
        Refusal::Hazard(hazard)
    }
}

impl fmt::Display for Hazard {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Hazard::JumpsOut => "it jumps out",
            Hazard::Yields => "it yields",
            Hazard::Defers => "what it defers would run at another time",
            Hazard::CallsHook => "it calls a hook",
            Hazard::HandlerSeesWork => "a catch or finally may see a variable that it assigns",
            Hazard::SharedWithClosure => "a closure shares a variable that changes",
            Hazard::ChangesLifetime => "a value would be released at another time",
            Hazard::CleanupMoves => "a @Cleanup variable would be closed at another time",
            Hazard::BindsInCondition => "its condition declares a variable",
            Hazard::NoSuchForm => "the language has no such form here",
        })
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        use Refusal::*;
        formatter.write_str(match self {
            Hazard(hazard) => return hazard.fmt(formatter),
            LeftToEditor => "cyclens does not extract in this language",
            Failure => "an internal error in cyclens stopped the attempt",
            UnknownSyntax => "its syntax is not understood",
            UnknownFlow => "its control flow is not understood",
            NoPlaceForFunction => "a new function could not see all that it sees",
            OnlyMethodsSplit => "only methods, constructors and static initializers are split",
            NotWholeStatements => "it is not whole statements of one block",
            UnfitPlace => "the if cannot be rewritten where it stands",
            NoPlainOpposite => {
                "its condition has no plain opposite that is sure to be right, as with NaN"
            }
            NameClash => "a name would clash with another one",
            PatternDeclaredTwice => "a pattern variable would be declared twice",
            InferredCondition => "the type of its condition may depend on where it stands",
            LosesComment => "a comment would lose its place",
            BetweenMarkers => "it lies between two comments that belong together",
            SharesLine => "it does not start its line",
            ConditionalCompilation => "some of it is compiled only under a condition",
            NeedsTypes => "only the types can show that a switch behaves the same",
            NeedsNewerVersion => "the file may have to run on a version of the language without it",
            RepeatedLabel => "two of its tests have the same value",
            ChangesBreak => "a switch would change where its branches end",
            TooManyParameters => "it would need too many parameters",
            SeveralResults => "it has more than one result",
            TooManyResults => "it has too many results",
            MaybeUnassigned => "it uses a variable that may not be assigned yet",
            AssignsVariable => "it assigns a variable",
            AssignsInFinally => "it stands in a finally, which runs on many paths",
            AssignsCatchParameter => "it assigns a catch parameter",
            AssignsFinalField => "it may assign a final field",
            DeclaresForLater => "it declares a variable that is assigned later",
            SharedDeclaration => "its branches share a declaration",
            PatternUsedOutside => "a pattern variable is used outside it",
            ChangesScope => "it declares or deletes a name that the rest of the function has",
            UnwrittenType => "a variable's type is not written out",
            LosesNarrowing => "a type that a test has narrowed would be wide again",
            LocalType => "a local class is used on both sides",
            LocalConstant => "a local constant would stop being one",
            ConstantExpression => "it may be a constant expression",
            UnfitAnnotation => "an annotation of a variable may not fit a parameter or a result",
            NeverEnds => "it never ends normally",
            MaybeEndless => "only types can tell whether it ends, as with an endless loop",
            FinallyChangesResult => "a finally may change its result",
            Rethrows => "it rethrows what a catch around it caught",
            CatchRethrows => "a catch around it rethrows",
            UninferredException => "the type that it throws could not be inferred",
            BeforeConstruction => "it runs before the object exists",
            SeesItsFunction => "it looks at the call stack or at its own method",
            NeedsReceiver => "it needs an object or a class that a new function would not have",
            ChangesStrictness => "it would leave strict mode",
            AwaitsOnSomePaths => "it awaits only on some paths, and a call would await on all",
            HoldsDocstring => "it holds the docstring",
        })
    }
}
