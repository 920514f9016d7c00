"""Solves one shop or project with OR-Tools CP-SAT, as the peer in benches/best.mjs, and prints the result as JSON.

The model is the usual one, written for the shop: an interval per operation and machine, and no overlap on a machine.
Reading the file and building the model do not count against the time limit.
"""

import argparse
import json
from collections import defaultdict
from itertools import combinations, pairwise
from pathlib import Path
from typing import NamedTuple

from cp_sat_projects import project_model, read_net, read_psplib
from ortools.sat.python import cp_model

Choice = tuple[str, int]
"""A machine, and the time that an operation takes on it."""
Job = list[list[Choice]]


class Move(NamedTuple):
    date: cp_model.IntVar
    turn: cp_model.IntVar


def read_shop(text: str, flexible: bool) -> list[Job]:
    jobs = []
    for line in [line for line in text.splitlines() if line.strip()][1:]:
        words = iter(line.split())
        steps = int(next(words)) if flexible else len(line.split()) // 2
        job = []
        for _ in range(steps):
            choices = int(next(words)) if flexible else 1
            job.append([(next(words), int(next(words))) for _ in range(choices)])
        jobs.append(job)
    return jobs


def read_blocking_net(text: str) -> list[Job]:
    """Follows each part: a transition that takes a machine begins an operation, and delays add to it."""
    net = json.loads(text)
    marked = [place["id"] for place in net["places"] if place.get("tokens")]
    machines = {place for place in marked if net["target"].get(place)}
    delays = {transition["id"]: transition.get("delay", 0) for transition in net["transitions"]}
    onward = {arc["from"]: arc["to"] for arc in net["arcs"] if not machines & {arc["from"], arc["to"]}}
    taken = {arc["to"]: arc["from"] for arc in net["arcs"] if arc["from"] in machines}
    jobs = []
    for place in [place for place in marked if place not in machines]:
        steps: list[Choice] = []
        while transition := onward.get(place):
            if transition in taken:
                steps.append((taken[transition], 0))
            steps[-1] = (steps[-1][0], steps[-1][1] + delays[transition])
            place = onward[transition]
        jobs.append([[step] for step in steps])
    return jobs


def horizon(jobs: list[Job]) -> int:
    return sum(max(time for _, time in choices) for job in jobs for choices in job)


def shop_model(jobs: list[Job]) -> cp_model.CpModel:
    model, latest = cp_model.CpModel(), horizon(jobs)
    makespan = model.new_int_var(0, latest, "")
    intervals = defaultdict(list)
    for job in jobs:
        ready: cp_model.LinearExprT = 0
        for choices in job:
            start = model.new_int_var(0, latest, "")
            model.add(start >= ready)
            if len(choices) == 1:
                [(machine, time)] = choices
                intervals[machine].append(model.new_fixed_size_interval_var(start, time, ""))
                ready = start + time
                continue
            length = model.new_int_var_from_domain(cp_model.Domain.from_values([time for _, time in choices]), "")
            ready = model.new_int_var(0, latest, "")
            model.new_interval_var(start, length, ready, "")
            chosen = [model.new_bool_var("") for _ in choices]
            model.add_exactly_one(chosen)
            for (machine, time), is_chosen in zip(choices, chosen, strict=True):
                model.add(length == time).only_enforce_if(is_chosen)
                intervals[machine].append(model.new_optional_fixed_size_interval_var(start, time, is_chosen, ""))
        model.add(makespan >= ready)
    for on_one_machine in intervals.values():
        model.add_no_overlap(on_one_machine)
    model.minimize(makespan)
    return model


def blocking_model(jobs: list[Job]) -> cp_model.CpModel:
    """A part keeps its machine until it enters the next. Moves also get turns, which rules out swaps."""
    model, latest = cp_model.CpModel(), horizon(jobs)
    makespan = model.new_int_var(0, latest, "")
    last_turn = sum(len(job) for job in jobs)
    intervals, stays = defaultdict(list), defaultdict(list)
    for job in jobs:
        moves = [
            Move(model.new_int_var(0, latest, ""), model.new_int_var(0, last_turn, "")) for _ in range(len(job) + 1)
        ]
        for [(machine, time)], (enters, leaves) in zip(job, pairwise(moves), strict=True):
            length = model.new_int_var(time, latest, "")
            intervals[machine].append(model.new_interval_var(enters.date, length, leaves.date, ""))
            stays[machine].append((enters, leaves))
        model.add(makespan >= moves[-1].date)
    for machine, on_one_machine in intervals.items():
        model.add_no_overlap(on_one_machine)
        for one, other in combinations(stays[machine], 2):
            in_order = model.new_bool_var("")
            for leaves, enters, literal in [(one[1], other[0], in_order), (other[1], one[0], ~in_order)]:
                model.add(leaves.date <= enters.date).only_enforce_if(literal)
                model.add(leaves.turn < enters.turn).only_enforce_if(literal)
    model.minimize(makespan)
    return model


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["job-shop", "flexible", "blocking", "project", "net"])
    parser.add_argument("file", type=Path)
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--threads", type=int, required=True)
    arguments = parser.parse_args()
    text = arguments.file.read_text(encoding="utf-8")
    if arguments.kind == "blocking":
        model = blocking_model(read_blocking_net(text))
    elif arguments.kind in ("project", "net"):
        model = project_model(read_psplib(text) if arguments.kind == "project" else read_net(text))
    else:
        model = shop_model(read_shop(text, flexible=arguments.kind == "flexible"))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = arguments.time_limit
    solver.parameters.num_workers = arguments.threads
    status = solver.solve(model)
    makespan = round(solver.objective_value) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    print(json.dumps({"makespan": makespan, "optimal": status == cp_model.OPTIMAL, "seconds": solver.wall_time}))


if __name__ == "__main__":
    main()
