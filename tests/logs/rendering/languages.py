"""Headers and the words in cells, in eleven languages. A model wrote the translations."""

LANGUAGES = ("en", "de", "fr", "es", "pt", "it", "nl", "sv", "pl", "tr", "ja")

# Bars separate the languages, in the order above, and slashes separate synonyms.
_WORDS = {
    "date": "Date/Day|Datum|Date|Fecha|Data|Data|Datum|Datum|Data|Tarih|日付",
    "year": "Year|Jahr|Année|Año|Ano|Anno|Jaar|År|Rok|Yıl|年",
    "month": "Month|Monat|Mois|Mes|Mês|Mese|Maand|Månad|Miesiąc|Ay|月",
    "day": "Day|Tag|Jour|Día|Dia|Giorno|Dag|Dag|Dzień|Gün|日",
    "arrival": "Arrival/Time in/Checked in/Joined queue/Ticket drawn|Ankunft|Arrivée|Llegada"
    "|Chegada|Arrivo|Aankomst|Ankomst|Przybycie|Geliş|到着時刻",
    "start": "Service start/Called/Seen at/Picked up|Beginn|Début|Inicio|Início|Inizio|Begin"
    "|Start|Początek|Başlangıç|開始時刻",
    "end": "Service end/Finished/Time out/Released|Ende|Fin|Fin|Fim|Fine|Einde|Slut|Koniec"
    "|Bitiş|終了時刻",
    "service": "Service time/Time at desk/Consultation length|Bediendauer|Durée de service"
    "|Duración de atención|Duração do atendimento|Durata servizio|Behandelduur|Betjäningstid"
    "|Czas obsługi|Hizmet süresi|対応時間",
    "wait": "Wait/Queue time/Delay|Wartezeit|Attente|Espera|Espera|Attesa|Wachttijd|Väntetid"
    "|Czas oczekiwania|Bekleme süresi|待ち時間",
    "outcome": "Outcome/Status/Disposition|Ergebnis|Résultat|Resultado|Resultado|Esito"
    "|Resultaat|Utfall|Wynik|Sonuç|結果",
    "served": "served/answered/connected/successful|bedient|servi|atendido|atendido|servito"
    "|geholpen|betjänad|obsłużony|cevaplandı|応答",
    "left": "abandoned/left/no answer/unsuccessful/not served|aufgelegt|abandonné|abandonado"
    "|desistiu|abbandonato|opgehangen|avbruten|porzucony|vazgeçti|放棄",
    "interval": "Interval/Time/Period/Slot|Intervall|Tranche|Franja|Intervalo|Fascia|Tijdvak"
    "|Intervall|Przedział|Aralık|時間帯",
    "offered": "Offered/Calls/Received/Inbound/Presented|Anrufe|Appels reçus|Recibidas|Recebidas"
    "|Ricevute|Aangeboden|Inkommande|Przychodzące|Gelen çağrı|着信数",
    "answered": "Answered/Handled/Taken/Connected|Angenommen|Répondus|Atendidas|Atendidas"
    "|Risposte|Beantwoord|Besvarade|Odebrane|Cevaplanan|応答数",
    "abandoned": "Abandoned/Lost/Hung up/Unanswered|Aufgelegt|Abandonnés|Abandonadas|Abandonadas"
    "|Abbandonate|Opgehangen|Tappade|Porzucone|Kaçan|放棄数",
    "handle": "Handle time/Handling time|Bearbeitungszeit|Durée de traitement|Tiempo de gestión"
    "|Tempo de atendimento|Tempo di gestione|Afhandeltijd|Hanteringstid|Czas obsługi"
    "|İşlem süresi|処理時間",
    "talk": "Talk time/Conversation|Gesprächszeit|Conversation|Conversación|Conversação"
    "|Conversazione|Gesprekstijd|Samtalstid|Czas rozmowy|Konuşma süresi|通話時間",
    "wrap_up": "Wrap-up/ACW/After-call work|Nacharbeit|Post-appel|Postllamada|Pós-atendimento"
    "|Post chiamata|Nawerktijd|Efterarbete|Praca po rozmowie|Çağrı sonrası iş|後処理時間",
    "mean": "Avg/Mean/Average|Ø|Moy.|Prom.|Média|Media|Gem.|Medel|Śr.|Ort.|平均",
    "total": "Total|Summe|Total|Total|Total|Totale|Totaal|Totalt|Razem|Toplam|合計",
    "queue": "Queue/Skill/Line|Warteschlange|File|Cola|Fila|Coda|Wachtrij|Kö|Kolejka|Kuyruk|窓口",
    "case": "Case/Ticket/Ref|Vorgang|Dossier|Caso|Protocolo|Pratica|Zaak|Ärende|Sprawa|Kayıt|番号",
    "step": "Activity/Operation/Task|Schritt|Étape|Actividad|Etapa|Attività|Stap|Steg|Etap"
    "|Adım|工程",
    "event": "Lifecycle/Event/Transition|Ereignis|Événement|Evento|Evento|Evento|Gebeurtenis"
    "|Händelse|Zdarzenie|Olay|イベント",
    "began": "start/started|Beginn|début|inicio|início|inizio|begin|start|początek|başladı|開始",
    "ended": "complete/finished|Ende|fin|fin|fim|fine|einde|slut|koniec|bitti|完了",
    "timestamp": "Timestamp/Time|Zeitpunkt|Horodatage|Hora|Horário|Orario|Tijdstip|Tidpunkt"
    "|Godzina|Zaman|時刻",
    "agents": "Agents/Staffed|Agenten|Agents|Agentes|Agentes|Operatori|Medewerkers|Agenter"
    "|Konsultanci|Temsilci|席数",
    "level": "Service level|Servicelevel|Niveau de service|Nivel de servicio|Nível de serviço"
    "|Livello di servizio|Serviceniveau|Servicenivå|Poziom obsługi|Hizmet seviyesi|サービスレベル",
    "age": "Age|Alter|Âge|Edad|Idade|Età|Leeftijd|Ålder|Wiek|Yaş|年齢",
    "desk": "Desk/Counter|Schalter|Guichet|Ventanilla|Guichê|Sportello|Loket|Lucka|Stanowisko"
    "|Gişe|担当",
    "seconds": "s/sec/seconds|Sek.|s|seg|seg|sec|sec|sek|s|sn|秒",
    "minutes": "min/minutes|Min.|min|min|min|min|min|min|min|dk|分",
    "title": "Activity report|Bericht|Rapport|Informe|Relatório|Rapporto|Rapport|Rapport|Raport"
    "|Rapor|レポート",
}


def draw_words(random, language):
    """Return one word of the language for each meaning."""
    position = LANGUAGES.index(language)
    return {
        meaning: random.choice(words.split("|")[position].split("/"))
        for meaning, words in _WORDS.items()
    }
