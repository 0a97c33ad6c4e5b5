import json
import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import kilnkit
from kilnkit.campaign.comparison import compare_groups
from kilnkit.campaign.sample import Point, Sample
from kilnkit.campaign.screening import outliers
from kilnkit.campaign.summary import summarise
from shared_formulas.run_statistics import anderson_darling, dixon_limit, dixon_ratio
from tests.campaign.tables import KEY, from_groups, from_text
from tests.support import DATA
from tests.support import kilnkit as run

EXAMPLE = DATA / "examples" / "campaign"


@pytest.mark.parametrize("path", [EXAMPLE, EXAMPLE / "runs.csv"])
def test_englands_tables(path):
    done = run("campaign", path, "--json")
    found, expected = json.loads(done.stdout)["groups"], json.loads((EXAMPLE / "expected.json").read_bytes())["groups"]
    assert done.exit_code == 0 and list(found) == list(expected)
    for group, results in expected.items():
        for name, value in results["pm25.ef_energy"].items():
            assert found[group]["pm25.ef_energy"][name] == (approx(value, rel=0.005) if type(value) is float else value)
    heaters = found["process heaters"]["pm25.ef_energy"]
    assert (heaters["non_detects"], heaters["not_valid"], heaters["unit"]) == (["p3"], ["p10"], "lb/MMBtu")


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("count", [4, 9, 60])
def test_anderson_darling_agrees_with_scipy(count):
    values = np.random.default_rng(count).lognormal(size=count).tolist()
    assert anderson_darling(values) == approx(stats.anderson(values).statistic * (1 + 0.75 / count + 2.25 / count**2))


@pytest.mark.parametrize("count", range(3, 26))
def test_dixons_limits_are_exceeded_by_one_normal_sample_in_twenty(count):
    samples = np.sort(np.random.default_rng(count).normal(size=(30_000, count))).tolist()
    assert np.mean([dixon_ratio(sample) > dixon_limit(count) for sample in samples]) == approx(0.05, abs=0.005)


def test_dixon_works_inwards_from_each_end():
    assert outliers([10, 10.2, 9.9, 10.1, 9.8, 15, 60], "normal") == [5, 6]
    assert outliers([5.0] * 6, "untested") == []


def test_lognormal_values_are_screened_by_their_logarithms(tmp_path):
    summary = from_groups(tmp_path, {"a": [1, 2, 3, 5, 8, 14, 60]}).groups["a"][KEY]
    assert (summary.distribution, summary.outliers) == ("lognormal", [])
    assert outliers([1, 2, 3, 5, 8, 14, 60], "normal") == [6]


def test_above_25_runs_outliers_that_mask_each_other_are_found():
    values = stats.norm.ppf((np.arange(40) + 0.5) / 40).tolist()
    assert outliers(values, "normal") == []
    assert outliers([*values, 6.0, 6.1, -6.0], "neither") == [40, 41, 42]


def test_total_uncertainty_worked_by_hand(tmp_path):
    """s = 1 and t = 4.303, so the runs give 2.484; the systematic 10 % of the mean 5 gives 1.96 x 0.5."""
    text = f"id,{KEY} [g/kg],{KEY}.u_systematic [%]\na,4,10\nb,5,10\nc,6,10"
    summary = from_text(tmp_path, text).groups["all"][KEY]
    assert summary.interval == approx((2.516, 7.484), abs=1e-3)
    assert summary.total_u95_percent == approx(100 * math.hypot(2.484, 0.98) / 5, rel=1e-3)
    assert summary.total_upper95 == approx(5 + math.hypot(2.920 / 3**0.5, 1.645 * 0.5), rel=1e-3)


def test_too_few_runs_give_no_interval_and_never_a_nan(tmp_path):
    campaign = from_groups(tmp_path, {"one": [2], "none": ["ND", "<0.1", "NV"], "flat": [3, 3, 3, 3], "zero": [-1, 1]})
    groups = json.loads(json.dumps(campaign.to_dict(), allow_nan=False))["groups"]
    assert groups["one"][KEY]["mean"] == 2 and "interval" not in groups["one"][KEY]
    assert "mean" not in groups["none"][KEY] and groups["none"][KEY]["non_detects"] == ["none1", "none2"]
    assert (groups["flat"][KEY]["u95_percent"], groups["flat"][KEY]["distribution"]) == (0, "untested")
    assert "u95_percent" not in groups["zero"][KEY]


