// Imported by modelmap, which replaces this file only while it is unedited. checksum=e2024ddee0b0

pub mod library {
    use chrono::{DateTime, Utc};
    use modelmap::{DjangoChoices, DjangoModel};
    use rust_decimal::Decimal;
    use serde::{Deserialize, Serialize};
    use serde_json::Value;

    /// Somebody who writes.
    #[derive(Clone, Debug, Serialize, Deserialize, DjangoModel)]
    #[django(app_label = "library", display = "name")]
    pub struct Author {
        #[django(auto_created, verbose_name = "ID")]
        pub id: i64,
        /// As printed.
        #[django(max_length = 40, unique)]
        pub name: String,
        #[django(one_to_one = "settings.AUTH_USER_MODEL", blank = false)]
        pub user_id: Option<i32>,
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, DjangoChoices)]
    #[serde(rename_all = "snake_case")]
    #[django(constrained = false)]
    pub enum Binding {
        #[django(label = "Hardback")]
        Hard,
        Soft,
    }

    #[derive(Clone, Debug, Serialize, Deserialize, DjangoModel)]
    #[django(
        app_label = "library",
        ordering = ["-added"],
        index(fields = ["binding", "pages"]),
        check(name = "not_negative", condition = python("models.Q(price__gte=0)")),
    )]
    pub struct Book {
        #[django(auto_created, verbose_name = "ID")]
        pub id: i64,
        #[django(foreign_key = Author, on_delete = "protect", related_name = "books")]
        pub author_id: i64,
        #[serde(default)]
        #[django(many_to_many = Author)]
        pub editors: Vec<i64>,
        #[django(default = Binding::Soft, max_length = 8)]
        pub binding: Binding,
        #[django(ge = 0, le = 2000)]
        pub pages: i16,
        #[django(max_digits = 6, decimal_places = 2)]
        pub price: Decimal,
        #[django(auto_now_add)]
        pub added: DateTime<Utc>,
        #[django(default = {})]
        pub details: Value,
    }
}
