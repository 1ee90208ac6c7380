// Imported by modelmap, which replaces this file only while it is unedited. checksum=575431d29c5d

/// Only the models of this app that the rows of the others need.
pub mod auth {
    use modelmap::{DjangoModel, DjangoRow};
    use serde::{Deserialize, Serialize};

    /// Groups are a generic way of categorizing users to apply permissions, or
    /// some other label, to those users. A user can belong to any number of
    /// groups.
    ///
    /// A user in a group automatically has all the permissions granted to that
    /// group. For example, if the group 'Site editors' has the permission
    /// can_edit_home_page, any user in that group will have that permission.
    ///
    /// Beyond permissions, groups are a convenient way to categorize users to
    /// apply some label, or extended functionality, to them. For example, you
    /// could create a group 'Special users', and you could write code that would
    /// do special things to those users -- such as giving them access to a
    /// members-only portion of your site, or sending them members-only email
    /// messages.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(
        app_label = "auth",
        gettext_lazy,
        verbose_name = "group",
        verbose_name_plural = "groups",
        managers(objects = "django.contrib.auth.models.GroupManager"),
        display = "name"
    )]
    pub struct Group {
        #[django(auto_created, verbose_name = "ID")]
        pub id: i32,
        #[django(max_length = 150, unique, verbose_name = "name")]
        pub name: String,
        #[serde(default)]
        #[django(many_to_many = "auth.Permission", verbose_name = "permissions")]
        pub permissions: Vec<i32>,
    }
}

/// Only the models of this app that the rows of the others need.
pub mod estate {
    use modelmap::{DjangoModel, DjangoRow};
    use serde::{Deserialize, Serialize};

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "estate", ordering = ["-name"])]
    pub struct Place {
        #[django(auto_created, verbose_name = "ID")]
        pub id: i64,
        #[django(max_length = 20, unique)]
        pub name: String,
    }
}

