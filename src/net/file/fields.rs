//! Typed access to a JSON object that notes each problem and carries on, so that all are reported at once.

use serde_json::{Map, Value};

use crate::net::{Point, excerpt, limits, nearest};

/// Further out, a canvas can no longer tell neighbouring pixels apart.
const FARTHEST: f64 = 1e9;
const MOST_WARNINGS: usize = 50;

#[derive(Default)]
pub struct Findings {
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
}

pub struct Fields<'a> {
    pub map: &'a Map<String, Value>,
    /// Names the element in messages. Lazy, since most elements have nothing wrong.
    pub owner: &'a dyn Fn() -> String,
    pub findings: &'a mut Findings,
}

impl<'a> Fields<'a> {
    pub fn problem(&mut self, text: &str) {
        self.findings.problems.push(format!("{}: {text}.", (self.owner)()));
    }

    pub fn warning(&mut self, text: &dyn Fn() -> String) {
        match self.findings.warnings.len() {
            ..MOST_WARNINGS => self.findings.warnings.push(format!("{}: {}", (self.owner)(), text())),
            MOST_WARNINGS => self.findings.warnings.push("Further warnings are left out.".into()),
            _ => {}
        }
    }

    pub fn expect_keys(&mut self, known: &[&str]) {
        for key in self.map.keys().filter(|key| !known.contains(&key.as_str())) {
            self.warning(&|| {
                let near = nearest(key, known.iter().copied()).unwrap_or_default().0;
                format!("the unknown key “{}” is ignored. The nearest known key is “{near}”.", excerpt(key))
            });
        }
    }

    /// `None` if the key is missing, null or wrong.
    pub fn get<T>(&mut self, key: &str, wanted: &str, convert: fn(&'a Value) -> Option<T>) -> Option<T> {
        let value = self.map.get(key).filter(|value| !value.is_null())?;
        let converted = convert(value);
        if converted.is_none() {
            self.wrong(key, wanted, value);
        }
        converted
    }

    fn wrong(&mut self, key: &str, wanted: &str, value: &Value) {
        self.problem(&format!("“{key}” must be {wanted}, not {}", excerpt(&value.to_string())));
    }

    pub fn text(&mut self, key: &str) -> Option<String> {
        self.get(key, "text in double quotes", Value::as_str).map(str::to_owned)
    }

    pub fn required_text(&mut self, key: &str) -> Option<String> {
        if self.map.get(key).is_none_or(Value::is_null) {
            self.problem(&format!("“{key}” is missing"));
        }
        self.text(key)
    }

    pub fn number(&mut self, key: &str) -> Option<f64> {
        self.get(key, "a number", Value::as_f64)
    }

    pub fn count(&mut self, key: &str) -> Option<u32> {
        let whole = |value: &Value| value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0);
        let count = self.get(key, "a whole number, 0 or more", whole)?;
        if count > f64::from(limits::TOKENS) {
            self.problem(&format!("“{key}” is over the limit of 1,000,000,000"));
            return None;
        }
        Some(count as u32)
    }

    pub fn list(&mut self, key: &str) -> &'a [Value] {
        self.get(key, "a list in [ ]", Value::as_array).map_or(&[], Vec::as_slice)
    }

    pub fn texts(&mut self, key: &str) -> Vec<String> {
        let texts = |value: &Value| value.as_array()?.iter().map(|item| item.as_str().map(str::to_owned)).collect();
        self.get(key, "a list of texts", texts).unwrap_or_default()
    }

    pub fn position(&mut self) -> Option<Point> {
        let [x, y] = ["x", "y"].map(|key| self.get(key, "a number within ±1,000,000,000", coordinate));
        if x.is_some() != y.is_some() {
            self.warning(&|| "a position needs both “x” and “y”, so it is laid out.".into());
        }
        Some(Point::new(x?, y?))
    }

    pub fn point(&mut self, key: &str) -> Option<Point> {
        self.get(key, "a pair [x, y]", pair)
    }

    pub fn points(&mut self, key: &str) -> Vec<Point> {
        self.get(key, "a list of pairs [x, y]", |value| value.as_array()?.iter().map(pair).collect())
            .unwrap_or_default()
    }
}

fn coordinate(value: &Value) -> Option<f64> {
    value.as_f64().filter(|number| number.abs() <= FARTHEST)
}

fn pair(value: &Value) -> Option<Point> {
    let [x, y] = value.as_array()?.as_slice() else { return None };
    Some(Point::new(coordinate(x)?, coordinate(y)?))
}
