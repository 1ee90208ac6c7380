//! Works out which features are on. Cargo tells a build script only those of its own package.

use super::package::{Dependency, Package, PackageId, Packages, ROOT, Source};

/// The features that a scan's conclusion depends on.
#[derive(Default)]
pub struct Questions {
    /// With no feature on.
    pub(super) packages: Vec<Package>,
    pub(super) asked: Vec<(PackageId, String)>,
}

impl Questions {
    /// Whether no feature makes a difference.
    pub fn is_empty(&self) -> bool {
        self.asked.is_empty()
    }

    /// Whether a scan would conclude the same with either set of the root package's features.
    pub fn agree(&self, some: &[String], others: &[String]) -> bool {
        let answers = |features| {
            let mut packages = self.packages.clone();
            resolve(&mut packages, features);
            self.asked.iter().map(|(id, name)| packages[*id].features.contains(name)).collect::<Vec<_>>()
        };
        some == others || self.is_empty() || answers(some) == answers(others)
    }
}

/// Turns on `requested` in the root package, and all that follows from it in the others.
pub fn resolve(packages: &mut [Package], requested: &[String]) {
    let mut visited = vec![false; packages.len()];
    let mut queue = vec![(ROOT, requested.to_vec())];
    while let Some((id, requested)) = queue.pop() {
        let package = &mut packages[id];
        let is_first_visit = !std::mem::replace(&mut visited[id], true);
        if enable(package, requested) || is_first_visit {
            queue.extend(demands(package));
        }
    }
}

/// Turns on every feature of every dependency, and tells whether any was off.
pub fn enable_all_of_dependencies(packages: &mut Packages) -> bool {
    let mut has_changed = false;
    for package in &mut packages.list[ROOT + 1..] {
        has_changed |= enable(package, package.feature_names());
    }
    has_changed
}

/// Tells whether any feature was off.
fn enable(package: &mut Package, mut features: Vec<String>) -> bool {
    let before = package.features.len();
    while let Some(feature) = features.pop() {
        // `name/feature` also turns on the feature that stands for the optional dependency `name`.
        let name = feature.split('/').next().unwrap_or_default();
        let implied = package.declared_features.get(name);
        let mut dependencies = package.dependencies.iter();
        let is_optional = dependencies.any(|dependency| dependency.is_optional && dependency.key == name);
        let exists = is_optional || (implied.is_some() && name == feature);
        if exists && package.features.insert(name.to_owned()) {
            features.extend(implied.into_iter().flatten().cloned());
        }
    }
    package.features.len() > before
}

/// Whether one of the packages turns on this feature of modelmap.
pub fn is_on_in_modelmap(packages: &[Package], feature: &str) -> bool {
    let brings = |asked: &String| {
        asked == feature || (feature == "serde_json" && (asked == "serde" || asked.starts_with("sqlx-")))
    };
    packages.iter().any(|package| {
        let is_modelmap =
            |it: &&Dependency| matches!(&it.source, Source::Foreign(name) if name == "modelmap");
        package.dependencies.iter().filter(is_modelmap).any(|it| asked_of(package, it).iter().any(brings))
    })
}

/// The features that a package asks of each path dependency that it uses.
fn demands(package: &Package) -> Vec<(PackageId, Vec<String>)> {
    let mut demands = Vec::new();
    for dependency @ Dependency { key, .. } in &package.dependencies {
        let is_used = !dependency.is_optional
            || package.features.contains(key)
            || implied(package).any(|entry| entry.strip_prefix("dep:") == Some(key));
        if let (Source::Path(id), true) = (&dependency.source, is_used) {
            demands.push((*id, asked_of(package, dependency)));
        }
    }
    demands
}

fn asked_of(package: &Package, dependency: &Dependency) -> Vec<String> {
    let forwarded = implied(package).filter_map(|entry| {
        let (name, feature) = entry.split_once('/')?;
        (name.trim_end_matches('?') == dependency.key).then(|| feature.to_owned())
    });
    forwarded.chain(dependency.features.iter().cloned()).collect()
}

/// The entries of the features that are on.
fn implied(package: &Package) -> impl Iterator<Item = &String> {
    package.features.iter().filter_map(|feature| package.declared_features.get(feature)).flatten()
}
