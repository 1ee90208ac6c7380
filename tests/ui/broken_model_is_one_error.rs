use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    #[django(uniqe)]
    id: i32,
}

#[derive(DjangoModel)]
struct Post {
    #[django(foreign_key = Team)]
    team_id: i32,
    teams: Vec<Team>,
}

const _: &str = Team::DJANGO_SOURCE;

fn main() {}
