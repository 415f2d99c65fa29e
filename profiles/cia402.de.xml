<?xml version="1.0" encoding="UTF-8"?>
<DRIVECOM_LANG_V01 xml:lang="de">
  <text_entry t_id="cia402.menu.control" text="Gerätesteuerung"/>
  <text_entry t_id="cia402.controlword" text="Steuerwort"/>
  <text_entry t_id="cia402.controlword.help" text="0x06, 0x07 und 0x0F nacheinander geben den Antrieb frei. Ein steigendes Bit 7 quittiert eine Störung. Löschen von Bit 2 fordert Schnellhalt an. Bit 4 bis 6: bei Profilposition neuer Sollwert, sofort wechseln, relativ; im Drehzahlbetrieb Rampe freigeben, entsperren und verwenden; Bit 4 startet die Referenzfahrt."/>
  <text_entry t_id="cia402.statusword" text="Statuswort"/>
  <text_entry t_id="cia402.statusword.help" text="Mit 0x6F maskiert ist 0x21 einschaltbereit, 0x23 eingeschaltet, 0x27 Betrieb freigegeben und 0x07 Schnellhalt."/>
  <text_entry t_id="cia402.error_code" text="Fehlercode"/>
  <text_entry t_id="cia402.error_code.help" text="Die letzte Störung. Hersteller ergänzen und deuten Codes um; siehe auch Handbuch."/>
  <text_entry t_id="cia402.modes_of_operation" text="Betriebsart"/>
  <text_entry t_id="cia402.modes_of_operation.help" text="Die angeforderte Betriebsart. Negative Werte legt der Hersteller fest."/>
  <text_entry t_id="cia402.modes_of_operation_display" text="Aktive Betriebsart"/>
  <text_entry t_id="cia402.modes_of_operation_display.help" text="Die Betriebsart, die gerade gilt."/>
  <text_entry t_id="cia402.supported_drive_modes" text="Unterstützte Betriebsarten"/>
  <text_entry t_id="cia402.menu.stopping" text="Anhalten"/>
  <text_entry t_id="cia402.abort_connection_option_code" text="Reaktion auf Verbindungsverlust"/>
  <text_entry t_id="cia402.quick_stop_option_code" text="Verhalten bei Schnellhalt"/>
  <text_entry t_id="cia402.shutdown_option_code" text="Verhalten beim Stillsetzen"/>
  <text_entry t_id="cia402.disable_operation_option_code" text="Verhalten beim Sperren des Betriebs"/>
  <text_entry t_id="cia402.halt_option_code" text="Verhalten bei Halt"/>
  <text_entry t_id="cia402.fault_reaction_option_code" text="Verhalten bei Störung"/>
  <text_entry t_id="cia402.quick_stop_deceleration" text="Schnellhaltverzögerung"/>
  <text_entry t_id="cia402.menu.velocity" text="Drehzahlbetrieb"/>
  <text_entry t_id="cia402.vl_target_velocity" text="Solldrehzahl"/>
  <text_entry t_id="cia402.vl_velocity_demand" text="Drehzahl nach der Rampe"/>
  <text_entry t_id="cia402.vl_velocity_actual_value" text="Istdrehzahl"/>
  <text_entry t_id="cia402.vl_velocity_min_amount" text="Kleinster Drehzahlbetrag"/>
  <text_entry t_id="cia402.vl_velocity_max_amount" text="Größter Drehzahlbetrag"/>
  <text_entry t_id="cia402.vl_acceleration_delta_speed" text="Beschleunigung: Drehzahländerung"/>
  <text_entry t_id="cia402.vl_acceleration_delta_time" text="Beschleunigung: Zeitspanne"/>
  <text_entry t_id="cia402.vl_deceleration_delta_speed" text="Verzögerung: Drehzahländerung"/>
  <text_entry t_id="cia402.vl_deceleration_delta_time" text="Verzögerung: Zeitspanne"/>
  <text_entry t_id="cia402.vl_quick_stop_delta_speed" text="Schnellhalt: Drehzahländerung"/>
  <text_entry t_id="cia402.vl_quick_stop_delta_time" text="Schnellhalt: Zeitspanne"/>
  <text_entry t_id="cia402.vl_setpoint_factor_numerator" text="Sollwertfaktor Zähler"/>
  <text_entry t_id="cia402.vl_setpoint_factor_denominator" text="Sollwertfaktor Nenner"/>
  <text_entry t_id="cia402.vl_dimension_factor_numerator" text="Dimensionsfaktor Zähler"/>
  <text_entry t_id="cia402.vl_dimension_factor_denominator" text="Dimensionsfaktor Nenner"/>
  <text_entry t_id="cia402.vl_pole_number" text="Polzahl"/>
  <text_entry t_id="cia402.menu.profile_position" text="Profilposition"/>
  <text_entry t_id="cia402.target_position" text="Zielposition"/>
  <text_entry t_id="cia402.profile_velocity" text="Profilgeschwindigkeit"/>
  <text_entry t_id="cia402.end_velocity" text="Endgeschwindigkeit"/>
  <text_entry t_id="cia402.profile_acceleration" text="Profilbeschleunigung"/>
  <text_entry t_id="cia402.profile_deceleration" text="Profilverzögerung"/>
  <text_entry t_id="cia402.motion_profile_type" text="Rampenform"/>
  <text_entry t_id="cia402.positioning_option_code" text="Positionieroptionen"/>
  <text_entry t_id="cia402.menu.position" text="Lageregelung"/>
  <text_entry t_id="cia402.position_demand_value" text="Lagesollwert"/>
  <text_entry t_id="cia402.position_actual_internal_value" text="Interner Lageistwert"/>
  <text_entry t_id="cia402.position_actual_value" text="Lageistwert"/>
  <text_entry t_id="cia402.following_error_window" text="Schleppfehlerfenster"/>
  <text_entry t_id="cia402.following_error_time_out" text="Schleppfehlerzeit"/>
  <text_entry t_id="cia402.position_window" text="Zielfenster"/>
  <text_entry t_id="cia402.position_window_time" text="Zielfensterzeit"/>
  <text_entry t_id="cia402.following_error_actual_value" text="Schleppabstand"/>
  <text_entry t_id="cia402.control_effort" text="Stellgröße des Lagereglers"/>
  <text_entry t_id="cia402.position_demand_internal_value" text="Interner Lagesollwert"/>
  <text_entry t_id="cia402.menu.profile_velocity" text="Profilgeschwindigkeit"/>
  <text_entry t_id="cia402.target_velocity" text="Zielgeschwindigkeit"/>
  <text_entry t_id="cia402.velocity_sensor_actual_value" text="Istwert des Drehzahlgebers"/>
  <text_entry t_id="cia402.velocity_demand_value" text="Geschwindigkeitssollwert"/>
  <text_entry t_id="cia402.velocity_actual_value" text="Geschwindigkeitsistwert"/>
  <text_entry t_id="cia402.velocity_window" text="Geschwindigkeitsfenster"/>
  <text_entry t_id="cia402.velocity_window_time" text="Zeit im Geschwindigkeitsfenster"/>
  <text_entry t_id="cia402.velocity_threshold" text="Stillstandsschwelle"/>
  <text_entry t_id="cia402.velocity_threshold_time" text="Zeit der Stillstandsschwelle"/>
  <text_entry t_id="cia402.menu.torque" text="Profilmoment"/>
  <text_entry t_id="cia402.target_torque" text="Zielmoment"/>
  <text_entry t_id="cia402.torque_demand" text="Momentsollwert"/>
  <text_entry t_id="cia402.torque_actual_value" text="Momentistwert"/>
  <text_entry t_id="cia402.current_actual_value" text="Stromistwert"/>
  <text_entry t_id="cia402.dc_link_circuit_voltage" text="Zwischenkreisspannung"/>
  <text_entry t_id="cia402.torque_slope" text="Momentrampe"/>
  <text_entry t_id="cia402.torque_profile_type" text="Form der Momentrampe"/>
  <text_entry t_id="cia402.menu.homing" text="Referenzfahrt"/>
  <text_entry t_id="cia402.homing_method" text="Referenzfahrtmethode"/>
  <text_entry t_id="cia402.homing_method.help" text="Die Varianten unterscheiden sich in Schaltflanke und Anfahrseite; siehe Handbuch. Negative Werte legt der Hersteller fest."/>
  <text_entry t_id="cia402.home_offset" text="Nullpunktversatz"/>
  <text_entry t_id="cia402.homing_speed_switch" text="Geschwindigkeit der Schaltersuche"/>
  <text_entry t_id="cia402.homing_speed_zero" text="Geschwindigkeit der Nullpunktsuche"/>
  <text_entry t_id="cia402.homing_acceleration" text="Beschleunigung der Referenzfahrt"/>
  <text_entry t_id="cia402.menu.cyclic" text="Zyklische Betriebsarten"/>
  <text_entry t_id="cia402.position_offset" text="Positionsversatz"/>
  <text_entry t_id="cia402.velocity_offset" text="Geschwindigkeitsvorsteuerung"/>
  <text_entry t_id="cia402.torque_offset" text="Momentvorsteuerung"/>
  <text_entry t_id="cia402.interpolation_time_value" text="Interpolationszeit: Wert"/>
  <text_entry t_id="cia402.interpolation_time_value.help" text="Die Periode ist dieser Wert mal zehn hoch Exponent, in Sekunden."/>
  <text_entry t_id="cia402.interpolation_time_index" text="Interpolationszeit: Exponent"/>
  <text_entry t_id="cia402.menu.limits" text="Grenzen und Motor"/>
  <text_entry t_id="cia402.min_position_range_limit" text="Untere Grenze des Positionsbereichs"/>
  <text_entry t_id="cia402.max_position_range_limit" text="Obere Grenze des Positionsbereichs"/>
  <text_entry t_id="cia402.min_position_limit" text="Untere Software-Endlage"/>
  <text_entry t_id="cia402.max_position_limit" text="Obere Software-Endlage"/>
  <text_entry t_id="cia402.max_profile_velocity" text="Höchste Profilgeschwindigkeit"/>
  <text_entry t_id="cia402.max_motor_speed" text="Höchste Motordrehzahl"/>
  <text_entry t_id="cia402.max_motor_speed.help" text="Oft in 1/min, bei manchen Geräten aber in deren Geschwindigkeitseinheit; siehe Handbuch."/>
  <text_entry t_id="cia402.max_acceleration" text="Höchste Beschleunigung"/>
  <text_entry t_id="cia402.max_deceleration" text="Höchste Verzögerung"/>
  <text_entry t_id="cia402.max_torque" text="Höchstes Moment"/>
  <text_entry t_id="cia402.positive_torque_limit" text="Positive Momentgrenze"/>
  <text_entry t_id="cia402.negative_torque_limit" text="Negative Momentgrenze"/>
  <text_entry t_id="cia402.max_current" text="Höchster Strom"/>
  <text_entry t_id="cia402.motor_rated_current" text="Motornennstrom"/>
  <text_entry t_id="cia402.motor_rated_torque" text="Motornennmoment"/>
  <text_entry t_id="cia402.motor_rated_torque.help" text="Bei einem Linearmotor eine Kraft in mN."/>
  <text_entry t_id="cia402.menu.factors" text="Faktorgruppe"/>
  <text_entry t_id="cia402.polarity" text="Polarität"/>
  <text_entry t_id="cia402.encoder_increments" text="Geberauflösung: Inkremente"/>
  <text_entry t_id="cia402.encoder_motor_revolutions" text="Geberauflösung: Motorumdrehungen"/>
  <text_entry t_id="cia402.encoder_increments_per_second" text="Drehzahlgeber: Inkremente je Sekunde"/>
  <text_entry t_id="cia402.motor_revolutions_per_second" text="Drehzahlgeber: Umdrehungen je Sekunde"/>
  <text_entry t_id="cia402.gear_motor_revolutions" text="Getriebe: Motorumdrehungen"/>
  <text_entry t_id="cia402.gear_shaft_revolutions" text="Getriebe: Abtriebsumdrehungen"/>
  <text_entry t_id="cia402.feed" text="Vorschub"/>
  <text_entry t_id="cia402.feed_shaft_revolutions" text="Vorschub: Abtriebsumdrehungen"/>
  <text_entry t_id="cia402.si_unit_position" text="SI-Einheit der Position"/>
  <text_entry t_id="cia402.si_unit_velocity" text="SI-Einheit der Geschwindigkeit"/>
  <text_entry t_id="cia402.menu.io" text="Ein- und Ausgänge"/>
  <text_entry t_id="cia402.digital_inputs" text="Digitale Eingänge"/>
  <text_entry t_id="cia402.digital_outputs" text="Digitale Ausgänge"/>
  <text_entry t_id="cia402.digital_outputs_mask" text="Maske der digitalen Ausgänge"/>
  <text_entry t_id="cia402.touch_probe_function" text="Messtasterfunktion"/>
  <text_entry t_id="cia402.touch_probe_status" text="Messtasterstatus"/>
  <text_entry t_id="cia402.touch_probe_1_positive_edge" text="Messtaster 1, steigende Flanke"/>
  <text_entry t_id="cia402.touch_probe_1_negative_edge" text="Messtaster 1, fallende Flanke"/>
  <text_entry t_id="cia402.touch_probe_2_positive_edge" text="Messtaster 2, steigende Flanke"/>
  <text_entry t_id="cia402.touch_probe_2_negative_edge" text="Messtaster 2, fallende Flanke"/>
  <text_entry t_id="cia402.template.acceleration" text="In der Beschleunigungseinheit des Geräts; siehe Handbuch."/>
  <text_entry t_id="cia402.template.vl_velocity" text="Nur dann in 1/min, wenn Dimensionsfaktor (0x604C) und Sollwertfaktor (0x604B) 1 sind."/>
  <text_entry t_id="cia402.template.position" text="In der Positionseinheit des Geräts; siehe Handbuch."/>
  <text_entry t_id="cia402.template.velocity" text="In der Geschwindigkeitseinheit des Geräts; siehe Handbuch."/>
  <text_entry t_id="cia402.template.torque" text="Als Anteil des Nennmoments."/>
  <text_entry t_id="cia402.template.current" text="Als Anteil des Nennstroms."/>
  <text_entry t_id="cia402.template.slope" text="Anteil des Nennmoments je Sekunde."/>
  <text_entry t_id="cia402.control_bits.0" text="einschalten"/>
  <text_entry t_id="cia402.control_bits.1" text="Spannung freigeben"/>
  <text_entry t_id="cia402.control_bits.2" text="kein Schnellhalt"/>
  <text_entry t_id="cia402.control_bits.3" text="Betrieb freigeben"/>
  <text_entry t_id="cia402.control_bits.4" text="Betriebsartbit 4"/>
  <text_entry t_id="cia402.control_bits.5" text="Betriebsartbit 5"/>
  <text_entry t_id="cia402.control_bits.6" text="Betriebsartbit 6"/>
  <text_entry t_id="cia402.control_bits.7" text="Störung quittieren"/>
  <text_entry t_id="cia402.control_bits.8" text="Halt"/>
  <text_entry t_id="cia402.control_bits.9" text="Betriebsartbit 9"/>
  <text_entry t_id="cia402.status_bits.0" text="einschaltbereit"/>
  <text_entry t_id="cia402.status_bits.1" text="eingeschaltet"/>
  <text_entry t_id="cia402.status_bits.2" text="Betrieb freigegeben"/>
  <text_entry t_id="cia402.status_bits.3" text="Störung"/>
  <text_entry t_id="cia402.status_bits.4" text="Spannung freigegeben"/>
  <text_entry t_id="cia402.status_bits.5" text="kein Schnellhalt"/>
  <text_entry t_id="cia402.status_bits.6" text="Einschaltsperre"/>
  <text_entry t_id="cia402.status_bits.7" text="Warnung"/>
  <text_entry t_id="cia402.status_bits.9" text="Fernsteuerung"/>
  <text_entry t_id="cia402.status_bits.10" text="Ziel erreicht"/>
  <text_entry t_id="cia402.status_bits.11" text="interne Grenze aktiv"/>
  <text_entry t_id="cia402.status_bits.12" text="Betriebsartbit 12"/>
  <text_entry t_id="cia402.status_bits.13" text="Betriebsartbit 13"/>
  <text_entry t_id="cia402.faults.0x0000" text="kein Fehler"/>
  <text_entry t_id="cia402.faults.0x1000" text="allgemeiner Fehler"/>
  <text_entry t_id="cia402.faults.0x2000" text="Stromfehler"/>
  <text_entry t_id="cia402.faults.0x2100" text="Fehler Eingangsstrom"/>
  <text_entry t_id="cia402.faults.0x2110" text="Kurz- oder Erdschluss am Eingang"/>
  <text_entry t_id="cia402.faults.0x2120" text="Erdschluss am Eingang"/>
  <text_entry t_id="cia402.faults.0x2130" text="Kurzschluss am Eingang"/>
  <text_entry t_id="cia402.faults.0x2200" text="Fehler interner Strom"/>
  <text_entry t_id="cia402.faults.0x2220" text="interner Dauerüberstrom"/>
  <text_entry t_id="cia402.faults.0x2230" text="interner Kurz- oder Erdschluss"/>
  <text_entry t_id="cia402.faults.0x2300" text="Fehler Ausgangsstrom"/>
  <text_entry t_id="cia402.faults.0x2310" text="Dauerüberstrom am Ausgang"/>
  <text_entry t_id="cia402.faults.0x2320" text="Kurz- oder Erdschluss am Ausgang"/>
  <text_entry t_id="cia402.faults.0x2330" text="Erdschluss am Ausgang"/>
  <text_entry t_id="cia402.faults.0x2340" text="Kurzschluss am Ausgang"/>
  <text_entry t_id="cia402.faults.0x3000" text="Spannungsfehler"/>
  <text_entry t_id="cia402.faults.0x3100" text="Fehler Netzspannung"/>
  <text_entry t_id="cia402.faults.0x3110" text="Netzspannung zu hoch"/>
  <text_entry t_id="cia402.faults.0x3120" text="Netzspannung zu niedrig"/>
  <text_entry t_id="cia402.faults.0x3130" text="Netzphase fehlt"/>
  <text_entry t_id="cia402.faults.0x3140" text="Netzfrequenz falsch"/>
  <text_entry t_id="cia402.faults.0x3200" text="Fehler Zwischenkreis"/>
  <text_entry t_id="cia402.faults.0x3210" text="Zwischenkreisspannung zu hoch"/>
  <text_entry t_id="cia402.faults.0x3220" text="Zwischenkreisspannung zu niedrig"/>
  <text_entry t_id="cia402.faults.0x3230" text="Ladefehler Zwischenkreis"/>
  <text_entry t_id="cia402.faults.0x3300" text="Fehler Ausgangsspannung"/>
  <text_entry t_id="cia402.faults.0x3310" text="Ausgangsspannung zu hoch"/>
  <text_entry t_id="cia402.faults.0x4000" text="Temperaturfehler"/>
  <text_entry t_id="cia402.faults.0x4110" text="Umgebung zu heiß"/>
  <text_entry t_id="cia402.faults.0x4120" text="Umgebung zu kalt"/>
  <text_entry t_id="cia402.faults.0x4200" text="Fehler Gerätetemperatur"/>
  <text_entry t_id="cia402.faults.0x4210" text="Gerät zu heiß"/>
  <text_entry t_id="cia402.faults.0x4220" text="Gerät zu kalt"/>
  <text_entry t_id="cia402.faults.0x4310" text="Antrieb zu heiß"/>
  <text_entry t_id="cia402.faults.0x4320" text="Antrieb zu kalt"/>
  <text_entry t_id="cia402.faults.0x4410" text="Versorgung zu heiß"/>
  <text_entry t_id="cia402.faults.0x5000" text="Hardwarefehler"/>
  <text_entry t_id="cia402.faults.0x5100" text="Fehler Versorgung"/>
  <text_entry t_id="cia402.faults.0x5110" text="Fehler Kleinspannungsversorgung"/>
  <text_entry t_id="cia402.faults.0x5112" text="Fehler 24-V-Versorgung"/>
  <text_entry t_id="cia402.faults.0x5113" text="Fehler 5-V-Versorgung"/>
  <text_entry t_id="cia402.faults.0x5200" text="Fehler Steuerelektronik"/>
  <text_entry t_id="cia402.faults.0x5210" text="Fehler interne Messschaltung"/>
  <text_entry t_id="cia402.faults.0x5300" text="Fehler Bedieneinheit"/>
  <text_entry t_id="cia402.faults.0x5400" text="Fehler Leistungsteil"/>
  <text_entry t_id="cia402.faults.0x5410" text="Fehler Endstufe"/>
  <text_entry t_id="cia402.faults.0x5450" text="Sicherung ausgelöst"/>
  <text_entry t_id="cia402.faults.0x5500" text="Speicherfehler"/>
  <text_entry t_id="cia402.faults.0x5530" text="EEPROM-Fehler"/>
  <text_entry t_id="cia402.faults.0x6000" text="Softwarefehler"/>
  <text_entry t_id="cia402.faults.0x6010" text="Neustart durch Watchdog"/>
  <text_entry t_id="cia402.faults.0x6100" text="interner Softwarefehler"/>
  <text_entry t_id="cia402.faults.0x6300" text="Fehler Datensatz"/>
  <text_entry t_id="cia402.faults.0x6310" text="Parameter verloren"/>
  <text_entry t_id="cia402.faults.0x6320" text="Parameter falsch"/>
  <text_entry t_id="cia402.faults.0x7000" text="Fehler Zusatzbaugruppe"/>
  <text_entry t_id="cia402.faults.0x7110" text="Fehler Bremschopper"/>
  <text_entry t_id="cia402.faults.0x7120" text="Motorfehler"/>
  <text_entry t_id="cia402.faults.0x7121" text="Motor blockiert"/>
  <text_entry t_id="cia402.faults.0x7122" text="Motor- oder Kommutierungsfehler"/>
  <text_entry t_id="cia402.faults.0x7200" text="Fehler Messbaugruppe"/>
  <text_entry t_id="cia402.faults.0x7300" text="Geberfehler"/>
  <text_entry t_id="cia402.faults.0x7301" text="Tachofehler"/>
  <text_entry t_id="cia402.faults.0x7303" text="Fehler Resolver 1"/>
  <text_entry t_id="cia402.faults.0x7305" text="Fehler Inkrementalgeber 1"/>
  <text_entry t_id="cia402.faults.0x7306" text="Fehler Inkrementalgeber 2"/>
  <text_entry t_id="cia402.faults.0x7310" text="Fehler Drehzahlerfassung"/>
  <text_entry t_id="cia402.faults.0x7320" text="Fehler Lageerfassung"/>
  <text_entry t_id="cia402.faults.0x7500" text="Fehler Kommunikationsbaugruppe"/>
  <text_entry t_id="cia402.faults.0x7600" text="Fehler Speicherbaugruppe"/>
  <text_entry t_id="cia402.faults.0x8000" text="Überwachung ausgelöst"/>
  <text_entry t_id="cia402.faults.0x8100" text="Kommunikationsfehler"/>
  <text_entry t_id="cia402.faults.0x8110" text="CAN-Nachrichten verloren"/>
  <text_entry t_id="cia402.faults.0x8120" text="CAN fehlerpassiv"/>
  <text_entry t_id="cia402.faults.0x8130" text="Heartbeat oder Guarding ausgefallen"/>
  <text_entry t_id="cia402.faults.0x8140" text="nach Bus-off zurück"/>
  <text_entry t_id="cia402.faults.0x8210" text="PDO zu kurz"/>
  <text_entry t_id="cia402.faults.0x8220" text="PDO zu lang"/>
  <text_entry t_id="cia402.faults.0x8300" text="Fehler Momentregelung"/>
  <text_entry t_id="cia402.faults.0x8311" text="Drehmoment zu hoch"/>
  <text_entry t_id="cia402.faults.0x8400" text="Fehler Drehzahlregelung"/>
  <text_entry t_id="cia402.faults.0x8500" text="Fehler Lageregelung"/>
  <text_entry t_id="cia402.faults.0x8600" text="Positionierfehler"/>
  <text_entry t_id="cia402.faults.0x8611" text="Schleppfehler"/>
  <text_entry t_id="cia402.faults.0x8612" text="Sollwertgrenze überschritten"/>
  <text_entry t_id="cia402.faults.0x8700" text="Synchronisationsfehler"/>
  <text_entry t_id="cia402.faults.0x9000" text="externer Fehler"/>
  <text_entry t_id="cia402.faults.0xF000" text="Fehler Zusatzfunktion"/>
  <text_entry t_id="cia402.faults.0xFF00" text="herstellereigener Fehler"/>
  <text_entry t_id="cia402.modes.0" text="keine Betriebsart"/>
  <text_entry t_id="cia402.modes.1" text="Profilposition"/>
  <text_entry t_id="cia402.modes.2" text="Drehzahl"/>
  <text_entry t_id="cia402.modes.3" text="Profilgeschwindigkeit"/>
  <text_entry t_id="cia402.modes.4" text="Profilmoment"/>
  <text_entry t_id="cia402.modes.6" text="Referenzfahrt"/>
  <text_entry t_id="cia402.modes.7" text="interpolierte Position"/>
  <text_entry t_id="cia402.modes.8" text="zyklisch synchrone Position"/>
  <text_entry t_id="cia402.modes.9" text="zyklisch synchrone Geschwindigkeit"/>
  <text_entry t_id="cia402.modes.10" text="zyklisch synchrones Moment"/>
  <text_entry t_id="cia402.mode_bits.0" text="Profilposition"/>
  <text_entry t_id="cia402.mode_bits.1" text="Drehzahl"/>
  <text_entry t_id="cia402.mode_bits.2" text="Profilgeschwindigkeit"/>
  <text_entry t_id="cia402.mode_bits.3" text="Profilmoment"/>
  <text_entry t_id="cia402.mode_bits.5" text="Referenzfahrt"/>
  <text_entry t_id="cia402.mode_bits.6" text="interpolierte Position"/>
  <text_entry t_id="cia402.mode_bits.7" text="zyklisch synchrone Position"/>
  <text_entry t_id="cia402.mode_bits.8" text="zyklisch synchrone Geschwindigkeit"/>
  <text_entry t_id="cia402.mode_bits.9" text="zyklisch synchrones Moment"/>
  <text_entry t_id="cia402.connection.0" text="keine Reaktion"/>
  <text_entry t_id="cia402.connection.1" text="Störung"/>
  <text_entry t_id="cia402.connection.2" text="Spannung sperren"/>
  <text_entry t_id="cia402.connection.3" text="Schnellhalt"/>
  <text_entry t_id="cia402.quick_stop.0" text="austrudeln"/>
  <text_entry t_id="cia402.quick_stop.1" text="normale Rampe"/>
  <text_entry t_id="cia402.quick_stop.2" text="Schnellhaltrampe"/>
  <text_entry t_id="cia402.quick_stop.3" text="Stromgrenze"/>
  <text_entry t_id="cia402.quick_stop.4" text="Spannungsgrenze"/>
  <text_entry t_id="cia402.quick_stop.5" text="normale Rampe, dann verbleiben"/>
  <text_entry t_id="cia402.quick_stop.6" text="Schnellhaltrampe, dann verbleiben"/>
  <text_entry t_id="cia402.quick_stop.7" text="Stromgrenze, dann verbleiben"/>
  <text_entry t_id="cia402.quick_stop.8" text="Spannungsgrenze, dann verbleiben"/>
  <text_entry t_id="cia402.disable.0" text="austrudeln"/>
  <text_entry t_id="cia402.disable.1" text="normale Rampe"/>
  <text_entry t_id="cia402.halt.1" text="normale Rampe"/>
  <text_entry t_id="cia402.halt.2" text="Schnellhaltrampe"/>
  <text_entry t_id="cia402.halt.3" text="Stromgrenze"/>
  <text_entry t_id="cia402.halt.4" text="Spannungsgrenze"/>
  <text_entry t_id="cia402.fault_reaction.0" text="austrudeln"/>
  <text_entry t_id="cia402.fault_reaction.1" text="normale Rampe"/>
  <text_entry t_id="cia402.fault_reaction.2" text="Schnellhaltrampe"/>
  <text_entry t_id="cia402.fault_reaction.3" text="Stromgrenze"/>
  <text_entry t_id="cia402.fault_reaction.4" text="Spannungsgrenze"/>
  <text_entry t_id="cia402.ramp_shapes.0" text="linear"/>
  <text_entry t_id="cia402.ramp_shapes.1" text="Sinusquadrat"/>
  <text_entry t_id="cia402.ramp_shapes.2" text="ruckfrei"/>
  <text_entry t_id="cia402.ramp_shapes.3" text="ruckbegrenzt"/>
  <text_entry t_id="cia402.torque_shapes.0" text="linear"/>
  <text_entry t_id="cia402.torque_shapes.1" text="Sinusquadrat"/>
  <text_entry t_id="cia402.homing_methods.0" text="keine Methode"/>
  <text_entry t_id="cia402.homing_methods.1" text="negativer Endschalter mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.2" text="positiver Endschalter mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.3" text="positiver Referenzschalter Variante 1 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.4" text="positiver Referenzschalter Variante 2 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.5" text="negativer Referenzschalter Variante 1 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.6" text="negativer Referenzschalter Variante 2 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.7" text="Referenzschalter, Start positiv, Variante 1 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.8" text="Referenzschalter, Start positiv, Variante 2 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.9" text="Referenzschalter, Start positiv, Variante 3 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.10" text="Referenzschalter, Start positiv, Variante 4 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.11" text="Referenzschalter, Start negativ, Variante 1 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.12" text="Referenzschalter, Start negativ, Variante 2 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.13" text="Referenzschalter, Start negativ, Variante 3 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.14" text="Referenzschalter, Start negativ, Variante 4 mit Nullimpuls"/>
  <text_entry t_id="cia402.homing_methods.17" text="negativer Endschalter"/>
  <text_entry t_id="cia402.homing_methods.18" text="positiver Endschalter"/>
  <text_entry t_id="cia402.homing_methods.19" text="positiver Referenzschalter Variante 1"/>
  <text_entry t_id="cia402.homing_methods.20" text="positiver Referenzschalter Variante 2"/>
  <text_entry t_id="cia402.homing_methods.21" text="negativer Referenzschalter Variante 1"/>
  <text_entry t_id="cia402.homing_methods.22" text="negativer Referenzschalter Variante 2"/>
  <text_entry t_id="cia402.homing_methods.23" text="Referenzschalter, Start positiv, Variante 1"/>
  <text_entry t_id="cia402.homing_methods.24" text="Referenzschalter, Start positiv, Variante 2"/>
  <text_entry t_id="cia402.homing_methods.25" text="Referenzschalter, Start positiv, Variante 3"/>
  <text_entry t_id="cia402.homing_methods.26" text="Referenzschalter, Start positiv, Variante 4"/>
  <text_entry t_id="cia402.homing_methods.27" text="Referenzschalter, Start negativ, Variante 1"/>
  <text_entry t_id="cia402.homing_methods.28" text="Referenzschalter, Start negativ, Variante 2"/>
  <text_entry t_id="cia402.homing_methods.29" text="Referenzschalter, Start negativ, Variante 3"/>
  <text_entry t_id="cia402.homing_methods.30" text="Referenzschalter, Start negativ, Variante 4"/>
  <text_entry t_id="cia402.homing_methods.33" text="nächster Nullimpuls, negativ"/>
  <text_entry t_id="cia402.homing_methods.34" text="nächster Nullimpuls, positiv"/>
  <text_entry t_id="cia402.homing_methods.35" text="aktuelle Position (älter)"/>
  <text_entry t_id="cia402.homing_methods.37" text="aktuelle Position"/>
  <text_entry t_id="cia402.polarity_bits.6" text="Geschwindigkeit umkehren"/>
  <text_entry t_id="cia402.polarity_bits.7" text="Position umkehren"/>
  <text_entry t_id="cia402.input_bits.0" text="negativer Endschalter"/>
  <text_entry t_id="cia402.input_bits.1" text="positiver Endschalter"/>
  <text_entry t_id="cia402.input_bits.2" text="Referenzschalter"/>
  <text_entry t_id="cia402.input_bits.3" text="Verriegelung"/>
  <text_entry t_id="cia402.output_bits.0" text="Bremse"/>
  <text_entry t_id="cia402.menu.main" text="Antrieb (CiA 402)"/>
</DRIVECOM_LANG_V01>
