//! Adds modelmap to the dependencies and the build dependencies.

use std::path::Path;
use std::{env, fs};

use modelmap_frontend::manifest::Manifest;
use toml_edit::{Array, InlineTable, Item, TableLike, Value};

use super::document::Document;
use super::plan::Plan;
use super::service::Service;
use crate::arguments::Init;
use crate::failure::Result;
use crate::workspace::{Dependency, Member, real, relative};

/// The keys of a dependency that say where it comes from.
const SOURCE_KEYS: &[&str] =
    &["workspace", "package", "version", "registry", "path", "git", "branch", "tag", "rev"];

/// Returns the name under which the package's code knows modelmap.
pub fn add(service: &Service, arguments: &Init, document: &mut Document, plan: &mut Plan) -> Result<String> {
    let present: Vec<_> = service.member.dependencies.iter().filter(|it| it.name == "modelmap").collect();
    let (key, source, mut origin) = match kept_source(service, &present, document)? {
        Some((key, source, origin)) => {
            if arguments.path.is_some() || arguments.git.is_some() {
                plan.note(format!("--path and --git are not used, since modelmap comes from {origin}"));
            }
            (key, source, origin)
        }
        None => {
            let (source, origin) = new_source(arguments, service.member.dir())?;
            ("modelmap".to_owned(), source, origin.to_owned())
        }
    };

    let build = vec![("build", "build.rs calls it".to_owned())];
    for (kind, wanted) in [(None, service.features()), (Some("build"), build)] {
        let entry = present.iter().find(|it| it.kind.as_deref() == kind);
        let section = section(document, kind, entry.and_then(|it| it.target.as_deref()));
        let section: Vec<_> = section.iter().map(String::as_str).collect();
        let header = section.join(".");
        if entry.is_none() {
            document.table(&section)?.insert(&key, Item::Value(source.clone().into()));
            document.reasons.push(format!("[{header}] {key} = {source}: from {origin}"));
            origin = "the same source".to_owned();
        }
        for (feature, reason) in wanted {
            if entry.is_none_or(|entry| !entry.features.iter().any(|on| on == feature)) {
                add_feature(document.table(&section)?, &key, feature);
                document.reasons.push(format!("[{header}] feature \"{feature}\": {reason}"));
            }
        }
    }
    Ok(key.replace('-', "_"))
}

/// Adds another crate, or the features of `entry` to one that the package has.
pub fn add_crate(member: &Member, name: &str, entry: &str, document: &mut Document) -> Result<()> {
    let entry: Value =
        entry.parse().map_err(|error| format!("cannot add {name}: {error}; please report this"))?;
    let present = member.depends_on(name).filter(|it| it.rename.is_none());
    let section = section(document, None, present.and_then(|it| it.target.as_deref()));
    let section: Vec<_> = section.iter().map(String::as_str).collect();
    let Some(present) = present else {
        document.reasons.push(format!("[dependencies] {name} = {entry}: the structs use it"));
        document.table(&section)?.insert(name, Item::Value(entry));
        return Ok(());
    };
    let features = entry.as_inline_table().and_then(|table| table.get("features")?.as_array());
    for feature in features.into_iter().flatten().filter_map(Value::as_str) {
        if present.features.iter().all(|on| on != feature) {
            add_feature(document.table(&section)?, name, feature);
            document
                .reasons
                .push(format!("[dependencies] feature \"{feature}\" of {name}: the structs use it"));
        }
    }
    Ok(())
}

/// The keys of the table that lists a kind of dependency.
fn section(document: &Document, kind: Option<&str>, target: Option<&str>) -> Vec<String> {
    let squeezed = |text: &str| text.replace(char::is_whitespace, "");
    let platforms =
        document.get(&["target"]).and_then(Item::as_table_like).into_iter().flat_map(|it| it.iter());
    // Cargo reports a `cfg` with its own spacing.
    let platform = platforms.map(|(key, _)| key).find(|key| Some(squeezed(key)) == target.map(squeezed));
    let mut keys = platform.map_or_else(Vec::new, |platform| vec!["target", platform]);
    let name = kind.map_or_else(|| "dependencies".to_owned(), |kind| format!("{kind}-dependencies"));
    // Editions before 2024 also allow an underscore.
    let older = name.replace('-', "_");
    let is_older = document.get(&[&keys[..], &[&older]].concat()).is_some();
    keys.push(if is_older { &older } else { &name });
    keys.into_iter().map(str::to_owned).collect()
}

