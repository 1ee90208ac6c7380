//! An enum with data, as a root model over one class for each variant, in each of serde's layouts.

use super::annotation::{ANY, innermost};
use super::class::{Attribute, Class, Default};
use super::module::Module;
use modelmap_core::column::Columns;
use modelmap_core::hash::HashSet;
use modelmap_core::python;
use modelmap_core::schema::{Data, Layout, Shape, Style, Union, WireFlags, WireVariant};

/// A variant, and what its class needs to know of the enum.
struct Case<'a> {
    variant: &'a WireVariant,
    data: &'static Data,
    layout: Layout,
    /// Whether the tag alone picks the variant.
    is_discriminated: bool,
    /// In a union of models, the end of the name of the variant's key.
    suffix: Option<&'static str>,
}

impl Module {
    pub fn enum_class(&mut self, name: String, data: &'static Data, union: Option<&'static Union>) -> Class {
        let wire = data.decl.wire;
        let is_absent = |variant: &WireVariant| {
            variant.flags.has(WireFlags::SKIP_SERIALIZING) && variant.flags.has(WireFlags::SKIP_DESERIALIZING)
        };
        let variants: Vec<_> =
            wire.variants.iter().enumerate().filter(|(_, variant)| !is_absent(variant)).collect();
        let is_discriminated = matches!(wire.layout, Layout::Internal(_) | Layout::Adjacent(..))
            && variants.len() > 1
            && !variants
                .iter()
                .any(|(_, variant)| variant.flags.has(WireFlags::UNTAGGED.and(WireFlags::OTHER)));
        let (mut units, mut members, mut tag) = (Vec::new(), Vec::new(), String::new());
        for (index, variant) in &variants {
            let layout = if variant.flags.has(WireFlags::UNTAGGED) { Layout::Untagged } else { wire.layout };
            let suffix = union.map(|union| union.members[*index].suffix);
            let case = Case { variant, data, layout, is_discriminated, suffix };
            let member = match (layout, variant.style) {
                (Layout::External, Style::Unit) => {
                    units.extend(names(variant));
                    continue;
                }
                (Layout::Untagged, style) if style != Style::Named && suffix.is_none() => {
                    self.content(&name, &case)
                }
                _ => {
                    let class = self.variant_class(&name, &case);
                    tag = class.attributes.first().map(|tag| tag.name.clone()).unwrap_or_default();
                    let member = class.name.clone();
                    self.add(class);
                    member
                }
            };
            if !members.contains(&member) {
                members.push(member);
            }
        }
        if !units.is_empty() {
            members.insert(0, format!("typing.Literal[{}]", units.join(", ")));
        }
        // `None` takes nothing from another variant, and linters want it last and only once.
        let is_nullable = members.iter().any(|member| member == "None" || member.ends_with(" | None"));
        members.retain(|member| member != "None");
        let mut members: Vec<_> = members.iter().map(|member| member.trim_end_matches(" | None")).collect();
        // To Python, aliases of one type are one member, and `union_mode` needs two.
        let meanings: HashSet<_> = members
            .iter()
            .map(|member| self.meaning(member).trim_end_matches(" | None").to_owned())
            .collect();
        let has_choice = meanings.len() > 1 && !meanings.contains(ANY);
        members.extend((is_nullable || members.is_empty()).then_some("None"));
        let annotation = if members.contains(&ANY) { ANY.to_owned() } else { members.join(" | ") };
        let mut root = Attribute::new("root", annotation);
        if is_discriminated {
            root.arguments.push(format!("discriminator={}", python::string(&tag)));
        } else if has_choice {
            root.arguments.push("union_mode=\"left_to_right\"".to_owned());
        }
        let is_untagged = wire.layout == Layout::Untagged
            || variants.iter().any(|(_, variant)| variant.flags.has(WireFlags::UNTAGGED));
        let class = Class::root(name, root);
        if has_choice && is_untagged { Class { base: "mm.Untagged", ..class } } else { class }
    }

