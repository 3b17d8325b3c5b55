import secrets
from fractions import Fraction

import networkx as nx

import mis_engine as mis
from mis_engine.classroom import contests, roster, standings
from mis_engine.classroom.contests import Stage
from mis_engine.classroom.scoring import SeedTask
from mis_engine.model.raw_network import Scenario

PATH = SeedTask(
    mis.Network.from_networkx(nx.path_graph("abcdefg"), thresholds=1),
    Scenario(1, Fraction(2), "A path"),
)
"""Seeding b and e, at positions 1 and 4, reaches the optimum of 6."""


def joined(key, nickname):
    token = secrets.token_hex(20)
    roster.join(roster.describe(key).code, nickname, token)
    return token


def started(key, task=PATH, best=None):
    """The new contest's id."""
    question = task.network, task.scenario.rounds, task.scenario.budget
    greedy = mis.solve(*question, method="greedy")
    contests.start(key, task, best or mis.solve(*question), greedy)
    return standings.current(key).contest.id


def reveal(key, until=Stage.LEADERBOARD):
    contest = standings.current(key).contest
    for stage in range(contest.stage + 1, until + 1):
        contests.advance(key, contest.id, Stage(stage))
