"""Cuts the page's fonts from Inter, and writes the widths by which `src/net/metrics.rs` measures text.

Usage: python3 static/fonts/subset.py FOLDER, where FOLDER holds Inter-Regular.otf and Inter-SemiBold.otf.
It needs the packages fonttools and brotli. The ranges are also in static/css/fonts.css.
"""

import math
import struct
import sys
from pathlib import Path

from fontTools import subset  # type: ignore
from fontTools.ttLib import TTFont  # type: ignore

HERE = Path(__file__).parent
WEIGHTS = {"regular": "Inter-Regular.otf", "bold": "Inter-SemiBold.otf"}
# A browser fetches the second part only for a text that needs it.
PARTS = {
    "basic": "20-7E,A0,B7,D7,39B,3A0,3A3,3BC,2013-2014,2018-2019,201C-201D,2022,2026,2190-2193,2212,2260,2264-2265",
    "more": "A1-AC,AE-17F,218-21B,386-3CE,400-45F,490-491",
}
STEPS_PER_EM = 160


def widths(font: TTFont) -> dict[int, int]:
    scale = STEPS_PER_EM / font["head"].unitsPerEm
    return {code: math.ceil(font["hmtx"][glyph][0] * scale) for code, glyph in font.getBestCmap().items()}


def cut(source: Path, ranges: str, target: Path) -> dict[int, int]:
    font = TTFont(source, recalcTimestamp=False)
    # Without kerning, a text is exactly as wide as its letters.
    cutter = subset.Subsetter(subset.Options(layout_features=["tnum"], hinting=False, desubroutinize=True))
    cutter.populate(unicodes=subset.parse_unicodes(ranges))
    cutter.subset(font)
    font.flavor = "woff2"
    font.save(target)
    return widths(font)


tables: dict[str, dict[int, int]] = {weight: {} for weight in WEIGHTS}
for weight, name in WEIGHTS.items():
    for part, ranges in PARTS.items():
        tables[weight] |= cut(Path(sys.argv[1]) / name, ranges, HERE / "inter" / f"{part}-{weight}.woff2")
rows = (struct.pack(">HBB", code, tables["regular"][code], tables["bold"][code]) for code in sorted(tables["regular"]))
(HERE / "widths.bin").write_bytes(b"".join(rows))
