use crate::export::package;

#[test]
fn tables_keys_and_cardinalities_are_drawn() {
    let source = r#"
        #[derive(DjangoModel)] struct Team { id: i64, parent: Option<Box<Self>> }
        #[derive(DjangoModel)] #[django(extends = Team)] struct Club {}
        #[derive(DjangoModel)] struct Member {
            #[django(unique, max_length = 9)] name: String,
            team: Team,
            #[django(related_name = "fans")] likes: Vec<Team>,
            #[django(one_to_one = "auth.User")] user_id: i32,
        }"#;
    let expected = r#"erDiagram
    "shop.Club"
    "shop.Member" {
        CharField name UK
        ForeignKey team_id FK
        OneToOneField user_id FK
    }
    "shop.Team" {
        BigAutoField id PK
        ForeignKey parent_id FK "nullable"
    }
    "shop.Club" |o--|| "shop.Team" : "extends"
    "shop.Member" }o--|| "shop.Team" : "team"
    "shop.Member" }o--o{ "shop.Team" : "likes"
    "shop.Member" |o--|| "auth.User" : "user"
    "shop.Team" }o--o| "shop.Team" : "parent"
"#;
    assert_eq!(package("diagram", source).modelmap("diagram").exits(0).out, expected);
}
