//! The `throws` clause of a new method.

use super::facts::Note;
use super::locals::one_line;
use super::nodes::simple_name;
use super::refactorer::Refactorer;
use crate::language::{Node, is_in};
use crate::rewrite::refusal::Refusal;
use crate::text::Span;

/// Exceptions of `java.lang` and `java.util` that need no declaration.
const UNCHECKED: &str = "ArithmeticException ArrayIndexOutOfBoundsException ArrayStoreException AssertionError \
    ClassCastException ConcurrentModificationException Error IllegalArgumentException IllegalStateException \
    IndexOutOfBoundsException InternalError LinkageError MissingResourceException NegativeArraySizeException \
    NoSuchElementException NullPointerException NumberFormatException OutOfMemoryError RuntimeException \
    SecurityException StackOverflowError StringIndexOutOfBoundsException UnsupportedOperationException";
/// Types of the standard library whose methods declare no checked exception, but for those below.
const HARMLESS_TYPES: &str = "ArrayDeque ArrayList Arrays BigDecimal BigInteger BitSet Boolean Byte CharSequence Character \
    Collection Collections Double Enumeration Float HashMap HashSet Hashtable Integer Iterator LinkedHashMap \
    LinkedHashSet LinkedList List Long Map Math Objects Set Short String StringBuffer StringBuilder System System.err \
    System.out TreeMap TreeSet Vector";
/// The usual checked exceptions of the standard library, under their superclasses.
const SUBCLASSES: [(&str, &str); 3] = [
    (
        "IOException",
        "CharacterCodingException ClosedChannelException ConnectException EOFException \
        FileAlreadyExistsException FileNotFoundException InterruptedIOException InvalidObjectException \
        MalformedURLException NoSuchFileException ObjectStreamException RemoteException SocketException \
        SocketTimeoutException SSLException UnknownHostException UnsupportedEncodingException ZipException",
    ),
    (
        "ReflectiveOperationException",
        "ClassNotFoundException IllegalAccessException InstantiationException \
        InvocationTargetException NoSuchFieldException NoSuchMethodException",
    ),
    (
        "GeneralSecurityException",
        "BadPaddingException CertificateException IllegalBlockSizeException \
        InvalidAlgorithmParameterException InvalidKeyException InvalidKeySpecException KeyStoreException \
        NoSuchAlgorithmException NoSuchPaddingException NoSuchProviderException SignatureException",
    ),
];
const THROWING_METHODS: &str = "getBytes wait clone write";

impl<'s> Refactorer<'s> {
    /// What the code at `span` may throw: what the code around it handles, less what it visibly cannot.
    pub(super) fn exceptions(&self, span: Span, path: &[Node<'s>]) -> Result<Vec<String>, Refusal> {
        if !self.may_throw(span) {
            return Ok(Vec::new());
        }
        let handled = self.handled(span, path)?;
        for note in self.facts.notes_in(span) {
            let Note::Rethrow(id) = note else { continue };
            let caught_outside = path.iter().any(|it| it.kind() == "catch_clause");
            let covered = self.facts.locals[id]
                .declared_type
                .as_deref()
                .is_some_and(|it| is_covered(it, &handled));
            if caught_outside && !covered {
                return Err(Refusal::Rethrows);
            }
        }
        let mut thrown: Vec<String> = Vec::new();
        for name in &handled {
            let escapes = |node: Node<'s>| {
                // One that is not handled under its own name is a subclass of any of them.
                let visible = self
                    .visibly_thrown(node)
                    .filter(|all| all.iter().all(|it| handled.contains(it)));
                visible.is_none_or(|all| all.contains(name))
                    && !self.is_caught_inside(node, name, span)
            };
            if !is_in(UNCHECKED, name) && !thrown.contains(name) && self.throwers(span).any(escapes)
            {
                thrown.push(name.clone());
            }
        }
        let all = thrown.clone();
        thrown.retain(|name| !all.iter().any(|other| is_subclass(name, other)));
        Ok(thrown)
    }

    pub(super) fn may_throw(&self, span: Span) -> bool {
        self.throwers(span).any(|node| self.visibly_thrown(node).is_none_or(|all| !all.is_empty()))
    }

