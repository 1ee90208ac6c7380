use modelmap::DjangoModel;

struct Team;

#[derive(DjangoModel)]
struct Post {
    #[django(foreign_key = Team)]
    team_id: i64,
}

fn main() {}
