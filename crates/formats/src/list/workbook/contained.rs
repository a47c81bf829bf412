//! calamine panics on some damaged records of a workbook. Here that becomes an error like any other.

use std::cell::Cell;
use std::panic::{UnwindSafe, catch_unwind, set_hook, take_hook};
use std::sync::Once;

use super::sheet::damaged;
use crate::error::Result;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// What `read` gives, or an error if it panics, which is not printed. Panics elsewhere go to the hook as before.
pub(super) fn contained<T>(read: impl FnOnce() -> T + UnwindSafe) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = take_hook();
        set_hook(Box::new(move |panic| {
            if !IS_CONTAINED.get() {
                earlier(panic);
            }
        }));
    });
    IS_CONTAINED.set(true);
    let result = catch_unwind(read);
    IS_CONTAINED.set(false);
    result.map_err(|_| damaged("a record is malformed"))
}
