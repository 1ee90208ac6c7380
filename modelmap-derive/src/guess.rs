//! Runs a model's checks as native code, on a guess at what its types are.
//!
//! Without a build script rustc has to interpret the checks, which takes longer than all the rest of the
//! build. It is spared that if it finds the fingerprint that the guess gave. So a wrong guess costs only
//! time: it changes no constant, and hides no mistake.

use std::sync::{Mutex, MutexGuard, PoisonError};

use modelmap_core::registry::known::{KNOWN, Meaning, primitive};
use modelmap_core::schema::{DataLink, FieldType, Identity, Model, ModelRef, Newtype, PrimaryKey};
use modelmap_core::{check, hash};
use modelmap_frontend::{Item, KeySource, ParsedModel, Reading, TypeRef, leak};
use syn::{GenericArgument, PathArguments, Type};

use crate::environment::Environment;
use crate::expand::Expansion;

type Earlier = hash::HashMap<String, FieldType>;

/// The items that this process has derived so far, by name.
fn earlier() -> MutexGuard<'static, Earlier> {
    static ITEMS: Mutex<Earlier> = Mutex::new(Earlier::with_hasher(hash::Quick::new()));
    ITEMS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The fingerprint that the model has with the guessed types, if it passes every check with them.
pub fn checked_fingerprint(
    expansion: &Expansion<'_>,
    model: &ParsedModel,
    environment: &Environment,
) -> Option<u64> {
    let mut guess = Guess::new(expansion, environment);
    let this = guess.model(model).filter(|_| model.stands_alone())?;
    guess.this = Some(this);
    let types = guess.types()?;
    let whole = leak(Model { decl: model.decl, this, types, bases: &[], throughs: &[], file: "" });
    let passes = model.checks.iter().all(|(check, _)| check::run(whole, *check, &model.plain_fields).is_ok());
    passes.then(|| whole.fingerprint(expansion.parsed.fingerprint))
}

/// Notes the item, for the models below it.
pub fn remember(expansion: &Expansion<'_>, environment: &Environment) {
    let (guess, fingerprint) = (Guess::new(expansion, environment), expansion.parsed.fingerprint);
    let ty = match &expansion.parsed.item {
        Item::Model(model) => guess.model(model).map(as_type),
        Item::Choices(choices) => Some(FieldType::choices(choices.decl, "", fingerprint)),
        Item::Newtype(decl) => guess
            .types()
            .map(|types| FieldType::newtype(leak(Newtype { decl, types, file: "" }), fingerprint)),
        Item::Json => {
            Some(FieldType::JSON.with_data(leak(DataLink::Scanned(leak(<_>::default()))), fingerprint))
        }
        Item::Variants(_) => None,
    };
    earlier().extend(ty.map(|ty| (expansion.input.ident.to_string(), ty)));
}

fn as_type(model: &'static ModelRef) -> FieldType {
    FieldType::model(model, hash::of(model.identity))
}

struct Guess<'a> {
    expansion: &'a Expansion<'a>,
    app: &'a str,
    /// The model whose fields are guessed.
    this: Option<&'static ModelRef>,
}

impl<'a> Guess<'a> {
    fn new(expansion: &'a Expansion<'a>, environment: &'a Environment) -> Self {
        Self { expansion, app: &environment.app, this: None }
    }

    fn model(&self, model: &ParsedModel) -> Option<&'static ModelRef> {
        let key = match model.key {
            KeySource::Field(slot) => {
                PrimaryKey::Field(leak(self.slot(&self.expansion.parsed.type_refs[slot])?))
            }
            KeySource::Undeclared => PrimaryKey::Undeclared,
            KeySource::Composite => PrimaryKey::Composite,
            KeySource::Unknown => PrimaryKey::Unknown,
        };
        Some(leak(ModelRef { identity: model.identity, key, parent: None, flattened: &[], load: None }))
    }

    fn types(&self) -> Option<&'static [FieldType]> {
        let mut types = Vec::new();
        for type_ref in &self.expansion.parsed.type_refs {
            types.push(self.slot(type_ref)?);
        }
        Some(types.leak())
    }

    /// The fingerprint of any other reading leaves out something that a check may need.
    fn slot(&self, type_ref: &TypeRef) -> Option<FieldType> {
        self.ty(&type_ref.ty).filter(|_| matches!(type_ref.reading, Reading::Field | Reading::Model))
    }

    /// Goes by the last name of a path.
    fn ty(&self, ty: &Type) -> Option<FieldType> {
        let last = match ty {
            Type::Group(inner) => return self.ty(&inner.elem),
            Type::Reference(inner) => return self.ty(&inner.elem),
            Type::Path(ty) => ty.path.segments.last()?,
            _ => return None,
        };
        let name = last.ident.to_string();
        if let Some(scalar) = primitive(&name) {
            return Some(FieldType::scalar(scalar));
        }
        if name == "Self" || last.ident == self.expansion.input.ident {
            return self.this.map(as_type);
        }
        if let Some(ty) = earlier().get(&name) {
            return Some(*ty);
        }
        let Some(known) = KNOWN.iter().find(|known| known.name == name) else {
            // Most likely a model further down, with the same kind of key as this one.
            return Some(as_type(leak(ModelRef {
                identity: leak(Identity::plain(self.app, &name)),
                ..*self.this?
            })));
        };
        let argument = |index| match &last.arguments {
            PathArguments::AngleBracketed(list) => match list.args.get(index)? {
                GenericArgument::Type(ty) => self.ty(ty).map(leak),
                _ => None,
            },
            _ => None,
        };
        Some(match known.meaning {
            Meaning::Scalar(scalar) => FieldType::scalar(scalar),
            Meaning::Option => FieldType::optional(argument(0)?),
            Meaning::Pointer => *argument(0)?,
            Meaning::Collection(collection) => FieldType::collection(collection, argument(0)?),
            Meaning::Map => FieldType::map(argument(0)?, argument(1)?),
            Meaning::BitFlags => FieldType::flags(argument(0)?),
            Meaning::NonZero => return None,
        })
    }
}
