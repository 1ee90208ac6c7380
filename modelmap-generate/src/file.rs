use modelmap_core::schema::Model;

/// A generated file, without its header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    pub app: &'static str,
    /// The app's folder from `out`, if its `models.py` is hand-written.
    pub hand_written: Option<&'static str>,
    /// The package that owns the app.
    pub package: &'static str,
    /// The path within the app.
    pub name: &'static str,
    pub body: String,
}

impl File {
    /// A file of the app that `model` is in.
    pub(crate) fn beside(model: &Model, name: &'static str, body: String) -> Self {
        let hand_written = Some(model.decl.hand_written).filter(|folder| !folder.is_empty());
        Self { app: model.identity().app, hand_written, package: model.decl.package, name, body }
    }

    /// The app's folder, from `out`.
    pub fn folder(&self) -> &'static str {
        self.hand_written.unwrap_or(self.app)
    }
}
