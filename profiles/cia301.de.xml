<?xml version="1.0" encoding="UTF-8"?>
<DRIVECOM_LANG_V01 xml:lang="de">
  <text_entry t_id="cia301.menu.identity" text="Identität"/>
  <text_entry t_id="cia301.device_type" text="Gerätetyp"/>
  <text_entry t_id="cia301.device_type.help" text="Die unteren 16 Bit sind die Nummer des Geräteprofils."/>
  <text_entry t_id="cia301.device_name" text="Gerätename"/>
  <text_entry t_id="cia301.hardware_version" text="Hardwareversion"/>
  <text_entry t_id="cia301.software_version" text="Softwareversion"/>
  <text_entry t_id="cia301.vendor_id" text="Herstellerkennung"/>
  <text_entry t_id="cia301.product_code" text="Produktcode"/>
  <text_entry t_id="cia301.revision_number" text="Revisionsnummer"/>
  <text_entry t_id="cia301.serial_number" text="Seriennummer"/>
  <text_entry t_id="cia301.menu.errors" text="Fehler"/>
  <text_entry t_id="cia301.error_register" text="Fehlerregister"/>
  <text_entry t_id="cia301.error_register.help" text="Die Fehlerarten, die gerade anstehen."/>
  <text_entry t_id="cia301.manufacturer_status" text="Herstellerstatus"/>
  <text_entry t_id="cia301.error_count" text="Anzahl der Fehler"/>
  <text_entry t_id="cia301.error_count.help" text="Schreiben von 0 löscht den Fehlerspeicher."/>
  <text_entry t_id="cia301.error_history_1" text="Früherer Fehler 1"/>
  <text_entry t_id="cia301.error_history_1.help" text="Eintrag 1 ist der neueste. Die unteren 16 Bit sind der Fehlercode."/>
  <text_entry t_id="cia301.error_history_2" text="Früherer Fehler 2"/>
  <text_entry t_id="cia301.error_history_3" text="Früherer Fehler 3"/>
  <text_entry t_id="cia301.error_history_4" text="Früherer Fehler 4"/>
  <text_entry t_id="cia301.error_history_5" text="Früherer Fehler 5"/>
  <text_entry t_id="cia301.error_history_6" text="Früherer Fehler 6"/>
  <text_entry t_id="cia301.error_history_7" text="Früherer Fehler 7"/>
  <text_entry t_id="cia301.error_history_8" text="Früherer Fehler 8"/>
  <text_entry t_id="cia301.emcy_cob_id" text="COB-ID EMCY"/>
  <text_entry t_id="cia301.emcy_inhibit_time" text="Sperrzeit EMCY"/>
  <text_entry t_id="cia301.communication_error_behaviour" text="Zustand nach Kommunikationsfehler"/>
  <text_entry t_id="cia301.menu.network" text="Synchronisation und Überwachung"/>
  <text_entry t_id="cia301.sync_cob_id" text="COB-ID SYNC"/>
  <text_entry t_id="cia301.communication_cycle_period" text="Kommunikationszyklus"/>
  <text_entry t_id="cia301.synchronous_window_length" text="Länge des Synchronfensters"/>
  <text_entry t_id="cia301.time_cob_id" text="COB-ID Zeitstempel"/>
  <text_entry t_id="cia301.sync_counter_overflow" text="Höchstwert des SYNC-Zählers"/>
  <text_entry t_id="cia301.guard_time" text="Überwachungszeit"/>
  <text_entry t_id="cia301.life_time_factor" text="Lebenszeitfaktor"/>
  <text_entry t_id="cia301.life_time_factor.help" text="So viele Überwachungszeiten dürfen ohne Anfrage vergehen."/>
  <text_entry t_id="cia301.producer_heartbeat_time" text="Heartbeat-Sendeabstand"/>
  <text_entry t_id="cia301.producer_heartbeat_time.help" text="0 schaltet den Heartbeat ab."/>
  <text_entry t_id="cia301.consumer_heartbeat_1" text="Überwachter Heartbeat 1"/>
  <text_entry t_id="cia301.consumer_heartbeat_1.help" text="Bit 16 bis 23 sind der Knoten, Bit 0 bis 15 die Zeit in ms."/>
  <text_entry t_id="cia301.consumer_heartbeat_2" text="Überwachter Heartbeat 2"/>
  <text_entry t_id="cia301.consumer_heartbeat_3" text="Überwachter Heartbeat 3"/>
  <text_entry t_id="cia301.consumer_heartbeat_4" text="Überwachter Heartbeat 4"/>
  <text_entry t_id="cia301.menu.storage" text="Speichern und Zurücksetzen"/>
  <text_entry t_id="cia301.store_all_parameters" text="Alle Parameter speichern"/>
  <text_entry t_id="cia301.store_all_parameters.help" text='"speichern" schreiben, um zu speichern. Lesen zeigt, was das Gerät kann.'/>
  <text_entry t_id="cia301.restore_all_defaults" text="Alle Parameter zurücksetzen"/>
  <text_entry t_id="cia301.restore_all_defaults.help" text='"laden" schreiben; die Werkswerte gelten nach dem nächsten Reset.'/>
  <text_entry t_id="cia301.store_communication_parameters" text="Kommunikationsparameter speichern"/>
  <text_entry t_id="cia301.restore_communication_defaults" text="Kommunikationsparameter zurücksetzen"/>
  <text_entry t_id="cia301.store_application_parameters" text="Anwendungsparameter speichern"/>
  <text_entry t_id="cia301.restore_application_defaults" text="Anwendungsparameter zurücksetzen"/>
  <text_entry t_id="cia301.menu.sdo" text="SDO-Server"/>
  <text_entry t_id="cia301.sdo_request_cob_id" text="COB-ID Client an Server"/>
  <text_entry t_id="cia301.sdo_response_cob_id" text="COB-ID Server an Client"/>
  <text_entry t_id="cia301.menu.rpdo1" text="Empfangs-PDO 1"/>
  <text_entry t_id="cia301.rpdo1_cob_id" text="RPDO1 COB-ID"/>
  <text_entry t_id="cia301.rpdo1_cob_id.help" text="Bit 31 schaltet das PDO ab."/>
  <text_entry t_id="cia301.rpdo1_transmission_type" text="RPDO1 Übertragungsart"/>
  <text_entry t_id="cia301.rpdo1_transmission_type.help" text="Eine Zahl von 1 bis 240 zählt SYNC-Nachrichten."/>
  <text_entry t_id="cia301.rpdo1_event_timer" text="RPDO1 Ereigniszeit"/>
  <text_entry t_id="cia301.rpdo1_mapping_count" text="RPDO1 Anzahl der Objekte"/>
  <text_entry t_id="cia301.rpdo1_mapping_count.help" text="Vor dem Ändern der Belegung auf 0 setzen."/>
  <text_entry t_id="cia301.rpdo1_mapping_1" text="RPDO1 Objekt 1"/>
  <text_entry t_id="cia301.rpdo1_mapping_1.help" text="Index, Subindex und Länge in Bit als 0xIIIISSLL."/>
  <text_entry t_id="cia301.rpdo1_mapping_2" text="RPDO1 Objekt 2"/>
  <text_entry t_id="cia301.rpdo1_mapping_3" text="RPDO1 Objekt 3"/>
  <text_entry t_id="cia301.rpdo1_mapping_4" text="RPDO1 Objekt 4"/>
  <text_entry t_id="cia301.rpdo1_mapping_5" text="RPDO1 Objekt 5"/>
  <text_entry t_id="cia301.rpdo1_mapping_6" text="RPDO1 Objekt 6"/>
  <text_entry t_id="cia301.rpdo1_mapping_7" text="RPDO1 Objekt 7"/>
  <text_entry t_id="cia301.rpdo1_mapping_8" text="RPDO1 Objekt 8"/>
  <text_entry t_id="cia301.menu.rpdo2" text="Empfangs-PDO 2"/>
  <text_entry t_id="cia301.rpdo2_cob_id" text="RPDO2 COB-ID"/>
  <text_entry t_id="cia301.rpdo2_transmission_type" text="RPDO2 Übertragungsart"/>
  <text_entry t_id="cia301.rpdo2_event_timer" text="RPDO2 Ereigniszeit"/>
  <text_entry t_id="cia301.rpdo2_mapping_count" text="RPDO2 Anzahl der Objekte"/>
  <text_entry t_id="cia301.rpdo2_mapping_1" text="RPDO2 Objekt 1"/>
  <text_entry t_id="cia301.rpdo2_mapping_2" text="RPDO2 Objekt 2"/>
  <text_entry t_id="cia301.rpdo2_mapping_3" text="RPDO2 Objekt 3"/>
  <text_entry t_id="cia301.rpdo2_mapping_4" text="RPDO2 Objekt 4"/>
  <text_entry t_id="cia301.rpdo2_mapping_5" text="RPDO2 Objekt 5"/>
  <text_entry t_id="cia301.rpdo2_mapping_6" text="RPDO2 Objekt 6"/>
  <text_entry t_id="cia301.rpdo2_mapping_7" text="RPDO2 Objekt 7"/>
  <text_entry t_id="cia301.rpdo2_mapping_8" text="RPDO2 Objekt 8"/>
  <text_entry t_id="cia301.menu.rpdo3" text="Empfangs-PDO 3"/>
  <text_entry t_id="cia301.rpdo3_cob_id" text="RPDO3 COB-ID"/>
  <text_entry t_id="cia301.rpdo3_transmission_type" text="RPDO3 Übertragungsart"/>
  <text_entry t_id="cia301.rpdo3_event_timer" text="RPDO3 Ereigniszeit"/>
  <text_entry t_id="cia301.rpdo3_mapping_count" text="RPDO3 Anzahl der Objekte"/>
  <text_entry t_id="cia301.rpdo3_mapping_1" text="RPDO3 Objekt 1"/>
  <text_entry t_id="cia301.rpdo3_mapping_2" text="RPDO3 Objekt 2"/>
  <text_entry t_id="cia301.rpdo3_mapping_3" text="RPDO3 Objekt 3"/>
  <text_entry t_id="cia301.rpdo3_mapping_4" text="RPDO3 Objekt 4"/>
  <text_entry t_id="cia301.rpdo3_mapping_5" text="RPDO3 Objekt 5"/>
  <text_entry t_id="cia301.rpdo3_mapping_6" text="RPDO3 Objekt 6"/>
  <text_entry t_id="cia301.rpdo3_mapping_7" text="RPDO3 Objekt 7"/>
  <text_entry t_id="cia301.rpdo3_mapping_8" text="RPDO3 Objekt 8"/>
  <text_entry t_id="cia301.menu.rpdo4" text="Empfangs-PDO 4"/>
  <text_entry t_id="cia301.rpdo4_cob_id" text="RPDO4 COB-ID"/>
  <text_entry t_id="cia301.rpdo4_transmission_type" text="RPDO4 Übertragungsart"/>
  <text_entry t_id="cia301.rpdo4_event_timer" text="RPDO4 Ereigniszeit"/>
  <text_entry t_id="cia301.rpdo4_mapping_count" text="RPDO4 Anzahl der Objekte"/>
  <text_entry t_id="cia301.rpdo4_mapping_1" text="RPDO4 Objekt 1"/>
  <text_entry t_id="cia301.rpdo4_mapping_2" text="RPDO4 Objekt 2"/>
  <text_entry t_id="cia301.rpdo4_mapping_3" text="RPDO4 Objekt 3"/>
  <text_entry t_id="cia301.rpdo4_mapping_4" text="RPDO4 Objekt 4"/>
  <text_entry t_id="cia301.rpdo4_mapping_5" text="RPDO4 Objekt 5"/>
  <text_entry t_id="cia301.rpdo4_mapping_6" text="RPDO4 Objekt 6"/>
  <text_entry t_id="cia301.rpdo4_mapping_7" text="RPDO4 Objekt 7"/>
  <text_entry t_id="cia301.rpdo4_mapping_8" text="RPDO4 Objekt 8"/>
  <text_entry t_id="cia301.menu.tpdo1" text="Sende-PDO 1"/>
  <text_entry t_id="cia301.tpdo1_cob_id" text="TPDO1 COB-ID"/>
  <text_entry t_id="cia301.tpdo1_transmission_type" text="TPDO1 Übertragungsart"/>
  <text_entry t_id="cia301.tpdo1_inhibit_time" text="TPDO1 Sperrzeit"/>
  <text_entry t_id="cia301.tpdo1_event_timer" text="TPDO1 Ereigniszeit"/>
  <text_entry t_id="cia301.tpdo1_mapping_count" text="TPDO1 Anzahl der Objekte"/>
  <text_entry t_id="cia301.tpdo1_mapping_1" text="TPDO1 Objekt 1"/>
  <text_entry t_id="cia301.tpdo1_mapping_2" text="TPDO1 Objekt 2"/>
  <text_entry t_id="cia301.tpdo1_mapping_3" text="TPDO1 Objekt 3"/>
  <text_entry t_id="cia301.tpdo1_mapping_4" text="TPDO1 Objekt 4"/>
  <text_entry t_id="cia301.tpdo1_mapping_5" text="TPDO1 Objekt 5"/>
  <text_entry t_id="cia301.tpdo1_mapping_6" text="TPDO1 Objekt 6"/>
  <text_entry t_id="cia301.tpdo1_mapping_7" text="TPDO1 Objekt 7"/>
  <text_entry t_id="cia301.tpdo1_mapping_8" text="TPDO1 Objekt 8"/>
  <text_entry t_id="cia301.menu.tpdo2" text="Sende-PDO 2"/>
  <text_entry t_id="cia301.tpdo2_cob_id" text="TPDO2 COB-ID"/>
  <text_entry t_id="cia301.tpdo2_transmission_type" text="TPDO2 Übertragungsart"/>
  <text_entry t_id="cia301.tpdo2_inhibit_time" text="TPDO2 Sperrzeit"/>
  <text_entry t_id="cia301.tpdo2_event_timer" text="TPDO2 Ereigniszeit"/>
  <text_entry t_id="cia301.tpdo2_mapping_count" text="TPDO2 Anzahl der Objekte"/>
  <text_entry t_id="cia301.tpdo2_mapping_1" text="TPDO2 Objekt 1"/>
  <text_entry t_id="cia301.tpdo2_mapping_2" text="TPDO2 Objekt 2"/>
  <text_entry t_id="cia301.tpdo2_mapping_3" text="TPDO2 Objekt 3"/>
  <text_entry t_id="cia301.tpdo2_mapping_4" text="TPDO2 Objekt 4"/>
  <text_entry t_id="cia301.tpdo2_mapping_5" text="TPDO2 Objekt 5"/>
  <text_entry t_id="cia301.tpdo2_mapping_6" text="TPDO2 Objekt 6"/>
  <text_entry t_id="cia301.tpdo2_mapping_7" text="TPDO2 Objekt 7"/>
  <text_entry t_id="cia301.tpdo2_mapping_8" text="TPDO2 Objekt 8"/>
  <text_entry t_id="cia301.menu.tpdo3" text="Sende-PDO 3"/>
  <text_entry t_id="cia301.tpdo3_cob_id" text="TPDO3 COB-ID"/>
  <text_entry t_id="cia301.tpdo3_transmission_type" text="TPDO3 Übertragungsart"/>
  <text_entry t_id="cia301.tpdo3_inhibit_time" text="TPDO3 Sperrzeit"/>
  <text_entry t_id="cia301.tpdo3_event_timer" text="TPDO3 Ereigniszeit"/>
  <text_entry t_id="cia301.tpdo3_mapping_count" text="TPDO3 Anzahl der Objekte"/>
  <text_entry t_id="cia301.tpdo3_mapping_1" text="TPDO3 Objekt 1"/>
  <text_entry t_id="cia301.tpdo3_mapping_2" text="TPDO3 Objekt 2"/>
  <text_entry t_id="cia301.tpdo3_mapping_3" text="TPDO3 Objekt 3"/>
  <text_entry t_id="cia301.tpdo3_mapping_4" text="TPDO3 Objekt 4"/>
  <text_entry t_id="cia301.tpdo3_mapping_5" text="TPDO3 Objekt 5"/>
  <text_entry t_id="cia301.tpdo3_mapping_6" text="TPDO3 Objekt 6"/>
  <text_entry t_id="cia301.tpdo3_mapping_7" text="TPDO3 Objekt 7"/>
  <text_entry t_id="cia301.tpdo3_mapping_8" text="TPDO3 Objekt 8"/>
  <text_entry t_id="cia301.menu.tpdo4" text="Sende-PDO 4"/>
  <text_entry t_id="cia301.tpdo4_cob_id" text="TPDO4 COB-ID"/>
  <text_entry t_id="cia301.tpdo4_transmission_type" text="TPDO4 Übertragungsart"/>
  <text_entry t_id="cia301.tpdo4_inhibit_time" text="TPDO4 Sperrzeit"/>
  <text_entry t_id="cia301.tpdo4_event_timer" text="TPDO4 Ereigniszeit"/>
  <text_entry t_id="cia301.tpdo4_mapping_count" text="TPDO4 Anzahl der Objekte"/>
  <text_entry t_id="cia301.tpdo4_mapping_1" text="TPDO4 Objekt 1"/>
  <text_entry t_id="cia301.tpdo4_mapping_2" text="TPDO4 Objekt 2"/>
  <text_entry t_id="cia301.tpdo4_mapping_3" text="TPDO4 Objekt 3"/>
  <text_entry t_id="cia301.tpdo4_mapping_4" text="TPDO4 Objekt 4"/>
  <text_entry t_id="cia301.tpdo4_mapping_5" text="TPDO4 Objekt 5"/>
  <text_entry t_id="cia301.tpdo4_mapping_6" text="TPDO4 Objekt 6"/>
  <text_entry t_id="cia301.tpdo4_mapping_7" text="TPDO4 Objekt 7"/>
  <text_entry t_id="cia301.tpdo4_mapping_8" text="TPDO4 Objekt 8"/>
  <text_entry t_id="cia301.error_bits.0" text="allgemein"/>
  <text_entry t_id="cia301.error_bits.1" text="Strom"/>
  <text_entry t_id="cia301.error_bits.2" text="Spannung"/>
  <text_entry t_id="cia301.error_bits.3" text="Temperatur"/>
  <text_entry t_id="cia301.error_bits.4" text="Kommunikation"/>
  <text_entry t_id="cia301.error_bits.5" text="Geräteprofil"/>
  <text_entry t_id="cia301.error_bits.7" text="Hersteller"/>
  <text_entry t_id="cia301.error_behaviour.0" text="Pre-Operational"/>
  <text_entry t_id="cia301.error_behaviour.1" text="keine Änderung"/>
  <text_entry t_id="cia301.error_behaviour.2" text="Stopped"/>
  <text_entry t_id="cia301.store.0x65766173" text="speichern"/>
  <text_entry t_id="cia301.restore.0x64616F6C" text="laden"/>
  <text_entry t_id="cia301.transmission.0" text="synchron bei Ereignis"/>
  <text_entry t_id="cia301.transmission.1" text="bei jedem SYNC"/>
  <text_entry t_id="cia301.transmission.252" text="synchron auf Anfrage"/>
  <text_entry t_id="cia301.transmission.253" text="auf Anfrage"/>
  <text_entry t_id="cia301.transmission.254" text="bei Herstellerereignis"/>
  <text_entry t_id="cia301.transmission.255" text="bei Profilereignis"/>
  <text_entry t_id="cia301.menu.main" text="CANopen-Kommunikation (CiA 301)"/>
</DRIVECOM_LANG_V01>
