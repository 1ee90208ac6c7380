//! JSON that keeps the order of its keys and every digit of its numbers.
//!
//! `serde_json::Value` does so only with features that would change it for the user's whole build.

use std::collections::HashMap;
use std::fmt;

use serde::de::{DeserializeOwned, Error as _, MapAccess, Visitor};
use serde::ser::Error as _;
use serde::{Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

/// serde_json's own limit, which raw values escape.
pub const MAX_DEPTH: usize = 128;

pub type Entries = Vec<(String, Json)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Json {
    Null,
    Bool(bool),
    Number(String),
    Text(String),
    List(Vec<Json>),
    Object(Entries),
}

impl Json {
    pub fn of<T: Serialize + ?Sized>(value: &T) -> serde_json::Result<Self> {
        Self::from_raw(&serde_json::value::to_raw_value(value)?, 0)
    }

    pub fn parse(text: &str) -> serde_json::Result<Self> {
        Self::from_raw(serde_json::from_str(text)?, 0)
    }

    pub fn from_raw(raw: &RawValue, depth: usize) -> serde_json::Result<Self> {
        if depth > MAX_DEPTH {
            return Err(serde::de::Error::custom(format_args!("the value is over {MAX_DEPTH} levels deep")));
        }
        let text = raw.get();
        Ok(match text.as_bytes().first() {
            Some(b'n') => Self::Null,
            Some(b't' | b'f') => Self::Bool(text == "true"),
            Some(b'"') => Self::Text(serde_json::from_str(text)?),
            Some(b'[') => {
                let items = serde_json::from_str::<Vec<&RawValue>>(text)?.into_iter();
                Self::List(items.map(|item| Self::from_raw(item, depth + 1)).collect::<Result<_, _>>()?)
            }
            Some(b'{') => Self::Object(raw.deserialize_map(InOrder { depth })?),
            _ => Self::Number(text.to_owned()),
        })
    }

    pub fn read<T: DeserializeOwned>(&self) -> serde_json::Result<T> {
        serde_json::from_str(&self.to_string())
    }

    pub fn integer(number: i128) -> Self {
        Self::Number(number.to_string())
    }

    pub fn text(text: &str) -> Self {
        Self::Text(text.to_owned())
    }

    pub fn object<const N: usize>(entries: [(&str, Self); N]) -> Self {
        Self::Object(entries.map(|(key, value)| (key.to_owned(), value)).into())
    }

    pub fn entries(&self) -> &[(String, Self)] {
        if let Self::Object(entries) = self { entries } else { &[] }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        find(self.entries(), key)
    }

    /// The characters of a string or a number.
    pub fn spelling(&self) -> Option<&str> {
        if let Self::Text(text) | Self::Number(text) = self { Some(text) } else { None }
    }

    pub fn as_integer(&self) -> Option<i128> {
        self.spelling()?.trim().parse().ok()
    }

    /// Equality that ignores the order of keys, which for a `HashMap` differs each time.
    pub fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::List(ours), Self::List(theirs)) => {
                ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(ours, theirs)| ours.same(theirs))
            }
            (Self::Object(ours), Self::Object(theirs)) => {
                let theirs: HashMap<_, _> = theirs.iter().map(|(key, value)| (key, value)).collect();
                ours.len() == theirs.len()
                    && ours
                        .iter()
                        .all(|(key, value)| theirs.get(key).is_some_and(|theirs| value.same(theirs)))
            }
            _ => self == other,
        }
    }

    /// The value, cut short for a message.
    pub fn excerpt(&self) -> String {
        let text = self.to_string();
        text.char_indices().nth(60).map_or_else(|| text.clone(), |(end, _)| format!("{}…", &text[..end]))
    }

    pub fn indented(&self, spaces: usize) -> String {
        let (indent, mut text) = (vec![b' '; spaces], Vec::new());
        let formatter = serde_json::ser::PrettyFormatter::with_indent(&indent);
        self.serialize(&mut serde_json::Serializer::with_formatter(&mut text, formatter))
            .expect("a `Json` holds only JSON");
        String::from_utf8(text).expect("serde_json writes UTF-8")
    }
}

/// As in Python and in serde's maps, the last of two equal keys wins.
pub fn find<'a>(entries: &'a [(String, Json)], key: &str) -> Option<&'a Json> {
    entries.iter().rfind(|(name, _)| name == key).map(|(_, value)| value)
}

/// A message of serde_json's without its position, for text that the user never saw.
pub fn reason(error: &serde_json::Error) -> String {
    let (message, position) =
        (error.to_string(), format!(" at line {} column {}", error.line(), error.column()));
    message.strip_suffix(&position).unwrap_or(&message).to_owned()
}

struct InOrder {
    depth: usize,
}

impl<'de> Visitor<'de> for InOrder {
    type Value = Entries;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Entries, A::Error> {
        let mut entries = Vec::new();
        while let Some((key, raw)) = map.next_entry::<String, &RawValue>()? {
            let value =
                Json::from_raw(raw, self.depth + 1).map_err(|error| A::Error::custom(reason(&error)))?;
            entries.push((key, value));
        }
        Ok(entries)
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(flag) => serializer.serialize_bool(*flag),
            Self::Number(digits) => {
                serde_json::from_str::<&RawValue>(digits).map_err(S::Error::custom)?.serialize(serializer)
            }
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
            Self::Object(entries) => serializer.collect_map(entries.iter().map(|(key, value)| (key, value))),
        }
    }
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}
