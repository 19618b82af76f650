//! Cuts tokens into statements. Two that are taken for one only cost time, so doubt never cuts.

use super::{Range, Tokens};

/// Whether `word` is one of the blank-separated `words`.
#[inline]
pub fn is_in(words: &str, word: &str) -> bool {
    // It is asked about most tokens, and splitting bytes is several times faster than splitting text.
    words.as_bytes().split(|&byte| byte == b' ').any(|listed| listed.iter().eq(word.as_bytes()))
}

/// The rule of the languages in which a statement ends with `;`, or with the `}` of its block.
pub fn ends_after_brace(tokens: &Tokens, at: usize) -> bool {
    let goes_on = || is_in("as is in instanceof with switch when and or where", tokens.text(at));
    let may_start =
        || tokens.is_word(at) && !goes_on() || matches!(tokens.text(at), "@" | "#" | "[");
    match tokens.text_before(at) {
        ";" => true,
        "}" => tokens.starts_line(at) && may_start(),
        _ => false,
    }
}

impl Tokens<'_> {
    /// The statements or members in `range`. A list with commas is one.
    pub fn statements(&self, range: Range) -> impl Iterator<Item = Range> {
        let mut start = range.start;
        std::iter::from_fn(move || {
            let statement = start..self.statement_end(start..range.end);
            start = statement.end;
            (!statement.is_empty()).then_some(statement)
        })
    }

    /// As [`statements`](Self::statements), but a list that ends with a comma is cut into its lines.
    pub fn pieces(&self, range: Range) -> Vec<Range> {
        let is_list = self.text_before(range.start) == "{" && self.text_before(range.end) == ",";
        if !is_list {
            return self.statements(range).collect();
        }
        let starts_entry =
            |&at: &usize| at == range.start || self.starts_line(at) && self.text_before(at) == ",";
        let cuts: Vec<usize> =
            self.items(range.clone()).filter(starts_entry).chain([range.end]).collect();
        cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// The end of the first statement in `range`.
    pub fn statement_end(&self, range: Range) -> usize {
        let is_label =
            matches!(self.text(range.start), "case" | "default") && !self.is_in_object(range.start);
        let mut open_dos = 0;
        let mut at = self.after_annotations(range.start);
        while at < range.end {
            open_dos += usize::from(self.text(at) == "do");
            at = self.after(at);
            let ends_label = is_label && self.text_before(at) == ":" && self.starts_line(at);
            if open_dos > 0 && self.text(at) == "while" {
                open_dos -= 1;
            } else if ends_label
                || (self.phrasing.ends_statement)(self, at) && !self.is_next_clause(at)
            {
                break;
            }
        }
        at.min(range.end)
    }

    /// There a keyword is only a key.
    fn is_in_object(&self, at: usize) -> bool {
        let starts_operand = "= ( [ , : ? || && ?? ... return default yield";
        self.parent(at).is_some_and(|open| is_in(starts_operand, self.text_before(open)))
    }

    pub fn is_next_clause(&self, at: usize) -> bool {
        match self.text(at) {
            "else" | "finally" => true,
            "elif" | "except" => self.phrasing.lexicon.is_indented,
            "catch" => !self.phrasing.lexicon.is_indented,
            _ => false,
        }
    }

    /// Whether the token follows the parentheses of an `if` or a loop, and so starts its body.
    pub fn follows_control_header(&self, at: usize) -> bool {
        let keyword = || self.text_before(self.partner(at - 1));
        self.text_before(at) == ")" && is_in("if for while with await", keyword())
    }

    /// Skips annotations, decorators and attributes.
    pub fn after_annotations(&self, mut at: usize) -> usize {
        loop {
            at = match (self.text(at), self.text(at + 1)) {
                ("@", _) if self.phrasing.lexicon.is_indented => {
                    let next_line =
                        self.items(at + 1..self.list.len()).find(|&it| self.starts_line(it));
                    next_line.unwrap_or(self.list.len())
                }
                ("@", "interface") => return at + 1,
                ("@", _) => self.after_annotation(at),
                ("#", "[") => self.after(at + 1),
                _ => return at,
            };
        }
    }

    fn after_annotation(&self, sign: usize) -> usize {
        let mut at = self.after(sign + 1);
        while matches!(self.text(at), "." | ":") && self.is_word(at + 1) {
            at += 2;
        }
        if self.text(at) == "(" { self.after(at) } else { at }
    }
}
