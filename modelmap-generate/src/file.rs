use modelmap_core::schema::Model;

/// A generated file, without its header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    pub app: &'static str,
    /// The package that owns the app.
    pub package: &'static str,
    /// The path within the app.
    pub name: &'static str,
    pub body: String,
}

impl File {
    /// A file of the app that `model` is in.
    pub(crate) fn beside(model: &Model, name: &'static str, body: String) -> Self {
        Self { app: model.identity().app, package: model.decl.package, name, body }
    }
}
