use super::*;

const HEADER: &str = "job,step,machine,time\n";

#[track_caller]
fn assert_read(text: &str, expected: &str, warning: &str) {
    assert_eq!(routes(text), expected);
    match warning {
        "" => assert_eq!(open(text).warnings, [""; 0]),
        _ => assert_notes(&open(text), &[warning]),
    }
}

#[test]
fn a_table_as_people_save_it_gives_the_same_net() {
    let saved = "sep=;\n\"Routing, week 12;;\n\n Machine ;Remark;TIME; Step ;Qty;Job\n;;;;;\n\
        Lathe;\"two\nlines\";4;20;2;Shaft\n# checked\n\" Säge \";;2,5;10;;\n\
        Säge;;3,0;10,0;1;Bracket\nMill;;4;20;1;Bracket\nLathe;;1,25;20;1;Bracket\n;Total;14,75;;;\n";
    let clean = fixture("routing.csv");
    assert_eq!(routes(saved), routes(&clean));
    assert_eq!(open(clean.replace(',', "\t").replace('.', ",")).net, open(&clean).net);
    assert_notes(&open(saved), &["job above it: line 9", "Totals and remarks were skipped: line 13", "“Remark”"]);
    assert_read("job,step,machine,\"Run\ntime\"\nA,１,M１,１．５\n", "A: M1 (1.5)", "");
}

#[test]
fn steps_are_ordered_by_number_and_else_by_row() {
    let order = |steps: &str| {
        let rows = Vec::from_iter(steps.split(' ').map(|step| format!("J,{step},at {step},1")));
        routes(table("", &rows.join("; "))).replace(" (1)", "").replace("at ", "").replace(" →", "")[3..].to_owned()
    };
    assert_eq!(order("Op10 Op9"), "Op9 Op10");
    assert_eq!(order("1.1 1.10 1.2 2"), "1.1 1.2 1.10 2");
    assert_eq!(order("1.9 1.11"), "1.9 1.11");
    assert_eq!(order("1 1.25 1.5 2"), "1 1.25 1.5 2");
    assert_eq!(order("1.2.10 1.2.9 1.1"), "1.1 1.2.9 1.2.10");
    assert_read(&table("", "J,weld,B,1; J,cut,A,2"), "J: B (1) → A (2)", "order of their rows");
    assert_read(&table("", "J,1,A,1; J,2,B,1; J,1,C,1"), "J: A (1) or C (1) → B (1)", "read as alternatives");
}

#[test]
fn a_line_is_a_comment_only_if_it_does_not_fill_the_columns() {
    assert_read(&table("", "# by Ann, Bob, Cy, and Di; #A12,1,M,7; #todo; // later"), "#A12: M (7)", "");
    assert_read(&table("", "# B,1,M,7"), "# B: M (7)", "jobs and not comments");
    assert_refused(table("", "#A12,1,M,"), "Line 2: the time is missing");
}

#[test]
fn a_cell_names_several_resources_only_if_each_is_one_elsewhere() {
    let last = |machine: &str, with: &str| {
        let text = table(",with", &format!("A,1,M1,1,Ann; A,2,M2,1,Bob; B,1,{machine},1,{with}"));
        (routes(&text).split("B: ").nth(1).unwrap().replace(" (1)", ""), open(text).warnings.len())
    };
    assert_eq!(last("M1 OR M2", ""), ("M1 or M2".into(), 0));
    assert_eq!(last("M1/M3", ""), ("M1/M3".into(), 1));
    assert_eq!(last("M1 & M2", "none"), ("M1 & M2".into(), 1));
    assert_eq!(last("Ann + M1", ""), ("M1 with Ann".into(), 0));
    assert_eq!(last("M1", "Ann/Bob"), ("M1 with Ann or M1 with Bob".into(), 0));
    assert_eq!(last("-", "\"Ann, Bob\""), ("no machine with Ann + Bob".into(), 0));
    assert_eq!(last("M1", "2"), ("M1 with 2".into(), 1));
    assert_read(
        "job,step,machine,time,Operator,Tool 1,Tool 2\nA,1,M,1,Ann,Jig,Die\n",
        "A: M with Ann + Jig + Die (1)",
        "",
    );
    assert_refused(table(",with", "A,1,M,1,2*Ann"), "Line 2: the step needs 2 of “Ann”, but the table has 1");
    assert_refused(table("", "A,1,M,1; A,2,N,1; B,1,M/N+M,1"), "mixes");
}

