use modelmap::DjangoModel;

#[derive(DjangoModel)]
struct AModelWhoseNameGoesOnAndOnUntilItNoLongerFitsInAnyOfTheDatabases {
    id: i64,
}

fn main() {}
