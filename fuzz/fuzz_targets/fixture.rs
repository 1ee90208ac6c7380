//! A fixture's bytes, read as each model of the fixture tests and written again.

#![no_main]

use modelmap::fixture::Fixture;
use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

include!(concat!(env!("OUT_DIR"), "/models.rs"));

fn read_and_write<M: DjangoModel + Serialize + DeserializeOwned>(fixture: &Fixture) {
    match fixture.rows::<M>() {
        Ok(rows) => {
            if let Ok(json) = Fixture::new().add_all(&rows).and_then(|copy| copy.to_json()) {
                json.parse::<Fixture>().expect("what modelmap writes, it reads");
            }
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

modelmap_fuzz::mutators!("../json.words");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(fixture) = Fixture::from_bytes(bytes) {
        let copy: Fixture = fixture.to_json().unwrap().parse().expect("what modelmap writes, it reads");
        assert_eq!(copy.len(), fixture.len());
        MODELS.iter().for_each(|model| model(&fixture));
    }
});
