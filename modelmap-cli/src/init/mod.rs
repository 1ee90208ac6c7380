//! `modelmap init`. Each part adds to a plan, and nothing is written until the plan is whole.

pub mod build_script;
pub mod dependency;
mod django;
pub mod document;
pub mod plan;
pub mod service;

use std::path::Path;

use modelmap_frontend::manifest::Manifest;

use crate::arguments::Init;
use crate::failure::Result;
use crate::workspace::{self, Workspace, relative};
use document::Document;
use plan::Plan;
use service::Service;

pub const SETTINGS: &[&str] = &["package", "metadata", "modelmap"];
/// The labels of the apps that the admin is made of.
const DJANGOS_APPS: &[&str] =
    &["admin", "auth", "contenttypes", "messages", "postgres", "sessions", "staticfiles"];

pub fn run(arguments: &Init) -> Result<()> {
    let workspace = Workspace::load(arguments.manifest_path.as_deref())?;
    let meant = workspace.meant(|member| Service::read(member, &workspace).has_models());
    let [member] = meant[..] else {
        return Err(workspace::ambiguous(&meant).into());
    };
    if workspace.members.len() > 1 {
        eprintln!("Setting up the package `{}`.", member.name);
    }
    let (service, manifest) = (Service::read(member, &workspace), Manifest::load(member.dir())?);
    let (mut plan, mut document) = (Plan::default(), Document::read(&member.manifest_path)?);

    let name = dependency::add(&service, arguments, &mut document, &mut plan)?;
    let script = build_script::find(member, &name)?;
    let place = django::place(&service, script.is_ready())?;
    // Once an app exists, another name or owner would move its tables.
    let has_app = django::is_generated(&place.out.join(&manifest.app));
    let is_new = !script.is_ready() && !has_app;

    let mut settings = Vec::new();
    if let Some(reason) = &place.reason {
        settings.push(("out", relative(&place.out, member.dir()).into(), reason.clone()));
    }
    let mut app = manifest.app.clone();
    if is_new
        && ["app", "bases"].iter().all(|key| member.setting(key).is_none())
        && let Some(reason) = why_unfit(&app, &place.out)
    {
        app.push_str("_app");
        settings.push(("app", app.as_str().into(), reason));
    }
    settings.push(("admin", true.into(), "the build then writes admin.py".to_owned()));
    match service.orm_settings() {
        Ok(found) if is_new => settings.extend(found),
        Err(advice) if is_new => plan.note(advice),
        _ => {}
    }
    if !has_app {
        settings.extend(service.feature_setting(&manifest));
    }
    for (key, value, reason) in settings.into_iter().filter(|(key, ..)| member.setting(key).is_none()) {
        document.set(SETTINGS, key, value, &reason)?;
    }

    document.finish(&mut plan)?;
    script.add(&name, &mut plan);
    django::add(&service, &place, &app, &mut plan)?;
    let next = if service.has_models() {
        "Run `modelmap serve` to open the admin.".to_owned()
    } else {
        format!("Put `#[derive({name}::DjangoModel)]` on a struct, and run `modelmap serve`.")
    };
    plan.carry_out(&next)
}

/// Why the package's name cannot be its app's.
fn why_unfit(app: &str, out: &Path) -> Option<String> {
    if DJANGOS_APPS.contains(&app) {
        Some(format!("Django has an app `{app}` of its own"))
    } else {
        let is_taken = ["models.py", "models"].iter().any(|name| out.join(app).join(name).exists());
        is_taken.then(|| format!("the project has an app `{app}` with models of its own"))
    }
}
