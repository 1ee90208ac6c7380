//! The key `bases` of `[package.metadata.modelmap]`.

use crate::manifest::Toml;

/// An app whose `models.py` is hand-written, on generated base classes.
#[derive(Clone, Debug, PartialEq)]
pub struct HandWritten {
    pub app: String,
    /// The app's folder, from `out`.
    pub folder: String,
}

pub(crate) fn read(setting: Option<&Toml>) -> Result<Vec<HandWritten>, String> {
    const USAGE: &str = "`bases` in `[package.metadata.modelmap]` must be a list of app labels; for an app \
                         whose folder is not `<out>/<label>`, write `{ app = \"label\", path = \"folder/from/out\" }`";
    let mut apps: Vec<HandWritten> = Vec::new();
    for entry in setting.map_or(Some(&[][..]), Toml::as_list).ok_or(USAGE)? {
        let text = |key| entry.get(key)?.as_str().filter(|text| !text.is_empty());
        let (app, folder) = match entry {
            Toml::Text(app) => (&**app, &**app),
            Toml::Table(table) if table.len() == 2 => text("app").zip(text("path")).ok_or(USAGE)?,
            _ => return Err(USAGE.to_owned()),
        };
        crate::check_app_label(app)?;
        if apps.iter().any(|other| other.app == app) {
            return Err(format!("`bases` in `[package.metadata.modelmap]` names `{app}` twice; remove one"));
        }
        apps.push(HandWritten { app: app.to_owned(), folder: folder.to_owned() });
    }
    Ok(apps)
}
