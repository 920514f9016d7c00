//! The places that a rule names, found and rewritten in its text.

use std::ops::Range;

use super::tokens::{self, Token, tokenize};
use crate::net::Time;

/// An id as it must be written in a rule.
pub fn quote(id: &str) -> String {
    match tokenize(id).as_slice() {
        [(Token::Name(name), _)] if name == id => id.to_owned(),
        _ => format!("\"{}\"", id.replace('\\', "\\\\").replace('"', "\\\"")),
    }
}

/// The ids in a rule, even a broken one.
pub fn names(text: &str) -> impl Iterator<Item = String> {
    tokenize(text).into_iter().filter_map(|(token, _)| if let Token::Name(name) = token { Some(name) } else { None })
}

pub fn mentions(text: &str, id: &str) -> bool {
    names(text).any(|name| name == id)
}

/// The bytes of the name that is being typed at `caret`, if a place can stand there.
pub fn name_at(text: &str, caret: usize) -> Option<Range<usize>> {
    let tokens = tokenize(text);
    let at = tokens.iter().position(|(_, span)| span.start < caret && caret <= span.end)?;
    let follows_term = matches!(tokens[..at].last(), Some((Token::Name(_) | Token::Number(_) | Token::Close, _)));
    match &tokens[at] {
        (Token::Name(_), span) if !follows_term => Some(span.clone()),
        (Token::UnclosedQuote, span) => Some(span.start..caret),
        _ => None,
    }
}

/// Replaces one place's id and leaves the rest as it was typed.
pub fn rename(text: &str, old: &str, new: &str) -> String {
    let mut renamed = text.to_owned();
    for (token, span) in tokenize(text).into_iter().rev() {
        if matches!(token, Token::Name(name) if name == old) {
            // A quoted id may touch its neighbour; a plain word would merge with it.
            let gap = |next: Option<char>| if next.is_some_and(tokens::is_word_letter) { " " } else { "" };
            let (before, after) = (gap(text[..span.start].chars().last()), gap(text[span.end..].chars().next()));
            renamed.replace_range(span, &format!("{before}{}{after}", quote(new)));
        }
    }
    renamed
}

/// Makes each term count other places too. `others` gives them for a place, each with the tokens that one of its own
/// stands for.
pub fn count_also<'a>(text: &str, others: &dyn Fn(&str) -> &'a [(String, u32)]) -> String {
    const ONE: i64 = 1_000_000;
    let (tokens, mut widened) = (tokenize(text), text.to_owned());
    for (at, (token, name)) in tokens.iter().enumerate().rev() {
        let Token::Name(id) = token else { continue };
        let (factor, term) = match (&tokens[..at], &tokens[at + 1..]) {
            ([.., (Token::Number(factor), first), (Token::Times, _)], _) => (*factor, first.start..name.end),
            (_, [(Token::Times, _), (Token::Number(factor), last), ..]) => (*factor, name.start..last.end),
            _ => (ONE, name.clone()),
        };
        let added = others(id).iter().map(|(other, each)| match factor.saturating_mul((*each).into()) {
            ONE => format!(" + {}", quote(other)),
            factor => format!(" + {}*{}", Time(factor), quote(other)),
        });
        let added: String = added.collect();
        if !added.is_empty() && widened.get(term.clone()) == text.get(term.clone()) {
            widened.replace_range(term.clone(), &format!("({}{added})", &text[term]));
        }
    }
    widened
}
