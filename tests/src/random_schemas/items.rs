//! The enums and newtypes of a schema.

use super::dice::{Dice, Options};
use super::types::{Sort, Type};
use super::words;

const VARIANTS: &str = "Draft Live Closed InReview HTTPError V2 Small Large";
const AWKWARD_VARIANTS: &str = "None True Name Value Label Choices Values Names Größe 名前 ﬁ DRAFT In_Review _A I O \
    r#type AVariantWhoseNameGoesOnAndOnUntilItIsLongerThanAnyLineShouldEverBeAllowedToGet";

/// A type that fields can use, and its declaration.
pub fn random(dice: &mut Dice, name: &str) -> (Type, String) {
    match dice.below(10) {
        0..6 => choices(dice, name),
        6..9 => newtype(dice, name),
        _ => (
            Type::new(name, Sort::Json),
            format!("#[derive(DjangoField)] pub struct {name} {{ x: u128, y: String }}\n"),
        ),
    }
}

pub fn variant_names(dice: &mut Dice, count: usize) -> Vec<&'static str> {
    let mut names = Vec::new();
    while names.len() < count {
        let pool = if dice.percent(10) { AWKWARD_VARIANTS } else { VARIANTS };
        let name = dice.word(pool);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn choices(dice: &mut Dice, name: &str) -> (Type, String) {
    let (mut options, mut body) = (Options::default(), String::new());
    let (is_flags, is_integer) = (dice.percent(20), dice.percent(30));
    if is_flags {
        options.add("flags");
    } else if !is_integer && dice.percent(40) {
        options.add(format!("rename_all = \"{}\"", dice.word("snake_case lowercase kebab-case UPPERCASE")));
    }
    if dice.percent(10) {
        options.add("gettext_lazy");
    }
    if dice.percent(10) && !is_flags {
        options.add(format!("empty_label = {}", words::text(dice)));
    }
    let (count, scale) = (1 + dice.below(5), dice.pick(&[1, 1, 1 << 14, 1_i64 << 40]));
    let names = variant_names(dice, count);
    for (index, variant) in names.iter().enumerate() {
        let mut own = Options::default();
        if dice.percent(25) {
            own.add(format!("label = {}", words::text(dice)));
        }
        if !is_flags && !is_integer && dice.percent(15) {
            own.add(format!("value = {}", words::text(dice)));
        }
        if !is_flags && dice.percent(5) {
            own.add(format!("group = {}", words::text(dice)));
        }
        let discriminant = match (is_flags, is_integer) {
            (true, _) => format!(" = {}", scale << index),
            (_, true) => format!(" = {}", scale * (index as i64 - 1)),
            _ => String::new(),
        };
        body += &format!("    {}{}{variant}{discriminant},\n", words::doc(dice), own.attribute());
    }
    let repr = if is_flags {
        "#[repr(u64)] "
    } else if is_integer {
        "#[repr(i64)] "
    } else {
        ""
    };
    let source = format!(
        "{}#[derive(DjangoChoices)] {repr}{}\npub enum {name} {{\n{body}}}\n",
        words::doc(dice),
        options.attribute()
    );
    let ty = if is_flags {
        Type::new(format!("enumflags2::BitFlags<{name}>"), Sort::Flags)
    } else {
        Type::new(name, Sort::Choices)
    };
    (Type { variants: names.iter().map(|variant| format!("{name}::{variant}")).collect(), ..ty }, source)
}

fn newtype(dice: &mut Dice, name: &str) -> (Type, String) {
    let (inner, mut options) = (Type::random(dice), Options::default());
    if inner.rust == "String" && dice.percent(50) {
        options.add(format!("max_length = 200, custom(description = {})", words::text(dice)));
    } else {
        inner.add_options(dice, &mut options);
    }
    if dice.percent(15) {
        options.add(format!("default = {}", inner.value(dice)));
    }
    let source = format!(
        "{}#[derive(DjangoField)] {}pub struct {name}({});\n",
        words::doc(dice),
        options.attribute(),
        inner.rust
    );
    (Type::new(name, inner.sort), source)
}
