//! Reads a request's values into types, and names the field when one does not fit.

use rubrica_evidence::{Invalid, json, values::lenient_integer};
use serde::{Deserialize, Deserializer, de, de::DeserializeOwned};
use serde_json::{Map, Value};
use utoipa::ToSchema;

use crate::{ApiError, Code, error::Extra};

pub const MAX_BODY_BYTES: usize = 256 * 1024;

/// A whole number, given as a JSON number or as text.
#[derive(Debug, Clone, Copy, Deserialize, ToSchema)]
pub struct Integer(#[serde(deserialize_with = "lenient_integer")] pub u64);

/// A yes or no in a query.
#[derive(Debug, Clone, Copy, Default)]
pub struct Flag(pub bool);

impl<'de> Deserialize<'de> for Flag {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match &*String::deserialize(deserializer)?.trim().to_ascii_lowercase() {
            "true" | "1" => Ok(Self(true)),
            "false" | "0" => Ok(Self(false)),
            _ => Err(de::Error::custom(Invalid::NotBoolean)),
        }
    }
}

/// The size of a page.
#[derive(Debug, Clone, Copy)]
pub struct Limit(pub usize);

impl Default for Limit {
    fn default() -> Self {
        Self(20)
    }
}

impl<'de> Deserialize<'de> for Limit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match lenient_integer(deserializer) {
            Ok(limit @ 1..=100) => Ok(Self(limit as usize)),
            _ => Err(de::Error::custom(Invalid::PageLimit)),
        }
    }
}

/// An empty body counts as `{}`.
pub(crate) fn body_value(bytes: &[u8]) -> Result<Value, ApiError> {
    if bytes.trim_ascii().is_empty() {
        return Ok(Map::new().into());
    }
    json::parse(bytes).map_err(|error| {
        let details = Some(serde_json::json!({ "reason": error.to_string() }));
        let extra = Extra::Field { field: "body".into(), problem: Invalid::NotJson, details };
        ApiError { code: Code::InvalidInput, extra }
    })
}

/// Text values by name, as a path or a query has them. An empty one counts as absent.
pub(crate) fn from_pairs<T: DeserializeOwned>(
    pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
) -> Result<T, ApiError> {
    let pairs = pairs.into_iter().map(|(name, value)| (name.into(), Value::String(value.into())));
    from_value(Value::Object(pairs.filter(|(_, value)| value != "").collect()))
}

pub(crate) fn from_value<T: DeserializeOwned>(mut value: Value) -> Result<T, ApiError> {
    if !value.is_object() {
        return Err(ApiError::field("body", Invalid::NotObject));
    }
    drop_nulls(&mut value);
    serde_path_to_error::deserialize(value).map_err(|error| {
        let (path, message) = (error.path().to_string(), error.inner().to_string());
        match message.strip_prefix("missing field `").and_then(|rest| rest.strip_suffix('`')) {
            Some(name) if path == "." => ApiError::field(name, Invalid::Required),
            Some(name) => ApiError::field(format!("{path}.{name}"), Invalid::Required),
            None => ApiError::field(path, problem(&message)),
        }
    })
}

/// Clients send `null` for what they do not have, so it means the same as leaving a field out.
fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}

/// Our own types fail with the name of an [`Invalid`]; serde's own failures end in what it expected.
fn problem(message: &str) -> Invalid {
    serde_json::from_value(message.into()).unwrap_or_else(|_| match message.rsplit("expected ").next() {
        _ if message.starts_with("unknown field") => Invalid::UnknownField,
        _ if message.starts_with("unknown variant") => Invalid::Kind,
        Some("u64" | "u32") => Invalid::NotInteger,
        Some("a string") => Invalid::NotText,
        Some("a boolean") => Invalid::NotBoolean,
        Some("a sequence") => Invalid::NotList,
        _ => Invalid::NotObject,
    })
}
