"""The words of which headings are made, in several languages, and how a heading splits into them."""

import re
import unicodedata
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from relcore.model import Link, Node
from relcore.model.fields import headed_fields
from relcore.model.quantities import HOURS, unit_table

KM_A_MILE = 1.609344
PERCENT = 0.01

GIGABITS = unit_table(
    {
        "bps bit bits raw": 1e-9,
        "kbps kbit kbits kb": 1e-6,
        "mbps mbit mbits mb": 1e-3,
        "gbps gbit gbits gb g gbe ge gig gige": 1,
        "tbps tbit tbits tb": 1e3,
    }
)
_UNITS = {
    "share": unit_table(
        {"percent percentage pct prozent": PERCENT, "permille": 1e-3, "ppm": 1e-6, "fraction": 1}
    ),
    "hours": HOURS | {"ч": 1, "час": 1, "мин": 1 / 60},
    "period": unit_table(
        {"annual annually annualised annualized yearly ayear pa annuel anual jahrlich": 8760, "monthly": 730}
    ),
    "km": unit_table(
        {
            "km kms kilometre kilometres kilometer kilometers kilometros км": 1,
            "mi mile miles mileage": KM_A_MILE,
            "m metre metres meter meters metros metri": 0.001,
            "cm": 1e-5,
            "ft foot feet footage": 0.0003048,
            "kft": 0.3048,
            "yd yard yards": 0.0009144,
        }
    ),
    "gigabits": GIGABITS,
    "number": {"thousand": 1e3, "million": 1e6, "billion": 1e9},
}
_WORDS = {
    "": "of in the de du la di del mean average avg expected estimated est measured actual observed "
    "contracted guaranteed target law value list deg degrees optical moyenne mittlere medio media "
    "mw mva erlangs wavelengths channels slots installed permanent forced sustained unplanned hhmm hhmmss "
    "hmm forward ab az atob atoz",
    "back": "back backward reverse return ba za btoa ztoa",
    "per": "per pro par por je",
    "link": "link links edge edges circuit circuits cct",
    "line": "fibre fiber cable cables span spans route line segment section liaison strecke enlace tramo",
    "node": "node nodes site sites router equipment device station",
    "failure": "failure",
    "event": "failing fail outage down fault cut break interruption ausfall panne defaillance fallo falla "
    "falha guasto отказа",
    "events": "failures outages faults cuts breaks interruptions incidents ausfalle storungen pannes "
    "coupures fallos fallas cortes falhas guasti",
    "probability": "probability prob pr p chance likelihood wahrscheinlichkeit probabilite probabilidad "
    "probabilidade probabilita вероятность",
    "unavailability": "unavailability unavail unavailable unreliability indisponibilite indisponibilidad "
    "indisponibilidade indisponibilita nichtverfugbarkeit unverfugbarkeit",
    "availability": "availability avail reliability uptime disponibilite disponibilidad disponibilidade "
    "disponibilita verfugbarkeit verfuegbarkeit beschikbaarheid tillganglighet tilgjengelighet dostępność "
    "dostupnost fiabilite fiabilidad confiabilidad готовность доступность 可用性 可用率 稼働率",
    "sla": "sla slo",
    "nines": "nines 9s",
    "downtime": "downtime ausfallzeit",
    "rate": "rate taux tasa taxa tasso",
    "frequency": "frequency freq lambda haufigkeit λ",
    "total": "total overall",
    "fit": "fit fits failuresintime",
    "mttf": "mttf mtbf mtbo timetofail timetofailure timebetweenfailure timebetweenfailures",
    "mttr": "mttr mdt timetorepair timetorestore timetorecover timetorecovery timetofix reparaturzeit",
    "repair": "repair restore restoration recovery fix reparation reparacion reparo riparazione",
    "time": "time duration dauer temps duree tiempo tempo",
    "length": "length len dist distance longueur lange laenge entfernung distancia distanza lunghezza "
    "comprimento lengte afstand langd lengde długość длина расстояние 长度 距离 距離",
    "risk": "srlg srlgs srg srgs sharedrisk riskgroup riskgroups shock shocks duct ducts conduit conduits "
    "trench commoncause failuregroup failuredomain fourreau leerrohr ducto risikogruppe",
    "group": "group groups",
    "shares": "shares shared sharing same with as",
    "members": "member members affected affects",
    "id": "id ids",
    "reference": "ref reference no number nr code",
    "name": "name names label",
    "status": "status lifecycle statut etat estado stato zustand situacao статус 状态",
    "state": "state",
    "qualifier": "operational oper admin service build current",
    "capacity": "capacity bandwidth bw capacite capacidad capacidade capacita kapazitat bandbreite",
    "speed": "speed bitrate datarate",
    "volume": "volume traffic demand offeredtraffic trafic trafico verkehr demanda",
    **{name: f"{name} {field.headings}" for name, field in headed_fields(Link, Node).items()},
    "unit": "unit units uom einheit unite unidad",
    "geometry": "wkt geometry geom coordinates",
    "lon": "lon long lng longitude langengrad",
    "lat": "lat latitude breitengrad",
    "x": "x xcoord posx easting",
    "y": "ycoord posy northing",
    "pos": "pos position",
}
_LINKING = re.compile("of|in|the|de|du|la|di|del|est|pro|par|por|je|as")


