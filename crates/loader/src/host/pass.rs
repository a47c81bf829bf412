//! Calls a rule, and checks all that it returns. The `unsafe` here rests on the rule keeping to the ABI.

#![allow(unsafe_code)]

use std::ffi::c_void;

use evenkeel_rule::{Position, abi};
use evenkeel_supervisor::{Call, Watch};

use super::offer::{self, Answerer, Poses, Queries};
use super::setup::Setup;
use crate::error::RuleError;
use crate::rule::{Origin, Rule, one_line};

/// One pass of a rule over the cargo.
pub struct Pass<'a> {
    setup: &'a Setup<'a>,
    state: *mut c_void,
    message: abi::Message,
    watch: Watch,
}

impl<'a> Pass<'a> {
    /// Lets the rule read its options.
    pub fn start(setup: &'a Setup<'a>) -> Result<Self, RuleError> {
        let (mut state, mut message) = (std::ptr::null_mut(), abi::Message { text: [0; abi::MESSAGE_SIZE] });
        let watch = setup.rule.watch();
        let status = setup.rule.raw.create.map_or(abi::OK, |create| {
            watch.call(Call::Create, || unsafe { create(&setup.raw, &mut state, &mut message) })
        });
        let rule = || setup.rule.name().to_owned();
        match status {
            abi::OK => Ok(Self { setup, state, message, watch }),
            abi::BAD_OPTION => Err(RuleError::BadOption { rule: rule(), cause: cause(&mut message, "create", status) }),
            _ => Err(failure(setup.rule, cause(&mut message, "create", status))),
        }
    }

    /// Lets the rule sort `order`, which holds each item's index once.
    pub fn order(&mut self, order: &mut [usize]) -> Result<(), RuleError> {
        let Some(sort) = self.setup.rule.raw.order else { return Ok(()) };
        let items = &self.setup.job.items;
        assert_eq!(order.len(), items.len());
        let status = self
            .watch
            .call(Call::Order, || unsafe { sort(self.state, &self.setup.raw, order.as_mut_ptr(), &mut self.message) });
        if status != abi::OK {
            let cause = cause(&mut self.message, "order", status);
            return Err(self.failure(cause));
        }
        let mut seen = vec![false; items.len()];
        for &index in &*order {
            let problem = match seen.get_mut(index).map(|seen| std::mem::replace(seen, true)) {
                Some(false) => continue,
                Some(true) => format!("it lists {:?} twice", items[index].name),
                None => format!("it lists index {index}, but the last is {}", items.len() - 1),
            };
            return Err(self.failure(format!("its order of the items is invalid: {problem}")));
        }
        Ok(())
    }

    /// Offers a copy of `item` in a bin of type `bin_type`, whose `name` is filled in here. A position is free.
    pub fn place(
        &mut self,
        (bin_type, mut bin): (usize, abi::Bin),
        (item, poses): (usize, &Poses),
        queries: &mut dyn Queries,
    ) -> Result<Option<Position>, RuleError> {
        let Some(place) = self.setup.rule.raw.place else { return Ok(None) };
        let name = &self.setup.job.items[item].name;
        bin.name = self.setup.bin_names[bin_type];
        let mut answerer = Answerer { queries, pose_count: poses.count, runs: Vec::new(), misuse: None };
        let offer = abi::Offer {
            size: size_of::<abi::Offer>(),
            bin: &bin,
            item: unsafe { *self.setup.raw.items.add(item) },
            poses: poses.start,
            pose_count: poses.count,
            kernel: (&raw mut answerer).cast(),
            first_fit: offer::first_fit,
            is_free: offer::is_free,
            free_positions: offer::free_positions,
        };
        let mut position = Position::default();
        self.message.text[0] = 0;
        self.watch.offer(item, name, bin.item_count);
        let status =
            self.watch.call(Call::Place, || unsafe { place(self.state, &offer, &mut position, &mut self.message) });

        let Position { column, row, pose } = position;
        let problem = match (answerer.misuse, status) {
            (Some(misuse), _) => misuse,
            (None, abi::DECLINED) => return Ok(None),
            (None, abi::OK) if pose >= poses.count => {
                format!("it chose pose {pose}, but the last is {}", poses.count - 1)
            }
            (None, abi::OK) if answerer.queries.is_free(position) => return Ok(Some(position)),
            (None, abi::OK) => {
                let mask = unsafe { &**poses.start.add(pose as usize) };
                let is_inside =
                    column <= bin.columns.saturating_sub(mask.columns) && row <= bin.rows.saturating_sub(mask.rows);
                let fault = if is_inside { "is occupied" } else { "is outside the bin" };
                format!("it chose column {column}, row {row}, which {fault}")
            }
            (None, _) => cause(&mut self.message, "place", status),
        };
        Err(self.failure(format!("{problem} (while placing {name:?})")))
    }

    fn failure(&self, cause: String) -> RuleError {
        failure(self.setup.rule, cause)
    }
}

fn failure(rule: &Rule, cause: String) -> RuleError {
    let cause = match rule.origin() {
        Origin::BuiltIn => cause,
        Origin::Library(file) => format!("{cause}; its file is {}", file.display()),
    };
    RuleError::Failed { rule: rule.name().to_owned(), cause }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        if let Some(destroy) = self.setup.rule.raw.destroy {
            self.watch.call(Call::Destroy, || unsafe { destroy(self.state) });
        }
    }
}

fn cause(message: &mut abi::Message, call: &str, status: i32) -> String {
    message.text[abi::MESSAGE_SIZE - 1] = 0;
    let text = unsafe { one_line(message.text.as_ptr()) };
    if text.is_empty() { format!("{call} returned status {status}, with no message") } else { text }
}
