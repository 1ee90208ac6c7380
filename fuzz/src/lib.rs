//! What the fuzz targets share.

pub mod mutate;

use modelmap_build::scan;
use modelmap_core::schema::Extras;
use modelmap_generate::Project;

/// Scans a crate of one file, and renders all that it can give. A refusal is a fine outcome.
pub fn render(source: &str) {
    let source = format!("{source}\nuse modelmap::{{DjangoChoices, DjangoField, DjangoModel}};");
    if let Ok(project) = scan::source("app", &source) {
        match (Project { extras: Extras { admin: true, pydantic: true }, ..project }).render() {
            Ok(files) => assert!(files.iter().all(|file| !file.body.contains('\0')), "Python refuses a NUL"),
            Err(errors) => assert!(!errors.is_empty()),
        }
    }
}

/// Gives libFuzzer the mutations of [`mutate`], with the words of a dictionary.
#[macro_export]
macro_rules! mutators {
    ($dictionary:literal) => {
        static WORDS: std::sync::LazyLock<Vec<&str>> = std::sync::LazyLock::new(|| {
            include_str!($dictionary).lines().flat_map(|line| line.split("  ")).collect()
        });

        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, limit: usize, seed: u32| {
            let changed = $crate::mutate::change(&data[..size], &WORDS, seed);
            $crate::mutate::store(changed, &mut data[..limit])
                .unwrap_or_else(|| libfuzzer_sys::fuzzer_mutate(data, size, limit))
        });

        libfuzzer_sys::fuzz_crossover!(|first: &[u8], second: &[u8], out: &mut [u8], seed: u32| {
            $crate::mutate::store($crate::mutate::cross(first, second, seed), out).unwrap_or(0)
        });
    };
}
