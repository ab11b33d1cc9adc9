"""Readers for the GeoPDEs and MFEM files that assert each format's rules.

They follow geo_specs_mp_v21.txt of GeoPDEs and the section "NURBS meshes" of
MFEM's mesh formats, and add what the two programs turned out to need.
"""
from collections import Counter

import numpy as np
from scipy.interpolate import BSpline


def gauss_points(knots, n):
    x, w = np.polynomial.legendre.leggauss(n)
    ends = np.unique(knots)
    half = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + half * (x + 1)).ravel(), (half * w).ravel()


def patch_area(degrees, knots, net):
    """net[j, i] is (w x, w y, w); det J must be positive."""
    values, slopes, weights = [], [], []
    for p, t in zip(degrees, knots):
        basis = BSpline(t, np.eye(len(t) - p - 1), p)
        x, w = gauss_points(t, p + 10)
        values.append(basis(x))
        slopes.append(basis(x, 1))
        weights.append(w)
    x, du, dv = (np.stack([v @ net[..., d] @ u.T for d in range(3)], axis=-1)
                 for u, v in (values, (slopes[0], values[1]),
                              (values[0], slopes[1])))
    det = np.sum(np.cross(du, dv) * x, axis=-1) / x[..., 2] ** 3
    assert det.min() > 0
    return weights[1] @ det @ weights[0]


def read_geopdes(path):
    """The area of each subdomain by name, and the boundaries' names."""
    lines = (line for line in path.read_text().splitlines() if line[0] != "#")

    def row(kind=int):
        return [kind(word) for word in next(lines).split()]

    ndim, rdim, n_patches, n_interfaces, n_subdomains = row()
    assert (ndim, rdim) == (2, 2)
    areas, sides = {}, {}
    for p in range(1, n_patches + 1):
        assert next(lines) == f"PATCH {p}"
        degrees, (m, n), knots = row(), row(), [row(float), row(float)]
        net = np.transpose([row(float) for _ in range(3)]).reshape(n, m, 3)
        areas[p] = patch_area(degrees, knots, net)
        for s, side in enumerate([net[:, 0], net[:, -1], net[0], net[-1]], 1):
            sides[p, s] = side
    for _ in range(n_interfaces):
        assert next(lines).startswith("INTERFACE")
        a, b = tuple(row()), tuple(row())
        assert a[0] != b[0], "GeoPDEs cannot join a patch to itself"
        first, second = sides.pop(a), sides.pop(b)
        assert np.allclose(first, second[::row()[0]], rtol=0, atol=1e-12)
    subdomains = {}
    for k in range(1, n_subdomains + 1):
        word, number, name = next(lines).split(" ", 2)
        assert (word, number) == ("SUBDOMAIN", str(k))
        subdomains[name] = sum(areas.pop(p) for p in row())
    assert not areas, "a patch is in no subdomain"
    names, ends, loose = set(), Counter(), set()
    for line in lines:
        names.add(line.split(" ", 2)[2])
        assert row() == [1], "Dirichlet conditions fail on unequal sides"
        side = sides.pop(tuple(row()))
        own = {tuple(side[0]), tuple(side[-1])}
        ends.update(own)
        assert not loose or own & loose, "a loop's sides are in order"
        loose = own ^ loose
    assert not sides, "a side is neither an interface nor a boundary"
    assert all(n % 2 == 0 for n in ends.values()), "ends join by position"
    return subdomains, names


def read_mfem(path):
    """The area of each attribute, and the boundary attributes."""
    header, text = path.read_text().split("\n", 1)
    assert header == "MFEM NURBS mesh v1.0"
    words = iter(text.split())

    def take(n, kind=int):
        return [kind(next(words)) for _ in range(n)]

    def count(keyword):
        assert next(words) == keyword
        return int(next(words))

    assert count("dimension") == 2
    elements = [take(6) for _ in range(count("elements"))]
    boundary = [take(4) for _ in range(count("boundary"))]
    edges = [take(3) for _ in range(count("edges"))]
    n_vertices = count("vertices")
    assert next(words) == "patches"

    chain_of = {(a, b): chain for chain, a, b in edges}
    assert len(chain_of) == len(edges), "an edge is known by its vertices"
    assert all(a < b for a, b in chain_of), "MFEM would reverse the knots"
    areas, chains, nets, uses = Counter(), {}, {}, Counter()
    for attribute, geometry, a, b, c, d in elements:
        assert geometry == 3 and count("knotvectors") == 2
        degrees, sizes, knots = [], [], []
        for pair, opposite in [((a, b), (d, c)), ((a, d), (b, c))]:
            p, n = take(2)
            degrees.append(p)
            sizes.insert(0, n)
            knots.append(take(n + p + 1, float))
            # Opposite edges run with the patch and share their knots.
            assert chain_of[pair] == chain_of[opposite]
            assert chains.setdefault(chain_of[pair], knots[-1]) == knots[-1]
        assert count("dimension") == 2 and next(words) == "controlpoints"
        net = np.reshape(take(3 * sizes[0] * sizes[1], float), (*sizes, 3))
        areas[attribute] += patch_area(degrees, knots, net)
        for pair, side in [((a, b), net[0]), ((d, c), net[-1]),
                           ((a, d), net[:, 0]), ((b, c), net[:, -1])]:
            assert np.allclose(nets.setdefault(pair, side), side, 0, 1e-12)
        uses.update([(a, b), (b, c), (c, d), (d, a)])
    assert next(words, None) is None and len(nets) == len(edges)
    assert sorted(chains) == list(range(len(chains)))
    assert {v for pair in nets for v in pair} == set(range(n_vertices))
    assert sorted((a, b) for _, _, a, b in boundary) == sorted(
        (a, b) for a, b in uses if (b, a) not in uses)
    return areas, {attribute for attribute, *_ in boundary}
