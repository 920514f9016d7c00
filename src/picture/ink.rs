/// A colour by its role. The page takes it from the theme in `static/css/theme.css`; exports use the light theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ink {
    Text,
    Muted,
    Line,
    Grid,
    Paper,
    Accent,
    AccentSoft,
    Robust,
    RobustSoft,
    Dangerous,
    DangerousSoft,
    Forbidden,
    ForbiddenSoft,
    Monitor,
    MonitorSoft,
    /// What is shown only to say that it is gone.
    Faint,
    /// One of a cycle of fills for bars, on which `Text` is readable.
    Series(usize),
}

const SERIES: [(&str, u32); 8] = [
    ("series-0", 0x9db9f5),
    ("series-1", 0xc3b1ef),
    ("series-2", 0x8fd3c7),
    ("series-3", 0xf3c48b),
    ("series-4", 0xf0aecb),
    ("series-5", 0xbcd98d),
    ("series-6", 0x96d3ee),
    ("series-7", 0xd2c5b0),
];

impl Ink {
    /// The name of its CSS variable, and its value in the light theme as 0xRRGGBB.
    pub fn swatch(self) -> (&'static str, u32) {
        match self {
            Self::Text => ("text", 0x1c2430),
            Self::Muted => ("muted", 0x5b6577),
            Self::Line => ("line", 0x566176),
            Self::Grid => ("grid", 0xdfe3ea),
            Self::Paper => ("paper", 0xffffff),
            Self::Accent => ("accent", 0x2c5bd0),
            Self::AccentSoft => ("accent-soft", 0xe4ecfd),
            Self::Robust => ("robust", 0x0b7264),
            Self::RobustSoft => ("robust-soft", 0xddf3ee),
            Self::Dangerous => ("dangerous", 0x9a5700),
            Self::DangerousSoft => ("dangerous-soft", 0xfff0d0),
            Self::Forbidden => ("forbidden", 0xb92d20),
            Self::ForbiddenSoft => ("forbidden-soft", 0xfde5e1),
            Self::Monitor => ("monitor", 0x7a3cb8),
            Self::MonitorSoft => ("monitor-soft", 0xf1e8fb),
            Self::Faint => ("faint", 0xa6aebd),
            Self::Series(index) => SERIES[index % SERIES.len()],
        }
    }
}