class Word(NamedTuple):
    sense: str  # a key of _WORDS or of _UNITS
    size: float = 0


@lru_cache(maxsize=4096)
def squashed(name: str) -> str:
    """
    >>> squashed(" Disponibilité (%) ")
    'disponibilitepercent'
    """
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name[:200]).casefold().replace("%", "percent"))


def tokens(name: str) -> list[str]:
    """
    >>> tokens("aEnd_site2")
    ['a', 'end', 'site', '2']
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\D)(?=\d)", " ", name[:200])
    return [word for word in map(squashed, re.split(r"[\s_.:/()\[\]#-]+", spaced)) if word]


_KNOWN = {squashed(word): Word(sense) for sense, words in _WORDS.items() for word in words.split()} | {
    squashed(word): Word(sense, size) for sense, sizes in _UNITS.items() for word, size in sizes.items()
}


@lru_cache(maxsize=4096)
def words_of(name: str) -> tuple[Word, ...] | None:
    """The fewest known words that spell all of `name`, whatever its spacing, or None.

    >>> [word.sense for word in words_of("cuts/1000km_year")]
    ['events', 'per', 'number', 'km', 'hours']
    """
    plain = re.sub(r"10(?:\^|\*\*)([369])", lambda ten: "1" + "0" * int(ten[1]), name)
    plain = re.sub(r"(?<![\w.])[1f]/|/", " per ", plain).replace("‰", " permille")
    if any(
        unicodedata.category(sign) in ("Sm", "So", "No") or sign in "^‱"
        for sign in plain.replace("°", "")[:200]
    ):
        return None  # a sign such as × scales the figures
    parts = tokens(plain)
    text, starts = "".join(parts), {0, *accumulate(map(len, parts))}
    if parts[:1] == ["min"] and parts[1:2] not in ([], ["per"]):  # the minimum, and not minutes
        return None

    def word(start: int, end: int) -> Word | None:
        piece = text[start:end]
        if piece in ("s", "d", "y", "g") and start not in starts:  # "times" is not a time in seconds
            return Word("") if piece == "s" else None
        if _LINKING.fullmatch(piece) and (start == 0 or end == len(text)) and not {start, end} <= starts:
            return None  # "product" is not "pro duct", nor "laid" "la id"
        return Word("number", int(piece)) if piece.isascii() and piece.isdigit() else _KNOWN.get(piece)

    spelt: dict[int, tuple[Word, ...]] = {0: ()}
    for end in range(1, min(len(text), 80) + 1):
        if ways := [(*before, last) for start, before in spelt.items() if (last := word(start, end))]:
            spelt[end] = min(ways, key=len)
    words = spelt.get(len(text))
    return None if words is None else tuple(one for one in words if one.sense)
