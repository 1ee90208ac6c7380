//! Invented rows for every table, as plain Rust values.

use std::num::NonZeroU16;

use chrono::{DateTime, TimeDelta, Utc};
use modelmap::fixture::Fixture;
use rust_decimal::Decimal;
use shop::catalog::{Category, Dimensions, Product, Tag};
use shop::common::{Money, Timestamps};
use shop::customers::{Address, Customer};
use shop::orders::{Coupon, Order, OrderLine, OrderStatus, Payment, PaymentMethod};
use shop::reviews::{Rating, Review};
use uuid::Uuid;

/// Categories, tags and the coupon are not added here: they come with the rows that hold them.
pub fn fixture() -> Result<Fixture, modelmap::Error> {
    let products = products();
    let customer = Customer {
        id: Uuid::from_u128(0x5f0c_6d1e_8a42_4b7c_9d13_2e6f_a0b4_c857),
        user_id: None,
        email: "buyer@example.com".into(),
        name: "Sample Buyer".into(),
        wishlist: vec![products[3].id],
        timestamps: timestamps(2),
    };
    let address = Address {
        id: 1,
        customer_id: customer.id,
        street: "Beispielstraße 1".into(),
        city: "Köln".into(),
        postcode: "50667".into(),
        country: "DE".into(),
        is_default: true,
    };
    let order = Order {
        id: 1,
        customer_id: customer.id,
        status: OrderStatus::Shipped,
        ship_to_id: Some(address.id),
        coupon: Some(Coupon {
            code: "WELCOME".into(),
            percent_off: 10,
            starts: day(0).date_naive(),
            ends: day(30).date_naive(),
        }),
        products: products[..2].to_vec(),
        shipped: Some(day(4)),
        timestamps: timestamps(3),
    };
    let line = |product: &Product| OrderLine {
        id: product.id,
        order_id: order.id,
        product_id: product.id,
        quantity: NonZeroU16::MIN,
        unit_price: product.price.clone(),
        amount: product.price.clone(),
    };
    let lines: Vec<_> = order.products.iter().map(line).collect();
    let payment = Payment {
        id: 1,
        order_id: order.id,
        method: PaymentMethod::Card,
        amount: cents(1260),
        reference: "sample-0001".into(),
        received: day(3),
    };
    let review = Review {
        id: 1,
        product: products[0].clone(),
        author: Some(customer.clone()),
        rating: Rating::VeryGood,
        text: "A sample review.".into(),
        hidden: false,
        timestamps: timestamps(9),
    };

    let mut fixture = Fixture::new();
    fixture.add_all(&products)?.add(&customer)?.add(&address)?;
    fixture.add(&order)?.add_all(&lines)?.add(&payment)?.add(&review)?;
    Ok(fixture)
}

fn products() -> [Product; 4] {
    let category = |id, name: &str, parent: Option<&Category>| Category {
        id,
        name: name.into(),
        slug: name.to_lowercase().replace(' ', "-"),
        parent: parent.cloned().map(Box::new),
    };
    let (tea, teaware) = (category(1, "Tea", None), category(2, "Teaware", None));
    let green = category(3, "Green tea", Some(&tea));
    let organic = Tag { id: 1, name: "organic".into() };
    let product = |id: i64, name: &str, price, stock, category: &Category| Product {
        id,
        sku: format!("SKU-{id:03}"),
        name: name.into(),
        description: String::new(),
        price: cents(price),
        stock,
        listed: stock > 0,
        parcel: None,
        category: category.clone(),
        tags: Vec::new(),
        timestamps: timestamps(0),
    };
    [
        Product { tags: vec![organic.clone()], ..product(1, "Sencha, 100 g", 850, 40, &green) },
        Product { tags: vec![organic], ..product(2, "Assam, 100 g", 550, 120, &tea) },
        product(3, "Matcha, 30 g", 1900, 0, &green),
        Product {
            parcel: Some(Dimensions { length: 220, width: 180, height: 160 }),
            ..product(4, "Cast-iron teapot", 4900, 7, &teaware)
        },
    ]
}

fn cents(amount: i64) -> Money {
    Money(Decimal::new(amount, 2))
}

/// So many days after the shop opened, on 5 January 2026.
fn day(days: i64) -> DateTime<Utc> {
    DateTime::UNIX_EPOCH + TimeDelta::days(20_458 + days) + TimeDelta::hours(9)
}

fn timestamps(days: i64) -> Timestamps {
    Timestamps { created: day(days), updated: day(days) }
}
