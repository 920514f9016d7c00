//! The little markup of a lesson's text. Everything else in it is plain text.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    Plain(&'a str),
    /// `{makespan}`
    Figure(&'a str),
    /// A node's id between backticks.
    Node(&'a str),
    /// `*marking*`: a term that the page explains, or else a word to stress.
    Term(&'a str),
}

pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut plain_from) = (Vec::new(), 0);
    for (at, _) in text.match_indices(['{', '`', '*']) {
        if at >= plain_from
            && let Some((piece, length)) = marked(&text[at..], text[..at].ends_with(char::is_alphanumeric))
        {
            pieces.extend([Piece::Plain(&text[plain_from..at]), piece]);
            plain_from = at + length;
        }
    }
    pieces.push(Piece::Plain(&text[plain_from..]));
    pieces.retain(|piece| *piece != Piece::Plain(""));
    pieces
}

/// The piece that `text` opens with, and its length. A star in a product such as `2*raw` opens none.
fn marked(text: &str, within_word: bool) -> Option<(Piece<'_>, usize)> {
    let (opening, rest) = text.split_at(1);
    let end = rest
        .find(|letter: char| if opening == "{" { !letter.is_ascii_lowercase() } else { opening.starts_with(letter) })?;
    let inner = &rest[..end];
    let piece = match opening {
        _ if inner.is_empty() || inner.contains('\n') => return None,
        "{" if rest[end..].starts_with('}') => Piece::Figure(inner),
        "`" => Piece::Node(inner),
        "*" if !within_word && inner.trim() == inner => Piece::Term(inner),
        _ => return None,
    };
    Some((piece, end + 2))
}

/// The text with each mention of one node changed to another.
pub fn rename(text: &str, old: &str, new: &str) -> String {
    let write = |piece| match piece {
        Piece::Plain(plain) => plain.to_owned(),
        Piece::Figure(key) => format!("{{{key}}}"),
        Piece::Term(term) => format!("*{term}*"),
        Piece::Node(id) if id != old => format!("`{id}`"),
        // Such an id cannot be marked up, but it can still be read.
        Piece::Node(_) if new.contains(['`', '\n']) => new.replace('`', "'"),
        Piece::Node(_) => format!("`{new}`"),
    };
    pieces(text).into_iter().map(write).collect()
}
