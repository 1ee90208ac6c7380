//! The build script reads source, while `Export` and the constants come from rustc. They must agree.

use std::fs;
use std::path::Path;

use modelmap::{DjangoChoices, DjangoModel, Export};
use shop::catalog::{Category, Product, Tag};
use shop::common::Timestamps;
use shop::customers::{Address, Customer};
use shop::orders::{Coupon, Order, OrderLine, OrderStatus, Payment, PaymentMethod};
use shop::reviews::{Rating, Review};

fn models_py(dir: &Path) -> String {
    // Git may check the file out with CRLF, which the build script leaves alone.
    fs::read_to_string(dir.join("shop/models.py")).unwrap().replace("\r\n", "\n")
}

fn built() -> String {
    models_py(&Path::new(env!("CARGO_MANIFEST_DIR")).join("backend"))
}

#[test]
fn export_writes_the_same_bytes_as_the_build_script() {
    let dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join("shop-export");
    // These two reach all the others.
    Export::new(&dir).model::<Review>().model::<Payment>().write().unwrap();
    assert_eq!(models_py(&dir), built());
}

#[test]
fn every_class_in_the_file_is_a_django_source() {
    let sources = [
        Address::DJANGO_SOURCE,
        Category::DJANGO_SOURCE,
        Coupon::DJANGO_SOURCE,
        Customer::DJANGO_SOURCE,
        Order::DJANGO_SOURCE,
        OrderLine::DJANGO_SOURCE,
        OrderStatus::DJANGO_SOURCE,
        Payment::DJANGO_SOURCE,
        PaymentMethod::DJANGO_SOURCE,
        Product::DJANGO_SOURCE,
        Rating::DJANGO_SOURCE,
        Review::DJANGO_SOURCE,
        Tag::DJANGO_SOURCE,
        Timestamps::DJANGO_SOURCE,
    ];
    let file = built();
    for source in sources {
        assert!(source.starts_with("class ") && file.contains(source), "not in models.py:\n{source}");
    }
    assert_eq!(file.matches("\nclass ").count(), sources.len());
}
