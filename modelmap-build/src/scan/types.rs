//! Turns a written type into one with its names resolved and its aliases expanded.

use std::rc::Rc;

use modelmap_core::registry::Scalar;
use modelmap_core::registry::known::{Known, Meaning, primitive};
use modelmap_core::schema::Collection;
use syn::{GenericArgument, GenericParam, Ident, PathArguments, Type};

use super::failure::Failure;
use super::lower::Lowering;
use super::names::Target;
use super::tree::{Body, DefId, ModuleId};
use super::{foreign, tree};

/// A type that has no mapping is still a value here, since it may be a parameter that is never used.
pub enum Ty {
    Scalar(Scalar),
    Option(Rc<Ty>),
    /// `Box`, `Rc` or `Arc`.
    Pointer(Rc<Ty>),
    /// A reference or a `Cow`.
    Borrowed(Rc<Ty>),
    Collection(Collection, Rc<Ty>),
    /// With its length, if that is a literal.
    Array(Rc<Ty>, Option<usize>),
    Map(Rc<Ty>, Rc<Ty>),
    Tuple(Vec<Rc<Ty>>),
    BitFlags(Rc<Ty>),
    /// A struct or an enum, with its generic arguments.
    Item(DefId, Vec<Rc<Ty>>),
    /// With the words that name it in a message.
    Unknown(String),
}

/// What the names in a written type refer to.
pub struct Env {
    module: ModuleId,
    this: Option<Rc<Ty>>,
    params: Vec<(Ident, Rc<Ty>)>,
}

impl Ty {
    /// The type behind any pointers and references.
    pub fn pointee(&self) -> &Self {
        match self {
            Self::Pointer(inner) | Self::Borrowed(inner) => inner.pointee(),
            other => other,
        }
    }

    /// Whether it is an `Option`, or a `Box`, `Rc` or `Arc` of one.
    pub fn is_option(&self) -> bool {
        match self {
            Self::Pointer(inner) => inner.is_option(),
            other => matches!(other, Self::Option(_)),
        }
    }
}

impl Lowering<'_, '_> {
    /// The inside of a definition that is given these generic arguments.
    pub fn env(&mut self, id: DefId, arguments: &[Rc<Ty>]) -> Result<Env, Failure> {
        let def = &self.tree.defs[id];
        let this = matches!(def.body, Body::Data(_)).then(|| Rc::new(Ty::Item(id, arguments.to_vec())));
        let (mut env, generics) =
            (Env { module: def.module, this, params: Vec::new() }, def.generics.clone());
        let params = generics.params.iter().filter(|param| !matches!(param, GenericParam::Lifetime(_)));
        for (index, param) in params.enumerate() {
            let GenericParam::Type(param) = param else { continue };
            let ty = match (arguments.get(index), &param.default) {
                (Some(argument), _) => argument.clone(),
                (None, Some((_, default))) => self.expand(default, &env)?,
                (None, None) => Rc::new(Ty::Unknown(format!("`{}`", param.ident))),
            };
            env.params.push((param.ident.clone(), ty));
        }
        Ok(env)
    }

    pub fn expand(&mut self, ty: &Type, env: &Env) -> Result<Rc<Ty>, Failure> {
        self.descend(|this| {
            Ok(Rc::new(match ty {
                Type::Paren(inner) => return this.expand(&inner.elem, env),
                Type::Group(inner) => return this.expand(&inner.elem, env),
                Type::Path(ty) if ty.qself.is_none() => return this.expand_path(&ty.path, env),
                Type::Reference(inner) => Ty::Borrowed(this.expand(&inner.elem, env)?),
                Type::Slice(inner) => Ty::Collection(Collection::Vec, this.expand(&inner.elem, env)?),
                Type::Array(inner) => Ty::Array(this.expand(&inner.elem, env)?, literal(&inner.len)),
                Type::Tuple(tuple) if (1..=12).contains(&tuple.elems.len()) => Ty::Tuple(
                    tuple.elems.iter().map(|item| this.expand(item, env)).collect::<Result<_, _>>()?,
                ),
                Type::Path(_) => Ty::Unknown("an associated type".to_owned()),
                Type::Macro(_) => Ty::Unknown("a type that a macro makes".to_owned()),
                _ => Ty::Unknown("this type".to_owned()),
            }))
        })
    }

