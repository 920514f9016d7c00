use super::*;
use crate::net::Place;

fn net() -> Net {
    Net { places: ["a", "b", "raw parts", "or"].map(Place::new).into(), ..Net::default() }
}

#[test]
fn evaluates_sums_comparisons_and_logic() {
    let expectations = [
        ("a + 2*b <= 5", true),
        ("a + b*2 < 5", false),
        ("a = 1 and b == 2 and a != b", true),
        ("not (a > 0 and b > 0)", false),
        ("a > 0 or b > 5 and a > 5", true),
        ("(a + b) - (b - a) >= 2", true),
        ("((a + b) > 3 or not b < 2)", true),
        ("0.1*a + 0.1*b == 0.3", true),
        ("100000000000.000001*a > 100000000000 and .9999995 == 1. and 0.0000004 == 0", true),
        ("-a + -1*b == -3", true),
        (r#""raw parts" + "or" ≥ 8"#, false),
    ];
    for (text, holds) in expectations {
        assert_eq!(Rule::parse(text, &net()).unwrap().holds(&[1, 2, 3, 4]), holds, "{text}");
    }
}

#[test]
fn errors_say_what_to_mend() {
    let expectations = [
        ("", "it ends where a place or a number should follow."),
        ("a + b", "it ends where a comparison such as <= or == should follow."),
        ("raw parts < 2", "there is no place “raw”. Did you mean \"raw parts\"?"),
        ("0 < a < 2", "expected “and”, “or” or the end, but found “<”."),
        ("(a < 2", "it ends where “)” should follow."),
        ("\"a < 2", "a double quote is not closed."),
        ("a < 99999999999999999999", "a number is over the limit of 1,000,000,000,000."),
    ];
    for (text, message) in expectations {
        assert_eq!(Rule::parse(text, &net()).unwrap_err().message, message);
    }
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| Rule::parse(&format!("{}a > 0{}", "(".repeat(depth), ")".repeat(depth)), &net());
    assert!(nested(100).is_ok());
    assert!(nested(100_000).unwrap_err().message.contains("limit of 100"));
    assert!(Rule::parse(&"not ".repeat(100_000), &net()).unwrap_err().message.contains("limit of 100"));
}

#[test]
fn renaming_keeps_the_meaning_whatever_the_new_id() {
    for id in ["x", "and", "two words", "a\"b\\", "3", "机器", " x", "\"a\""] {
        let renamed = rename("not\"a\"+ab>2*a", "a", id);
        let net = Net { places: [id, "ab"].map(Place::new).into(), ..Net::default() };
        assert_eq!(Rule::parse(&renamed, &net).unwrap().places(), [0, 1, 0], "{renamed}");
        assert!(mentions(&renamed, id) && !mentions(&renamed, "a"));
    }
}
