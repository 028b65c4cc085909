"""Headers as public ship logs and noon-report forms spell them."""

import pytest

from shipmon.ingest.headers.recognise import recognise
from shipmon.ingest.readers.table import Header

HEADERS = {
    "stw_kn": "stw|speedWater|SPEED_LW|SpeedTW|Speed Through Water (knots)|Ship_SpeedThroughWater|AverageSpeedLog"
    "|longitudinalWaterSpeed|Speed Logged [KN]|QM2_NAV_STW_Longitudinal|SPEEDTHROUGHWATER|Log (kn)|Spd thru water"
    "|Doppler log speed|S.T.W.|LOGSPEED|Fahrt durchs Wasser|对水航速|Average_Speed_Through_Water|STW long. [kts]",
    "sog_kn": "sog|SPEED_VG|SpeedOG|speedGround|speedOverGround|Speed Over Ground (knots)|Ship_SpeedOverGround"
    "|AverageSpeedGPS|actual_speed_overground|Vessel Hull Over Ground Speed|Sailing speed|speedKnots|speedKmh"
    "|Obs. speed|Speed made good|Avg Speed (kts)|GPS1 SOG|V_s|V_g",
    "power_kw": "power|shaftPower|me_power|ME1_SHAFT_POWER|ME1_POWER|MEShaftPowerActual|Propeller-Shaft-Power"
    "|Propeller_Total_ShaftPower|Propeller_Port_ShaftPower|Propulsion Power (MW)|Port Side Propulsion Power (MW)"
    "|POWER_1|Main Engine Average Shaft Power [kW] - MainEngine1|M/E Power|ME kW|SHP|BHP|ShaftPowerkW|Wellenleistung"
    "|M.E. Output (kW)|Delivered power|ME_1_Load|Shaft power 15 min avg|Torque meter power|P_D|P_B|HORSE_POWER",
    "shaft_rpm": "me_rpm|shaftSpeed|Shaft Speed (RPM)|ME1_RPM_SHAFT|ME1_RPM|Propeller-Shaft-RPM|RPM|Avg RPM"
    "|Propeller_Port_RotationSpeed|ME_1_Speed_RPM|Engine speed|Shaft revolutions|M/E R.P.M.|Prop. speed (1/min)",
    "torque_knm": "shaftTorque|Shaft Torque (kNm)|ME1_SHAFT_TORQUE|Propeller_Port_ShaftTorque|TORQUE_1"
    "|Main Engine Torsion Meter - MainEngine1|Torque [kN·m]",
    "draft_fore_m": "DRAFT_FORE|Fwd Draft|draftForward|Draft Forward (meters)|draft_fore_telegram|Ship_DraftFore"
    "|Draft F|Draught bow|Draft_Actual_Fore",
    "draft_aft_m": "DRAFT_AFT|Aft Draft|draftAft|Draft Aft (meters)|draft_aft_telegram|Ship_DraftAft|Draft (A)",
    "draft_mean_m": "meanDraft|draft_avg|draught|Draft (m)|Mid Draft|draftMid1|Draft Mid-1 (meters)|T_mean"
    "|Vessel Hull MidS Draft",
    "displacement_t": "Displcement|Draft_Displacement_Actual|Displ. (MT)",
    "wind_rel_speed_ms": "REL_WIND_SPEED|Relative Wind Speed (knots)|Ship_AnemometerWindSpeed|AWS|Wind speed (R)"
    "|Windgeschw. rel. [m/s]",
    "wind_rel_angle_deg": "REL_WIND_DIR|Relative Wind Angle (Degrees)|Relative Wind Direction (Degrees)|AWA"
    "|Ship_AnemometerWindDirection|Wind direction relative (deg)|Wind direction (Rel.)"
    "|Weather Service Apparent Wind Direction (degrees from bow)",
    "wind_from_ahead": "awind_vcomp_provider",
    "wind_east": "u10|Eastward wind|wind_u",
    "wind_true_speed_ms": "TWS|WIND_SPEED_TRUE|Weather_WindSpeed10M|Weather Service True Wind Speed (knots)|windSpeed"
    "|Wind Force|wind_beaufort|BF|Wind speed at 10 m (m/s)|Wind force (Bft scale)",
    "wind_true_from_deg": "TWD|True Wind Angle (Degrees)|WIND_ANGLE_TRUE|Weather_WindDirection10M|windAngle"
    "|wind_direction|Wind dir (°T)|anemometer_twd_deg",
    "wave_height_m": "waveHeight|SG_Significant_Wave_Height|Significant wave height (m)|comb_wind_swell_wave_height"
    "|Combined wave height|Weather_WaveHeight|Weather_WindWaveHeight|SeaState|Sea State|Hs|Hm0 [m]|VHM0"
    "|Weather Service Wind Wave Significant Height (meters)|Sea_state_Force_Douglas|Sea height|H_s",
    "swell_height_m": "Weather_SwellWaveHeight|swellHeight|Swell (m)|Swell_Force",
    "wave_peak_period_s": "wavePeriod|Combined Wave period|Weather_WavePeriod|Tp|Tz [s]|Period_Of_Wind_Waves"
    "|Weather Service Wind Wave Period (seconds)|mwp",
    "swell_peak_period_s": "swellPeriod|Weather_SwellWavePeakPeriod|Period_Of_Primary_Swell_Waves",
    "wave_from_deg": "waveDirection|Mean_Wave_Direction|SG_Mean_Wave_Direction|Weather_WaveDirection|MWD"
    "|SeaStateDirection",
    "wave_rel_angle_deg": "Combined wave direction (Rel.)|Primary wave peak direction relative (deg)",
    "current_speed_kn": "CurrentStrength|currentSpeed|Sea current speed|Weather_OceanCurrentVelocity|Current (kn)"
    "|Weather Service Sea Current Speed (knots)",
    "current_to_deg": "currentDirection|Weather_OceanCurrentDirection|Current set",
    "heading_deg": "heading|SHIP_HEADING|True_Heading|trueHeading|Heading (degrees)|Heading angle|Gyro|HDG (T)",
    "course_deg": "courseOverGround|Ship_Bearing|TRACK_MADE_GOOD|trackDegreeTrue|COG|Course",
    "depth_m": "DEPTH|Depth (m)|Water Depth (meters)|sea_depth|Environment_SeaFloorDepth|Echo sounder",
    "depth_below_keel": "UKC|Depth below keel (m)",
    "rudder_deg": "RUDDER_ANGLE|Rudder Angle (degrees)|portRudder|starboardRudder",
    "water_temp_c": "SW_TEMP|Sea water temperature (°C)|Temperature_Water|SST|S.W. Temp",
    "fuel_t_per_day": "fuelConsumption|Main Engine Fuel Consumption (MT/day)|me_fo_consumption|foc_mt_day"
    "|mainEngineMassFlowRate|fuelVolumeFlowRate|Consumer_Total_MomentaryFuel|Main Engine 1 Fuel Flow Rate (kg/h)"
    "|ENGINE_1_FUEL_CONSUMPTION|M/E F.O. Cons.|ME VLSFO (MT)|Consumption for Propulsion|ME FOC last 24 hrs (mt)"
    "|Fuel per day|ME HFO|LSF Consumption|Pilot fuel"
    "|LNG to ME|Fuel oil consumption",
    "aux_fuel_t_per_day": "AE_Consumption_MGO|A/E cons (mt)|Boiler_Consumption_HFO|DG1 fuel flow (kg/h)"
    "|Aux. engine FOC",
    "duration_h": "Hours steamed|Steaming time|Steaming Hrs|Hours underway|Time_Elapsed_Sailing|HOURS_FULL_SPEED",
    "elapsed_h": "Time_Since_Previous_Report|Duration (h)|Hours since last report|HOURS_TOTAL",
    "stopped_h": "Time_Elapsed_Anchoring|Hours in port|Drifting time",
    "fuel_stock": "HFO ROB|ROB LSMGO (mt)|Fuel remaining on board",
    "work": "Shaft energy (kWh)|ME_1_Work",
    "shaft_generator_kw": "ME_1_Shaft_Gen_Power|Shaft generator load (kW)|PTO power",
    "port_from": "Voyage_From|From|Last port|Port of departure",
    "port_to": "Voyage_To|To|Next port|Destination",
    "ship": "vessel_code|Ship's name|IMO No.|IMO_Vessel_Number|Navio|Call sign",
    "distance": "Distance|Miles made good|Obs. distance (nm)|Distance sailed|Dist. over ground|Distance run"
    "|Day's run|航程",
    "distance_through_water": "Distance_Through_Water|Log distance",
    "time": "Time|TIME_STAMP|utc_timestamp|UtcTime|UTC|datetime_end|date_time|Start Time|Dati|Current GMT Dttm"
    "|Date/Time (UTC+8)|Report date",
    "latitude_deg": "latitude|Latitude (Degrees)|GPS lat|Latitude_Degree",
    "longitude_deg": "longitude|Logitude|Long.",
    None: "recommendedPower|expectedSpeedOverGround|diff_speed_overground|Consumer_GeneratorEngine1_ShaftPower"
    "|Bow Thruster 1 Power (MW)|Power Galley 1 (MW)|time_id|index|Local Time (h)|timeSinceDryDock|Trim (m)"
    "|transverseWaterSpeed|ME load (%)|ME_1_TC_Speed|HFO|FW ROB|temp"
    "|Air temperature|ME cylinder oil consumption|Fresh_Water_Consumption_Drinking|Distance_To_Go|Engine distance"
    "|ME_1_SFOC|Fuel temperature|Fuel density|Wind gust|Max wave height|Motor current (A)|CP speed"
    "|Draft_Recommended_Fore|Stern tube bearing temp|ETA|Rate of turn|Fuel per mile (kg/nm)|Power factor|Slip"
    "|Draft_Ballast_Actual|ME fuel rack position|Propeller pitch|Feed water temperature"
    "|Rudder order|AE_1_Load|Intended_Speed_Next_24Hrs|ME_1_Current_Consumption|Speed loss|Wind chill|Shaft thrust"
    "|ME FO inlet pressure|CO2 (t)|ME fuel index|Wind power|ME governor speed setting|Total power consumption"
    "|Total (MT)|ME FO inlet temperature|Steam consumption (t)",
}


