//! What the header of one column says of it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::units::{Unit, is_among, is_money, is_parts};
use crate::formats::shop::role::Role;

/// For each role, the headers that the manual lists, and then likely ones. All are written as `key` leaves them.
const HEADERS: [(Role, &str, &str); 19] = [
    (
        Role::Job,
        "jobs jobid jobname jobno part product item article artikel teil",
        "jobnumber jobnr partno partnumber partnr partid partname productid productno productname productcode itemno \
         itemnumber itemid itemcode articleno articlenumber artikelnr artikelnummer teilenr teilenummer produkt sku",
    ),
    (
        Role::Order,
        "orderno workorder auftrag",
        "ordernumber ordernr orderid wo wono workorderno workordernumber workorderid productionorder prodorder \
         prodorderno shoporder auftragsnr auftragsnummer auftragnr fertigungsauftrag",
    ),
    (
        Role::Step,
        "steps stepno stepnumber operation op opno sequence seq vorgang",
        "stepnr stepid opnr opnumber opid opseq operationno operationnumber operationid operationseq oper operno \
         operseq seqno sequenceno vorgangsnr vorgangsnummer vorgangnr arbeitsgang schritt",
    ),
    (
        Role::Machine,
        "machines machineid machinename resource station workcenter workcentre maschine arbeitsplatz",
        "machineno machinenumber resources resourceid resourcename workstation workcenterno workcentreno workcenterid \
         workcentreid workctr wc ressource",
    ),
    (
        Role::Time,
        "duration processingtime processtime runtime zeit dauer",
        "run proctime optime operationtime cycletime machiningtime timeperpart timeperpiece timeperunit \
         runtimeperpart runtimeperpiece runtimeperunit bearbeitungszeit stueckzeit laufzeit",
    ),
    (
        Role::Quantity,
        "qty orderqty lotsize menge",
        "orderquantity lotqty batchsize pieces stueckzahl losgroesse auftragsmenge",
    ),
    (Role::With, "operator tool", "operators tools tooling worker workers fixture bediener werker werkzeug"),
    (Role::Setup, "setuptime changeover ruestzeit", "setups setupduration changeovertime rustzeit ruesten umruestzeit"),
    (Role::Family, "", "setupfamily setupgroup productfamily partfamily familie ruestfamilie ruestgruppe"),
    (Role::After, "needs components", "component komponenten"),
    (Role::Release, "releasedate earlieststart", "releasetime earlieststartdate freigabe fruehesterstart"),
    (Role::Due, "duedate deadline", "duetime termin liefertermin faelligkeit"),
    (Role::Rate, "failurerate breakdownrate", "ausfallrate"),
    (Role::Mtbf, "", "mttf meantimebetweenfailures"),
    (Role::Repair, "repairtime mttr", "meantimetorepair reparaturzeit"),
    (Role::Unit, "timeunit", "units timeunits uom einheit zeiteinheit"),
    (Role::Count, "", "number capacity copies available anzahl kapazitaet"),
    (Role::From, "", "fromfamily von"),
    (Role::To, "", "tofamily nach"),
];

/// Columns that describe a job, and so are no machines in a wide table, whatever they hold.
const DESCRIPTIVE: &str = "total totals totaltime sum summe gesamt priority prio prioritaet weight gewicht cost costs \
    kosten price preis value revenue profit margin penalty id no nr index row pos position lot batch week year rank description name customer \
    kunde note notes remark remarks comment comments bemerkung bezeichnung status hourlyrate makespan slack";

/// Beside a rate, these say that it counts in the table's own unit of time.
const OWN_UNIT: &str = "optional λ lambda 1t 1time pertime pertimeunit perunittime perunitoftime";

/// How well a header names its role. Of two columns for one role, the better is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum HeaderFit {
    Numbered,
    Likely,
    Listed,
    OwnName,
    Chosen,
}

#[derive(Clone)]
pub struct Column {
    /// Its header, or "column 3" if that is empty or not its alone.
    pub name: String,
    /// Its header without the unit.
    pub stem: String,
    pub role: Option<Role>,
    pub fit: HeaderFit,
    /// As in "Machine 2".
    pub number: Option<u32>,
    pub unit_text: String,
}

static BY_HEADER: LazyLock<FxHashMap<&str, (Role, HeaderFit)>> = LazyLock::new(|| {
    let mut known = FxHashMap::default();
    for (role, listed, likely) in HEADERS {
        for (headers, fit) in
            [(role.name(), HeaderFit::OwnName), (listed, HeaderFit::Listed), (likely, HeaderFit::Likely)]
        {
            known.extend(headers.split_whitespace().map(|header| (header, (role, fit))));
        }
    }
    known
});

fn key(header: &str) -> String {
    let mut key = String::new();
    for letter in header.chars().flat_map(char::to_lowercase).filter(|letter| letter.is_alphanumeric()) {
        match letter {
            'ä' => key += "ae",
            'ö' => key += "oe",
            'ü' => key += "ue",
            'ß' => key += "ss",
            _ => key.push(letter),
        }
    }
    key
}

fn look_up(header: &str) -> Option<(Role, HeaderFit)> {
    BY_HEADER.get(key(header).as_str()).copied()
}

