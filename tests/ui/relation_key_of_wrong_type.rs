use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    id: i64,
}

#[derive(DjangoModel)]
struct Post {
    #[django(foreign_key = Team)]
    team_id: i32,
}

fn main() {}
