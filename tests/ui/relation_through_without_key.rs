use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    id: i64,
}

#[derive(DjangoModel)]
struct Review {
    team: Team,
}

#[derive(DjangoModel)]
struct Post {
    #[django(through = Review)]
    teams: Vec<Team>,
}

fn main() {}
