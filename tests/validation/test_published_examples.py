import pytest
from validation.published import EXAMPLES, compared


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.source)
def test_a_published_example(example):
    for name, _, printed, ours in compared(example):
        assert ours == pytest.approx(printed, rel=example.tolerance), name
