"""The words and abbreviations of ship logs, each tied to the ideas that it stands for."""

from shipmon.fuels import FUEL_ALIASES, NAMED_FUELS

FIELD_HEADERS: dict[str, str] = {}
"""Whole headers, with commas between, for fields that need no rule in `rules`. A field's name and label always count.

For example `"air_pressure_hpa": "barometer, baro, atmospheric pressure"`.
"""

# Keys are ideas; a key of several ideas is for the abbreviations that stand for all of them. "_" joins a phrase.
_SPELLINGS = {
    "speed": "speed speeds spd vs v_s velocity vel vit geschw geschwindigkeit fahrt fart velocidad velocidade "
    "velocita vitesse snelheid hastighet nopeus hız",
    "water": "water water_track wtr tw lw wasser agua eau vann vatten vand acqua",
    "log": "log logged doppler dlog emlog speedlog",
    "ground": "ground gnd og vg gps dgps gnss observed obs made_good overground grund bottom bottom_track fondo fond "
    "fundo grunn grond",
    "speed water": "stw vtw fdw vitesse_surface",
    "speed ground": "sog vog v_g smg fug",
    "heading": "heading hdg hdt gyro head compass rumbo rumo cap prua stavad_kurs styrd_kurs styrt_kurs steuerkurs",
    "course": "course route crs track bearing cmg kurs koers rotta",
    "course ground": "cog",
    "rudder": "rudder rudders rud rdr helm ruder ror roder roer timon leme",
    "power": "power pwr pow horsepower horse_power leistung effekt potencia puissance vermogen potenza teho",
    "load": "load output",
    "shaft": "shaft shafts propeller propellers prop screw pod azipod delivered welle wellen aksel axel eje eixo arbre",
    "engine": "engine engines eng me hm main motor propulsion brake hauptmaschine hovedmotor huvudmotor huvudmaskin "
    "moteur mcp main_engine motor_principal moteur_principal motore motore_principale mp hoofdmotor ana_makine "
    "hovedmaskin",
    "rpm": "revs rev revolutions revolution rotation rotational drehzahl turtall varvtal toerental rotacao",
    "torque": "torque trq tq torsion drehmoment dreiemoment couple",
    "fuel": "fuel fuels fo fuel_oil bunker bunkers kraftstoff brennstoff drivstoff bransle combustivel combustible "
    "carburant brandstof yakıt carburante polttoaine",
    "used": "consumption consumptions consumed cons consum consump used usage use burn burnt burned verbrauch forbruk "
    "forbrukning forbrug consumo consommation verbruik conso consumi tuketimi tuketim kulutus consumos",
    "fuel used": "foc fc",
    "flow": "flow rate flowrate flowmeter mass momentary instantaneous volume volumetric fm_in",
    "flow outlet": "fm_out",
    "aux": "aux auxiliary auxiliaries ae aes dg dgs ge generator generators gen genset gensets diesel_generator "
    "diesel_generators auxiliar auxiliares auxiliaire auxiliaires ausiliari mca hd hilfsdiesel hjelpemotor "
    "hjelpemotorer hjalpmotor hulpmotor jenerator generador generadores gerador geradores motor_auxiliar "
    "motores_auxiliares auxeng",
    "boiler": "boiler boilers blr aux_boiler auxiliary_boiler boil blrs kessel kjel kedel ketel caldera caldeira "
    "caldaia chaudiere kazan",
    "burner": "incinerator igg inert_gas gcu other others misc miscellaneous emergency composite heater "
    "thermal_oil_heater unknown",
    "heating": "cargo_heating cargo_heat tank_heating",
    "pump": "cargo_pump cargo_pumps dpp framo",
    "pto": "pto shaft_generator shaft_generators shaft_gen shaft_alternator",
    "thruster": "thruster thrusters",
    "work": "work energy",
    "counter": "counter counters cumulative cum accumulated acc totaliser totalizer odometer",
    "mode manoeuvring": "manoeuvring maneuvering manoeuvering maneuver manoeuvre",
    "mode": "in_port anchor anchoring harbour harbor berth idle drifting stopped stoppage waiting at_port port_stay "
    "loading unloading discharging",
    "inlet": "inlet supply",
    "outlet": "outlet return out",
    "stock": "rob robs remaining remain remains stock onboard on_board inventory bestand",
    "bunkered": "bunkered bunkering received recd rcvd supplied lifted",
    "kind": "type grade",
    "draft": "draft drafts draught draughts dft drft tiefgang dypgang dybgang djupgaende calado tirant diepgang "
    "tirant_d_eau pescaggio",
    "fore": "fore fwd forward front fp vorn vorne voraus avant proa",
    "bow": "bow",
    "aft": "aft after stern astern ap rear achtern hinten akter arriere popa",
    "mid": "mid mids middle midship midships amidships amidship mitte",
    "draft fore": "tf tfwd tfore t_fwd t_fore draft_for draught_for tirant_d_eau_av tirant_av",
    "draft aft": "taft t_aft tirant_d_eau_ar tirant_ar",
    "draft mean": "tmean t_mean",
    "engine power": "pb p_b",
    "shaft power": "p_d",
    "displacement": "displacement displ disp verdrangung deplasement",
    "wind": "wind winds wnd vind viento vento vent",
    "wind relative": "awind",
    "wind anemometer": "anemometer anemo",
    "wind speed": "ws wspd",
    "wind direction": "wd wdir",
    "wind true speed": "tws",
    "wind true direction": "twd",
    "wind true relative angle": "twa",
    "wind relative speed": "aws rws",
    "wind relative angle": "awa rwa awd rwd",
    "true": "true vrai abs absolute theoretical wahr sann verdadero verdadeiro from_north",
    "relative": "relative rel apparent app relativ relativa relativo aparente skenbar encounter from_bow off_bow "
    "to_bow",
    "direction": "direction dir dirn drn richtung retning riktning direcao direccion richting",
    "angle": "angle ang winkel vinkel angulo",
    "from": "from coming",
    "to": "to towards toward going propagation propagating travel travelling traveling",
    "force": "force strength starke fuerza",
    "east": "u ucomp east eastward zonal",
    "north": "v vcomp north northward meridional",
    "wave": "wave waves wv seegang bolge vag onda ondas ola olas vague vagues golf",
    "wave windsea": "wind_wave wind_waves wind_sea windsea windwave windwaves",
    "wave whole": "combined comb comb_wind_swell combined_wind_waves_and_swell combined_wind_waves_swell total_sea",
    "swell": "swell swells dunung donning houle",
    "sea": "sea seas ocean seawater sw see meer mer mar",
    "state": "state condition conditions",
    "height": "height ht hgt hohe hoyde hojd altura hauteur hoogte",
    "period": "period periode periodo",
    "peak": "peak",
    "crossing": "zero_crossing zero_up_crossing zero_upcrossing",
    "wave height": "hs h_s swh hsig hm_0 vhm_0 htsgw",
    "wave direction": "mwd vmdr",
    "wave period": "mwp vtpk pp_1_d",
    "wave windsea height": "shww",
    "wave windsea direction": "mdww",
    "wave windsea period mean": "mpww",
    "swell height": "shts",
    "swell direction": "mdts",
    "swell period mean": "mpts",
    "current": "current currents curr stromung strom corriente courant",
    "current speed": "sea_water_velocity cur_spd cur_speed",
    "current direction": "cur_dir",
    "current east": "uo",
    "current north": "vo",
    "set": "set",
    "drift": "drift",
    "depth": "depth dpt tiefe dybde djup profundidade profundidad profondeur diepte bathymetry",
    "sounder": "echo sounder echosounder floor seabed",
    "depth keel": "ukc under_keel underkeel below_keel dbk clearance",
    "temperature": "temperature temp tmp temperatur temperatura",
    "sea temperature": "sst swt",
    "latitude": "latitude lat breite latitud",
    "longitude": "longitude lon long lng lange longitud",
    "north_south": "north_south n_per_s ns",
    "east_west": "east_west e_per_w ew",
    "hemisphere": "hemisphere hem hemi",
    "position": "position pos posn",
    "distance": "distance dist day_s_run days_run day_run etmal seemeilen millas distanz distancia distans strecke "
    "distanse distanza afstand milhas milles miglia mesafe",
    "distance log counter": "log_reading",
    "duration": "duration dur elapsed interval dauer duree duracion duracao suresi",
    "steaming": "steaming passage navegacion navegadas steamed stm stmg sailing sailed underway under_way full_speed "
    "fullspeed propelling travelled traveled covered steam_time steam_hours steam_hrs parcourue parcourus recorrida "
    "percorrida utseilt seilt marche navegacao seyir gefahren",
    "steaming hours": "fahrzeit fahrtzeit fahrstunden gangtid seilingstid vaartijd",
    "running": "running run",
    "running hours": "rh",
    "hours": "horas heures timmar timer uren ore saat",
    "since": "since last previous prev",
    "time": "time timestamp stamp datetime dttm dati dtg ts dt epoch unix unixtime posix zeit uhrzeit zeitstempel tid "
    "tidspunkt tidpunkt datahora hora heure tijd",
    "date": "date datum dato fecha tarih dated",
    "utc": "utc gmt zulu",
    "local": "local lt smt",
    "zone": "zone timezone offset zd",
    "start": "start begin beginning",
    "end": "end closing",
    "year": "year yyyy jahr",
    "month": "month monat",
    "identity": "imo mmsi ship_name vessel_name shipname vesselname name_of_ship",
    "mean": "mean avg average averaged ave av mittel media medio moyenne moyen gemiddelde snitt",
    "total": "total tot sum all overall",
    "daily": "daily",
    "per_day": "per_day pd per_24_h per_24_hrs per_24_hours",
    "per_hour": "per_hour per_h per_hr hourly",
    "modelled": "forecast hindcast model modelled modeled nowcast estimated est",
    # Not the measurement itself, or another machine's. These also rule out every column of a group.
    "decoy": "predicted prediction pred expected exp target recommended optimum optimal reference ref baseline design "
    "rated nominal mcr ncr contract charter cp ordered order instructed intended planned plan projected setpoint "
    "set_point setting command cmd demand requested limit margin alarm warning diff difference delta deviation dev "
    "error err loss excess added residual ratio factor coefficient coef std stdev stddev sd variance max maximum "
    "minimum corrected normalised normalized count to_go dtog eta etd rta next transverse transversal trans athwart "
    "athwartship athwartships lateral sway vertical tunnel steer steering pump pumps fan blower turbo turbocharger tc "
    "compressor purifier separator crane winch galley hotel shore battery reefer pti sfoc sfc specific lube lub lo "
    "cylinder cyl fresh fw cooling coolant jacket exhaust exh scav gust gusts secondary sludge allowed budget "
    "budgeted warranted warranty allowance heating clo mecc meco aeco urea naoh potable drinking distilled",
    # Something else, but harmless in the name of a group.
    "other": "trip voyage updated created modified heave roll pitch yaw turn rot slip system air ambient pressure "
    "press density viscosity sulphur sulfur lcv tank level cargo valid validity flag status quality accuracy index id "
    "trim heel list resistance thrust efficiency emission emissions co_2 cost price spread spreading "
    "acceleration change lag bdn leak reactive available ballast scantling summer",
    "": "the of at in on and for by over through thru ship ships vessel hull actual act measured meas reading value "
    "values val sensor meter nav navigation longitudinal fore_aft fore_per_aft significant sig primary surface "
    "weather service provider environment env report reported record recorded sample noon data side no nr number "
    "consumer oil ais telegram component comp scale code static gauge durch uber durchs de du del der today per desc "
    "description quantity qty amount em electric marine blowing",
}

