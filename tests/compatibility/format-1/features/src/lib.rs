//! For the flags of `modelmap export` and `modelmap diagram`. It is read, and never compiled.
//! So it also holds what needs sqlx, Django 6.1 or a setting of its own.

use modelmap::{DjangoChoices, DjangoModel};

#[derive(DjangoModel)]
pub struct Team { pub id: i64, pub parent: Option<Box<Self>> }

#[derive(DjangoModel)]
pub struct Plan {
    #[django(unique, max_length = 9)]
    pub name: String,
    pub teams: Vec<Team>,
    #[cfg(feature = "notes")]
    pub note: String,
    #[cfg(feature = "billing")]
    pub seats: u8,
    #[cfg(feature = "trials")]
    pub trial_days: Option<i32>,
}

#[derive(DjangoChoices)]
#[django(sqlx, rename_all = "snake_case")]
pub enum Role { Owner, ReadOnly }

#[derive(DjangoModel)]
#[django(swappable = "PLANS_TENANT_MODEL")]
pub struct Tenant { pub id: i64, pub role: Role }

#[derive(DjangoModel)]
pub struct Seat {
    #[django(on_delete = "db_cascade")]
    pub tenant: Tenant,
    #[django(on_delete = "db_set_null")]
    pub sponsor: Option<Tenant>,
    #[django(on_delete = "db_set_default", db_default = 1)]
    pub payer: Tenant,
}
