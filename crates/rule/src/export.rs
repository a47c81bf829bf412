//! Puts a [`Rule`] behind the C ABI. The `unsafe` here rests on the host passing what [`abi::Rule`] promises.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::abi::{self, Position};
use crate::item::Item;
use crate::offer::Offer;
use crate::options::Options;
use crate::rule::Rule;

/// Makes a `cdylib` the plugin of one [`Rule`].
#[macro_export]
macro_rules! export_rule {
    ($rule:ty) => {
        const _: () = {
            #[unsafe(no_mangle)]
            extern "C" fn evenkeel_rule(_host_abi_version: u32) -> *const $crate::abi::Rule {
                $crate::describe::<$rule>()
            }
        };
    };
}

/// The rule as the ABI has it. It is never freed.
pub fn describe<R: Rule>() -> &'static abi::Rule {
    let keep = |text: &str| CString::new(text).unwrap_or_default().into_raw().cast_const();
    let option_names: Vec<_> = R::OPTIONS.iter().map(|name| keep(name)).chain([std::ptr::null()]).collect();
    Box::leak(Box::new(abi::Rule {
        size: size_of::<abi::Rule>(),
        abi_version: abi::ABI_VERSION,
        name: keep(R::NAME),
        description: keep(R::DESCRIPTION),
        option_names: option_names.leak().as_ptr(),
        create: Some(create::<R>),
        order: Some(order::<R>),
        place: Some(place::<R>),
        destroy: Some(destroy::<R>),
    }))
}

fn write(message: &mut abi::Message, text: &str) {
    let bytes = text.bytes().take(abi::MESSAGE_SIZE - 1).chain([0]);
    message.text.iter_mut().zip(bytes).for_each(|(slot, byte)| *slot = byte as c_char);
}

/// A panic that left an `extern "C"` function would abort the process.
fn guarded(message: &mut abi::Message, call: impl FnOnce(&mut abi::Message) -> i32) -> i32 {
    catch_unwind(AssertUnwindSafe(|| call(message))).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        write(message, &format!("it panicked: {}", cause.unwrap_or("no message")));
        abi::FAILED
    })
}

unsafe extern "C" fn create<R: Rule>(
    setup: *const abi::Setup,
    state: *mut *mut c_void,
    message: *mut abi::Message,
) -> i32 {
    let (options, state, message) = unsafe { (Options::read(&*setup), &mut *state, &mut *message) };
    guarded(message, |message| match R::new(&options) {
        Ok(rule) => {
            *state = Box::into_raw(Box::new(rule)).cast();
            abi::OK
        }
        Err(error) => {
            write(message, &error.to_string());
            abi::BAD_OPTION
        }
    })
}

unsafe extern "C" fn order<R: Rule>(
    state: *mut c_void,
    setup: *const abi::Setup,
    order: *mut usize,
    message: *mut abi::Message,
) -> i32 {
    let (rule, setup, message) = unsafe { (&mut *state.cast::<R>(), &*setup, &mut *message) };
    let all = unsafe { abi::slice(setup.items, setup.item_count) };
    let order = unsafe { std::slice::from_raw_parts_mut(order, setup.item_count) };
    guarded(message, |_| {
        let mut items: Vec<Item> = order.iter().map(|&index| Item(unsafe { &*all[index] })).collect();
        rule.order(&mut items);
        order.iter_mut().zip(items).for_each(|(slot, item)| *slot = item.index());
        abi::OK
    })
}

unsafe extern "C" fn place<R: Rule>(
    state: *mut c_void,
    offer: *const abi::Offer,
    position: *mut Position,
    message: *mut abi::Message,
) -> i32 {
    let (rule, offer) = unsafe { (&mut *state.cast::<R>(), Offer(&*offer)) };
    let (position, message) = unsafe { (&mut *position, &mut *message) };
    guarded(message, |_| {
        let Some(chosen) = rule.place(&offer) else { return abi::DECLINED };
        *position = chosen;
        abi::OK
    })
}

unsafe extern "C" fn destroy<R: Rule>(state: *mut c_void) {
    let rule = unsafe { Box::from_raw(state.cast::<R>()) };
    // The pass is over and its result stands; the panic hook has printed the message.
    drop(catch_unwind(AssertUnwindSafe(|| drop(rule))));
}
