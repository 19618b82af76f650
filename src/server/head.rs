//! A document's functions as they are at git's HEAD.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use super::context::{Context, hash_of};
use crate::analysis::{Analysis, Pair};
use crate::baseline::Record;
use crate::git::Repository;
use crate::settings::Metric;
use crate::text::Text;

#[derive(Default)]
pub struct Head {
    /// In source order.
    pub records: Vec<Record>,
    /// The indices of each identity's records.
    namesakes: HashMap<String, Vec<usize>>,
    source: Option<(u64, Metric)>,
}

impl Head {
    /// `None` if `self` is still right. Runs git.
    pub fn reloaded(&self, real_path: &Path, context: &Context, now: &Analysis) -> Option<Head> {
        let bytes = Repository::around(real_path).and_then(|it| it.bytes_at_head(real_path));
        let text = bytes
            .and_then(|it| Some(now.language.decode(it, context.settings.encoding).ok()?.text));
        let source = text.as_ref().map(|text| (hash_of(text), now.metric));
        (source != self.source).then(|| {
            let changed = text.filter(|text| text != now.text.as_str());
            let then = changed
                .map(|text| Analysis::of(Arc::new(Text::new(text)), now.language, now.metric));
            let functions = source.iter().flat_map(|_| &then.as_ref().unwrap_or(now).functions);
            let records: Vec<Record> = functions.map(Record::of).collect();
            Head {
                namesakes: namesakes(records.iter().map(|it| it.identity.clone())),
                records,
                source,
            }
        })
    }

    /// For each function of `now`, its pair at HEAD. Namesakes are matched only while none came or went.
    pub fn pairs(&self, now: &Analysis) -> Vec<Option<Pair>> {
        let mut pairs = vec![None; now.functions.len()];
        let functions = now.functions.iter().take_while(|_| !self.records.is_empty());
        for (identity, indices) in namesakes(functions.map(|it| it.identity())) {
            let then = self.namesakes.get(&identity).filter(|then| then.len() == indices.len());
            for (index, &record) in indices.into_iter().zip(then.into_iter().flatten()) {
                pairs[index] = Some(self.records[record].pair);
            }
        }
        pairs
    }
}

fn namesakes(identities: impl Iterator<Item = String>) -> HashMap<String, Vec<usize>> {
    let mut namesakes: HashMap<String, Vec<usize>> = HashMap::new();
    identities
        .enumerate()
        .for_each(|(index, identity)| namesakes.entry(identity).or_default().push(index));
    namesakes
}
