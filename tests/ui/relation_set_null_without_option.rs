use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    id: i64,
}

#[derive(DjangoModel)]
struct Post {
    #[django(on_delete = "set_null")]
    team: Team,
}

fn main() {}
