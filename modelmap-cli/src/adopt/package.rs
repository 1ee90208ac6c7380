//! Sets the Cargo package up: the structs' module, the dependencies, the settings and the build script.

use std::path::{Path, PathBuf};

use modelmap_frontend::manifest::Manifest;
use syn::Item;
use syn::spanned::Spanned;
use toml_edit::{Array, InlineTable, Value};

use super::Planned;
use super::journal::Journal;
use crate::arguments::Init;
use crate::failure::Result;
use crate::init::document::Document;
use crate::init::plan::{self, Plan};
use crate::init::service::Service;
use crate::init::{SETTINGS, build_script, dependency};
use crate::workspace::{Member, Workspace, real, relative, shown};
use crate::{import, package, rust};

/// The manifest that was named, or else that of the package which `out` is in.
pub fn manifest(named: Option<&Path>, out: &Path) -> Result<PathBuf> {
    let out = real(&Path::new(".").join(out));
    let nearest = out.ancestors().map(|dir| dir.join("Cargo.toml")).find(|path| path.is_file());
    let Some(path) = named.map(Path::to_owned).or(nearest) else {
        return Err(format!("{} is in no Cargo package; make one with `cargo new --lib`", shown(&out)).into());
    };
    let dir = real(&package::folder(Some(&path))?);
    Manifest::load(&dir)?;
    Ok(dir.join("Cargo.toml"))
}

/// Fails if another package has adopted one of these apps.
pub fn require_listed(manifest_path: &Path, adopted: &[String]) -> Result<()> {
    let manifest = Manifest::load(manifest_path.parent().unwrap_or(manifest_path))?;
    match adopted.iter().find(|app| manifest.bases.iter().all(|it| it.app != **app)) {
        Some(app) => Err(format!(
            "`{app}` has generated bases already, but not from `{}`; name the package that lists it in `bases`, or leave the app out",
            manifest.name
        )
        .into()),
        None => Ok(()),
    }
}

/// Makes the changes, and gives them for the report.
pub fn set_up(manifest_path: &Path, out: &Path, planned: &Planned, journal: &mut Journal) -> Result<Plan> {
    let mut plan = Plan::default();
    // It may be the package's only target, without which Cargo refuses the manifest.
    journal.write(out, b"")?;
    let workspace = Workspace::load(Some(manifest_path))?;
    let member = workspace.meant(|_| true)[0];
    journal.note(&workspace.root.join("Cargo.lock"))?;
    let mut document = Document::read(manifest_path)?;
    for (name, entry) in import::crates(&planned.file) {
        dependency::add_crate(member, name, entry, &mut document)?;
    }
    settings(&Service::read(member, &workspace), planned, &mut document)?;
    document.finish(&mut plan)?;
    declare_module(member, &real(out), &mut plan)?;
    journal.write(out, rust::print(&planned.file).as_bytes())?;
    plan.texts().try_for_each(|(path, text)| journal.write(path, text.as_bytes()))?;

    // modelmap's features follow from the crates that the package has now.
    let workspace = Workspace::load(Some(manifest_path))?;
    let service = Service::read(workspace.meant(|_| true)[0], &workspace);
    let mut document = Document::read(manifest_path)?;
    let name = dependency::add(&service, &Init::default(), &mut document, &mut plan)?;
    document.finish(&mut plan)?;
    build_script::find(service.member, &name)?.add(&name, &mut plan);
    plan.texts().try_for_each(|(path, text)| journal.write(path, text.as_bytes()))?;
    if name != "modelmap" {
        let source = rust::print(&planned.file).replace("use modelmap::", &format!("use {name}::"));
        journal.write(out, source.as_bytes())?;
    }
    Ok(plan)
}

fn settings(service: &Service, planned: &Planned, document: &mut Document) -> Result<()> {
    let (member, mut out) = (service.member, service.member.out()?);
    // Other models would move with these two.
    if let Some((app, folder)) = planned.folders.first_key_value().filter(|_| !service.has_models()) {
        if member.setting("out").is_none() {
            out = real(&folder.join(".."));
            document.set(
                SETTINGS,
                "out",
                relative(&out, member.dir()).into(),
                "the folder that holds the apps",
            )?;
        }
        if member.setting("app").is_none() {
            document.set(SETTINGS, "app", app.into(), "the app of a new struct")?;
        }
    }
    let listed = document.get(&[SETTINGS, &["bases"]].concat()).and_then(|it| it.as_array());
    let mut bases = listed.cloned().unwrap_or_else(Array::new);
    let label = |entry: &Value| {
        entry.as_str().or_else(|| entry.as_inline_table()?.get("app")?.as_str()).map(str::to_owned)
    };
    bases.retain(|entry| label(entry).is_none_or(|app| !planned.folders.contains_key(&app)));
    for (app, folder) in &planned.folders {
        if real(&out.join(app)) == real(folder) {
            bases.push(app);
        } else {
            bases.push(InlineTable::from_iter([("app", app), ("path", &relative(folder, &out))]));
        }
    }
    document.set(SETTINGS, "bases", bases.into(), "these apps keep their hand-written models")
}

/// Adds the `mod` line for `out`, if there is a plain place for it.
fn declare_module(member: &Member, out: &Path, plan: &mut Plan) -> Result<()> {
    let is_product = |kind: &String| !matches!(&**kind, "test" | "bench" | "example" | "custom-build");
    let mut roots: Vec<_> = member.targets.iter().filter(|it| it.kind.iter().any(is_product)).collect();
    roots.sort_by_key(|target| target.kind == ["bin"]);
    let roots: Vec<_> = roots.iter().map(|target| real(&target.src_path)).collect();
    let module = if out.ends_with("mod.rs") { out.with_file_name("") } else { out.with_extension("") };
    let (Some(dir), Some(name)) = (module.parent(), module.file_name().and_then(|name| name.to_str())) else {
        return Ok(());
    };
    if roots.iter().any(|root| root == out) || syn::parse_str::<syn::Ident>(name).is_err() {
        return Ok(());
    }
    let mut parents: Vec<_> = roots.into_iter().filter(|root| root.parent() == Some(dir)).collect();
    parents.extend([dir.join("mod.rs"), dir.with_extension("rs")].into_iter().filter(|path| path.is_file()));
    let mut first = None;
    for path in parents {
        let text = plan::read(&path)?.unwrap_or_default();
        let code = text.trim_start_matches('\u{feff}');
        // The build reports a file that does not parse.
        let Ok(file) = syn::parse_str::<syn::File>(code) else { return Ok(()) };
        let includes = code.contains(&format!("{name}.rs\""));
        if includes || file.items.iter().any(|item| matches!(item, Item::Mod(it) if it.ident == name)) {
            return Ok(());
        }
        let start = file.items.first().map(|item| text.len() - code.len() + item.span().byte_range().start);
        let is_among_modules = matches!(file.items.first(), Some(Item::Mod(it)) if it.content.is_none());
        first.get_or_insert((path, text, start, is_among_modules));
    }
    if let Some((path, old, start, is_among_modules)) = first {
        let (line, end) = (format!("pub mod {name};"), plan::line_end(&old));
        let new = match start {
            Some(start) => {
                let gap = if is_among_modules { "" } else { end };
                format!("{}{line}{end}{gap}{}", &old[..start], &old[start..])
            }
            None if old.is_empty() || old.ends_with('\n') => format!("{old}{line}{end}"),
            None => format!("{old}{end}{line}{end}"),
        };
        plan.edit(path, old, new, vec![format!("`{line}` compiles the structs")]);
    }
    Ok(())
}