#[test]
fn a_block_of_counts_is_found_wherever_it_is() {
    let routing = table(",quantity", "A,1,Drill,6,3");
    for text in
        [format!("Machine,Qty\ndrill,3\n\n{routing}"), format!("{routing},,,,\nPools\nresource,count,,,\nDrill,3,,,\n")]
    {
        assert_eq!((optimum(&text, false).as_str(), open(&text).warnings.len()), ("6", 0));
    }
    assert_notes(&open(format!("{routing}\nresource,count\nDril,3\n")), &["Check the spelling: “Dril”"]);
    assert_refused(format!("{routing}\nresource,count\nDrill,3\nDrill,2\n"), "Line 6: “Drill” has a count on line 5");
    assert_refused(format!("{routing}\nresource,count\nDrill,two\n"), "Line 5: the count “two” is not a number");
}

#[test]
fn times_are_brought_to_one_unit() {
    let times = |header: &str, cells: &str| {
        let rows = Vec::from_iter(cells.split('|').enumerate().map(|(step, cell)| format!("A;{step};M;{cell}\n")));
        routes(format!("job;step;machine;{header}\n{}", rows.concat())).replace("M (", "").replace(')', "")
    };
    assert_eq!(times("time_min", "1,5 h|1h 30min|0:00:30|2"), "A: 90 min → 90 min → 0.5 min → 2 min");
    assert_eq!(times("time", "30 s|2 min"), "A: 30 s → 120 s");
    assert_eq!(times("Dauer [h:mm]", "1:30|0:15:00"), "A: 1.5 h → 0.25 h");
    assert_eq!(times("time (mm:ss)", "1:30"), "A: 1.5 min");
    assert_eq!(times("Run Time (min/pc);Setup Hrs;due (d)", "3;0,5;1"), "A: 3 min, set-up 30 min, due 1440 min");
    assert_eq!(times("time;setup;unit", "30;1;min|2;0;h"), "A: 30 min, set-up 1 min → 120 min, set-up 1 min");
    assert_eq!(times("time (shifts);release (shift)", "1;2"), "A: 1 shifts, from 2 shifts");
    let rate = |header: &str, cell: &str| {
        let net = open(format!("job,step,machine,time (min),{header}\nA,1,M,1,{cell}\n")).net;
        net.transitions.iter().find_map(|transition| transition.rate)
    };
    for (header, cell) in [
        ("rate (1/h)", "3"),
        ("rate per hour", "3"),
        ("rate", "3/h"),
        ("MTBF (s)", "1200"),
        ("rate (per 100 min)", "5"),
    ] {
        assert_eq!(rate(header, cell), Some(0.05), "{header}");
    }
    for cost in ["Hourly rate", "rate ($/h)", "Rate (pcs/h)", "rate (%)"] {
        assert_eq!(rate(cost, "3"), None);
    }
    assert_read(&(table(",rate", ",,,min,EUR/h; A,1,M,2,45")), "A: M (2 min)", "“rate (EUR/h)”");
    assert_read(&table(",unit", "A,1,M,2,pcs"), "A: M (2)", "“unit”");
    assert_read(&table(",setup (h)", "A,1,M,2,1"), "A: M (2, set-up 1)", "The time has no unit");
    assert_read(&table(",rate,repair", "A,1,M,30,45,1"), "A: M (30, can fail)", "If it is a cost");
    assert_refused(table("", "A,1,M,2; A,2,M,90 s"), "Line 3: the time “90 s” has a unit, but the first time has none");
    assert_refused(table(" (min),repair (shifts)", "A,1,M,1,2"), "different units");
    assert_refused(table(" (h)", "A,1,M,1:30"), "“1:30” could be hours and minutes");
    for date in ["2026-03-01", "1.3.2026", "3/1/26", "3/1", "1 March", "20260301", "2026-03-01 08:00:00"] {
        assert_refused(table(",due", &format!("A,1,M,1,{date}")), "is a calendar date");
    }
}

