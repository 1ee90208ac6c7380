//! The Python that generated files build on. Each app gets a copy of the parts that it uses.
//!
//! The code is in a private package. The `modelmap_*.py` modules beside it only pass on the names that
//! users and migrations import.

pub use modelmap_core::python::imports::PACKAGE;
use modelmap_core::schema::Model;

use crate::File;

/// Each file's path within the app, and its text.
pub type Part = &'static [(&'static str, &'static str)];

macro_rules! part {
    ($($path:literal)*) => { &[$(($path, include_str!(concat!("../python/", $path))),)*] };
}

pub const BASE: Part = part!(
    "_modelmap/__init__.py" "_modelmap/shapes/__init__.py" "_modelmap/shapes/carrying.py"
    "_modelmap/shapes/comparing.py" "_modelmap/shapes/matching.py" "_modelmap/shapes/nodes.py"
    "_modelmap/shapes/reading.py" "_modelmap/shapes/scalars.py"
);
pub const GUARD: Part = part!(
    "_modelmap/guard/__init__.py" "_modelmap/guard/columns.py" "_modelmap/guard/compare.py"
    "_modelmap/guard/constraints.py" "_modelmap/guard/expressions.py" "_modelmap/guard/freeze.py"
    "_modelmap/guard/install.py" "_modelmap/guard/names.py" "_modelmap/guard/plan.py"
    "_modelmap/guard/questions.py" "_modelmap/guard/record.py" "_modelmap/guard/reverse.py"
    "_modelmap/guard/table.py" "_modelmap/guard/weave.py"
    "_modelmap/operations/__init__.py" "_modelmap/operations/checks.py" "_modelmap/operations/convert.py"
    "_modelmap/operations/renames.py" "_modelmap/operations/rows.py" "_modelmap/operations/steps.py"
    "_modelmap/operations/values.py"
);
pub const FIELDS: Part = part!("_modelmap/fields.py" "modelmap_fields.py");
pub const BASES: Part = part!(
    "_modelmap/bases/__init__.py" "_modelmap/bases/app.py" "_modelmap/bases/base.py" "_modelmap/bases/body.py"
    "_modelmap/bases/checks.py" "_modelmap/bases/history.py"
);
pub const ADMIN: Part = part!(
    "_modelmap/admin.py" "_modelmap/admin_bases.py" "_modelmap/admin_lists.py" "_modelmap/admin_secrets.py"
    "_modelmap/form_edits.py" "_modelmap/form_fields.py" "_modelmap/form_pages.py" "_modelmap/form_sets.py"
    "_modelmap/forms.py" "modelmap_admin.py" "modelmap_forms.py"
);
pub const BESIDE: Part = part!(
    "_modelmap/beside/__init__.py" "_modelmap/beside/catalog.py" "_modelmap/beside/drift.py"
    "_modelmap/beside/fields.py" "_modelmap/beside/install.py" "_modelmap/beside/jsonb.py"
);
pub const BESIDE_ADMIN: Part = part!("_modelmap/beside/admin.py" "_modelmap/beside/composite.py");
pub const PYDANTIC: Part = part!(
    "_modelmap/entries.py" "_modelmap/floats.py" "_modelmap/limits.py" "_modelmap/load.py" "_modelmap/rows.py"
    "_modelmap/save.py" "_modelmap/schemas.py" "_modelmap/types.py" "_modelmap/untagged.py"
    "_modelmap/values.py" "modelmap_schemas.py"
);

/// The files of `part`, for the app that `model` is in.
pub fn files(part: Part, model: &Model) -> impl Iterator<Item = File> {
    part.iter().map(|(name, source)| File::beside(model, name, text(source)))
}

/// Git may have checked modelmap itself out with CRLF line ends.
pub fn text(included: &str) -> String {
    included.replace("\r\n", "\n")
}
