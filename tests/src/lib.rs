//! Every integration test, in one binary, so that the workspace is linked once.

#![cfg(test)]
#![allow(dead_code, reason = "the models here are derived from, and never constructed")]

mod support;