/// The key, the source and the origin of a dependency on modelmap that the package or its workspace has.
fn kept_source(
    service: &Service,
    present: &[&Dependency],
    document: &Document,
) -> Result<Option<(String, InlineTable, String)>> {
    let own = |dependency: &Dependency, document: &Document| {
        let key = dependency.rename.clone().unwrap_or_else(|| dependency.name.clone());
        let mut keys = section(document, dependency.kind.as_deref(), dependency.target.as_deref());
        keys.push(key.clone());
        let entry = document.get(&keys.iter().map(String::as_str).collect::<Vec<_>>())?;
        Some((key, source_of(entry)))
    };
    if let Some((key, source)) = present.iter().find_map(|dependency| own(dependency, document)) {
        return Ok(Some((key, source, "the source that the package names".to_owned())));
    }
    let root = Document::read(&service.workspace.root.join("Cargo.toml"))?;
    let shared = root.get(&["workspace", "dependencies"]).and_then(Item::as_table_like);
    for (key, entry) in shared.into_iter().flat_map(|table| table.iter()) {
        if entry.get("package").and_then(Item::as_str).unwrap_or(key) == "modelmap" {
            let source = InlineTable::from_iter([("workspace", true)]);
            return Ok(Some((key.to_owned(), source, "the workspace's dependencies".to_owned())));
        }
    }
    // Two copies of modelmap would not know each other's models.
    for sibling in &service.workspace.members {
        let Some(dependency) = sibling.depends_on("modelmap") else { continue };
        if let Some((key, mut source)) = own(dependency, &Document::read(&sibling.manifest_path)?) {
            if let Some(path) = source.get("path").and_then(Value::as_str).map(Path::new)
                && path.is_relative()
            {
                source.insert("path", relative(&sibling.dir().join(path), service.member.dir()).into());
            }
            return Ok(Some((key, source, format!("the source that `{}` names", sibling.name))));
        }
    }
    Ok(None)
}

fn source_of(entry: &Item) -> InlineTable {
    let given = SOURCE_KEYS.iter().filter_map(|key| Some((*key, entry.get(key)?.as_value()?.clone())));
    let mut source: InlineTable = given.chain(entry.as_str().map(|it| ("version", it.into()))).collect();
    source.fmt();
    source
}

/// The source that the flags name, or else the one that this command was built from.
fn new_source(arguments: &Init, package: &Path) -> Result<(InlineTable, &'static str)> {
    let one = |key: &str, value: &str| InlineTable::from_iter([(key, value)]);
    let is_checkout = |dir: &Path| Manifest::load(dir).is_ok_and(|manifest| manifest.name == "modelmap");
    if let Some(dir) = &arguments.path {
        if !is_checkout(dir) {
            let dir = dir.display();
            return Err(format!(
                "{dir} is not a checkout of modelmap; give --path the folder that you cloned"
            )
            .into());
        }
        let path = if dir.is_absolute() {
            dir.to_string_lossy().into_owned()
        } else {
            relative(&Path::new(".").join(dir), package)
        };
        return Ok((one("path", &path), "--path"));
    }
    if let Some(url) = &arguments.git {
        return Ok((one("git", url), "--git"));
    }
    if let Some(source) = installed_from_git() {
        return Ok((source, "the repository that this command was installed from"));
    }
    // Cargo deletes its own checkouts at will.
    let built_in = real(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    if is_checkout(&built_in) && !built_in.join(".cargo-ok").exists() {
        let origin = "the checkout that this command was built in; --path or --git names another";
        return Ok((one("path", &built_in.to_string_lossy()), origin));
    }
    Ok((one("version", env!("CARGO_PKG_VERSION")), "crates.io; --path or --git names another source"))
}

/// `cargo install` lists each command as `name version (git+URL?branch=NAME#COMMIT)`.
fn installed_from_git() -> Option<InlineTable> {
    let list = fs::read_to_string(env::current_exe().ok()?.parent()?.with_file_name(".crates.toml")).ok()?;
    let line = list.lines().find(|line| line.starts_with(concat!('"', env!("CARGO_PKG_NAME"), ' ')))?;
    let (location, _commit) = line.split_once("(git+")?.1.split_once('#')?;
    let (url, reference) = location.split_once('?').unwrap_or((location, ""));
    let reference = reference.replace("%2F", "/");
    Some([("git", url)].into_iter().chain(reference.split_once('=')).collect())
}

fn add_feature(section: &mut dyn TableLike, key: &str, feature: &str) {
    let Some(entry) = section.get_mut(key) else { return };
    if let Some(version) = entry.as_value().filter(|value| value.is_str()) {
        let decor = version.decor().clone();
        let mut table = source_of(entry);
        *table.decor_mut() = decor;
        *entry = Item::Value(table.into());
    }
    if entry.get("features").is_none() {
        entry["features"] = Item::Value(Array::new().into());
        // The space before the closing brace belongs to the value that was last.
        if let Some(table) =
            entry.as_inline_table_mut().filter(|table| !table.to_string().trim().contains('\n'))
        {
            table.fmt();
        }
    }
    let Some(features) = entry["features"].as_array_mut() else { return };
    // In a list with a line for each feature, the new one gets a line too.
    let last = features.iter().last().and_then(|last| last.decor().prefix()?.as_str());
    match last.and_then(|prefix| Some(prefix[prefix.rfind('\n')?..].to_owned())) {
        Some(indent) => {
            // What follows the last value, such as a comment on it, stays on its line.
            let count = features.len();
            let suffix = features.get(count - 1).and_then(|last| last.decor().suffix()?.as_str());
            let rest = format!("{}{}", suffix.unwrap_or(""), features.trailing().as_str().unwrap_or(""));
            let (comment, closing) = rest.split_at(rest.rfind('\n').unwrap_or(0));
            features.iter_mut().skip(count - 1).for_each(|last| last.decor_mut().set_suffix(""));
            features.push_formatted(Value::from(feature).decorated(format!("{comment}{indent}"), ""));
            features.set_trailing(closing);
        }
        None => features.push(feature),
    }
}
