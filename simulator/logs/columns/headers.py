"""The words that headers use. What they suggest is for ``decision`` to weigh."""

import re
import unicodedata
from functools import lru_cache

from simulator.text.times import UNITS

_SERVICE = (
    "service|serv|ser|svc|servicio|servico|servizio|bedienung|atencion|atendimento|(pe)?layanan|"
    "talk|handle|handling|consult(ation)?|treatment|transaction|processing|サービス|対応|服务"
)
_FILLER = (
    "time|timestamp|datetime|date|clock|at|of|in|by|customer|patient|call|hhmmss|hhmm|mmss|utc|"
    "zeit|uhrzeit|hora|heure|ora|de|del|d|du|di|do|waktu|pukul|时间|時間|時刻|日時|время|"
    + "|".join(UNITS.values())
)
_MORE = f"({_FILLER}){{0,3}}({_SERVICE})?"
_MEAN = "(average|avg|mean|rata(rata)?)?"
_PEOPLE = "(calls?|contacts|customers|patients|visitors|visits|tickets|chats|people|passengers)"
_NUMBER_OF = "(no|num|number|count|n|total|jumlah)?(of)?"

# Names without spaces or accents. Where there are several patterns, the earlier is preferred.
_NAMES = {
    "arrival": [
        "arrival|arrive[ds]?|arr|arrivee|ankunft|llegada|chegada|arrivo|aankomst|joined|check(ed)?in|"
        "sign(ed)?in|entry|entered|timein|intime|(en)?queued|queue(entry|start)|registered|"
        "kedatangan|datang|tiba|masuk|到达|到着|来店|受付|着信|прибыти[ея]"
    ],
    "moment": ["time|timestamp|datetime|created|received|waktu|jam|時刻|日時", "date"],
    "gaps": [
        "interarrivals?|iat|(arrival)?gaps?|betweenarrivals|since(last|previous)(arrival)?|"
        "(selang|antar){1,2}kedatangan"
    ],
    "start": [
        f"({_SERVICE})?s?(start(ed|s)?|begins?|began|beginn|debut|inicio|inizio|served|called|seen|"
        f"answer(ed)?|(mulai)?dilayani|mulai|dipanggil|开始|開始|начало){_MORE}"
    ],
    "end": [
        f"({_SERVICE})?s?(end(ed|s|e)?|finish(ed)?|done|depart(ure|ed)?|left|exit|out|check(ed)?out|"
        "completed?|completion|discharged?|fin|fim|fine|einde|salida|selesai(dilayani)?|keluar|"
        f"结束|終了|конец){_MORE}"
    ],
    "service": [
        f"{_MEAN}(({_SERVICE})?s?(duration|dauer|duree|duracion|duracao|durata|length|lama|durasi|"
        f"所要|длительность){_MORE}|(tiempo|temps|tempo|waktu)({_FILLER}){{0,3}}({_SERVICE})|"
        f"({_SERVICE})s?(time|zeit|時間|时间)|handle|handling|aht|acdtime)",
        f"{_MEAN}({_SERVICE})",
    ],
    "wrap_up": [
        f"{_MEAN}(acw|wrap(up)?|after(call|contact)?(work)?|postcall(work)?|nachbearbeitung)"
    ],
    "handle": [f"{_MEAN}(total)?(handl(e|ing)|aht)(duration)?"],
    "wait": [
        f"{_MEAN}(wait(ing|ed)?(duration|length)?|queue(ing|d)?(wait|duration)?|qtime|delay|"
        "toanswer|wartezeit|attente|espera|(lama)?(tunggu|menunggu|antri|antre)|待ち|等待|ожидани[ея])",
        f"{_MEAN}(speed(of|to)?ans(wer)?|ans(wer)?(speed|time|delay)|queueans(wer)?)|asa|awt",
    ],
    "count": [
        f"{_NUMBER_OF}{_PEOPLE}?(offer(ed)?|received|incoming|inbound|presented|arrivals|arrived)"
        f"{_PEOPLE}?(count)?|{_PEOPLE}?volume|nco|demand|forecast|jumlah(kedatangan|pengunjung|panggilan)",
        f"{_NUMBER_OF}(calls|contacts|customers|patients|visitors|visits|tickets|chats|passengers)"
        f"(count|perhour)?|(call|customer|patient|visitor)?count|jumlah|件数|anzahl|"
        f"{_PEOPLE}(queued|entered)",
        f"{_NUMBER_OF}{_PEOPLE}?(answer(ed)?|handled|acd){_PEOPLE}?",
    ],
    "abandoned": [
        f"{_NUMBER_OF}{_PEOPLE}?(aban(d|don|doned|dons)?|abn|abd|lost|missed|hungup|gaveup){_PEOPLE}?"
    ],
    "interval": ["(interval|period|slot|halfhour|hour(ofday)?|bucket|from)(start|begin(ning)?)?"],
    "outcome": [
        "(call|visit)?(outcome|status|result|disposition|hasil|結果)",
        "(is|was)?(answered|served|seen|handled|dilayani)(yn|yesno|flag)?",
    ],
    "gone": ["(is|was)?(abandon(ed)?|hungup|reneged|gaveup|lwbs|lost|missed|dropped)(yn|flag)?"],
    "date": [
        "(arrival|visit|call)?(date|datum|fecha|data|tanggal|tgl)|日期|日付|дата",
        "day(no|number)?|dayofweek|weekday|dow|tag|wochentag|dia|jour|giorno|hari|曜日",
    ],
    "week": ["(week|wk|woche|kw|semaine|semana|minggu|month|bulan)(no|nr|num|number|ke)?"],
    "case": [
        "(case|ticket|visit|encounter|order|patient|customer|trace)(id|no|nr|number|key)|case"
    ],
    "step": [".*(activity|step|stage|event|task|process|station|phase|conceptname)(name|type)?"],
    "person": [
        "(server|agent|teller|staff|employee|operator|cashier|doctor|resource|customer|patient)?"
        "(name|id|no|number)?|gender|sex|notes?|comments?|remarks?|year|activity"
    ],
    "desk": [
        ".*(branch|site|location|queue|desk|department|dept|skill|line|store|team|clinic|office|"
        "type|class|category|priority|cabang|loket|poli)(id|name|no)?"
    ],
}
ANSWERED = 2  # The rank of a count that leaves out those who gave up.
_BARE = (
    "case",
    "step",
    "date",
    "week",
    "person",
    "desk",
    "gone",
    "outcome",
)  # These take no filler.


