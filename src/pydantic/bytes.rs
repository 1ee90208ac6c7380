//! Bytes and secrets, which Pydantic writes as text.

use serde_json::Value;

use super::{Spelt, base64, hex, secret, utf8};
use crate::wire;

const MASK: &str = "**********";

/// The message leaves the value out, since it may be long or secret.
fn text(json: &Value) -> Result<&str, String> {
    json.as_str().ok_or_else(|| "expected a string".to_owned())
}

impl Spelt<utf8::Spelling> for Vec<u8> {
    fn write(&self) -> Result<Value, String> {
        let text = str::from_utf8(self);
        text.map(Value::from).map_err(|_| "the bytes are not UTF-8; write them with `base64`".to_owned())
    }

    fn read(json: &Value) -> Result<Self, String> {
        text(json).map(Self::from)
    }
}

impl Spelt<base64::Spelling> for Vec<u8> {
    fn write(&self) -> Result<Value, String> {
        Ok(wire::base64::encode(self).replace('+', "-").replace('/', "_").into())
    }

    fn read(json: &Value) -> Result<Self, String> {
        let standard = text(json)?.replace('-', "+").replace('_', "/");
        wire::base64::decode(&standard).ok_or_else(|| "expected base64".to_owned())
    }
}

impl Spelt<hex::Spelling> for Vec<u8> {
    fn write(&self) -> Result<Value, String> {
        Ok(self.iter().map(|byte| format!("{byte:02x}")).collect::<String>().into())
    }

    fn read(json: &Value) -> Result<Self, String> {
        let digit = |letter: &u8| char::from(*letter).to_digit(16);
        let byte = |pair: &[u8]| u8::try_from(digit(pair.first()?)? * 16 + digit(pair.get(1)?)?).ok();
        let bytes: Option<_> = text(json)?.as_bytes().chunks(2).map(byte).collect();
        bytes.ok_or_else(|| "expected pairs of hexadecimal digits".to_owned())
    }
}

impl Spelt<secret::Spelling> for String {
    fn write(&self) -> Result<Value, String> {
        Ok(self.as_str().into())
    }

    fn read(json: &Value) -> Result<Self, String> {
        match text(json)? {
            MASK => Err(format!("`{MASK}` is Pydantic's mask for a secret; send its `get_secret_value()`")),
            secret => Ok(secret.to_owned()),
        }
    }
}

impl Spelt<secret::Spelling> for Vec<u8> {
    fn write(&self) -> Result<Value, String> {
        Spelt::<utf8::Spelling>::write(self)
    }

    fn read(json: &Value) -> Result<Self, String> {
        <String as Spelt<secret::Spelling>>::read(json).map(String::into_bytes)
    }
}