    fn expand_path(&mut self, path: &syn::Path, env: &Env) -> Result<Rc<Ty>, Failure> {
        if let Some(name) = path.get_ident() {
            let param = env.params.iter().find(|(param, _)| param == name).map(|(_, ty)| ty);
            if let Some(ty) = param.or(env.this.as_ref().filter(|_| name == "Self")) {
                return Ok(ty.clone());
            }
        }
        let paths = match self.tree.resolve_written(env.module, path)? {
            Some(Target::Def(id)) => {
                let arguments = self.arguments(path, env)?;
                let Body::Alias(alias) = &self.tree.defs[id].body else {
                    return Ok(Rc::new(Ty::Item(id, arguments)));
                };
                let alias = alias.clone();
                return self.expand_alias(id, &alias, &arguments);
            }
            Some(Target::Foreign(path)) => vec![path],
            Some(Target::Globbed(paths)) => paths,
            // A module named `str` or `f64` does not hide the type.
            Some(Target::Module(_)) => {
                path.get_ident().and_then(|name| foreign::prelude(&tree::name_of(name))).into_iter().collect()
            }
            None => Vec::new(),
        };
        if let [only] = &paths[..]
            && let [package, .., name] = &only[..]
            && let Some(scalar) = primitive(name).filter(|_| package == "std")
        {
            return Ok(Rc::new(Ty::Scalar(scalar)));
        }
        let user = &self.tree.packages.list[self.tree.crate_of(env.module).package];
        let ty = match foreign::recognise(&paths, user) {
            Some(&Known { meaning: Meaning::Scalar(scalar), .. }) => Some(Ty::Scalar(scalar)),
            Some(known) => applied(known, &self.arguments(path, env)?),
            None => None,
        };
        Ok(Rc::new(ty.unwrap_or_else(|| {
            let names: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
            Ty::Unknown(format!("`{}`", names.join("::")))
        })))
    }

    fn expand_alias(&mut self, id: DefId, alias: &Type, arguments: &[Rc<Ty>]) -> Result<Rc<Ty>, Failure> {
        if self.aliases.contains(&id) {
            let name = &self.tree.defs[id].name;
            return Err(Failure::Invalid(format!("the alias `{name}` contains itself; make it a struct")));
        }
        self.aliases.push(id);
        let ty = self.env(id, arguments).and_then(|env| self.expand(alias, &env));
        self.aliases.pop();
        ty
    }

    /// The generic arguments of the last segment, without lifetimes.
    fn arguments(&mut self, path: &syn::Path, env: &Env) -> Result<Vec<Rc<Ty>>, Failure> {
        let Some(PathArguments::AngleBracketed(list)) = path.segments.last().map(|last| &last.arguments)
        else {
            return Ok(Vec::new());
        };
        let arguments = list.args.iter().filter_map(|argument| match argument {
            GenericArgument::Lifetime(_) => None,
            GenericArgument::Type(ty) => Some(self.expand(ty, env)),
            _ => Some(Ok(Rc::new(Ty::Unknown("a constant".to_owned())))),
        });
        arguments.collect()
    }
}

fn literal(length: &syn::Expr) -> Option<usize> {
    let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) = length else {
        return None;
    };
    number.base10_parse().ok()
}

/// A known generic type with its arguments, unless they do not suit it.
fn applied(known: &Known, arguments: &[Rc<Ty>]) -> Option<Ty> {
    let first = arguments.first()?.clone();
    Some(match known.meaning {
        Meaning::Scalar(scalar) => Ty::Scalar(scalar),
        Meaning::Option => Ty::Option(first),
        Meaning::Pointer if known.name == "Cow" => Ty::Borrowed(first),
        Meaning::Pointer => Ty::Pointer(first),
        Meaning::Collection(collection) => Ty::Collection(collection, first),
        Meaning::Map => Ty::Map(first, arguments.get(1)?.clone()),
        Meaning::BitFlags => Ty::BitFlags(first),
        Meaning::NonZero => {
            let Ty::Scalar(integer) = *first else { return None };
            let mut non_zero = Scalar::ALL.iter().filter(|scalar| scalar.row().excludes_zero);
            Ty::Scalar(*non_zero.find(|scalar| scalar.row().range == integer.row().range)?)
        }
    })
}
