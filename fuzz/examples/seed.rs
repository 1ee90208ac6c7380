//! Fills `corpus/` from the tests, the examples, and what the tests have left in `target/projects`.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};

const HERE: &str = env!("CARGO_MANIFEST_DIR");

fn files(dir: &Path) -> Vec<PathBuf> {
    let paths = dir.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn save(target: &str, text: &str) {
    let (dir, mut hasher) = (Path::new(HERE).join("corpus").join(target), DefaultHasher::new());
    text.hash(&mut hasher);
    fs::create_dir_all(&dir).unwrap();
    fs::write(dir.join(format!("seed-{:016x}", hasher.finish())), text).unwrap();
}

/// The items that the scan reads, also those inside functions.
#[derive(Default)]
struct Items(Vec<String>);

impl VisitMut for Items {
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        let text = item.to_token_stream().to_string();
        match item {
            syn::Item::Struct(_) | syn::Item::Enum(_) => {
                save("frontend", &text);
                self.0.push(text);
            }
            syn::Item::Use(_)
                if ["use crate", "use super", "use modelmap"].iter().any(|own| text.starts_with(own)) => {}
            syn::Item::Use(_) | syn::Item::Type(_) | syn::Item::ExternCrate(_) => self.0.push(text),
            syn::Item::Mod(module) if module.content.is_some() => self.0.push(text),
            _ => visit_mut::visit_item_mut(self, item),
        }
    }
}

fn main() {
    let root = Path::new(HERE).join("..");
    let projects =
        env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from).join("projects");
    for path in
        [root.join("tests"), root.join("examples/shop/src"), projects].iter().flat_map(|dir| files(dir))
    {
        let Ok(text) = fs::read_to_string(&path) else { continue };
        if path.ends_with("django.jsonl") {
            save("fixture", &format!("[{}]", text.lines().collect::<Vec<_>>().join(",")));
            text.lines().for_each(|record| save("fixture", record));
        } else if path.extension().is_some_and(|extension| extension == "rs")
            && text.contains("Django")
            && let Ok(mut file) = syn::parse_file(&text)
        {
            let mut items = Items::default();
            items.visit_file_mut(&mut file);
            save("scan", &items.0.join("\n"));
        }
    }
    for target in ["frontend", "scan", "fixture"] {
        println!("{target}: {} inputs", files(&Path::new(HERE).join("corpus").join(target)).len());
    }
}
