"""Readers for the GeoPDEs and MFEM files that assert each format's rules.

They follow geo_specs_mp_v21.txt of GeoPDEs, and the section "NURBS meshes" of
MFEM's mesh formats with its example square-disc-nurbs-patch.mesh.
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
    """net[j, i] is a control point; det J must be positive."""
    values, slopes, weights = [], [], []
    for p, t in zip(degrees, knots):
        basis = BSpline(t, np.eye(len(t) - p - 1), p)
        x, w = gauss_points(t, p + 1)
        values.append(basis(x))
        slopes.append(basis(x, 1))
        weights.append(w)
    du = np.array([values[1] @ net[..., d] @ slopes[0].T for d in (0, 1)])
    dv = np.array([slopes[1] @ net[..., d] @ values[0].T for d in (0, 1)])
    det = du[0] * dv[1] - du[1] * dv[0]
    assert det.min() > 0
    return weights[1] @ det @ weights[0]


def read_geopdes(path):
    """The area and the boundaries' names."""
    lines = (line for line in path.read_text().splitlines() if line[0] != "#")

    def row(kind=int):
        return [kind(word) for word in next(lines).split()]

    ndim, rdim, n_patches, n_interfaces, n_subdomains = row()
    assert (ndim, rdim, n_subdomains) == (2, 2, 1)
    area, sides = 0, {}
    for p in range(1, n_patches + 1):
        assert next(lines) == f"PATCH {p}"
        degrees, (m, n), knots = row(), row(), [row(float), row(float)]
        net = np.transpose([row(float), row(float)]).reshape(n, m, 2)
        assert row(float) == [1] * (m * n)
        area += patch_area(degrees, knots, net)
        for s, side in enumerate([net[:, 0], net[:, -1], net[0], net[-1]], 1):
            sides[p, s] = side
    for _ in range(n_interfaces):
        assert next(lines).startswith("INTERFACE")
        first, second = sides.pop(tuple(row())), sides.pop(tuple(row()))
        assert np.allclose(first, second[::row()[0]], rtol=0, atol=1e-12)
    assert next(lines) == "SUBDOMAIN 1"
    assert row() == list(range(1, n_patches + 1))
    names = []
    for name in lines:
        names.append(name)
        for _ in range(row()[0]):
            sides.pop(tuple(row()))
    assert not sides, "a side is neither an interface nor a boundary"
    return area, names


def read_mfem(path):
    """The area and the boundary attributes."""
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
    area, chains, nets, uses = 0, {}, {}, Counter()
    for _, geometry, a, b, c, d in elements:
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
        assert np.all(net[..., 2] == 1)
        area += patch_area(degrees, knots, net)
        for pair, side in [((a, b), net[0]), ((d, c), net[-1]),
                           ((a, d), net[:, 0]), ((b, c), net[:, -1])]:
            assert np.allclose(nets.setdefault(pair, side), side, 0, 1e-12)
        uses.update([(a, b), (b, c), (c, d), (d, a)])
    assert next(words, None) is None and len(nets) == len(edges)
    assert sorted(chains) == list(range(len(chains)))
    assert {v for pair in nets for v in pair} == set(range(n_vertices))
    assert sorted((a, b) for _, _, a, b in boundary) == sorted(
        (a, b) for a, b in uses if (b, a) not in uses)
    return area, {attribute for attribute, *_ in boundary}
