//! Pictures as TikZ. All user text passes through `escape`.

use std::collections::BTreeMap;

use super::{Anchor, Figure, Ink, Paint, Picture, Segment, Shape, Text};
use crate::net::{Point, direction};

const POINTS_PER_PIXEL: f64 = 0.75;
/// TeX stops at 16,383 points, and a PDF page at 14,400.
const LONGEST_SIDE: f64 = 14_000.0;
/// Text is set at this size and scaled, so that any size works with TeX's own fonts.
const FONT_SIZE: f64 = 10.0;

/// After `\begin{document}`, LaTeX gives `\documentclass` and `\usepackage` one meaning. That tells the two uses apart.
const OPENING: &str = r"% Compile this file as it is, or \input it in a document that has
% \usepackage{tikz} and \usetikzlibrary{patterns}.
\ifx\documentclass\usepackage\def\petripilotend{}\else
\documentclass{article}
\usepackage{tikz}
\usetikzlibrary{patterns}
\usepackage[papersize={PAPER},margin=2pt]{geometry}
\pagestyle{empty}\parindent=0pt
\begin{document}\def\petripilotend{\end{document}}\fi
\begingroup
% A letter that the font lacks is shown by its code. LuaLaTeX or XeLaTeX with a font that has it shows the letter.
\def\ppcode#1{{\tiny[U+#1]}}
\ifdefined\Umathcode\def\ppletter#1#2{\iffontchar\font`#1 #1\else\ppcode{#2}\fi}\else\def\ppletter#1#2{\ppcode{#2}}\fi
% Pieces of text that run from right to left, and from left to right within those.
\def\pprtl#1{#1}\def\ppltr#1{#1}
\ifdefined\textdir\def\pprtl#1{\mbox{\textdir TRT #1}}\def\ppltr#1{\mbox{\textdir TLT #1}}\fi
\ifdefined\XeTeXversion\TeXXeTstate=1 \def\pprtl#1{\mbox{\beginR #1\endR}}\def\ppltr#1{\mbox{\beginL #1\endL}}\fi
";

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];
const SIGNS: [(char, &str); 24] = [
    ('µ', "mu"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Φ', "Phi"),
    ('Ω', "Omega"),
    ('·', "cdot"),
    ('×', "times"),
    ('±', "pm"),
    ('≤', "leq"),
    ('≥', "geq"),
    ('≠', "neq"),
    ('→', "rightarrow"),
    ('←', "leftarrow"),
    ('∞', "infty"),
    ('•', "bullet"),
    ('●', "bullet"),
    ('◆', "diamond"),
    ('\\', "backslash"),
    ('−', "mathord{-}"),
    ('°', "mathord{^\\circ}"),
];
/// The Latin letters that TeX's default fonts can neither show nor build from an accent.
const NOT_IN_TEX: &str = "ÐðÞþ÷ĄąĐđĘęĦħĮįĲĳĸĿŀŉŊŋŦŧŲųſ";

struct Writer {
    out: String,
    origin: Point,
    scale: f64,
    colours: BTreeMap<&'static str, u32>,
}

pub fn document(picture: &Picture) -> String {
    let (width, height) = (picture.bounds.width(), picture.bounds.height());
    let scale = POINTS_PER_PIXEL.min(LONGEST_SIDE / width.max(height));
    let mut writer = Writer { out: String::new(), origin: picture.bounds.min, scale, colours: BTreeMap::new() };
    writer.shapes(&picture.shapes);
    let paper = format!("{:.0}pt,{:.0}pt", width * scale + 6.0, (height * scale + 6.0).max(20.0));
    let define = |(name, colour): (&&str, &u32)| format!("\\definecolor{{pp-{name}}}{{HTML}}{{{colour:06X}}}\n");
    let colours: String = writer.colours.iter().map(define).collect();
    format!(
        "{}{colours}\\begin{{tikzpicture}}[x=1pt, y=-1pt, line join=round, inner sep=0pt, outer sep=0pt,\n  \
         font=\\sffamily\\fontsize{{10}}{{12}}\\selectfont]\n\\useasboundingbox (0,0) rectangle {};\n\
         {}\\end{{tikzpicture}}%\n\\endgroup\\petripilotend\n",
        OPENING.replace("PAPER", &paper),
        writer.point(picture.bounds.max),
        writer.out
    )
}

/// TeX sets letters in the order that it gets them, unless it is told the direction of each piece.
fn directed(text: &str) -> String {
    let is_mirrored = direction::is_right_to_left(text);
    let piece = |(is_right_to_left, run): (bool, &str)| match (is_mirrored, is_right_to_left) {
        (false, true) => format!("\\pprtl{{{}}}", escape(run)),
        (true, false) => format!("\\ppltr{{{}}}", escape(run)),
        _ => escape(run),
    };
    let pieces: String = direction::runs(text).into_iter().map(piece).collect();
    if is_mirrored { format!("\\pprtl{{{pieces}}}") } else { pieces }
}

fn escape(text: &str) -> String {
    let letter = |letter: char| match (letter, SIGNS.iter().find(|sign| sign.0 == letter)) {
        (_, Some((_, name))) => format!("$\\{name}$"),
        ('#' | '%' | '&' | '{' | '}', _) => format!("\\{letter}"),
        ('<' | '>' | '|', _) => format!("${letter}$"),
        // Only the typewriter font has these as letters.
        ('_' | '^' | '~' | '"', _) => format!("\\texttt{{\\char{}}}", u32::from(letter)),
        ('$', _) => "{\\char36}".into(),
        // Doubled, or after another sign, these would join into a dash or a quote.
        ('-' | '`' | '\'', _) => format!("{{}}{letter}"),
        ('α'..='ω', _) => format!("$\\{}$", GREEK[letter as usize - 'α' as usize]),
        _ if direction::is_mark(letter) => String::new(),
        _ if letter.is_control() || letter.is_whitespace() => " ".into(),
        (' '..='~' | 'À'..='ſ' | '–' | '—' | '‘' | '’' | '“' | '”' | '…', _) if !NOT_IN_TEX.contains(letter) => {
            letter.into()
        }
        _ => format!("\\ppletter{{{letter}}}{{{:04X}}}", u32::from(letter)),
    };
    text.chars().map(letter).collect()
}

impl Writer {
    fn length(&self, pixels: f64) -> f64 {
        (pixels * self.scale * 100.0).round() / 100.0 + 0.0
    }

    fn point(&self, point: Point) -> String {
        format!("({},{})", self.length(point.x - self.origin.x), self.length(point.y - self.origin.y))
    }

    fn colour(&mut self, ink: Ink) -> String {
        let (name, colour) = ink.swatch();
        self.colours.insert(name, colour);
        format!("pp-{name}")
    }

    fn shapes(&mut self, shapes: &[Shape]) {
        for shape in shapes {
            match shape {
                Shape::Figure(figure, paint) => self.figure(figure, *paint),
                Shape::Text(text) => self.text(text),
                Shape::Group { shapes, .. } => self.shapes(shapes),
            }
        }
    }

    fn figure(&mut self, figure: &Figure, paint: Paint) {
        let mut options = Vec::new();
        if paint.hatched {
            let colour = self.colour(paint.fill.unwrap_or(Ink::Line));
            options.push(format!("pattern=north east lines, pattern color={colour}"));
        } else if let Some(fill) = paint.fill {
            options.push(format!("fill={}", self.colour(fill)));
        }
        if let Some((ink, width)) = paint.stroke {
            options.push(format!("draw={}, line width={}pt", self.colour(ink), self.length(width)));
        }
        if options.is_empty() {
            return;
        } else if paint.dashed {
            options.push(format!("dash pattern=on {}pt off {}pt", self.length(5.0), self.length(4.0)));
        }
        let outline = match figure {
            Figure::Circle { centre, radius } => format!("{} circle ({}pt)", self.point(*centre), self.length(*radius)),
            Figure::Box { rect, rounding } => {
                let rounding = self.length(rounding.min(rect.width().min(rect.height()) / 2.0));
                options.extend((rounding > 0.0).then(|| format!("rounded corners={rounding}pt")));
                format!("{} rectangle {}", self.point(rect.min), self.point(rect.max))
            }
            Figure::Path(segments) => {
                Vec::from_iter(segments.iter().map(|&segment| self.segment(segment))).join("\n  ")
            }
        };
        self.out += &format!("\\path[{}] {outline};\n", options.join(", "));
    }

    fn segment(&self, segment: Segment) -> String {
        match segment {
            Segment::Move(to) => self.point(to),
            Segment::Line(to) => format!("-- {}", self.point(to)),
            Segment::Curve(first, second, to) => {
                format!(".. controls {} and {} .. {}", self.point(first), self.point(second), self.point(to))
            }
            Segment::Close => "-- cycle".into(),
        }
    }

    fn text(&mut self, text: &Text) {
        let anchor = match text.anchor {
            Anchor::Start => "base west",
            Anchor::Middle => "base",
            Anchor::End => "base east",
        };
        let scale = (text.size * self.scale / FONT_SIZE).max(0.01);
        let halo = if text.halo { format!(", fill={}", self.colour(Ink::Paper)) } else { String::new() };
        let (colour, weight) = (self.colour(text.ink), if text.bold { "\\bfseries " } else { "" });
        let at = self.point(text.at + Point::new(0.0, 0.35 * text.size));
        let words = directed(&text.text);
        self.out +=
            &format!("\\node[anchor={anchor}, scale={scale:.3}, text={colour}{halo}] at {at} {{{weight}{words}}};\n");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_piece_of_a_name_keeps_its_direction() {
        assert_eq!(directed("א M 12!"), r"\pprtl{\ppletter{א}{05D0} \ppltr{M 12}!}");
        assert_eq!(directed("M (א)"), r"M (\pprtl{\ppletter{א}{05D0}})");
    }

    #[test]
    fn user_text_stays_text() {
        assert_eq!(escape(r"50%_x & \input{a}"), r"50\%\texttt{\char95}x \& $\backslash$input\{a\}");
        assert_eq!(escape("<é λ 机\n"), r"$<$é $\lambda$ \ppletter{机}{673A} ");
    }
}
