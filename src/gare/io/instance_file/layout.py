"""The tables of an instance, their columns, and the limits on what they hold."""

from gare.model import DAY, Kind

COLUMNS = {
    name: tuple(columns.split())
    for name, columns in {
        "parameters": "parameterName value",
        "trainCategories": "idCategory length catGroup maxDBM maxTBM maintTimeD maintTimeT",
        "platforms": "idPlatform length",
        "singleTracks": "idSingleTrack length capa",
        "facilities": "idFacility type length",
        "yards": "idYard capa",
        "trackGroups": "idTrackGroup trTime hwTime",
        "gates": "resource side index neighborGateResource neighborGateSide neighborGateIndex",
        "arrDepSequences": "sequence trackGroup rankInSequence",
        "arrivals": "idArrival arrTrain arrTime arrSeq jointArr linkedDep cat idealDwell maxDwell remDBM remTBM",
        "departures": "idDeparture depTime depSeq jointDep idealDwell maxDwell reqDBM reqTBM",
        "initialTrains": "idTrain category resource remDBM remTBM",
        "jointArrDep": "idJointArr/Dep arr/dep positionInSequence",
        "prefPlat": "arr/dep platform",
        "compCatDep": "departure compatibleCategory",
        "compCatRes": "resource compatibleCategory",
        "reuses": "arrival departure",
        "imposedConsumptions": "resource beg end nb originGate destinationGate entranceTime",
        "throatRoutes": "idRoute trackGroup originGate destinationGate sections trTime",
        "lineTracks": "trackGroup gate name line direction",
        "sequenceLines": "sequence line",
        "platformLimits": "platform trains",
        "servicePins": "arr/dep fixed",
        "stationInfo": "item value",
    }.items()
}
OPERATING = ("throatRoutes", "lineTracks", "sequenceLines", "platformLimits", "servicePins")
FURTHER = (*OPERATING, "stationInfo")  # not the challenge's
LAYOUTS = ("invented", "draft")
OPTIONAL = frozenset(
    {"singleTracks", "facilities", "yards", "initialTrains", "jointArrDep", "prefPlat", "reuses", "imposedConsumptions"}
).union(FURTHER)
RESOURCE_TABLES = {
    Kind.PLATFORM: "platforms",
    Kind.SINGLE_TRACK: "singleTracks",
    Kind.FACILITY: "facilities",
    Kind.YARD: "yards",
    Kind.TRACK_GROUP: "trackGroups",
}

# At least ten times the statement's upper sizes, and small enough that the solver's sums fit a C int.
MAX_ROWS = {
    "parameters": 1_000,
    "trainCategories": 1_000,
    **dict.fromkeys(RESOURCE_TABLES.values(), 1_000),
    "gates": 100_000,
    "arrDepSequences": 100_000,
    "arrivals": 100_000,
    "departures": 100_000,
    "initialTrains": 10_000,
    "jointArrDep": 200_000,
    "reuses": 200_000,
    "imposedConsumptions": 1_000_000,
    "throatRoutes": 10_000,
    "lineTracks": 100_000,
    "sequenceLines": 100_000,
    "platformLimits": 1_000,
    "servicePins": 800_000,
    "stationInfo": 1_000,
}
MAX_DAYS = 366
MAX_GATE_INDEX = 10_000
MAX_SEQUENCE = 100  # track groups
MAX_JOINT = 100  # members
MAX_TRAIN_LENGTH = 100_000
MAX_OPERATION_TIME = 30 * DAY  # parameters' times but maxDwellTime, and maintenance
MAX_CROSSING_TIME = DAY  # trTime and hwTime
MAX_HOLD = DAY
MAX_SECTIONS = 200  # of one route
MAX_COST = 10**9
