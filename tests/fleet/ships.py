from shipmon.workspace.imports import NewImport

FOULED, NOON, HOSTILE = "Fouled", "Noon", "=1+1 <img src=x> Łódź ![a](b)"


def store(workspace, vessel, records):
    workspace.add_vessel(vessel)
    workspace.add_imports(vessel.name, [NewImport("log.parquet", records.to_parquet(index=False), records)])


def by_name(payload):
    return {ship["name"]: ship for ship in payload["vessels"]}
