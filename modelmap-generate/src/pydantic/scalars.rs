//! The Python type of each scalar. It is the registry's, under a name from `_modelmap/values.py`
//! where serde has its own range or spelling.

use modelmap_core::registry::{Scalar, Spelling};

pub fn annotation(scalar: Scalar) -> String {
    let row = scalar.row();
    if let Some((min, max)) = row.range {
        let (sign, bits) = if min < 0 { ('I', max.count_ones() + 1) } else { ('U', max.count_ones()) };
        return without_zero(scalar, format!("rs.{sign}{bits}"));
    }
    spelt(scalar, row.spelling)
}

pub fn without_zero(scalar: Scalar, integer: String) -> String {
    if scalar.row().excludes_zero { format!("rs.NonZero[{integer}]") } else { integer }
}

/// The type for `#[serde(with = "path")]`, if the path is one of the scalar's own crate.
pub fn adapted(scalar: Scalar, path: &str) -> Option<String> {
    scalar.row().adapted(path).map(|spelling| spelt(scalar, spelling))
}

fn spelt(scalar: Scalar, spelling: Spelling) -> String {
    spelling
        .annotation()
        .map_or_else(|| scalar.row().mapping().pydantic.to_owned(), |name| format!("rs.{name}"))
}