IDEAS: dict[str, frozenset[str]] = {
    spelling.replace("_", " "): frozenset(ideas.split())
    for ideas, spellings in _SPELLINGS.items()
    for spelling in spellings.split()
}
IDEAS |= {"shp": frozenset({"shaft", "power"}), "bhp": frozenset({"engine", "power"})}

NOT_MEASURED = frozenset({"decoy", "stock", "bunkered"})
"""Ideas that rule a column out as a reading of the ship's performance."""

OTHER_FUEL = "other fuel"
_FUEL_SPELLINGS = {
    "hfo": "lsfo lsf hsf vls hshfo lshfo shfo vlshfo lsifo hsifo heavy_fuel heavy_oil rmg rmk rme "
    "vls_fo schwerol tungolje very_low_sulphur very_low_sulfur high_sulphur high_sulfur",
    "lfo": "light_fuel rmd rmb ulshfo ultra_low_sulphur_fuel ultra_low_sulfur_fuel",
    "mgo": "do lgo lsg lsgo pilot ulsmgo lsmdo gas_oil dma dmb dmz hsmgo hsmdo lsdo ulsd hsd gasoleo gazole "
    "do_per_go mgo_per_mdo mdo_per_mgo",
    "lng": "gas bog",
    "methanol": "meoh",
    "propane": "lpgp lpg_p lpg_propane",
    "butane": "lpgb lpg_b lpg_butane",
    "biofuel": "bio bio_fuel biofuels blend",
    "fame": "bio_diesel ucome b_100",
    "bio_lng": "lbg lbm biomethane",
    OTHER_FUEL: "other_fuel ammonia nh_3 hydrogen gtl",
}
# Grades that differ only in sulphur (high, low, very low, ultra-low) or viscosity have columns of their own.
_OILS = {"hfo": "hfo", "ifo": "hfo", "fo": "hfo", "lfo": "lfo", "mgo": "mgo", "mdo": "mgo", "do": "mgo"}
_SULPHUR = ("hs", "ls", "vls", "uls")
_VISCOSITY_CST = (30, 40, 60, 80, 120, 180, 380, 500, 700)
GRADES: dict[str, str] = (
    {fuel.replace("_", " "): fuel for fuel in NAMED_FUELS}
    | FUEL_ALIASES
    | {f"b {pct}": f"b{pct}" for pct in range(5, 100)}
    | {name: fuel for oil, fuel in _OILS.items() for word in _SULPHUR for name in (f"{oil} {word}", f"{word} {oil}")}
    | {f"{oil} {cst}": "hfo" for oil in ("hfo", "ifo", "hsfo", "vlsfo", "rmg", "rmk") for cst in _VISCOSITY_CST}
    | {spelling.replace("_", " "): fuel for fuel, each in _FUEL_SPELLINGS.items() for spelling in each.split()}
)
"""What a header or a cell may call each fuel. Some blends, and `OTHER_FUEL`, are not types in `FUELS`."""

