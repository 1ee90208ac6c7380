use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct Team {
    id: i64,
}

#[derive(DjangoModel)]
struct Post {
    teams_that_have_been_asked_to_review_this_post_before_release: Vec<Team>,
}

fn main() {}
