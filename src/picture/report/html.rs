use crate::picture::Picture;
use crate::picture::svg::escape;

/// HTML under construction. Every method but `markup` escapes what it is given.
pub struct Html {
    pub text: String,
    write_svg: fn(&Picture) -> String,
}

impl Html {
    pub fn new(write_svg: fn(&Picture) -> String) -> Self {
        Self { text: String::new(), write_svg }
    }

    pub fn markup(&mut self, markup: &'static str) {
        self.text += markup;
    }

    pub fn element(&mut self, tag: &'static str, text: &str) {
        self.text += &format!("<{tag}>{}</{tag}>\n", escape(text));
    }

    pub fn warning(&mut self, text: &str) {
        self.text += &format!("<p class=\"card warning\">{}</p>\n", escape(text));
    }

    pub fn list(&mut self, items: &[String]) {
        self.markup("<ul>\n");
        items.iter().for_each(|item| self.element("li", item));
        self.markup("</ul>\n");
    }

    /// Figures in columns. The first row and the first column are headings.
    pub fn table(&mut self, rows: &[Vec<String>]) {
        self.rows(rows, 1);
    }

    /// A table whose first `texts` columns hold words, and the others numbers.
    pub fn listing(&mut self, headings: &[&str], texts: usize, mut rows: Vec<Vec<String>>) {
        rows.insert(0, headings.iter().map(|&heading| heading.into()).collect());
        self.rows(&rows, texts);
    }

    fn rows(&mut self, rows: &[Vec<String>], texts: usize) {
        self.markup("<table class=\"figures\">\n");
        for (number, row) in rows.iter().enumerate() {
            self.markup(if number == 0 { "<thead><tr>" } else { "<tr>" });
            for (column, cell) in row.iter().enumerate() {
                let tag = if number == 0 || column == 0 { "th" } else { "td" };
                let class = if (1..texts).contains(&column) { " class=\"words\"" } else { "" };
                self.text += &format!("<{tag}{class}>{}</{tag}>\n", escape(cell));
            }
            self.markup(if number == 0 { "</tr></thead>\n" } else { "</tr>\n" });
        }
        self.markup("</table>\n");
    }

    pub fn figure(&mut self, caption: &str, picture: &Picture) {
        self.markup("<figure>");
        if !caption.is_empty() {
            self.element("figcaption", caption);
        }
        self.text += &(self.write_svg)(picture);
        self.markup("</figure>\n");
    }
}
