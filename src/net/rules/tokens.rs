use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Name(String),
    /// In millionths.
    Number(i64),
    Compare(&'static [Ordering]),
    Plus,
    Minus,
    Times,
    Open,
    Close,
    And,
    Or,
    Not,
    UnclosedQuote,
    Stray,
}

const SYMBOLS: [(&str, Token); 15] = [
    ("<=", Token::Compare(&[Less, Equal])),
    (">=", Token::Compare(&[Greater, Equal])),
    ("==", Token::Compare(&[Equal])),
    ("!=", Token::Compare(&[Less, Greater])),
    ("≤", Token::Compare(&[Less, Equal])),
    ("≥", Token::Compare(&[Greater, Equal])),
    ("≠", Token::Compare(&[Less, Greater])),
    ("<", Token::Compare(&[Less])),
    (">", Token::Compare(&[Greater])),
    ("=", Token::Compare(&[Equal])),
    ("+", Token::Plus),
    ("-", Token::Minus),
    ("*", Token::Times),
    ("(", Token::Open),
    (")", Token::Close),
];

pub fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Never fails: what makes no sense becomes a token that the parser refuses.
pub fn tokenize(text: &str) -> Vec<(Token, Range<usize>)> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (token, length) = next_token(first, rest);
        let start = text.len() - rest.len();
        tokens.push((token, start..start + length));
        rest = rest[length..].trim_start();
    }
    tokens
}

/// Exact to six decimals, which a float is not for large numbers. Too large a number saturates.
fn millionths(digits: &str) -> Option<i64> {
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let kept = whole.bytes().chain(fraction.bytes().chain([b'0'; 6]).take(6));
    let rounding = i64::from(fraction.as_bytes().get(6) >= Some(&b'5'));
    let value = || kept.fold(0, |sum: i64, digit| sum.saturating_mul(10).saturating_add(i64::from(digit - b'0')));
    (digits != "." && !fraction.contains('.')).then(|| value().saturating_add(rounding))
}

fn next_token(first: char, rest: &str) -> (Token, usize) {
    let run = |belongs: fn(char) -> bool| &rest[..rest.find(|letter| !belongs(letter)).unwrap_or(rest.len())];
    if first == '"' {
        quoted(rest)
    } else if first.is_ascii_digit() || first == '.' {
        let digits = run(|letter| letter.is_ascii_digit() || letter == '.');
        (millionths(digits).map_or(Token::Stray, Token::Number), digits.len())
    } else if is_word_letter(first) {
        let word = run(is_word_letter);
        let token = match word {
            "and" => Token::And,
            "or" => Token::Or,
            "not" => Token::Not,
            _ => Token::Name(word.to_owned()),
        };
        (token, word.len())
    } else {
        let symbol = SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol));
        symbol.map_or((Token::Stray, first.len_utf8()), |(symbol, token)| (token.clone(), symbol.len()))
    }
}

fn quoted(rest: &str) -> (Token, usize) {
    let mut name = String::new();
    let mut letters = rest.char_indices().skip(1).peekable();
    while let Some((at, letter)) = letters.next() {
        match letter {
            '"' => return (Token::Name(name), at + 1),
            '\\' => name.push(letters.next_if(|(_, next)| matches!(next, '"' | '\\')).map_or('\\', |(_, next)| next)),
            _ => name.push(letter),
        }
    }
    (Token::UnclosedQuote, rest.len())
}
