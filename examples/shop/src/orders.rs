//! From the basket to the payment.

use std::num::NonZeroU16;

use chrono::{DateTime, NaiveDate, Utc};
use modelmap::{DjangoChoices, DjangoModel};
use serde::Serialize;
use uuid::Uuid;

use crate::catalog::Product;
use crate::common::{Money, Timestamps};
use crate::customers::{Address, Customer};

#[derive(DjangoChoices, Clone, Serialize)]
#[django(rename_all = "snake_case")]
pub enum OrderStatus {
    Basket,
    #[django(label = "Awaiting payment")]
    Placed,
    Paid,
    Shipped,
    Cancelled,
}

#[derive(DjangoModel, Clone, Serialize)]
#[django(display = "code", check(name = "coupon_dates_in_order", condition = starts <= ends))]
pub struct Coupon {
    #[django(primary_key, max_length = 20)]
    pub code: String,
    #[django(ge = 1, le = 100, constrained)]
    pub percent_off: u8,
    pub starts: NaiveDate,
    pub ends: NaiveDate,
}

#[derive(DjangoModel, Clone, Serialize)]
#[django(mixins = ["shop.behaviour.OrderTotals"], ordering = ["-created"])]
#[django(index(fields = ["status", "-created"]))]
#[django(admin(date_hierarchy = "created", readonly_fields = ["total"]))]
#[django(check(name = "shipped_order_has_date", condition = status != OrderStatus::Shipped || shipped.is_some()))]
pub struct Order {
    pub id: i64,
    #[django(foreign_key = Customer, on_delete = "protect", related_name = "orders")]
    pub customer_id: Uuid,
    #[django(default = OrderStatus::Basket)]
    pub status: OrderStatus,
    #[django(foreign_key = Address, on_delete = "restrict")]
    pub ship_to_id: Option<i64>,
    #[django(on_delete = "protect")]
    pub coupon: Option<Coupon>,
    #[django(through = OrderLine, related_name = "orders")]
    pub products: Vec<Product>,
    pub shipped: Option<DateTime<Utc>>,
    #[django(flatten)]
    pub timestamps: Timestamps,
}

#[derive(DjangoModel, Clone, Serialize)]
#[django(unique(fields = ["order", "product"]))]
pub struct OrderLine {
    pub id: i64,
    #[django(foreign_key = Order, related_name = "lines")]
    pub order_id: i64,
    #[django(foreign_key = Product, on_delete = "protect")]
    pub product_id: i64,
    #[django(default = 1)]
    pub quantity: NonZeroU16,
    /// The product's price when the order was placed.
    pub unit_price: Money,
    #[django(generated = unit_price * quantity, max_digits = 15)]
    pub amount: Money,
}

#[derive(DjangoChoices, Clone, Serialize)]
#[django(rename_all = "snake_case")]
pub enum PaymentMethod {
    Card,
    BankTransfer,
    GiftCard,
}

#[derive(DjangoModel, Clone, Serialize)]
#[django(display = "reference", get_latest_by = "received")]
pub struct Payment {
    pub id: i64,
    #[django(one_to_one = Order, on_delete = "protect")]
    pub order_id: i64,
    pub method: PaymentMethod,
    pub amount: Money,
    /// The payment provider's name for the transaction.
    #[django(max_length = 64, unique)]
    pub reference: String,
    #[django(default = python("timezone.now", imports = ["from django.utils import timezone"]))]
    pub received: DateTime<Utc>,
}