def test_an_outlier_leaves_only_with_a_reason():
    summary = kilnkit.reduce_campaign(EXAMPLE, exclude={"o1": "torn filter"}).groups["oil boiler"]["pm25.ef_energy"]
    assert (summary.n, summary.mean, summary.excluded) == (3, approx(0.055 / 3), {"o1": "torn filter"})
    with pytest.raises(kilnkit.InputError, match="stated reason"):
        kilnkit.reduce_campaign(EXAMPLE, exclude={"o1": " "})


def test_comparison_agrees_with_welchs_test(tmp_path):
    trench, zigzag = [4.6, 5.5, 5.1, 4.8], [2.9, 3.4, 2.5, 3.1, 3.1]
    (found,) = from_groups(tmp_path, {"zigzag": zigzag, "trench": trench}, reference="Trench").comparisons
    welch = stats.ttest_ind(zigzag, trench, equal_var=False).confidence_interval()
    assert (found.group, found.change_percent, found.significant) == ("zigzag", approx(-40), True)
    assert found.difference_interval == approx((welch.low, welch.high))
    # Relative standard errors of 4.944 and 3.916 % give 6.307 %, 6.96 degrees of freedom and t = 2.367.
    assert found.change_interval_percent == approx((-48.32, -30.34), abs=0.02)
    sentence = "zigzag against trench: 40 % less (95 % interval: 48 % less to 30 % less)"
    assert sentence in run("campaign", tmp_path, "--reference", "trench").stdout


def test_the_interval_of_a_change_holds_the_truth_95_times_in_100():
    random, held = np.random.default_rng(1), 0
    for _ in range(1000):
        groups = {
            name: {KEY: summarise(Sample("g/kg", [Point(str(v), v, 0, 0, True, ()) for v in values.tolist()]))}
            for name, values in (("a", random.lognormal(0, 0.4, 5)), ("b", 0.6 * random.lognormal(0, 0.4, 4)))
        }
        low, high = compare_groups(groups, [KEY], None)[0].change_interval_percent
        held += low < -40 < high
    assert 925 < held < 975


def test_a_mean_below_zero_is_compared_by_difference(tmp_path):
    (found,) = from_groups(tmp_path, {"a": [-1, -2, -3], "b": [4, 5, 6]}).comparisons
    assert (found.difference, found.change_percent, found.significant) == (7, None, True)


PAIRED = f"""
id,pair,sampler,{KEY} [g/kg]
1a,1,DRI,3.0
1b,1,compact,3.2
2a,2,DRI,4.0
2b,2,compact,4.1
3b,3,compact,5.3
3a,3,DRI,5.0
4a,4,DRI,4.0
4b,4,compact,ND
"""


def test_paired_samplers(tmp_path):
    campaign = from_text(tmp_path, PAIRED)
    (pair,), test = campaign.pairs, stats.ttest_rel([3.2, 4.1, 5.3], [3, 4, 5])
    assert (pair.sampler, pair.reference, pair.n, pair.bias_percent) == ("compact", "DRI", 3, approx(5))
    assert (pair.p_value, *pair.difference_interval) == approx((test.pvalue, *test.confidence_interval()))
    assert pair.precision_percent == approx(100 * (0.14 / 6) ** 0.5 / 4.1)
    assert campaign.groups["all"][KEY].values == approx({"1a + 1b": 3.1, "2a + 2b": 4.05, "3b + 3a": 5.15, "4a": 4})
    assert from_text(tmp_path, PAIRED, by="sampler").pairs == campaign.pairs


def test_repeats_at_one_site_can_count_once(tmp_path):
    text = f"id,site,{KEY} [g/kg]\na,north,1\nb,north,2\nc,north,3\nd,south,6"
    assert "--average site" in from_text(tmp_path, text).notes[0]
    campaign = from_text(tmp_path, text, average="site")
    assert (campaign.groups["all"][KEY].mean, campaign.notes) == (4, [])
