//! Reads each line's JSON as the struct that the line names. It answers with the JSON that serde
//! writes and the value's `Debug`, or with `null` and the error.

use std::fmt::Debug;

use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

fn echo<T: Debug + Serialize + DeserializeOwned>(text: &str) -> Value {
    match serde_json::from_str::<T>(text) {
        Ok(value) => json!([value, format!("{value:?}")]),
        Err(error) => json!([null, error.to_string()]),
    }
}

macro_rules! echo_as {
    ($name:expr, $text:expr, $($struct:ident)*) => {
        match $name {
            $(stringify!($struct) => echo::<from_pydantic::$struct>($text),)*
            other => panic!("no struct is named {other}"),
        }
    };
}

fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let (name, text) = line.split_once(' ').unwrap();
        println!("{}", echo_as!(name, text, Author Book Route Value Plain InBase64 InHex Unions Keys Defaults));
    }
}
