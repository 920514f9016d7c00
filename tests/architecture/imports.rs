//! Which module uses which, read from the text: paths in macros count, and code for tests does not.

use std::collections::BTreeMap;

/// The names from the crate's root down to a file.
pub type Module = Vec<String>;

pub struct Crate(BTreeMap<Module, Mentions>);

#[derive(Default)]
struct Mentions {
    /// From the crate's root. A path into another crate reads as one to an item of this file.
    paths: Vec<Vec<String>>,
    /// What each name that `use` brings in stands for.
    names: BTreeMap<String, Vec<String>>,
}

impl Crate {
    pub fn read<'a>(files: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let module = |path: &str| -> Module {
            let names = path.trim_end_matches(".rs").split('/');
            names.filter(|name| !["mod", "lib"].contains(name)).map(String::from).collect()
        };
        let files = files.map(|(path, text)| (module(path), text));
        let kept = files.filter(|(module, _)| !module.iter().any(|name| name == "tests"));
        Self(kept.map(|(module, text)| (module.clone(), mentions(&module, &tokens(text)))).collect())
    }

    pub fn imports(&self) -> Vec<(Module, Module)> {
        let all = self.0.iter().flat_map(|(from, file)| file.paths.iter().map(move |path| (from, path)));
        all.map(|(from, path)| (from.clone(), self.home(path))).collect()
    }

    /// The file that defines what the path names, through any re-exports.
    fn home(&self, path: &[String]) -> Module {
        let depth = (0..=path.len()).rev().find(|&depth| self.0.contains_key(&path[..depth])).unwrap_or(0);
        let (module, rest) = path.split_at(depth);
        match rest.first().and_then(|name| self.0[module].names.get(name)) {
            Some(source) if !source.starts_with(&path[..=depth]) => self.home(&[source, &rest[1..]].concat()),
            _ => module.to_vec(),
        }
    }
}

fn mentions(module: &Module, tokens: &[&str]) -> Mentions {
    let (mut found, mut at, mut depth) = (Mentions::default(), 0, 0);
    // The modules written out in this file that are open here, each with the depth of braces outside it.
    let mut inner: Vec<(&str, usize)> = Vec::new();
    while at < tokens.len() {
        match tokens[at..] {
            ["#", "[", "cfg", "(", "test", ")", "]", ..] => at = end_of_item(tokens, at),
            ["pub", "(", "in", ..] => at += tokens[at..].iter().position(|&token| token == ")").unwrap(),
            ["mod", name, "{", ..] => inner.push((name, depth)),
            ["{", ..] => depth += 1,
            ["}", ..] => {
                depth -= 1;
                inner.pop_if(|open| open.1 == depth);
            }
            [head, "::", ..] if is_word(head) => {
                let here = module.iter().cloned().chain(inner.iter().map(|open| open.0.to_owned())).collect();
                at = read_tree(tokens, at, here, tokens[..at].last() == Some(&"use"), &mut found) - 1;
            }
            _ => {}
        }
        at += 1;
    }
    found
}

/// Reads a path, or a `use` with nested groups, and gives the position after it.
fn read_tree(tokens: &[&str], mut at: usize, mut path: Vec<String>, is_use: bool, found: &mut Mentions) -> usize {
    loop {
        match tokens[at] {
            "{" => {
                while tokens[at] != "}" && tokens[at + 1] != "}" {
                    at = read_tree(tokens, at + 1, path.clone(), is_use, found);
                }
                return at + if tokens[at] == "}" { 1 } else { 2 };
            }
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            name => path.push(name.into()),
        }
        at += 1;
        if !matches!(tokens[at..], ["::", next, ..] if next != "<") {
            break;
        }
        at += 1;
    }
    let is_renamed = is_use && tokens[at] == "as";
    if is_use {
        let name = if is_renamed { Some(tokens[at + 1].into()) } else { path.last().cloned() };
        found.names.extend(name.map(|name| (name, path.clone())));
    }
    // What a macro will put after `$` cannot be read here.
    found.paths.extend((tokens[at - 1] != "$").then_some(path));
    at + 2 * usize::from(is_renamed)
}

/// The position of the `;`, `,` or `}` that ends the item.
fn end_of_item(tokens: &[&str], start: usize) -> usize {
    let mut depth = 0;
    let ends = |&token: &&str| {
        depth += i32::from(matches!(token, "{" | "(" | "[")) - i32::from(matches!(token, "}" | ")" | "]"));
        depth == 0 && matches!(token, ";" | "," | "}")
    };
    start + tokens[start..].iter().position(ends).unwrap()
}

fn is_word(token: &str) -> bool {
    token.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
}

/// Words, `::` and single signs, without comments and literals.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let through = |from: usize, end: &str| text[from..].find(end).map_or(text.len(), |at| from + at + end.len());
        let after_r = text.strip_prefix("br").or(text.strip_prefix('r')).unwrap_or("");
        let opened = after_r.trim_start_matches('#');
        let (length, is_kept) = match first {
            '/' if text.starts_with("//") => (through(0, "\n"), false),
            '/' if text.starts_with("/*") => (through(0, "*/"), false),
            _ if opened.starts_with('"') => {
                let end = format!("\"{}", &after_r[..after_r.len() - opened.len()]);
                (through(text.len() - opened.len() + 1, &end), false)
            }
            '"' => {
                let mut is_escaped = true;
                let closes = |letter| {
                    !std::mem::take(&mut is_escaped) && {
                        is_escaped = letter == '\\';
                        letter == '"'
                    }
                };
                (text.find(closes).unwrap() + 1, false)
            }
            '\'' if text.starts_with("'\\") => (through(3, "'"), false),
            '\'' if text.chars().nth(2) == Some('\'') => (through(1, "'"), false),
            ':' if text.starts_with("::") => (2, true),
            _ => {
                let word = text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(text.len());
                (word.max(first.len_utf8()), !first.is_whitespace())
            }
        };
        tokens.extend(is_kept.then(|| &text[..length]));
        text = &text[length..];
    }
    tokens
}
