//! Works out which features are on. Cargo tells a build script only those of its own package.

use super::package::{Package, PackageId, Packages, ROOT, Source};

/// Turns on `requested` in the root package, and all that follows from it in the others.
pub fn resolve(packages: &mut Packages, requested: &[String]) {
    let mut visited = vec![false; packages.list.len()];
    let mut queue = vec![(ROOT, requested.to_vec())];
    while let Some((id, requested)) = queue.pop() {
        let package = &mut packages.list[id];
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
        let optional = package.dependencies.iter().filter(|dependency| dependency.is_optional);
        let all = optional.map(|dependency| &dependency.key).chain(package.declared_features.keys());
        let all = all.cloned().collect();
        has_changed |= enable(package, all);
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

/// The features that a package asks of each path dependency that it uses.
fn demands(package: &Package) -> Vec<(PackageId, Vec<String>)> {
    let declared = package.features.iter().filter_map(|feature| package.declared_features.get(feature));
    let implied: Vec<_> = declared.flatten().map(String::as_str).collect();
    let mut demands = Vec::new();
    for dependency in &package.dependencies {
        let key = &dependency.key;
        let is_used = !dependency.is_optional
            || package.features.contains(key)
            || implied.contains(&format!("dep:{key}").as_str());
        if let (Source::Path(id), true) = (&dependency.source, is_used) {
            let forwarded = implied.iter().filter_map(|entry| {
                let (name, feature) = entry.split_once('/')?;
                (name.trim_end_matches('?') == key).then(|| feature.to_owned())
            });
            demands.push((*id, forwarded.chain(dependency.features.iter().cloned()).collect()));
        }
    }
    demands
}
