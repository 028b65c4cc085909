import pytest

from shipmon.vessel import Vessel


@pytest.fixture
def bulker():
    """The ship of DeKeyser et al.'s figures."""
    return Vessel(
        name="Bulker",
        type="bulk_carrier",
        lpp_m=190,
        loa_m=190,
        beam_m=32,
        design_draft_m=11,
        block_coefficient=0.7,
        entrance_length_m=45,
        run_length_m=67,
        bow_length_m=35,
    )
