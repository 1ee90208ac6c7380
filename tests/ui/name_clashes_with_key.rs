use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    id: i64,
}

#[derive(DjangoModel)]
struct Post {
    team: Team,
    team_id: i64,
}

fn main() {}
