"""CP-SAT models for PSPLIB's projects, and for nets that are made of tasks, pools and resources with states."""

import json
from collections import defaultdict
from itertools import permutations, product
from math import inf
from typing import NamedTuple

from ortools.sat.python import cp_model

Tokens = dict[str, int]


class Task(NamedTuple):
    time: int
    takes: Tokens
    gives: Tokens


class Project(NamedTuple):
    """Each task is done once. What it takes is a resource, or was given by the one task that it waits for."""

    tasks: list[Task]
    marking: Tokens
    resources: list[set[str]]
    """The states of each. A plain pool has one."""
    moves: list[Task]


class Stop(NamedTuple):
    """A task on a tour, or with no start a unit at the beginning of its own."""

    start: cp_model.IntVar | None
    needed: str
    left_in: str
    end: cp_model.LinearExprT


def read_psplib(text: str) -> Project:
    def rows(title: str) -> list[list[int]]:
        lines = text.split(title)[1].split("*")[0].splitlines()
        return [[int(word) for word in line.split()] for line in lines if line.strip()[:1].isdigit()]

    arcs = [(job, later) for job, _, _, *successors in rows("PRECEDENCE RELATIONS") for later in successors]
    tasks = []
    for job, _, time, *needs in rows("REQUESTS/DURATIONS"):
        pools = {f"R{index}": need for index, need in enumerate(needs) if need}
        takes, gives = ({str(arc): 1 for arc in arcs if arc[side] == job} for side in (1, 0))
        tasks.append(Task(time, pools | takes, pools | gives))
    marking = {f"R{index}": count for index, count in enumerate(rows("RESOURCEAVAILABILITIES")[0])}
    return Project(tasks, marking, [{pool} for pool in marking], [])


def read_net(text: str) -> Project:
    """Joins each start with its finish. A step of one token in and one out is a move of a resource between states."""
    net = json.loads(text)
    steps = {step["id"]: Task(step.get("delay", 0), {}, {}) for step in net["transitions"]}
    takers = defaultdict(list)
    for arc in net["arcs"]:
        if arc["to"] in steps:
            steps[arc["to"]].takes[arc["from"]] = arc.get("weight", 1)
            takers[arc["from"]].append(arc["to"])
        else:
            steps[arc["from"]].gives[arc["to"]] = arc.get("weight", 1)
    for name, start in list(steps.items()):
        if start.time == 0 and len(start.gives) == 1:
            [finish] = takers[next(iter(start.gives))]
            steps[name] = steps.pop(finish)._replace(takes=start.takes)
    moves = [step for step in steps.values() if len(step.takes) == len(step.gives) == 1]
    tasks = [step for step in steps.values() if len(step.takes) > 1]
    assert len(moves) + len(tasks) == len(steps)
    resources = [{place} for place in sorted({place for task in tasks for place in task.takes if place in task.gives})]
    for move in moves:
        states = {*move.takes, *move.gives}
        resources = [other for other in resources if not other & states] + [
            states.union(*(other for other in resources if other & states))
        ]
    return Project(tasks, {place["id"]: place.get("tokens", 0) for place in net["places"]}, resources, moves)


def distances(states: set[str], moves: list[Task]) -> dict[tuple[str, str], float]:
    known = {(one, other): 0 if one == other else inf for one, other in product(states, repeat=2)}
    for move in moves:
        if (pair := (min(move.takes), min(move.gives))) in known:
            known[pair] = min(known[pair], move.time)
    for via, one, other in product(states, repeat=3):
        known[one, other] = min(known[one, other], known[one, via] + known[via, other])
    return known


def add_tours(model: cp_model.CpModel, project: Project, states: set[str], starts: list[cp_model.IntVar]) -> None:
    """One circuit through the units and their tasks, with the time of the move on each arc into a task."""
    nodes = [Stop(None, state, state, 0) for state in sorted(states) for _ in range(project.marking[state])]
    for task, start in zip(project.tasks, starts, strict=True):
        for state in states & task.takes.keys():
            nodes.append(Stop(start, state, min(states & task.gives.keys()), start + task.time))
    between, arcs = distances(states, project.moves), []
    for (one, (_, _, left_in, end)), (other, (begins, needed, _, _)) in permutations(enumerate(nodes), 2):
        arcs.append((one, other, model.new_bool_var("")))
        if begins is not None:
            model.add(begins >= end + int(between[left_in, needed])).only_enforce_if(arcs[-1][2])
    model.add_circuit(arcs)


def project_model(project: Project) -> cp_model.CpModel:
    model, tasks = cp_model.CpModel(), project.tasks
    latest = sum(task.time for task in tasks) + len(tasks) * max((move.time for move in project.moves), default=0)
    makespan = model.new_int_var(0, latest, "")
    starts = [model.new_int_var(0, latest, "") for _ in tasks]
    intervals = [model.new_fixed_size_interval_var(at, task.time, "") for at, task in zip(starts, tasks, strict=True)]
    lent = set().union(*project.resources)
    made = {place: at + task.time for at, task in zip(starts, tasks, strict=True) for place in {*task.gives} - lent}
    for start, task in zip(starts, tasks, strict=True):
        model.add(makespan >= start + task.time)
        for place in [place for place in task.takes if place in made]:
            model.add(start >= made[place])
    for states in project.resources:
        needs = [sum(task.takes.get(state, 0) for state in states) for task in tasks]
        users = [interval for interval, need in zip(intervals, needs, strict=True) if need]
        capacity = sum(project.marking[state] for state in states)
        if capacity == 1:
            model.add_no_overlap(users)
        else:
            model.add_cumulative(users, [need for need in needs if need], capacity)
        if len(states) > 1:
            add_tours(model, project, states, starts)
    model.minimize(makespan)
    return model
