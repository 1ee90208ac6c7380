use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    id: i64,
}

#[derive(DjangoModel)]
struct Post {
    teams: std::collections::HashMap<String, Team>,
}

fn main() {}
