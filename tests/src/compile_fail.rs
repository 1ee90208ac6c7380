//! Each file in `ui` makes one mistake, and is named for it. Its `.stderr` has the one error.

use std::fs;
use std::path::Path;

#[test]
fn each_mistake_gives_its_error() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}

#[test]
fn one_mistake_is_one_error() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("ui");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let reports: Vec<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "stderr")).collect();
    assert!(!reports.is_empty());
    for path in reports {
        let errors =
            fs::read_to_string(&path).unwrap().lines().filter(|line| line.starts_with("error")).count();
        let has_several = path.file_name().unwrap().to_string_lossy().starts_with("several_");
        assert!(if has_several { errors > 2 } else { errors == 1 }, "{} has {errors} errors", path.display());
    }
}
