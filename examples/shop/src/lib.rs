//! The schema of a small shop. Building this crate writes `backend/shop/models.py`.

pub mod catalog;
pub mod common;
pub mod customers;
pub mod orders;
pub mod reviews;
