//! Reads each line's JSON as the struct that the line names, and writes it again.

use serde::{Serialize, de::DeserializeOwned};

fn echo<T: Serialize + DeserializeOwned>(json: &str) -> String {
    match serde_json::from_str::<T>(json) {
        Ok(value) => serde_json::to_string(&value).unwrap(),
        Err(_) => "null".to_owned(),
    }
}

fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let (name, json) = line.split_once(' ').unwrap();
        let echo = match name {
            "Author" => echo::<from_pydantic::Author>,
            "Book" => echo::<from_pydantic::Book>,
            "Route" => echo::<from_pydantic::Route>,
            "Value" => echo::<from_pydantic::Value>,
            other => panic!("no struct is named {other}"),
        };
        println!("{}", echo(json));
    }
}
