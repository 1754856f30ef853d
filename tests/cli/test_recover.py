from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.cbook import get_sample_data
from PIL import Image

import monoframe as mf
from monoframe.sensing import signals


def test_the_demonstration_draws_plots_and_records(cli):
    done = cli("recover", "--n", 256, "--plot", "r.png", "--record", "r.jsonl")
    assert done.code == 0
    assert all(word in done.out for word in ("original", "measurements", "recovery", "mse"))
    assert Path("r.png").exists()
    assert "stage 2: k=0" in cli("replay", "r.jsonl").out


def test_a_papers_set_up_is_shown_beside_its_figures(cli, monkeypatch):
    small = replace(signals.SET_UPS["xia2024"][0], n=128, m=64, spikes=4)
    monkeypatch.setitem(signals.SET_UPS, "xia2024", [small])
    done = cli("recover", "--paper", "xia2024")
    assert "69.6" in done.out
    assert "We had to choose: A; noise" in done.out


def test_files_give_the_answer_of_the_library(cli):
    signal = mf.sparse_signal(30, 12, 2)
    np.savetxt("A.csv", np.c_[np.arange(12), signal.A], "%.17g", ",")
    np.savetxt("b.txt", signal.b[None])
    words = "recover --matrix A.csv --data b.txt --tau 0.01 --out x.csv".split()
    assert "--index-column" in cli(*words).err
    assert cli(*words, "--index-column").code == 0
    assert np.array_equal(np.loadtxt("x.csv"), mf.recover(signal.A, signal.b, 0.01).x)
    start = cli("solve", "--formula", "x", "--x0", "x.csv", "--max-iter", 0, "--json").json["x"]
    assert start == np.loadtxt("x.csv").tolist()


@pytest.fixture
def photo(cli):
    with Image.open(get_sample_data("grace_hopper.jpg", asfileobj=False)) as whole:
        whole.crop((180, 120, 331, 257)).save("photo.png")


@pytest.mark.parametrize("basis", ["dct", "wavelet"])
def test_a_photograph_gets_sharper(cli, photo, basis):
    Image.open("photo.png").convert("L").save("grey.png")
    facts = cli("recover", "--image", "grey.png", "--basis", basis, "--json").json
    with Image.open("grey-restored.png") as restored, Image.open("grey.png") as original:
        written = mf.psnr(np.array(restored) / 255, np.array(original) / 255)
    assert written == pytest.approx(facts["psnr_restored"], abs=0.05)
    assert written > facts["psnr_blurred"] + 1


def test_a_given_blur_in_colour(cli, photo):
    with Image.open("photo.png") as original:
        blurred = mf.blur(np.array(original) / 255, 1.5, 0.005).clip(0, 1)
    Image.fromarray(np.rint(255 * blurred).astype(np.uint8)).save("soft.png")
    words = "recover --image soft.png --blur 1.5 --noise 0.005 --original photo.png --json"
    facts = cli(*words.split()).json
    assert not facts["simulated"]
    assert facts["psnr_restored"] > facts["psnr_blurred"] + 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--matrix A.csv", "needs --data"),
        ("--data b.csv", "only with --matrix"),
        ("--matrix A.csv --data b.csv", "no file A.csv"),
        ("--matrix A.csv --data b.csv --out b.csv", "one of the inputs"),
        ("--paper fang2022", "no paper with a recovery"),
        ("--paper xia2024 --image a.png", "not both"),
        ("--image a.png", "Cannot read a.png"),
        ("--n 64 --tau -1", "tau"),
        ("--n 64 --m 65", "must not exceed"),
    ],
)
def test_a_mistake_gets_a_sentence(cli, arguments, words):
    done = cli("recover", *arguments.split())
    assert done.code == 2
    assert words in done.err