pub mod depot {
    use chrono::{DateTime, TimeDelta, Utc};
    use modelmap::{DjangoChoices, DjangoModel, DjangoRow};
    use rust_decimal::Decimal;
    use serde::{Deserialize, Serialize};
    use serde_json::Value;

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "depot", extends = super::estate::Place)]
    pub struct Depot {
        #[serde(flatten)]
        #[django(flatten)]
        pub place: super::estate::Place,
        #[django(one_to_one = super::estate::Place, parent_link, primary_key, auto_created)]
        pub place_ptr_id: i64,
        #[django(
            max_length = 40,
            choices = python(
                "[(it, it) for it in sorted(zoneinfo.available_timezones())]",
                imports = ["import zoneinfo"],
            ),
        )]
        pub zone: String,
        #[django(
            choices = python("depot.support.years()", imports = ["import depot.support"]),
            default = 2020,
        )]
        pub opened: i32,
        #[serde(default)]
        #[django(many_to_many = "auth.User", through = Shift, blank = false)]
        pub staff: Vec<i32>,
        #[serde(default)]
        #[django(many_to_many = "auth.User", related_name = "visited", blank = false)]
        pub visitors: Vec<i32>,
        #[serde(default)]
        #[django(
            field = python(
                "(lambda **ignored: depot.support.Links(to='estate.place', db_table='depot_neighbours'))",
                imports = ["import depot.support"],
            ),
            many_to_many = super::estate::Place,
            db_table = "depot_neighbours",
        )]
        pub neighbours: Vec<i64>,
    }

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "depot", order_with_respect_to = python("'depot_id'"))]
    pub struct Shift {
        #[django(field = "BigAutoField")]
        pub id: i64,
        #[django(foreign_key = Depot)]
        pub depot_id: i64,
        #[django(foreign_key = "auth.User")]
        pub user_id: i32,
        #[django(default = python("timezone.now"))]
        pub since: DateTime<Utc>,
        #[django(default = "PT7H30M")]
        pub length: TimeDelta,
    }

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "depot", extends = super::auth::Group, proxy)]
    pub struct Crew {
        #[serde(flatten)]
        #[django(flatten)]
        pub group: super::auth::Group,
    }

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "depot")]
    pub struct Till {
        #[django(field = "AutoField", primary_key)]
        pub number: i32,
    }

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "depot", mixins = [python("Till")], extends = super::estate::Place)]
    pub struct Kiosk {
        #[serde(flatten)]
        #[django(flatten)]
        pub place: super::estate::Place,
        #[django(one_to_one = Till, parent_link, primary_key, auto_created)]
        pub till_ptr_id: i32,
        #[django(one_to_one = super::estate::Place, parent_link, auto_created)]
        pub place_ptr_id: i64,
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, DjangoChoices)]
    #[serde(into = "i64", try_from = "i64")]
    #[django(constrained = false)]
    pub enum Level {
        Low = -1,
        High = 10,
    }

    impl From<Level> for i64 {
        fn from(choice: Level) -> Self {
            choice as Self
        }
    }

    impl TryFrom<i64> for Level {
        type Error = modelmap::UnknownChoice;

        fn try_from(value: i64) -> std::result::Result<Self, modelmap::UnknownChoice> {
            modelmap::DjangoChoices::from_value(value)
        }
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, DjangoChoices)]
    #[serde(rename_all = "snake_case")]
    #[django(constrained = false)]
    pub enum CustomFieldTint {
        Red,
    }

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "depot", managers(rows = python("models.Manager()")))]
    pub struct CustomField {
        #[django(auto_created, verbose_name = "ID")]
        pub id: i64,
        #[django(rename = "objects", default = 0)]
        pub objects: i32,
        #[django(field = "IntegerField")]
        pub level: Level,
        #[django(max_length = 1, choices = [("S", "Small")], blank)]
        pub size: String,
        #[django(max_length = 4)]
        pub tint: Option<CustomFieldTint>,
        #[django(max_length = 4, choices = [("new", "New")], default = "new")]
        pub legacy: String,
        #[django(
            field = "depot.support.NameKey",
            foreign_key = super::estate::Place,
            to_field = "name",
            related_name = "%(app_label)s.field+",
        )]
        pub place_id: String,
    }

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "depot", extends = CustomField)]
    pub struct ChoiceField {
        #[serde(flatten)]
        #[django(flatten)]
        pub custom_field: CustomField,
        #[django(one_to_one = CustomField, parent_link, primary_key, auto_created)]
        pub customfield_ptr_id: i64,
    }

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(
        app_label = "depot",
        ordering = ["-label", python("models.OrderBy(models.F('serial'), descending=True)")],
        generic_relation(name = "notes", to = Note),
    )]
    pub struct Parcel {
        #[django(auto_created, verbose_name = "ID")]
        pub id: i64,
        #[django(max_length = 5)]
        pub label: String,
        #[django(field = "depot.support.SerialField")]
        pub serial: i64,
        #[django(
            field = python(
                "(lambda **ignored: depot.support.RateField(enum='rates'))",
                imports = ["import depot.support"],
            ),
            db_column = "the_rate",
        )]
        pub rate: Decimal,
        #[django(file, blank)]
        pub scan: String,
        #[django(default = {})]
        pub data: Value,
        #[django(json, blank = false)]
        pub address: Option<crate::imported::Address>,
        #[django(json, blank = false, default = [])]
        pub tags: Vec<String>,
        #[django(
            generated = python(
                "django.db.models.expressions.CombinedExpression(models.F('serial'), '*', models.Value(2))",
                imports = ["import django.db.models.expressions"],
            ),
            field = python(
                "(lambda **ignored: depot.support.SerialField())",
                imports = ["import depot.support"],
            ),
        )]
        pub double: i64,
        #[django(auto_now)]
        pub changed: DateTime<Utc>,
    }

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "depot", mixins = ["depot.support.Attached"])]
    pub struct Note {
        #[django(auto_created, verbose_name = "ID")]
        pub id: i64,
        #[django(foreign_key = "contenttypes.ContentType")]
        pub content_type_id: i32,
        pub object_id: i64,
    }

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "depot", extends = Note, generic_foreign_key(name = "about"))]
    pub struct Reminder {
        #[serde(flatten)]
        #[django(flatten)]
        pub note: Note,
        #[django(one_to_one = Note, parent_link, primary_key, auto_created)]
        pub note_ptr_id: i64,
    }
}

