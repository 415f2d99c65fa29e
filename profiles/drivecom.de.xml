<?xml version="1.0" encoding="UTF-8"?>
<DRIVECOM_LANG_V01 xml:lang="de">
  <text_entry t_id="drivecom.menu.control" text="Gerätesteuerung"/>
  <text_entry t_id="drivecom.controlword" text="Steuerwort"/>
  <text_entry t_id="drivecom.controlword.help" text="0x06, 0x07 und 0x0F nacheinander geben den Antrieb frei. Ein steigendes Bit 7 quittiert eine Störung. Löschen von Bit 2 fordert Schnellhalt an."/>
  <text_entry t_id="drivecom.statusword" text="Statuswort"/>
  <text_entry t_id="drivecom.statusword.help" text="Mit 0x6F maskiert ist 0x21 einschaltbereit, 0x23 eingeschaltet, 0x27 Betrieb freigegeben und 0x07 Schnellhalt."/>
  <text_entry t_id="drivecom.error_code" text="Fehlercode"/>
  <text_entry t_id="drivecom.error_code.help" text="Die letzte Störung. Hersteller ergänzen und deuten Codes um; siehe auch Handbuch."/>
  <text_entry t_id="drivecom.menu.stopping" text="Anhalten"/>
  <text_entry t_id="drivecom.abort_connection_option_code" text="Reaktion auf Verbindungsverlust"/>
  <text_entry t_id="drivecom.quick_stop_option_code" text="Verhalten bei Schnellhalt"/>
  <text_entry t_id="drivecom.shutdown_option_code" text="Verhalten beim Stillsetzen"/>
  <text_entry t_id="drivecom.disable_operation_option_code" text="Verhalten beim Sperren des Betriebs"/>
  <text_entry t_id="drivecom.menu.monitoring" text="Busüberwachung"/>
  <text_entry t_id="drivecom.process_data_timeout" text="Überwachungszeit der Prozessdaten"/>
  <text_entry t_id="drivecom.process_data_timeout_reaction" text="Reaktion auf fehlende Prozessdaten"/>
  <text_entry t_id="drivecom.communication_timeout" text="Überwachungszeit der Kommunikation"/>
  <text_entry t_id="drivecom.communication_timeout_reaction" text="Reaktion auf fehlende Kommunikation"/>
  <text_entry t_id="drivecom.menu.speed" text="Drehzahl"/>
  <text_entry t_id="drivecom.speed_setpoint" text="Drehzahlsollwert"/>
  <text_entry t_id="drivecom.speed_demand" text="Drehzahl nach der Rampe"/>
  <text_entry t_id="drivecom.actual_speed" text="Drehzahlistwert"/>
  <text_entry t_id="drivecom.manipulated_speed" text="Drehzahlstellgröße"/>
  <text_entry t_id="drivecom.percentage_setpoint" text="Prozentsollwert"/>
  <text_entry t_id="drivecom.percentage_demand" text="Prozentwert nach der Rampe"/>
  <text_entry t_id="drivecom.actual_percentage" text="Prozentistwert"/>
  <text_entry t_id="drivecom.manipulated_percentage" text="Prozentstellgröße"/>
  <text_entry t_id="drivecom.menu.setup" text="Grenzen, Rampen und Faktoren"/>
  <text_entry t_id="drivecom.speed_min_amount" text="Kleinster Drehzahlbetrag"/>
  <text_entry t_id="drivecom.speed_max_amount" text="Größter Drehzahlbetrag"/>
  <text_entry t_id="drivecom.acceleration_delta_speed" text="Beschleunigung: Drehzahländerung"/>
  <text_entry t_id="drivecom.acceleration_delta_time" text="Beschleunigung: Zeitspanne"/>
  <text_entry t_id="drivecom.deceleration_delta_speed" text="Verzögerung: Drehzahländerung"/>
  <text_entry t_id="drivecom.deceleration_delta_time" text="Verzögerung: Zeitspanne"/>
  <text_entry t_id="drivecom.quick_stop_delta_speed" text="Schnellhalt: Drehzahländerung"/>
  <text_entry t_id="drivecom.quick_stop_delta_time" text="Schnellhalt: Zeitspanne"/>
  <text_entry t_id="drivecom.setpoint_factor_numerator" text="Sollwertfaktor Zähler"/>
  <text_entry t_id="drivecom.setpoint_factor_denominator" text="Sollwertfaktor Nenner"/>
  <text_entry t_id="drivecom.dimension_factor_numerator" text="Dimensionsfaktor Zähler"/>
  <text_entry t_id="drivecom.dimension_factor_denominator" text="Dimensionsfaktor Nenner"/>
  <text_entry t_id="drivecom.pole_number" text="Polzahl"/>
  <text_entry t_id="drivecom.speed_min_positive" text="Kleinste positive Drehzahl"/>
  <text_entry t_id="drivecom.speed_max_positive" text="Größte positive Drehzahl"/>
  <text_entry t_id="drivecom.speed_min_negative" text="Kleinste negative Drehzahl"/>
  <text_entry t_id="drivecom.speed_max_negative" text="Größte negative Drehzahl"/>
  <text_entry t_id="drivecom.reference_speed" text="Bezugsdrehzahl"/>
  <text_entry t_id="drivecom.ramp_up_time" text="Hochlaufzeit"/>
  <text_entry t_id="drivecom.ramp_down_time" text="Rücklaufzeit"/>
  <text_entry t_id="drivecom.quick_stop_time" text="Schnellhaltzeit"/>
  <text_entry t_id="drivecom.template.vl_velocity" text="Nur dann in 1/min, wenn Dimensionsfaktor (0x604C) und Sollwertfaktor (0x604B) 1 sind."/>
  <text_entry t_id="drivecom.template.share" text="Rohwert als Anteil der Bezugsdrehzahl. 16383 sind meist 100 %; siehe Handbuch."/>
  <text_entry t_id="drivecom.control_bits.0" text="einschalten"/>
  <text_entry t_id="drivecom.control_bits.1" text="Spannung freigeben"/>
  <text_entry t_id="drivecom.control_bits.2" text="kein Schnellhalt"/>
  <text_entry t_id="drivecom.control_bits.3" text="Betrieb freigeben"/>
  <text_entry t_id="drivecom.control_bits.4" text="Rampe freigeben"/>
  <text_entry t_id="drivecom.control_bits.5" text="Rampe laufen lassen"/>
  <text_entry t_id="drivecom.control_bits.6" text="Sollwert freigeben"/>
  <text_entry t_id="drivecom.control_bits.7" text="Störung quittieren"/>
  <text_entry t_id="drivecom.status_bits.0" text="einschaltbereit"/>
  <text_entry t_id="drivecom.status_bits.1" text="eingeschaltet"/>
  <text_entry t_id="drivecom.status_bits.2" text="Betrieb freigegeben"/>
  <text_entry t_id="drivecom.status_bits.3" text="Störung"/>
  <text_entry t_id="drivecom.status_bits.4" text="Spannung nicht gesperrt"/>
  <text_entry t_id="drivecom.status_bits.5" text="kein Schnellhalt"/>
  <text_entry t_id="drivecom.status_bits.6" text="Einschaltsperre"/>
  <text_entry t_id="drivecom.status_bits.7" text="Warnung"/>
  <text_entry t_id="drivecom.status_bits.8" text="Meldung"/>
  <text_entry t_id="drivecom.status_bits.9" text="Fernsteuerung"/>
  <text_entry t_id="drivecom.status_bits.10" text="Sollwert erreicht"/>
  <text_entry t_id="drivecom.status_bits.11" text="Grenzwert aktiv"/>
  <text_entry t_id="drivecom.faults.0x0000" text="kein Fehler"/>
  <text_entry t_id="drivecom.faults.0x1000" text="allgemeiner Fehler"/>
  <text_entry t_id="drivecom.faults.0x2000" text="Stromfehler"/>
  <text_entry t_id="drivecom.faults.0x2100" text="Fehler Eingangsstrom"/>
  <text_entry t_id="drivecom.faults.0x2110" text="Kurz- oder Erdschluss am Eingang"/>
  <text_entry t_id="drivecom.faults.0x2120" text="Erdschluss am Eingang"/>
  <text_entry t_id="drivecom.faults.0x2130" text="Kurzschluss am Eingang"/>
  <text_entry t_id="drivecom.faults.0x2200" text="Fehler interner Strom"/>
  <text_entry t_id="drivecom.faults.0x2220" text="interner Dauerüberstrom"/>
  <text_entry t_id="drivecom.faults.0x2230" text="interner Kurz- oder Erdschluss"/>
  <text_entry t_id="drivecom.faults.0x2300" text="Fehler Ausgangsstrom"/>
  <text_entry t_id="drivecom.faults.0x2310" text="Dauerüberstrom am Ausgang"/>
  <text_entry t_id="drivecom.faults.0x2320" text="Kurz- oder Erdschluss am Ausgang"/>
  <text_entry t_id="drivecom.faults.0x2330" text="Erdschluss am Ausgang"/>
  <text_entry t_id="drivecom.faults.0x2340" text="Kurzschluss am Ausgang"/>
  <text_entry t_id="drivecom.faults.0x3000" text="Spannungsfehler"/>
  <text_entry t_id="drivecom.faults.0x3100" text="Fehler Netzspannung"/>
  <text_entry t_id="drivecom.faults.0x3110" text="Netzspannung zu hoch"/>
  <text_entry t_id="drivecom.faults.0x3120" text="Netzspannung zu niedrig"/>
  <text_entry t_id="drivecom.faults.0x3130" text="Netzphase fehlt"/>
  <text_entry t_id="drivecom.faults.0x3140" text="Netzfrequenz falsch"/>
  <text_entry t_id="drivecom.faults.0x3200" text="Fehler Zwischenkreis"/>
  <text_entry t_id="drivecom.faults.0x3210" text="Zwischenkreisspannung zu hoch"/>
  <text_entry t_id="drivecom.faults.0x3220" text="Zwischenkreisspannung zu niedrig"/>
  <text_entry t_id="drivecom.faults.0x3230" text="Ladefehler Zwischenkreis"/>
  <text_entry t_id="drivecom.faults.0x3300" text="Fehler Ausgangsspannung"/>
  <text_entry t_id="drivecom.faults.0x3310" text="Ausgangsspannung zu hoch"/>
  <text_entry t_id="drivecom.faults.0x4000" text="Temperaturfehler"/>
  <text_entry t_id="drivecom.faults.0x4110" text="Umgebung zu heiß"/>
  <text_entry t_id="drivecom.faults.0x4120" text="Umgebung zu kalt"/>
  <text_entry t_id="drivecom.faults.0x4200" text="Fehler Gerätetemperatur"/>
  <text_entry t_id="drivecom.faults.0x4210" text="Gerät zu heiß"/>
  <text_entry t_id="drivecom.faults.0x4220" text="Gerät zu kalt"/>
  <text_entry t_id="drivecom.faults.0x4310" text="Antrieb zu heiß"/>
  <text_entry t_id="drivecom.faults.0x4320" text="Antrieb zu kalt"/>
  <text_entry t_id="drivecom.faults.0x4410" text="Versorgung zu heiß"/>
  <text_entry t_id="drivecom.faults.0x5000" text="Hardwarefehler"/>
  <text_entry t_id="drivecom.faults.0x5100" text="Fehler Versorgung"/>
  <text_entry t_id="drivecom.faults.0x5110" text="Fehler Kleinspannungsversorgung"/>
  <text_entry t_id="drivecom.faults.0x5112" text="Fehler 24-V-Versorgung"/>
  <text_entry t_id="drivecom.faults.0x5113" text="Fehler 5-V-Versorgung"/>
  <text_entry t_id="drivecom.faults.0x5200" text="Fehler Steuerelektronik"/>
  <text_entry t_id="drivecom.faults.0x5210" text="Fehler interne Messschaltung"/>
  <text_entry t_id="drivecom.faults.0x5300" text="Fehler Bedieneinheit"/>
  <text_entry t_id="drivecom.faults.0x5400" text="Fehler Leistungsteil"/>
  <text_entry t_id="drivecom.faults.0x5410" text="Fehler Endstufe"/>
  <text_entry t_id="drivecom.faults.0x5450" text="Sicherung ausgelöst"/>
  <text_entry t_id="drivecom.faults.0x5500" text="Speicherfehler"/>
  <text_entry t_id="drivecom.faults.0x5530" text="EEPROM-Fehler"/>
  <text_entry t_id="drivecom.faults.0x6000" text="Softwarefehler"/>
  <text_entry t_id="drivecom.faults.0x6010" text="Neustart durch Watchdog"/>
  <text_entry t_id="drivecom.faults.0x6100" text="interner Softwarefehler"/>
  <text_entry t_id="drivecom.faults.0x6300" text="Fehler Datensatz"/>
  <text_entry t_id="drivecom.faults.0x6310" text="Parameter verloren"/>
  <text_entry t_id="drivecom.faults.0x6320" text="Parameter falsch"/>
  <text_entry t_id="drivecom.faults.0x7000" text="Fehler Zusatzbaugruppe"/>
  <text_entry t_id="drivecom.faults.0x7110" text="Fehler Bremschopper"/>
  <text_entry t_id="drivecom.faults.0x7120" text="Motorfehler"/>
  <text_entry t_id="drivecom.faults.0x7121" text="Motor blockiert"/>
  <text_entry t_id="drivecom.faults.0x7122" text="Motor- oder Kommutierungsfehler"/>
  <text_entry t_id="drivecom.faults.0x7200" text="Fehler Messbaugruppe"/>
  <text_entry t_id="drivecom.faults.0x7300" text="Geberfehler"/>
  <text_entry t_id="drivecom.faults.0x7301" text="Tachofehler"/>
  <text_entry t_id="drivecom.faults.0x7303" text="Fehler Resolver 1"/>
  <text_entry t_id="drivecom.faults.0x7305" text="Fehler Inkrementalgeber 1"/>
  <text_entry t_id="drivecom.faults.0x7306" text="Fehler Inkrementalgeber 2"/>
  <text_entry t_id="drivecom.faults.0x7310" text="Fehler Drehzahlerfassung"/>
  <text_entry t_id="drivecom.faults.0x7320" text="Fehler Lageerfassung"/>
  <text_entry t_id="drivecom.faults.0x7500" text="Fehler Kommunikationsbaugruppe"/>
  <text_entry t_id="drivecom.faults.0x7600" text="Fehler Speicherbaugruppe"/>
  <text_entry t_id="drivecom.faults.0x8000" text="Überwachung ausgelöst"/>
  <text_entry t_id="drivecom.faults.0x8100" text="Kommunikationsfehler"/>
  <text_entry t_id="drivecom.faults.0x8300" text="Fehler Momentregelung"/>
  <text_entry t_id="drivecom.faults.0x8311" text="Drehmoment zu hoch"/>
  <text_entry t_id="drivecom.faults.0x8400" text="Fehler Drehzahlregelung"/>
  <text_entry t_id="drivecom.faults.0x8500" text="Fehler Lageregelung"/>
  <text_entry t_id="drivecom.faults.0x8600" text="Positionierfehler"/>
  <text_entry t_id="drivecom.faults.0x8611" text="Schleppfehler"/>
  <text_entry t_id="drivecom.faults.0x8612" text="Sollwertgrenze überschritten"/>
  <text_entry t_id="drivecom.faults.0x8700" text="Synchronisationsfehler"/>
  <text_entry t_id="drivecom.faults.0x9000" text="externer Fehler"/>
  <text_entry t_id="drivecom.faults.0xF000" text="Fehler Zusatzfunktion"/>
  <text_entry t_id="drivecom.faults.0xFF00" text="herstellereigener Fehler"/>
  <text_entry t_id="drivecom.connection.0" text="keine Reaktion"/>
  <text_entry t_id="drivecom.connection.1" text="Störung"/>
  <text_entry t_id="drivecom.connection.2" text="Spannung sperren"/>
  <text_entry t_id="drivecom.connection.3" text="Schnellhalt"/>
  <text_entry t_id="drivecom.quick_stop.0" text="austrudeln"/>
  <text_entry t_id="drivecom.quick_stop.1" text="normale Rampe"/>
  <text_entry t_id="drivecom.quick_stop.2" text="Schnellhaltrampe"/>
  <text_entry t_id="drivecom.quick_stop.3" text="Stromgrenze"/>
  <text_entry t_id="drivecom.quick_stop.4" text="Spannungsgrenze"/>
  <text_entry t_id="drivecom.quick_stop.5" text="normale Rampe, dann verbleiben"/>
  <text_entry t_id="drivecom.quick_stop.6" text="Schnellhaltrampe, dann verbleiben"/>
  <text_entry t_id="drivecom.quick_stop.7" text="Stromgrenze, dann verbleiben"/>
  <text_entry t_id="drivecom.quick_stop.8" text="Spannungsgrenze, dann verbleiben"/>
  <text_entry t_id="drivecom.disable.0" text="austrudeln"/>
  <text_entry t_id="drivecom.disable.1" text="normale Rampe"/>
  <text_entry t_id="drivecom.menu.main" text="Antrieb (DRIVECOM)"/>
</DRIVECOM_LANG_V01>
