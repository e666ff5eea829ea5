"""The words that headers use.

A header only suggests a role, which the values must then bear out.
"""

import re
import unicodedata
from functools import lru_cache

from simulator.text.times import UNITS

_LONGEST_NAME = 48
_MORE_UNITS = {
    "seconds": ("sn", "sekund", "sekundy", "seconden"),
    "minutes": ("mn", "dk", "minuty", "minut", "minuter"),
}

_TALK = (
    "talk(ing)?|conversation|conversacion|conversacao|conversazione|gesprachs?|gespreks?|"
    "billsec|agentinteraction|rozmowy|konusma|gorusme|samtals?|通話|通话|разговора?"
)
_HANDLE = (
    "handle|handling|bearbeitungs?|traitement|gestion|gestione|afhandel(ing)?|обработки|処理|处理"
)
_SERVICE = (
    "service|serv|ser|svc|servicio|servico|servizio|bedienungs?|atencion|atendimento|(pe)?layanan|"
    "consult(ation)?|treatment|transaction|processing|behandlungs?|obsługi|обслуживани[ея]|"
    f"サービス|対応|服务|{_TALK}|{_HANDLE}"
)
_TIME = "time|zeit|tijd|tid|tiempo|temps|tempo|waktu|czas|время|時間|时间"
_DURATION = (
    "duration|dauer|duur|duree|duracion|duracao|durata|length|lama|durasi|sure(si)?|所要|时长|"
    "длительность|продолжительность"
)
_FILLER = (
    f"{_TIME}|timestamp|datetime|date|data|fecha|clock|at|of|in|by|customer|patient|call|hhmmss|hhmm|mmss|"
    "utc|uhrzeit|hora|horario|heure|ora|de|del|du|di|do|da|pukul|時刻|日時|"
    + "|".join(UNITS.values())
)
_AVERAGE = (
    "average|avg|mean|rata(rata)?|mittlere?|durchschn[a-z]*?|moyen(ne)?|medi[oa]|promedio|"
    "gem(iddelde?)?|ort(alama)?|sredni[ae]?|средн[а-я]{2}|平均"
)
_TOTAL = "totale?|totaal|tot|sum|summe|gesamt(e|zeit)?|suma|soma|общ[а-я]{2}|合計|总"
_STATISTIC = f"({_AVERAGE}|{_TOTAL}|actual)?"
_MORE = f"({_FILLER}){{0,3}}({_SERVICE})?"
_PEOPLE = (
    "(calls?|contacts|customers|patients|visitors|visits|tickets|chats|people|passengers|anrufe|"
    "appels|llamadas|chamadas|ligacoes|chiamate|oproepen|gesprekken|panggilan|звонк(и|ов)|"
    "вызов(ы|ов))"
)
_NUMBER_OF = "(no|num|number|count|n|total|jumlah|anzahl|nombre|numero|cantidad|aantal)?(of|de)?"

