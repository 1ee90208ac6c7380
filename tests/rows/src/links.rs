//! Many-to-many fields.

use std::collections::BTreeSet;
use std::time::SystemTime;

use modelmap::{DjangoModel, DjangoRow};

use crate::choices::Status;
use crate::support::{assert_refused, models, on_every_database};

models!(Member, Club, Membership, Award);

#[derive(DjangoModel, DjangoRow, Clone, Debug, Default, PartialEq)]
pub struct Member {
    id: i64,
    #[django(many_to_many = Self)]
    friends: Vec<i64>,
    #[django(many_to_many = Self, symmetrical = false, db_table = "lab_follows")]
    follows: BTreeSet<i64>,
}

fn member(id: i64) -> Member {
    Member { id, ..Member::default() }
}

on_every_database!(a_symmetrical_link_goes_both_ways, async |lab| {
    let friends = async |id| Member::get(&lab.pool, &id).await.unwrap().unwrap().friends;
    let rows = [
        Member { friends: vec![2, 2, 1], ..member(1) },
        Member { friends: vec![1, 3], ..member(2) },
        member(3),
        member(4),
    ];
    Member::insert_many(&lab.pool, &rows).await?;
    assert_eq!([friends(1).await, friends(2).await, friends(3).await], [vec![1, 2], vec![1, 3], vec![2]]);

    Member { friends: vec![4, 3, 2], follows: [1].into(), ..member(2) }.update(&lab.pool).await?;
    assert_eq!([friends(1).await, friends(2).await, friends(4).await], [vec![1], vec![2, 3, 4], vec![2]]);
    assert_eq!(Member::get(&lab.pool, &1).await?.unwrap().follows, [].into());
    lab.django("models.py::read_and_add_friends");
    assert_eq!(friends(1).await, [1, 4]);

    assert!(member(2).delete(&lab.pool).await?);
    assert_eq!([friends(3).await, friends(4).await], [vec![], vec![1]]);
    Ok(())
});

on_every_database!(more_links_than_a_statement_has_parameters_are_set_and_removed, async |lab| {
    let keys = Member::insert_many(&lab.pool, &Vec::from_iter((1..=33_000).map(member))).await?;
    let eager = Member { follows: keys.into_iter().collect(), ..member(1) };
    assert!(eager.update(&lab.pool).await? == eager);
    assert!(member(1).update_fields(&lab.pool, &["friends"]).await? == eager);
    assert_eq!(member(1).update(&lab.pool).await?, member(1));
    Ok(())
});

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Club {
    id: Option<i64>,
    #[django(through = Membership, through_fields = ["club", "member"])]
    members: Vec<Member>,
    #[django(many_to_many = Member, through = Award)]
    winners: Vec<i64>,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Membership {
    id: Option<uuid::Uuid>,
    #[django(foreign_key = Member)]
    sponsor_id: Option<i64>,
    #[django(foreign_key = Club, db_column = "society")]
    club_id: i64,
    #[django(foreign_key = Member)]
    member_id: i64,
    #[django(default = Status::InReview)]
    status: Status,
    #[django(default = "12.50", max_digits = 5, decimal_places = 2)]
    fee: rust_decimal::Decimal,
    #[django(default = ["é"])]
    notes: Vec<String>,
    #[django(db_default = 3)]
    votes: i32,
    #[django(auto_now_add)]
    joined: SystemTime,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Award {
    #[django(foreign_key = Club)]
    club_id: i64,
    #[django(foreign_key = Member)]
    member_id: i64,
    year: i32,
}

on_every_database!(a_through_row_gets_its_defaults_and_keeps_its_values, async |lab| {
    Member::insert_many(&lab.pool, &[member(1), member(2), member(3)]).await?;
    let club =
        Club { id: None, members: vec![member(1), member(2)], winners: vec![] }.insert(&lab.pool).await?;
    lab.django("models.py::compare_memberships");
    let kept =
        Membership::load(&lab.pool, sqlx::query("SELECT * FROM lab_membership WHERE member_id = 2")).await?;
    let kept = Membership { votes: 99, ..kept[0].clone() }.update(&lab.pool).await?;

    let club = Club { members: vec![member(3), member(2)], ..club }.update(&lab.pool).await?;
    assert_eq!(club.members, [member(2), member(3)]);
    assert_eq!(Membership::get(&lab.pool, &kept.id.unwrap()).await?, Some(kept));

    let winning = Club { winners: vec![1], ..club.clone() };
    assert_refused(
        winning.update(&lab.pool).await,
        &["`Club.winners`", "`Award`", "`year`", "insert that row"],
    );
    Award { club_id: club.id.unwrap(), member_id: 1, year: 2030 }.insert(&lab.pool).await?;
    assert_eq!(winning.update(&lab.pool).await?, winning);

    assert!(club.delete(&lab.pool).await?);
    assert_eq!(
        (Membership::fetch_all(&lab.pool).await?, Award::fetch_all(&lab.pool).await?),
        (vec![], vec![])
    );
    assert_eq!(Member::fetch_all(&lab.pool).await?.len(), 3);
    Ok(())
});
