//! Recognises the well-known types in crates whose source is not read.

use modelmap_core::registry::known::{KNOWN, Known, Meaning, primitive};

use super::package::{Package, Source};

/// A path that begins with the real name of a package.
pub type ForeignPath = Vec<String>;

pub fn join(path: &[String], name: &str) -> ForeignPath {
    path.iter().cloned().chain([name.to_owned()]).collect()
}

/// A type that needs no import.
pub fn prelude(name: &str) -> Option<ForeignPath> {
    let is_in_scope = matches!(name, "Option" | "String" | "Vec" | "Box") || primitive(name).is_some();
    is_in_scope.then(|| vec!["std".to_owned(), name.to_owned()])
}

/// How well a path fits a known type of the same name, from worst to best.
///
/// The first four suppose that another crate re-exports the type, as `sqlx::types::Uuid` does. They
/// are safe to act on because the derive checks what the scan concluded against rustc's answer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Name,
    NameInDependency,
    NamesModule,
    NamesPackage,
    Package,
    Exact,
}

/// The known type that fits any of `paths` best, as `user` would see it.
pub fn recognise(paths: &[ForeignPath], user: &Package) -> Option<&'static Known> {
    let mut best: Option<(Fit, &Known)> = None;
    for path in paths {
        let [package, modules @ .., name] = &path[..] else { continue };
        if let Some(known) = in_sea_orm(package, modules, name) {
            return Some(known);
        }
        // The name under which sqlx and SeaORM re-export `serde_json::Value`.
        let name = if name == "JsonValue" { "Value" } else { name };
        for known in KNOWN.iter().filter(|known| known.name == name) {
            if let Some(fit) = fit(known, package, modules, user)
                && best.is_none_or(|(best, _)| fit > best)
            {
                best = Some((fit, known));
            }
        }
    }
    best.map(|(_, known)| known)
}

fn fit(known: &Known, package: &str, modules: &[String], user: &Package) -> Option<Fit> {
    let has_module = modules.last().map_or("", String::as_str) == known.module;
    if package == known.package {
        return Some(if has_module { Fit::Exact } else { Fit::Package });
    }
    if package == "std" {
        return None;
    }
    // `sqlx::types::time::Duration` is the `time` crate's, and `tokio::time::Duration` is std's.
    if modules.iter().any(|module| module == known.package) && package != "tokio" {
        return Some(Fit::NamesPackage);
    }
    // Another crate's `HashMap` or `Map` is most likely its own.
    if !matches!(known.meaning, Meaning::Scalar(_)) || KNOWN.iter().any(|known| known.package == package) {
        return None;
    }
    if has_module && !known.module.is_empty() {
        return Some(Fit::NamesModule);
    }
    let mut sources = user.dependencies.iter().map(|dependency| &dependency.source);
    let is_dependency =
        sources.any(|source| matches!(source, Source::Foreign(name) if name == known.package));
    (known.package != "std").then_some(if is_dependency { Fit::NameInDependency } else { Fit::Name })
}

/// The types that SeaORM's prelude has under names of its own.
fn in_sea_orm(package: &str, modules: &[String], name: &str) -> Option<&'static Known> {
    if package != "sea_orm" || modules.last().is_none_or(|module| module != "prelude") {
        return None;
    }
    let (package, name) = match name.strip_prefix("Chrono").unwrap_or(name) {
        "Json" => ("serde_json", "Value"),
        "Date" => ("chrono", "NaiveDate"),
        "Time" => ("chrono", "NaiveTime"),
        "DateTime" => ("chrono", "NaiveDateTime"),
        "DateTimeWithTimeZone" | "DateTimeUtc" | "DateTimeLocal" => ("chrono", "DateTime"),
        "TimeDate" => ("time", "Date"),
        "TimeTime" => ("time", "Time"),
        "TimeDateTime" => ("time", "PrimitiveDateTime"),
        "TimeDateTimeWithTimeZone" => ("time", "OffsetDateTime"),
        _ => return None,
    };
    KNOWN.iter().find(|known| (known.package, known.name) == (package, name))
}
