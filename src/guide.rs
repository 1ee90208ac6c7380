//! The manual, one topic to a page. These modules exist only in the documentation.

#[doc = modelmap_derive::manual_page!("docs/admin.md")]
pub mod admin {}
#[doc = modelmap_derive::manual_page!("docs/adopting.md")]
pub mod adopting {}
#[doc = modelmap_derive::manual_page!("docs/attributes.md")]
pub mod attributes {}
#[doc = modelmap_derive::manual_page!("docs/beside-an-orm.md")]
pub mod beside_an_orm {}
#[doc = modelmap_derive::manual_page!("docs/build.md")]
pub mod build {}
#[doc = modelmap_derive::manual_page!("docs/cargo-features.md")]
pub mod cargo_features {}
#[doc = modelmap_derive::manual_page!("docs/changing-a-model.md")]
pub mod changing_a_model {}
#[doc = modelmap_derive::manual_page!("docs/checks.md")]
pub mod checks {}
#[doc = modelmap_derive::manual_page!("docs/cli.md")]
pub mod cli {}
#[doc = modelmap_derive::manual_page!("docs/custom-fields.md")]
pub mod custom_fields {}
#[doc = modelmap_derive::manual_page!("docs/databases.md")]
pub mod databases {}
#[doc = modelmap_derive::manual_page!("docs/enums.md")]
pub mod enums {}
#[doc = modelmap_derive::manual_page!("docs/getting-started.md")]
pub mod getting_started {}
#[doc = modelmap_derive::manual_page!("docs/importing-django.md")]
pub mod importing_django {}
#[doc = modelmap_derive::manual_page!("docs/importing-pydantic.md")]
pub mod importing_pydantic {}
#[doc = modelmap_derive::manual_page!("docs/performance.md")]
pub mod performance {}
#[doc = modelmap_derive::manual_page!("docs/pydantic.md")]
pub mod pydantic {}
#[doc = modelmap_derive::manual_page!("docs/relations.md")]
pub mod relations {}
#[doc = modelmap_derive::manual_page!("docs/rows.md")]
pub mod rows {}
#[doc = modelmap_derive::manual_page!("docs/sharing-a-database.md")]
pub mod sharing_a_database {}
#[doc = modelmap_derive::manual_page!("docs/tutorial.md")]
pub mod tutorial {}
#[doc = modelmap_derive::manual_page!("docs/types.md")]
pub mod types {}

#[cfg(feature = "serde")]
#[doc(no_inline)]
pub use crate::{dump, fixture as fixtures};

/// Dumps need the `serde` feature. Turn it on to see this page.
#[cfg(not(feature = "serde"))]
pub mod dump {}
/// Fixtures need the `serde` feature. Turn it on to see this page.
#[cfg(not(feature = "serde"))]
pub mod fixtures {}
