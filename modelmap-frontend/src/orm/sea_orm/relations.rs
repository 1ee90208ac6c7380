//! SeaORM's `belongs_to`, in each of the three places where it can stand.

use modelmap_core::hash::HashMap;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Expr, Token};

use super::{DERIVE, key, pascal, path, variant_of, variants};
use crate::expansion;
use crate::orm::{Link, Said, fields_of, inside, is_name_taken, name_of, span_of, type_name};
use crate::source::{Source, names_of, only_expression};

/// With these the key may lead to no row.
const LOOSE: &[&str] = &["on_condition", "skip_fk", "via", "reverse"];

/// A `belongs_to` over one column.
pub struct Relation {
    entity: syn::Path,
    /// The variants of the two columns.
    pub from: String,
    to: String,
    on_delete: &'static str,
}

/// Those of the enum `Relation` and its `def`, and of the fields that `#[sea_orm::model]` takes away.
pub fn read(source: &Source) -> Vec<Relation> {
    let variants = variants(source, &path(&["Relation"]));
    let listed = variants.iter().filter_map(|variant| {
        Relation::new(&variant.attrs, Said::by(DERIVE, &variant.attrs).code("belongs_to")?)
    });
    let fields = source.item().map(|item| fields_of(&item.input)).unwrap_or_default();
    let held = fields.into_iter().filter(|field| expansion::is_relation(field)).filter_map(|field| {
        let target = inside(&field.ty, "BelongsTo").or_else(|| inside(&field.ty, "HasOne"))?;
        let syn::Type::Path(entity) = inside(target, "Option").unwrap_or(target) else { return None };
        let said = Said::by(DERIVE, &field.attrs);
        (said.has("belongs_to") || said.has("self_ref"))
            .then(|| Relation::new(&field.attrs, entity.path.clone()))?
    });
    let arms = match source.result(&path(&["Relation", "def"])) {
        Some(Expr::Match(cases)) => cases.arms,
        _ => Vec::new(),
    };
    let defined = arms.iter().filter(|arm| arm.attrs.is_empty()).filter_map(|arm| Relation::built(&arm.body));
    listed.chain(held).chain(defined).collect()
}

impl Relation {
    fn new(attrs: &[syn::Attribute], entity: syn::Path) -> Option<Self> {
        let said = Said::by(DERIVE, attrs);
        let is_loose =
            LOOSE.iter().any(|key| said.has(key)) || attrs.iter().any(|attr| attr.path().is_ident("cfg"));
        let column = |key| last_word(&said.code(key)?);
        let on_delete = on_delete(said.text("on_delete"));
        (!is_loose).then_some(Self { entity, from: column("from")?, to: column("to")?, on_delete })
    }

    /// `Entity::belongs_to(other::Entity).from(Column::A).to(other::Column::B).into()`.
    fn built(mut expr: &Expr) -> Option<Self> {
        fn argument(arguments: &Punctuated<Expr, Token![,]>) -> Option<&syn::Path> {
            if let Expr::Path(it) = arguments.first()? { Some(&it.path) } else { None }
        }
        let mut steps = HashMap::default();
        let entity = loop {
            expr = match expr {
                Expr::Block(inner) => only_expression(&inner.block)?,
                Expr::MethodCall(call) => {
                    steps.insert(call.method.to_string(), argument(&call.args).and_then(last_word));
                    &call.receiver
                }
                Expr::Call(call) => match &*call.func {
                    Expr::Path(it) if names_of(&it.path).pop()? == "belongs_to" => {
                        break argument(&call.args)?.clone();
                    }
                    _ => return None,
                },
                _ => return None,
            };
        };
        let is_loose = LOOSE.iter().any(|key| steps.contains_key(*key));
        let mut step = |name| steps.remove(name).flatten();
        (!is_loose).then_some(Self {
            entity,
            from: step("from")?,
            to: step("to")?,
            on_delete: on_delete(step("on_delete")),
        })
    }

    /// A key to an entity that is no model stays a plain column.
    pub fn link(&self, field: &syn::Field, class: &str, source: &Source) -> Option<Link> {
        let mut module = names_of(&self.entity);
        module.pop().filter(|last| last == "Entity")?;
        let names = [&module[..], &path(&["Model"])].concat();
        let parent = source.data(&names).filter(|parent| parent.is_model())?;
        let fields = fields_of(&parent.input);
        let held = fields.iter().find(|held| variant_of(held) == self.to)?;
        let key = key(&fields, &module, source);
        let is_key = key == [name_of(held)];
        let is_unique = is_key || (key.len() == 1 && Said::by(DERIVE, &held.attrs).has("unique"));
        // The path was read from the file, so an error about it can point only at the field.
        let written = syn::LitStr::new(&self.entity.to_token_stream().to_string(), span_of(field));
        let mut target: syn::Path = written.parse().ok()?;
        target.segments.last_mut()?.ident = syn::Ident::new("Model", written.span());
        (is_unique && type_name(&held.ty) == type_name(&field.ty)).then(|| Link {
            target,
            to_field: (!is_key).then(|| name_of(held)),
            on_delete: self.on_delete,
            is_name_taken: is_name_taken(&parent.input, class),
        })
    }
}

fn last_word(path: &syn::Path) -> Option<String> {
    names_of(path).last().map(|name| pascal(name))
}

fn on_delete(action: Option<String>) -> &'static str {
    match action.as_deref() {
        Some("Cascade") => "cascade",
        Some("SetNull") => "set_null",
        _ => "protect",
    }
}
