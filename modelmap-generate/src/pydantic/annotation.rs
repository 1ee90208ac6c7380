//! The annotation of a type.

use super::module::Module;
use super::{choices, scalars};
use modelmap_core::python;
use modelmap_core::registry::{Kind, Scalar};
use modelmap_core::schema::{Collection, FieldType, Layout, Newtype, Shape, Style, WireField, WireFlags};

pub const ANY: &str = "typing.Any";

/// The type itself, without the `json` that says how it is stored.
pub fn bare(ty: &'static FieldType) -> &'static FieldType {
    match ty.shape {
        Shape::Json(inner) if ty.link.is_none() => bare(inner),
        _ => ty,
    }
}

/// The type without any `Option`s, newtypes and `json` around it.
pub fn innermost(ty: &'static FieldType) -> &'static FieldType {
    let leaf = bare(ty.leaf());
    if std::ptr::eq(leaf, ty) { ty } else { innermost(leaf) }
}

pub fn scalar(ty: &'static FieldType) -> Option<Scalar> {
    match ty.shape {
        Shape::Scalar(scalar) => Some(scalar),
        Shape::Collection(Collection::Vec, FieldType { shape: Shape::Scalar(Scalar::U8), .. }) => {
            Some(Scalar::Bytes)
        }
        _ => None,
    }
}

/// Whether the field is read with `modelmap::pydantic::present`.
pub fn tells_null_from_absent(field: &WireField) -> bool {
    field.with.ends_with("pydantic::present")
}

pub fn optional(annotation: String) -> String {
    if annotation == ANY || annotation.ends_with(" | None") { annotation } else { annotation + " | None" }
}

pub fn tuple(items: &[String]) -> String {
    format!("rs.Lax[tuple[{}]]", if items.is_empty() { "()".to_owned() } else { items.join(", ") })
}

impl Module {
    /// The annotation of a field, which `with` may spell its own way. `leaf` replaces the innermost type.
    pub fn field_annotation(
        &mut self,
        ty: &'static FieldType,
        field: &WireField,
        leaf: Option<&str>,
    ) -> String {
        if field.with.is_empty() || tells_null_from_absent(field) {
            return self.annotation(ty, leaf);
        }
        match scalar(innermost(ty)).and_then(|scalar| scalars::adapted(scalar, field.with)) {
            Some(adapted) if ty.nullable => optional(adapted),
            Some(adapted) => adapted,
            None => ANY.to_owned(),
        }
    }

    /// The annotation of a field that is no column.
    pub fn part(&mut self, field: &WireField, types: &'static [FieldType]) -> String {
        match field.ty {
            Some(slot) => self.field_annotation(&types[slot], field, None),
            None => "None".to_owned(),
        }
    }

    pub fn annotation(&mut self, ty: &'static FieldType, leaf: Option<&str>) -> String {
        let ty = bare(ty);
        match (ty.shape, leaf) {
            (Shape::Optional(inner), _) => optional(self.annotation(inner, leaf)),
            (Shape::Newtype(newtype), _) => self.newtype(newtype, leaf),
            (_, Some(leaf)) => leaf.to_owned(),
            (_, None) => scalar(ty).map_or_else(|| self.composite(ty), scalars::annotation),
        }
    }

    fn composite(&mut self, ty: &'static FieldType) -> String {
        let name = match ty.shape {
            Shape::Collection(_, item) => Some(format!("list[{}]", self.annotation(item, None))),
            Shape::Map(key, value) => {
                Some(format!("dict[{}, {}]", self.key(key), self.annotation(value, None)))
            }
            Shape::Tuple(items) => {
                Some(tuple(&items.iter().map(|item| self.annotation(item, None)).collect::<Vec<_>>()))
            }
            Shape::Model(target) => self.model(target).map(|model| self.model_name(model)),
            Shape::Union(union) => ty.data().map(|data| self.data_name(data, Some(union))),
            Shape::Choices(decl, _) => Some(self.alias(decl.name, choices::annotation(decl))),
            Shape::Flags(FieldType { shape: Shape::Choices(decl, _), .. }, _) => {
                let set = self.alias(&format!("{}Set", decl.name), choices::flag_set(decl));
                Some(if ty.nullable { optional(set) } else { set })
            }
            _ => ty.data().map(|data| self.data_name(data, None)),
        };
        name.unwrap_or_else(|| ANY.to_owned())
    }

    /// JSON holds every key as a string, and a class cannot be a key in Python.
    fn key(&mut self, ty: &'static FieldType) -> String {
        match innermost(ty).shape {
            Shape::Scalar(scalar) if scalar.row().kind.is_integer() => {
                format!("rs.Key[{}]", self.annotation(ty, None))
            }
            Shape::Scalar(scalar) if matches!(scalar.row().kind, Kind::Bool | Kind::Float) => {
                format!("rs.Key[{}]", self.annotation(ty, None))
            }
            Shape::Choices(decl, _) if choices::is_number(decl) => {
                format!("rs.Key[{}]", self.annotation(ty, None))
            }
            Shape::Scalar(_) | Shape::Choices(..) => self.annotation(ty, None),
            _ => "str".to_owned(),
        }
    }

    fn newtype(&mut self, newtype: &'static Newtype, leaf: Option<&str>) -> String {
        let (decl, wire) = (newtype.decl, newtype.decl.wire);
        let value = wire.fields.iter().find(|field| field.ty.is_some());
        let inner = &newtype.types[decl.field.ty];
        let mut annotation = match value {
            Some(value) => self.field_annotation(inner, value, leaf),
            None => self.annotation(inner, leaf),
        };
        // With `from` and `into`, a newtype most often stands for the value that it wraps.
        if let Some(value) = value
            && wire.layout != Layout::Struct(Style::Newtype)
            && !wire.flags.has(WireFlags::CONVERTED)
        {
            let written = wire.fields.iter().filter(|field| !field.flags.has(WireFlags::SKIP_SERIALIZING));
            let within = if wire.layout == Layout::Struct(Style::Tuple) {
                let index = written.clone().filter(|field| field.position < value.position).count();
                format!("{index}, [{}]", written.map(|_| "None").collect::<Vec<_>>().join(", "))
            } else {
                let entries = written.map(|field| format!("{}: None", python::string(field.json)));
                format!("{}, {{{}}}", python::string(value.json), entries.collect::<Vec<_>>().join(", "))
            };
            annotation = format!("typing.Annotated[{annotation}, mm.Within({within})]");
        }
        if leaf.is_some() { annotation } else { self.alias(decl.name, annotation) }
    }
}
