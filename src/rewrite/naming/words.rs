//! The words of which names are made.

use crate::language::is_in;

/// A comment or a call that opens with one of these says what the code does.
pub const ACTIONS: &str = "accumulate add adjust advance align allocate append apply assign attach \
    bind build cache cancel clean clear close collect combine compile configure connect consume \
    convert copy create decode define delete detect discard dispatch draw drop dump emit encode \
    ensure escape evaluate execute expand extract fill filter fire fix flush format gather generate \
    handle import init initialize insert install invoke load log mark merge move normalize notify \
    open output pad paint parse populate prepare print process propagate put read rebuild record \
    refresh register release remove render replace report reset resolve restore retry rewrite run \
    save scan schedule send set setup shift skip sort split start stop store strip translate trim \
    truncate unpack unwrap update visit wait walk warn wrap write";
/// These promise as well that it changes nothing.
pub const QUESTIONS: &str = "calculate check choose compare compute count determine find get locate \
    match pick search select validate verify";
/// Names that say nothing about what they hold.
const VAGUE: &str = "ans answer arg args arr array buf buffer ctx cur curr current data dest dst elem \
    end err idx index item items key kwargs len list lst map next nil none null num obj off other \
    out pos res result results ret retval self set src start str temp that this tmp true false \
    undefined val value values var";

/// A name in no particular casing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// In lower case, the verb first.
    pub words: Vec<String>,
}

impl Name {
    /// `None` unless it comes to two to five plain words.
    pub fn of(verb: &str, noun: &str) -> Option<Name> {
        let mut words = split(verb);
        let mut nouns = split(noun);
        // `parse` and `parsedValue` would stutter.
        if nouns.len() > 1 && words.first().is_some_and(|verb| nouns[0].starts_with(verb.as_str()))
        {
            nouns.remove(0);
        }
        words.extend(nouns);
        let is_plain =
            words.iter().all(|word| word.chars().all(|letter| letter.is_ascii_alphanumeric()));
        let stutters = words.windows(2).any(|pair| pair[0] == pair[1]);
        (is_plain && !stutters && (2..=5).contains(&words.len())).then_some(Name { words })
    }

    pub fn verb(&self) -> &str {
        self.words.first().map_or("", String::as_str)
    }

    pub fn camel_case(&self) -> String {
        let capitalized = |word: &String| word[..1].to_uppercase() + &word[1..];
        self.verb().to_owned() + &self.words.iter().skip(1).map(capitalized).collect::<String>()
    }

    pub fn snake_case(&self) -> String {
        self.words.join("_")
    }
}

/// `parseURLPath`, `parse_url_path` and `PARSE_URL_PATH` as three words in lower case.
pub fn split(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let mut spaced = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let follows_small = index > 0 && letters[index - 1].is_lowercase();
        let precedes_small = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && (follows_small || precedes_small) {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
    }
    spaced
        .split([' ', '_', '-', '$', '#'])
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

pub fn is_verb(word: &str) -> bool {
    is_in(ACTIONS, word) || is_in(QUESTIONS, word)
}

/// `get` of `getName`.
pub fn first_word(name: &str) -> String {
    split(name).into_iter().next().unwrap_or_default()
}

/// Whether a reader learns something from `name`. An abbreviation without a vowel is no word.
pub fn is_telling(name: &str) -> bool {
    let name = name.trim_matches(['_', '$']).to_lowercase();
    let is_word =
        name.starts_with(char::is_alphabetic) && name.contains(['a', 'e', 'i', 'o', 'u', 'y']);
    name.len() > 2 && is_word && !is_in(VAGUE, &name)
}
