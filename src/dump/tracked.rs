//! A parsed value that remembers which keys its input had.

use std::ops::Deref;

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use super::{Dump, ModelDump, copy, written};
use crate::wire::json::{Json, reason};
use crate::{DjangoField, Error};

/// A value together with the keys that it was parsed from, for [`Dump::exclude_unset`].
///
/// Parse it with serde_json wherever you would parse a `T`.
#[derive(Clone, Debug)]
pub struct Tracked<T> {
    value: T,
    given: Json,
}

impl<T> Tracked<T> {
    /// The value, without the memory of its keys.
    pub fn into_inner(self) -> T {
        self.value
    }

    /// Starts a dump that can use [`Dump::exclude_unset`].
    pub fn dump(&self) -> Dump<'_, T>
    where
        T: DjangoField + Serialize,
    {
        Dump { given: Some(&self.given), ..self.value.dump() }
    }

    /// The copy that [`ModelDump::copy_with`] makes, which remembers the keys of this value and of `updates`.
    ///
    /// # Errors
    ///
    /// Fails where [`ModelDump::copy_with`] does.
    pub fn tracked_copy_with(&self, updates: impl Serialize) -> Result<Self, Error>
    where
        T: DjangoField + Serialize + DeserializeOwned,
    {
        let (value, given) = copy::updated(&self.value, &written(&updates)?, &self.given)?;
        Ok(Self { value, given })
    }
}

// There is no `DerefMut`: a field that is assigned later would still count as unset.
impl<T> Deref for Tracked<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Tracked<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        let read = || Ok(Self { value: serde_json::from_str(raw.get())?, given: Json::from_raw(&raw, 0)? });
        read().map_err(|error| D::Error::custom(reason(&error)))
    }
}
