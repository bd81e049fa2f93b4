//! What longer programs need: tables, made symbols, the codes of a text, and caught errors.

use crate::algebra::collecting::Collect;
use crate::builtins::entry::{Builtin, Call, Takes, function};
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::syntax::Outcome;
use crate::value::Value;
use crate::value::table::Table;

pub const TABLE: &[Builtin] = &[
    function(
        "table",
        &[Takes::Any.named("pairs").optional()],
        table,
        "A map, empty or from a list of `[key, item]`. `T[k] := v` stores an item, `T[k]` reads it, and `k in T` tests \
         for a key. Two keys are the same if they print alike, modulus included.",
        &[("T := table(); T[x^2] := 5; T[1, 2] := 6; T", "table([[x^2, 5], [[1, 2], 6]])")],
    ),
    function(
        "keys",
        &[Takes::Any.named("T")],
        keys,
        "The keys of a table, in the order in which they came.",
        &[("keys(table([[3, a], [1, b]]))", "[3, 1]")],
    ),
    function(
        "symbol",
        &[Takes::Any.named("stem"), Takes::Count.named("i").repeated()],
        symbol,
        "The symbol with this stem and these indices.",
        &[("[symbol(\"x\", 3), symbol(\"a\", 1, 2)]", "[x3, a1_2]")],
    ),
    function(
        "char_codes",
        &[Takes::Any.named("text")],
        |call| Ok(Value::list(call.text(0)?.chars().map(|c| Expr::from(c as i64)))),
        "The Unicode numbers of the characters.",
        &[("char_codes(\"Az\")", "[65, 122]")],
    ),
    function(
        "from_codes",
        &[Takes::Plain.named("list")],
        from_codes,
        "The string with these Unicode numbers.",
        &[("from_codes([65, 122])", "\"Az\"")],
    ),
    function(
        "try",
        &[Takes::Any.named("E"), Takes::Any.named("fallback")],
        |call| Ok(call.value(0).clone()),
        "The value of `E`; after a `math` error, that of `fallback`, which is evaluated only then. If it is a \
         function, \
         it is given the message.",
        &[("try(1/0, inf)", "inf"), ("try(1/0, why -> why)", "\"division by zero\"")],
    ),
];

fn table(call: &mut Call) -> Outcome<Value> {
    let mut table = Table::default();
    for pair in if call.get(0).is_some() { call.list(0)? } else { &[] } {
        let Some([key, item]) = pair.as_list() else {
            return call.blame(0, Err(call.wrong(0, "a list of [key, item]")));
        };
        call.blame(0, table.insert(key.clone(), item.clone()))?;
    }
    Ok(Value::Table(table.into()))
}

fn keys(call: &mut Call) -> Outcome<Value> {
    let Value::Table(table) = call.value(0) else { return call.blame(0, Err(call.wrong(0, "a table"))) };
    Ok(Value::list(table.entries().iter().map(|[key, _]| key.clone())))
}

fn symbol(call: &mut Call) -> Outcome<Value> {
    let stem = call.text(0)?;
    let indices = (1..call.slots.len()).map(|index| call.count(index).map(|i| i.to_string())).collect_ok()?;
    let name = format!("{stem}{}", indices.join("_"));
    let is_name =
        crate::syntax::parse_plainly(&name, 0).is_ok_and(|node| node.as_name().is_some_and(|read| *read == *name));
    if !is_name || ["I", "pi", "inf", "true", "false"].contains(&&*name) {
        return call.blame(0, Err(error!(Name, "`{name}` cannot be the name of a symbol")));
    }
    if stem.chars().count() > 1 {
        call.context.declare_symbols(vec![name.as_str().into()])?;
    }
    Ok(Symbol::new(&name).expr().into())
}

fn from_codes(call: &mut Call) -> Outcome<Value> {
    let character = |code: &Expr| {
        let found = code.as_i64().and_then(|code| char::from_u32(code.try_into().ok()?));
        found.ok_or_else(|| error!(Math, "{code} is the number of no character"))
    };
    let characters = call.blame(0, call.exprs(0)?.iter().map(character).collect_ok())?;
    Ok(Value::Text(String::from_iter(characters).into()))
}
