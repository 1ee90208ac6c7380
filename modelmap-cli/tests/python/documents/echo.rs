//! Reads each line's JSON as the struct that the line names, and writes it again.

use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

fn echo<T: Serialize + DeserializeOwned>(text: &str) -> Value {
    match serde_json::from_str::<T>(text).and_then(|value| serde_json::to_string(&value)) {
        Ok(text) => json!({"json": text}),
        Err(error) => json!({"error": error.to_string(), "column": error.column()}),
    }
}

fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let (name, text) = line.split_once(' ').unwrap();
        let echo = match name {
            // STRUCTS
            other => panic!("no struct is named {other}"),
        };
        println!("{}", echo(text));
    }
}
