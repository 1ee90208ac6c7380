//! A whole app as Rust source: its models, and how they inherit and refer to each other.

use super::dice::{Dice, Options};
use super::fields::{self, Field};
use super::types::{Sort, Type};
use super::{items, meta, words};

#[derive(Clone, Default)]
pub struct Model {
    pub name: String,
    pub is_abstract: bool,
    /// The type of the primary key, unless that is composite.
    pub key: Option<Type>,
    pub fields: Vec<Field>,
    pub options: Options,
    parent: Option<usize>,
    flattened: Option<usize>,
}

#[derive(Default)]
struct Schema {
    models: Vec<Model>,
    types: Vec<Type>,
    names: Vec<String>,
    /// The declarations of all but the models.
    items: String,
    /// Whether the keys have `db_*` delete rules, which do not mix with the others.
    deletes_in_database: bool,
}

pub fn source(dice: &mut Dice) -> String {
    let mut schema =
        Schema { deletes_in_database: dice.has_database_deletes && dice.percent(10), ..Schema::default() };
    for _ in 0..dice.below(3) {
        let name = schema.type_name(dice, |dice| dice.word("Status Level Code Money").to_owned());
        let (ty, source) = items::random(dice, &name);
        schema.types.push(ty);
        schema.items += &source;
    }
    for _ in 0..1 + dice.below(4) {
        schema.add_model(dice);
    }
    for index in 0..schema.models.len() {
        schema.add_relations(dice, index);
    }
    if dice.percent(15) {
        schema.add_through_model(dice);
    }
    if dice.percent(6) {
        schema.add_generic_key(dice);
    }
    let models: String = (0..schema.models.len()).map(|index| schema.finish(dice, index)).collect();
    format!("use modelmap::{{DjangoChoices, DjangoField, DjangoModel}};\n{}{models}", schema.items)
}

impl Schema {
    fn type_name(&mut self, dice: &mut Dice, usual: fn(&mut Dice) -> String) -> String {
        loop {
            let name = if dice.percent(10) { words::model_name(dice) } else { usual(dice) };
            if !self.names.contains(&name) {
                self.names.push(name.clone());
                return name;
            }
        }
    }

    fn field_name(&self, dice: &mut Dice, index: usize) -> String {
        let taken = if dice.slips() { self.models[index].fields.clone() } else { self.fields(index, true) };
        loop {
            let name = words::field_name(dice);
            if taken.iter().all(|field| field.name != name && field.name != format!("{name}_id")) {
                return name;
            }
        }
    }

    /// A model's fields with those of its abstract bases, and perhaps those of its parents.
    fn fields(&self, index: usize, with_parents: bool) -> Vec<Field> {
        let model = &self.models[index];
        let bases = model.parent.into_iter().chain(model.flattened);
        let bases = bases.filter(|base| with_parents || self.models[*base].is_abstract);
        bases.flat_map(|base| self.fields(base, with_parents)).chain(model.fields.clone()).collect()
    }

    fn add_model(&mut self, dice: &mut Dice) {
        let index = self.models.len();
        let mut model = Model {
            name: self.type_name(dice, words::model_name),
            is_abstract: dice.percent(18),
            ..Model::default()
        };
        model.key = Some(Type::new("i64", Sort::Integer));
        if model.is_abstract {
            model.options.add("abstract");
        }
        if index > 0 && dice.percent(35) {
            let parent = dice.below(index);
            (model.parent, model.key) = (Some(parent), self.models[parent].key.clone());
            model.options.add(format!("extends = {}", self.models[parent].name));
            if (!self.models[parent].is_abstract && !model.is_abstract && dice.percent(35)) || dice.slips() {
                model.options.add("proxy");
            }
        }
        let has_fields = !model.options.has("proxy") || dice.slips();
        let earlier: Vec<_> = (0..index).collect();
        if has_fields && dice.percent(50) {
            model.flattened = dice
                .suitable(&earlier, |base| self.models[*base].is_abstract && model.parent != Some(*base))
                .copied();
        }
        let has_base = model.parent.or(model.flattened).is_some();
        if dice.percent(if has_base { 6 } else { 55 }) && has_fields {
            let key = fields::key(dice);
            model.key = Some(key.ty.clone());
            model.fields.push(key);
        }
        if let (Some(parent), true) = (model.parent, has_fields && dice.percent(12)) {
            let mut link = Field::new("link", Type::new(&self.models[parent].name, Sort::ToOne));
            link.options.add(dice.pick(&["one_to_one, parent_link", "one_to_one, parent_link, primary_key"]));
            model.fields.push(link);
        }
        self.models.push(model);
        for _ in 0..if has_fields { dice.below(6) } else { 0 } {
            let (name, local) = (self.field_name(dice, index), self.fields(index, false));
            let field = if dice.percent(12) {
                fields::generated(dice, name, &local)
            } else {
                Some(fields::plain(dice, name, &self.types, &local))
            };
            self.models[index].fields.extend(field);
        }
        let model = &mut self.models[index];
        if let ([first, .., last], true) = (&model.fields[..], dice.percent(7))
            && (!(first.optional || last.optional) || dice.slips())
        {
            model.options.add(format!("primary_key = [{:?}, {:?}]", first.bare(), last.bare()));
            model.key = None;
        }
    }