# Names without spaces or accents. Where there are several patterns, the earlier is preferred.
_NAMES = {
    "arrival": [
        "arrival|arrive[ds]?|arr|d?arrivee|ankunft|llegada|chegada|d?arrivo|aankomst|joined(queue)?|"
        "check(ed)?in|sign(ed)?in|entry|entered|timein|intime|^in$|(en)?queued|queue(entry|start)|"
        "registered|kedatangan|datang|tiba|masuk|przybyci[ea]|到达|到着|来店|受付|着信|прибыти[ея]"
    ],
    "moment": [
        "time|timestamp|datetime|created|received|opened|waktu|jam|zeit|uhrzeit|hora|heure|ora|"
        "tijd|godzina|время|時刻|日時|时间",
        "date",
    ],
    "gaps": [
        "interarrivals?|iat|(arrival)?gaps?|betweenarrivals|since(last|previous)(arrival)?|"
        "(selang|antar){1,2}kedatangan|zwischenankunft.*|tussenaankomst.*|entre(arrivees|llegadas|chegadas)|到着間隔"
    ],
    "start": [
        f"({_SERVICE})?s?(start(ed|s)?|begins?|began|beginn|debut|inicio|inizio|served|called|seen|pickedup|"
        f"answer(ed)?|(mulai)?dilayani|mulai|dipanggil|poczatek|开始|開始|начало){_MORE}"
    ],
    "end": [
        f"({_SERVICE})?s?(end(ed|s|e)?|finish(ed)?|done|depart(ure|ed)?|left|exit|out|check(ed)?out|"
        "completed?|completion|discharged?|fin|fim|fine|einde|salida|saida|koniec|"
        f"selesai(dilayani)?|keluar|结束|終了|конец|окончание){_MORE}"
    ],
    "service": [
        f"{_STATISTIC}(({_SERVICE})?s?({_DURATION}){_STATISTIC}{_MORE}|"
        f"({_TIME}){_STATISTIC}({_FILLER}){{0,3}}({_SERVICE})|({_SERVICE})s?({_TIME})|"
        f"handle|handling|aht|acdtime|billsec|tmo|tma|dmt){_STATISTIC}",
        f"{_STATISTIC}({_SERVICE}|att){_STATISTIC}",
    ],
    "handle": [
        f"{_STATISTIC}(({_TIME}|{_DURATION}){_STATISTIC}(de|di)?)?({_HANDLE}|aht|tmo|dmt)({_DURATION})?{_STATISTIC}"
    ],
    "talk": [f".*({_TALK}|acdtime).*"],
    "hold": [f"{_STATISTIC}(on|customer|call)?hold({_DURATION})?{_STATISTIC}"],
    "wrap_up": [
        f"{_STATISTIC}(acw|wrap(up)?|after(call|contact)?(work)?|post(call|appel|llamada)(work)?|"
        f"nachbearbeitungs?|nawerk|posatendimento|後処理|постобработк[аи])({_DURATION})?{_STATISTIC}"
    ],
    "wait": [
        f"{_STATISTIC}(({_TIME}|{_DURATION}){_STATISTIC})?(de|di)?(wait(ing|ed)?({_DURATION})?|"
        "queue(ing|d)?(wait|duration)?|qtime|delay|toanswer|warte|wacht|d?attente|d?attesa|espera|"
        f"oczekiwania|tunggu|menunggu|antri|antre|待ち|等待|ожидани[ея]){_STATISTIC}",
        f"{_STATISTIC}(speed(of|to)?ans(wer)?|ans(wer)?(speed|time|delay)|queueans(wer)?)|asa|awt|tme",
    ],
    "count": [
        f"{_NUMBER_OF}{_PEOPLE}?(offer(ed)?|received|incoming|inbound|presented|arrivals|arrived|"
        f"angebotene?|eingehende?|recus|presentes|recibid[oa]s|ofrecid[oa]s|recebidas|oferecidas|"
        f"offerte|ricevute|aangeboden){_PEOPLE}?(count)?|{_PEOPLE}?volume|nco|demand|(forecast|actual){_PEOPLE}?|"
        "jumlah(kedatangan|pengunjung|panggilan)",
        f"{_NUMBER_OF}(?!call$){_PEOPLE}(count|perhour)?|(call|customer|patient|visitor)?count|jumlah|"
        f"件数|anzahl|{_PEOPLE}(queued|entered)",
    ],
    "answered": [
        f"{_NUMBER_OF}{_PEOPLE}?(answer(ed)?|handled|served|taken|connected|acd|angenommene?|beantwortete?|"
        f"repondus|traites|atendid[oa]s|contestad[oa]s|risposte|beantwoord){_PEOPLE}?"
    ],
    "abandoned": [
        f"{_NUMBER_OF}{_PEOPLE}?(abb?an(d|don[a-z]*?)?|abn|abd|lost|missed|hungup|gaveup|"
        f"unanswered|aufgelegte?|abgebrochene?|verlorene?|perdid[oa]s|perdus|放棄){_PEOPLE}?"
    ],
    "interval": [
        "(interval[lo]?|intervalle|period[eo]?|slot|halfhour|hour(ofday)?|hr|stunde|uur|bucket|"
        "from)(start|begin(ning)?|end(ing)?)?"
    ],
    "outcome": [
        "(call|visit|final)?(outcome|status|result|disposition|ergebnis|resultat|resultado|esito|"
        "hasil|результат|статус|結果|结果)",
        "(is|was)?(answered|served|seen|handled|dilayani)(yn|yesno|flag)?",
    ],
    "gone": ["(is|was)?(abandon(ed)?|hungup|reneged|gaveup|lwbs|lost|missed|dropped)(yn|flag)?"],
    "date": [
        "(arrival|visit|call)?(date|datum|fecha|data|tanggal|tgl)|日期|日付|дата",
        "day(no|number)?|dayofweek|weekday|dow|tag|wochentag|dia|jour|giorno|dag|hari|曜日",
    ],
    "year": ["year|yr|jahr|annee|ano|anno|jaar|rok|tahun|год|年"],
    "month": [
        "(month|mo|mnth|monat|mois|mes|mese|maand|miesiac|bulan|месяц|月)(no|num|number|name)?"
    ],
    "day": ["(day|tag|jour|dia|giorno|dag|dzien|tanggal|день|日)(ofmonth)?"],
    "weekday": ["dayofweek|weekday|dow|wochentag|joursemaine|diasemana|曜日"],
    "minute": ["minute|minuto|minuut|min|menit"],
    "week": [
        "(week|wk|woche|kw|semaine|semana|settimana|minggu|неделя)"
        "(no|nr|num|number|ke|of|start(ing)?|end(ing)?|commencing)?"
    ],
    "case": [
        "(case|ticket|visit|encounter|order|patient|customer|trace)(id|no|nr|number|key)|case"
    ],
    "step": [".*(activity|step|stage|event|task|process|station|phase|conceptname)(name|type)?"],
    "person": [
        "(server|agent|teller|staff|employee|operator|cashier|doctor|resource|customer|patient)?"
        "(name|id|no|number)?|gender|sex|notes?|comments?|remarks?|activity"
    ],
    # What a file may measure beside the queue itself.
    "other": [
        ".*(agents|staff(ed|ing)?|servers|tellers|headcount|servicelevel|occupancy|utili[sz]ation|"
        "rating|score|price|amount|cost|revenue|temperature|pressure|humidity|index).*|"
        "age|fte|sales|temp|sla?|quarter|season|max.*|min(imum).*|longest.*"
    ],
    "desk": [
        ".*(branch|site|location|queue|desk|department|dept|skill|line|store|team|clinic|office|"
        "type|class|category|priority|channel|group|campaign|split|warteschlange|filiale|cola|fila|"
        "coda|wachtrij|cabang|loket|poli)(id|name|no)?"
    ],
}
# These roles take the fillers above before and after their names.
_WITH_FILLER = (
    *("arrival", "moment", "gaps", "start", "end", "interval"),
    *("service", "handle", "hold", "wrap_up", "wait", "count", "answered", "abandoned"),
)


