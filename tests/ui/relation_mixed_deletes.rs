use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    id: i64,
}

#[derive(DjangoModel)]
struct Post {
    #[django(on_delete = "db_cascade")]
    team: Team,
    reviewer: Team,
}

fn main() {}
