<?xml version="1.0" encoding="UTF-8"?>
<DRIVECOM_LANG_V01 xml:lang="en">
  <text_entry t_id="cia402.menu.control" text="Device control"/>
  <text_entry t_id="cia402.controlword" text="Controlword"/>
  <text_entry t_id="cia402.controlword.help" text="0x06, 0x07 and 0x0F in turn enable the drive. A rising bit 7 resets a fault. Clearing bit 2 asks for a quick stop. Bits 4 to 6: in profile position new setpoint, change at once, relative; in velocity mode enable, unlock and use the ramp; bit 4 starts homing."/>
  <text_entry t_id="cia402.statusword" text="Statusword"/>
  <text_entry t_id="cia402.statusword.help" text="Masked with 0x6F, 0x21 is ready to switch on, 0x23 switched on, 0x27 operation enabled and 0x07 quick stop."/>
  <text_entry t_id="cia402.error_code" text="Error code"/>
  <text_entry t_id="cia402.error_code.help" text="The last fault. Vendors add codes and bend meanings, so see the manual too."/>
  <text_entry t_id="cia402.modes_of_operation" text="Modes of operation"/>
  <text_entry t_id="cia402.modes_of_operation.help" text="The mode that is asked for. Negative values are the vendor's."/>
  <text_entry t_id="cia402.modes_of_operation_display" text="Modes of operation display"/>
  <text_entry t_id="cia402.modes_of_operation_display.help" text="The mode that is in force."/>
  <text_entry t_id="cia402.supported_drive_modes" text="Supported drive modes"/>
  <text_entry t_id="cia402.menu.stopping" text="Stopping"/>
  <text_entry t_id="cia402.abort_connection_option_code" text="Abort connection option code"/>
  <text_entry t_id="cia402.quick_stop_option_code" text="Quick stop option code"/>
  <text_entry t_id="cia402.shutdown_option_code" text="Shutdown option code"/>
  <text_entry t_id="cia402.disable_operation_option_code" text="Disable operation option code"/>
  <text_entry t_id="cia402.halt_option_code" text="Halt option code"/>
  <text_entry t_id="cia402.fault_reaction_option_code" text="Fault reaction option code"/>
  <text_entry t_id="cia402.quick_stop_deceleration" text="Quick stop deceleration"/>
  <text_entry t_id="cia402.menu.velocity" text="Velocity mode"/>
  <text_entry t_id="cia402.vl_target_velocity" text="vl target velocity"/>
  <text_entry t_id="cia402.vl_velocity_demand" text="vl velocity demand"/>
  <text_entry t_id="cia402.vl_velocity_actual_value" text="vl velocity actual value"/>
  <text_entry t_id="cia402.vl_velocity_min_amount" text="Least velocity"/>
  <text_entry t_id="cia402.vl_velocity_max_amount" text="Greatest velocity"/>
  <text_entry t_id="cia402.vl_acceleration_delta_speed" text="Acceleration: delta speed"/>
  <text_entry t_id="cia402.vl_acceleration_delta_time" text="Acceleration: delta time"/>
  <text_entry t_id="cia402.vl_deceleration_delta_speed" text="Deceleration: delta speed"/>
  <text_entry t_id="cia402.vl_deceleration_delta_time" text="Deceleration: delta time"/>
  <text_entry t_id="cia402.vl_quick_stop_delta_speed" text="Quick stop: delta speed"/>
  <text_entry t_id="cia402.vl_quick_stop_delta_time" text="Quick stop: delta time"/>
  <text_entry t_id="cia402.vl_setpoint_factor_numerator" text="Setpoint factor numerator"/>
  <text_entry t_id="cia402.vl_setpoint_factor_denominator" text="Setpoint factor denominator"/>
  <text_entry t_id="cia402.vl_dimension_factor_numerator" text="Dimension factor numerator"/>
  <text_entry t_id="cia402.vl_dimension_factor_denominator" text="Dimension factor denominator"/>
  <text_entry t_id="cia402.vl_pole_number" text="Number of poles"/>
  <text_entry t_id="cia402.menu.profile_position" text="Profile position mode"/>
  <text_entry t_id="cia402.target_position" text="Target position"/>
  <text_entry t_id="cia402.profile_velocity" text="Profile velocity"/>
  <text_entry t_id="cia402.end_velocity" text="End velocity"/>
  <text_entry t_id="cia402.profile_acceleration" text="Profile acceleration"/>
  <text_entry t_id="cia402.profile_deceleration" text="Profile deceleration"/>
  <text_entry t_id="cia402.motion_profile_type" text="Motion profile type"/>
  <text_entry t_id="cia402.positioning_option_code" text="Positioning option code"/>
  <text_entry t_id="cia402.menu.position" text="Position control"/>
  <text_entry t_id="cia402.position_demand_value" text="Position demand value"/>
  <text_entry t_id="cia402.position_actual_internal_value" text="Position actual internal value"/>
  <text_entry t_id="cia402.position_actual_value" text="Position actual value"/>
  <text_entry t_id="cia402.following_error_window" text="Following error window"/>
  <text_entry t_id="cia402.following_error_time_out" text="Following error time out"/>
  <text_entry t_id="cia402.position_window" text="Position window"/>
  <text_entry t_id="cia402.position_window_time" text="Position window time"/>
  <text_entry t_id="cia402.following_error_actual_value" text="Following error actual value"/>
  <text_entry t_id="cia402.control_effort" text="Control effort"/>
  <text_entry t_id="cia402.position_demand_internal_value" text="Position demand internal value"/>
  <text_entry t_id="cia402.menu.profile_velocity" text="Profile velocity mode"/>
  <text_entry t_id="cia402.target_velocity" text="Target velocity"/>
  <text_entry t_id="cia402.velocity_sensor_actual_value" text="Velocity sensor actual value"/>
  <text_entry t_id="cia402.velocity_demand_value" text="Velocity demand value"/>
  <text_entry t_id="cia402.velocity_actual_value" text="Velocity actual value"/>
  <text_entry t_id="cia402.velocity_window" text="Velocity window"/>
  <text_entry t_id="cia402.velocity_window_time" text="Velocity window time"/>
  <text_entry t_id="cia402.velocity_threshold" text="Velocity threshold"/>
  <text_entry t_id="cia402.velocity_threshold_time" text="Velocity threshold time"/>
  <text_entry t_id="cia402.menu.torque" text="Profile torque mode"/>
  <text_entry t_id="cia402.target_torque" text="Target torque"/>
  <text_entry t_id="cia402.torque_demand" text="Torque demand"/>
  <text_entry t_id="cia402.torque_actual_value" text="Torque actual value"/>
  <text_entry t_id="cia402.current_actual_value" text="Current actual value"/>
  <text_entry t_id="cia402.dc_link_circuit_voltage" text="DC link circuit voltage"/>
  <text_entry t_id="cia402.torque_slope" text="Torque slope"/>
  <text_entry t_id="cia402.torque_profile_type" text="Torque profile type"/>
  <text_entry t_id="cia402.menu.homing" text="Homing"/>
  <text_entry t_id="cia402.homing_method" text="Homing method"/>
  <text_entry t_id="cia402.homing_method.help" text="Variants differ in the switch edge and the side from which it is met; see the manual. Negative values are the vendor's."/>
  <text_entry t_id="cia402.home_offset" text="Home offset"/>
  <text_entry t_id="cia402.homing_speed_switch" text="Speed during search for switch"/>
  <text_entry t_id="cia402.homing_speed_zero" text="Speed during search for zero"/>
  <text_entry t_id="cia402.homing_acceleration" text="Homing acceleration"/>
  <text_entry t_id="cia402.menu.cyclic" text="Cyclic modes"/>
  <text_entry t_id="cia402.position_offset" text="Position offset"/>
  <text_entry t_id="cia402.velocity_offset" text="Velocity offset"/>
  <text_entry t_id="cia402.torque_offset" text="Torque offset"/>
  <text_entry t_id="cia402.interpolation_time_value" text="Interpolation time period value"/>
  <text_entry t_id="cia402.interpolation_time_value.help" text="The period is this value times ten to the power of the index, in seconds."/>
  <text_entry t_id="cia402.interpolation_time_index" text="Interpolation time index"/>
  <text_entry t_id="cia402.menu.limits" text="Limits and motor"/>
  <text_entry t_id="cia402.min_position_range_limit" text="Min position range limit"/>
  <text_entry t_id="cia402.max_position_range_limit" text="Max position range limit"/>
  <text_entry t_id="cia402.min_position_limit" text="Min position limit"/>
  <text_entry t_id="cia402.max_position_limit" text="Max position limit"/>
  <text_entry t_id="cia402.max_profile_velocity" text="Max profile velocity"/>
  <text_entry t_id="cia402.max_motor_speed" text="Max motor speed"/>
  <text_entry t_id="cia402.max_motor_speed.help" text="Often in rpm, but some devices use their velocity unit; see the manual."/>
  <text_entry t_id="cia402.max_acceleration" text="Max acceleration"/>
  <text_entry t_id="cia402.max_deceleration" text="Max deceleration"/>
  <text_entry t_id="cia402.max_torque" text="Max torque"/>
  <text_entry t_id="cia402.positive_torque_limit" text="Positive torque limit"/>
  <text_entry t_id="cia402.negative_torque_limit" text="Negative torque limit"/>
  <text_entry t_id="cia402.max_current" text="Max current"/>
  <text_entry t_id="cia402.motor_rated_current" text="Motor rated current"/>
  <text_entry t_id="cia402.motor_rated_torque" text="Motor rated torque"/>
  <text_entry t_id="cia402.motor_rated_torque.help" text="For a linear motor it is a force in mN."/>
  <text_entry t_id="cia402.menu.factors" text="Factor group"/>
  <text_entry t_id="cia402.polarity" text="Polarity"/>
  <text_entry t_id="cia402.encoder_increments" text="Encoder increments"/>
  <text_entry t_id="cia402.encoder_motor_revolutions" text="Encoder motor revolutions"/>
  <text_entry t_id="cia402.encoder_increments_per_second" text="Encoder increments per second"/>
  <text_entry t_id="cia402.motor_revolutions_per_second" text="Motor revolutions per second"/>
  <text_entry t_id="cia402.gear_motor_revolutions" text="Gear motor revolutions"/>
  <text_entry t_id="cia402.gear_shaft_revolutions" text="Gear shaft revolutions"/>
  <text_entry t_id="cia402.feed" text="Feed"/>
  <text_entry t_id="cia402.feed_shaft_revolutions" text="Feed shaft revolutions"/>
  <text_entry t_id="cia402.si_unit_position" text="SI unit position"/>
  <text_entry t_id="cia402.si_unit_velocity" text="SI unit velocity"/>
  <text_entry t_id="cia402.menu.io" text="Inputs and outputs"/>
  <text_entry t_id="cia402.digital_inputs" text="Digital inputs"/>
  <text_entry t_id="cia402.digital_outputs" text="Digital outputs"/>
  <text_entry t_id="cia402.digital_outputs_mask" text="Digital outputs mask"/>
  <text_entry t_id="cia402.touch_probe_function" text="Touch probe function"/>
  <text_entry t_id="cia402.touch_probe_status" text="Touch probe status"/>
  <text_entry t_id="cia402.touch_probe_1_positive_edge" text="Touch probe 1 positive edge"/>
  <text_entry t_id="cia402.touch_probe_1_negative_edge" text="Touch probe 1 negative edge"/>
  <text_entry t_id="cia402.touch_probe_2_positive_edge" text="Touch probe 2 positive edge"/>
  <text_entry t_id="cia402.touch_probe_2_negative_edge" text="Touch probe 2 negative edge"/>
  <text_entry t_id="cia402.template.acceleration" text="In the device's acceleration unit; see its manual."/>
  <text_entry t_id="cia402.template.vl_velocity" text="In rpm only while the dimension factor (0x604C) and the setpoint factor (0x604B) are 1."/>
  <text_entry t_id="cia402.template.position" text="In the device's position unit; see its manual."/>
  <text_entry t_id="cia402.template.velocity" text="In the device's velocity unit; see its manual."/>
  <text_entry t_id="cia402.template.torque" text="As a share of the rated torque."/>
  <text_entry t_id="cia402.template.current" text="As a share of the rated current."/>
  <text_entry t_id="cia402.template.slope" text="Share of the rated torque per second."/>
  <text_entry t_id="cia402.control_bits.0" text="switch on"/>
  <text_entry t_id="cia402.control_bits.1" text="enable voltage"/>
  <text_entry t_id="cia402.control_bits.2" text="no quick stop"/>
  <text_entry t_id="cia402.control_bits.3" text="enable operation"/>
  <text_entry t_id="cia402.control_bits.4" text="mode bit 4"/>
  <text_entry t_id="cia402.control_bits.5" text="mode bit 5"/>
  <text_entry t_id="cia402.control_bits.6" text="mode bit 6"/>
  <text_entry t_id="cia402.control_bits.7" text="fault reset"/>
  <text_entry t_id="cia402.control_bits.8" text="halt"/>
  <text_entry t_id="cia402.control_bits.9" text="mode bit 9"/>
  <text_entry t_id="cia402.status_bits.0" text="ready to switch on"/>
  <text_entry t_id="cia402.status_bits.1" text="switched on"/>
  <text_entry t_id="cia402.status_bits.2" text="operation enabled"/>
  <text_entry t_id="cia402.status_bits.3" text="fault"/>
  <text_entry t_id="cia402.status_bits.4" text="voltage enabled"/>
  <text_entry t_id="cia402.status_bits.5" text="no quick stop"/>
  <text_entry t_id="cia402.status_bits.6" text="switch on disabled"/>
  <text_entry t_id="cia402.status_bits.7" text="warning"/>
  <text_entry t_id="cia402.status_bits.9" text="remote"/>
  <text_entry t_id="cia402.status_bits.10" text="target reached"/>
  <text_entry t_id="cia402.status_bits.11" text="internal limit active"/>
  <text_entry t_id="cia402.status_bits.12" text="mode bit 12"/>
  <text_entry t_id="cia402.status_bits.13" text="mode bit 13"/>
  <text_entry t_id="cia402.faults.0x0000" text="no fault"/>
  <text_entry t_id="cia402.faults.0x1000" text="unspecified fault"/>
  <text_entry t_id="cia402.faults.0x2000" text="current fault"/>
  <text_entry t_id="cia402.faults.0x2100" text="input current fault"/>
  <text_entry t_id="cia402.faults.0x2110" text="short circuit or earth fault at the input"/>
  <text_entry t_id="cia402.faults.0x2120" text="earth fault at the input"/>
  <text_entry t_id="cia402.faults.0x2130" text="short circuit at the input"/>
  <text_entry t_id="cia402.faults.0x2200" text="internal current fault"/>
  <text_entry t_id="cia402.faults.0x2220" text="lasting internal overcurrent"/>
  <text_entry t_id="cia402.faults.0x2230" text="internal short circuit or earth fault"/>
  <text_entry t_id="cia402.faults.0x2300" text="output current fault"/>
  <text_entry t_id="cia402.faults.0x2310" text="lasting overcurrent at the output"/>
  <text_entry t_id="cia402.faults.0x2320" text="short circuit or earth fault at the output"/>
  <text_entry t_id="cia402.faults.0x2330" text="earth fault at the output"/>
  <text_entry t_id="cia402.faults.0x2340" text="short circuit at the output"/>
  <text_entry t_id="cia402.faults.0x3000" text="voltage fault"/>
  <text_entry t_id="cia402.faults.0x3100" text="mains voltage fault"/>
  <text_entry t_id="cia402.faults.0x3110" text="mains voltage too high"/>
  <text_entry t_id="cia402.faults.0x3120" text="mains voltage too low"/>
  <text_entry t_id="cia402.faults.0x3130" text="mains phase missing"/>
  <text_entry t_id="cia402.faults.0x3140" text="mains frequency wrong"/>
  <text_entry t_id="cia402.faults.0x3200" text="DC link fault"/>
  <text_entry t_id="cia402.faults.0x3210" text="DC link voltage too high"/>
  <text_entry t_id="cia402.faults.0x3220" text="DC link voltage too low"/>
  <text_entry t_id="cia402.faults.0x3230" text="DC link charging fault"/>
  <text_entry t_id="cia402.faults.0x3300" text="output voltage fault"/>
  <text_entry t_id="cia402.faults.0x3310" text="output voltage too high"/>
  <text_entry t_id="cia402.faults.0x4000" text="temperature fault"/>
  <text_entry t_id="cia402.faults.0x4110" text="surroundings too hot"/>
  <text_entry t_id="cia402.faults.0x4120" text="surroundings too cold"/>
  <text_entry t_id="cia402.faults.0x4200" text="device temperature fault"/>
  <text_entry t_id="cia402.faults.0x4210" text="device too hot"/>
  <text_entry t_id="cia402.faults.0x4220" text="device too cold"/>
  <text_entry t_id="cia402.faults.0x4310" text="drive too hot"/>
  <text_entry t_id="cia402.faults.0x4320" text="drive too cold"/>
  <text_entry t_id="cia402.faults.0x4410" text="supply too hot"/>
  <text_entry t_id="cia402.faults.0x5000" text="hardware fault"/>
  <text_entry t_id="cia402.faults.0x5100" text="supply fault"/>
  <text_entry t_id="cia402.faults.0x5110" text="low-voltage supply fault"/>
  <text_entry t_id="cia402.faults.0x5112" text="24 V supply fault"/>
  <text_entry t_id="cia402.faults.0x5113" text="5 V supply fault"/>
  <text_entry t_id="cia402.faults.0x5200" text="control hardware fault"/>
  <text_entry t_id="cia402.faults.0x5210" text="internal measuring circuit fault"/>
  <text_entry t_id="cia402.faults.0x5300" text="control panel fault"/>
  <text_entry t_id="cia402.faults.0x5400" text="power stage fault"/>
  <text_entry t_id="cia402.faults.0x5410" text="output stage fault"/>
  <text_entry t_id="cia402.faults.0x5450" text="fuse blown"/>
  <text_entry t_id="cia402.faults.0x5500" text="memory fault"/>
  <text_entry t_id="cia402.faults.0x5530" text="EEPROM fault"/>
  <text_entry t_id="cia402.faults.0x6000" text="software fault"/>
  <text_entry t_id="cia402.faults.0x6010" text="watchdog restart"/>
  <text_entry t_id="cia402.faults.0x6100" text="internal software fault"/>
  <text_entry t_id="cia402.faults.0x6300" text="data set fault"/>
  <text_entry t_id="cia402.faults.0x6310" text="parameters lost"/>
  <text_entry t_id="cia402.faults.0x6320" text="parameter wrong"/>
  <text_entry t_id="cia402.faults.0x7000" text="added module fault"/>
  <text_entry t_id="cia402.faults.0x7110" text="brake chopper fault"/>
  <text_entry t_id="cia402.faults.0x7120" text="motor fault"/>
  <text_entry t_id="cia402.faults.0x7121" text="motor stalled"/>
  <text_entry t_id="cia402.faults.0x7122" text="motor or commutation fault"/>
  <text_entry t_id="cia402.faults.0x7200" text="measuring module fault"/>
  <text_entry t_id="cia402.faults.0x7300" text="sensor fault"/>
  <text_entry t_id="cia402.faults.0x7301" text="tachometer fault"/>
  <text_entry t_id="cia402.faults.0x7303" text="resolver 1 fault"/>
  <text_entry t_id="cia402.faults.0x7305" text="incremental encoder 1 fault"/>
  <text_entry t_id="cia402.faults.0x7306" text="incremental encoder 2 fault"/>
  <text_entry t_id="cia402.faults.0x7310" text="speed sensing fault"/>
  <text_entry t_id="cia402.faults.0x7320" text="position sensing fault"/>
  <text_entry t_id="cia402.faults.0x7500" text="communication module fault"/>
  <text_entry t_id="cia402.faults.0x7600" text="storage module fault"/>
  <text_entry t_id="cia402.faults.0x8000" text="monitoring tripped"/>
  <text_entry t_id="cia402.faults.0x8100" text="communication fault"/>
  <text_entry t_id="cia402.faults.0x8110" text="CAN messages lost"/>
  <text_entry t_id="cia402.faults.0x8120" text="CAN error passive"/>
  <text_entry t_id="cia402.faults.0x8130" text="heartbeat or guarding lost"/>
  <text_entry t_id="cia402.faults.0x8140" text="back from bus-off"/>
  <text_entry t_id="cia402.faults.0x8210" text="PDO too short"/>
  <text_entry t_id="cia402.faults.0x8220" text="PDO too long"/>
  <text_entry t_id="cia402.faults.0x8300" text="torque control fault"/>
  <text_entry t_id="cia402.faults.0x8311" text="torque too high"/>
  <text_entry t_id="cia402.faults.0x8400" text="speed control fault"/>
  <text_entry t_id="cia402.faults.0x8500" text="position control fault"/>
  <text_entry t_id="cia402.faults.0x8600" text="positioning fault"/>
  <text_entry t_id="cia402.faults.0x8611" text="following error"/>
  <text_entry t_id="cia402.faults.0x8612" text="reference limit passed"/>
  <text_entry t_id="cia402.faults.0x8700" text="synchronisation fault"/>
  <text_entry t_id="cia402.faults.0x9000" text="external fault"/>
  <text_entry t_id="cia402.faults.0xF000" text="added function fault"/>
  <text_entry t_id="cia402.faults.0xFF00" text="vendor's own fault"/>
  <text_entry t_id="cia402.modes.0" text="no mode"/>
  <text_entry t_id="cia402.modes.1" text="profile position"/>
  <text_entry t_id="cia402.modes.2" text="velocity"/>
  <text_entry t_id="cia402.modes.3" text="profile velocity"/>
  <text_entry t_id="cia402.modes.4" text="profile torque"/>
  <text_entry t_id="cia402.modes.6" text="homing"/>
  <text_entry t_id="cia402.modes.7" text="interpolated position"/>
  <text_entry t_id="cia402.modes.8" text="cyclic synchronous position"/>
  <text_entry t_id="cia402.modes.9" text="cyclic synchronous velocity"/>
  <text_entry t_id="cia402.modes.10" text="cyclic synchronous torque"/>
  <text_entry t_id="cia402.mode_bits.0" text="profile position"/>
  <text_entry t_id="cia402.mode_bits.1" text="velocity"/>
  <text_entry t_id="cia402.mode_bits.2" text="profile velocity"/>
  <text_entry t_id="cia402.mode_bits.3" text="profile torque"/>
  <text_entry t_id="cia402.mode_bits.5" text="homing"/>
  <text_entry t_id="cia402.mode_bits.6" text="interpolated position"/>
  <text_entry t_id="cia402.mode_bits.7" text="cyclic synchronous position"/>
  <text_entry t_id="cia402.mode_bits.8" text="cyclic synchronous velocity"/>
  <text_entry t_id="cia402.mode_bits.9" text="cyclic synchronous torque"/>
  <text_entry t_id="cia402.connection.0" text="no action"/>
  <text_entry t_id="cia402.connection.1" text="fault"/>
  <text_entry t_id="cia402.connection.2" text="disable voltage"/>
  <text_entry t_id="cia402.connection.3" text="quick stop"/>
  <text_entry t_id="cia402.quick_stop.0" text="coast"/>
  <text_entry t_id="cia402.quick_stop.1" text="normal ramp"/>
  <text_entry t_id="cia402.quick_stop.2" text="quick stop ramp"/>
  <text_entry t_id="cia402.quick_stop.3" text="current limit"/>
  <text_entry t_id="cia402.quick_stop.4" text="voltage limit"/>
  <text_entry t_id="cia402.quick_stop.5" text="normal ramp, then stay"/>
  <text_entry t_id="cia402.quick_stop.6" text="quick stop ramp, then stay"/>
  <text_entry t_id="cia402.quick_stop.7" text="current limit, then stay"/>
  <text_entry t_id="cia402.quick_stop.8" text="voltage limit, then stay"/>
  <text_entry t_id="cia402.disable.0" text="coast"/>
  <text_entry t_id="cia402.disable.1" text="normal ramp"/>
  <text_entry t_id="cia402.halt.1" text="normal ramp"/>
  <text_entry t_id="cia402.halt.2" text="quick stop ramp"/>
  <text_entry t_id="cia402.halt.3" text="current limit"/>
  <text_entry t_id="cia402.halt.4" text="voltage limit"/>
  <text_entry t_id="cia402.fault_reaction.0" text="coast"/>
  <text_entry t_id="cia402.fault_reaction.1" text="normal ramp"/>
  <text_entry t_id="cia402.fault_reaction.2" text="quick stop ramp"/>
  <text_entry t_id="cia402.fault_reaction.3" text="current limit"/>
  <text_entry t_id="cia402.fault_reaction.4" text="voltage limit"/>
  <text_entry t_id="cia402.ramp_shapes.0" text="linear"/>
  <text_entry t_id="cia402.ramp_shapes.1" text="sine squared"/>
  <text_entry t_id="cia402.ramp_shapes.2" text="jerk-free"/>
  <text_entry t_id="cia402.ramp_shapes.3" text="jerk-limited"/>
  <text_entry t_id="cia402.torque_shapes.0" text="linear"/>
  <text_entry t_id="cia402.torque_shapes.1" text="sine squared"/>
  <text_entry t_id="cia402.homing_methods.0" text="no method"/>
  <text_entry t_id="cia402.homing_methods.1" text="negative limit switch with index pulse"/>
  <text_entry t_id="cia402.homing_methods.2" text="positive limit switch with index pulse"/>
  <text_entry t_id="cia402.homing_methods.3" text="positive home switch variant 1 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.4" text="positive home switch variant 2 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.5" text="negative home switch variant 1 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.6" text="negative home switch variant 2 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.7" text="home switch, positive start, variant 1 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.8" text="home switch, positive start, variant 2 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.9" text="home switch, positive start, variant 3 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.10" text="home switch, positive start, variant 4 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.11" text="home switch, negative start, variant 1 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.12" text="home switch, negative start, variant 2 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.13" text="home switch, negative start, variant 3 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.14" text="home switch, negative start, variant 4 with index pulse"/>
  <text_entry t_id="cia402.homing_methods.17" text="negative limit switch"/>
  <text_entry t_id="cia402.homing_methods.18" text="positive limit switch"/>
  <text_entry t_id="cia402.homing_methods.19" text="positive home switch variant 1"/>
  <text_entry t_id="cia402.homing_methods.20" text="positive home switch variant 2"/>
  <text_entry t_id="cia402.homing_methods.21" text="negative home switch variant 1"/>
  <text_entry t_id="cia402.homing_methods.22" text="negative home switch variant 2"/>
  <text_entry t_id="cia402.homing_methods.23" text="home switch, positive start, variant 1"/>
  <text_entry t_id="cia402.homing_methods.24" text="home switch, positive start, variant 2"/>
  <text_entry t_id="cia402.homing_methods.25" text="home switch, positive start, variant 3"/>
  <text_entry t_id="cia402.homing_methods.26" text="home switch, positive start, variant 4"/>
  <text_entry t_id="cia402.homing_methods.27" text="home switch, negative start, variant 1"/>
  <text_entry t_id="cia402.homing_methods.28" text="home switch, negative start, variant 2"/>
  <text_entry t_id="cia402.homing_methods.29" text="home switch, negative start, variant 3"/>
  <text_entry t_id="cia402.homing_methods.30" text="home switch, negative start, variant 4"/>
  <text_entry t_id="cia402.homing_methods.33" text="next index pulse, negative"/>
  <text_entry t_id="cia402.homing_methods.34" text="next index pulse, positive"/>
  <text_entry t_id="cia402.homing_methods.35" text="current position (older)"/>
  <text_entry t_id="cia402.homing_methods.37" text="current position"/>
  <text_entry t_id="cia402.polarity_bits.6" text="reverse velocity"/>
  <text_entry t_id="cia402.polarity_bits.7" text="reverse position"/>
  <text_entry t_id="cia402.input_bits.0" text="negative limit switch"/>
  <text_entry t_id="cia402.input_bits.1" text="positive limit switch"/>
  <text_entry t_id="cia402.input_bits.2" text="home switch"/>
  <text_entry t_id="cia402.input_bits.3" text="interlock"/>
  <text_entry t_id="cia402.output_bits.0" text="brake"/>
  <text_entry t_id="cia402.menu.main" text="Drive (CiA 402)"/>
</DRIVECOM_LANG_V01>
