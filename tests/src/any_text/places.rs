//! Every place that takes a text. `tests/python/any_text/places.py` says where Python has it.

/// In `source`, `$` is the text as a literal, `$DOC` as a doc comment, and `Row` and `Part` are the
/// case's own names.
pub struct Place {
    pub name: &'static str,
    pub source: String,
}

#[rustfmt::skip]
const ON_A_FIELD: &[(&str, &str)] = &[
    ("verbose_name", "#[django(verbose_name = $)] value: String"),
    ("verbose_name", "#[django(title = $, gettext_lazy)] value: i32"),
    ("help_text", "#[django(help_text = $)] value: String"),
    ("help_text", "#[django(description = $, gettext_lazy)] value: Option<uuid::Uuid>"),
    ("field_doc", "$DOC value: String"),
    ("default", "#[django(default = $)] value: String"),
    ("json_default", "#[django(default = [$])] value: Vec<String>"),
    ("db_default", "#[django(db_default = $)] value: String"),
    ("choice", "#[django(choices = [$], constrained)] value: String"),
    ("choice_label", "#[django(choices = [(\"a\", $)], gettext_lazy)] value: String"),
    ("choice_group", "#[django(choices = [($, [(\"a\", \"A\")])])] value: String"),
    ("error_message", "#[django(error_messages(blank = $))] value: String"),
    ("db_comment", "#[django(db_comment = $)] value: String"),
    ("pattern", "#[django(pattern = $)] value: String"),
    ("keyword", "#[django(field = \"any_text.fields.Noted\", kwargs(note = $))] value: String"),
    ("upload_to", "#[django(file, upload_to = $)] value: String"),
    ("limit_choices_to", "note: String, #[django(limit_choices_to(note = $))] value: Option<Box<Self>>"),
    ("generated", "note: String, #[django(generated = concat(note, $))] value: String"),
    ("alias", "#[serde(rename = $)] value: String"),
    ("second_alias", "#[serde(alias = $)] value: String"),
];

#[rustfmt::skip]
const ON_A_MODEL: &[(&str, &str)] = &[
    ("model_doc", "$DOC"),
    ("model_name", "#[django(verbose_name = $)]"),
    ("plural", "#[django(verbose_name_plural = $)]"),
    ("plural", "#[django(verbose_name_plural = $, gettext_lazy)]"),
    ("db_table_comment", "#[django(db_table_comment = $)]"),
    ("codename", "#[django(permissions = [($, \"Can\")])]"),
    ("permission", "#[django(permissions = [(\"can\", $)])]"),
    ("check", "#[django(check(name = \"Row_check\", condition = value == $))]"),
    ("check", "#[django(check(name = \"Row_check\", condition = matches!(value, $) || value.len() > 9000))]"),
    ("check", "#[django(check(name = \"Row_check\", condition = value.starts_with($) && value.ends_with($)))]"),
    ("violation", "#[django(unique(fields = [\"value\"], violation_error_message = $, violation_error_code = $))]"),
    ("admin_texts", "#[django(admin(empty_value_display = $, search_help_text = $))]"),
    ("fieldset", "#[django(admin(fieldsets = [($, [\"value\"])]))]"),
    ("model_tag", "#[serde(tag = \"kind\", rename = $)]"),
];

/// The type of the model's one field.
#[rustfmt::skip]
const ON_A_TYPE: &[(&str, &str)] = &[
    ("enum_doc", "#[derive(DjangoChoices)] $DOC enum Part { A }"),
    ("choice", "#[derive(DjangoChoices)] #[django(serde_repr)] enum Part { #[django(value = $)] A }"),
    ("variant_default", "#[derive(DjangoChoices, Default)] enum Part { #[default] #[django(default)] #[serde(rename = $)] A }"),
    ("choice_label", "#[derive(DjangoChoices)] enum Part { #[django(label = $)] A }"),
    ("choice_label", "#[derive(DjangoChoices)] #[django(gettext_lazy)] enum Part { #[django(label = $)] A = 1 }"),
    ("choice_group", "#[derive(DjangoChoices)] enum Part { #[django(group = $)] A }"),
    ("blank_label", "#[derive(DjangoChoices)] #[django(empty_label = $)] enum Part { A }"),
    ("json_docs", "#[derive(DjangoField)] $DOC struct Part { $DOC a: i32, b: i32 }"),
    ("tag_key", "#[derive(DjangoField)] #[serde(tag = $)] enum Part { A { n1: i32 }, B }"),
    ("respelt_name", "#[derive(DjangoField)] struct Part { µs: i32, #[serde(alias = $)] n1: i32 }"),
    ("tag_value", "#[derive(DjangoField)] #[serde(tag = \"kind\")] enum Part { #[serde(rename = $)] A { n1: i32 }, Other }"),
    ("variant_key", "#[derive(DjangoField)] enum Part { #[serde(rename = $)] A(i32), Other }"),
    ("unit_variant", "#[derive(DjangoField)] enum Part { Other(Option<i32>), #[serde(rename = $)] A }"),
];

pub fn all() -> Vec<Place> {
    let model = |attributes: &str, fields: &str| {
        format!("#[derive(DjangoModel)] {attributes} struct Row {{ {fields} }}")
    };
    let on_fields = ON_A_FIELD.iter().map(|&(name, fields)| (name, model("", fields)));
    let on_models = ON_A_MODEL.iter().map(|&(name, attributes)| (name, model(attributes, "value: String")));
    let on_types = ON_A_TYPE.iter().map(|&(name, item)| {
        let field = if name == "variant_default" { "#[serde(default)] value: Part" } else { "value: Part" };
        (name, format!("{item} {}", model("", field)))
    });
    on_fields.chain(on_models).chain(on_types).map(|(name, source)| Place { name, source }).collect()
}

impl Place {
    pub fn with(&self, text: &str, number: u64) -> String {
        let doc: String = text.split('\n').map(|line| format!("#[doc = {line:?}] ")).collect();
        let source =
            self.source.replace("Row", &format!("Row{number}")).replace("Part", &format!("Part{number}"));
        if self.is_doc() { source.replace("$DOC", &doc) } else { source.replace('$', &format!("{text:?}")) }
    }

    pub fn is_doc(&self) -> bool {
        self.source.contains("$DOC")
    }
}
