use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    id: i64,
}

#[derive(DjangoModel)]
struct Post {
    #[django(flatten)]
    team: Team,
}

fn main() {}
