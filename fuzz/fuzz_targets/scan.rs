//! A crate of one file, from its source to every generated file.

#![no_main]

modelmap_fuzz::mutators!("../rust.words");

libfuzzer_sys::fuzz_target!(|source: &str| modelmap_fuzz::render(source));
