//! Scripts as JSON that survives a JavaScript reader, whose numbers are exact only up to 2^53.

use super::examine::STORED_OPERATIONS;
use super::{Model, Script};
use crate::verdict::Error;
use serde_json::Value;

const MAX_EXACT: u64 = 1 << 53;

pub(super) fn to_json<M: Model>(script: &Script<M>) -> Value {
    let mut json = serde_json::to_value(script).expect("a script is plain data");
    map_leaves(&mut json, &|leaf| {
        leaf.as_u64().filter(|number| *number > MAX_EXACT).map(|number| number.to_string().into())
    });
    json
}

pub(super) fn from_json<M: Model>(json: &Value) -> Result<Script<M>, Error> {
    let mut json = json.clone();
    map_leaves(&mut json, &|leaf| leaf.as_str()?.parse::<u64>().ok().map(Value::from));
    let script: Script<M> =
        serde_json::from_value(json).map_err(|error| Error::Script(error.to_string()))?;
    if !(1..=2).contains(&script.instances) || script.ops.len() > STORED_OPERATIONS {
        return Err(Error::Script("it is larger than any that lemmark stores".into()));
    }
    if !M::accepts(&script.setup) || script.clone().lawful().ops != script.ops {
        return Err(Error::Script("it breaks a precondition of the task".into()));
    }
    Ok(script)
}

fn map_leaves(json: &mut Value, map: &dyn Fn(&Value) -> Option<Value>) {
    match json {
        Value::Array(items) => items.iter_mut().for_each(|item| map_leaves(item, map)),
        Value::Object(fields) => fields.values_mut().for_each(|field| map_leaves(field, map)),
        leaf => *leaf = map(leaf).unwrap_or_else(|| leaf.take()),
    }
}
