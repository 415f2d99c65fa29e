<?xml version="1.0" encoding="UTF-8"?>
<!-- The speed objects of the DRIVECOM drive profile 21. See docs/profiles.md. -->
<AIP>
  <device>
    <DeviceManagerObject>
      <communicationEntity protocol="DRIVECOM">
        <parameterItemList>
          <parameterItem uniqueID="drivecom_6003_00" access="RW"><accessPath>0x6003,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6004_00" access="RW"><accessPath>0x6004,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6005_00" access="RW"><accessPath>0x6005,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6006_00" access="RW"><accessPath>0x6006,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6007_00" access="RW"><accessPath>0x6007,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_603F_00" access="RO"><accessPath>0x603F,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6040_00" access="RW"><accessPath>0x6040,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6041_00" access="RO"><accessPath>0x6041,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6042_00" access="RW"><accessPath>0x6042,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6043_00" access="RO"><accessPath>0x6043,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6044_00" access="RO"><accessPath>0x6044,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6045_00" access="RO"><accessPath>0x6045,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6046_01" access="RW"><accessPath>0x6046,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6046_02" access="RW"><accessPath>0x6046,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6047_01" access="RW"><accessPath>0x6047,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6047_02" access="RW"><accessPath>0x6047,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6047_03" access="RW"><accessPath>0x6047,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6047_04" access="RW"><accessPath>0x6047,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6048_01" access="RW"><accessPath>0x6048,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6048_02" access="RW"><accessPath>0x6048,2</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6049_01" access="RW"><accessPath>0x6049,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6049_02" access="RW"><accessPath>0x6049,2</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_604A_01" access="RW"><accessPath>0x604A,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_604A_02" access="RW"><accessPath>0x604A,2</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_604B_01" access="RW"><accessPath>0x604B,1</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_604B_02" access="RW"><accessPath>0x604B,2</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_604C_01" access="RW"><accessPath>0x604C,1</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_604C_02" access="RW"><accessPath>0x604C,2</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_604D_00" access="RW"><accessPath>0x604D,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_604E_00" access="RW"><accessPath>0x604E,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_604F_00" access="RW"><accessPath>0x604F,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6050_00" access="RW"><accessPath>0x6050,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6051_00" access="RW"><accessPath>0x6051,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6052_00" access="RW"><accessPath>0x6052,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6053_00" access="RO"><accessPath>0x6053,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6054_00" access="RO"><accessPath>0x6054,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_6055_00" access="RO"><accessPath>0x6055,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_605A_00" access="RW"><accessPath>0x605A,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_605B_00" access="RW"><accessPath>0x605B,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="drivecom_605C_00" access="RW"><accessPath>0x605C,0</accessPath><datatype>integer16</datatype></parameterItem>
        </parameterItemList>
      </communicationEntity>
    </DeviceManagerObject>
    <DeviceFunctionObject>
      <dictionaryList>
        <dictionary xml:lang="en" dictID="drivecom"><file href="drivecom.en.xml"/></dictionary>
        <dictionary xml:lang="de" dictID="drivecom"><file href="drivecom.de.xml"/></dictionary>
      </dictionaryList>
      <varTemplateList>
        <varTemplate uniqueID="drivecom_t_hex16">
          <classList><class c="OPERATE"/></classList><type t="VT_I4"/><DFOAccess access="RW"/>
          <formatstring str="0x%04X"/>
        </varTemplate>
        <varTemplate uniqueID="drivecom_t_number">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="drivecom_t_ms">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>ms</unit>
        </varTemplate>
        <varTemplate uniqueID="drivecom_t_vl_velocity">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <helpRef dictID="drivecom" textID="drivecom.template.vl_velocity"/>
        </varTemplate>
        <varTemplate uniqueID="drivecom_t_share">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <helpRef dictID="drivecom" textID="drivecom.template.share"/>
        </varTemplate>
        <varTemplate uniqueID="drivecom_t_s">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>s</unit>
        </varTemplate>
      </varTemplateList>
      <varList>
        <var name="controlword" varTemplate="drivecom_t_hex16">
          <labelRef dictID="drivecom" textID="drivecom.controlword"/>
          <type t="VT_I4" enum="bit_enumerated" enum_ref="drivecom_e_control_bits"/>
          <uses ref="drivecom_6040_00"/>
          <helpRef dictID="drivecom" textID="drivecom.controlword.help"/>
        </var>
        <var name="statusword" varTemplate="drivecom_t_hex16">
          <labelRef dictID="drivecom" textID="drivecom.statusword"/>
          <classList><class c="DYNAMIC"/></classList>
          <type t="VT_I4" enum="bit_enumerated" enum_ref="drivecom_e_status_bits"/>
          <uses ref="drivecom_6041_00"/>
          <helpRef dictID="drivecom" textID="drivecom.statusword.help"/>
        </var>
        <var name="error_code" varTemplate="drivecom_t_hex16">
          <labelRef dictID="drivecom" textID="drivecom.error_code"/>
          <classList><class c="DYNAMIC"/><class c="ALARM"/></classList>
          <type t="VT_I4" enum="enumerated" enum_ref="drivecom_e_faults"/>
          <uses ref="drivecom_603F_00"/>
          <helpRef dictID="drivecom" textID="drivecom.error_code.help"/>
        </var>
        <var name="abort_connection_option_code" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.abort_connection_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="drivecom_e_connection"/>
          <uses ref="drivecom_6007_00"/>
        </var>
        <var name="quick_stop_option_code" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.quick_stop_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="drivecom_e_quick_stop"/>
          <uses ref="drivecom_605A_00"/>
        </var>
        <var name="shutdown_option_code" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.shutdown_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="drivecom_e_disable"/>
          <uses ref="drivecom_605B_00"/>
        </var>
        <var name="disable_operation_option_code" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.disable_operation_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="drivecom_e_disable"/>
          <uses ref="drivecom_605C_00"/>
        </var>
        <var name="process_data_timeout" varTemplate="drivecom_t_ms">
          <labelRef dictID="drivecom" textID="drivecom.process_data_timeout"/>
          <uses ref="drivecom_6003_00"/>
        </var>
        <var name="process_data_timeout_reaction" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.process_data_timeout_reaction"/>
          <uses ref="drivecom_6004_00"/>
        </var>
        <var name="communication_timeout" varTemplate="drivecom_t_ms">
          <labelRef dictID="drivecom" textID="drivecom.communication_timeout"/>
          <uses ref="drivecom_6005_00"/>
        </var>
        <var name="communication_timeout_reaction" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.communication_timeout_reaction"/>
          <uses ref="drivecom_6006_00"/>
        </var>
        <var name="speed_setpoint" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.speed_setpoint"/>
          <uses ref="drivecom_6042_00"/>
        </var>
        <var name="speed_demand" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.speed_demand"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="drivecom_6043_00"/>
        </var>
        <var name="actual_speed" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.actual_speed"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="drivecom_6044_00"/>
        </var>
        <var name="manipulated_speed" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.manipulated_speed"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="drivecom_6045_00"/>
        </var>
        <var name="percentage_setpoint" varTemplate="drivecom_t_share">
          <labelRef dictID="drivecom" textID="drivecom.percentage_setpoint"/>
          <uses ref="drivecom_6052_00"/>
        </var>
        <var name="percentage_demand" varTemplate="drivecom_t_share">
          <labelRef dictID="drivecom" textID="drivecom.percentage_demand"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="drivecom_6053_00"/>
        </var>
        <var name="actual_percentage" varTemplate="drivecom_t_share">
          <labelRef dictID="drivecom" textID="drivecom.actual_percentage"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="drivecom_6054_00"/>
        </var>
        <var name="manipulated_percentage" varTemplate="drivecom_t_share">
          <labelRef dictID="drivecom" textID="drivecom.manipulated_percentage"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="drivecom_6055_00"/>
        </var>
        <var name="speed_min_amount" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.speed_min_amount"/>
          <uses ref="drivecom_6046_01"/>
        </var>
        <var name="speed_max_amount" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.speed_max_amount"/>
          <uses ref="drivecom_6046_02"/>
        </var>
        <var name="acceleration_delta_speed" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.acceleration_delta_speed"/>
          <uses ref="drivecom_6048_01"/>
        </var>
        <var name="acceleration_delta_time" varTemplate="drivecom_t_s">
          <labelRef dictID="drivecom" textID="drivecom.acceleration_delta_time"/>
          <uses ref="drivecom_6048_02"/>
        </var>
        <var name="deceleration_delta_speed" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.deceleration_delta_speed"/>
          <uses ref="drivecom_6049_01"/>
        </var>
        <var name="deceleration_delta_time" varTemplate="drivecom_t_s">
          <labelRef dictID="drivecom" textID="drivecom.deceleration_delta_time"/>
          <uses ref="drivecom_6049_02"/>
        </var>
        <var name="quick_stop_delta_speed" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.quick_stop_delta_speed"/>
          <uses ref="drivecom_604A_01"/>
        </var>
        <var name="quick_stop_delta_time" varTemplate="drivecom_t_s">
          <labelRef dictID="drivecom" textID="drivecom.quick_stop_delta_time"/>
          <uses ref="drivecom_604A_02"/>
        </var>
        <var name="setpoint_factor_numerator" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.setpoint_factor_numerator"/>
          <uses ref="drivecom_604B_01"/>
        </var>
        <var name="setpoint_factor_denominator" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.setpoint_factor_denominator"/>
          <uses ref="drivecom_604B_02"/>
        </var>
        <var name="dimension_factor_numerator" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.dimension_factor_numerator"/>
          <uses ref="drivecom_604C_01"/>
        </var>
        <var name="dimension_factor_denominator" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.dimension_factor_denominator"/>
          <uses ref="drivecom_604C_02"/>
        </var>
        <var name="pole_number" varTemplate="drivecom_t_number">
          <labelRef dictID="drivecom" textID="drivecom.pole_number"/>
          <uses ref="drivecom_604D_00"/>
        </var>
        <var name="speed_min_positive" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.speed_min_positive"/>
          <uses ref="drivecom_6047_01"/>
        </var>
        <var name="speed_max_positive" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.speed_max_positive"/>
          <uses ref="drivecom_6047_02"/>
        </var>
        <var name="speed_min_negative" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.speed_min_negative"/>
          <uses ref="drivecom_6047_03"/>
        </var>
        <var name="speed_max_negative" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.speed_max_negative"/>
          <uses ref="drivecom_6047_04"/>
        </var>
        <var name="reference_speed" varTemplate="drivecom_t_vl_velocity">
          <labelRef dictID="drivecom" textID="drivecom.reference_speed"/>
          <uses ref="drivecom_604E_00"/>
        </var>
        <var name="ramp_up_time" varTemplate="drivecom_t_ms">
          <labelRef dictID="drivecom" textID="drivecom.ramp_up_time"/>
          <uses ref="drivecom_604F_00"/>
        </var>
        <var name="ramp_down_time" varTemplate="drivecom_t_ms">
          <labelRef dictID="drivecom" textID="drivecom.ramp_down_time"/>
          <uses ref="drivecom_6050_00"/>
        </var>
        <var name="quick_stop_time" varTemplate="drivecom_t_ms">
          <labelRef dictID="drivecom" textID="drivecom.quick_stop_time"/>
          <uses ref="drivecom_6051_00"/>
        </var>
      </varList>
      <varEnumList>
        <enum name="drivecom_e_control_bits">
          <enumEntry value="0"><labelRef dictID="drivecom" textID="drivecom.control_bits.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="drivecom" textID="drivecom.control_bits.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="drivecom" textID="drivecom.control_bits.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="drivecom" textID="drivecom.control_bits.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="drivecom" textID="drivecom.control_bits.4"/></enumEntry>
          <enumEntry value="5"><labelRef dictID="drivecom" textID="drivecom.control_bits.5"/></enumEntry>
          <enumEntry value="6"><labelRef dictID="drivecom" textID="drivecom.control_bits.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="drivecom" textID="drivecom.control_bits.7"/></enumEntry>
        </enum>
        <enum name="drivecom_e_status_bits">
          <enumEntry value="0"><labelRef dictID="drivecom" textID="drivecom.status_bits.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="drivecom" textID="drivecom.status_bits.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="drivecom" textID="drivecom.status_bits.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="drivecom" textID="drivecom.status_bits.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="drivecom" textID="drivecom.status_bits.4"/></enumEntry>
          <enumEntry value="5"><labelRef dictID="drivecom" textID="drivecom.status_bits.5"/></enumEntry>
          <enumEntry value="6"><labelRef dictID="drivecom" textID="drivecom.status_bits.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="drivecom" textID="drivecom.status_bits.7"/></enumEntry>
          <enumEntry value="8"><labelRef dictID="drivecom" textID="drivecom.status_bits.8"/></enumEntry>
          <enumEntry value="9"><labelRef dictID="drivecom" textID="drivecom.status_bits.9"/></enumEntry>
          <enumEntry value="10"><labelRef dictID="drivecom" textID="drivecom.status_bits.10"/></enumEntry>
          <enumEntry value="11"><labelRef dictID="drivecom" textID="drivecom.status_bits.11"/></enumEntry>
        </enum>
        <enum name="drivecom_e_faults" open="YES">
          <enumEntry value="0x0000"><labelRef dictID="drivecom" textID="drivecom.faults.0x0000"/></enumEntry>
          <enumEntry value="0x1000"><labelRef dictID="drivecom" textID="drivecom.faults.0x1000"/></enumEntry>
          <enumEntry value="0x2000"><labelRef dictID="drivecom" textID="drivecom.faults.0x2000"/></enumEntry>
          <enumEntry value="0x2100"><labelRef dictID="drivecom" textID="drivecom.faults.0x2100"/></enumEntry>
          <enumEntry value="0x2110"><labelRef dictID="drivecom" textID="drivecom.faults.0x2110"/></enumEntry>
          <enumEntry value="0x2120"><labelRef dictID="drivecom" textID="drivecom.faults.0x2120"/></enumEntry>
          <enumEntry value="0x2130"><labelRef dictID="drivecom" textID="drivecom.faults.0x2130"/></enumEntry>
          <enumEntry value="0x2200"><labelRef dictID="drivecom" textID="drivecom.faults.0x2200"/></enumEntry>
          <enumEntry value="0x2220"><labelRef dictID="drivecom" textID="drivecom.faults.0x2220"/></enumEntry>
          <enumEntry value="0x2230"><labelRef dictID="drivecom" textID="drivecom.faults.0x2230"/></enumEntry>
          <enumEntry value="0x2300"><labelRef dictID="drivecom" textID="drivecom.faults.0x2300"/></enumEntry>
          <enumEntry value="0x2310"><labelRef dictID="drivecom" textID="drivecom.faults.0x2310"/></enumEntry>
          <enumEntry value="0x2320"><labelRef dictID="drivecom" textID="drivecom.faults.0x2320"/></enumEntry>
          <enumEntry value="0x2330"><labelRef dictID="drivecom" textID="drivecom.faults.0x2330"/></enumEntry>
          <enumEntry value="0x2340"><labelRef dictID="drivecom" textID="drivecom.faults.0x2340"/></enumEntry>
          <enumEntry value="0x3000"><labelRef dictID="drivecom" textID="drivecom.faults.0x3000"/></enumEntry>
          <enumEntry value="0x3100"><labelRef dictID="drivecom" textID="drivecom.faults.0x3100"/></enumEntry>
          <enumEntry value="0x3110"><labelRef dictID="drivecom" textID="drivecom.faults.0x3110"/></enumEntry>
          <enumEntry value="0x3120"><labelRef dictID="drivecom" textID="drivecom.faults.0x3120"/></enumEntry>
          <enumEntry value="0x3130"><labelRef dictID="drivecom" textID="drivecom.faults.0x3130"/></enumEntry>
          <enumEntry value="0x3140"><labelRef dictID="drivecom" textID="drivecom.faults.0x3140"/></enumEntry>
          <enumEntry value="0x3200"><labelRef dictID="drivecom" textID="drivecom.faults.0x3200"/></enumEntry>
          <enumEntry value="0x3210"><labelRef dictID="drivecom" textID="drivecom.faults.0x3210"/></enumEntry>
          <enumEntry value="0x3220"><labelRef dictID="drivecom" textID="drivecom.faults.0x3220"/></enumEntry>
          <enumEntry value="0x3230"><labelRef dictID="drivecom" textID="drivecom.faults.0x3230"/></enumEntry>
          <enumEntry value="0x3300"><labelRef dictID="drivecom" textID="drivecom.faults.0x3300"/></enumEntry>
          <enumEntry value="0x3310"><labelRef dictID="drivecom" textID="drivecom.faults.0x3310"/></enumEntry>
          <enumEntry value="0x4000"><labelRef dictID="drivecom" textID="drivecom.faults.0x4000"/></enumEntry>
          <enumEntry value="0x4110"><labelRef dictID="drivecom" textID="drivecom.faults.0x4110"/></enumEntry>
          <enumEntry value="0x4120"><labelRef dictID="drivecom" textID="drivecom.faults.0x4120"/></enumEntry>
          <enumEntry value="0x4200"><labelRef dictID="drivecom" textID="drivecom.faults.0x4200"/></enumEntry>
          <enumEntry value="0x4210"><labelRef dictID="drivecom" textID="drivecom.faults.0x4210"/></enumEntry>
          <enumEntry value="0x4220"><labelRef dictID="drivecom" textID="drivecom.faults.0x4220"/></enumEntry>
          <enumEntry value="0x4310"><labelRef dictID="drivecom" textID="drivecom.faults.0x4310"/></enumEntry>
          <enumEntry value="0x4320"><labelRef dictID="drivecom" textID="drivecom.faults.0x4320"/></enumEntry>
          <enumEntry value="0x4410"><labelRef dictID="drivecom" textID="drivecom.faults.0x4410"/></enumEntry>
          <enumEntry value="0x5000"><labelRef dictID="drivecom" textID="drivecom.faults.0x5000"/></enumEntry>
          <enumEntry value="0x5100"><labelRef dictID="drivecom" textID="drivecom.faults.0x5100"/></enumEntry>
          <enumEntry value="0x5110"><labelRef dictID="drivecom" textID="drivecom.faults.0x5110"/></enumEntry>
          <enumEntry value="0x5112"><labelRef dictID="drivecom" textID="drivecom.faults.0x5112"/></enumEntry>
          <enumEntry value="0x5113"><labelRef dictID="drivecom" textID="drivecom.faults.0x5113"/></enumEntry>
          <enumEntry value="0x5200"><labelRef dictID="drivecom" textID="drivecom.faults.0x5200"/></enumEntry>
          <enumEntry value="0x5210"><labelRef dictID="drivecom" textID="drivecom.faults.0x5210"/></enumEntry>
          <enumEntry value="0x5300"><labelRef dictID="drivecom" textID="drivecom.faults.0x5300"/></enumEntry>
          <enumEntry value="0x5400"><labelRef dictID="drivecom" textID="drivecom.faults.0x5400"/></enumEntry>
          <enumEntry value="0x5410"><labelRef dictID="drivecom" textID="drivecom.faults.0x5410"/></enumEntry>
          <enumEntry value="0x5450"><labelRef dictID="drivecom" textID="drivecom.faults.0x5450"/></enumEntry>
          <enumEntry value="0x5500"><labelRef dictID="drivecom" textID="drivecom.faults.0x5500"/></enumEntry>
          <enumEntry value="0x5530"><labelRef dictID="drivecom" textID="drivecom.faults.0x5530"/></enumEntry>
          <enumEntry value="0x6000"><labelRef dictID="drivecom" textID="drivecom.faults.0x6000"/></enumEntry>
          <enumEntry value="0x6010"><labelRef dictID="drivecom" textID="drivecom.faults.0x6010"/></enumEntry>
          <enumEntry value="0x6100"><labelRef dictID="drivecom" textID="drivecom.faults.0x6100"/></enumEntry>
          <enumEntry value="0x6300"><labelRef dictID="drivecom" textID="drivecom.faults.0x6300"/></enumEntry>
          <enumEntry value="0x6310"><labelRef dictID="drivecom" textID="drivecom.faults.0x6310"/></enumEntry>
          <enumEntry value="0x6320"><labelRef dictID="drivecom" textID="drivecom.faults.0x6320"/></enumEntry>
          <enumEntry value="0x7000"><labelRef dictID="drivecom" textID="drivecom.faults.0x7000"/></enumEntry>
          <enumEntry value="0x7110"><labelRef dictID="drivecom" textID="drivecom.faults.0x7110"/></enumEntry>
          <enumEntry value="0x7120"><labelRef dictID="drivecom" textID="drivecom.faults.0x7120"/></enumEntry>
          <enumEntry value="0x7121"><labelRef dictID="drivecom" textID="drivecom.faults.0x7121"/></enumEntry>
          <enumEntry value="0x7122"><labelRef dictID="drivecom" textID="drivecom.faults.0x7122"/></enumEntry>
          <enumEntry value="0x7200"><labelRef dictID="drivecom" textID="drivecom.faults.0x7200"/></enumEntry>
          <enumEntry value="0x7300"><labelRef dictID="drivecom" textID="drivecom.faults.0x7300"/></enumEntry>
          <enumEntry value="0x7301"><labelRef dictID="drivecom" textID="drivecom.faults.0x7301"/></enumEntry>
          <enumEntry value="0x7303"><labelRef dictID="drivecom" textID="drivecom.faults.0x7303"/></enumEntry>
          <enumEntry value="0x7305"><labelRef dictID="drivecom" textID="drivecom.faults.0x7305"/></enumEntry>
          <enumEntry value="0x7306"><labelRef dictID="drivecom" textID="drivecom.faults.0x7306"/></enumEntry>
          <enumEntry value="0x7310"><labelRef dictID="drivecom" textID="drivecom.faults.0x7310"/></enumEntry>
          <enumEntry value="0x7320"><labelRef dictID="drivecom" textID="drivecom.faults.0x7320"/></enumEntry>
          <enumEntry value="0x7500"><labelRef dictID="drivecom" textID="drivecom.faults.0x7500"/></enumEntry>
          <enumEntry value="0x7600"><labelRef dictID="drivecom" textID="drivecom.faults.0x7600"/></enumEntry>
          <enumEntry value="0x8000"><labelRef dictID="drivecom" textID="drivecom.faults.0x8000"/></enumEntry>
          <enumEntry value="0x8100"><labelRef dictID="drivecom" textID="drivecom.faults.0x8100"/></enumEntry>
          <enumEntry value="0x8300"><labelRef dictID="drivecom" textID="drivecom.faults.0x8300"/></enumEntry>
          <enumEntry value="0x8311"><labelRef dictID="drivecom" textID="drivecom.faults.0x8311"/></enumEntry>
          <enumEntry value="0x8400"><labelRef dictID="drivecom" textID="drivecom.faults.0x8400"/></enumEntry>
          <enumEntry value="0x8500"><labelRef dictID="drivecom" textID="drivecom.faults.0x8500"/></enumEntry>
          <enumEntry value="0x8600"><labelRef dictID="drivecom" textID="drivecom.faults.0x8600"/></enumEntry>
          <enumEntry value="0x8611"><labelRef dictID="drivecom" textID="drivecom.faults.0x8611"/></enumEntry>
          <enumEntry value="0x8612"><labelRef dictID="drivecom" textID="drivecom.faults.0x8612"/></enumEntry>
          <enumEntry value="0x8700"><labelRef dictID="drivecom" textID="drivecom.faults.0x8700"/></enumEntry>
          <enumEntry value="0x9000"><labelRef dictID="drivecom" textID="drivecom.faults.0x9000"/></enumEntry>
          <enumEntry value="0xF000"><labelRef dictID="drivecom" textID="drivecom.faults.0xF000"/></enumEntry>
          <enumEntry value="0xFF00"><labelRef dictID="drivecom" textID="drivecom.faults.0xFF00"/></enumEntry>
        </enum>
        <enum name="drivecom_e_connection" open="YES">
          <enumEntry value="0"><labelRef dictID="drivecom" textID="drivecom.connection.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="drivecom" textID="drivecom.connection.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="drivecom" textID="drivecom.connection.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="drivecom" textID="drivecom.connection.3"/></enumEntry>
        </enum>
        <enum name="drivecom_e_quick_stop" open="YES">
          <enumEntry value="0"><labelRef dictID="drivecom" textID="drivecom.quick_stop.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="drivecom" textID="drivecom.quick_stop.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="drivecom" textID="drivecom.quick_stop.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="drivecom" textID="drivecom.quick_stop.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="drivecom" textID="drivecom.quick_stop.4"/></enumEntry>
          <enumEntry value="5"><labelRef dictID="drivecom" textID="drivecom.quick_stop.5"/></enumEntry>
          <enumEntry value="6"><labelRef dictID="drivecom" textID="drivecom.quick_stop.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="drivecom" textID="drivecom.quick_stop.7"/></enumEntry>
          <enumEntry value="8"><labelRef dictID="drivecom" textID="drivecom.quick_stop.8"/></enumEntry>
        </enum>
        <enum name="drivecom_e_disable" open="YES">
          <enumEntry value="0"><labelRef dictID="drivecom" textID="drivecom.disable.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="drivecom" textID="drivecom.disable.1"/></enumEntry>
        </enum>
      </varEnumList>
      <menuList>
        <menu uniqueID="drivecom_m_main">
          <labelRef dictID="drivecom" textID="drivecom.menu.main"/>
          <m_entry kind="menu" ref="drivecom_m_control"/>
          <m_entry kind="menu" ref="drivecom_m_stopping"/>
          <m_entry kind="menu" ref="drivecom_m_monitoring"/>
          <m_entry kind="menu" ref="drivecom_m_speed"/>
          <m_entry kind="menu" ref="drivecom_m_setup"/>
        </menu>
        <menu uniqueID="drivecom_m_control">
          <labelRef dictID="drivecom" textID="drivecom.menu.control"/>
          <m_entry kind="var" ref="controlword"/>
          <m_entry kind="var" ref="statusword"/>
          <m_entry kind="var" ref="error_code"/>
        </menu>
        <menu uniqueID="drivecom_m_stopping">
          <labelRef dictID="drivecom" textID="drivecom.menu.stopping"/>
          <m_entry kind="var" ref="abort_connection_option_code"/>
          <m_entry kind="var" ref="quick_stop_option_code"/>
          <m_entry kind="var" ref="shutdown_option_code"/>
          <m_entry kind="var" ref="disable_operation_option_code"/>
        </menu>
        <menu uniqueID="drivecom_m_monitoring">
          <labelRef dictID="drivecom" textID="drivecom.menu.monitoring"/>
          <m_entry kind="var" ref="process_data_timeout"/>
          <m_entry kind="var" ref="process_data_timeout_reaction"/>
          <m_entry kind="var" ref="communication_timeout"/>
          <m_entry kind="var" ref="communication_timeout_reaction"/>
        </menu>
        <menu uniqueID="drivecom_m_speed">
          <labelRef dictID="drivecom" textID="drivecom.menu.speed"/>
          <m_entry kind="var" ref="speed_setpoint"/>
          <m_entry kind="var" ref="speed_demand"/>
          <m_entry kind="var" ref="actual_speed"/>
          <m_entry kind="var" ref="manipulated_speed"/>
          <m_entry kind="var" ref="percentage_setpoint"/>
          <m_entry kind="var" ref="percentage_demand"/>
          <m_entry kind="var" ref="actual_percentage"/>
          <m_entry kind="var" ref="manipulated_percentage"/>
        </menu>
        <menu uniqueID="drivecom_m_setup">
          <labelRef dictID="drivecom" textID="drivecom.menu.setup"/>
          <m_entry kind="var" ref="speed_min_amount"/>
          <m_entry kind="var" ref="speed_max_amount"/>
          <m_entry kind="var" ref="acceleration_delta_speed"/>
          <m_entry kind="var" ref="acceleration_delta_time"/>
          <m_entry kind="var" ref="deceleration_delta_speed"/>
          <m_entry kind="var" ref="deceleration_delta_time"/>
          <m_entry kind="var" ref="quick_stop_delta_speed"/>
          <m_entry kind="var" ref="quick_stop_delta_time"/>
          <m_entry kind="var" ref="setpoint_factor_numerator"/>
          <m_entry kind="var" ref="setpoint_factor_denominator"/>
          <m_entry kind="var" ref="dimension_factor_numerator"/>
          <m_entry kind="var" ref="dimension_factor_denominator"/>
          <m_entry kind="var" ref="pole_number"/>
          <m_entry kind="var" ref="speed_min_positive"/>
          <m_entry kind="var" ref="speed_max_positive"/>
          <m_entry kind="var" ref="speed_min_negative"/>
          <m_entry kind="var" ref="speed_max_negative"/>
          <m_entry kind="var" ref="reference_speed"/>
          <m_entry kind="var" ref="ramp_up_time"/>
          <m_entry kind="var" ref="ramp_down_time"/>
          <m_entry kind="var" ref="quick_stop_time"/>
        </menu>
      </menuList>
    </DeviceFunctionObject>
  </device>
</AIP>