@pytest.mark.parametrize("quantity", HEADERS)
def test_headers_name_their_quantity_and_decoys_name_none(quantity):
    found = {text: recognise(Header(text, (text,))) for text in HEADERS[quantity].split("|")}
    names = {text: meaning.quantity.name if meaning else None for text, meaning in found.items()}
    assert {text: name for text, name in names.items() if name != quantity} == {}


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("speedKmh", "km/h"),
        ("stw_ms", "m/s"),
        ("Shaft power [MW]", "MW"),
        ("Power (K W)", "kW"),
        ("SHP", "hp"),
        ("Power (x1000 kW)", "x1000 kW"),
        ("Power [10 kW]", "x10 kW"),
        ("STW (0.1 kn)", "x0.1 kn"),
        ("Shaft speed (1/10 rpm)", "x0.1 rpm"),
        ("Wind speed (10 m)", None),
        ("Torque (Nm)", "Nm"),
        ("Distance (NM)", "nm"),
        ("foc_mt_day", "t/day"),
        ("ME FOC (MT/24h)", "t/day"),
        ("FO/24 Hrs(t)", "t/day"),
        ("ME FOC last 24 hrs (mt)", "t"),
        ("ME fuel per hour (kg)", "kg/h"),
        ("Fuel flow (m³/h)", "m3/h"),
        ("Wave direction (to)", "deg-reversed"),
        ("Current direction from (deg)", "deg-reversed"),
        ("Sea temp (°F)", "F"),
        ("Zero-crossing wave period (s)", "Tz"),
    ],
)
def test_the_unit_in_a_header(text, unit):
    found = recognise(Header(text, (text,))).unit
    assert (found and found.name) == unit
