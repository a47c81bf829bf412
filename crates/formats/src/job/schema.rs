//! Generates `job.schema.json` from the tables. Run the tests with `UPDATE_SCHEMA=1` to write it.

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::Value;

use super::tables::JobTable;
use super::values::{Label, Length, LengthUnit, Pair, Stacking, Turns, WeightUnit};
use crate::units::Dimension;

macro_rules! describe {
    ($value:ident, $schema:tt) => {
        impl JsonSchema for $value {
            fn schema_name() -> Cow<'static, str> {
                stringify!($value).into()
            }
            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!($schema)
            }
        }
    };
}

describe!(Pair, { "type": "array", "items": { "type": "number" }, "minItems": 2, "maxItems": 2 });
describe!(Length, { "anyOf": [{ "type": "number" }, { "const": "open" }] });
describe!(Turns, { "anyOf": [{ "type": "array", "items": { "type": "number" }, "minItems": 1 }, { "const": "any" }] });
describe!(Stacking, { "anyOf": [{ "type": "boolean" }, { "type": "string" }] });
describe!(Label, { "anyOf": [{ "type": "string" }, { "type": "integer" }] });
describe!(LengthUnit, { "type": "string", "examples": Dimension::Length.symbols() });
describe!(WeightUnit, { "type": "string", "examples": Dimension::Weight.symbols() });

/// TOML has no null, and editors know nothing of Rust's number types.
fn suit_toml(schema: &mut Schema) {
    if schema.get("format").is_some_and(Value::is_string) {
        schema.remove("format");
    }
    if let Some(Value::Array(types)) = schema.get("type") {
        schema.insert("type".to_owned(), types[0].clone());
    }
    if let Some(Value::Array(choices)) = schema.get("anyOf")
        && let [Value::Object(only), null] = &choices.clone()[..]
        && null["type"] == "null"
    {
        schema.remove("anyOf");
        schema.ensure_object().extend(only.clone());
    }
}

#[test]
fn the_stored_schema_is_that_of_the_tables() {
    let settings = SchemaSettings::draft07().with(|settings| settings.inline_subschemas = true);
    let schema =
        settings.with_transform(RecursiveTransform(suit_toml)).into_generator().into_root_schema_for::<JobTable>();
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        let text = serde_json::to_string_pretty(&schema).unwrap() + "\n";
        return std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/job.schema.json"), text).unwrap();
    }
    let stored: Value = serde_json::from_str(include_str!("../../job.schema.json")).unwrap();
    assert!(stored == schema.to_value(), "job.schema.json is out of date: run this test with UPDATE_SCHEMA=1");
}
