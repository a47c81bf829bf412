use std::any::Any;
use std::ffi::{CString, c_char};
use std::rc::Rc;

use evenkeel_model::{JobSpec, OptionValue};
use evenkeel_rule::abi;

use crate::error::RuleError;
use crate::rule::Rule;

/// Keeps alive, at fixed addresses, what the ABI's structs point to.
#[derive(Default)]
pub(super) struct Arena(Vec<Rc<dyn Any>>);

impl Arena {
    pub(super) fn array<T: 'static>(&mut self, elements: Vec<T>) -> *const T {
        let start = elements.as_ptr();
        self.0.push(Rc::new(elements));
        start
    }

    /// An array of pointers to `elements`, which is how structs that may grow are listed.
    pub(super) fn pointers<T: 'static>(&mut self, elements: Vec<T>) -> *const *const T {
        let count = elements.len();
        let start = self.array(elements);
        self.array((0..count).map(|index| start.wrapping_add(index)).collect())
    }

    fn text(&mut self, text: &str) -> *const c_char {
        self.array(CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default().into_bytes_with_nul()).cast()
    }

    fn value(&mut self, name: *const c_char, value: &OptionValue) -> abi::Value {
        let (kind, integer, number, text, elements) = match value {
            OptionValue::Flag(flag) => (abi::VALUE_FLAG, i64::from(*flag), 0.0, "", &[][..]),
            OptionValue::Integer(integer) => (abi::VALUE_INTEGER, *integer, *integer as f64, "", &[][..]),
            OptionValue::Number(number) => (abi::VALUE_NUMBER, 0, *number, "", &[][..]),
            OptionValue::Text(text) => (abi::VALUE_TEXT, 0, 0.0, text.as_str(), &[][..]),
            OptionValue::List(elements) => (abi::VALUE_LIST, 0, 0.0, "", &elements[..]),
            _ => (u32::MAX, 0, 0.0, "", &[][..]),
        };
        let elements: Vec<abi::Value> = elements.iter().map(|element| self.value(name, element)).collect();
        let (element_count, elements, text) = (elements.len(), self.pointers(elements), self.text(text));
        abi::Value { size: size_of::<abi::Value>(), name, kind, integer, number, text, elements, element_count }
    }
}

/// A job, laid out for one rule.
pub struct Setup<'a> {
    pub(super) rule: &'a Rule,
    pub(super) job: &'a JobSpec,
    pub(super) raw: abi::Setup,
    pub(super) bin_names: Vec<*const c_char>,
    _arena: Arena,
}

impl<'a> Setup<'a> {
    /// Refuses options that the rule does not list.
    pub fn new(rule: &'a Rule, job: &'a JobSpec) -> Result<Self, RuleError> {
        if let Some(key) = job.solver.options.keys().find(|key| !rule.option_names().contains(key)) {
            let known = if rule.option_names().is_empty() { "none".to_owned() } else { rule.option_names().join(", ") };
            let cause = format!("it has no option {key:?}; it takes {known}");
            return Err(RuleError::BadOption { rule: rule.name().to_owned(), cause });
        }
        let mut arena = Arena::default();
        let options = job.solver.options.iter().map(|(key, value)| {
            let name = arena.text(key);
            arena.value(name, value)
        });
        let options = options.collect();
        let items = job.items.iter().enumerate().map(|(index, item)| abi::Item {
            size: size_of::<abi::Item>(),
            index,
            name: arena.text(&item.name),
            group: arena.text(item.group.as_deref().unwrap_or_default()),
            quantity: item.quantity,
            weight: item.weight,
            area: item.shape.area(),
        });
        let items = items.collect();
        let raw = abi::Setup {
            size: size_of::<abi::Setup>(),
            options: arena.pointers(options),
            option_count: job.solver.options.len(),
            items: arena.pointers(items),
            item_count: job.items.len(),
        };
        let bin_names = job.bins.iter().map(|bin| arena.text(&bin.name)).collect();
        Ok(Self { rule, job, raw, bin_names, _arena: arena })
    }
}
