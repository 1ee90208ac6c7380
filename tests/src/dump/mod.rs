//! Dumps, judged by Pydantic where it has the same behaviour.

mod behaviour;
mod differential;
mod excluded;
mod models;
