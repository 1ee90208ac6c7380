//! The README and the pages of `docs/` as rustdoc. They link to each other as files, which docs.rs lacks.

use std::path::Path;
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, LitStr, Result};

/// The text of the file at this path from `Cargo.toml`, as a string literal.
pub fn page(input: TokenStream) -> Result<TokenStream> {
    let path: LitStr = syn::parse2(input)?;
    let file = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path.value());
    let markdown = fs::read_to_string(file).map_err(|error| Error::new(path.span(), error))?;
    let text = relinked(&markdown);
    Ok(quote!(#text))
}

/// Points each link to a page at its module in `guide`. A link to any other file becomes its text.
fn relinked(mut rest: &str) -> String {
    let mut done = String::new();
    while let Some((before, after)) = rest.split_once("](")
        && let Some((before, text)) = before.rsplit_once('[')
        && let Some((target, after)) = after.split_once(')')
    {
        done += &match (before.strip_suffix('!'), rustdoc_target(target)) {
            (Some(before_image), _) => before_image.to_owned(),
            (None, Some(target)) => format!("{before}[{text}]({target})"),
            (None, None) => format!("{before}{text}"),
        };
        rest = after;
    }
    done + rest
}

fn rustdoc_target(target: &str) -> Option<String> {
    if target.starts_with('#') || target.contains("://") {
        return Some(target.to_owned());
    }
    let (page, anchor) = target.trim_start_matches("docs/").split_once(".md")?;
    // The pages for contributors are not in the guide.
    let is_in_guide = !page.contains('/') && !["architecture", "CONTRIBUTING"].contains(&page);
    is_in_guide.then(|| format!("crate::guide::{}{anchor}", page.replace('-', "_")))
}

#[cfg(test)]
mod tests {
    use super::relinked;

    #[test]
    fn a_link_to_a_page_leads_to_its_module() {
        assert_eq!(
            relinked("`[1]`, [a](docs/custom-fields.md) and [b](enums.md#flags)."),
            "`[1]`, [a](crate::guide::custom_fields) and [b](crate::guide::enums#flags)."
        );
    }

    #[test]
    fn no_link_to_a_file_is_left() {
        assert_eq!(relinked("![a](admin.png)[b](../examples/shop) [c](docs/architecture.md)"), "b c");
    }

    #[test]
    fn anchors_and_urls_stay() {
        let text = "[a](#flags) [b](https://example.com/a.md)";
        assert_eq!(relinked(text), text);
    }
}
