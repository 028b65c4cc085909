"""Engine power, fuel and CO₂ from capacity and speed."""

import streamlit as st

from shipmon.charts import estimates as charts
from shipmon.estimators.engine import NETWORKS, PAPER_SFOC_G_PER_KWH, POSSIBLE_CAPACITY, estimate_engine
from shipmon.services.estimates import engine_by_capacity, fleet_engines
from shipmon.ui import components, figures
from shipmon.ui.estimates import answer
from shipmon.vessel import SHIP_TYPES, Vessel
from shipmon.views import estimates as views

_PAPER_EXAMPLES = {"bulk_carrier": (35_000, 15.0), "tanker": (100_000, 14.0), "container": (10_000, 23.0)}


def engine_tab(chosen: Vessel | None, fleet: list[Vessel]) -> None:
    top, types = st.container(), list(NETWORKS)
    with st.container(border=True):
        columns = st.columns(4)
        first = types.index(chosen.type) if chosen and chosen.type in types else 0
        ship_type = columns[0].selectbox("Ship type", types, first, SHIP_TYPES.__getitem__)
        key = NETWORKS[ship_type].capacity_key
        own = chosen if chosen and chosen.type == ship_type and getattr(chosen, key) else None
        capacity, speed_kn = _PAPER_EXAMPLES[ship_type]
        if own:
            capacity, speed_kn = round(getattr(own, key)), own.design_speed_kn or NETWORKS[ship_type].mean_speed_kn
        possible = POSSIBLE_CAPACITY[key]
        capacity_title = f"{possible.label} ({possible.unit})"
        capacity = columns[1].number_input(capacity_title, int(possible.low), int(possible.high), capacity, 1000)
        speed_kn = columns[2].number_input("Design speed (kn)", 1.0, 50.0, float(speed_kn), 0.5, "%.1f")
        usual_sfoc = float((own and own.sfoc_g_per_kwh) or PAPER_SFOC_G_PER_KWH)
        sfoc = columns[3].number_input("Specific fuel consumption (g/kWh)", 100.0, 450.0, usual_sfoc, 5.0, "%.0f")
        st.caption(
            f"Starts from {components.plain(own.title)}." if own else "Starts from the paper's example for this type."
        )

    result = estimate_engine(ship_type, capacity, speed_kn, sfoc)
    with top:
        answer(views.engine_sentence(result), result.warnings)
    for column, (label, value, note) in zip(st.columns(4), views.engine_figures(result), strict=True):
        column.metric(label, value, note, delta_color="off", delta_arrow="off")

    line, ships = engine_by_capacity(ship_type, speed_kn, capacity), fleet_engines(fleet, ship_type)
    left, right = st.columns(2)
    with left:
        titles = (capacity_title, "Maximum continuous rating (kW)")
        chart = charts.by_capacity(line, "mcr_kw", result.mcr_rmse_kw, (capacity, result.mcr_kw), titles)
        components.chart(
            charts.with_fleet(chart, ships), f"Engine power at {speed_kn:g} kn, and the fleet's ships of this type."
        )
    with right:
        design, titles = (capacity, result.fuel_t_per_day), (capacity_title, "Fuel (t/day)")
        chart = charts.by_capacity(line, "fuel_t_per_day", result.fuel_rmse_t_per_day, design, titles)
        components.chart(chart, f"Daily fuel of the main engine at {speed_kn:g} kn.")
    if len(ships):
        figures.table(views.fleet_engines_table(ships, NETWORKS[ship_type]), titled=False)
    components.assumptions(views.engine_method(NETWORKS[ship_type]))