    fn add_relations(&mut self, dice: &mut Dice, index: usize) {
        if self.models[index].options.has("proxy") && !dice.slips() {
            return;
        }
        for _ in 0..dice.below(3) {
            let name = self.field_name(dice, index);
            let field = if dice.percent(12) {
                self.union(dice, name)
            } else {
                fields::relation(dice, name, &self.models[index], &self.models, self.deletes_in_database)
            };
            self.models[index].fields.extend(field);
        }
    }

    fn target(&self, dice: &mut Dice) -> Option<usize> {
        let all: Vec<_> = (0..self.models.len()).collect();
        dice.suitable(&all, |index| !self.models[*index].is_abstract && self.models[*index].key.is_some())
            .copied()
    }

    fn union(&mut self, dice: &mut Dice, name: String) -> Option<Field> {
        let (count, mut body) = (1 + dice.below(4), String::new());
        for variant in items::variant_names(dice, count) {
            body += &format!("{variant}(Box<{}>), ", self.models[self.target(dice)?].name);
        }
        let union = self.type_name(dice, |dice| format!("Union{}", dice.below(99)));
        self.items += &format!("#[derive(DjangoField)] pub enum {union} {{ {body}}}\n");
        let mut field = Field::new(name, Type::new(union, Sort::Union));
        field.optional = dice.percent(40);
        match dice.below(10) {
            0 => field.options.add("json"),
            1 => fields::reverse_options(dice, &mut field.options, true),
            _ => fields::common_options(dice, &mut field),
        }
        Some(field)
    }

    fn add_through_model(&mut self, dice: &mut Dice) {
        let (Some(from), Some(to)) = (self.target(dice), self.target(dice)) else { return };
        let mut through =
            Model { name: self.type_name(dice, |_| "Membership".to_owned()), ..Model::default() };
        let has_extra_key = dice.percent(30);
        let ends = [("source", from), ("target", to), ("inviter", dice.pick(&[from, to]))];
        for (name, end) in
            ends.into_iter().take(if dice.slips() { 1 } else { 2 + usize::from(has_extra_key) })
        {
            let mut key = Field::new(name, Type::new(&self.models[end].name, Sort::ToOne));
            if self.deletes_in_database {
                key.options.add("on_delete = \"db_cascade\"");
            }
            fields::reverse_options(dice, &mut key.options, false);
            through.fields.push(key);
        }
        if dice.percent(20) {
            through.options.add("primary_key = [\"source\", \"target\"]");
        }
        let mut field = Field::new(
            self.field_name(dice, from),
            Type::new(format!("Vec<{}>", self.models[to].name), Sort::ToMany),
        );
        field.options.add(format!("through = {}", through.name));
        if has_extra_key != dice.slips() {
            let first = if dice.slips() { dice.word("target inviter missing") } else { "source" };
            field.options.add(format!("through_fields = [{first:?}, \"target\"]"));
        }
        if dice.percent(70) {
            field.options.add("symmetrical = false");
            fields::reverse_options(dice, &mut field.options, false);
        }
        self.models[from].fields.push(field);
        self.models.push(through);
    }

    fn add_generic_key(&mut self, dice: &mut Dice) {
        let Some(holder) = self.target(dice) else { return };
        let mut model = Model { name: self.type_name(dice, |_| "Label".to_owned()), ..Model::default() };
        let mut content_type = Field::new("content_type_id", Type::new("i32", Sort::ToOne));
        content_type.options.add("foreign_key = \"contenttypes.ContentType\"");
        model.fields = vec![content_type, Field::new("object_id", Type::new("u64", Sort::Integer))];
        if !dice.slips() {
            model.options.add(format!("generic_foreign_key(name = {:?})", fields::reverse_name(dice)));
        }
        let query_name = if dice.percent(40) {
            format!(", related_query_name = {:?}", fields::reverse_name(dice))
        } else {
            String::new()
        };
        let relation = format!(
            "generic_relation(name = {:?}, to = {}{query_name})",
            fields::reverse_name(dice),
            model.name
        );
        self.models[holder].options.add(relation);
        self.models.push(model);
    }

    fn finish(&self, dice: &mut Dice, index: usize) -> String {
        let mut model = self.models[index].clone();
        meta::add_options(dice, &mut model, &self.fields(index, true), &self.fields(index, false));
        let base = model
            .flattened
            .map(|base| format!("    #[django(flatten)] pub base: {},\n", self.models[base].name));
        let body: String =
            base.into_iter().chain(model.fields.iter().map(|field| field.source(dice))).collect();
        format!(
            "{}#[derive(DjangoModel)] {}\npub struct {} {{\n{body}}}\n",
            words::doc(dice),
            model.options.attribute(),
            model.name
        )
    }
}
