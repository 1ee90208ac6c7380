//! Dumps, judged by Pydantic where it has the same behaviour.

mod behaviour;
mod differential;
mod models;