SIDES = {
    "port": "port",
    "ps": "port",
    "p": "port",
    "left": "port",
    "bb": "port",
    "centre": "centre",
    "center": "centre",
}
SIDES |= dict.fromkeys(["starboard", "stbd", "stb", "sb", "s", "right"], "starboard")

# Scripts that are written without spaces, and Russian stems. Longer terms come first.
OTHER_SCRIPTS = {
    "航行里程": "distance", "航行距离": "distance", "重油耗": "hfo cons", "轻油耗": "mgo cons",
    "重油": "hfo", "轻油": "mgo", "柴油": "mgo", "燃油": "fuel",
    "消耗量": "cons", "消耗": "cons", "副机": "ae", "存量": "rob", "吨": "t", "海里": "nm",
    "航行时间": "steaming time", "航海時間": "steaming time", "航走距離": "distance", "航程": "distance",
    "燃料消費量": "foc", "선속": "speed", "축마력": "shaft power", "흘수": "draft", "일시": "time",
    "расход": "consumption", "топлива": "fuel", "курс": "course", "расстояние": "distance",
    "对水航速": "stw", "対水船速": "stw", "对地航速": "sog", "対地船速": "sog", "航速": "speed", "船速": "speed",
    "日期": "date", "日付": "date", "时间": "time", "日時": "time", "時刻": "time", "主机": "me", "主機": "me",
    "辅机": "ae", "发电机": "ae", "锅炉": "boiler", "轴": "shaft", "軸": "shaft", "功率": "power", "出力": "power",
    "转速": "rpm", "回転数": "rpm", "扭矩": "torque", "油耗": "foc", "吃水": "draft", "喫水": "draft",
    "艏向": "heading", "艏": "fore", "船首": "fore", "艉": "aft", "船尾": "aft",
    "平均": "mean", "相对": "relative", "相対": "relative",
    "真": "true", "风速": "wind speed", "風速": "wind speed", "风向": "wind direction", "風向": "wind direction",
    "航向": "course", "水深": "depth", "浪高": "hs", "波高": "hs", "纬度": "latitude", "经度": "longitude",
    "舵角": "rudder", "дата": "date", "время": "time", "скорость": "speed", "ветра": "wind", "мощность": "power",
    "осадка": "draft", "квт": "kw", "узлы": "kn",
}  # fmt: skip
