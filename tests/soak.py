"""The long check of every method: `python3 run.py soak --cases 100000`.

A case is one question put to one method. Networks of 5 to 14 nodes are checked against brute force.
On 30 to 100 nodes, no method's seeds, nor those of HiGHS, may beat another method's bound.
"""

import argparse
import random
import sys
import traceback
from collections import Counter
from fractions import Fraction

import mis_engine as mis
from benchmarks import peers
from tests import crosscheck, oracle


def check_large(seed, seconds, tally):
    rng = random.Random(seed)
    shape = rng.choice(["general", "general", "tree", "cycle", "narrow"])
    kind, size = rng.choice(list(crosscheck.NUMBERS)), rng.randint(30, 100)
    network = crosscheck.random_network(shape, size, kind, rng)
    graph, rounds = crosscheck.exact_graph(network), rng.choice([1, 1, 2, 3])
    budget, target = crosscheck.random_limits(graph, rng)
    methods = ["auto", "exhaustive", "cp-sat"] + ["treewidth"] * (
        shape != "general"
    )  # on a tree or a cycle, `auto` is the DP
    if rng.random() < 0.5:
        answers = [mis.solve(network, rounds, budget, method, seconds) for method in methods]
        limit, sign, target = {"budget": int(budget * network.cost_scale)}, 1, 0
    else:
        answers = [mis.min_cost(network, rounds, target, method, seconds) for method in methods]
        limit, sign = {"target": int(target * network.profit_scale)}, -1
        budget = oracle.total(graph, graph, "cost")
    found = [crosscheck.simulated(graph, answer) for answer in answers]
    assert all(cost <= budget and value >= target for cost, value in found)
    # HiGHS works in floating point, so its seeds count only as the oracle simulates them.
    if peer := peers.highs(network.instance, rounds, seconds=seconds, **limit):
        seeds = peer.seeds.tolist()
        cost = oracle.total(graph, seeds, "cost")
        value = oracle.total(graph, oracle.spread(graph, seeds, rounds), "profit")
        found += [(cost, value)] if cost <= budget and value >= target else []
    scores = [value if sign > 0 else -cost for cost, value in found]
    for answer, score in zip(answers, scores, strict=False):
        assert sign * answer.bound >= crosscheck.as_result(Fraction(max(scores))), (answer, scores)
        if answer.status == "optimal":
            assert score == max(scores), (answer, scores)
            tally["of the large, proved"] += 1
            tally["of those, equalled by HiGHS"] += scores[len(answers) :] == [score]
    return len(answers)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0, help="that of the first network")
    parser.add_argument("--large-every", type=int, default=25, help="one network in this many")
    parser.add_argument("--seconds", type=float, default=2, help="for each large case")
    options = parser.parse_args()
    tally, seed = Counter(small=0, large=0, failures=0), options.seed
    while tally["small"] + tally["large"] < options.cases and tally["failures"] < 20:
        try:
            if seed % options.large_every:
                tally["small"] += crosscheck.check_small(seed, sizes=(5, 14))
            else:
                tally["large"] += check_large(seed, options.seconds, tally)
        except Exception:
            tally["failures"] += 1
            print(f"Seed {seed} failed:\n{traceback.format_exc()}", flush=True)
        if (seed := seed + 1) % 100 == 0:
            print(f"Before seed {seed}: {dict(tally)}", flush=True)
    print(f"{seed - options.seed} networks: {dict(tally)}")
    return int(tally["failures"] > 0)


if __name__ == "__main__":
    sys.exit(main())
