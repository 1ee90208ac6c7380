diesel::table! {
    users (id) {
        id -> Integer,
        #[max_length = 30]
        name -> Varchar,
    }
}

diesel::table! {
    use diesel::sql_types::*;
    use crate::StatusMapping;

    #[sql_name = "blog_posts"]
    posts (slug) {
        slug -> Text,
        user_id -> Integer,
        headline -> Text,
        #[sql_name = "type"]
        type_ -> Text,
        status -> StatusMapping,
        written -> Timestamp,
        extra -> Jsonb,
    }
}

diesel::table! {
    shelves (id) {
        id -> BigInt,
        labels -> Array<Nullable<Text>>,
        checked -> Timestamptz,
    }
}