    fn variant_class(&mut self, owner: &str, case: &Case<'_>) -> Class {
        let (variant, wire) = (case.variant, case.data.decl.wire);
        let mut class = Class::new(self.fresh(&format!("{owner}{}", variant.rust)), "mm.Schema");
        class.denies_unknown = wire.flags.has(WireFlags::DENY_UNKNOWN) || case.layout == Layout::External;
        if let Layout::Internal(key) | Layout::Adjacent(key, _) = case.layout {
            class.push(tag(key, case));
        }
        let is_converted = variant.flags.has(WireFlags::CONVERTED);
        match (case.layout, variant.style) {
            (Layout::Internal(_) | Layout::Adjacent(..), Style::Unit) => {}
            (Layout::Internal(_) | Layout::Untagged, Style::Named) if !is_converted => {
                self.named_fields(&mut class, variant.fields, case.data.types, WireFlags::NONE);
            }
            (Layout::Untagged, _) => {
                let root = Attribute::new("root", self.content(&class.name, case));
                class = Class::root(class.name, root);
            }
            (layout, _) => {
                let mut value = Attribute::new("value", self.content(&class.name, case));
                match layout {
                    Layout::Adjacent(_, key) => value.keys = Some((key, &[])),
                    Layout::External => value.keys = Some((variant.json, variant.reads)),
                    _ => (value.flags, class.denies_unknown) = (WireFlags::FLATTEN, false),
                }
                class.push(value);
            }
        }
        class.settings.extend(case.suffix.map(|suffix| format!("__suffix__ = {}", python::string(suffix))));
        class
    }

    /// The auto key that serde insists on, if the variant is untagged and wraps a model.
    fn required_key(&self, case: &Case<'_>) -> Option<&'static str> {
        let (Layout::Untagged, Style::Newtype, [field]) =
            (case.layout, case.variant.style, case.variant.fields)
        else {
            return None;
        };
        let Shape::Model(target) = innermost(&case.data.types[field.ty?]).shape else {
            return None;
        };
        let model = self.model(target)?;
        let key =
            Columns::local(model).iter().find(|key| key.mapping().kind.is_auto() && !key.ty.nullable)?;
        let wire = model.wire_fields().into_iter().find(|wire| wire.rust == key.field.rust)?;
        (wire.flags.without(WireFlags::ADAPTED) == WireFlags::NONE && wire.reads.is_empty())
            .then_some(wire.json)
    }

    /// The annotation of what the variant holds.
    fn content(&mut self, owner: &str, case: &Case<'_>) -> String {
        let (variant, data) = (case.variant, case.data);
        if variant.flags.has(WireFlags::CONVERTED) {
            return ANY.to_owned();
        } else if variant.style != Style::Named {
            let annotation = self.unnamed(variant.style, variant.fields, data.types);
            // A schema may lack its auto key, and would then take JSON that serde gives a later variant.
            return match self.required_key(case) {
                Some(key) => format!("typing.Annotated[{annotation}, mm.requires({})]", python::string(key)),
                None => annotation,
            };
        }
        let name = self.fresh(&format!("{owner}Fields"));
        let mut class = Class::new(name.clone(), "mm.Schema");
        class.denies_unknown = data.decl.wire.flags.has(WireFlags::DENY_UNKNOWN);
        self.named_fields(&mut class, variant.fields, data.types, WireFlags::NONE);
        self.add(class);
        name
    }
}

/// The name that serde writes, then the others that it reads, as Python strings.
fn names(variant: &WireVariant) -> Vec<String> {
    let others = variant.reads.iter().filter(|name| **name != variant.json);
    [&variant.json].into_iter().chain(others).map(|name| python::string(name)).collect()
}

fn tag(key: &'static str, case: &Case<'_>) -> Attribute {
    let names = names(case.variant);
    let annotation = if case.variant.flags.has(WireFlags::OTHER) {
        "str".to_owned()
    } else {
        format!("typing.Literal[{}]", names.join(", "))
    };
    // Without a discriminator, a default would let JSON that has no tag pass for this variant.
    let default = case.is_discriminated.then(|| Default::Value(names[0].clone()));
    Attribute::tag(key, annotation, default)
}