    fn throwers(&self, span: Span) -> impl Iterator<Item = Node<'s>> {
        self.facts
            .notes_in(span)
            .filter_map(|note| if let Note::MayThrow(node) = note { Some(node) } else { None })
    }

    /// What the function declares, and what the `catch` clauses around `span` take.
    fn handled(&self, span: Span, path: &[Node]) -> Result<Vec<String>, Refusal> {
        let mut handled = [types(self.function.child("throws")), self.sneaky_exceptions()].concat();
        for (catch, caught) in catches_around(span, path) {
            // A rethrow throws only what the try did, and a new `throws` clause would widen that.
            let rethrows =
                self.facts.notes_in(catch.span()).any(|note| matches!(note, Note::Rethrow(_)));
            let outside = catches_around(catch.span(), path).flat_map(|it| it.1);
            let outside: Vec<String> =
                types(self.function.child("throws")).into_iter().chain(outside).collect();
            if rethrows && !caught.iter().all(|name| is_covered(name, &outside)) {
                return Err(Refusal::CatchRethrows);
            }
            handled.extend(caught);
        }
        Ok(handled)
    }

    fn is_caught_inside(&self, node: Node<'s>, name: &str, region: Span) -> bool {
        let inner: Vec<Node> = self
            .facts
            .attempts
            .iter()
            .copied()
            .filter(|it| region.contains(it.span()) && it.span().contains(node.span()))
            .collect();

        catches_around(node.span(), &inner)
            .any(|(_, caught)| caught.iter().any(|it| it == name || it == "Throwable"))
    }

    /// The checked exceptions of a call, a `new` or a `throw`, if declarations show them all.
    fn visibly_thrown(&self, node: Node<'s>) -> Option<Vec<String>> {
        let created = |it: Node| {
            Some(one_line(
                it.field("type").filter(|_| it.kind() == "object_creation_expression")?.text(),
            ))
        };
        let mut thrown = match node.kind() {
            "throw_statement" => vec![created(node.first_child()?)?],
            "object_creation_expression" => {
                let name = created(node)?;
                let is_harmless = is_in(UNCHECKED, &name)
                    || name == "IOException"
                    || name != "String" && self.is_harmless(&name);
                (is_harmless && node.child("class_body").is_none()).then(Vec::new)?
            }
            "method_invocation" => match node.field("object").filter(|it| it.kind() != "this") {
                Some(_) => self.is_harmless_call(node).then(Vec::new)?,
                None => self.declared_by_own_method(node)?,
            },
            _ => return None,
        };
        thrown.retain(|name| !is_in(UNCHECKED, name));
        Some(thrown)
    }

    fn is_harmless_call(&self, mut call: Node) -> bool {
        let (name, arguments) =
            (call.field_text("name"), call.field("arguments").map_or(0, |it| it.children().len()));
        if matches!((name, arguments), ("toString" | "hashCode" | "getClass", 0)) {
            return true;
        }
        // A builder's `append` gives the builder.
        while let Some(inner) = call
            .field("object")
            .filter(|it| it.kind() == "method_invocation" && it.field_text("name") == "append")
        {
            call = inner;
        }
        let Some(receiver) = call.field("object") else { return false };
        let field = || {
            self.file.field(self.subject.container, receiver.text()).map(|it| it.type_name.as_str())
        };
        let type_name = match self.facts.local(receiver) {
            Some(local) => local.declared_type.as_deref().unwrap_or_default(),
            None if receiver.kind() == "string_literal" => "String",
            None => field().unwrap_or(receiver.text()),
        };
        self.is_harmless(type_name) && !is_in(THROWING_METHODS, name)
    }

    fn is_harmless(&self, type_name: &str) -> bool {
        let name = type_name.split('<').next().unwrap_or_default();
        is_in(HARMLESS_TYPES, name) && !self.file.has_type(simple_name(name))
    }

    fn declared_by_own_method(&self, call: Node) -> Option<Vec<String>> {
        let (file, container) = (self.file, self.subject.container);
        let arguments = call.field("arguments")?.children().len();
        let overloads = file
            .methods
            .get(call.field_text("name"))?
            .iter()
            .filter(|it| &*it.container == container);
        // An inherited overload cannot be seen, but a private method hardly has one.
        let is_seen = overloads
            .clone()
            .any(|it| it.parameters == arguments && (it.is_private || !file.inherits(container)));
        is_seen.then(|| overloads.flat_map(|it| it.throws.clone()).collect())
    }
}

fn types(list: Option<Node>) -> Vec<String> {
    list.into_iter().flat_map(Node::children).map(|it| one_line(it.text())).collect()
}

/// As far as their names tell it.
fn is_subclass(name: &str, other: &str) -> bool {
    let (name, other) = (simple_name(name), simple_name(other));
    match other {
        _ if name == other => false,
        "Throwable" => true,
        "Exception" => name.ends_with("Exception"),
        _ => SUBCLASSES.iter().any(|(parent, children)| *parent == other && is_in(children, name)),
    }
}

fn is_covered(name: &str, handled: &[String]) -> bool {
    is_in(UNCHECKED, name) || handled.iter().any(|it| it == name || it == "Throwable")
}

/// The `catch` clauses that protect `span`, of the statements in `path`, each with its types.
fn catches_around<'s>(
    span: Span,
    path: &[Node<'s>],
) -> impl Iterator<Item = (Node<'s>, Vec<String>)> {
    let protects = move |node: &&Node| {
        matches!(node.kind(), "try_statement" | "try_with_resources_statement")
            && node
                .field("body")
                .is_some_and(|body| node.span().start <= span.start && span.end <= body.span().end)
    };
    let catches = path
        .iter()
        .filter(protects)
        .flat_map(|it| it.children())
        .filter(|it| it.kind() == "catch_clause");
    catches.map(|catch| (catch, types(catch.first_child().and_then(|it| it.child("catch_type")))))
}
