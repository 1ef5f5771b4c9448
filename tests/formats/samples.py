"""One small ship in both profile formats: bays 01 and 03, rows 01 and 02, two tiers in the hold and two on deck."""

STAF = """\
*SHIP
**CLASS|UNITS|LCG IN USE|LCG REF PT|LCG + DIR|VCG IN USE|TCG IN USE|TCG + DIR|POSITION FORMAT
TINY|METRIC|Y|AP|F|STACK|Y|PORT|BAY-STACK-TIER
*SECTION
**STAF BAY|LEVEL|LCG 20|LCG 40|STACK WT 20|STACK WT 40|PAIRED BAY
01|A|83.1|80.0|60|90|A
01|B|83.1|80.0|60|90|A
03|A|76.9|-|45|-|F
03|B|76.9|-|60|-|F
*STACK
**STAF BAY|LEVEL|ISO STACK|TOP TIER|BOTTOM TIER|BOTTOM VCG|TCG|ACCEPTS 20|ACCEPTS 40|ACCEPTS 45|STACK WT 20
01|A|01|84|82|9.0|-1.25|Y|Y|N|%
01|A|02|84|82|9.0|1.25|Y|Y|N|%
01|B|02|04|04|3.591|1.25|Y|Y|N|%
03|A|01|84|82|9.0|-1.25|Y|N|N|%
03|A|02|84|82|9.0|1.25|Y|N|N|%
03|B|02|04|02|1.0|1.25|Y|N|N|%
*SLOT
**SLOT|ACCEPTS 20|ACCEPTS 40|ACCEPTS 45|REEFER TYPE
010282|Y|Y|N|I
010284|Y|Y|Y|N
*LID
**LID ID|STAF BAY|LEVEL|PORT ISO STACK|STBD ISO STACK
A|01|A|02|01
*END
""".replace("|", "\t")


def _level(bay, level, base, slots, twenty):
    lengths = {"20": {"lcg": 83100 if bay == "001" else 76900, "rowWeight": twenty * 10**6}}
    if bay == "001":
        lengths["40"] = {"lcg": 80000, "rowWeight": 90 * 10**6}
    return {
        "isoBay": bay,
        "level": level,
        "pairedBay": 2 if bay == "001" else 1,
        "infoByContLength": lengths,
        "perRowInfo": {"common": {"bottomBase": base}},
        "perSlotInfo": {
            place: {"sizes": dict.fromkeys(sizes.split(), 1), "reefer": int((bay, place) == ("001", "0282"))}
            for place, sizes in slots.items()
        },
    }


OVD = {
    "$schemaId": "OpenVesselDefinition",
    "shipData": {
        "shipClass": "TINY",
        "masterCGs": {"aboveTcgs": {"01": 1250, "02": -1250}, "belowTcgs": {"02": -1250}},
    },
    "baysData": [
        _level("001", 1, 9000, {"0182": "20 40", "0184": "20 40", "0282": "20 40", "0284": "20 40 45"}, 60),
        _level("001", 2, 3591, {"0204": "20 40"}, 60),
        _level("003", 1, 9000, dict.fromkeys(("0182", "0184", "0282", "0284"), "20"), 45),
        _level("003", 2, 1000, {"0202": "20", "0204": "20"}, 60),
    ],
    "lidData": [{"portIsoRow": "02", "starboardIsoRow": "01", "startIsoBay": "001", "endIsoBay": "003"}],
}