impl Column {
    /// `below` is its cell in a row of units.
    pub fn new(name: String, header: &str, below: &str) -> Self {
        let (mut stem, mut unit_text) = match header.find(['(', '[']) {
            Some(at) => (&header[..at], header[at + 1..].split(closer(&header[at..])).next().unwrap_or_default()),
            None => (header, below),
        };
        let mut found = look_up(stem);
        if found.is_none() && stem.len() < 60 && unit_text.is_empty() {
            if let Some((before, unit, role)) = with_bare_unit(stem) {
                (stem, unit_text, found) = (before, unit, Some((role, HeaderFit::Likely)));
            } else if stem.len() > 4 && Unit::known(stem).is_some() {
                (unit_text, found) = (stem, Some((Role::Time, HeaderFit::Likely)));
            }
        }
        let digits = stem.split(|letter: char| !letter.is_ascii_digit()).find(|digits| !digits.is_empty());
        let number = digits.and_then(|digits| digits.parse().ok());
        let found = found.or_else(|| Some((numbered_role(stem).filter(|_| number.is_some())?, HeaderFit::Numbered)));
        let (stem, unit_text) = (stem.trim().to_owned(), unit_text.trim().to_owned());
        let fit = found.map_or(HeaderFit::Numbered, |found| found.1);
        let mut column = Self { name, stem, role: found.map(|found| found.0), fit, number, unit_text };
        column.role = column.role.filter(|&role| column.could_be(role));
        column
    }

    /// A cost is no time, and parts per hour are no breakdowns.
    fn could_be(&self, role: Role) -> bool {
        match role {
            Role::Rate => {
                is_among(&key(&self.unit_text), OWN_UNIT) || self.unit_text.is_empty() || self.unit().is_some()
            }
            _ => !role.is_duration() || !is_money(&self.unit_text),
        }
    }

    pub fn unit(&self) -> Option<Unit> {
        match self.role? {
            Role::Rate if is_among(&key(&self.unit_text), OWN_UNIT) => None,
            Role::Rate => Unit::of_rate(&self.unit_text).filter(|unit| !is_parts(&unit.label)),
            role => Unit::of_duration(&self.unit_text).filter(|_| role.is_duration() && !is_money(&self.unit_text)),
        }
    }

    /// Names it in a message, with its unit even if that stands in a row of its own.
    pub fn title(&self) -> String {
        let name = if self.name.contains(&self.stem) { &self.name } else { &self.stem };
        if name.contains(&self.unit_text) { name.clone() } else { format!("{name} ({})", self.unit_text) }
    }

    pub fn is(&self, role: Role) -> bool {
        self.role == Some(role)
    }

    pub fn is_descriptive(&self) -> bool {
        let is_timed = Unit::of_duration(&self.unit_text).is_none_or(|unit| unit.seconds.is_some());
        let mut words = self.stem.split([' ', '_']).map(key);
        let is_figure =
            words.any(|word| is_among(&word, "total cost costs price rate priority weight unnamed id no date"));
        key(&self.stem).is_empty()
            || is_among(&key(&self.stem), DESCRIPTIVE)
            || is_figure
            || !is_timed
            || is_money(&self.stem)
    }

    /// What to call the resources in a column of the role `with`.
    pub fn noun(&self) -> &'static str {
        let key = key(&self.stem);
        let starts = |words: &str| words.split(' ').any(|word| key.starts_with(word));
        match (starts("operator worker bediener werker"), starts("tool fixture werkzeug")) {
            (true, _) => "operator",
            (_, true) => "tool",
            _ => "other resource",
        }
    }
}

fn closer(from_bracket: &str) -> char {
    if from_bracket.starts_with('(') { ')' } else { ']' }
}

/// As in "time_min", "Zeit in h" and "rate per hour".
fn with_bare_unit(header: &str) -> Option<(&str, &str, Role)> {
    header.match_indices([' ', '_', '/', ',']).find_map(|(at, _)| {
        let (role, _) = look_up(&header[..at])?;
        let unit = if role == Role::Rate { header[at..].trim_start_matches([' ', ',']) } else { &header[at + 1..] };
        let parsed = if role == Role::Rate { Unit::of_rate(unit) } else { Unit::of_duration(unit) };
        (parsed?.seconds.is_some() && (role == Role::Rate || role.is_duration())).then_some((&header[..at], unit, role))
    })
}

/// As in "Machine 2", "Op 2 time", "2nd machine" and "M2".
fn numbered_role(header: &str) -> Option<Role> {
    let key = key(header);
    let is_digit = |letter: char| letter.is_ascii_digit();
    let (before, after) = key.split_once(is_digit)?;
    let after = after.trim_start_matches(is_digit);
    let ordinal = ["st", "nd", "rd", "th"].iter().find_map(|ending| after.strip_prefix(ending));
    let role = |word: &str| match word {
        "m" | "mc" | "mach" => Some(Role::Machine),
        "t" | "p" | "pt" => Some(Role::Time),
        _ => BY_HEADER.get(word).map(|found| found.0),
    };
    let without_step = ["operation", "step", "op"].iter().find_map(|step| before.strip_suffix(step));
    match after {
        "" => role(before).or_else(|| role(without_step?)),
        _ if before.is_empty() || role(before) == Some(Role::Step) => role(after).or_else(|| role(ordinal?)),
        _ => None,
    }
}