def folded(name: object) -> str:
    """Return a name without case, accents, spaces and punctuation."""
    text = unicodedata.normalize("NFKD", str(name)).casefold()
    return unicodedata.normalize("NFC", "".join(c for c in text if c.isalnum() or c in "゙゚"))


@lru_cache(maxsize=16_384)
def rank_as(role: str, header: str) -> int | None:
    """Return 0 for a header that fits a role best, and None for one that does not suggest it."""
    name = folded(re.sub(r"[(\[（].*[)\]）]\s*$", "", header[:200]))
    is_count = role in ("count", "answered", "abandoned")
    if not 0 < len(name) <= _LONGEST_NAME or (is_count and says_share(header)):
        return None
    filler = f"({_FILLER}){{0,4}}" if role in _WITH_FILLER else ""
    for rank, pattern in enumerate(_NAMES[role]):
        if re.fullmatch(f"{filler}({pattern}){filler}", name):
            return rank
    return None


def suggests(header: str, *roles: str) -> bool:
    """Return whether a header suggests any of these roles."""
    return any(rank_as(role, header) is not None for role in roles)


def is_known(header: str) -> bool:
    """Return whether a header suggests any role at all."""
    return suggests(header, *_NAMES)


def is_identifier(header: str) -> bool:
    """Return whether a header says that its values name or number something."""
    words = re.findall(r"[^\W\d_]+", _spaced(header).lower())
    return not {"id", "no", "nr", "code", "phone", "zip", "uuid"}.isdisjoint(words)


def has_english_time_word(header: str) -> bool:
    """Return whether a header has an English word for a time, so that we could have known it."""
    return bool(re.search("time|date", header.lower()))


def says_share(header: str) -> bool:
    """Return whether a header says that its values are a percentage or a rate."""
    return bool(
        re.search(r"(?i)%|pct|percent|(?<!arrival.)rate|ratio\b|quote|taux|tasa|taxa", header)
    )


def says_average(header: str) -> bool:
    """Return whether a header says that its values are means."""
    name = folded(header)
    return bool(re.search(f"^({_AVERAGE}|aht|asa|att|tmo|tma|dmt)|({_AVERAGE})", name))


def says_total(header: str) -> bool:
    """Return whether a header says that its values are sums."""
    return bool(re.search(f"^({_TOTAL})|({_TOTAL})({_FILLER})*$", folded(header)))


def says_length(header: str) -> bool:
    """Return whether a header says that its values are lengths of time, of whatever kind."""
    return bool(
        unit_in(header) or re.search(f"{_DURATION}|tiempo|temps|tempo|time$", folded(header))
    )


def says_end(header: str) -> bool:
    """Return whether a header says that its times are the ends of intervals."""
    return bool(re.search("(?<![a-z])(end(ing)?|to|until)(?![a-z])", _spaced(header).lower()))


def unit_in(header: str) -> str | None:
    """Return the unit that a header states, as `Duration (min)` and `minutes_waited` do."""
    if re.search("(?i)mm?:ss|hh?:mm", header):
        return None
    words = re.findall(r"[^\W\d_]+(?:'s)?", _spaced(header).lower())
    # A single letter is a unit only at the end, and not as the whole header.
    candidates = [word for word in words[:-1] if len(word) > 1 or not word.isascii()]
    if len(header.strip()) > 1 or not header.isascii():
        candidates += words[-1:]
    for word in reversed(candidates):
        for unit, forms in UNITS.items():
            if re.fullmatch(forms, word) or word in _MORE_UNITS.get(unit, ()):
                return unit
    return None


def _spaced(header: str) -> str:
    """Return a header with spaces between the words that it runs together."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(分钟|分|秒|小时)", r" \1 ", header)