#[test]
fn a_user_can_give_each_column_its_role() {
    let text = "Stuk,Part,step,machine,time,Duration,,time\nA,B,1,M,2,3,x,4\n";
    let (refused, outline) = picked(text, Picks::default());
    assert!(refused.is_err());
    let headers = Vec::from_iter(outline.columns.iter().map(|column| column.header.as_str()));
    assert_eq!(headers, ["Stuk", "Part", "step", "machine", "column 5", "Duration", "column 7", "column 8"]);
    let chosen = [("stuk", Role::Job), ("column 8", Role::Time), ("Duration", Role::Ignore), ("column 7", Role::With)];
    let imported = picked(text, roles(&chosen)).0.unwrap();
    assert_eq!(imported.routing.as_ref().unwrap().routes, [("A".into(), "M with x (4)".into())]);
    assert_notes(&imported, &["no effect: “Part”, “time”."]);
    let unknown = picked(table("", "A,1,M,1"), roles(&[("Tijd", Role::Time)])).0.unwrap_err();
    assert!(unknown.to_string().starts_with("No column has the header “Tijd”"));
    assert_eq!(picked("Stuk,Stap,Plek,Tijd\nA,1,M,2\n", Picks::default()).1.columns.len(), 4);
}

#[test]
fn a_wide_table_is_not_guessed_at() {
    assert_read(
        "Job,Cut (min),Priority,Bend (h),Total,due\nA,3,1,1,63,90\nB,,2,2,120,\nTotal,3,,3,,\n",
        "A: Cut (3 min) → Bend (60 min), due 90 min; B: Bend (120 min)",
        "“Priority”, “Total”",
    );
    assert_read("Job,M2,T2,Setup 2,M1,T1\nA,7,3,4,8,5\n", "A: 8 (5) → 7 (3, set-up 4)", "");
    assert_read("job,machine,time,release\nA,M,2,1\nB,M,3,\n", "A: M (2), from 1; B: M (3)", "");
    assert_read("Job,Cut,Bend,Weld,after\nA,1,,,\nB,,2,3,A\n", "A: Cut (1); B: Bend (2) using A → Weld (3)", "");
    assert_refused("job,machine,time\nA,M,2\nA,N,3\n", "Line 3: “A” is on line 2 too");
    assert_refused("job,order,machine,time\nA,1,M,2\nA,2,N,3\n", "no column is named “step”");
    assert_refused("Job,Masch 1,Tijd 1,Masch 2,Tijd 2\nA,1,5,2,6\n", "no column is named");
    assert_refused("job,stap,plek,tijd\nA,1,Saw,5\n", "no column is named");
    assert_read("#,Job,Cut,Bend\n1,A,2,3\n", "A: Cut (2) → Bend (3)", "“#”");
    assert_refused("Job,Cut,Bend\nA,soon,2\nB,1,2\n", "Line 2: the time “soon” is not a number");
    assert_refused("Job,Cut,Bend\nA,1,2\nB,,\n", "Line 3: the job has no step");
}

#[test]
fn an_ambiguous_table_names_the_cause_and_the_line() {
    let rows = |rows: &str| format!("{HEADER}{rows}");
    assert_refused(rows("\n\nA,1,M,2,5\n"), "Line 4: the row has more cells than the header");
    assert_refused(rows("A,1,M,\"1,250\"\n"), "Line 2: the time “1,250” could hold decimals or thousands");
    assert_refused(rows("A,1,M,2\nA,2,,3\nA,3,M,-1"), "Line 3: the machine is missing.\nLine 4: the time must be 0");
    assert_refused(rows("A,1,\"M,2\nA,2,M,3\n"), "Line 2: a quote is left open");
    assert_refused(table(",note", "A,1,M,2,\"5 mm; A,2,M,3,"), "Line 2: a quote is left open");
    assert_refused(rows("A,1,M,2\nA,2,N,1\nA,1,M/N,3\n"), "Line 4: this job, step and machine are on line 2 too");
    assert_refused(rows("#N/A,1,M,2\n"), "Line 2: the job is the error “#N/A”");
    assert_refused(rows("A,1,M,2\n\nmachine,setup\nM,4\n"), "Line 4: this seems to start another block");
    assert_refused(HEADER, "no rows");
    assert_refused("job,step,machine\nA,1,M\n", "Line 1: no column is named “time”");
    assert_refused(table(",Time", "A,1,M,1,2"), "both “time” and “Time”");
    assert_refused("Part,Item,step,machine,time\nA,B,1,M,1\n", "both “Part” and “Item”");
    assert_refused(table(",failure rate,MTBF", "A,1,M,1,1,1"), "both “failure rate” and “MTBF”");
    assert_refused(table(",qty", "A,1,M,1,2; A,2,M,1,3"), "Line 3: the quantity is 3, but line 2");
    assert_refused(table(",due", "A,1,M,1,2; A,2,M,1,3"), "Line 3: the due is 3, but line 2");
    assert_refused(table(",qty", "A,1,M,1,1.000"), "is ambiguous");
}
