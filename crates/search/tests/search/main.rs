//! The search on small invented jobs whose best plan is known.

mod invented;
mod limits;
mod optima;
mod racing;
mod stowing;
