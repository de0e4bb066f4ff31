"""A user's script, whose definitions lie in ``__main__``. ``test_parallel.py`` runs it."""

import functools
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from math import comb
from operator import add
from threading import Lock

import pytest
import sage_prompt
from distributed import Client, LocalCluster
from sage.matroids.union_matroid import PartitionMatroid

from sage_another import IndependenceOracle, maximum_common_independent_sets, partition_matroid


@dataclass(frozen=True)
class Job:
    number: int

    def is_early(self):
        return self.number < limit


class Refusal(Exception):
    pass


class Unpicklable(Exception):
    def __init__(self, first, second):
        super().__init__(first)


jobs, limit = [Job(number) for number in range(12)], 0
urgent = set(jobs[::2])


@functools.cache
def one_urgent(X):
    return len(X & urgent) <= 1


@sage_prompt.cached_function
def one_urgent_cached_by_sage(X):
    return len(X & urgent) <= 1


class Rules:
    @functools.cache  # noqa: B019
    def one_late(self, X):
        return not {Job(10), Job(11)} <= X

    @sage_prompt.cached_method
    def early(self, X):
        return only_early(X)

    def __call__(self, X):
        return self.early(X)


lock = Lock()


def locked(X):
    with lock:
        return one_urgent(X)


def only_early(X):
    return all(job.is_early() for job in X)


def in_a_list(X):
    return [X]


def refuse(X):
    raise Refusal


def refuse_oddly(X):
    raise Unpicklable("why", "not")


@sage_prompt.cached_function(key=lambda e: e % 4)
def price(e):
    return 1


@sage_prompt.cached_function
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


class Shop:
    @sage_prompt.cached_method(key=lambda self, e: e % 4)
    def price(self, e):
        return 1

    @sage_prompt.cached_method
    def fee(self):
        return 0

    def __call__(self, X):
        return self.fee() + sum(map(self.price, X))


halves = PartitionMatroid([[0, 1], [2, 3, 4]])


def total_price(X):
    return sum(map(price, X))


def from_globals(X):
    return fibonacci(max(X)) * halves.rank(X)


def nothing():
    return 0


def in_a_tally(X):
    return [defaultdict(nothing), defaultdict(lambda: Job(limit))]


def check_copies(executor):
    pairs = partition_matroid([range(5)], 2)
    F, shop = maximum_common_independent_sets(pairs, pairs), Shop()
    price.set_cache(100, 0)
    shop.price.set_cache(100, 0)
    shop.fee.set_cache(1000)
    assert F.map_reduce(total_price, add, 0, executor=executor) == 8 * 100 + 12
    assert F.map_reduce(shop, add, 0, executor=executor) == 10 * 1000 + 8 * 100 + 12
    assert F.map_reduce(from_globals, add, 0, executor=executor) == sum(map(from_globals, F))
    named, made = F.map_reduce(in_a_tally, add, [], executor=executor)[:2]
    assert named.default_factory is nothing and made["new"] == Job(limit)
    assert Job.is_early.__globals__ is globals()


def family(function):
    oracle = IndependenceOracle(function, jobs)
    return maximum_common_independent_sets(oracle, partition_matroid([jobs], 3))


def check(executor):
    global limit
    for limit in (5, 7):  # noqa: B020
        assert family(only_early).cardinality(executor=executor) == comb(limit, 3)
        assert family(Rules()).cardinality(executor=executor) == comb(limit, 3)
        members = family(only_early).map_reduce(in_a_list, add, [], executor=executor)
        assert set(members) == set(family(only_early))
    check_copies(executor)
    for function in (one_urgent, one_urgent_cached_by_sage):
        assert family(function).cardinality(executor=executor) == comb(6, 3) + 6 * comb(6, 2)
    assert family(Rules().one_late).cardinality(executor=executor) == comb(12, 3) - 10
    with pytest.warns(UserWarning, match="go to the workers by name") as caught:
        assert family(locked).cardinality(executor=executor) == family(locked).cardinality()
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(Refusal):
        family(one_urgent).map_reduce(refuse, add, 0, executor=executor)
    with pytest.raises(RuntimeError, match=r"a worker raised Unpicklable\('why'\)"):
        family(one_urgent).map_reduce(refuse_oddly, add, 0, executor=executor)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        pool.submit(int).result()  # from here on, the workers' globals are out of date
        check(pool)
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    for processes in (True, False):
        cluster = LocalCluster(n_workers=1, processes=processes, protocol="tcp://", **options)
        with cluster, Client(cluster) as client:
            check(client.get_executor())
