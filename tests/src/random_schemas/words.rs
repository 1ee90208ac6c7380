//! Names and text, plain and awkward.

use super::dice::Dice;

const FIELDS: &str = "title body price count owner parent created slug code size rank note kind start end";
const AWKWARD_FIELDS: &str = "from class r#type r#in None True lambda save delete objects pk check clean Meta \
    models datetime decimal uuid list dict str property settings functools copy validators _hidden \
    order group select user table index _order id ID Title title_id owner_id post post_set tag tag_set post_ptr \
    post_ptr_id Post Status exact gt year isnull contains name value l O I größe 名前 émoji file \
    get_kind_display DoesNotExist _meta _state Q F args kwargs cls x1 _1 rowid oid xmin ctid \
    content_type object_id _connector _negated defaults using print mro natural_key";
const MODELS: &str = "Post Tag Author Order Item Shop";
const AWKWARD_MODELS: &str = "post POST Model Meta Group User Permission ContentType Migration Q F Field Index \
    Größe 名前 İl ẞ Post_tag PostTag Exception Decimal Class From Save Objects \
    Id Pk Check Delete Title Owner Clean l I Status From_post Exact";
const BAD_NAMES: &str = "Post_ _Post A__B None True list models datetime ArrayField ﬁle µ";
const FRAGMENTS: &[&str] = &[
    "plain words",
    "A sentence.",
    " ",
    "  ",
    "\"",
    "'",
    "\"\"\"",
    "'''",
    "\\",
    "\\n",
    "\\N{",
    "\n",
    "\n\n",
    "\n    ",
    "\r\n",
    "\r",
    "\t",
    "%",
    "%s",
    "%(x)s",
    "%%",
    "{}",
    "{0}",
    "#",
    "# noqa",
    " # type: x",
    "$$",
    "?",
    ";",
    "--",
    "`",
    "(",
    ")",
    "[",
    "]",
    ",",
    " = [",
    ", ",
    "é",
    "e\u{301}",
    "日本語のテキスト",
    "🦀",
    "👩‍👩‍👧",
    "\u{a0}",
    "\u{2028}",
    "\u{202e}",
    "\u{feff}",
    "\u{7f}",
    "\u{c}",
    "\u{1b}",
    "–",
    "’",
    "models.",
    "datetime.date",
    "_(",
    ">>> x",
    "fmt: off",
    "a long run of words that takes the line that it stands on well beyond the limit",
];

pub fn field_name(dice: &mut Dice) -> String {
    name(dice, FIELDS, AWKWARD_FIELDS, &["_and_more", "x", "é", "語"])
}

pub fn model_name(dice: &mut Dice) -> String {
    name(dice, MODELS, AWKWARD_MODELS, &["AndMore", "x", "é", "語"])
}

fn name(dice: &mut Dice, plain: &'static str, awkward: &'static str, paddings: &[&str]) -> String {
    match dice.below(100) {
        0..50 if dice.slips() => dice.word(BAD_NAMES).to_owned(),
        0..12 => dice.word(awkward).to_owned(),
        12..20 => {
            let (word, padding) = (dice.word(plain), dice.pick(paddings));
            let bytes = if dice.slips() { 110 } else { 50 };
            format!("{word}{}", padding.repeat(dice.below(bytes) / padding.len()))
        }
        _ => dice.word(plain).to_owned(),
    }
}

/// A name for a table, a column, an index or a constraint, as a literal.
pub fn sql_name(dice: &mut Dice) -> String {
    const AWKWARD: &[&str] = &[
        "select",
        "Mixed Case",
        "with-dash",
        "a.b",
        "it's",
        "größe",
        "名前",
        "1st",
        "_x",
        "id",
        "ID",
        "title",
        "owner_id",
        "a?b",
        "a;b",
        "a,b",
        "(a)",
        "a$1",
        "[a]",
        "new__x",
    ];
    let name = match dice.below(10) {
        _ if dice.dares(8) => dice.word("primary db_row_id é É 🦀 code size rank count").to_owned(),
        0 | 1 => dice.pick(AWKWARD).to_owned(),
        3 if dice.slips() => {
            dice.pick(&["", "100%", "\"quoted\"", "sqlite_x", "django_migrations"]).to_owned()
        }
        2 if dice.slips() => "n".repeat(25 + dice.below(45)),
        _ => format!("name_{}", dice.below(40)),
    };
    format!("{name:?}")
}

/// A string literal.
pub fn text(dice: &mut Dice) -> String {
    let mut text: String = (0..dice.below(6)).map(|_| dice.pick(FRAGMENTS)).collect();
    if dice.slips() {
        text += &dice.pick(&["\0", "long "]).repeat(60);
    }
    format!("{text:?}")
}

/// Doc comments, in the form that the compiler gives them.
pub fn doc(dice: &mut Dice) -> String {
    let lines = if dice.percent(20) { 1 + dice.below(3) } else { 0 };
    (0..lines).map(|_| format!("#[doc = {}] ", text(dice))).collect()
}
