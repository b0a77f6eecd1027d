//! The Rust integration and property tests.

mod auto;
mod brought;
mod command;
mod degenerate;
mod display;
mod dual;
mod experiments;
mod explore;
mod faces;
mod floors;
mod formats;
mod golden;
mod greedy;
mod means;
mod model;
mod open_cases;
mod optimality;
mod options;
mod ordered;
mod reference;
mod spectral;
mod support;
mod synthetic;
mod tables;
mod verdict;
