use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    id: i64,
}

#[derive(DjangoModel)]
struct Post {
    teams: Option<Vec<Team>>,
}

fn main() {}