pub mod atlas {
    use chrono::{DateTime, NaiveDate, Utc};
    use modelmap::{DjangoField, DjangoModel, DjangoRow};
    use rust_decimal::Decimal;
    use serde::{Deserialize, Serialize};
    use std::collections::BTreeMap;
    use std::net::IpAddr;
    use std::ops::Bound;

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "atlas")]
    pub struct Region {
        #[django(field = "atlas.fields.PathField", db_type = "ltree", primary_key)]
        pub path: String,
    }

    /// PostgreSQL's `tsvector`, in its text form.
    #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, DjangoField)]
    pub struct SearchVector(pub String);

    /// PostgreSQL's `point`, in its text form.
    #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, DjangoField)]
    pub struct Point(pub String);

    /// PostgreSQL's `bit`, in its text form.
    #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, DjangoField)]
    pub struct Bits(pub String);

    /// PostgreSQL's `inet`, in its text form.
    #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, DjangoField)]
    pub struct Network(pub String);

    /// PostgreSQL's `int4range`, in its text form.
    #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, DjangoField)]
    pub struct IntegerRange(pub String);

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DjangoModel, DjangoRow)]
    #[django(app_label = "atlas")]
    pub struct Survey {
        #[django(auto_created, verbose_name = "ID")]
        pub id: i64,
        pub title: String,
        #[django(
            field = "django.contrib.postgres.fields.ranges.IntegerRangeField",
            db_type = "int4range",
            blank = false
        )]
        pub pages: (Bound<i32>, Bound<i32>),
        #[django(
            field = "django.contrib.postgres.fields.ranges.BigIntegerRangeField",
            db_type = "int8range",
            blank = false
        )]
        pub bytes: Option<(Bound<i64>, Bound<i64>)>,
        #[django(
            field = "django.contrib.postgres.fields.ranges.DecimalRangeField",
            db_type = "numrange",
            blank = false
        )]
        pub prices: Option<(Bound<Decimal>, Bound<Decimal>)>,
        #[django(
            field = "django.contrib.postgres.fields.ranges.DateRangeField",
            db_type = "daterange",
            blank = false
        )]
        pub days: Option<(Bound<NaiveDate>, Bound<NaiveDate>)>,
        #[allow(clippy::type_complexity)]
        #[django(
            field = "django.contrib.postgres.fields.ranges.DateTimeRangeField",
            db_type = "tstzrange",
            blank = false
        )]
        pub hours: Option<(Bound<DateTime<Utc>>, Bound<DateTime<Utc>>)>,
        #[django(
            field = "django.contrib.postgres.fields.hstore.HStoreField",
            db_type = "hstore",
            blank = false,
            default = python("dict"),
        )]
        pub facts: BTreeMap<String, Option<String>>,
        #[django(
            field = "django.contrib.postgres.search.SearchVectorField",
            db_type = "tsvector",
            blank = false
        )]
        pub words: Option<SearchVector>,
        #[django(
            generated = python(
                "django.contrib.postgres.search.SearchVector('title', config='english')",
                imports = ["import django.contrib.postgres.search"],
            ),
            field = python(
                "(lambda **ignored: django.contrib.postgres.search.SearchVectorField())",
                imports = ["import django.contrib.postgres.search"],
            ),
            db_type = "tsvector",
        )]
        pub stems: SearchVector,
        #[django(field = "atlas.fields.PointField", db_type = "point", blank = false)]
        pub centre: Option<Point>,
        #[django(field = "atlas.fields.PointField", db_type = "point", blank = false)]
        pub corner: Option<String>,
        #[django(field = "atlas.fields.BitsField", db_type = "bit(4)", blank = false)]
        pub bits: Option<Bits>,
        #[django(field = "atlas.fields.NetworkField", db_type = "inet", blank = false)]
        pub network: Option<Network>,
        #[django(blank = false)]
        pub host: Option<IpAddr>,
        #[django(
            field = "atlas.fields.ListField",
            db_type = "text[]",
            blank = false,
            default = [],
            kwargs(base_field = python("models.CharField(max_length=2)")),
        )]
        pub sizes: Vec<String>,
        #[django(
            field = "django.contrib.postgres.fields.ArrayField",
            db_type = "integer[][]",
            blank = false,
            kwargs(base_field = python(
                "django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(), size=2)",
                imports = ["import django.contrib.postgres.fields"],
            )),
        )]
        pub grid: Option<Vec<Vec<i32>>>,
        #[django(
            field = "django.contrib.postgres.fields.ArrayField",
            db_type = "int4range[]",
            blank = false,
            kwargs(base_field = python(
                "django.contrib.postgres.fields.ranges.IntegerRangeField()",
                imports = ["import django.contrib.postgres.fields.ranges"],
            )),
        )]
        pub gaps: Option<Vec<IntegerRange>>,
        #[serde(default)]
        #[django(many_to_many = Region, blank = false)]
        pub regions: Vec<String>,
    }
}
