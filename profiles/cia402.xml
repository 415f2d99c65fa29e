<?xml version="1.0" encoding="UTF-8"?>
<!-- The drive objects of CiA 402, for one axis. See docs/profiles.md. -->
<AIP>
  <importList><file href="cia301.xml"/></importList>
  <device>
    <DeviceManagerObject>
      <communicationEntity protocol="CANopen">
        <parameterItemList>
          <parameterItem uniqueID="cia402_6007_00" access="RW"><accessPath>0x6007,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_603F_00" access="RO"><accessPath>0x603F,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6040_00" access="RW"><accessPath>0x6040,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6041_00" access="RO"><accessPath>0x6041,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6042_00" access="RW"><accessPath>0x6042,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6043_00" access="RO"><accessPath>0x6043,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6044_00" access="RO"><accessPath>0x6044,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6046_01" access="RW"><accessPath>0x6046,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6046_02" access="RW"><accessPath>0x6046,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6048_01" access="RW"><accessPath>0x6048,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6048_02" access="RW"><accessPath>0x6048,2</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6049_01" access="RW"><accessPath>0x6049,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6049_02" access="RW"><accessPath>0x6049,2</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_604A_01" access="RW"><accessPath>0x604A,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_604A_02" access="RW"><accessPath>0x604A,2</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_604B_01" access="RW"><accessPath>0x604B,1</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_604B_02" access="RW"><accessPath>0x604B,2</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_604C_01" access="RW"><accessPath>0x604C,1</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_604C_02" access="RW"><accessPath>0x604C,2</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_604D_00" access="RW"><accessPath>0x604D,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia402_605A_00" access="RW"><accessPath>0x605A,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_605B_00" access="RW"><accessPath>0x605B,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_605C_00" access="RW"><accessPath>0x605C,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_605D_00" access="RW"><accessPath>0x605D,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_605E_00" access="RW"><accessPath>0x605E,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6060_00" access="RW"><accessPath>0x6060,0</accessPath><datatype>integer8</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6061_00" access="RO"><accessPath>0x6061,0</accessPath><datatype>integer8</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6062_00" access="RO"><accessPath>0x6062,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6063_00" access="RO"><accessPath>0x6063,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6064_00" access="RO"><accessPath>0x6064,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6065_00" access="RW"><accessPath>0x6065,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6066_00" access="RW"><accessPath>0x6066,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6067_00" access="RW"><accessPath>0x6067,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6068_00" access="RW"><accessPath>0x6068,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6069_00" access="RO"><accessPath>0x6069,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_606B_00" access="RO"><accessPath>0x606B,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_606C_00" access="RO"><accessPath>0x606C,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_606D_00" access="RW"><accessPath>0x606D,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_606E_00" access="RW"><accessPath>0x606E,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_606F_00" access="RW"><accessPath>0x606F,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6070_00" access="RW"><accessPath>0x6070,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6071_00" access="RW"><accessPath>0x6071,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6072_00" access="RW"><accessPath>0x6072,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6073_00" access="RW"><accessPath>0x6073,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6074_00" access="RO"><accessPath>0x6074,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6075_00" access="RW"><accessPath>0x6075,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6076_00" access="RW"><accessPath>0x6076,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6077_00" access="RO"><accessPath>0x6077,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6078_00" access="RO"><accessPath>0x6078,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6079_00" access="RO"><accessPath>0x6079,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_607A_00" access="RW"><accessPath>0x607A,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_607B_01" access="RW"><accessPath>0x607B,1</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_607B_02" access="RW"><accessPath>0x607B,2</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_607C_00" access="RW"><accessPath>0x607C,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_607D_01" access="RW"><accessPath>0x607D,1</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_607D_02" access="RW"><accessPath>0x607D,2</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_607E_00" access="RW"><accessPath>0x607E,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia402_607F_00" access="RW"><accessPath>0x607F,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6080_00" access="RW"><accessPath>0x6080,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6081_00" access="RW"><accessPath>0x6081,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6082_00" access="RW"><accessPath>0x6082,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6083_00" access="RW"><accessPath>0x6083,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6084_00" access="RW"><accessPath>0x6084,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6085_00" access="RW"><accessPath>0x6085,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6086_00" access="RW"><accessPath>0x6086,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6087_00" access="RW"><accessPath>0x6087,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6088_00" access="RW"><accessPath>0x6088,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_608F_01" access="RW"><accessPath>0x608F,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_608F_02" access="RW"><accessPath>0x608F,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6090_01" access="RW"><accessPath>0x6090,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6090_02" access="RW"><accessPath>0x6090,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6091_01" access="RW"><accessPath>0x6091,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6091_02" access="RW"><accessPath>0x6091,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6092_01" access="RW"><accessPath>0x6092,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6092_02" access="RW"><accessPath>0x6092,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6098_00" access="RW"><accessPath>0x6098,0</accessPath><datatype>integer8</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6099_01" access="RW"><accessPath>0x6099,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6099_02" access="RW"><accessPath>0x6099,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_609A_00" access="RW"><accessPath>0x609A,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60A8_00" access="RW"><accessPath>0x60A8,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60A9_00" access="RW"><accessPath>0x60A9,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60B0_00" access="RW"><accessPath>0x60B0,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60B1_00" access="RW"><accessPath>0x60B1,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60B2_00" access="RW"><accessPath>0x60B2,0</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60B8_00" access="RW"><accessPath>0x60B8,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60B9_00" access="RO"><accessPath>0x60B9,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60BA_00" access="RO"><accessPath>0x60BA,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60BB_00" access="RO"><accessPath>0x60BB,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60BC_00" access="RO"><accessPath>0x60BC,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60BD_00" access="RO"><accessPath>0x60BD,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60C2_01" access="RW"><accessPath>0x60C2,1</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60C2_02" access="RW"><accessPath>0x60C2,2</accessPath><datatype>integer8</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60C5_00" access="RW"><accessPath>0x60C5,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60C6_00" access="RW"><accessPath>0x60C6,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60E0_00" access="RW"><accessPath>0x60E0,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60E1_00" access="RW"><accessPath>0x60E1,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60F2_00" access="RW"><accessPath>0x60F2,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60F4_00" access="RO"><accessPath>0x60F4,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60FA_00" access="RO"><accessPath>0x60FA,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60FC_00" access="RO"><accessPath>0x60FC,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60FD_00" access="RO"><accessPath>0x60FD,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60FE_01" access="RW"><accessPath>0x60FE,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60FE_02" access="RW"><accessPath>0x60FE,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_60FF_00" access="RW"><accessPath>0x60FF,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="cia402_6502_00" access="RO"><accessPath>0x6502,0</accessPath><datatype>unsigned32</datatype></parameterItem>
        </parameterItemList>
      </communicationEntity>
    </DeviceManagerObject>
    <DeviceFunctionObject>
      <dictionaryList>
        <dictionary xml:lang="en" dictID="cia402"><file href="cia402.en.xml"/></dictionary>
        <dictionary xml:lang="de" dictID="cia402"><file href="cia402.de.xml"/></dictionary>
      </dictionaryList>
      <varTemplateList>
        <varTemplate uniqueID="cia402_t_hex16">
          <classList><class c="OPERATE"/></classList><type t="VT_I4"/><DFOAccess access="RW"/>
          <formatstring str="0x%04X"/>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_number">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_hex32">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <formatstring str="0x%08X"/>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_acceleration">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <helpRef dictID="cia402" textID="cia402.template.acceleration"/>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_vl_velocity">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <helpRef dictID="cia402" textID="cia402.template.vl_velocity"/>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_s">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>s</unit>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_position">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <helpRef dictID="cia402" textID="cia402.template.position"/>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_velocity">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <helpRef dictID="cia402" textID="cia402.template.velocity"/>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_ms">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>ms</unit>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_torque">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>%</unit>
          <helpRef dictID="cia402" textID="cia402.template.torque"/>
          <scalingFactor>0.1</scalingFactor>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_current">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>%</unit>
          <helpRef dictID="cia402" textID="cia402.template.current"/>
          <scalingFactor>0.1</scalingFactor>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_mV">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>mV</unit>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_slope">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>%/s</unit>
          <helpRef dictID="cia402" textID="cia402.template.slope"/>
          <scalingFactor>0.1</scalingFactor>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_mA">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>mA</unit>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_mNm">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>mNm</unit>
        </varTemplate>
        <varTemplate uniqueID="cia402_t_hex8">
          <classList><class c="OPERATE"/></classList><type t="VT_I4"/><DFOAccess access="RW"/>
          <formatstring str="0x%02X"/>
        </varTemplate>
      </varTemplateList>
      <varList>
        <var name="controlword" varTemplate="cia402_t_hex16">
          <labelRef dictID="cia402" textID="cia402.controlword"/>
          <type t="VT_I4" enum="bit_enumerated" enum_ref="cia402_e_control_bits"/>
          <uses ref="cia402_6040_00"/>
          <helpRef dictID="cia402" textID="cia402.controlword.help"/>
        </var>
        <var name="statusword" varTemplate="cia402_t_hex16">
          <labelRef dictID="cia402" textID="cia402.statusword"/>
          <classList><class c="DYNAMIC"/></classList>
          <type t="VT_I4" enum="bit_enumerated" enum_ref="cia402_e_status_bits"/>
          <uses ref="cia402_6041_00"/>
          <helpRef dictID="cia402" textID="cia402.statusword.help"/>
        </var>
        <var name="error_code" varTemplate="cia402_t_hex16">
          <labelRef dictID="cia402" textID="cia402.error_code"/>
          <classList><class c="DYNAMIC"/><class c="ALARM"/></classList>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_faults"/>
          <uses ref="cia402_603F_00"/>
          <helpRef dictID="cia402" textID="cia402.error_code.help"/>
        </var>
        <var name="modes_of_operation" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.modes_of_operation"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_modes"/>
          <uses ref="cia402_6060_00"/>
          <helpRef dictID="cia402" textID="cia402.modes_of_operation.help"/>
        </var>
        <var name="modes_of_operation_display" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.modes_of_operation_display"/>
          <classList><class c="DYNAMIC"/></classList>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_modes"/>
          <uses ref="cia402_6061_00"/>
          <helpRef dictID="cia402" textID="cia402.modes_of_operation_display.help"/>
        </var>
        <var name="supported_drive_modes" varTemplate="cia402_t_hex32">
          <labelRef dictID="cia402" textID="cia402.supported_drive_modes"/>
          <type t="VT_R8" enum="bit_enumerated" enum_ref="cia402_e_mode_bits"/>
          <uses ref="cia402_6502_00"/>
        </var>
        <var name="abort_connection_option_code" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.abort_connection_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_connection"/>
          <uses ref="cia402_6007_00"/>
        </var>
        <var name="quick_stop_option_code" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.quick_stop_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_quick_stop"/>
          <uses ref="cia402_605A_00"/>
        </var>
        <var name="shutdown_option_code" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.shutdown_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_disable"/>
          <uses ref="cia402_605B_00"/>
        </var>
        <var name="disable_operation_option_code" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.disable_operation_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_disable"/>
          <uses ref="cia402_605C_00"/>
        </var>
        <var name="halt_option_code" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.halt_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_halt"/>
          <uses ref="cia402_605D_00"/>
        </var>
        <var name="fault_reaction_option_code" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.fault_reaction_option_code"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_fault_reaction"/>
          <uses ref="cia402_605E_00"/>
        </var>
        <var name="quick_stop_deceleration" varTemplate="cia402_t_acceleration">
          <labelRef dictID="cia402" textID="cia402.quick_stop_deceleration"/>
          <uses ref="cia402_6085_00"/>
        </var>
        <var name="vl_target_velocity" varTemplate="cia402_t_vl_velocity">
          <labelRef dictID="cia402" textID="cia402.vl_target_velocity"/>
          <uses ref="cia402_6042_00"/>
        </var>
        <var name="vl_velocity_demand" varTemplate="cia402_t_vl_velocity">
          <labelRef dictID="cia402" textID="cia402.vl_velocity_demand"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6043_00"/>
        </var>
        <var name="vl_velocity_actual_value" varTemplate="cia402_t_vl_velocity">
          <labelRef dictID="cia402" textID="cia402.vl_velocity_actual_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6044_00"/>
        </var>
        <var name="vl_velocity_min_amount" varTemplate="cia402_t_vl_velocity">
          <labelRef dictID="cia402" textID="cia402.vl_velocity_min_amount"/>
          <uses ref="cia402_6046_01"/>
        </var>
        <var name="vl_velocity_max_amount" varTemplate="cia402_t_vl_velocity">
          <labelRef dictID="cia402" textID="cia402.vl_velocity_max_amount"/>
          <uses ref="cia402_6046_02"/>
        </var>
        <var name="vl_acceleration_delta_speed" varTemplate="cia402_t_vl_velocity">
          <labelRef dictID="cia402" textID="cia402.vl_acceleration_delta_speed"/>
          <uses ref="cia402_6048_01"/>
        </var>
        <var name="vl_acceleration_delta_time" varTemplate="cia402_t_s">
          <labelRef dictID="cia402" textID="cia402.vl_acceleration_delta_time"/>
          <uses ref="cia402_6048_02"/>
        </var>
        <var name="vl_deceleration_delta_speed" varTemplate="cia402_t_vl_velocity">
          <labelRef dictID="cia402" textID="cia402.vl_deceleration_delta_speed"/>
          <uses ref="cia402_6049_01"/>
        </var>
        <var name="vl_deceleration_delta_time" varTemplate="cia402_t_s">
          <labelRef dictID="cia402" textID="cia402.vl_deceleration_delta_time"/>
          <uses ref="cia402_6049_02"/>
        </var>
        <var name="vl_quick_stop_delta_speed" varTemplate="cia402_t_vl_velocity">
          <labelRef dictID="cia402" textID="cia402.vl_quick_stop_delta_speed"/>
          <uses ref="cia402_604A_01"/>
        </var>
        <var name="vl_quick_stop_delta_time" varTemplate="cia402_t_s">
          <labelRef dictID="cia402" textID="cia402.vl_quick_stop_delta_time"/>
          <uses ref="cia402_604A_02"/>
        </var>
        <var name="vl_setpoint_factor_numerator" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.vl_setpoint_factor_numerator"/>
          <uses ref="cia402_604B_01"/>
        </var>
        <var name="vl_setpoint_factor_denominator" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.vl_setpoint_factor_denominator"/>
          <uses ref="cia402_604B_02"/>
        </var>
        <var name="vl_dimension_factor_numerator" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.vl_dimension_factor_numerator"/>
          <uses ref="cia402_604C_01"/>
        </var>
        <var name="vl_dimension_factor_denominator" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.vl_dimension_factor_denominator"/>
          <uses ref="cia402_604C_02"/>
        </var>
        <var name="vl_pole_number" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.vl_pole_number"/>
          <uses ref="cia402_604D_00"/>
        </var>
        <var name="target_position" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.target_position"/>
          <uses ref="cia402_607A_00"/>
        </var>
        <var name="profile_velocity" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.profile_velocity"/>
          <uses ref="cia402_6081_00"/>
        </var>
        <var name="end_velocity" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.end_velocity"/>
          <uses ref="cia402_6082_00"/>
        </var>
        <var name="profile_acceleration" varTemplate="cia402_t_acceleration">
          <labelRef dictID="cia402" textID="cia402.profile_acceleration"/>
          <uses ref="cia402_6083_00"/>
        </var>
        <var name="profile_deceleration" varTemplate="cia402_t_acceleration">
          <labelRef dictID="cia402" textID="cia402.profile_deceleration"/>
          <uses ref="cia402_6084_00"/>
        </var>
        <var name="motion_profile_type" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.motion_profile_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_ramp_shapes"/>
          <uses ref="cia402_6086_00"/>
        </var>
        <var name="positioning_option_code" varTemplate="cia402_t_hex16">
          <labelRef dictID="cia402" textID="cia402.positioning_option_code"/>
          <uses ref="cia402_60F2_00"/>
        </var>
        <var name="position_demand_value" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.position_demand_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6062_00"/>
        </var>
        <var name="position_actual_internal_value" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.position_actual_internal_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6063_00"/>
        </var>
        <var name="position_actual_value" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.position_actual_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6064_00"/>
        </var>
        <var name="following_error_window" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.following_error_window"/>
          <uses ref="cia402_6065_00"/>
        </var>
        <var name="following_error_time_out" varTemplate="cia402_t_ms">
          <labelRef dictID="cia402" textID="cia402.following_error_time_out"/>
          <uses ref="cia402_6066_00"/>
        </var>
        <var name="position_window" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.position_window"/>
          <uses ref="cia402_6067_00"/>
        </var>
        <var name="position_window_time" varTemplate="cia402_t_ms">
          <labelRef dictID="cia402" textID="cia402.position_window_time"/>
          <uses ref="cia402_6068_00"/>
        </var>
        <var name="following_error_actual_value" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.following_error_actual_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_60F4_00"/>
        </var>
        <var name="control_effort" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.control_effort"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_60FA_00"/>
        </var>
        <var name="position_demand_internal_value" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.position_demand_internal_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_60FC_00"/>
        </var>
        <var name="target_velocity" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.target_velocity"/>
          <uses ref="cia402_60FF_00"/>
        </var>
        <var name="velocity_sensor_actual_value" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.velocity_sensor_actual_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6069_00"/>
        </var>
        <var name="velocity_demand_value" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.velocity_demand_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_606B_00"/>
        </var>
        <var name="velocity_actual_value" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.velocity_actual_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_606C_00"/>
        </var>
        <var name="velocity_window" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.velocity_window"/>
          <uses ref="cia402_606D_00"/>
        </var>
        <var name="velocity_window_time" varTemplate="cia402_t_ms">
          <labelRef dictID="cia402" textID="cia402.velocity_window_time"/>
          <uses ref="cia402_606E_00"/>
        </var>
        <var name="velocity_threshold" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.velocity_threshold"/>
          <uses ref="cia402_606F_00"/>
        </var>
        <var name="velocity_threshold_time" varTemplate="cia402_t_ms">
          <labelRef dictID="cia402" textID="cia402.velocity_threshold_time"/>
          <uses ref="cia402_6070_00"/>
        </var>
        <var name="target_torque" varTemplate="cia402_t_torque">
          <labelRef dictID="cia402" textID="cia402.target_torque"/>
          <uses ref="cia402_6071_00"/>
        </var>
        <var name="torque_demand" varTemplate="cia402_t_torque">
          <labelRef dictID="cia402" textID="cia402.torque_demand"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6074_00"/>
        </var>
        <var name="torque_actual_value" varTemplate="cia402_t_torque">
          <labelRef dictID="cia402" textID="cia402.torque_actual_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6077_00"/>
        </var>
        <var name="current_actual_value" varTemplate="cia402_t_current">
          <labelRef dictID="cia402" textID="cia402.current_actual_value"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6078_00"/>
        </var>
        <var name="dc_link_circuit_voltage" varTemplate="cia402_t_mV">
          <labelRef dictID="cia402" textID="cia402.dc_link_circuit_voltage"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_6079_00"/>
        </var>
        <var name="torque_slope" varTemplate="cia402_t_slope">
          <labelRef dictID="cia402" textID="cia402.torque_slope"/>
          <uses ref="cia402_6087_00"/>
        </var>
        <var name="torque_profile_type" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.torque_profile_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_torque_shapes"/>
          <uses ref="cia402_6088_00"/>
        </var>
        <var name="homing_method" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.homing_method"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia402_e_homing_methods"/>
          <uses ref="cia402_6098_00"/>
          <helpRef dictID="cia402" textID="cia402.homing_method.help"/>
        </var>
        <var name="home_offset" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.home_offset"/>
          <uses ref="cia402_607C_00"/>
        </var>
        <var name="homing_speed_switch" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.homing_speed_switch"/>
          <uses ref="cia402_6099_01"/>
        </var>
        <var name="homing_speed_zero" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.homing_speed_zero"/>
          <uses ref="cia402_6099_02"/>
        </var>
        <var name="homing_acceleration" varTemplate="cia402_t_acceleration">
          <labelRef dictID="cia402" textID="cia402.homing_acceleration"/>
          <uses ref="cia402_609A_00"/>
        </var>
        <var name="position_offset" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.position_offset"/>
          <uses ref="cia402_60B0_00"/>
        </var>
        <var name="velocity_offset" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.velocity_offset"/>
          <uses ref="cia402_60B1_00"/>
        </var>
        <var name="torque_offset" varTemplate="cia402_t_torque">
          <labelRef dictID="cia402" textID="cia402.torque_offset"/>
          <uses ref="cia402_60B2_00"/>
        </var>
        <var name="interpolation_time_value" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.interpolation_time_value"/>
          <uses ref="cia402_60C2_01"/>
          <helpRef dictID="cia402" textID="cia402.interpolation_time_value.help"/>
        </var>
        <var name="interpolation_time_index" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.interpolation_time_index"/>
          <uses ref="cia402_60C2_02"/>
        </var>
        <var name="min_position_range_limit" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.min_position_range_limit"/>
          <uses ref="cia402_607B_01"/>
        </var>
        <var name="max_position_range_limit" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.max_position_range_limit"/>
          <uses ref="cia402_607B_02"/>
        </var>
        <var name="min_position_limit" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.min_position_limit"/>
          <uses ref="cia402_607D_01"/>
        </var>
        <var name="max_position_limit" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.max_position_limit"/>
          <uses ref="cia402_607D_02"/>
        </var>
        <var name="max_profile_velocity" varTemplate="cia402_t_velocity">
          <labelRef dictID="cia402" textID="cia402.max_profile_velocity"/>
          <uses ref="cia402_607F_00"/>
        </var>
        <var name="max_motor_speed" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.max_motor_speed"/>
          <uses ref="cia402_6080_00"/>
          <helpRef dictID="cia402" textID="cia402.max_motor_speed.help"/>
        </var>
        <var name="max_acceleration" varTemplate="cia402_t_acceleration">
          <labelRef dictID="cia402" textID="cia402.max_acceleration"/>
          <uses ref="cia402_60C5_00"/>
        </var>
        <var name="max_deceleration" varTemplate="cia402_t_acceleration">
          <labelRef dictID="cia402" textID="cia402.max_deceleration"/>
          <uses ref="cia402_60C6_00"/>
        </var>
        <var name="max_torque" varTemplate="cia402_t_torque">
          <labelRef dictID="cia402" textID="cia402.max_torque"/>
          <uses ref="cia402_6072_00"/>
        </var>
        <var name="positive_torque_limit" varTemplate="cia402_t_torque">
          <labelRef dictID="cia402" textID="cia402.positive_torque_limit"/>
          <uses ref="cia402_60E0_00"/>
        </var>
        <var name="negative_torque_limit" varTemplate="cia402_t_torque">
          <labelRef dictID="cia402" textID="cia402.negative_torque_limit"/>
          <uses ref="cia402_60E1_00"/>
        </var>
        <var name="max_current" varTemplate="cia402_t_current">
          <labelRef dictID="cia402" textID="cia402.max_current"/>
          <uses ref="cia402_6073_00"/>
        </var>
        <var name="motor_rated_current" varTemplate="cia402_t_mA">
          <labelRef dictID="cia402" textID="cia402.motor_rated_current"/>
          <uses ref="cia402_6075_00"/>
        </var>
        <var name="motor_rated_torque" varTemplate="cia402_t_mNm">
          <labelRef dictID="cia402" textID="cia402.motor_rated_torque"/>
          <uses ref="cia402_6076_00"/>
          <helpRef dictID="cia402" textID="cia402.motor_rated_torque.help"/>
        </var>
        <var name="polarity" varTemplate="cia402_t_hex8">
          <labelRef dictID="cia402" textID="cia402.polarity"/>
          <type t="VT_I4" enum="bit_enumerated" enum_ref="cia402_e_polarity_bits"/>
          <uses ref="cia402_607E_00"/>
        </var>
        <var name="encoder_increments" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.encoder_increments"/>
          <uses ref="cia402_608F_01"/>
        </var>
        <var name="encoder_motor_revolutions" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.encoder_motor_revolutions"/>
          <uses ref="cia402_608F_02"/>
        </var>
        <var name="encoder_increments_per_second" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.encoder_increments_per_second"/>
          <uses ref="cia402_6090_01"/>
        </var>
        <var name="motor_revolutions_per_second" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.motor_revolutions_per_second"/>
          <uses ref="cia402_6090_02"/>
        </var>
        <var name="gear_motor_revolutions" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.gear_motor_revolutions"/>
          <uses ref="cia402_6091_01"/>
        </var>
        <var name="gear_shaft_revolutions" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.gear_shaft_revolutions"/>
          <uses ref="cia402_6091_02"/>
        </var>
        <var name="feed" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.feed"/>
          <uses ref="cia402_6092_01"/>
        </var>
        <var name="feed_shaft_revolutions" varTemplate="cia402_t_number">
          <labelRef dictID="cia402" textID="cia402.feed_shaft_revolutions"/>
          <uses ref="cia402_6092_02"/>
        </var>
        <var name="si_unit_position" varTemplate="cia402_t_hex32">
          <labelRef dictID="cia402" textID="cia402.si_unit_position"/>
          <uses ref="cia402_60A8_00"/>
        </var>
        <var name="si_unit_velocity" varTemplate="cia402_t_hex32">
          <labelRef dictID="cia402" textID="cia402.si_unit_velocity"/>
          <uses ref="cia402_60A9_00"/>
        </var>
        <var name="digital_inputs" varTemplate="cia402_t_hex32">
          <labelRef dictID="cia402" textID="cia402.digital_inputs"/>
          <classList><class c="DYNAMIC"/></classList>
          <type t="VT_R8" enum="bit_enumerated" enum_ref="cia402_e_input_bits"/>
          <uses ref="cia402_60FD_00"/>
        </var>
        <var name="digital_outputs" varTemplate="cia402_t_hex32">
          <labelRef dictID="cia402" textID="cia402.digital_outputs"/>
          <type t="VT_R8" enum="bit_enumerated" enum_ref="cia402_e_output_bits"/>
          <uses ref="cia402_60FE_01"/>
        </var>
        <var name="digital_outputs_mask" varTemplate="cia402_t_hex32">
          <labelRef dictID="cia402" textID="cia402.digital_outputs_mask"/>
          <type t="VT_R8" enum="bit_enumerated" enum_ref="cia402_e_output_bits"/>
          <uses ref="cia402_60FE_02"/>
        </var>
        <var name="touch_probe_function" varTemplate="cia402_t_hex16">
          <labelRef dictID="cia402" textID="cia402.touch_probe_function"/>
          <uses ref="cia402_60B8_00"/>
        </var>
        <var name="touch_probe_status" varTemplate="cia402_t_hex16">
          <labelRef dictID="cia402" textID="cia402.touch_probe_status"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_60B9_00"/>
        </var>
        <var name="touch_probe_1_positive_edge" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.touch_probe_1_positive_edge"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_60BA_00"/>
        </var>
        <var name="touch_probe_1_negative_edge" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.touch_probe_1_negative_edge"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_60BB_00"/>
        </var>
        <var name="touch_probe_2_positive_edge" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.touch_probe_2_positive_edge"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_60BC_00"/>
        </var>
        <var name="touch_probe_2_negative_edge" varTemplate="cia402_t_position">
          <labelRef dictID="cia402" textID="cia402.touch_probe_2_negative_edge"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia402_60BD_00"/>
        </var>
      </varList>
      <varEnumList>
        <enum name="cia402_e_control_bits">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.control_bits.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.control_bits.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.control_bits.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.control_bits.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="cia402" textID="cia402.control_bits.4"/></enumEntry>
          <enumEntry value="5"><labelRef dictID="cia402" textID="cia402.control_bits.5"/></enumEntry>
          <enumEntry value="6"><labelRef dictID="cia402" textID="cia402.control_bits.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="cia402" textID="cia402.control_bits.7"/></enumEntry>
          <enumEntry value="8"><labelRef dictID="cia402" textID="cia402.control_bits.8"/></enumEntry>
          <enumEntry value="9"><labelRef dictID="cia402" textID="cia402.control_bits.9"/></enumEntry>
        </enum>
        <enum name="cia402_e_status_bits">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.status_bits.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.status_bits.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.status_bits.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.status_bits.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="cia402" textID="cia402.status_bits.4"/></enumEntry>
          <enumEntry value="5"><labelRef dictID="cia402" textID="cia402.status_bits.5"/></enumEntry>
          <enumEntry value="6"><labelRef dictID="cia402" textID="cia402.status_bits.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="cia402" textID="cia402.status_bits.7"/></enumEntry>
          <enumEntry value="9"><labelRef dictID="cia402" textID="cia402.status_bits.9"/></enumEntry>
          <enumEntry value="10"><labelRef dictID="cia402" textID="cia402.status_bits.10"/></enumEntry>
          <enumEntry value="11"><labelRef dictID="cia402" textID="cia402.status_bits.11"/></enumEntry>
          <enumEntry value="12"><labelRef dictID="cia402" textID="cia402.status_bits.12"/></enumEntry>
          <enumEntry value="13"><labelRef dictID="cia402" textID="cia402.status_bits.13"/></enumEntry>
        </enum>
        <enum name="cia402_e_faults" open="YES">
          <enumEntry value="0x0000"><labelRef dictID="cia402" textID="cia402.faults.0x0000"/></enumEntry>
          <enumEntry value="0x1000"><labelRef dictID="cia402" textID="cia402.faults.0x1000"/></enumEntry>
          <enumEntry value="0x2000"><labelRef dictID="cia402" textID="cia402.faults.0x2000"/></enumEntry>
          <enumEntry value="0x2100"><labelRef dictID="cia402" textID="cia402.faults.0x2100"/></enumEntry>
          <enumEntry value="0x2110"><labelRef dictID="cia402" textID="cia402.faults.0x2110"/></enumEntry>
          <enumEntry value="0x2120"><labelRef dictID="cia402" textID="cia402.faults.0x2120"/></enumEntry>
          <enumEntry value="0x2130"><labelRef dictID="cia402" textID="cia402.faults.0x2130"/></enumEntry>
          <enumEntry value="0x2200"><labelRef dictID="cia402" textID="cia402.faults.0x2200"/></enumEntry>
          <enumEntry value="0x2220"><labelRef dictID="cia402" textID="cia402.faults.0x2220"/></enumEntry>
          <enumEntry value="0x2230"><labelRef dictID="cia402" textID="cia402.faults.0x2230"/></enumEntry>
          <enumEntry value="0x2300"><labelRef dictID="cia402" textID="cia402.faults.0x2300"/></enumEntry>
          <enumEntry value="0x2310"><labelRef dictID="cia402" textID="cia402.faults.0x2310"/></enumEntry>
          <enumEntry value="0x2320"><labelRef dictID="cia402" textID="cia402.faults.0x2320"/></enumEntry>
          <enumEntry value="0x2330"><labelRef dictID="cia402" textID="cia402.faults.0x2330"/></enumEntry>
          <enumEntry value="0x2340"><labelRef dictID="cia402" textID="cia402.faults.0x2340"/></enumEntry>
          <enumEntry value="0x3000"><labelRef dictID="cia402" textID="cia402.faults.0x3000"/></enumEntry>
          <enumEntry value="0x3100"><labelRef dictID="cia402" textID="cia402.faults.0x3100"/></enumEntry>
          <enumEntry value="0x3110"><labelRef dictID="cia402" textID="cia402.faults.0x3110"/></enumEntry>
          <enumEntry value="0x3120"><labelRef dictID="cia402" textID="cia402.faults.0x3120"/></enumEntry>
          <enumEntry value="0x3130"><labelRef dictID="cia402" textID="cia402.faults.0x3130"/></enumEntry>
          <enumEntry value="0x3140"><labelRef dictID="cia402" textID="cia402.faults.0x3140"/></enumEntry>
          <enumEntry value="0x3200"><labelRef dictID="cia402" textID="cia402.faults.0x3200"/></enumEntry>
          <enumEntry value="0x3210"><labelRef dictID="cia402" textID="cia402.faults.0x3210"/></enumEntry>
          <enumEntry value="0x3220"><labelRef dictID="cia402" textID="cia402.faults.0x3220"/></enumEntry>
          <enumEntry value="0x3230"><labelRef dictID="cia402" textID="cia402.faults.0x3230"/></enumEntry>
          <enumEntry value="0x3300"><labelRef dictID="cia402" textID="cia402.faults.0x3300"/></enumEntry>
          <enumEntry value="0x3310"><labelRef dictID="cia402" textID="cia402.faults.0x3310"/></enumEntry>
          <enumEntry value="0x4000"><labelRef dictID="cia402" textID="cia402.faults.0x4000"/></enumEntry>
          <enumEntry value="0x4110"><labelRef dictID="cia402" textID="cia402.faults.0x4110"/></enumEntry>
          <enumEntry value="0x4120"><labelRef dictID="cia402" textID="cia402.faults.0x4120"/></enumEntry>
          <enumEntry value="0x4200"><labelRef dictID="cia402" textID="cia402.faults.0x4200"/></enumEntry>
          <enumEntry value="0x4210"><labelRef dictID="cia402" textID="cia402.faults.0x4210"/></enumEntry>
          <enumEntry value="0x4220"><labelRef dictID="cia402" textID="cia402.faults.0x4220"/></enumEntry>
          <enumEntry value="0x4310"><labelRef dictID="cia402" textID="cia402.faults.0x4310"/></enumEntry>
          <enumEntry value="0x4320"><labelRef dictID="cia402" textID="cia402.faults.0x4320"/></enumEntry>
          <enumEntry value="0x4410"><labelRef dictID="cia402" textID="cia402.faults.0x4410"/></enumEntry>
          <enumEntry value="0x5000"><labelRef dictID="cia402" textID="cia402.faults.0x5000"/></enumEntry>
          <enumEntry value="0x5100"><labelRef dictID="cia402" textID="cia402.faults.0x5100"/></enumEntry>
          <enumEntry value="0x5110"><labelRef dictID="cia402" textID="cia402.faults.0x5110"/></enumEntry>
          <enumEntry value="0x5112"><labelRef dictID="cia402" textID="cia402.faults.0x5112"/></enumEntry>
          <enumEntry value="0x5113"><labelRef dictID="cia402" textID="cia402.faults.0x5113"/></enumEntry>
          <enumEntry value="0x5200"><labelRef dictID="cia402" textID="cia402.faults.0x5200"/></enumEntry>
          <enumEntry value="0x5210"><labelRef dictID="cia402" textID="cia402.faults.0x5210"/></enumEntry>
          <enumEntry value="0x5300"><labelRef dictID="cia402" textID="cia402.faults.0x5300"/></enumEntry>
          <enumEntry value="0x5400"><labelRef dictID="cia402" textID="cia402.faults.0x5400"/></enumEntry>
          <enumEntry value="0x5410"><labelRef dictID="cia402" textID="cia402.faults.0x5410"/></enumEntry>
          <enumEntry value="0x5450"><labelRef dictID="cia402" textID="cia402.faults.0x5450"/></enumEntry>
          <enumEntry value="0x5500"><labelRef dictID="cia402" textID="cia402.faults.0x5500"/></enumEntry>
          <enumEntry value="0x5530"><labelRef dictID="cia402" textID="cia402.faults.0x5530"/></enumEntry>
          <enumEntry value="0x6000"><labelRef dictID="cia402" textID="cia402.faults.0x6000"/></enumEntry>
          <enumEntry value="0x6010"><labelRef dictID="cia402" textID="cia402.faults.0x6010"/></enumEntry>
          <enumEntry value="0x6100"><labelRef dictID="cia402" textID="cia402.faults.0x6100"/></enumEntry>
          <enumEntry value="0x6300"><labelRef dictID="cia402" textID="cia402.faults.0x6300"/></enumEntry>
          <enumEntry value="0x6310"><labelRef dictID="cia402" textID="cia402.faults.0x6310"/></enumEntry>
          <enumEntry value="0x6320"><labelRef dictID="cia402" textID="cia402.faults.0x6320"/></enumEntry>
          <enumEntry value="0x7000"><labelRef dictID="cia402" textID="cia402.faults.0x7000"/></enumEntry>
          <enumEntry value="0x7110"><labelRef dictID="cia402" textID="cia402.faults.0x7110"/></enumEntry>
          <enumEntry value="0x7120"><labelRef dictID="cia402" textID="cia402.faults.0x7120"/></enumEntry>
          <enumEntry value="0x7121"><labelRef dictID="cia402" textID="cia402.faults.0x7121"/></enumEntry>
          <enumEntry value="0x7122"><labelRef dictID="cia402" textID="cia402.faults.0x7122"/></enumEntry>
          <enumEntry value="0x7200"><labelRef dictID="cia402" textID="cia402.faults.0x7200"/></enumEntry>
          <enumEntry value="0x7300"><labelRef dictID="cia402" textID="cia402.faults.0x7300"/></enumEntry>
          <enumEntry value="0x7301"><labelRef dictID="cia402" textID="cia402.faults.0x7301"/></enumEntry>
          <enumEntry value="0x7303"><labelRef dictID="cia402" textID="cia402.faults.0x7303"/></enumEntry>
          <enumEntry value="0x7305"><labelRef dictID="cia402" textID="cia402.faults.0x7305"/></enumEntry>
          <enumEntry value="0x7306"><labelRef dictID="cia402" textID="cia402.faults.0x7306"/></enumEntry>
          <enumEntry value="0x7310"><labelRef dictID="cia402" textID="cia402.faults.0x7310"/></enumEntry>
          <enumEntry value="0x7320"><labelRef dictID="cia402" textID="cia402.faults.0x7320"/></enumEntry>
          <enumEntry value="0x7500"><labelRef dictID="cia402" textID="cia402.faults.0x7500"/></enumEntry>
          <enumEntry value="0x7600"><labelRef dictID="cia402" textID="cia402.faults.0x7600"/></enumEntry>
          <enumEntry value="0x8000"><labelRef dictID="cia402" textID="cia402.faults.0x8000"/></enumEntry>
          <enumEntry value="0x8100"><labelRef dictID="cia402" textID="cia402.faults.0x8100"/></enumEntry>
          <enumEntry value="0x8110"><labelRef dictID="cia402" textID="cia402.faults.0x8110"/></enumEntry>
          <enumEntry value="0x8120"><labelRef dictID="cia402" textID="cia402.faults.0x8120"/></enumEntry>
          <enumEntry value="0x8130"><labelRef dictID="cia402" textID="cia402.faults.0x8130"/></enumEntry>
          <enumEntry value="0x8140"><labelRef dictID="cia402" textID="cia402.faults.0x8140"/></enumEntry>
          <enumEntry value="0x8210"><labelRef dictID="cia402" textID="cia402.faults.0x8210"/></enumEntry>
          <enumEntry value="0x8220"><labelRef dictID="cia402" textID="cia402.faults.0x8220"/></enumEntry>
          <enumEntry value="0x8300"><labelRef dictID="cia402" textID="cia402.faults.0x8300"/></enumEntry>
          <enumEntry value="0x8311"><labelRef dictID="cia402" textID="cia402.faults.0x8311"/></enumEntry>
          <enumEntry value="0x8400"><labelRef dictID="cia402" textID="cia402.faults.0x8400"/></enumEntry>
          <enumEntry value="0x8500"><labelRef dictID="cia402" textID="cia402.faults.0x8500"/></enumEntry>
          <enumEntry value="0x8600"><labelRef dictID="cia402" textID="cia402.faults.0x8600"/></enumEntry>
          <enumEntry value="0x8611"><labelRef dictID="cia402" textID="cia402.faults.0x8611"/></enumEntry>
          <enumEntry value="0x8612"><labelRef dictID="cia402" textID="cia402.faults.0x8612"/></enumEntry>
          <enumEntry value="0x8700"><labelRef dictID="cia402" textID="cia402.faults.0x8700"/></enumEntry>
          <enumEntry value="0x9000"><labelRef dictID="cia402" textID="cia402.faults.0x9000"/></enumEntry>
          <enumEntry value="0xF000"><labelRef dictID="cia402" textID="cia402.faults.0xF000"/></enumEntry>
          <enumEntry value="0xFF00"><labelRef dictID="cia402" textID="cia402.faults.0xFF00"/></enumEntry>
        </enum>
        <enum name="cia402_e_modes" open="YES">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.modes.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.modes.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.modes.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.modes.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="cia402" textID="cia402.modes.4"/></enumEntry>
          <enumEntry value="6"><labelRef dictID="cia402" textID="cia402.modes.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="cia402" textID="cia402.modes.7"/></enumEntry>
          <enumEntry value="8"><labelRef dictID="cia402" textID="cia402.modes.8"/></enumEntry>
          <enumEntry value="9"><labelRef dictID="cia402" textID="cia402.modes.9"/></enumEntry>
          <enumEntry value="10"><labelRef dictID="cia402" textID="cia402.modes.10"/></enumEntry>
        </enum>
        <enum name="cia402_e_mode_bits">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.mode_bits.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.mode_bits.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.mode_bits.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.mode_bits.3"/></enumEntry>
          <enumEntry value="5"><labelRef dictID="cia402" textID="cia402.mode_bits.5"/></enumEntry>
          <enumEntry value="6"><labelRef dictID="cia402" textID="cia402.mode_bits.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="cia402" textID="cia402.mode_bits.7"/></enumEntry>
          <enumEntry value="8"><labelRef dictID="cia402" textID="cia402.mode_bits.8"/></enumEntry>
          <enumEntry value="9"><labelRef dictID="cia402" textID="cia402.mode_bits.9"/></enumEntry>
        </enum>
        <enum name="cia402_e_connection" open="YES">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.connection.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.connection.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.connection.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.connection.3"/></enumEntry>
        </enum>
        <enum name="cia402_e_quick_stop" open="YES">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.quick_stop.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.quick_stop.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.quick_stop.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.quick_stop.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="cia402" textID="cia402.quick_stop.4"/></enumEntry>
          <enumEntry value="5"><labelRef dictID="cia402" textID="cia402.quick_stop.5"/></enumEntry>
          <enumEntry value="6"><labelRef dictID="cia402" textID="cia402.quick_stop.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="cia402" textID="cia402.quick_stop.7"/></enumEntry>
          <enumEntry value="8"><labelRef dictID="cia402" textID="cia402.quick_stop.8"/></enumEntry>
        </enum>
        <enum name="cia402_e_disable" open="YES">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.disable.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.disable.1"/></enumEntry>
        </enum>
        <enum name="cia402_e_halt" open="YES">
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.halt.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.halt.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.halt.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="cia402" textID="cia402.halt.4"/></enumEntry>
        </enum>
        <enum name="cia402_e_fault_reaction" open="YES">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.fault_reaction.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.fault_reaction.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.fault_reaction.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.fault_reaction.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="cia402" textID="cia402.fault_reaction.4"/></enumEntry>
        </enum>
        <enum name="cia402_e_ramp_shapes" open="YES">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.ramp_shapes.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.ramp_shapes.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.ramp_shapes.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.ramp_shapes.3"/></enumEntry>
        </enum>
        <enum name="cia402_e_torque_shapes" open="YES">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.torque_shapes.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.torque_shapes.1"/></enumEntry>
        </enum>
        <enum name="cia402_e_homing_methods" open="YES">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.homing_methods.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.homing_methods.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.homing_methods.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.homing_methods.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="cia402" textID="cia402.homing_methods.4"/></enumEntry>
          <enumEntry value="5"><labelRef dictID="cia402" textID="cia402.homing_methods.5"/></enumEntry>
          <enumEntry value="6"><labelRef dictID="cia402" textID="cia402.homing_methods.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="cia402" textID="cia402.homing_methods.7"/></enumEntry>
          <enumEntry value="8"><labelRef dictID="cia402" textID="cia402.homing_methods.8"/></enumEntry>
          <enumEntry value="9"><labelRef dictID="cia402" textID="cia402.homing_methods.9"/></enumEntry>
          <enumEntry value="10"><labelRef dictID="cia402" textID="cia402.homing_methods.10"/></enumEntry>
          <enumEntry value="11"><labelRef dictID="cia402" textID="cia402.homing_methods.11"/></enumEntry>
          <enumEntry value="12"><labelRef dictID="cia402" textID="cia402.homing_methods.12"/></enumEntry>
          <enumEntry value="13"><labelRef dictID="cia402" textID="cia402.homing_methods.13"/></enumEntry>
          <enumEntry value="14"><labelRef dictID="cia402" textID="cia402.homing_methods.14"/></enumEntry>
          <enumEntry value="17"><labelRef dictID="cia402" textID="cia402.homing_methods.17"/></enumEntry>
          <enumEntry value="18"><labelRef dictID="cia402" textID="cia402.homing_methods.18"/></enumEntry>
          <enumEntry value="19"><labelRef dictID="cia402" textID="cia402.homing_methods.19"/></enumEntry>
          <enumEntry value="20"><labelRef dictID="cia402" textID="cia402.homing_methods.20"/></enumEntry>
          <enumEntry value="21"><labelRef dictID="cia402" textID="cia402.homing_methods.21"/></enumEntry>
          <enumEntry value="22"><labelRef dictID="cia402" textID="cia402.homing_methods.22"/></enumEntry>
          <enumEntry value="23"><labelRef dictID="cia402" textID="cia402.homing_methods.23"/></enumEntry>
          <enumEntry value="24"><labelRef dictID="cia402" textID="cia402.homing_methods.24"/></enumEntry>
          <enumEntry value="25"><labelRef dictID="cia402" textID="cia402.homing_methods.25"/></enumEntry>
          <enumEntry value="26"><labelRef dictID="cia402" textID="cia402.homing_methods.26"/></enumEntry>
          <enumEntry value="27"><labelRef dictID="cia402" textID="cia402.homing_methods.27"/></enumEntry>
          <enumEntry value="28"><labelRef dictID="cia402" textID="cia402.homing_methods.28"/></enumEntry>
          <enumEntry value="29"><labelRef dictID="cia402" textID="cia402.homing_methods.29"/></enumEntry>
          <enumEntry value="30"><labelRef dictID="cia402" textID="cia402.homing_methods.30"/></enumEntry>
          <enumEntry value="33"><labelRef dictID="cia402" textID="cia402.homing_methods.33"/></enumEntry>
          <enumEntry value="34"><labelRef dictID="cia402" textID="cia402.homing_methods.34"/></enumEntry>
          <enumEntry value="35"><labelRef dictID="cia402" textID="cia402.homing_methods.35"/></enumEntry>
          <enumEntry value="37"><labelRef dictID="cia402" textID="cia402.homing_methods.37"/></enumEntry>
        </enum>
        <enum name="cia402_e_polarity_bits">
          <enumEntry value="6"><labelRef dictID="cia402" textID="cia402.polarity_bits.6"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="cia402" textID="cia402.polarity_bits.7"/></enumEntry>
        </enum>
        <enum name="cia402_e_input_bits">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.input_bits.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia402" textID="cia402.input_bits.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia402" textID="cia402.input_bits.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia402" textID="cia402.input_bits.3"/></enumEntry>
        </enum>
        <enum name="cia402_e_output_bits">
          <enumEntry value="0"><labelRef dictID="cia402" textID="cia402.output_bits.0"/></enumEntry>
        </enum>
      </varEnumList>
      <menuList>
        <menu uniqueID="cia402_m_main">
          <labelRef dictID="cia402" textID="cia402.menu.main"/>
          <m_entry kind="menu" ref="cia402_m_control"/>
          <m_entry kind="menu" ref="cia402_m_stopping"/>
          <m_entry kind="menu" ref="cia402_m_velocity"/>
          <m_entry kind="menu" ref="cia402_m_profile_position"/>
          <m_entry kind="menu" ref="cia402_m_position"/>
          <m_entry kind="menu" ref="cia402_m_profile_velocity"/>
          <m_entry kind="menu" ref="cia402_m_torque"/>
          <m_entry kind="menu" ref="cia402_m_homing"/>
          <m_entry kind="menu" ref="cia402_m_cyclic"/>
          <m_entry kind="menu" ref="cia402_m_limits"/>
          <m_entry kind="menu" ref="cia402_m_factors"/>
          <m_entry kind="menu" ref="cia402_m_io"/>
        </menu>
        <menu uniqueID="cia402_m_control">
          <labelRef dictID="cia402" textID="cia402.menu.control"/>
          <m_entry kind="var" ref="controlword"/>
          <m_entry kind="var" ref="statusword"/>
          <m_entry kind="var" ref="error_code"/>
          <m_entry kind="var" ref="modes_of_operation"/>
          <m_entry kind="var" ref="modes_of_operation_display"/>
          <m_entry kind="var" ref="supported_drive_modes"/>
        </menu>
        <menu uniqueID="cia402_m_stopping">
          <labelRef dictID="cia402" textID="cia402.menu.stopping"/>
          <m_entry kind="var" ref="abort_connection_option_code"/>
          <m_entry kind="var" ref="quick_stop_option_code"/>
          <m_entry kind="var" ref="shutdown_option_code"/>
          <m_entry kind="var" ref="disable_operation_option_code"/>
          <m_entry kind="var" ref="halt_option_code"/>
          <m_entry kind="var" ref="fault_reaction_option_code"/>
          <m_entry kind="var" ref="quick_stop_deceleration"/>
        </menu>
        <menu uniqueID="cia402_m_velocity">
          <labelRef dictID="cia402" textID="cia402.menu.velocity"/>
          <m_entry kind="var" ref="vl_target_velocity"/>
          <m_entry kind="var" ref="vl_velocity_demand"/>
          <m_entry kind="var" ref="vl_velocity_actual_value"/>
          <m_entry kind="var" ref="vl_velocity_min_amount"/>
          <m_entry kind="var" ref="vl_velocity_max_amount"/>
          <m_entry kind="var" ref="vl_acceleration_delta_speed"/>
          <m_entry kind="var" ref="vl_acceleration_delta_time"/>
          <m_entry kind="var" ref="vl_deceleration_delta_speed"/>
          <m_entry kind="var" ref="vl_deceleration_delta_time"/>
          <m_entry kind="var" ref="vl_quick_stop_delta_speed"/>
          <m_entry kind="var" ref="vl_quick_stop_delta_time"/>
          <m_entry kind="var" ref="vl_setpoint_factor_numerator"/>
          <m_entry kind="var" ref="vl_setpoint_factor_denominator"/>
          <m_entry kind="var" ref="vl_dimension_factor_numerator"/>
          <m_entry kind="var" ref="vl_dimension_factor_denominator"/>
          <m_entry kind="var" ref="vl_pole_number"/>
        </menu>
        <menu uniqueID="cia402_m_profile_position">
          <labelRef dictID="cia402" textID="cia402.menu.profile_position"/>
          <m_entry kind="var" ref="target_position"/>
          <m_entry kind="var" ref="profile_velocity"/>
          <m_entry kind="var" ref="end_velocity"/>
          <m_entry kind="var" ref="profile_acceleration"/>
          <m_entry kind="var" ref="profile_deceleration"/>
          <m_entry kind="var" ref="motion_profile_type"/>
          <m_entry kind="var" ref="positioning_option_code"/>
        </menu>
        <menu uniqueID="cia402_m_position">
          <labelRef dictID="cia402" textID="cia402.menu.position"/>
          <m_entry kind="var" ref="position_demand_value"/>
          <m_entry kind="var" ref="position_actual_internal_value"/>
          <m_entry kind="var" ref="position_actual_value"/>
          <m_entry kind="var" ref="following_error_window"/>
          <m_entry kind="var" ref="following_error_time_out"/>
          <m_entry kind="var" ref="position_window"/>
          <m_entry kind="var" ref="position_window_time"/>
          <m_entry kind="var" ref="following_error_actual_value"/>
          <m_entry kind="var" ref="control_effort"/>
          <m_entry kind="var" ref="position_demand_internal_value"/>
        </menu>
        <menu uniqueID="cia402_m_profile_velocity">
          <labelRef dictID="cia402" textID="cia402.menu.profile_velocity"/>
          <m_entry kind="var" ref="target_velocity"/>
          <m_entry kind="var" ref="velocity_sensor_actual_value"/>
          <m_entry kind="var" ref="velocity_demand_value"/>
          <m_entry kind="var" ref="velocity_actual_value"/>
          <m_entry kind="var" ref="velocity_window"/>
          <m_entry kind="var" ref="velocity_window_time"/>
          <m_entry kind="var" ref="velocity_threshold"/>
          <m_entry kind="var" ref="velocity_threshold_time"/>
        </menu>
        <menu uniqueID="cia402_m_torque">
          <labelRef dictID="cia402" textID="cia402.menu.torque"/>
          <m_entry kind="var" ref="target_torque"/>
          <m_entry kind="var" ref="torque_demand"/>
          <m_entry kind="var" ref="torque_actual_value"/>
          <m_entry kind="var" ref="current_actual_value"/>
          <m_entry kind="var" ref="dc_link_circuit_voltage"/>
          <m_entry kind="var" ref="torque_slope"/>
          <m_entry kind="var" ref="torque_profile_type"/>
        </menu>
        <menu uniqueID="cia402_m_homing">
          <labelRef dictID="cia402" textID="cia402.menu.homing"/>
          <m_entry kind="var" ref="homing_method"/>
          <m_entry kind="var" ref="home_offset"/>
          <m_entry kind="var" ref="homing_speed_switch"/>
          <m_entry kind="var" ref="homing_speed_zero"/>
          <m_entry kind="var" ref="homing_acceleration"/>
        </menu>
        <menu uniqueID="cia402_m_cyclic">
          <labelRef dictID="cia402" textID="cia402.menu.cyclic"/>
          <m_entry kind="var" ref="position_offset"/>
          <m_entry kind="var" ref="velocity_offset"/>
          <m_entry kind="var" ref="torque_offset"/>
          <m_entry kind="var" ref="interpolation_time_value"/>
          <m_entry kind="var" ref="interpolation_time_index"/>
        </menu>
        <menu uniqueID="cia402_m_limits">
          <labelRef dictID="cia402" textID="cia402.menu.limits"/>
          <m_entry kind="var" ref="min_position_range_limit"/>
          <m_entry kind="var" ref="max_position_range_limit"/>
          <m_entry kind="var" ref="min_position_limit"/>
          <m_entry kind="var" ref="max_position_limit"/>
          <m_entry kind="var" ref="max_profile_velocity"/>
          <m_entry kind="var" ref="max_motor_speed"/>
          <m_entry kind="var" ref="max_acceleration"/>
          <m_entry kind="var" ref="max_deceleration"/>
          <m_entry kind="var" ref="max_torque"/>
          <m_entry kind="var" ref="positive_torque_limit"/>
          <m_entry kind="var" ref="negative_torque_limit"/>
          <m_entry kind="var" ref="max_current"/>
          <m_entry kind="var" ref="motor_rated_current"/>
          <m_entry kind="var" ref="motor_rated_torque"/>
        </menu>
        <menu uniqueID="cia402_m_factors">
          <labelRef dictID="cia402" textID="cia402.menu.factors"/>
          <m_entry kind="var" ref="polarity"/>
          <m_entry kind="var" ref="encoder_increments"/>
          <m_entry kind="var" ref="encoder_motor_revolutions"/>
          <m_entry kind="var" ref="encoder_increments_per_second"/>
          <m_entry kind="var" ref="motor_revolutions_per_second"/>
          <m_entry kind="var" ref="gear_motor_revolutions"/>
          <m_entry kind="var" ref="gear_shaft_revolutions"/>
          <m_entry kind="var" ref="feed"/>
          <m_entry kind="var" ref="feed_shaft_revolutions"/>
          <m_entry kind="var" ref="si_unit_position"/>
          <m_entry kind="var" ref="si_unit_velocity"/>
        </menu>
        <menu uniqueID="cia402_m_io">
          <labelRef dictID="cia402" textID="cia402.menu.io"/>
          <m_entry kind="var" ref="digital_inputs"/>
          <m_entry kind="var" ref="digital_outputs"/>
          <m_entry kind="var" ref="digital_outputs_mask"/>
          <m_entry kind="var" ref="touch_probe_function"/>
          <m_entry kind="var" ref="touch_probe_status"/>
          <m_entry kind="var" ref="touch_probe_1_positive_edge"/>
          <m_entry kind="var" ref="touch_probe_1_negative_edge"/>
          <m_entry kind="var" ref="touch_probe_2_positive_edge"/>
          <m_entry kind="var" ref="touch_probe_2_negative_edge"/>
        </menu>
      </menuList>
    </DeviceFunctionObject>
  </device>
</AIP>
