"""The files in ``tests/data`` were written in each format, and are never rewritten."""

import pickle
import re
import subprocess
import sys
from dataclasses import fields
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest
from sage.misc.persist import dumps, loads
from stored_samples import facts
from support import KINDS, complete_bipartite, same_members

import sage_another
from sage_another import Adaptive, IndependenceOracle, SolutionFamily, storage
from sage_another.algorithms.matroids.base import RepresentedMatroid
from sage_another.storage.kinds import BY_NAME

DATA = Path(__file__).parent.parent / "data"
SAMPLES = {
    f"{path.stem}: {name}": sample
    for path in sorted(DATA.glob("objects-*.pickle"))
    for name, sample in pickle.loads(path.read_bytes()).items()
}


def our_modules(data):
    return set(re.findall(rb"sage_another[.a-z_0-9]*", data))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_stored_object_opens(name):
    (current, old_protocol, compressed), expected = SAMPLES[name]
    for value in pickle.loads(current), pickle.loads(old_protocol), loads(compressed):
        assert facts(value) == expected


@pytest.mark.parametrize("name", SAMPLES)
def test_it_is_stored_again_behind_one_reader(name):
    (data, _, _), expected = SAMPLES[name]
    value = pickle.loads(data)
    home = b"sage_another" if isinstance(value, Exception) else b"sage_another.storage"
    assert our_modules(pickle.dumps(value, protocol=2)) == {home}
    assert facts(pickle.loads(pickle.dumps(value))) == facts(loads(dumps(value))) == expected


@pytest.mark.parametrize("kind", sorted(BY_NAME.keys() - {"truncated"}))  # rebuilt from its pair
def test_every_kind_has_a_stored_sample(kind):
    text = b"X" + len(kind).to_bytes(4, "little") + kind.encode()  # a string in protocol 2
    assert any(text in pickles[1] for name, (pickles, _) in SAMPLES.items() if "-1:" not in name)


def test_the_first_stored_families_open():
    stored = pickle.loads((DATA / "families-1.pickle").read_bytes())
    assert len(stored) == 6
    for F, members in stored:
        assert same_members(F.list(), members) and F.cardinality() == len(members)


def test_a_pickle_opens_before_the_package_is_imported():
    script = "import pickle, sys; print(len(pickle.load(sys.stdin.buffer)))"
    data = (DATA / "families-1.pickle").read_bytes()
    assert subprocess.check_output([sys.executable, "-c", script], input=data).strip() == b"6"


@pytest.mark.parametrize("kind", dict.fromkeys(KINDS))
def test_every_kind_of_matroid_is_stored_behind_one_reader(kind):
    for seed in range(3):
        M = kind(Random(seed), 6)
        F = M.maximum_common_independent_sets(M, weights=lambda e: e % 2 / 10)
        members = F.list()
        try:
            data = pickle.dumps(F, protocol=2)
        except (TypeError, AttributeError, pickle.PicklingError):
            assert F._solutions.instance.pair.oracles()  # the user's own matroid is in the way
            continue
        assert our_modules(data) == {b"sage_another.storage"}
        assert pickle.loads(data).list() == members


@pytest.mark.parametrize(
    "name", [name for name in BY_NAME if "__dataclass_fields__" in vars(BY_NAME[name].cls)]
)
def test_no_field_is_left_out(name):
    names = [field.name for field in fields(BY_NAME[name].cls) if field.init]
    written = BY_NAME[name].write(SimpleNamespace(**{name: name for name in names}))
    assert list(written.values()) == names


def test_every_represented_matroid_is_stored_under_a_name_of_its_own():
    classes = [RepresentedMatroid]
    for cls in classes:
        classes += cls.__subclasses__()
    assert set(classes[1:]) <= {kind.cls for kind in BY_NAME.values()}


class Named(IndependenceOracle):
    name = None


class Eager(Adaptive):
    pass


class Mine(SolutionFamily):
    pass


def test_subclasses_and_attributes_come_back():
    M, N = complete_bipartite(3)
    named, plain = Named(M), IndependenceOracle(N)
    named.name = plain.name = "rows"
    F = sage_another.maximum_common_independent_sets(named, plain, algorithm=Eager(cap=5))
    copies = pickle.loads(pickle.dumps((named, plain, Eager(cap=5), Mine(F._solutions))))
    assert [type(copy) for copy in copies[:3]] == [Named, IndependenceOracle, Eager]
    assert copies[0].name == copies[1].name == "rows" and copies[2].cap == 5
    assert isinstance(copies[3], Mine) and len(copies[3]) == 6
    assert copies[0].queries > 0 == named.queries


@pytest.mark.parametrize("arguments", [(3, "family", {}), (2, "hypergraph", {})])
def test_a_later_format_asks_for_an_upgrade(arguments):
    with pytest.raises(ValueError, match="upgrade sage_another"):
        storage.restore(*arguments)


def test_a_subfamily_of_format_1_ranks_no_member_of_another():
    piece = pickle.loads(SAMPLES["objects-1: family: weighted piece"][0][0])
    assert {X for weight, X in piece.ranked() if weight == piece.weight()} == set(piece)