def folded(name: object) -> str:
    """Without case, accents, spaces and punctuation."""
    text = unicodedata.normalize("NFKD", str(name)).casefold()
    return unicodedata.normalize("NFC", "".join(c for c in text if c.isalnum() or c in "゙゚"))


@lru_cache(maxsize=4096)
def rank_as(role: str, header: str) -> int | None:
    """0 for the words that fit a role best, and None if the header does not suggest it."""
    name = folded(re.sub(r"[(\[（].*[)\]）]\s*$", "", header[:200]))
    if role in ("count", "abandoned") and re.search("(?i)%|pct|percent|rate", header):
        return None
    filler = "" if role in _BARE else f"({_FILLER}){{0,4}}"
    for rank, pattern in enumerate(_NAMES[role] if 0 < len(name) <= 40 else ()):
        if re.fullmatch(f"{filler}({pattern}){filler}", name):
            return rank
    return None


def unit_in(header: str) -> str | None:
    """The unit that a header states, as in `Duration (min)` or `minutes_waited`."""
    if re.search("(?i)mm?:ss|hh?:mm", header):
        return None
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(分钟|分|秒|小时)", r" \1 ", header)
    words = re.findall(r"[^\W\d_]+(?:'s)?", spaced.lower())
    # A single letter is a unit only at the end.
    for word in reversed([w for w in words[:-1] if len(w) > 1 or not w.isascii()] + words[-1:]):
        if unit := next((unit for unit, forms in UNITS.items() if re.fullmatch(forms, word)), None):
            return unit
    return None
