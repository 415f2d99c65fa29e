<?xml version="1.0" encoding="UTF-8"?>
<DRIVECOM_LANG_V01 xml:lang="en">
  <text_entry t_id="cia301.menu.identity" text="Identity"/>
  <text_entry t_id="cia301.device_type" text="Device type"/>
  <text_entry t_id="cia301.device_type.help" text="The low 16 bits are the number of the device profile."/>
  <text_entry t_id="cia301.device_name" text="Device name"/>
  <text_entry t_id="cia301.hardware_version" text="Hardware version"/>
  <text_entry t_id="cia301.software_version" text="Software version"/>
  <text_entry t_id="cia301.vendor_id" text="Vendor ID"/>
  <text_entry t_id="cia301.product_code" text="Product code"/>
  <text_entry t_id="cia301.revision_number" text="Revision number"/>
  <text_entry t_id="cia301.serial_number" text="Serial number"/>
  <text_entry t_id="cia301.menu.errors" text="Errors"/>
  <text_entry t_id="cia301.error_register" text="Error register"/>
  <text_entry t_id="cia301.error_register.help" text="The kinds of error that are present now."/>
  <text_entry t_id="cia301.manufacturer_status" text="Manufacturer status register"/>
  <text_entry t_id="cia301.error_count" text="Number of errors"/>
  <text_entry t_id="cia301.error_count.help" text="Writing 0 clears the history."/>
  <text_entry t_id="cia301.error_history_1" text="Past error 1"/>
  <text_entry t_id="cia301.error_history_1.help" text="Entry 1 is the newest. The low 16 bits are the error code."/>
  <text_entry t_id="cia301.error_history_2" text="Past error 2"/>
  <text_entry t_id="cia301.error_history_3" text="Past error 3"/>
  <text_entry t_id="cia301.error_history_4" text="Past error 4"/>
  <text_entry t_id="cia301.error_history_5" text="Past error 5"/>
  <text_entry t_id="cia301.error_history_6" text="Past error 6"/>
  <text_entry t_id="cia301.error_history_7" text="Past error 7"/>
  <text_entry t_id="cia301.error_history_8" text="Past error 8"/>
  <text_entry t_id="cia301.emcy_cob_id" text="COB-ID EMCY"/>
  <text_entry t_id="cia301.emcy_inhibit_time" text="Inhibit time EMCY"/>
  <text_entry t_id="cia301.communication_error_behaviour" text="State after a communication error"/>
  <text_entry t_id="cia301.menu.network" text="Synchronisation and monitoring"/>
  <text_entry t_id="cia301.sync_cob_id" text="COB-ID SYNC"/>
  <text_entry t_id="cia301.communication_cycle_period" text="Communication cycle period"/>
  <text_entry t_id="cia301.synchronous_window_length" text="Synchronous window length"/>
  <text_entry t_id="cia301.time_cob_id" text="COB-ID time stamp"/>
  <text_entry t_id="cia301.sync_counter_overflow" text="Highest SYNC counter value"/>
  <text_entry t_id="cia301.guard_time" text="Guard time"/>
  <text_entry t_id="cia301.life_time_factor" text="Life time factor"/>
  <text_entry t_id="cia301.life_time_factor.help" text="How many guard times may pass without a request."/>
  <text_entry t_id="cia301.producer_heartbeat_time" text="Producer heartbeat time"/>
  <text_entry t_id="cia301.producer_heartbeat_time.help" text="0 turns the heartbeat off."/>
  <text_entry t_id="cia301.consumer_heartbeat_1" text="Watched heartbeat 1"/>
  <text_entry t_id="cia301.consumer_heartbeat_1.help" text="Bits 16 to 23 are the node, bits 0 to 15 the time in ms."/>
  <text_entry t_id="cia301.consumer_heartbeat_2" text="Watched heartbeat 2"/>
  <text_entry t_id="cia301.consumer_heartbeat_3" text="Watched heartbeat 3"/>
  <text_entry t_id="cia301.consumer_heartbeat_4" text="Watched heartbeat 4"/>
  <text_entry t_id="cia301.menu.storage" text="Store and restore"/>
  <text_entry t_id="cia301.store_all_parameters" text="Store all parameters"/>
  <text_entry t_id="cia301.store_all_parameters.help" text='Write "save" to store. Reading tells what the device can do.'/>
  <text_entry t_id="cia301.restore_all_defaults" text="Restore all defaults"/>
  <text_entry t_id="cia301.restore_all_defaults.help" text='Write "load"; the defaults hold after the next reset.'/>
  <text_entry t_id="cia301.store_communication_parameters" text="Store communication parameters"/>
  <text_entry t_id="cia301.restore_communication_defaults" text="Restore communication defaults"/>
  <text_entry t_id="cia301.store_application_parameters" text="Store application parameters"/>
  <text_entry t_id="cia301.restore_application_defaults" text="Restore application defaults"/>
  <text_entry t_id="cia301.menu.sdo" text="SDO server"/>
  <text_entry t_id="cia301.sdo_request_cob_id" text="COB-ID client to server"/>
  <text_entry t_id="cia301.sdo_response_cob_id" text="COB-ID server to client"/>
  <text_entry t_id="cia301.menu.rpdo1" text="Receive PDO 1"/>
  <text_entry t_id="cia301.rpdo1_cob_id" text="RPDO1 COB-ID"/>
  <text_entry t_id="cia301.rpdo1_cob_id.help" text="Bit 31 turns the PDO off."/>
  <text_entry t_id="cia301.rpdo1_transmission_type" text="RPDO1 transmission type"/>
  <text_entry t_id="cia301.rpdo1_transmission_type.help" text="A number from 1 to 240 counts SYNC messages."/>
  <text_entry t_id="cia301.rpdo1_event_timer" text="RPDO1 event timer"/>
  <text_entry t_id="cia301.rpdo1_mapping_count" text="RPDO1 number of mapped objects"/>
  <text_entry t_id="cia301.rpdo1_mapping_count.help" text="Set it to 0 before changing the mapping."/>
  <text_entry t_id="cia301.rpdo1_mapping_1" text="RPDO1 mapped object 1"/>
  <text_entry t_id="cia301.rpdo1_mapping_1.help" text="Index, sub-index and length in bits, as 0xIIIISSLL."/>
  <text_entry t_id="cia301.rpdo1_mapping_2" text="RPDO1 mapped object 2"/>
  <text_entry t_id="cia301.rpdo1_mapping_3" text="RPDO1 mapped object 3"/>
  <text_entry t_id="cia301.rpdo1_mapping_4" text="RPDO1 mapped object 4"/>
  <text_entry t_id="cia301.rpdo1_mapping_5" text="RPDO1 mapped object 5"/>
  <text_entry t_id="cia301.rpdo1_mapping_6" text="RPDO1 mapped object 6"/>
  <text_entry t_id="cia301.rpdo1_mapping_7" text="RPDO1 mapped object 7"/>
  <text_entry t_id="cia301.rpdo1_mapping_8" text="RPDO1 mapped object 8"/>
  <text_entry t_id="cia301.menu.rpdo2" text="Receive PDO 2"/>
  <text_entry t_id="cia301.rpdo2_cob_id" text="RPDO2 COB-ID"/>
  <text_entry t_id="cia301.rpdo2_transmission_type" text="RPDO2 transmission type"/>
  <text_entry t_id="cia301.rpdo2_event_timer" text="RPDO2 event timer"/>
  <text_entry t_id="cia301.rpdo2_mapping_count" text="RPDO2 number of mapped objects"/>
  <text_entry t_id="cia301.rpdo2_mapping_1" text="RPDO2 mapped object 1"/>
  <text_entry t_id="cia301.rpdo2_mapping_2" text="RPDO2 mapped object 2"/>
  <text_entry t_id="cia301.rpdo2_mapping_3" text="RPDO2 mapped object 3"/>
  <text_entry t_id="cia301.rpdo2_mapping_4" text="RPDO2 mapped object 4"/>
  <text_entry t_id="cia301.rpdo2_mapping_5" text="RPDO2 mapped object 5"/>
  <text_entry t_id="cia301.rpdo2_mapping_6" text="RPDO2 mapped object 6"/>
  <text_entry t_id="cia301.rpdo2_mapping_7" text="RPDO2 mapped object 7"/>
  <text_entry t_id="cia301.rpdo2_mapping_8" text="RPDO2 mapped object 8"/>
  <text_entry t_id="cia301.menu.rpdo3" text="Receive PDO 3"/>
  <text_entry t_id="cia301.rpdo3_cob_id" text="RPDO3 COB-ID"/>
  <text_entry t_id="cia301.rpdo3_transmission_type" text="RPDO3 transmission type"/>
  <text_entry t_id="cia301.rpdo3_event_timer" text="RPDO3 event timer"/>
  <text_entry t_id="cia301.rpdo3_mapping_count" text="RPDO3 number of mapped objects"/>
  <text_entry t_id="cia301.rpdo3_mapping_1" text="RPDO3 mapped object 1"/>
  <text_entry t_id="cia301.rpdo3_mapping_2" text="RPDO3 mapped object 2"/>
  <text_entry t_id="cia301.rpdo3_mapping_3" text="RPDO3 mapped object 3"/>
  <text_entry t_id="cia301.rpdo3_mapping_4" text="RPDO3 mapped object 4"/>
  <text_entry t_id="cia301.rpdo3_mapping_5" text="RPDO3 mapped object 5"/>
  <text_entry t_id="cia301.rpdo3_mapping_6" text="RPDO3 mapped object 6"/>
  <text_entry t_id="cia301.rpdo3_mapping_7" text="RPDO3 mapped object 7"/>
  <text_entry t_id="cia301.rpdo3_mapping_8" text="RPDO3 mapped object 8"/>
  <text_entry t_id="cia301.menu.rpdo4" text="Receive PDO 4"/>
  <text_entry t_id="cia301.rpdo4_cob_id" text="RPDO4 COB-ID"/>
  <text_entry t_id="cia301.rpdo4_transmission_type" text="RPDO4 transmission type"/>
  <text_entry t_id="cia301.rpdo4_event_timer" text="RPDO4 event timer"/>
  <text_entry t_id="cia301.rpdo4_mapping_count" text="RPDO4 number of mapped objects"/>
  <text_entry t_id="cia301.rpdo4_mapping_1" text="RPDO4 mapped object 1"/>
  <text_entry t_id="cia301.rpdo4_mapping_2" text="RPDO4 mapped object 2"/>
  <text_entry t_id="cia301.rpdo4_mapping_3" text="RPDO4 mapped object 3"/>
  <text_entry t_id="cia301.rpdo4_mapping_4" text="RPDO4 mapped object 4"/>
  <text_entry t_id="cia301.rpdo4_mapping_5" text="RPDO4 mapped object 5"/>
  <text_entry t_id="cia301.rpdo4_mapping_6" text="RPDO4 mapped object 6"/>
  <text_entry t_id="cia301.rpdo4_mapping_7" text="RPDO4 mapped object 7"/>
  <text_entry t_id="cia301.rpdo4_mapping_8" text="RPDO4 mapped object 8"/>
  <text_entry t_id="cia301.menu.tpdo1" text="Transmit PDO 1"/>
  <text_entry t_id="cia301.tpdo1_cob_id" text="TPDO1 COB-ID"/>
  <text_entry t_id="cia301.tpdo1_transmission_type" text="TPDO1 transmission type"/>
  <text_entry t_id="cia301.tpdo1_inhibit_time" text="TPDO1 inhibit time"/>
  <text_entry t_id="cia301.tpdo1_event_timer" text="TPDO1 event timer"/>
  <text_entry t_id="cia301.tpdo1_mapping_count" text="TPDO1 number of mapped objects"/>
  <text_entry t_id="cia301.tpdo1_mapping_1" text="TPDO1 mapped object 1"/>
  <text_entry t_id="cia301.tpdo1_mapping_2" text="TPDO1 mapped object 2"/>
  <text_entry t_id="cia301.tpdo1_mapping_3" text="TPDO1 mapped object 3"/>
  <text_entry t_id="cia301.tpdo1_mapping_4" text="TPDO1 mapped object 4"/>
  <text_entry t_id="cia301.tpdo1_mapping_5" text="TPDO1 mapped object 5"/>
  <text_entry t_id="cia301.tpdo1_mapping_6" text="TPDO1 mapped object 6"/>
  <text_entry t_id="cia301.tpdo1_mapping_7" text="TPDO1 mapped object 7"/>
  <text_entry t_id="cia301.tpdo1_mapping_8" text="TPDO1 mapped object 8"/>
  <text_entry t_id="cia301.menu.tpdo2" text="Transmit PDO 2"/>
  <text_entry t_id="cia301.tpdo2_cob_id" text="TPDO2 COB-ID"/>
  <text_entry t_id="cia301.tpdo2_transmission_type" text="TPDO2 transmission type"/>
  <text_entry t_id="cia301.tpdo2_inhibit_time" text="TPDO2 inhibit time"/>
  <text_entry t_id="cia301.tpdo2_event_timer" text="TPDO2 event timer"/>
  <text_entry t_id="cia301.tpdo2_mapping_count" text="TPDO2 number of mapped objects"/>
  <text_entry t_id="cia301.tpdo2_mapping_1" text="TPDO2 mapped object 1"/>
  <text_entry t_id="cia301.tpdo2_mapping_2" text="TPDO2 mapped object 2"/>
  <text_entry t_id="cia301.tpdo2_mapping_3" text="TPDO2 mapped object 3"/>
  <text_entry t_id="cia301.tpdo2_mapping_4" text="TPDO2 mapped object 4"/>
  <text_entry t_id="cia301.tpdo2_mapping_5" text="TPDO2 mapped object 5"/>
  <text_entry t_id="cia301.tpdo2_mapping_6" text="TPDO2 mapped object 6"/>
  <text_entry t_id="cia301.tpdo2_mapping_7" text="TPDO2 mapped object 7"/>
  <text_entry t_id="cia301.tpdo2_mapping_8" text="TPDO2 mapped object 8"/>
  <text_entry t_id="cia301.menu.tpdo3" text="Transmit PDO 3"/>
  <text_entry t_id="cia301.tpdo3_cob_id" text="TPDO3 COB-ID"/>
  <text_entry t_id="cia301.tpdo3_transmission_type" text="TPDO3 transmission type"/>
  <text_entry t_id="cia301.tpdo3_inhibit_time" text="TPDO3 inhibit time"/>
  <text_entry t_id="cia301.tpdo3_event_timer" text="TPDO3 event timer"/>
  <text_entry t_id="cia301.tpdo3_mapping_count" text="TPDO3 number of mapped objects"/>
  <text_entry t_id="cia301.tpdo3_mapping_1" text="TPDO3 mapped object 1"/>
  <text_entry t_id="cia301.tpdo3_mapping_2" text="TPDO3 mapped object 2"/>
  <text_entry t_id="cia301.tpdo3_mapping_3" text="TPDO3 mapped object 3"/>
  <text_entry t_id="cia301.tpdo3_mapping_4" text="TPDO3 mapped object 4"/>
  <text_entry t_id="cia301.tpdo3_mapping_5" text="TPDO3 mapped object 5"/>
  <text_entry t_id="cia301.tpdo3_mapping_6" text="TPDO3 mapped object 6"/>
  <text_entry t_id="cia301.tpdo3_mapping_7" text="TPDO3 mapped object 7"/>
  <text_entry t_id="cia301.tpdo3_mapping_8" text="TPDO3 mapped object 8"/>
  <text_entry t_id="cia301.menu.tpdo4" text="Transmit PDO 4"/>
  <text_entry t_id="cia301.tpdo4_cob_id" text="TPDO4 COB-ID"/>
  <text_entry t_id="cia301.tpdo4_transmission_type" text="TPDO4 transmission type"/>
  <text_entry t_id="cia301.tpdo4_inhibit_time" text="TPDO4 inhibit time"/>
  <text_entry t_id="cia301.tpdo4_event_timer" text="TPDO4 event timer"/>
  <text_entry t_id="cia301.tpdo4_mapping_count" text="TPDO4 number of mapped objects"/>
  <text_entry t_id="cia301.tpdo4_mapping_1" text="TPDO4 mapped object 1"/>
  <text_entry t_id="cia301.tpdo4_mapping_2" text="TPDO4 mapped object 2"/>
  <text_entry t_id="cia301.tpdo4_mapping_3" text="TPDO4 mapped object 3"/>
  <text_entry t_id="cia301.tpdo4_mapping_4" text="TPDO4 mapped object 4"/>
  <text_entry t_id="cia301.tpdo4_mapping_5" text="TPDO4 mapped object 5"/>
  <text_entry t_id="cia301.tpdo4_mapping_6" text="TPDO4 mapped object 6"/>
  <text_entry t_id="cia301.tpdo4_mapping_7" text="TPDO4 mapped object 7"/>
  <text_entry t_id="cia301.tpdo4_mapping_8" text="TPDO4 mapped object 8"/>
  <text_entry t_id="cia301.error_bits.0" text="generic"/>
  <text_entry t_id="cia301.error_bits.1" text="current"/>
  <text_entry t_id="cia301.error_bits.2" text="voltage"/>
  <text_entry t_id="cia301.error_bits.3" text="temperature"/>
  <text_entry t_id="cia301.error_bits.4" text="communication"/>
  <text_entry t_id="cia301.error_bits.5" text="device profile"/>
  <text_entry t_id="cia301.error_bits.7" text="vendor"/>
  <text_entry t_id="cia301.error_behaviour.0" text="pre-operational"/>
  <text_entry t_id="cia301.error_behaviour.1" text="no change"/>
  <text_entry t_id="cia301.error_behaviour.2" text="stopped"/>
  <text_entry t_id="cia301.store.0x65766173" text="save"/>
  <text_entry t_id="cia301.restore.0x64616F6C" text="load"/>
  <text_entry t_id="cia301.transmission.0" text="synchronous on event"/>
  <text_entry t_id="cia301.transmission.1" text="every SYNC"/>
  <text_entry t_id="cia301.transmission.252" text="synchronous on request"/>
  <text_entry t_id="cia301.transmission.253" text="on request"/>
  <text_entry t_id="cia301.transmission.254" text="on vendor event"/>
  <text_entry t_id="cia301.transmission.255" text="on profile event"/>
  <text_entry t_id="cia301.menu.main" text="CANopen communication (CiA 301)"/>
</DRIVECOM_LANG_V01>
