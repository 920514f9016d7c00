//! From a key on any layout to a chord of the table.

use super::table::ALL;

/// A key press, as a browser reports it.
#[derive(Clone, Copy, Default)]
pub struct KeyPress<'a> {
    /// What it types, or its name.
    pub key: &'a str,
    /// Where it is, by its place on a US keyboard.
    pub code: &'a str,
    pub has_mod: bool,
    pub alt: bool,
    pub shift: bool,
}

/// The last letter of the Latin scripts.
const LAST_LATIN: char = '\u{24f}';

impl KeyPress<'_> {
    /// What a key types decides, so that AZERTY and Dvorak keep their letters. In another script its place does.
    pub fn chord(self) -> String {
        let typed = self.with(if self.key == " " { "Space" } else { self.key });
        let letter = self.code.strip_prefix("Key");
        let is_foreign = self.key.chars().any(|letter| letter > LAST_LATIN);
        // Arabic layouts have signs where the capitals would be.
        let is_lost_capital = self.shift && letter.is_some() && !self.key.starts_with(char::is_alphabetic);
        if !is_foreign && (!is_lost_capital || ALL.iter().any(|command| command.keys.contains(&typed.as_str()))) {
            return typed;
        }
        match (self.code, self.shift) {
            ("Period", false) => self.with("."),
            ("Comma", false) => self.with(","),
            ("Slash", true) => self.with("?"),
            (code, _) => letter.or(code.strip_prefix("Digit")).map_or(typed, |place| self.with(place)),
        }
    }

    fn with(self, key: &str) -> String {
        let key = if key.chars().count() == 1 { key.to_ascii_uppercase() } else { key.to_owned() };
        // Which signs need Shift depends on the keyboard.
        let shift = self.shift && key.starts_with(char::is_alphabetic);
        let held = [(self.has_mod, "Mod+"), (self.alt, "Alt+"), (shift, "Shift+")];
        held.iter().filter(|(down, _)| *down).map(|(_, name)| *name).chain([key.as_str()]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shortcuts_work_on_any_layout() {
        for (layout, key, code, has_mod, shift, chord) in [
            ("US", "z", "KeyZ", true, false, "Mod+Z"),
            ("German", "z", "KeyY", true, false, "Mod+Z"),
            ("German", "ß", "Minus", false, false, "ß"),
            ("French", "?", "KeyM", false, true, "?"),
            ("Dvorak", ";", "KeyZ", true, false, "Mod+;"),
            ("Russian", "я", "KeyZ", true, false, "Mod+Z"),
            ("Russian", "ю", "Period", false, false, "."),
            ("Greek", "Ζ", "KeyZ", true, true, "Mod+Shift+Z"),
            ("Hebrew", "ת", "Comma", false, false, ","),
            ("Arabic", "لا", "KeyB", false, false, "B"),
            ("Arabic", "~", "KeyZ", true, true, "Mod+Shift+Z"),
            ("Arabic", "/", "KeyL", false, true, "Shift+L"),
            ("Arabic", "؟", "Slash", false, true, "?"),
            ("Persian", "۰", "Digit0", true, false, "Mod+0"),
        ] {
            assert_eq!(KeyPress { key, code, has_mod, shift, alt: false }.chord(), chord, "{layout}");
        }
    }
}
