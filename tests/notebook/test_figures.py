import numpy as np
import pytest

from amops.notebook import explore, figure
from amops.notebook.explorers import live
from amops.notebook.output import STATIC_SITE
from amops.notebook.summary import summarize

X = np.linspace(0, 1, 20)
PLOTS = {
    "line": lambda ax, y: ax.plot(X, y),
    "bars": lambda ax, y: ax.bar(X, y),
    "horizontal bars": lambda ax, y: ax.barh(X, y),
    "points": lambda ax, y: ax.scatter(X, y),
    "colored points": lambda ax, y: ax.scatter(X, X, c=y),
    "band": lambda ax, y: ax.fill_between(X, y),
    "steps": lambda ax, y: ax.stairs(y),
    "image": lambda ax, y: ax.imshow(np.outer(y, y)),
    "mesh": lambda ax, y: ax.pcolormesh(X, X, np.outer(y, y)),
    "contours": lambda ax, y: ax.contour(X, X, np.outer(y, y)),
}


def summary(plot, y):
    fig, ax = figure()
    plot(ax, y)
    return summarize(fig)


@pytest.mark.parametrize("plot", PLOTS.values(), ids=PLOTS)
def test_the_summary_sees_values_and_order_but_not_last_bits(plot):
    y = np.exp(X)
    assert summary(plot, y) != summary(plot, y**1.01)
    assert summary(plot, y) != summary(plot, y[::-1])
    assert summary(plot, y) == summary(plot, y * (1 + 1e-14))


def draw(power):
    fig, ax = figure()
    ax.plot(X, X**power)
    return fig


def test_a_live_slider_redraws_the_picture():
    slider, picture = live(draw, "A power.", {"power": [1, 2]}, {"power": 1}).children
    first = picture.value
    slider.value = 2
    assert picture.value != first
    slider.value = 1
    assert picture.value == first


def test_too_many_frames_are_refused_on_the_site(monkeypatch):
    monkeypatch.setenv(STATIC_SITE, "1")
    with pytest.raises(ValueError, match="100 frames"):
        explore(draw, "A power.", power=range(100))
