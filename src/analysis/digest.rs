//! A short hash of some code, by which it is known again. Baselines store it, so it must never change.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Digest(u64);

#[derive(Default)]
pub struct Hasher(Vec<u8>);

impl Hasher {
    pub fn add(&mut self, part: &str) {
        self.0.extend(part.as_bytes());
        self.0.push(0);
    }

    pub fn finish(self) -> Digest {
        let hash = blake3::hash(&self.0);
        Digest(u64::from_be_bytes(hash.as_bytes().first_chunk().copied().unwrap_or_default()))
    }
}

impl From<Digest> for String {
    fn from(digest: Digest) -> String {
        format!("{:016x}", digest.0)
    }
}

impl TryFrom<String> for Digest {
    type Error = std::num::ParseIntError;

    fn try_from(hexadecimal: String) -> Result<Digest, Self::Error> {
        u64::from_str_radix(&hexadecimal, 16).map(Digest)
    }
}
