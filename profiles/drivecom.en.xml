<?xml version="1.0" encoding="UTF-8"?>
<DRIVECOM_LANG_V01 xml:lang="en">
  <text_entry t_id="drivecom.menu.control" text="Device control"/>
  <text_entry t_id="drivecom.controlword" text="Controlword"/>
  <text_entry t_id="drivecom.controlword.help" text="0x06, 0x07 and 0x0F in turn enable the drive. A rising bit 7 resets a fault. Clearing bit 2 asks for a quick stop."/>
  <text_entry t_id="drivecom.statusword" text="Statusword"/>
  <text_entry t_id="drivecom.statusword.help" text="Masked with 0x6F, 0x21 is ready to switch on, 0x23 switched on, 0x27 operation enabled and 0x07 quick stop."/>
  <text_entry t_id="drivecom.error_code" text="Error code"/>
  <text_entry t_id="drivecom.error_code.help" text="The last fault. Vendors add codes and bend meanings, so see the manual too."/>
  <text_entry t_id="drivecom.menu.stopping" text="Stopping"/>
  <text_entry t_id="drivecom.abort_connection_option_code" text="Abort connection option code"/>
  <text_entry t_id="drivecom.quick_stop_option_code" text="Quick stop option code"/>
  <text_entry t_id="drivecom.shutdown_option_code" text="Shutdown option code"/>
  <text_entry t_id="drivecom.disable_operation_option_code" text="Disable operation option code"/>
  <text_entry t_id="drivecom.menu.monitoring" text="Bus monitoring"/>
  <text_entry t_id="drivecom.process_data_timeout" text="Process data timeout"/>
  <text_entry t_id="drivecom.process_data_timeout_reaction" text="Process data timeout reaction"/>
  <text_entry t_id="drivecom.communication_timeout" text="Communication timeout"/>
  <text_entry t_id="drivecom.communication_timeout_reaction" text="Communication timeout reaction"/>
  <text_entry t_id="drivecom.menu.speed" text="Speed"/>
  <text_entry t_id="drivecom.speed_setpoint" text="Speed setpoint"/>
  <text_entry t_id="drivecom.speed_demand" text="Speed after the ramp"/>
  <text_entry t_id="drivecom.actual_speed" text="Actual speed"/>
  <text_entry t_id="drivecom.manipulated_speed" text="Manipulated speed"/>
  <text_entry t_id="drivecom.percentage_setpoint" text="Percentage setpoint"/>
  <text_entry t_id="drivecom.percentage_demand" text="Percentage after the ramp"/>
  <text_entry t_id="drivecom.actual_percentage" text="Actual percentage"/>
  <text_entry t_id="drivecom.manipulated_percentage" text="Manipulated percentage"/>
  <text_entry t_id="drivecom.menu.setup" text="Limits, ramps and factors"/>
  <text_entry t_id="drivecom.speed_min_amount" text="Least speed"/>
  <text_entry t_id="drivecom.speed_max_amount" text="Greatest speed"/>
  <text_entry t_id="drivecom.acceleration_delta_speed" text="Acceleration: delta speed"/>
  <text_entry t_id="drivecom.acceleration_delta_time" text="Acceleration: delta time"/>
  <text_entry t_id="drivecom.deceleration_delta_speed" text="Deceleration: delta speed"/>
  <text_entry t_id="drivecom.deceleration_delta_time" text="Deceleration: delta time"/>
  <text_entry t_id="drivecom.quick_stop_delta_speed" text="Quick stop: delta speed"/>
  <text_entry t_id="drivecom.quick_stop_delta_time" text="Quick stop: delta time"/>
  <text_entry t_id="drivecom.setpoint_factor_numerator" text="Setpoint factor numerator"/>
  <text_entry t_id="drivecom.setpoint_factor_denominator" text="Setpoint factor denominator"/>
  <text_entry t_id="drivecom.dimension_factor_numerator" text="Dimension factor numerator"/>
  <text_entry t_id="drivecom.dimension_factor_denominator" text="Dimension factor denominator"/>
  <text_entry t_id="drivecom.pole_number" text="Number of poles"/>
  <text_entry t_id="drivecom.speed_min_positive" text="Least positive speed"/>
  <text_entry t_id="drivecom.speed_max_positive" text="Greatest positive speed"/>
  <text_entry t_id="drivecom.speed_min_negative" text="Least negative speed"/>
  <text_entry t_id="drivecom.speed_max_negative" text="Greatest negative speed"/>
  <text_entry t_id="drivecom.reference_speed" text="Reference speed"/>
  <text_entry t_id="drivecom.ramp_up_time" text="Ramp up time"/>
  <text_entry t_id="drivecom.ramp_down_time" text="Ramp down time"/>
  <text_entry t_id="drivecom.quick_stop_time" text="Quick stop time"/>
  <text_entry t_id="drivecom.template.vl_velocity" text="In rpm only while the dimension factor (0x604C) and the setpoint factor (0x604B) are 1."/>
  <text_entry t_id="drivecom.template.share" text="A raw share of the reference speed. 16383 is usually 100 %; see the device's manual."/>
  <text_entry t_id="drivecom.control_bits.0" text="switch on"/>
  <text_entry t_id="drivecom.control_bits.1" text="enable voltage"/>
  <text_entry t_id="drivecom.control_bits.2" text="no quick stop"/>
  <text_entry t_id="drivecom.control_bits.3" text="enable operation"/>
  <text_entry t_id="drivecom.control_bits.4" text="enable ramp"/>
  <text_entry t_id="drivecom.control_bits.5" text="run ramp"/>
  <text_entry t_id="drivecom.control_bits.6" text="enable setpoint"/>
  <text_entry t_id="drivecom.control_bits.7" text="fault reset"/>
  <text_entry t_id="drivecom.status_bits.0" text="ready to switch on"/>
  <text_entry t_id="drivecom.status_bits.1" text="switched on"/>
  <text_entry t_id="drivecom.status_bits.2" text="operation enabled"/>
  <text_entry t_id="drivecom.status_bits.3" text="fault"/>
  <text_entry t_id="drivecom.status_bits.4" text="voltage not disabled"/>
  <text_entry t_id="drivecom.status_bits.5" text="no quick stop"/>
  <text_entry t_id="drivecom.status_bits.6" text="switch on disabled"/>
  <text_entry t_id="drivecom.status_bits.7" text="warning"/>
  <text_entry t_id="drivecom.status_bits.8" text="message"/>
  <text_entry t_id="drivecom.status_bits.9" text="remote"/>
  <text_entry t_id="drivecom.status_bits.10" text="setpoint reached"/>
  <text_entry t_id="drivecom.status_bits.11" text="limit active"/>
  <text_entry t_id="drivecom.faults.0x0000" text="no fault"/>
  <text_entry t_id="drivecom.faults.0x1000" text="unspecified fault"/>
  <text_entry t_id="drivecom.faults.0x2000" text="current fault"/>
  <text_entry t_id="drivecom.faults.0x2100" text="input current fault"/>
  <text_entry t_id="drivecom.faults.0x2110" text="short circuit or earth fault at the input"/>
  <text_entry t_id="drivecom.faults.0x2120" text="earth fault at the input"/>
  <text_entry t_id="drivecom.faults.0x2130" text="short circuit at the input"/>
  <text_entry t_id="drivecom.faults.0x2200" text="internal current fault"/>
  <text_entry t_id="drivecom.faults.0x2220" text="lasting internal overcurrent"/>
  <text_entry t_id="drivecom.faults.0x2230" text="internal short circuit or earth fault"/>
  <text_entry t_id="drivecom.faults.0x2300" text="output current fault"/>
  <text_entry t_id="drivecom.faults.0x2310" text="lasting overcurrent at the output"/>
  <text_entry t_id="drivecom.faults.0x2320" text="short circuit or earth fault at the output"/>
  <text_entry t_id="drivecom.faults.0x2330" text="earth fault at the output"/>
  <text_entry t_id="drivecom.faults.0x2340" text="short circuit at the output"/>
  <text_entry t_id="drivecom.faults.0x3000" text="voltage fault"/>
  <text_entry t_id="drivecom.faults.0x3100" text="mains voltage fault"/>
  <text_entry t_id="drivecom.faults.0x3110" text="mains voltage too high"/>
  <text_entry t_id="drivecom.faults.0x3120" text="mains voltage too low"/>
  <text_entry t_id="drivecom.faults.0x3130" text="mains phase missing"/>
  <text_entry t_id="drivecom.faults.0x3140" text="mains frequency wrong"/>
  <text_entry t_id="drivecom.faults.0x3200" text="DC link fault"/>
  <text_entry t_id="drivecom.faults.0x3210" text="DC link voltage too high"/>
  <text_entry t_id="drivecom.faults.0x3220" text="DC link voltage too low"/>
  <text_entry t_id="drivecom.faults.0x3230" text="DC link charging fault"/>
  <text_entry t_id="drivecom.faults.0x3300" text="output voltage fault"/>
  <text_entry t_id="drivecom.faults.0x3310" text="output voltage too high"/>
  <text_entry t_id="drivecom.faults.0x4000" text="temperature fault"/>
  <text_entry t_id="drivecom.faults.0x4110" text="surroundings too hot"/>
  <text_entry t_id="drivecom.faults.0x4120" text="surroundings too cold"/>
  <text_entry t_id="drivecom.faults.0x4200" text="device temperature fault"/>
  <text_entry t_id="drivecom.faults.0x4210" text="device too hot"/>
  <text_entry t_id="drivecom.faults.0x4220" text="device too cold"/>
  <text_entry t_id="drivecom.faults.0x4310" text="drive too hot"/>
  <text_entry t_id="drivecom.faults.0x4320" text="drive too cold"/>
  <text_entry t_id="drivecom.faults.0x4410" text="supply too hot"/>
  <text_entry t_id="drivecom.faults.0x5000" text="hardware fault"/>
  <text_entry t_id="drivecom.faults.0x5100" text="supply fault"/>
  <text_entry t_id="drivecom.faults.0x5110" text="low-voltage supply fault"/>
  <text_entry t_id="drivecom.faults.0x5112" text="24 V supply fault"/>
  <text_entry t_id="drivecom.faults.0x5113" text="5 V supply fault"/>
  <text_entry t_id="drivecom.faults.0x5200" text="control hardware fault"/>
  <text_entry t_id="drivecom.faults.0x5210" text="internal measuring circuit fault"/>
  <text_entry t_id="drivecom.faults.0x5300" text="control panel fault"/>
  <text_entry t_id="drivecom.faults.0x5400" text="power stage fault"/>
  <text_entry t_id="drivecom.faults.0x5410" text="output stage fault"/>
  <text_entry t_id="drivecom.faults.0x5450" text="fuse blown"/>
  <text_entry t_id="drivecom.faults.0x5500" text="memory fault"/>
  <text_entry t_id="drivecom.faults.0x5530" text="EEPROM fault"/>
  <text_entry t_id="drivecom.faults.0x6000" text="software fault"/>
  <text_entry t_id="drivecom.faults.0x6010" text="watchdog restart"/>
  <text_entry t_id="drivecom.faults.0x6100" text="internal software fault"/>
  <text_entry t_id="drivecom.faults.0x6300" text="data set fault"/>
  <text_entry t_id="drivecom.faults.0x6310" text="parameters lost"/>
  <text_entry t_id="drivecom.faults.0x6320" text="parameter wrong"/>
  <text_entry t_id="drivecom.faults.0x7000" text="added module fault"/>
  <text_entry t_id="drivecom.faults.0x7110" text="brake chopper fault"/>
  <text_entry t_id="drivecom.faults.0x7120" text="motor fault"/>
  <text_entry t_id="drivecom.faults.0x7121" text="motor stalled"/>
  <text_entry t_id="drivecom.faults.0x7122" text="motor or commutation fault"/>
  <text_entry t_id="drivecom.faults.0x7200" text="measuring module fault"/>
  <text_entry t_id="drivecom.faults.0x7300" text="sensor fault"/>
  <text_entry t_id="drivecom.faults.0x7301" text="tachometer fault"/>
  <text_entry t_id="drivecom.faults.0x7303" text="resolver 1 fault"/>
  <text_entry t_id="drivecom.faults.0x7305" text="incremental encoder 1 fault"/>
  <text_entry t_id="drivecom.faults.0x7306" text="incremental encoder 2 fault"/>
  <text_entry t_id="drivecom.faults.0x7310" text="speed sensing fault"/>
  <text_entry t_id="drivecom.faults.0x7320" text="position sensing fault"/>
  <text_entry t_id="drivecom.faults.0x7500" text="communication module fault"/>
  <text_entry t_id="drivecom.faults.0x7600" text="storage module fault"/>
  <text_entry t_id="drivecom.faults.0x8000" text="monitoring tripped"/>
  <text_entry t_id="drivecom.faults.0x8100" text="communication fault"/>
  <text_entry t_id="drivecom.faults.0x8300" text="torque control fault"/>
  <text_entry t_id="drivecom.faults.0x8311" text="torque too high"/>
  <text_entry t_id="drivecom.faults.0x8400" text="speed control fault"/>
  <text_entry t_id="drivecom.faults.0x8500" text="position control fault"/>
  <text_entry t_id="drivecom.faults.0x8600" text="positioning fault"/>
  <text_entry t_id="drivecom.faults.0x8611" text="following error"/>
  <text_entry t_id="drivecom.faults.0x8612" text="reference limit passed"/>
  <text_entry t_id="drivecom.faults.0x8700" text="synchronisation fault"/>
  <text_entry t_id="drivecom.faults.0x9000" text="external fault"/>
  <text_entry t_id="drivecom.faults.0xF000" text="added function fault"/>
  <text_entry t_id="drivecom.faults.0xFF00" text="vendor's own fault"/>
  <text_entry t_id="drivecom.connection.0" text="no action"/>
  <text_entry t_id="drivecom.connection.1" text="fault"/>
  <text_entry t_id="drivecom.connection.2" text="disable voltage"/>
  <text_entry t_id="drivecom.connection.3" text="quick stop"/>
  <text_entry t_id="drivecom.quick_stop.0" text="coast"/>
  <text_entry t_id="drivecom.quick_stop.1" text="normal ramp"/>
  <text_entry t_id="drivecom.quick_stop.2" text="quick stop ramp"/>
  <text_entry t_id="drivecom.quick_stop.3" text="current limit"/>
  <text_entry t_id="drivecom.quick_stop.4" text="voltage limit"/>
  <text_entry t_id="drivecom.quick_stop.5" text="normal ramp, then stay"/>
  <text_entry t_id="drivecom.quick_stop.6" text="quick stop ramp, then stay"/>
  <text_entry t_id="drivecom.quick_stop.7" text="current limit, then stay"/>
  <text_entry t_id="drivecom.quick_stop.8" text="voltage limit, then stay"/>
  <text_entry t_id="drivecom.disable.0" text="coast"/>
  <text_entry t_id="drivecom.disable.1" text="normal ramp"/>
  <text_entry t_id="drivecom.menu.main" text="Drive (DRIVECOM)"/>
</DRIVECOM_LANG_V01>
