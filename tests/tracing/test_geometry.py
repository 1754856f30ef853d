import math

import numpy as np
import pytest

import monoframe as mf


def test_the_plane_of_a_large_problem_keeps_true_distances():
    seen = []
    trace = mf.trace(mf.problem("engval", 40), "harmonic", max_iter=6, observers=[seen.append])
    cuts = [event.cut for event in seen if isinstance(event, mf.HyperplaneStep)]
    for frame, cut in zip(trace.frames, cuts, strict=True):
        plane = frame.plane
        assert math.dist(plane.x, plane.z) == pytest.approx(mf.norm(cut.x - cut.z))
        assert math.hypot(*plane.normal) == pytest.approx(1)
        assert np.subtract(plane.x, plane.z) @ plane.normal == pytest.approx(cut.depth)


def test_the_window_zooms_in_and_holds_the_step():
    planes = [frame.plane for frame in mf.trace(mf.problem("spiral")).frames]
    assert planes[-1].radius < 1e-4 * planes[0].radius
    for plane in planes:
        assert (
            np.abs(np.subtract([plane.x, plane.z, plane.after], plane.center)).max() < plane.radius
        )
    assert np.hypot(*np.array(planes[0].outline).T) == pytest.approx(1.5)
